"""The linear algebra of a table's recurrences: from a stencil to equations, and to their solutions.

`recurrences` states the ansatz.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import ceil
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.guess.modular import reduce
from oeiswb.guess.nullspace import is_singular, relations, supports
from oeiswb.search.evidence.prices import SPARE_EQUATIONS
from oeiswb.search.tables.edges import Cell
from oeiswb.search.tables.table_kind import POLYNOMIALS, K, N, has_huge_coefficients
from oeiswb.search.views.table_cells import Pattern
from oeiswb.search.views.table_views import TableView

Lag: TypeAlias = tuple[int, int]
# A column of the ansatz: T(n-i, k-j) or, without a lag, 1; times n^a * k^b.
Column: TypeAlias = tuple[Lag | None, int, int]
# The polynomial that multiplies each T(n-i, k-j), and under None the inhomogeneous part.
Recurrence: TypeAlias = dict[Lag | None, Any]

HERE = (0, 0)
_MOST_RELATIONS = 2  # of one null space that are written out


class Ansatz(NamedTuple):
    """A stencil, the degree of its coefficients, and the degree of the inhomogeneous part.

    The stencil has all of some `rows` above, and the lags `besides`. Unless `rational`, the
    coefficient of T(n,k) is constant.
    """

    rows: int
    besides: tuple[Lag, ...]
    degree: int
    free_degree: int = -1
    rational: bool = True


def _columns(ansatz: Ansatz, slope: float) -> list[Column]:
    """List the columns, simplest first. Rows grow by `slope` terms, and so does the stencil."""
    above = [(i, j) for i in range(1, ansatz.rows + 1) for j in range(ceil(slope * i) + 1)]
    lags = list(dict.fromkeys([HERE, *above, *ansatz.besides]))

    def monomials(degree: int) -> list[tuple[int, int]]:
        return [(degree - b, b) for b in reversed(range(degree + 1))]

    columns: list[Column] = []
    for degree in range(max(ansatz.degree, ansatz.free_degree) + 1):
        if degree <= ansatz.degree:
            columns += [(lag, *m) for lag in lags[degree > 0 :] for m in monomials(degree)]
        if degree <= ansatz.free_degree:
            columns += [(None, *m) for m in monomials(degree)]
    for degree in range(1, ansatz.degree + 1) if ansatz.rational else ():
        columns += [(HERE, *m) for m in monomials(degree)]
    return columns


class System(NamedTuple):
    """The equations of an ansatz on the cells of a pattern, before any terms are put in.

    Entry [equation, column] is the term at `places` times `factors`. Each of the `choices` is a
    set of equations with some to spare: the deep interior, the interior, and all.
    """

    columns: list[Column]
    places: Vector
    factors: Vector
    choices: list[Vector]


@lru_cache(1 << 13)
def system_of(ansatz: Ansatz, pattern: Pattern) -> System | None:
    columns = _columns(ansatz, pattern.slope)
    if len(columns) + SPARE_EQUATIONS > len(pattern.n):
        return None
    lags = list(dict.fromkeys(lag for lag, _, _ in columns if lag))
    shifted = {lag: pattern.places(*lag) for lag in lags}
    ones = np.full(len(pattern.n), pattern.ONE)
    places = np.array([shifted[lag] if lag else ones for lag, _, _ in columns]).T
    depth = max(i for i, _ in lags)
    usable = (places != pattern.UNKNOWN).all(axis=1) & (pattern.n >= max(depth, 1))
    n, k, margin = pattern.n[usable], pattern.k[usable], pattern.margin[usable]
    factors = np.array([n**a * k**b for _, a, b in columns]).T
    wanted = [(margin >= 2) & (n > depth), (margin >= 1) & (n > depth), n > depth, n >= 0]
    enough = [np.flatnonzero(w) for w in wanted if w.sum() >= len(columns) + SPARE_EQUATIONS - 1]
    choices = list({len(rows): rows for rows in enough}.values())
    if not choices:
        return None
    # A sweep keeps thousands of systems, so each takes the narrowest integers that will do.
    places, factors = (
        a.astype(np.min_scalar_type(-a.max() - 1)) for a in (places[usable], factors)
    )
    return System(columns, places, factors, choices)


def may_hold(view: TableView, system: System) -> bool:
    """Screen an ansatz modulo the prime, on as few of the last cells as will do."""
    rows = system.choices[0][-len(system.columns) - 1 :]
    return is_singular(reduce(view.residues[system.places[rows]] * system.factors[rows]))


def _null_vectors(view: TableView, system: System, rows: Vector) -> list[list[int]]:
    """Return the columns that each null vector uses, modulo the prime, if it has a T in it."""
    matrix = reduce(view.residues[system.places[rows]] * system.factors[rows])
    found = []
    for used in supports(matrix):
        lagged = [column for column in used if system.columns[column][0]]
        telling = np.count_nonzero(matrix[:, lagged].any(axis=1))
        lags = {system.columns[column][0] for column in lagged}
        if len(lags) > 1 and telling >= len(used) + SPARE_EQUATIONS:
            found.append(used)
    return found


def _exactly(view: TableView, system: System, rows: Vector, used: list[int]) -> Recurrence | None:
    """Solve in integers for the few columns that the screen has picked."""
    terms = np.array([*view.cells.values(), 0, 1, 0], object)
    matrix = terms[system.places[rows][:, used]] * system.factors[rows][:, used]
    for coefficients in relations(matrix.tolist())[:1]:
        recurrence: Recurrence = {}
        for column, c in zip(used, coefficients, strict=True):
            lag, a, b = system.columns[column]
            recurrence[lag] = recurrence.get(lag, 0) + POLYNOMIALS.from_dict({(a, b): c})
        if not any(map(has_huge_coefficients, recurrence.values())):
            return {lag: p for lag, p in recurrence.items() if p}
    return None


def relations_in(view: TableView, system: System) -> Iterator[Recurrence]:
    """Yield the shortest relations of the interior. If there are several, add in the edges."""
    for rows in system.choices[:3]:
        vectors = _null_vectors(view, system, rows)
        for used in sorted(vectors, key=len)[:_MOST_RELATIONS]:
            if relation := _exactly(view, system, rows, used):
                yield relation
        if len(vectors) < 2:
            return


def solved_for(recurrence: Recurrence) -> Iterator[Recurrence]:
    """Shift a relation so that its lowest row's first or last term becomes T(n,k).

    A factor that all the coefficients share is cancelled: it only steps over some cells.
    """
    lags = [lag for lag in recurrence if lag]
    lowest = [lag for lag in lags if lag[0] == min(lags)[0]]
    common = POLYNOMIALS.constant(0)
    for polynomial in recurrence.values():
        common = common.gcd(polynomial)
    for i, j in dict.fromkeys([min(lowest), max(lowest)]):
        unit = common if (recurrence[i, j] / common).leading_coefficient() > 0 else -common
        yield {
            lag and (lag[0] - i, lag[1] - j): (p / unit).compose(N + i, K + j)
            for lag, p in recurrence.items()
        }


def broken_by(view: TableView, recurrence: Recurrence) -> set[Cell]:
    """Return the cells that a recurrence gets wrong, or does not determine."""
    pattern = view.pattern
    total, known = np.zeros(len(pattern.n), np.int64), np.ones(len(pattern.n), bool)
    for lag, polynomial in recurrence.items():
        values = pattern.values_of(polynomial.to_dict())
        if lag == HERE:
            undetermined = values == 0
        if lag:
            known &= (places := pattern.places(*lag)) != pattern.UNKNOWN
            values = reduce(values * view.residues[places])
        total += values
    wrong = np.flatnonzero(known & (reduce(total) != 0) | undetermined)
    return {pattern.cells[place] for place in wrong.tolist()}
