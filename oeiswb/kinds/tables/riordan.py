"""Riordan arrays: column k has the generating function d(x)*(x*h(x))^k.

So each column is the one before it times x*h(x), and the columns' series obey
C_0*C_(k+1) = C_1*C_k, which is the screen. Then d is C_0, and x*h is C_1/C_0. In an exponential
Riordan array the same holds for the series Sum_n T(n,k)*k!*x^n/n!.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import comb
from typing import ClassVar

from oeiswb.recipes.tree import call
from oeiswb.search.evidence.prices import SERIES_BITS, WELL_EXPLAINED_BITS
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.named_lines import line_for
from oeiswb.search.tables.table_kind import TableKind
from oeiswb.search.views import table_views
from oeiswb.search.views.table_views import INNER_CELL, TableView

_FEWEST_ROWS = 5


class Riordan(TableKind):
    name = "Riordan arrays"
    words = "Riordan arrays, whose column k has the g.f. d(x)*(x*h(x))^k"
    effort = 1.5
    least_cost = 14.0 + SERIES_BITS
    states = "generating functions"
    enough = 2 * WELL_EXPLAINED_BITS
    views = (
        table_views.BY_ROWS,
        table_views.MIRRORED,
        table_views.WITHOUT_BORDER,
        table_views.DIVIDED,
        table_views.INVERTED,
    )
    sweep_views = (table_views.BY_ROWS, table_views.MIRRORED)
    examples = ("A033184", "A037027")
    misses = {"A008277": "it is an exponential Riordan array"}
    definition: ClassVar[str] = "riordan"

    @staticmethod
    def weight(n: int, j: int) -> int:
        """Return the weight of u(j)*v(n-j) in term n of the product of two series."""
        return 1

    @staticmethod
    def scale(k: int) -> int:
        """Return the c for which c times column k is column k - 1 times x*h(x)."""
        return 1

    def _holds(self, view: TableView, n: int, k: int) -> bool:
        """Compare the coefficients of x^n in C_0*C_k and C_1*C_(k-1)."""
        at = view.cells.get
        return not sum(
            self.weight(n, j)
            * (
                self.scale(k) * at((j, 0), 0) * at((n - j, k), 0)
                - at((j, 1), 0) * at((n - j, k - 1), 0)
            )
            for j in range(n + 1)
        )

    def screen(self, views: Sequence[TableView]) -> Iterator[Lead[TableView]]:
        for view in views:
            rows = view.whole_rows
            if len(rows) >= _FEWEST_ROWS and view.widths[0] == 1 and view.pattern.slope <= 1:
                last = len(rows) - 1
                if rows[0][0] and all(self._holds(view, last, k) for k in (2, 3, 4)):
                    yield Lead(view, self.least_cost)

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        view, finder = lead.view, self.finder(lead.view)
        d, h = view.line(0, 0, 1, 0), list[Fraction]()
        for n in range(1, len(d)):
            if (n, 1) not in view.cells and view.widths[n] > 1:
                break
            known = sum(self.weight(n, m) * term * d[n - m] for m, term in enumerate(h, 1))
            h.append(Fraction(view.cells.get((n, 1), 0) - known, d[0]))
        if all(term.denominator == 1 for term in h) and sum(map(bool, view.line(4, 2, 1, 0))) > 1:
            second = line_for(finder, list(map(int, h)), scaled=True)
            if second and (first := line_for(finder, d, scaled=True)):
                recipe = call(self.definition, first.recipe(), second.recipe())
                yield self.proposal(
                    view,
                    recipe if view.triangular else view.around(INNER_CELL, recipe),
                    SERIES_BITS,
                )


class ExponentialRiordan(Riordan):
    name = "exponential Riordan arrays"
    words = "exponential Riordan arrays, whose column k has the e.g.f. d(x)*f(x)^k/k!"
    effort = 1.6
    examples = ("A049020", "A039810")
    misses = {"A033184": "it is an ordinary Riordan array"}
    definition = "exponential_riordan"

    @staticmethod
    def weight(n: int, j: int) -> int:
        return comb(n, j)

    @staticmethod
    def scale(k: int) -> int:
        return k
