"""Generating functions that are products of powers of 1 - x^k, as those of partitions are."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from oeiswb.guess.periods import final_repeat
from oeiswb.kinds.sequences.writing import expanded, over, power, times
from oeiswb.recipes.tree import call
from oeiswb.search.evidence.look_alikes import look_alike_doubt
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import PRODUCTS, SequenceView, undone

_MOST_FACTORS = 16
_FEWEST_ZEROS = 2 * SPARE_TERMS  # after the last exponent of a finite product


def _quotient(exponents: Mapping[str, int]) -> str:
    """Write the product of 1/(1 - x^m)^e, given each m as a text with its e.

    >>> _quotient({"k": 2, "2*k": -1})
    '(1 - x^(2*k))/(1 - x^k)^2'
    """
    names = {
        "(1 - x)" if m == "1" else f"(1 - x^{m if m.isalnum() else f'({m})'})": e
        for m, e in exponents.items()
    }
    sides = (
        times(*(power(name, sign * e) for name, e in names.items() if sign * e > 0))
        for sign in (-1, 1)
    )
    return over(*sides)


def _support(exponents: Sequence[int]) -> dict[int, int] | None:
    """Return the exponents that are not 0, by position, if they are few and soon end."""
    support = {k: e for k, e in enumerate(exponents, 1) if e}
    spare = len(exponents) - max(support, default=0)
    enough = spare >= max(_FEWEST_ZEROS, max(support, default=0) + 1)
    return support if 0 < len(support) <= _MOST_FACTORS and enough else None


class EulerProducts(Guesser):
    """The generating function is Product 1/(1 - x^k)^e(k), and the e(k) end, repeat or are plain.

    An eta quotient has e(k) = Sum_{d|k} r(d), where r ends. The partitions into parts that are
    1 or 4 modulo 5 have exponents of period 5. Other rules for e(k) come from other kinds.
    """

    name = "Euler product"
    words = "Euler products: finite, periodic, or quotients of eta functions"
    effort = 5.0
    fewest_terms = 8
    views = (PRODUCTS,)
    shortens = True
    examples = ("A000009", "A003114", "A029446", "A000219")
    misses = {"A000081": "its exponents are its own terms"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        exponents = undone("euler", view.terms[1:])
        if len(exponents) < len(view.terms) - 1:
            return
        for name, text, fitted, doubt in self._products(exponents):
            yield Proposal(call(name, text), view.positions(range(fitted + 1)), doubt=doubt)

    @staticmethod
    def _products(exponents: list[int]) -> Iterator[tuple[str, str, int, float]]:
        if support := _support(exponents):
            yield "gf_terms", _quotient({str(k): e for k, e in support.items()}), max(support), 0
        if support := _support(undone("inverse_mobius", exponents)):
            text = _quotient({expanded([0, d], "k"): e for d, e in support.items()})
            yield "product_terms", text, max(support), 0
        repeat = final_repeat(exponents, SPARE_TERMS)
        if not repeat or repeat.fitted > repeat.order + repeat.period:
            return
        period, doubt = repeat.period, look_alike_doubt(repeat, len(exponents))
        if repeat.order == 0 and doubt is not None:
            classes = {expanded([r - period, period], "k"): e for r, e in enumerate(exponents, 1)}
            own = {m: e for m, e in list(classes.items())[:period] if e}
            if 0 < len(own) <= _MOST_FACTORS:
                yield "product_terms", _quotient(own), period, doubt
        elif (repeat.order, period) == (1, 1):
            step = exponents[1] - exponents[0]
            exponent = expanded([exponents[0] - step, step], "k")
            exponent = exponent if exponent == "k" else f"({exponent})"
            yield "product_terms", f"1/(1 - x^k)^{exponent}", 2, 0
