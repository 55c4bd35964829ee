"""Algebraic and differential equations for a generating function."""

from collections.abc import Iterator

from oeiswb.algebra.series_equations import AlgebraicEquation, DifferentialEquation
from oeiswb.expr.polynomial_trees import length
from oeiswb.guess.series_equations import (
    MOST_DEGREE,
    MOST_TERMS,
    algebraic_equation,
    differential_equations,
    sparse_algebraic_equation,
)
from oeiswb.recipes.tree import Listed, call
from oeiswb.search.evidence.prices import ANSATZ_BITS, SPARE_TERMS
from oeiswb.search.evidence.prices.recurrences import AHEAD
from oeiswb.search.evidence.prices.series import DIFFERENTIAL_EQUATION_BITS, LONGEST_SECOND_EQUATION
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import GROWING, NUMERATORS, SERIES, SPREAD, SequenceView

_MOST_STARTING_TERMS = 8


def _solved(
    view: SequenceView, name: str, equation: DifferentialEquation, fitted: int | None, price: float
) -> Iterator[Proposal]:
    """Propose the solution of an equation, with the fewest first terms that single it out."""
    if shortest := equation.shortened(min(_MOST_STARTING_TERMS, len(view.terms) // 2)):
        start = Listed(tuple(view.terms[: len(shortest.initial)]))
        positions = None if fitted is None else view.positions(range(fitted + len(start.terms)))
        yield Proposal(call(name, equation.tree(), start), positions, price, ahead=AHEAD)


def _algebraic(
    view: SequenceView, equation: AlgebraicEquation, fitted: int | None
) -> Iterator[Proposal]:
    """Propose a root in radicals if there is one. A rational function is left to other kinds."""
    if root := equation.in_radicals():
        positions = None if fitted is None else view.positions(range(fitted))
        yield Proposal(call("gf_terms", root), positions, ahead=AHEAD)
    elif equation.degree > 1 and (
        length(equation.tree()) <= LONGEST_SECOND_EQUATION or not view.target.explained
    ):
        yield from _solved(view, "gf_solution", equation, fitted, ANSATZ_BITS)


class AlgebraicEquations(Guesser):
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
        for d in range(2, MOST_DEGREE):
            if known < (needed := (d + 1) ** 2 - 1 + SPARE_TERMS) <= MOST_TERMS:
                return needed, f"algebraic equations of degree {d} in both x and the g.f."
        return None

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        if found := algebraic_equation(view.terms, SPARE_TERMS):
            yield from _algebraic(view, found.rule, len(found.fitted))


class SparseAlgebraicEquations(Guesser):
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

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        if equation := sparse_algebraic_equation(view.terms):
            yield from _algebraic(view, equation, None)


class DifferentialEquations(Guesser):
    """P(x, A, A', A'', ...) = 0 for a polynomial P, where A is the e.g.f. or the g.f.

    The columns are x^i times products of A and its derivatives. The e.g.f. of rooted labelled
    trees has x*A' = A + x*A*A'. A linear equation is mostly found first as a recurrence with
    polynomial coefficients, which says the same.
    """

    name = "differential equation"
    words = "differential equations for the ordinary or exponential generating function"
    effort = 65.0
    fewest_terms = 10
    views = (SERIES, NUMERATORS, SPREAD)
    examples = ("A214688", "A000699")
    misses = {"A000081": "its equation relates A(x) to A(x^2), A(x^3), ..."}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        found = {
            (name, equation.tree(), len(fitted)): equation
            for name, exponential in (("egf_solution", True), ("gf_solution", False))
            for equation, fitted, _ in differential_equations(view.terms, exponential, SPARE_TERMS)
        }
        for name, tree, fitted in sorted(found, key=lambda key: (length(key[1]), key[2])):
            equation = found[name, tree, fitted]
            yield from _solved(view, name, equation, fitted, DIFFERENTIAL_EQUATION_BITS)
