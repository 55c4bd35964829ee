"""Addition tables: w = c*x^p + d*y^q + e, where x and y run through two sources."""

from collections.abc import Iterator

from oeiswb.expr.polynomial_trees import (
    linear_combination,
    power,
)
from oeiswb.guess.tables.rank_one import Side
from oeiswb.search.arrays.rank_one import (
    CHOICES,
    SUM,
    RankOneKind,
    Table,
    cheapest,
    listed,
)
from oeiswb.search.evidence.costs import constant_cost
from oeiswb.search.evidence.prices import POWER_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.sources import DROPS, Source

_POWERS = (1, 2, 3)


def _summands(finder: Finder, side: Side) -> list[tuple[float, Source]]:
    """Find the sources x with side = c*x^p + d, each with the cost of its c and p."""
    return [
        (constant_cost(source.scale, neutral=1) + POWER_BITS * (exponent > 1), source)
        for exponent in _POWERS
        for source in finder.find(side, "affine", exponent, CHOICES if exponent == 1 else DROPS)
    ]


def _partly_written_out(
    u: Side, v: Side, rows: list[Source], columns: list[Source]
) -> Iterator[Table]:
    """Name the side that can be named, and move its constant over to the other."""
    left, right = ([s for s in side if s.scale == 1 == s.power] for side in (rows, columns))
    shift = left[0].shift if left else -right[0].shift if right else 0
    one = left[0].recipe if left else listed({p: x - shift for p, x in u.items()})
    other = right[0].recipe if right else listed({p: y + shift for p, y in v.items()})
    if one and other:
        yield one, other, SUM


class SumTables(RankOneKind):
    """For example u = 5, 8, 13, 20 and v = 0, 3, 8, 15 are x^2 + 4 and y^2 - 1: x^2 + y^2 + 3."""

    name = "sum tables"
    words = "addition tables of two entries, or of their squares or cubes"
    effort = 2.2
    products = False
    examples = ("A070216", "A173786")
    misses = {"A049581": "|n - k| is a difference on one side of the diagonal only"}

    def tables(self, finder: Finder, u: Side, v: Side) -> Iterator[Table]:
        rows, columns = _summands(finder, u), _summands(finder, v)
        options = [
            (first + second + constant_cost(a.shift + b.shift, neutral=0), a, b)
            for first, a in rows
            for second, b in columns
        ]
        for a, b in cheapest(finder, options):
            x, y = power("x", a.power), power("y", b.power)
            function = linear_combination({x: a.scale, y: b.scale, 1: a.shift + b.shift})
            yield a.recipe, b.recipe, function
        if finder.thorough and not options:
            yield from _partly_written_out(u, v, [a for _, a in rows], [b for _, b in columns])
