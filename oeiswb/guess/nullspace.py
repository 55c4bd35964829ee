"""The linear algebra behind every guessed rule.

To guess a polynomial, a recurrence, or an algebraic or differential equation is one job. Write the
rule as c_0 f_0 + c_1 f_1 + ... = 0, where each f_j is something that the terms let us compute,
such as n*a(n-1). Make a matrix with a column for each f_j and a row for each n. A rule is then a
vector c in the null space.

Callers put the simplest columns first. The first column that is a combination of earlier ones then
gives the simplest rule, and one elimination tries every shorter ansatz as well.
"""

from collections.abc import Sequence
from math import gcd, hypot, lcm
from random import Random
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_mat, fmpz_mod_poly_ctx, nmod_mat

from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector
from oeiswb.expr.expressions import Number
from oeiswb.guess.modular import reduce

_SHORTER_THAN_CHANCE = 4
_POLYNOMIALS = fmpz_mod_poly_ctx(PRIME)


def first_dependent(matrices: Vector) -> Vector:
    """Screen many matrices of residues, given as an array [row, column, matrix].

    Return for each its first column that is a combination of earlier ones modulo the prime, or
    the number of columns if there is none. Rows of zeros may pad a matrix.

    >>> first_dependent(np.array([[[1, 1], [2, 2]], [[3, 3], [6, 7]]])).tolist()
    [1, 2]
    """
    rows, columns, count = matrices.shape
    answer = np.full(count, min(rows, columns))
    rest, alive = reduce(matrices.astype(np.int64)), np.arange(count)
    for column in range(min(rows, columns)):
        # Gaussian elimination without division. `rest` is the part that is still to be reduced.
        if len(stuck := np.flatnonzero(rest[0, 0] == 0)):
            pivots = (rest[:, 0, stuck] != 0).argmax(axis=0)
            rest[0, :, stuck], rest[pivots, :, stuck] = rest[pivots, :, stuck], rest[0, :, stuck]
            if not (going := rest[0, 0] != 0).all():
                answer[alive[~going]] = column
                rest, alive = rest[:, :, going], alive[going]
        rest = reduce(rest[1:, 1:] * rest[0, 0] - rest[1:, :1] * rest[:1, 1:])
    return answer


def _modular(matrix: Vector) -> Any:
    """Hand a matrix to FLINT. It reads integers far faster than it reads residues."""
    rows, columns = matrix.shape
    return nmod_mat(fmpz_mat(rows, columns, matrix.ravel().tolist()), PRIME)


def independent_columns(matrix: Vector) -> list[int]:
    """Screen one matrix of residues: return the columns that earlier ones do not span.

    >>> independent_columns(np.array([[1, 2, 0], [3, 6, 1]]))
    [0, 2]
    """
    columns = matrix.shape[1]
    reduced, rank = _modular(matrix).rref()
    if rank == columns:
        return list(range(columns))
    pivots: list[int] = []
    for column in range(columns):
        if len(pivots) < rank and reduced[len(pivots), column]:
            pivots.append(column)
    return pivots


def is_singular(matrix: Vector) -> bool:
    """Screen one matrix of residues: tell whether some column is a combination of the others."""
    return bool(_modular(matrix).rank() < matrix.shape[1])


def supports(matrix: Vector, most: int = 8) -> list[list[int]]:
    """Screen one matrix of residues: return the columns that each of its first null vectors uses.

    >>> supports(np.array([[1, 0, 2], [3, 1, 6]]))
    [[0, 2]]
    """
    columns = matrix.shape[1]
    reduced, rank = _modular(matrix).rref()
    pivots: list[int] = []
    found: list[list[int]] = []
    for column in range(columns if rank < columns else 0):
        if len(pivots) < rank and reduced[len(pivots), column]:
            pivots.append(column)
        elif used := [pivot for row, pivot in enumerate(pivots) if reduced[row, column]]:
            found.append([*used, column])
            if len(found) == most:
                break
    return found


def orthogonal_vectors(matrix: Vector, count: int) -> Vector:
    """Return some random vectors of residues that are orthogonal to every column of a matrix.

    A column that those span is orthogonal to them too, and any other column is almost surely not.

    >>> (check,) = orthogonal_vectors(np.array([[1], [1], [1]]), 1)
    >>> int(check.sum() % PRIME)
    0
    """
    rows = len(matrix)
    basis, _ = _modular(matrix.T).nullspace()
    random = Random(rows)
    weights = nmod_mat(rows, count, [random.randrange(PRIME) for _ in range(rows * count)], PRIME)
    return np.array(list(map(int, (basis * weights).entries()))).reshape(rows, count).T


def dependent_width(matrix: Vector) -> int:
    """Screen one matrix of residues: count the first columns that have a relation, or return 0.

    >>> dependent_width(np.array([[1, 2, 0], [3, 6, 1]]))
    2
    """
    width = sum(k == column for k, column in enumerate(independent_columns(matrix))) + 1
    return width if width <= matrix.shape[1] else 0


def relations(rows: Sequence[Sequence[int]]) -> list[list[int]]:
    """Return a basis of the exact null space, as integer vectors without a common factor.

    Each vector ends, but for zeros, in a positive entry, in a column that earlier columns span.
    Vectors that end sooner come first.

    With the columns a(n-2), a(n-1), a(n) of the Fibonacci numbers:

    >>> relations([[1, 1, 2], [1, 2, 3], [2, 3, 5]])
    [[-1, -1, 1]]
    """
    basis, nullity = fmpz_mat(rows).nullspace()
    found = []
    for index in range(nullity):
        vector = [int(basis[column, index]) for column in range(len(rows[0]))]
        last = next(entry for entry in reversed(vector) if entry)
        common = gcd(*vector) if last > 0 else -gcd(*vector)
        found.append([entry // common for entry in vector])
    return found


class Relation(NamedTuple):
    """The `coefficients` of a relation among columns, and the rows that it was `fitted` to.

    Those are the rows that fix the coefficients, and the rows that read 0 = 0.
    """

    coefficients: list[int]
    fitted: list[int]


def _cleared(row: Sequence[Number]) -> list[int]:
    """Multiply a row by the common denominator of its entries."""
    over = lcm(*(entry.denominator for entry in row))
    return [entry.numerator * (over // entry.denominator) for entry in row]


def first_relation(columns: Sequence[Sequence[Number]]) -> Relation | None:
    """Write the first column that earlier ones span in terms of them, exactly.

    The coefficients stop at that column. Entries may be fractions.

    >>> first_relation([[1, 1, 2, 3], [1, 2, 3, 5], [2, 3, 5, 8], [1, 0, 0, 0]])
    Relation(coefficients=[-1, -1, 1], fitted=[0, 1])
    """
    rows = [_cleared(row) for row in zip(*columns, strict=False)]
    residues = np.array([[entry % PRIME for entry in row] for row in rows])
    width = dependent_width(residues)
    if not width or not (found := relations([row[:width] for row in rows])):
        return None
    used = [k for k, coefficient in enumerate(found[0]) if coefficient]
    empty = [k for k, row in enumerate(rows) if not any(row[j] for j in used)]
    return Relation(found[0], sorted({*independent_columns(residues[:, :width].T), *empty}))


def short_relation(matrix: Vector) -> list[int] | None:
    """Propose a relation with small coefficients among more columns of residues than rows.

    The integer vectors that the matrix takes to 0 modulo the prime form a lattice. LLL reduction
    finds a short one. It is returned only if it is far shorter than chance would make it.

    >>> short_relation(np.array([[1234567, 7654321, 1234567 + 2 * 7654321]]))
    [-1, -2, 1]
    """
    rows, columns = matrix.shape
    reduced, rank = nmod_mat(rows, columns, matrix.ravel().tolist(), PRIME).rref()
    echelon = np.array(list(map(int, reduced.entries()))).reshape(rows, columns)[:rank]
    pivots = (echelon != 0).argmax(axis=1)
    basis = np.identity(columns, np.int64)
    basis[:, pivots] = -echelon.T
    basis[pivots] = PRIME * np.identity(columns, np.int64)[pivots]
    order = np.concatenate([pivots, np.setdiff1d(np.arange(columns), pivots)])
    lattice = fmpz_mat(basis[order].tolist()).lll(False, 0.75).tolist()
    shortest = min(([int(c) for c in row] for row in lattice), key=lambda row: hypot(*row))
    if _SHORTER_THAN_CHANCE * hypot(*shortest) > PRIME ** (rank / columns):
        return None
    sign = 1 if next(c for c in reversed(shortest) if c) > 0 else -1
    return [sign * c for c in shortest]


def recurrence_orders(residues: Vector, lengths: Vector) -> Vector:
    """Screen many sequences of up to 62 residues, given as an array [term, sequence].

    Return for each the order of the `shortest_recurrence` of its first `lengths` terms. This is the
    Berlekamp-Massey algorithm without division, on all of them at once.

    >>> fibonacci, primes = [1, 1, 2, 3, 5, 8, 13, 21], [2, 3, 5, 7, 11, 13, 17, 19]
    >>> recurrence_orders(np.array([fibonacci, primes]).T, np.array([8, 8])).tolist()
    [2, 5]
    """
    count, width = residues.shape[1], len(residues) // 2 + 1
    current, earlier = np.zeros((2, width, count), np.int64)
    current[0] = earlier[0] = 1
    orders, earlier_error = np.zeros(count, np.int64), np.ones(count, np.int64)
    for n in range(len(residues)):
        latest = residues[n::-1][:width]
        error = reduce((current[: len(latest)] * latest).sum(axis=0)) * (n < lengths)
        earlier = np.roll(earlier, 1, axis=0)
        earlier[0] = 0
        mended = reduce(current * earlier_error - earlier * error)
        grows = (error != 0) & (2 * orders <= n)
        earlier, current = np.where(grows, current, earlier), mended
        earlier_error = np.where(grows, error, earlier_error)
        orders = np.where(grows, n + 1 - orders, orders)
    return orders


def shortest_recurrence(terms: Sequence[int]) -> list[int]:
    """Return the shortest c with c_0 = 1 and c_0 a(n) + c_1 a(n-1) + ... = 0 modulo the prime.

    This is the null space of a Hankel matrix, which the Berlekamp-Massey algorithm finds without
    building it. Each c_k is the residue nearest to 0. Final zeros count irregular first terms.

    >>> shortest_recurrence([7, 1, 1, 2, 3, 5, 8, 13])
    [1, -1, -1, 0]
    """
    residues = map(int, reversed(_POLYNOMIALS.minpoly(list(terms)).coeffs()))
    return [c - PRIME if 2 * c > PRIME else c for c in residues]
