"""Guessing a table's generating function, where it is rational.

G(x, y) is the sum of T(n, k) x^n y^k. If G = P/Q, then the coefficients of Q*G vanish beyond the
degree of P, which is a linear condition on Q.
"""

from typing import Any

from flint import fmpz_mpoly_ctx

from oeiswb.expr.polynomial_trees import (
    Polynomial,
    irreducible_factors,
    product,
    quotient,
)
from oeiswb.expr.tree import Expr
from oeiswb.guess.nullspace import first_relation
from oeiswb.guess.tables.cells import Cells

ROWS = 17  # or antidiagonals: their cells far outnumber the unknowns

_DEGREE = 5  # of the denominator, in each variable
_NUMERATOR_ROWS = 7
_LARGEST = 10**6  # of its coefficients


def _factored(polynomial: Polynomial) -> Expr:
    content, factors = irreducible_factors(polynomial)
    return product(int(content), *factors)


def rational_function(cells: Cells, square: bool, origin: tuple[int, ...]) -> Expr | None:
    """Return G for the first ROWS rows, with the first cell at x^i y^j for the `origin` (i, j).

    >>> from math import comb
    >>> from oeiswb.expr.printers.text import written
    >>> pascal = {(n, k): comb(n, k) for n in range(ROWS) for k in range(n + 1)}
    >>> written(rational_function(pascal, False, (0, 0)))
    '1/(1 - x - x*y)'
    """

    def row(n: int, k: int) -> int:
        return n + k if square else n

    lags = [(i, j) for i in range(_DEGREE + 1) for j in range(_DEGREE + 1) if row(i, j) <= _DEGREE]
    lags.sort(key=lambda lag: (row(*lag), lag[1]))
    reach = {(n, k + j) for n, k in cells for j in range(1 if square else _DEGREE + 1)}
    places = sorted(place for place in reach if row(*place) >= _NUMERATOR_ROWS)
    relation = first_relation([[cells.get((n - i, k - j), 0) for n, k in places] for i, j in lags])
    if not relation or not relation.coefficients[0]:
        return None
    ring: Any = fmpz_mpoly_ctx.get(("x", "y"))
    below = ring.from_dict(dict(zip(lags, relation.coefficients, strict=False)))
    whole = (below * ring.from_dict(cells)).to_dict()
    above = ring.from_dict({p: c for p, c in whole.items() if row(*p) < _NUMERATOR_ROWS})
    if not above or max(map(abs, above.coeffs() + below.coeffs())) > _LARGEST:
        return None
    common = above.gcd(below)
    common *= 1 if (below / common).to_dict()[0, 0] > 0 else -1
    top = _factored(above / common * ring.from_dict({origin: 1}))
    return quotient(top, _factored(below / common))
