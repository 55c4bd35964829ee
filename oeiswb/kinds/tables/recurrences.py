"""Linear recurrences in n and k, with polynomial coefficients and an inhomogeneous part.

The ansatz is

    Sum over (i, j) in a stencil of p_ij(n,k) * T(n-i, k-j) = q(n,k),

with T = 0 outside the table. Each unknown coefficient of p_ij and q is a column, each cell gives an
equation, and a recurrence is a vector in the null space. For the Stirling numbers that vector says
T(n,k) - k*T(n-1,k) - T(n-1,k-1) = 0. Only the interior must obey: the edges are named afterwards.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from oeiswb.guess.nullspace import first_relation
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.search.evidence.costs import expression_cost, integer_cost
from oeiswb.search.evidence.prices import (
    LONG_RECIPE_BITS,
    RECURRENCE_BITS,
    SAME_ROW_BITS,
    WELL_EXPLAINED_BITS,
)
from oeiswb.search.evidence.prices.ranking import SECOND_STATEMENT_BITS
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.edges import TOP_ROWS, Cell, Edge, cells_on, edges_through, with_edges
from oeiswb.search.tables.lines import Line, Sources
from oeiswb.search.tables.stencils import (
    HERE,
    Ansatz,
    Lag,
    Recurrence,
    System,
    broken_by,
    may_hold,
    relations_in,
    solved_for,
    system_of,
)
from oeiswb.search.tables.table_kind import (
    TableKind,
    in_n_and_k,
)
from oeiswb.search.views import table_views
from oeiswb.search.views.table_views import TableView

_MOST = 3  # recurrences that are given edges at one time
_MOST_ANSATZE = 3  # that are tried in the hope of a shorter recurrence
_PLAIN_VIEW_BITS = 8.0

_LEFT, _ABOVE_RIGHT = (0, 1), (1, -1)
_SMALL = (
    Ansatz(1, (), 1, 0),
    Ansatz(2, (), 0, 1),
    Ansatz(1, (_LEFT, _ABOVE_RIGHT, (1, 2), (2, 1), (1, -2), (1, 3)), 0, 2),
    Ansatz(3, (_LEFT,), 0, 0),
    Ansatz(1, (_LEFT, _ABOVE_RIGHT, (1, 2), (2, 1)), 1, 1),
    Ansatz(1, (), 2, 2),
    Ansatz(2, (), 1, 0),
)
_LARGE = (
    Ansatz(4, (), 0, 0),
    Ansatz(0, ((1, 0), (2, 0)), 2),
    Ansatz(0, ((1, 1), (2, 2)), 2),
    Ansatz(2, (), 2, rational=False),
    Ansatz(3, (), 1, rational=False),
    Ansatz(6, (), 0),
)
_RARE = (
    Ansatz(2, (_LEFT, _ABOVE_RIGHT, (1, 2), (2, -1), (2, 3)), 0, 1),
    Ansatz(1, (_ABOVE_RIGHT,), 2, rational=False),
    Ansatz(1, ((1, 2),), 2, rational=False),
    Ansatz(0, (_LEFT,), 3),
    Ansatz(0, ((1, 0),), 3),
    Ansatz(0, ((1, 1),), 3),
    Ansatz(1, (_LEFT,), 2),
    Ansatz(1, (), 3),
    Ansatz(2, (), 2),
)


class _Candidate(NamedTuple):
    """A recurrence that holds but for some `broken` cells, on edges or above the row `top`."""

    length: float
    recurrence: Recurrence
    broken: set[Cell]
    top: int


def _length(recurrence: Recurrence, edges: int) -> float:
    """Estimate from below the bits of a recurrence, without writing it out."""
    numbers = [c for p in recurrence.values() for c in p.coeffs()]
    shifts = sum(integer_cost(abs(step)) for lag in recurrence if lag for step in lag)
    return shifts + sum(1.4 + integer_cost(abs(int(c))) * (abs(c) > 1) for c in numbers) + 4 * edges


def _sideways_bits(recurrence: Recurrence) -> float:
    """Charge for a term of the same row, so that a rule on the rows above alone comes first."""
    return SAME_ROW_BITS * any(lag and lag != HERE and not lag[0] for lag in recurrence)


def _cell(lag: Lag) -> str:
    return f"T(n-{lag[0]},k-({lag[1]}))"


def _rule(view: TableView, recurrence: Recurrence) -> str:
    lags = sorted(lag for lag in recurrence if lag and lag != HERE)
    parts = [f"{in_n_and_k(-recurrence[lag], view)}*{_cell(lag)}" for lag in lags]
    parts += [in_n_and_k(-recurrence[None], view)] if None in recurrence else []
    total = " + ".join(parts)
    return total if recurrence[HERE] == 1 else f"({total})/({in_n_and_k(recurrence[HERE], view)})"


def _edge_recurrence(view: TableView, edge: Edge) -> Line | None:
    """Give an edge a recurrence of its own, from the three nearest terms of the row above.

    In a Riordan array, its coefficients are the Z-sequence.
    """
    cells = cells_on(view, edge)[1:]
    lags = [(1, -j) if edge[0] == "column" else (1, 1 + j) for j in range(3)]
    if not view.triangular or edge[1] or len(cells) < len(lags) + 3:
        return None
    columns = [[view.cells.get((n - i, k - j), 0) for n, k in cells] for i, j in lags]
    relation = first_relation([*columns, [view.cells[cell] for cell in cells]])
    if not relation or relation.coefficients[len(lags) :] != [1]:
        return None
    terms = {_cell(lag): -c for lag, c in zip(lags, relation.coefficients, strict=False)}
    rule = polynomial_text(terms)
    return Line(rule, expression_cost(rule) / 2, (view.cells[0, 0],))


class Recurrences(TableKind):
    """The screen finds the first ansatz with a null vector, and the solver goes on from there."""

    name = "table recurrences"
    words = "recurrences in n and k with polynomial coefficients, and their edges"
    effort = 1.2
    least_cost = 4.0  # less than it is, so that a reader gets it beside a shorter closed form
    states = "a recurrence"
    enough = WELL_EXPLAINED_BITS
    views = (table_views.BY_ROWS, *table_views.DISGUISES)
    sweep_views = (table_views.BY_ROWS,)
    examples = ("A008277", "A008292", "A008288", "A027907", "A053120", "A064189")
    misses = {"A054525": "the Moebius function follows no recurrence"}

    def _ansatze(self, view: TableView) -> Sequence[Ansatz]:
        """Keep the large ansätze from disguised tables, and the rare ones from the sweep."""
        if not view.is_given and view.cost > _PLAIN_VIEW_BITS:
            return _SMALL
        return _SMALL + _LARGE + _RARE if self.context.thorough else _SMALL + _LARGE

    def screen(self, views: Sequence[TableView]) -> Iterator[Lead[TableView]]:
        for view in views:
            systems = list(filter(None, (system_of(a, view.pattern) for a in self._ansatze(view))))
            while systems and not may_hold(view, systems[0]):
                systems.pop(0)
            if systems:
                yield Lead(view, self.least_cost, systems)

    def _only_restates(self, view: TableView, recurrence: Recurrence) -> bool:
        """Tell a ratio of neighbours, or a mixture of such ratios, where a closed form is known."""
        best = view.target.best_like(self.origin())
        if best > 0 and len(recurrence) == 2:
            return True
        is_short = sum(view.target.bits) - best <= WELL_EXPLAINED_BITS
        return is_short and not recurrence[HERE].is_constant()

    def _candidates(self, view: TableView, system: System) -> Iterator[_Candidate]:
        """Yield the recurrences of one ansatz whose exceptions all lie on edges."""
        for relation in relations_in(view, system):
            for recurrence in solved_for(relation):
                lags = [lag for lag in recurrence if lag]
                if self._only_restates(view, recurrence):
                    continue
                top, broken = max(TOP_ROWS, 1 + max(lags)[0]), broken_by(view, recurrence)
                if (edges := edges_through(view, broken, top)) is not None:
                    length = _length(recurrence, len(edges)) + _sideways_bits(recurrence)
                    yield _Candidate(length, recurrence, broken, top)

    def _completed(self, view: TableView, candidates: list[_Candidate]) -> Iterator[Proposal]:
        margin = SECOND_STATEMENT_BITS if self.context.thorough else 0.0
        for length, recurrence, broken, top in sorted(candidates, key=lambda c: c.length)[:_MOST]:
            if view.target.could_gain(length, margin, self.origin()):
                rule, edge_rule = _rule(view, recurrence), partial(_edge_recurrence, view)
                finder = self.finder(view)
                if recipe := with_edges(finder, view, rule, Sources(), broken, top, edge_rule):
                    doubt = RECURRENCE_BITS + _sideways_bits(recurrence)
                    yield self.proposal(view, recipe, doubt)

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        """Go through the ansätze, and hold back a long recurrence while a short one may come."""
        view, seen, held = lead.view, set[str](), list[_Candidate]()
        fruitful, short = 0, WELL_EXPLAINED_BITS / 2 if self.context.thorough else LONG_RECIPE_BITS
        for system in lead.hint:
            for candidate in self._candidates(view, system) if may_hold(view, system) else ():
                if (key := repr(candidate.recurrence)) not in seen:
                    seen.add(key)
                    held.append(candidate)
            fruitful += bool(held)
            if fruitful >= _MOST_ANSATZE or any(c.length <= short for c in held):
                yield from self._completed(view, held)
                if any(v.origin == self.origin() for v in view.target.ranked()):
                    return
                held, fruitful = [], 0
        yield from self._completed(view, held)
