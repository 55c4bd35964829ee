"""Recurrences on a(2n) and a(2n+1), or in another base: the k-regular sequences."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from oeiswb.algebra.recurrences import Recurrence
from oeiswb.expr.polynomial_trees import (
    Number,
    expanded,
    from_coefficients,
    linear_combination,
    power,
    sum_of,
)
from oeiswb.expr.tree import Expr, node


class Part(NamedTuple):
    """What a rule may use for the index m*q + r: a(slope*q + shift), or else q^slope."""

    slope: int
    shift: int | None = None


_CONSTANT, _QUOTIENT = Part(0), Part(1, 0)  # 1 and a(q)


@dataclass(frozen=True)
class DivideAndConquer(Recurrence):
    """a(m*q + r) is a sum of multiples of parts, with one of the `rules` for each residue r.

    In those the first term has the index `origin`, which need not be `first`, the index that it
    has in the tree: a shift changes the residues and quotients that make the rules simple.

    >>> stern = DivideAndConquer([{Part(1, 0): 1}, {Part(1, 0): 1, Part(1, 1): 1}], 1, initial=(1,))
    >>> stern.terms(9)
    [1, 1, 2, 1, 3, 2, 3, 1, 4]
    """

    rules: Sequence[Mapping[Part, Number]]
    origin: int

    @property
    def modulus(self) -> int:
        """Return m."""
        return len(self.rules)

    def on_digits(self) -> tuple[Number, Number] | None:
        """Return c and d if a(m*q + r) = c*a(q) + d*r for all r, as for a sum of digits."""
        c, d = self.rules[0].get(_QUOTIENT, 0), self.rules[1].get(_CONSTANT, 0)
        alike = all(
            rule.keys() <= {_CONSTANT, _QUOTIENT}
            and (rule.get(_QUOTIENT), rule.get(_CONSTANT, 0)) == (c, d * r)
            for r, rule in enumerate(self.rules)
        )
        return (c, d) if alike and self.modulus > 2 else None

    def tree(self) -> Expr:
        m, shift = self.modulus, self.origin - self.first
        index = expanded([shift, 1])
        if digits := self.on_digits():
            earlier = node("a", sum_of(node("floor", node("/", index, m)), -shift))
            return linear_combination({earlier: digits[0], node("mod", index, m): digits[1]})
        cases: list[Expr] = []
        for r in range(m - 1):
            cases += node("==", node("mod", index, m), r), self._in_class(r)
        return node("cases", *cases, self._in_class(m - 1))

    def _in_class(self, r: int) -> Expr:
        """Write the rule of one residue in n, by putting (n + origin - first - r)/m for q."""
        shift = self.origin - self.first
        q = from_coefficients([Fraction(shift - r, self.modulus), Fraction(1, self.modulus)])
        terms: dict[Expr, Number] = {}
        polynomial = 0 * q
        for part, c in self.rules[r].items():
            if part.shift is None:
                polynomial += from_coefficients([c]) * q**part.slope
            else:
                terms[node("a", expanded(part.slope * q + part.shift - shift))] = c
        return sum_of(linear_combination(terms), expanded(polynomial))

    def equations(self) -> list[Expr]:
        """State the rules in the customary way: a(2*n) = a(n), a(2*n+1) = a(n) + a(n+1)."""

        def written(part: Part) -> Expr:
            slope, shift = part
            return power("n", slope) if shift is None else node("a", expanded([shift, slope]))

        found: list[Expr] = []
        for r, rule in enumerate(self.rules):
            parts = sorted(rule, key=lambda p: (p.shift is None, -p.slope * (p.shift is None)))
            right = linear_combination({written(part): rule[part] for part in parts})
            found.append(node("=", written(Part(self.modulus, r)), right))
        return found
