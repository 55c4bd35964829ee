"""Algebraic generating functions."""

from collections.abc import Iterator, Mapping, Sequence
from math import prod

from flint import fmpz_poly

from oeiswb.core.errors import UndefinedTermError
from oeiswb.kinds.sequences.series_relations import (
    Family,
    SeriesRelation,
    equation_text,
    series_of,
    solved,
)
from oeiswb.kinds.sequences.writing import (
    combination,
    expanded,
    factored,
    integers,
    over,
    power,
    without_common_factor,
)
from oeiswb.recipes.definitions.series import gf_terms
from oeiswb.recipes.tree import call
from oeiswb.search.evidence.prices import ANSATZ_BITS, SPARE_TERMS
from oeiswb.search.guessers import AHEAD, Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import GROWING, NUMERATORS, SERIES, SequenceView

_MOST_TERMS = 64
_MOST_DEGREE = 12  # in A
_MOST_X_DEGREE = 20
_CHECKED = 16  # terms that decide the sign of a square root
_LONGEST_SECOND = 110  # characters in an equation that is worth stating after a recurrence


def _roots(c: fmpz_poly, b: fmpz_poly, a: fmpz_poly) -> Iterator[str]:
    """Write the two roots of a*A^2 + b*A + c = 0, with all squares taken out of the radical.

    >>> next(_roots(fmpz_poly([1]), fmpz_poly([-1]), fmpz_poly([0, 1])))
    '(1 - sqrt(1 - 4*x))/(2*x)'
    """
    discriminant = b * b - 4 * a * c
    odd = [part * (1 if part[0] > 0 else -1) for part, e in discriminant.factor()[1] if e % 2]
    radicand = prod(odd, start=fmpz_poly([1]))
    square = discriminant // radicand
    if not odd or not radicand[0] or square.leading_coefficient() < 0:
        return
    if not square.leading_coefficient().is_square():
        return
    name = f"sqrt({expanded(integers(radicand), 'x')})"
    free, outside, bottom = without_common_factor([-b, square.sqrt(), 2 * a])
    if next(c for c in (free or bottom).coeffs() if c) < 0:
        free, bottom = -free, -bottom
    for sign in (-1, 1):
        if not free and not bottom % radicand:  # 1/sqrt(1 - 4*x), not sqrt(1 - 4*x)/(1 - 4*x)
            yield over(factored(sign * outside, "x"), combination({name: bottom // radicand}, "x"))
        elif next(c for c in bottom.coeffs() if c) < 0:
            yield over(combination({name: sign * outside, "": -free}, "x"), factored(-bottom, "x"))
        else:
            yield over(combination({"": free, name: sign * outside}, "x"), factored(bottom, "x"))


def _radical(parts: Mapping[str, fmpz_poly], terms: Sequence[int]) -> str | None:
    """Solve a quadratic equation, and choose the root that begins with these terms."""
    wanted = list(terms[:_CHECKED])
    for root in _roots(*(parts.get(name, fmpz_poly()) for name in ("", "A", "A^2"))):
        try:
            if gf_terms(root).take(len(wanted)) == wanted:
                return root
        except UndefinedTermError:
            continue
    return None


class _Algebraic(Guesser):
    """What the two searches for an algebraic equation share."""

    def relations(self, family: Family, count: int) -> Iterator[SeriesRelation]:
        """Yield the relations among the powers of a series of which `count` terms are known."""
        raise NotImplementedError

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        series = series_of(view.terms[:_MOST_TERMS], exponential=False)
        family = Family({power("A", j): series**j for j in range(_MOST_DEGREE + 1)})
        for parts, fitted in self.relations(family, len(view.terms)):
            *_, highest = parts
            if highest == "A^2" and (root := _radical(parts, view.terms)):
                positions = None if fitted is None else view.positions(range(fitted))
                yield Proposal(call("gf_terms", root), positions, ahead=AHEAD)
            elif highest != "A":
                alone = "A" in parts and parts["A"][0] != 0
                text = equation_text(parts, "A" if alone else highest, alone)
                if len(text) <= _LONGEST_SECOND or not view.target.explained:
                    yield from solved(view, "gf_solution", text, fitted, ANSATZ_BITS)
            return


class AlgebraicEquations(_Algebraic):
    """p_0(x) + p_1(x) A + ... + p_d(x) A^d = 0, for the generating function A and polynomials p_j.

    The columns are x^i * A^j. The Motzkin numbers have A = 1 + x*A + x^2*A^2, and a quadratic
    equation such as this is solved.
    """

    name = "algebraic equation"
    words = "algebraic equations for the generating function"
    effort = 12.0
    fewest_terms = 9
    views = (SERIES, NUMERATORS)
    adds_to = ("polynomial coefficients",)
    examples = ("A001006", "A200716", "A389196")
    misses = {"A005259": "Apery's numbers have a recurrence, but no algebraic equation"}

    @classmethod
    def next_size(cls, known: int) -> tuple[int, str] | None:
        for d in range(2, _MOST_DEGREE):
            if known < (needed := (d + 1) ** 2 - 1 + SPARE_TERMS) <= _MOST_TERMS:
                return needed, f"algebraic equations of degree {d} in both x and the g.f."
        return None

    def relations(self, family: Family, count: int) -> Iterator[SeriesRelation]:
        return family.relations(_MOST_X_DEGREE, fewest_series=3)


class SparseAlgebraicEquations(_Algebraic):
    """The same equation, with more unknowns than terms but with few and small coefficients.

    A = 1 + x*A*(1 + x*A^3)^3 has degree 10 in A and 4 in x, so 55 unknowns. Yet 23 terms single it
    out as by far the shortest vector in the lattice of all solutions, which LLL reduction finds.
    """

    name = "sparse algebraic equation"
    words = "algebraic equations of high degree with small coefficients"
    effort = 45.0
    fewest_terms = 14
    views = (GROWING,)
    examples = ("A367284",)
    misses = {"A000081": "the generating function of rooted trees is not algebraic"}

    def relations(self, family: Family, count: int) -> Iterator[SeriesRelation]:
        for series, degree in ((_MOST_DEGREE + 1, 4), (7, 8)) if count < _MOST_TERMS else ():
            if found := family.sparse_relation(series, degree):
                yield found
