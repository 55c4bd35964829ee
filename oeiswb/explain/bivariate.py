"""The bivariate generating function of a table, where it is rational.

G(x, y) is the sum of T(n, k) x^n y^k. If G = P/Q, then the coefficients of Q*G vanish beyond the
degree of P, which is a linear condition on Q. It is solved on cells that the table's own formula
gives, and those far outnumber the unknowns. So the result is as good as that formula.
"""

from typing import Any

from flint import fmpz_mpoly_ctx

from oeiswb.core.errors import NO_VALUE
from oeiswb.core.sequence import Seq
from oeiswb.families.array import Array
from oeiswb.families.rows import Antidiagonals, as_rows
from oeiswb.guess.nullspace import first_relation
from oeiswb.recipes.formulas.formula import Formula
from oeiswb.recipes.polynomials import polynomial_text

_ROWS = 17
_DEGREE = 5  # of the denominator, in each variable
_NUMERATOR_ROWS = 7
_LARGEST = 10**6  # of its coefficients
_LONGEST = 100  # characters: a longer function tells a reader nothing


def _in_x_and_y(polynomial: Any) -> str:
    """Write a polynomial in rising powers, as generating functions are."""
    terms = sorted(polynomial.to_dict().items())
    powers = {
        "*".join(v + f"^{e}" * (e > 1) for v, e in zip("xy", exponents, strict=True) if e): int(c)
        for exponents, c in terms
    }
    return polynomial_text(powers)


def _factored(polynomial: Any) -> list[str]:
    """Return a polynomial's factors, each with a positive first term."""
    constant, factors = polynomial.factor()
    parts = []
    for factor, power in sorted(factors, key=lambda pair: len(pair[0])):
        if _in_x_and_y(factor).startswith("-"):
            factor, constant = -factor, constant * (-1) ** power
        text = _in_x_and_y(factor)
        parts.append((f"({text})" if len(factor) > 1 else text) + f"^{power}" * (power > 1))
    return [str(constant)] * (constant != 1 or not parts) + parts


def rational_function(
    cells: dict[tuple[int, int], int], square: bool, origin: tuple[int, ...]
) -> str:
    """Return the sum of T(n, k) x^n y^k as a quotient, or "" if it is no short one.

    >>> from math import comb
    >>> pascal = {(n, k): comb(n, k) for n in range(17) for k in range(n + 1)}
    >>> rational_function(pascal, False, (0, 0))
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
        return ""
    ring: Any = fmpz_mpoly_ctx.get(("x", "y"))
    below = ring.from_dict(dict(zip(lags, relation.coefficients, strict=False)))
    whole = (below * ring.from_dict(cells)).to_dict()
    above = ring.from_dict({p: c for p, c in whole.items() if row(*p) < _NUMERATOR_ROWS})
    if not above or max(map(abs, above.coeffs() + below.coeffs())) > _LARGEST:
        return ""
    common = above.gcd(below)
    common *= 1 if (below / common).to_dict()[0, 0] > 0 else -1
    top = _factored(above / common * ring.from_dict({origin: 1}))
    bottom = _factored(below / common)
    under = bottom[0] if len(bottom) == 1 else f"({'*'.join(bottom)})"
    return f"{'*'.join(top)}/{under}".replace("-1*", "-")


def generating_function(sequence: Seq, formula: Formula) -> str:
    """Return a table's generating function, with n and k counted as its formula counts them."""
    main, table = formula.clauses[0], as_rows(sequence)
    if not main.shape or min(main.starts) < 0:
        return ""
    square = main.shape.is_square
    if square and not isinstance(sequence, Antidiagonals | Array):
        return ""
    try:
        if table.width(_ROWS) > 4 * _ROWS + 4:
            return ""
        rows = [table.row(n) for n in range(_ROWS)]
    except NO_VALUE:
        return ""
    cells = {
        (k, n - k) if square else (n, k): value
        for n, row in enumerate(rows)
        for k, value in enumerate(row)
    }
    text = rational_function(cells, square, main.starts)
    return text if len(text) <= _LONGEST else ""
