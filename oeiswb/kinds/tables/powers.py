"""Powers of a sequence: T(n,k) = a(i)^j, where i and j are two of n, k and n - k.

The line with exponent 1 is a itself, and the screen is that the next line is its square.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from oeiswb.expr.polynomial_trees import power, sum_of
from oeiswb.expr.tree import (
    node,
    parsed,
)
from oeiswb.search.evidence.prices import WELL_EXPLAINED_BITS
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.named_lines import Sources, line_for
from oeiswb.search.tables.table_kind import TableKind
from oeiswb.search.views import table_views
from oeiswb.search.views.table_views import TableView

_FEWEST = 4
# The exponent, an index of the base, the step (down, right) that keeps the exponent, and the
# step that raises it by 1 and keeps the base.
_WAYS = (
    ("k", "n-k", (1, 0), (1, 1)),
    ("k", "n", (1, 0), (0, 1)),
    ("n-k", "k", (1, 1), (1, 0)),
    ("n-k", "n", (1, 1), (0, -1)),
)


class Powers(TableKind):
    name = "table powers"
    words = "powers of a sequence, such as a(n)^k"
    effort = 0.4
    least_cost = 8.0
    enough = WELL_EXPLAINED_BITS
    views = (table_views.BY_ROWS, table_views.DIVIDED)
    sweep_views = (table_views.BY_ROWS,)
    examples = ("A182946", "A225816")
    misses = {"A102480": "its base depends on both n and k"}

    def screen(self, views: Sequence[TableView]) -> Iterator[Lead[TableView]]:
        for view, (exponent, index, step, raising), shift in product(views, _WAYS, (0, 1)):
            n, k = (1 - shift, 1 - shift) if exponent == "k" else (1 - shift, 0)
            skipped = index == "n"  # the first base has no cell with a higher power
            bases = view.line(n, k, *step) if view.triangular else []
            n, k = n + raising[0] + skipped * step[0], k + raising[1] + skipped * step[1]
            squares = view.line(n, k, *step)
            pairs = list(zip(bases[skipped:], squares, strict=False))
            if len(set(pairs)) >= _FEWEST and all(x * x == y for x, y in pairs):
                first = 1 - shift if index == "n" else 0
                yield Lead(
                    view,
                    self.least_cost,
                    (bases, parsed(index), first, sum_of(parsed(exponent), shift)),
                )

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        bases, index, first, exponent = lead.hint
        if line := line_for(self.finder(lead.view), bases, scaled=True):
            base = (sources := Sources()).term(line, sum_of(index, -first))
            rule = power(base, exponent)
            if first:
                rule = node("cases", node("==", "n", 0), 1, rule)
            yield self.proposal(lead.view, lead.view.table(rule, *sources))
