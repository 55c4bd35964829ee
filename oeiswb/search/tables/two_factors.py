"""Writing some cells as a product u(i)*v(j), and naming such factors."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import count, pairwise, takewhile
from math import gcd, lcm
from typing import NamedTuple, TypeAlias

from oeiswb.expr.expressions import Number
from oeiswb.expr.parameters import compiled
from oeiswb.search.evidence.costs import constant_cost
from oeiswb.search.evidence.prices import POWER_BITS, RUNNING_PRODUCT_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.tables.edges import Cell
from oeiswb.search.tables.lines import Line, Sources, line_for

Values: TypeAlias = Sequence[Fraction]


class Factor(NamedTuple):
    """A `line`, or the running product of one, to the `power` 1 or -1.

    The values that it stands for are its terms times `constant` times `ratio`^n.
    """

    line: Line
    power: int
    running: bool
    constant: Fraction
    ratio: Fraction = Fraction(1)

    @property
    def cost(self) -> float:
        extra = POWER_BITS * (self.power < 0) + RUNNING_PRODUCT_BITS * self.running
        return self.line.cost + extra + constant_cost(self.ratio, 1)

    def text(self, sources: Sources, index: str) -> str:
        if not self.running:
            return sources.term(self.line, index)
        return f"prod({sources.term(self.line, 'j-1')}, j, 1, {index})"


def primitive(values: Values) -> tuple[list[int], Fraction]:
    """Split some values into integers without a common factor, and a constant."""
    over = lcm(*(value.denominator for value in values))
    terms = [int(value * over) for value in values]
    common = (gcd(*terms) or 1) * (1 if next((t for t in terms if t), 1) > 0 else -1)
    return [term // common for term in terms], Fraction(common, over)


def factor_for(finder: Finder, values: Values) -> Factor | None:
    """Name some values up to a constant: as they are, by their reciprocals, or by their ratios."""
    found = []
    readings = [(1, *primitive(values))]
    if all(values):
        terms, constant = primitive([1 / value for value in values])
        readings.append((-1, terms, 1 / constant))
    # Clearing the denominators of the wrong reading makes its first terms huge.
    power, terms, constant = min(readings, key=lambda r: sum(t.bit_length() for t in r[1][:4]))
    if line := line_for(finder, terms, scaled=True):
        found.append(Factor(line, power, False, constant))
    divisible = all(terms) and all(y % x == 0 for x, y in pairwise(terms))
    if divisible and (line := line_for(finder, [y // x for x, y in pairwise(terms)])):
        found.append(Factor(line, power, True, values[0]))
    return min(found, key=lambda factor: factor.cost, default=None)


def product_rule(
    sources: Sources, factors: dict[str, Factor], weight: str, ratios: dict[str, Fraction]
) -> str:
    """Write a product of factors, each at its index, of a weight, and of powers of some ratios."""
    constant = Fraction(1)
    above, below = [], []
    for index, ratio in ratios.items():
        above += [f"({ratio.numerator})^({index})"] * (ratio.numerator != 1)
        below += [f"{ratio.denominator}^({index})"] * (ratio.denominator != 1)
    for index, factor in factors.items():
        constant *= factor.constant
        (above if factor.power > 0 else below).append(factor.text(sources, index))
    top = "*".join([f"({constant.numerator})", weight, *above])
    return f"{top}/({'*'.join([str(constant.denominator), *below])})"


def _from_the_first(values: dict[int, Fraction], start: int) -> tuple[int, list[Fraction]]:
    return start, [values[index] for index in takewhile(values.__contains__, count(start))]


def rank_one(
    cells: Mapping[tuple[int, int], Number],
) -> tuple[tuple[int, list[Fraction]], tuple[int, list[Fraction]]] | None:
    """Find u and v with cells[i, j] = u(i)*v(j). Each is given by its first index and its values.

    A line of zeros gets the factor 0. The values stop where the cells no longer fix them.

    >>> (_, u), (_, v) = rank_one({(0, 0): 2, (0, 1): 6, (1, 0): 4, (1, 1): 12})
    >>> list(map(int, u)), list(map(int, v))
    ([1, 2], [2, 6])
    """
    waiting = [(i, j, value) for (i, j), value in cells.items() if value]
    if not waiting:
        return None
    u, v = {waiting[0][0]: Fraction(1)}, dict[int, Fraction]()
    while waiting:
        later = []
        for i, j, value in waiting:
            if i in u and j in v:
                if u[i] * v[j] != value:
                    return None
            elif i in u:
                v[j] = value / u[i]
            elif j in v:
                u[i] = value / v[j]
            else:
                later.append((i, j, value))
        if len(later) == len(waiting):
            return None  # the cells fall into parts that say nothing of each other
        waiting = later
    rows, columns = set(u), set(v)
    for (i, j), value in cells.items():
        if not value and i in rows:
            if j in columns:
                return None
            v[j] = Fraction(0)
        elif not value and j in columns:
            u[i] = Fraction(0)
    first = (
        _from_the_first(u, min(i for i, _ in cells)),
        _from_the_first(v, min(j for _, j in cells)),
    )
    return first if all(len(values) > 1 for _, values in first) else None


@cache
def _index(rule: str, cell: Cell) -> int:
    return compiled(rule, "TableRule")(*cell)


def _by_indexes(cells: Mapping[Cell, Number], indexes: Sequence[str]) -> dict[Cell, Number]:
    i, j = indexes
    return {(_index(i, cell), _index(j, cell)): value for cell, value in cells.items()}


def separates(cells: Mapping[Cell, Number], indexes: Sequence[str]) -> bool:
    """Tell whether every 2 by 2 block of neighbours has determinant 0, as in any u(i)*v(j)."""
    at = _by_indexes(cells, indexes)
    return all(
        value * at[i - 1, j - 1] == at[i - 1, j] * at[i, j - 1]
        for (i, j), value in reversed(at.items())
        if (i - 1, j - 1) in at and (i - 1, j) in at and (i, j - 1) in at
    )


def as_two_factors(
    finder: Finder,
    cells: Mapping[Cell, Number],
    indexes: Sequence[str],
    sources: Sources,
    weight: str = "1",
) -> str | None:
    """Return the rule weight*u(i)*v(j) for two `indexes` i and j, if u and v can be named."""
    factors = {}
    for index, (start, values) in zip(
        indexes, rank_one(_by_indexes(cells, indexes)) or (), strict=False
    ):
        if not (factor := factor_for(finder, values)):
            return None
        factors[f"{index}-({start})"] = factor
    return product_rule(sources, factors, weight, {}) if factors else None
