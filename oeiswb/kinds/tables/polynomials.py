"""Polynomials in n and k, perhaps with coefficients that alternate, bend or grow.

The ansatz is T(n,k) = p_0(n,k) + p_1(n,k)*f_1(n,k) + ..., for a few fixed functions f such as
(-1)^n, min(k, n-k) or 2^k. Its matrix does not depend on the table. So a vector that is orthogonal
to all its columns is found once, and the screen is one dot product with the table's cells.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.guess.modular import dot, reduce
from oeiswb.guess.nullspace import orthogonal_vectors, relations
from oeiswb.search.evidence.prices import SPARE_EQUATIONS
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.edges import broken_cells, with_edges
from oeiswb.search.tables.lines import Sources
from oeiswb.search.tables.table_kind import POLYNOMIALS, K, N, TableKind, in_n_and_k, values_of
from oeiswb.search.views import table_views
from oeiswb.search.views.matrix_views import FACTORED, PRODUCTION
from oeiswb.search.views.table_cells import Pattern
from oeiswb.search.views.table_views import TableView


class Ansatz(NamedTuple):
    """The `degree` of the polynomial, and the `functions` with coefficients of `their_degree`."""

    degree: int
    functions: tuple[str, ...] = ()
    their_degree: int = 0


_SMALL = 100
_SIGNS = ("(-1)^n", "(-1)^k", "(-1)^(n-k)")
_POWERS = tuple(f"{base}^{exponent}" for base in (2, 3, 4) for exponent in ("n", "k", "(n-k)"))
ANSATZE = (
    Ansatz(2),
    Ansatz(4),
    Ansatz(2, ("min(k,n-k)",), 1),
    Ansatz(2, _SIGNS, 1),
    Ansatz(1, _POWERS),
    Ansatz(2, _POWERS[:3], 1),
    Ansatz(6),
    Ansatz(3, ("min(k,n-k)",), 2),
    Ansatz(2, _SIGNS, 2),
    Ansatz(2, ("min(k,n-k)", *_SIGNS, "(-1)^min(k,n-k)", "(2*k < n)", "(2*k == n)"), 1),
    Ansatz(2, ("min(k,n-k)", "(2*k < n)", "(2*k == n)"), 2),
)
_FOR_UNEVEN_ROWS = (Ansatz(2), Ansatz(4), Ansatz(2, ("abs(n-k)",), 1), Ansatz(2, _SIGNS[:2], 1))


def _columns(ansatz: Ansatz) -> list[tuple[str, int, int]]:
    """List each function with the powers of n and k that multiply it, simplest first."""
    return [
        (function, degree - b, b)
        for degree in range(ansatz.degree + 1)
        for function in ("1", *(ansatz.functions if degree <= ansatz.their_degree else ()))
        for b in range(degree + 1)
    ]


def _matrix(ansatz: Ansatz, pattern: Pattern) -> Vector:
    n, k = pattern.n.astype(object), pattern.k.astype(object)
    return np.array([values_of(f, pattern) * n**a * k**b for f, a, b in _columns(ansatz)]).T


@lru_cache(1 << 10)
def _checks(pattern: Pattern) -> tuple[list[tuple[Ansatz, Vector]], Vector]:
    """Return the ansätze with the cells that they are tried on, and a check vector for each."""
    tried, checks = [], []
    inner = [(pattern.margin >= depth) & (pattern.n > 1) for depth in (1, 2)]
    for ansatz in ANSATZE if (pattern.k <= pattern.n).all() else _FOR_UNEVEN_ROWS:
        matrix = reduce(_matrix(ansatz, pattern)).astype(np.int64)
        for chosen in (pattern.n >= 0, *inner):
            if len(rows := np.flatnonzero(chosen)) >= matrix.shape[1] + SPARE_EQUATIONS:
                checks.append(np.zeros(len(pattern.n), np.int64))
                checks[-1][rows] = orthogonal_vectors(matrix[rows], 1)[0]
                tried.append((ansatz, rows))
    return tried, np.array(checks, np.int64).reshape(len(tried), len(pattern.n))


def _rule(parts: dict[str, Any], over: int, view: TableView) -> str:
    """Write the sum of each function times its polynomial, over a common denominator.

    If the functions only tell the two halves of a row apart, each half gets its own polynomial.
    """
    bend, left = parts.get("min(k,n-k)", 0 * N), parts.get("(2*k < n)", 0 * N)
    if parts.keys() <= {"1", "min(k,n-k)", "(2*k < n)"} and (left or not bend.is_constant()):
        halves = (parts.get("1", 0) + own for own in (bend * K + left, bend * (N - K)))
        first, second = (f"{in_n_and_k(half, view)}/{over}" for half in halves)
        return f"{first} if 2*k < n else {second}"
    ordered = sorted(parts.items(), key=lambda item: item[0] == "1")
    products = [f"{in_n_and_k(p, view)}*{function}" for function, p in ordered]
    return f"({' + '.join(products) or 0})/{over}"


class Polynomials(TableKind):
    name = "table polynomials"
    words = "polynomials in n and k, also with (-1)^n, min(k,n-k), 2^k and the like"
    effort = 0.2
    least_cost = 3.0
    views = (table_views.BY_ROWS, *table_views.DISGUISES, PRODUCTION, FACTORED)
    sweep_views = table_views.PLAINEST
    examples = ("A003991", "A077028", "A003983")
    misses = {"A001263": "its columns are polynomials, but of ever higher degree"}

    def screen(self, views: Sequence[TableView]) -> Iterator[Lead[TableView]]:
        for view in views:
            head = view.head
            tried, checks = _checks(head.pattern)
            passed = np.flatnonzero(dot(checks, head.residues[: len(head.cells)]) == 0)
            if len(passed):
                yield Lead(view, self.least_cost, [tried[index] for index in passed[:6]])

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        view, head, rules = lead.view, lead.view.head, set[str]()
        terms = np.array(list(head.cells.values()), object)
        for ansatz, rows in lead.hint:
            matrix = np.column_stack([_matrix(ansatz, head.pattern), terms])[rows]
            *coefficients, over = relations(matrix.tolist())[-1]
            parts: dict[str, dict[tuple[int, int], int]] = {}
            for (function, a, b), c in zip(_columns(ansatz), coefficients, strict=True):
                if c:
                    parts.setdefault(function, {})[a, b] = -c
            rule = _rule({f: POLYNOMIALS.from_dict(part) for f, part in parts.items()}, over, view)
            # A table with few different terms can force large coefficients into any ansatz.
            large = sum(abs(c) > _SMALL for c in coefficients)
            if over and rule not in rules and len(rules) < 2 and 2 * large < len(set(terms[rows])):
                rules.add(rule)
                broken = broken_cells(view, rule, view.cells)
                if recipe := with_edges(self.finder(view), view, rule, Sources(), broken):
                    yield self.proposal(view, recipe)
