"""Naming the factors of a table, such as u and v in u(i)*v(j)."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from oeiswb.algebra.stencils import Cell
from oeiswb.expr.expressions import Number
from oeiswb.expr.polynomial_trees import (
    power,
    product,
    quotient,
    sum_of,
)
from oeiswb.expr.tree import (
    Expr,
    node,
)
from oeiswb.guess.tables.factors import Values, primitive, two_factors
from oeiswb.search.evidence.costs import constant_cost
from oeiswb.search.evidence.prices import POWER_BITS, RUNNING_PRODUCT_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.tables.named_lines import Line, Sources, line_for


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

    def tree(self, sources: Sources, index: Expr) -> Expr:
        """Write the line or its running product at an index, without power or constants."""
        if not self.running:
            return sources.term(self.line, index)
        return node("prod", sources.term(self.line, sum_of("j", -1)), "j", 1, index)


def factor_for(finder: Finder, values: Values) -> Factor | None:
    """Name some values up to a constant: as they are, by their reciprocals, or by their ratios."""
    found = []
    readings = [(1, *primitive(values))]
    if all(values):
        terms, constant = primitive([1 / value for value in values])
        readings.append((-1, terms, 1 / constant))
    # Clearing the denominators of the wrong reading makes its first terms huge.
    exponent, terms, constant = min(readings, key=lambda r: sum(t.bit_length() for t in r[1][:4]))
    if line := line_for(finder, terms, scaled=True):
        found.append(Factor(line, exponent, False, constant))
    divisible = all(terms) and all(y % x == 0 for x, y in pairwise(terms))
    if divisible and (line := line_for(finder, [y // x for x, y in pairwise(terms)])):
        found.append(Factor(line, exponent, True, values[0]))
    return min(found, key=lambda factor: factor.cost, default=None)


def product_rule(
    sources: Sources, factors: Mapping[Expr, Factor], weight: Expr, ratios: Mapping[Expr, Fraction]
) -> Expr:
    """Write a product of factors, each at its index, of a weight, and of powers of some ratios."""
    constant = Fraction(1)
    above = [power(ratio.numerator, index) for index, ratio in ratios.items()]
    below = [power(ratio.denominator, index) for index, ratio in ratios.items()]
    for index, factor in factors.items():
        constant *= factor.constant
        (above if factor.power > 0 else below).append(factor.tree(sources, index))
    top = product(constant.numerator, weight, *above)
    return quotient(top, product(constant.denominator, *below))


def as_two_factors(
    finder: Finder,
    cells: Mapping[Cell, Number],
    indexes: Sequence[Expr],
    sources: Sources,
    weight: Expr = 1,
) -> Expr | None:
    """Return the rule weight*u(i)*v(j) for two `indexes` i and j, if u and v can be named."""
    factors = {}
    for index, (start, values) in zip(indexes, two_factors(cells, indexes) or (), strict=False):
        if not (factor := factor_for(finder, values)):
            return None
        factors[sum_of(index, -start)] = factor
    return product_rule(sources, factors, weight, {}) if factors else None
