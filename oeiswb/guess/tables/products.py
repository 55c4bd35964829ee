"""Guessing a hypergeometric term: a product of factorials, powers and linear factors.

The ansatz is T(n,k) = f_1(n,k)^e_1 * f_2(n,k)^e_2 * ..., over a fixed list of factors such as
(n-k)!, k + 1, 2^n and (k+1)^n. Count how often a prime p divides each side:

    v_p(T(n,k)) = e_1 * v_p(f_1(n,k)) + e_2 * v_p(f_2(n,k)) + ...

That is a linear equation in the exponents, for each cell and each prime. Such terms have only small
prime factors, which is the screen. Least squares proposes the exponents, for the judge to check.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from math import gcd, prod
from typing import NamedTuple

import numpy as np

from oeiswb.algebra.bivariate_terms import BivariateTerm, Form
from oeiswb.algebra.stencils import Cell
from oeiswb.core.vectors import Vector
from oeiswb.expr.functions import prime, valuation
from oeiswb.guess.tables.cells import KnownCells

_PRIMES = tuple(prime(index) for index in range(1, 16))
_PRIMORIAL = prod(_PRIMES)
_LARGEST = 200  # of the linear forms' values
_FEWEST_CELLS = 8
_FEWEST_VALUES = 4
_MOST_SHIFTED = 4
_TELLING_CELLS = 25  # an interior with fewer needs the help of the edges
_MOST_FACTORS = 16
# The linear forms a*n + b*k, commonest first.
_DIRECTIONS = (
    *((1, 0), (0, 1), (1, -1), (1, 1), (2, 0), (0, 2), (2, -1), (2, -2), (1, -2)),
    *((1, 2), (2, 1), (2, 2), (3, 0), (0, 3), (3, -1), (3, -2), (3, -3), (1, -3), (-1, 2)),
    *((1, 3), (3, 1), (4, 0), (0, 4), (4, -1), (4, -2), (4, -3), (2, -3)),
)
_COMMON = 9
_BASES = (
    *((0, 1, 1), (0, 1, 0), (1, 0, 1), (1, 0, 0), (1, -1, 1), (1, -1, 0)),
    *((0, 1, 2), (1, 0, 2), (1, -1, 2), (0, 2, 1), (2, 0, 1), (2, -2, 1), (1, 1, 1), (1, 1, 2)),
)


class _Factor(NamedTuple):
    """A linear `form`: its factorial, or its power with an `exponent` that is a linear form too."""

    form: Form
    exponent: Form | None = None


_ONCE = (0, 0, 1)


@cache
def _valuations() -> tuple[Vector, Vector]:
    """Return how often each prime divides m, and m!, for every m up to the largest."""
    of_m = np.array([[valuation(m or 1, p) for p in _PRIMES] for m in range(_LARGEST + 1)])
    return of_m, of_m.cumsum(axis=0)


@cache
def _factors() -> list[_Factor]:
    """List the factors, commonest first. Where several would do, the earlier ones are chosen."""

    def powers(bases: Sequence[Form], *exponents: Form) -> list[_Factor]:
        return [_Factor(base, exponent) for exponent in exponents for base in bases]

    def linear(directions: Sequence[tuple[int, int]], *shifts: int) -> list[_Factor]:
        return powers(
            [(a, b, c) for c in shifts for a, b in directions if gcd(a, b, c) == 1], _ONCE
        )

    def factorials(directions: Sequence[tuple[int, int]]) -> list[_Factor]:
        return [_Factor((a, b, 0)) for a, b in directions]

    common, rare = _DIRECTIONS[:_COMMON], _DIRECTIONS[_COMMON:]
    primes, n, k = [(0, 0, p) for p in _PRIMES], (1, 0, 0), (0, 1, 0)
    return [
        *powers(primes[:6], _ONCE),
        *factorials(common[:3]),
        *powers(primes[:2], n, k),
        *linear(common[:3], 1, 0, 2),
        *factorials(common[3:]),
        *linear(common[3:], 1, 0, 2),
        *powers([*_BASES[:9], *primes[2:6]], n, k),
        *powers(_BASES[1:6:2], (1, -1, 0)),
        *linear(common, -1, 3, 4),
        *factorials(rare),
        *linear(rare, 1, 2, 0),
        *powers(_BASES[9:], n, k),
        *linear(common, 5, 6, -2, -3, 7),
        *linear(rare, 3, -1, 4),
    ]


@lru_cache(1 << 8)
def _system(cells: tuple[Cell, ...]) -> tuple[list[_Factor], Vector, Vector]:
    """Return factors that are independent on some cells, their valuations, and (M*M^T)^-1."""
    factors, (of_m, of_factorial) = _factors(), _valuations()
    points = np.array([(n, k, 1) for n, k in cells]).T
    bases = np.array([factor.form for factor in factors]) @ points
    times = np.array([factor.exponent or _ONCE for factor in factors]) @ points
    is_factorial = np.array([factor.exponent is None for factor in factors])
    # A factorial's argument is raised until it is nowhere negative. No factor may be 0.
    shifts = -bases.min(axis=1).clip(max=0) * is_factorial
    bases = np.abs(bases + shifts[:, None])
    defined = np.where(is_factorial, shifts <= _MOST_SHIFTED, (bases | (times == 0)).all(axis=1))
    usable = np.flatnonzero(defined & (bases.max(axis=1) <= _LARGEST))
    rows = bases[usable] + len(of_m) * is_factorial[usable, None]
    valuations = np.vstack([of_m, of_factorial]).astype(np.float32)[rows]
    matrix = (valuations * times[usable, :, None].astype(np.float32)).reshape(len(usable), -1)
    # In a Cholesky factorization, a factor that the earlier ones span leaves a pivot of 0.
    gram = (matrix @ matrix.T).astype(np.float64)
    kept = np.flatnonzero(np.linalg.cholesky(gram + 1e-7 * np.eye(len(gram))).diagonal() > 0.03)
    chosen = [
        _Factor((*form[:2], form[2] + int(shifts[index])), exponent)
        for index in usable[kept].tolist()
        for form, exponent in (factors[index],)
    ]
    return chosen, matrix[kept], np.linalg.inv(gram[np.ix_(kept, kept)])


@lru_cache(1 << 14)
def _exponents(term: int) -> tuple[int, ...]:
    return tuple(valuation(term, p) if term % p == 0 else 0 for p in _PRIMES)


def _is_smooth(term: int) -> bool:
    """Tell whether a term has no prime factor beyond those listed."""
    return not term or pow(_PRIMORIAL, term.bit_length(), abs(term)) == 0


def _product(table: KnownCells, cells: tuple[Cell, ...], fixed: Cell) -> BivariateTerm | None:
    """Solve the ansatz on some cells. The `fixed` one gives the constant factor."""
    factors, matrix, inverse = _system(cells)
    wanted = np.array([_exponents(table.cells[cell]) for cell in cells], np.float32).ravel()
    exponents = np.rint(inverse @ (matrix @ wanted)).astype(np.float32)
    if np.count_nonzero(exponents) > _MOST_FACTORS or (exponents @ matrix != wanted).any():
        return None
    factorials, powers = dict[Form, int](), dict[Form, Form]()
    for (form, exponent), times in zip(factors, map(int, exponents.tolist()), strict=True):
        if times and exponent is None:
            factorials[form] = times
        elif times and exponent:
            a, b, c = powers.get(form, (0, 0, 0))
            x, y, z = exponent
            powers[form] = (a + times * x, b + times * y, c + times * z)
    return BivariateTerm(factorials, powers, fixed, table.cells[fixed])


def interior(table: KnownCells) -> tuple[Cell, ...]:
    """Return the cells that are not 0, and not at either end of their rows."""
    return tuple((n, k) for (n, k), v in table.cells.items() if v and 0 < k < table.widths[n] - 1)


def _has_plain_zeros(table: KnownCells) -> bool:
    """Tell whether a product could give the zeros: at the ends of rows, or along one line."""
    within = []
    for n, row in enumerate(table.rows):
        places = [k for k, term in enumerate(row) if term]
        within += [(n, k) for k in range(places[0], places[-1]) if not row[k]] if places else []
        if not places and n > 2:
            return False
    (n0, k0), (n1, k1) = within[:2] if len(within) > 2 else ((0, 0), (0, 0))
    return all((n - n0) * (k1 - k0) == (k - k0) * (n1 - n0) for n, k in within)


def has_smooth_rows(table: KnownCells) -> bool:
    """Tell whether the inner terms of the first rows have only small prime factors."""
    return all(_is_smooth(term) for row in reversed(table.rows[:13]) for term in row[1:-1])


def terms_in(table: KnownCells) -> Iterator[BivariateTerm]:
    """Yield the terms that have the prime factors of a table's interior. Signs are not seen.

    >>> from math import comb
    >>> from oeiswb.expr.printers.text import written
    >>> cells = {(n, k): 3**k * comb(n + k, k) for n in range(9) for k in range(n + 1)}
    >>> written(next(terms_in(KnownCells(cells, "n+1"))).tree())
    '3^k*binomial(n+k,k)'
    """
    inner = interior(table)
    values = {table.cells[cell] for cell in inner}
    if len(values) < _FEWEST_VALUES or not all(map(_is_smooth, values)):
        return
    if not _has_plain_zeros(table):
        return
    whole = tuple(cell for cell, value in table.cells.items() if value and cell[0])
    for cells in (inner,) if len(inner) > _TELLING_CELLS else (whole, inner):
        if len(cells) >= _FEWEST_CELLS and (term := _product(table, cells, inner[-1])):
            yield term
