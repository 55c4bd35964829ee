"""Arrays whose rows apply one sequence again and again: w(i, j + 1) = b(w(i, j)).

In `self_compose` the first column is b(i), and in `compose` it is b(a(i)).
"""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from oeiswb.cache import heads
from oeiswb.core.vectors import Vector
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.tree import Entry, Recipe, call, dropped
from oeiswb.search.arrays.array_kind import ArrayKind, Block, Cells, Pairs, laid_out
from oeiswb.search.arrays.naming import ALTERNATIVES, written_out
from oeiswb.search.arrays.repeats import FEWEST_REPEATS
from oeiswb.search.arrays.shapes import Shapes, bare_cost, blank
from oeiswb.search.finder import Finder
from oeiswb.search.sources import DROPS, Source

_SCREENED = 36  # terms that the screen looks at
_FEWEST_STEPS = 4  # terms of b that the rows must show
_FEWEST_STARTS = 3  # terms of a that the first column must show
_INVERTED_TERMS = 2000  # of b, among which the first column's values are sought
_RULE_TERMS = 200  # the same, where b is a rule
_STARTS_SCANNED = 5000  # most famous entries, among which a is sought if b repeats itself


class EqualNeighbours:
    """Since b is a function, w(i, j) = w(k, l) must give w(i, j + 1) = w(k, l + 1).

    If the first row is 2, 3, 5, ..., then every other 3 must have a 5 on its right.
    """

    def __init__(self, shapes: Shapes) -> None:
        numbered = {cell: k for k, cell in enumerate(shapes.cells)}
        steps = [
            (k, numbered[i, j + 1]) for (i, j), k in numbered.items() if (i, j + 1) in numbered
        ]
        # For each order, the positions of the cells on the left and on the right of each step.
        self._steps = [
            places[places.max(axis=1) < min(shapes.width, _SCREENED)]
            for places in shapes.positions[:, np.array(steps, int).reshape(-1, 2)]
        ]

    def passing(self, block: Vector) -> Pairs:
        """Return each order with each column in which the rule is tested enough, and holds."""
        head, count = block[:_SCREENED], block.shape[1]
        known = np.packbits(head != heads.MISSING, axis=1)  # one bit for each column
        equal = np.packbits(head[:, None] == head[None, :], axis=2)
        found = []
        for order, steps in enumerate(self._steps):
            one, other = (steps[k] for k in np.triu_indices(len(steps), 1))
            last = np.maximum(one.max(axis=1, initial=0), other.max(axis=1, initial=0))
            same_left = equal[one[:, 0], other[:, 0]] & known[last]
            broken = np.bitwise_or.reduce(same_left & ~equal[one[:, 1], other[:, 1]], axis=0)
            hopeful = np.flatnonzero(np.unpackbits(~broken, count=count))
            byte, bit = np.divmod(hopeful, 8)
            tests = np.count_nonzero(same_left[:, byte] & (128 >> bit).astype(np.uint8), axis=0)
            found += [(order, column) for column in hopeful[tests >= FEWEST_REPEATS].tolist()]
        return found


def applied_terms(cells: Cells) -> dict[int, int] | None:
    """Read b off the rows, by position. None means that one term would need two values.

    >>> applied_terms({(1, 1): 2, (1, 2): 3, (1, 3): 5, (2, 1): 3, (2, 2): 5})
    {2: 3, 3: 5}
    """
    applied: dict[int, int] = {}
    for (i, j), value in cells.items():
        if (i, j + 1) in cells and applied.setdefault(value, cells[i, j + 1]) != cells[i, j + 1]:
            return None
    return applied


def _starting_points(finder: Finder, b: Sequence[int], column: dict[int, int]) -> list[Recipe]:
    """Find the entries a with b(a(i)) = column(i), where b may take a value many times."""
    places: dict[int, list[int]] = {}
    for position, value in enumerate(b[:_INVERTED_TERMS], 1):
        places.setdefault(value, []).append(position)
    wanted = {
        i: places[value]
        for i, value in column.items()
        if value in places and i + DROPS - 1 <= heads.WIDTH
    }
    if len(wanted) < _FEWEST_STARTS:
        return []
    if all(len(options) == 1 for options in wanted.values()):
        return [s.recipe for s in finder.find({i: only for i, (only,) in wanted.items()})]
    index = finder.source_index
    rows, drops = divmod(np.arange(min(len(index.numbers), _STARTS_SCANNED) * DROPS), DROPS)
    for i, options in wanted.items():
        keep = np.isin(index.residues[drops + i - 1, rows], options)
        rows, drops = rows[keep], drops[keep]
    best = zip(index.numbers[rows[:ALTERNATIVES]].tolist(), drops.tolist(), strict=False)
    return [dropped(Entry(number), drop) for number, drop in best]


class Compositions(ArrayKind):
    """A shape is an order. A thorough search also tries arrays with too few repeats to screen."""

    name = "compositions"
    words = "arrays whose rows apply an entry again and again"
    effort = 2.5
    least_cost = bare_cost(call("self_compose", blank(0)))
    examples = ("A347270", "A245570")
    misses = {"A035513": "each row starts afresh, at the least number that is not yet in the array"}

    def passing(self, block: Block) -> Iterator[tuple[int, int, float]]:
        shapes = block.shapes
        # The values become positions in b, so they must be positive.
        positive = [k for k, view in enumerate(block.views) if min(view.terms[: shapes.width]) > 0]
        if self.context.thorough:
            found = list(product(range(len(shapes.orders)), range(len(positive))))
        else:
            found = self.prepared(EqualNeighbours, shapes).passing(block.residues[:, positive])
        for order, k in found:
            yield order, positive[k], self.least_cost + shapes.order_costs[order]

    def recipes(
        self, finder: Finder, shapes: Shapes, shape: int, terms: Sequence[int]
    ) -> Iterator[Recipe]:
        cells, order = laid_out(shapes, shape, terms)
        applied = applied_terms(cells)
        if applied is None or all(x == y for x, y in applied.items()):
            return  # with b(x) = x the rows are constant, and the array is `reluctant` in disguise
        column = {i: value for (i, j), value in cells.items() if j == 1}

        def tested(length: int) -> bool:
            """Where the values soon pass b's end, only the first column would be compared."""
            return sum(position <= length for position in applied) >= _FEWEST_STEPS

        def terms_of(b: Source) -> Sequence[int]:
            if b.rule:
                return evaluate(b.rule).prefix(_RULE_TERMS).terms
            return finder.source_index.terms(b.number)[b.drop :]

        if all(applied.get(i, value) == value for i, value in column.items()):
            found, listed = finder.find(applied | column), written_out(applied | column)
            for b in found:
                if tested(len(terms_of(b))):
                    yield call("self_compose", b.recipe, order=order)
            if finder.thorough and not found and tested(len(listed.terms)):
                yield call("self_compose", listed, order=order)
        for b in finder.find(applied, most=2):
            if tested(len(b_terms := terms_of(b))):
                for a in _starting_points(finder, b_terms, column):
                    yield call("compose", a, b.recipe, order=order)
