"""Multiplication tables: w = c*x*y or c*x/y, where x and y run through two sources."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd, lcm

from oeiswb.expr.polynomial_trees import (
    linear_combination,
)
from oeiswb.expr.tree import (
    parsed,
)
from oeiswb.guess.tables.rank_one import Side
from oeiswb.search.arrays.disguises import DISGUISES
from oeiswb.search.arrays.rank_one import (
    CHOICES,
    PRODUCT,
    RankOneKind,
    Table,
    cheapest,
    listed,
)
from oeiswb.search.evidence.costs import constant_cost
from oeiswb.search.evidence.prices import POWER_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.sources import Source
from oeiswb.search.views import AS_GIVEN


def _factors(finder: Finder, side: Side) -> list[Source]:
    """Find the sources x with side = c*x, and with the power -1 those with side = c/x."""
    found = list(finder.find(side, "scale", most=CHOICES))
    if all(side.values()) and any(x.denominator > 1 for x in side.values()):
        reciprocals = {p: Fraction(1, x) for p, x in side.items()}
        found += [
            source._replace(scale=Fraction(1, source.scale), power=-1)
            for source in finder.find(reciprocals, "scale", most=CHOICES)
        ]
    return found


def _partly_written_out(
    u: Side, v: Side, rows: list[Source], columns: list[Source]
) -> Iterator[Table]:
    """Name the side that can be named, and move its factor over to the other."""
    left, right = ([s for s in side if s.power == 1] for side in (rows, columns))
    common = Fraction(
        gcd(*(y.numerator for y in v.values())), lcm(*(y.denominator for y in v.values()))
    )
    scale = left[0].scale if left else Fraction(1, right[0].scale if right else common)
    one = left[0].recipe if left else listed({p: Fraction(x, scale) for p, x in u.items()})
    other = right[0].recipe if right else listed({p: y * scale for p, y in v.items()})
    if one and other:
        yield one, other, PRODUCT


class ProductTables(RankOneKind):
    """For example u = 4, 6, 10, 14 and v = 1, 3/2, 5/2, 7/2 are 2*prime(x) and prime(y)/2."""

    name = "product tables"
    words = "multiplication and division tables of two entries"
    effort = 2.1
    products = True
    views, sweep_views = (AS_GIVEN, *DISGUISES), (AS_GIVEN,)
    examples = ("A036561", "A087112", "A094587")
    misses = {"A007318": "n!/(k!*(n-k)!) has three factors"}

    def tables(self, finder: Finder, u: Side, v: Side) -> Iterator[Table]:
        rows, columns = _factors(finder, u), _factors(finder, v)
        options = [
            (constant_cost(a.scale * b.scale, neutral=1) + POWER_BITS * (a.power != b.power), a, b)
            for a in rows
            for b in columns
            if a.power + b.power >= 0
        ]
        for a, b in cheapest(finder, options):
            monomial = parsed("x/y" if b.power < 0 else "y/x" if a.power < 0 else "x*y")
            yield a.recipe, b.recipe, linear_combination({monomial: a.scale * b.scale})
        if finder.thorough and not options:
            yield from _partly_written_out(u, v, rows, columns)
