"""Terms such as (n + 1)^(n - 1), which count trees and parking functions."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import gcd

import numpy as np
from flint import fmpz_poly

from oeiswb.core.residues import PRIME, residue
from oeiswb.guess.modular import reduce
from oeiswb.guess.nullspace import first_dependent, first_relation
from oeiswb.kinds.sequences.writing import bracketed, combination, expanded, factored, over
from oeiswb.search.evidence.prices import ANSATZ_BITS, SPARE_TERMS
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import FRACTIONS, GROWING, SequenceView

_LISTED = 3  # first terms that are left out of the search, as a base may be 0 there
_MOST_ROWS = 18
_PRICE = ANSATZ_BITS + 6  # for choosing the base
_BASES = [(s * b, s * c) for s in (1, -1) for b in range(1, 7) for c in range(-2 * b, 3 * b + 4)]


class VariablePowers(Guesser):
    """a(n) = (b*n + c)^n * P(n)/Q(n), for small b and c, and polynomials P and Q.

    The columns are n^e * a(n) and n^e * (b*n + c)^n. Cayley's trees have n^n/n^2.
    """

    name = "variable power"
    words = "powers such as (n + 1)^(n - 1), times a rational function"
    effort = 10.0
    fewest_terms = 8
    views = (GROWING, FRACTIONS)
    examples = ("A000272", "A052750")
    misses = {"A001865": "it is a sum of such powers"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        values = view.values[_LISTED:][:_MOST_ROWS]
        places = range(_LISTED + 1, _LISTED + 1 + len(values))
        powers = np.array([[pow(b * n + c, n, PRIME) for b, c in _BASES] for n in places])
        own = np.array([[residue(value)] * len(_BASES) for value in values])
        columns = [powers, own]
        while len(columns) <= len(values) - SPARE_TERMS:
            columns.append(reduce(columns[-2] * np.array(places)[:, None]))
        widths = first_dependent(np.stack(columns, axis=1)) + 1
        best = int(widths.argmin())
        if widths[best] > len(columns):
            return
        b, c = _BASES[best]
        pairs = [((b * n + c) ** n, value) for n, value in zip(places, values, strict=True)]
        exact = [
            [n**e * pair[side] for n, pair in zip(places, pairs, strict=True)]
            for e, side in product(range(len(values)), (0, 1))
        ]
        if found := first_relation(exact[: widths[best]]):
            top, bottom = (fmpz_poly(found.coefficients[side::2]) for side in (0, 1))
            if top and bottom:
                recipe = view.formula_from(_written(b, c, -top, bottom), 1, _LISTED)
                yield Proposal(recipe, view.positions(range(_LISTED + widths[best] - 1)), _PRICE)


def _written(b: int, c: int, top: fmpz_poly, bottom: fmpz_poly) -> str:
    """Write (b*n + c)^n * top/bottom, with all factors b*n + c moved into the power.

    >>> _written(1, 1, fmpz_poly([1]), fmpz_poly([1, 1]))
    '(n + 1)^(n - 1)'
    """
    common, shift, scale = gcd(b, c), 0, Fraction(1)
    factor = fmpz_poly([c // common, b // common])
    while not top % factor:
        top, shift, scale = top // factor, shift + 1, scale / common
    while not bottom % factor:
        bottom, shift, scale = bottom // factor, shift - 1, scale * common
    top, bottom = top * scale.numerator, bottom * scale.denominator
    divisor = top.gcd(bottom) * (1 if bottom.leading_coefficient() > 0 else -1)
    name = f"{bracketed(expanded([c, b], 'n'))}^{bracketed(expanded([shift, 1], 'n'))}"
    name = f"({b}*n){name[name.index('^') :]}" if not c and b != 1 else name
    return over(combination({name: top // divisor}, "n"), factored(bottom // divisor, "n"))
