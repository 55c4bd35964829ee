"""Guessing a power whose base and exponent both grow.

The ansatz is a(n) = (b*n + c)^n * P(n)/Q(n), for small b and c, and polynomials P and Q. The matrix
has a row for each n, and the columns n^e * a(n) and n^e * (b*n + c)^n.

>>> from oeiswb.expr.printers.text import written
>>> written(variable_power([1, 1, *(n ** (n - 2) for n in range(3, 15))], spare=3).rule.tree())
'n^(n-2)'
"""

from collections.abc import Sequence
from itertools import product

import numpy as np
from flint import fmpz_poly

from oeiswb.algebra.variable_powers import VariablePower
from oeiswb.core.residues import PRIME, residue
from oeiswb.expr.polynomial_trees import Number
from oeiswb.guess.guesses import Guess
from oeiswb.guess.modular import reduce
from oeiswb.guess.nullspace import first_dependent, first_relation

SKIPPED = 3  # first terms that are left out of the search, as a base may be 0 there
_MOST_ROWS = 18
_BASES = [(s * b, s * c) for s in (1, -1) for b in range(1, 7) for c in range(-2 * b, 3 * b + 4)]


def variable_power(values: Sequence[Number], spare: int) -> Guess[VariablePower] | None:
    """Find the base for which P and Q are smallest, if that leaves `spare` terms over."""
    values = values[SKIPPED:][:_MOST_ROWS]
    places = range(SKIPPED + 1, SKIPPED + 1 + len(values))
    powers = np.array([[pow(b * n + c, n, PRIME) for b, c in _BASES] for n in places])
    own = np.array([[residue(value)] * len(_BASES) for value in values])
    columns = [powers, own]
    while len(columns) <= len(values) - spare:
        columns.append(reduce(columns[-2] * np.array(places)[:, None]))
    widths = first_dependent(np.stack(columns, axis=1)) + 1
    best = int(widths.argmin())
    if widths[best] > len(columns):
        return None
    b, c = _BASES[best]
    pairs = [((b * n + c) ** n, value) for n, value in zip(places, values, strict=True)]
    exact = [
        [n**e * pair[side] for n, pair in zip(places, pairs, strict=True)]
        for e, side in product(range(len(values)), (0, 1))
    ]
    if found := first_relation(exact[: widths[best]]):
        top, bottom = (fmpz_poly(found.coefficients[side::2]) for side in (0, 1))
        if top and bottom:
            return Guess(VariablePower(b, c, -top, bottom), range(SKIPPED + widths[best] - 1))
    return None
