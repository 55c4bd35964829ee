"""Generating functions that are products of powers of 1 - x^k, as those of partitions are."""

from collections.abc import Iterator

from oeiswb.guess.euler_products import eta_quotient, finite_product, repeating_product
from oeiswb.guess.periods import final_repeat
from oeiswb.recipes.tree import call
from oeiswb.search.evidence.look_alikes import look_alike_doubt
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.evidence.prices.series import SPARE_ZERO_EXPONENTS
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import PRODUCTS, SequenceView, undone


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
        found = [
            (finite_product(exponents, SPARE_ZERO_EXPONENTS), 0.0),
            (eta_quotient(exponents, SPARE_ZERO_EXPONENTS), 0.0),
        ]
        if repeat := final_repeat(exponents, SPARE_TERMS):
            doubt = 0.0 if repeat.order else look_alike_doubt(repeat, len(exponents))
            if doubt is not None:
                found.append((repeating_product(exponents, repeat), doubt))
        for guess, doubt in found:
            if guess:
                recipe = call(
                    "gf_terms" if guess.rule.is_finite else "product_terms", guess.rule.tree()
                )
                yield Proposal(recipe, view.positions(range(len(guess.fitted) + 1)), doubt=doubt)
