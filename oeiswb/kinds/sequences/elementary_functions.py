"""Exponential generating functions in closed form."""

from collections.abc import Iterator, Mapping
from typing import Any

from flint import fmpz_poly

from oeiswb.expr.series import truncated
from oeiswb.kinds.sequences.series_relations import Family, series_of
from oeiswb.kinds.sequences.writing import combination, factored, over, power, times
from oeiswb.recipes.tree import call
from oeiswb.search.evidence.prices import ANSATZ_BITS
from oeiswb.search.guessers import AHEAD, Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import NUMERATORS, SERIES, SPREAD, SequenceView

_MOST_TERMS = 30
_MOST_X_DEGREE = 4
_MOST_POWER = 5
_PRICE = ANSATZ_BITS + 4  # for choosing the functions


def _bases(size: int) -> Iterator[dict[str, Any]]:
    """Yield the lists of functions of x from which a numerator and a denominator are made."""
    x = truncated([0, 1], size)
    powers = range(_MOST_POWER + 1)
    yield {"": x**0}
    yield {{0: "", 1: "exp(x)"}.get(k, f"exp({k}*x)"): (k * x).exp() for k in powers}
    for name, logarithm in (("log(1 + x)", (1 + x).log()), ("log(1 - x)", (1 - x).log())):
        yield {power(name, k): logarithm**k for k in powers}
    waves = {"": x**0}
    for k, angle in enumerate(("x", "2*x", "3*x"), 1):
        waves |= {f"cos({angle})": (k * x).cos(), f"sin({angle})": (k * x).sin()}
    yield waves


def _inner(series: Any, first: int) -> Iterator[tuple[str, Any]]:
    """Yield each outer function, as a text to fill, with what it would be applied to."""
    yield "{}", series
    if first == 1:
        yield "exp({})", series.log()
        yield "sqrt({})", series * series
    elif first == 0:
        yield "log({})", series.exp()


def _side(parts: Mapping[str, fmpz_poly]) -> str:
    return factored(parts[""], "x") if parts.keys() == {""} else combination(parts, "x")


def _quotient(parts: Mapping[str, fmpz_poly]) -> str | None:
    """Solve P + Q*F = 0 for F."""
    top = {name: -p for name, p in parts.items() if not name.startswith("F")}
    bottom = {name[2:]: p for name, p in parts.items() if name.startswith("F")}
    if not top or not bottom:
        return None
    # The denominator begins with a plus, unless the numerator would then be a negative number.
    constant = top.keys() == {""} and top[""].degree() == 0
    if next(c for c in next(iter((top if constant else bottom).values())).coeffs() if c) < 0:
        top, bottom = ({name: -p for name, p in side.items()} for side in (top, bottom))
    if len(bottom) == 1 and (name := next(iter(bottom))).startswith("exp") and top.keys() == {""}:
        top, bottom = {name.replace("(", "(-"): top[""]}, {"": bottom[name]}
    return over(_side(top), _side(bottom))


class ElementaryFunctions(Guesser):
    """The e.g.f. is F, exp(F), sqrt(F) or log(F), where F = P/Q for polynomials P and Q in x and t.

    Here t is exp(x), log(1 + x), log(1 - x), or the sine and cosine. The columns are x^i * t^j and
    F times those. The Fubini numbers have 1/(2 - exp(x)), and the Bell numbers exp(exp(x) - 1).
    """

    name = "elementary function"
    words = "exponential generating functions made of exp, log, sqrt, sin and cos"
    effort = 42.0
    fewest_terms = 8
    views = (SERIES, NUMERATORS, SPREAD)
    adds_to = ("polynomial coefficients",)
    examples = ("A000670", "A000110", "A000464", "A337552")
    misses = {"A000258": "its e.g.f. has three nested exponentials"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        terms = view.terms[:_MOST_TERMS]
        found = []
        for outer, inner in _inner(series_of(terms, exponential=True), terms[0]):
            for basis in _bases(len(terms)):
                members: dict[str, Any] = {}
                for name, function in basis.items():
                    members |= {name: function, times("F", name): inner * function}
                for parts, fitted in Family(members).relations(_MOST_X_DEGREE):
                    if quotient := _quotient(parts):
                        found.append((outer.format(quotient), fitted or 0))
                    break
        for text, fitted in sorted(found, key=lambda pair: len(pair[0])):
            positions = view.positions(range(fitted + 1))
            yield Proposal(call("egf_terms", text), positions, _PRICE, ahead=AHEAD)
