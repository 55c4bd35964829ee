"""What addition and multiplication tables share: w = u(x) + v(y), or w = u(x) * v(y).

The coordinates (x, y) are the row and column of a square array, or else a triangle's row with its
column or its diagonal. They are the `LAYOUTS` of `combine`.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from math import inf
from typing import ClassVar, TypeAlias

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.expr.expressions import Number, as_function
from oeiswb.expr.tree import Expr, node, parsed
from oeiswb.families.pairs import LAYOUTS
from oeiswb.guess.modular import reduce
from oeiswb.guess.tables.rank_one import Side, separated
from oeiswb.recipes.tree import Recipe, call
from oeiswb.search.arrays.array_kind import ArrayKind, Block, Cells, Pairs, laid_out, pairs
from oeiswb.search.arrays.naming import written_out
from oeiswb.search.arrays.shapes import Shapes, bare_cost, blank
from oeiswb.search.evidence.prices import REUSED_SOURCE, RUNNER_UP_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.sources import Source

Coordinates: TypeAlias = tuple[str, str]
Table: TypeAlias = tuple[Recipe, Recipe, Expr]  # two sources, and the function of x and y

CHOICES = 9  # sources considered for each side
_ALTERNATIVES = 3
_RECTANGLES = 24  # that the screen tests
_FEWEST_RECTANGLES = 3
SUM, PRODUCT = node("+", "x", "y"), node("*", "x", "y")
_POWER_SUMS: dict[Expr, int] = {SUM: 1, parsed("x^2 + y^2"): 2, parsed("x^3 + y^3"): 3}
# The least that a table costs in each layout.
_LAYOUT_COSTS = [
    bare_cost(call("product", blank(0), blank(0))),
    *(bare_cost(call("combine", blank(0), blank(0), SUM, f=f, g=g)) for f, g in LAYOUTS[1:]),
]


@cache
def _coordinates(layout: Coordinates, cell: tuple[int, int]) -> tuple[int, int]:
    f, g = (as_function(text, "i", "j") for text in layout)
    return f(*cell), g(*cell)


class Rectangles:
    """A multiplication table has w(x, y) w(x+1, y+1) = w(x+1, y) w(x, y+1).

    An addition table has the same with sums. For the rows 6, 10 and 9, 15 we get 6*15 = 9*10, so
    they may be products, but 6 + 15 differs from 9 + 10.
    Shape number s is the order s // len(LAYOUTS) with the layout s % len(LAYOUTS).
    """

    def __init__(self, shapes: Shapes) -> None:
        corners = []
        for layout in LAYOUTS:
            at = {_coordinates(layout, cell): k for k, cell in enumerate(shapes.cells)}
            squares = [
                [at[x, y], at[x + 1, y + 1], at[x + 1, y], at[x, y + 1]]
                for x, y in at
                if {(x + 1, y + 1), (x + 1, y), (x, y + 1)} <= at.keys()
            ]
            unreached = np.full((len(shapes.orders), _RECTANGLES, 4), shapes.width)
            places = shapes.positions[:, np.array(squares, int).reshape(-1, 4)]
            places = np.concatenate([places, unreached], axis=1)
            soonest = np.argsort(places.max(axis=2), axis=1, kind="stable")[:, :_RECTANGLES]
            corners.append(np.take_along_axis(places, soonest[:, :, None], axis=1))
        # For each shape, the positions of the corners of the rectangles that it completes first.
        self._corners = np.stack(corners, axis=1).reshape(-1, _RECTANGLES, 4)
        self._last = self._corners.max(axis=2)

    def passing(self, block: Vector, lengths: Vector, products: bool) -> Pairs:
        """Return each shape with each column for which the identity holds on every rectangle."""
        values = np.vstack([block, block[:1]]).astype(np.int64)  # the last row is never known

        def holds(a: Vector, b: Vector, c: Vector, d: Vector) -> Vector:
            return np.asarray(reduce(a * b - c * d if products else a + b - c - d) == 0)

        enough = lengths > self._last[:, _FEWEST_RECTANGLES - 1, None]
        # The second rectangle goes first, since the one in the corner often holds by chance.
        shapes, columns = np.nonzero(enough & holds(*values[self._corners[:, 1].T]))
        telling = np.zeros(len(shapes), int)  # an identity that reads 0 = 0 tells nothing
        for k in range(_RECTANGLES):
            corners = values[self._corners[shapes, k].T, columns]
            known = self._last[shapes, k] < lengths[columns]
            telling += known & (corners[0] * corners[1] != 0 if products else True)
            keep = holds(*corners) | ~known
            shapes, columns, telling = shapes[keep], columns[keep], telling[keep]
        keep = telling >= _FEWEST_RECTANGLES
        return pairs(shapes[keep], columns[keep])


def sides(cells: Cells, layout: Coordinates, products: bool) -> tuple[Side, Side] | None:
    """Solve w = u(x) + v(y), or u(x) * v(y), if there is a solution with neither side constant.

    >>> sides({(1, 1): 6, (1, 2): 10, (2, 1): 9, (2, 2): 15}, ("i", "j"), products=True)
    ({1: 6, 2: 9}, {1: 1, 2: Fraction(5, 3)})
    """
    found = separated(
        {_coordinates(layout, cell): value for cell, value in cells.items()}, products
    )
    u, v = found or ({}, {})
    return (u, v) if len(set(u.values())) > 1 and len(set(v.values())) > 1 else None


def cheapest(
    finder: Finder, options: list[tuple[float, Source, Source]]
) -> list[tuple[Source, Source]]:
    """Choose among pairs of sources, each with the cost of the constants that it needs.

    The differences of the quarter-squares are also those of the quarter-squares less 1, which have
    an entry of their own. Such an entry is left out if standard ones do nearly as well.
    """

    def cost(option: tuple[float, Source, Source]) -> float:
        constants, a, b = option
        if a.number == b.number and not (a.rule or b.rule):
            return constants + max(a.cost, b.cost) + REUSED_SOURCE
        return constants + a.cost + b.cost

    usable = [option for option in options if option[0] < inf]
    usable.sort(key=cost)
    close = [option for option in usable if cost(option) <= cost(usable[0]) + RUNNER_UP_BITS]
    standard = [option for option in close if all(map(finder.is_standard, option[1:]))]
    return [(a, b) for _, a, b in (standard or usable)[:_ALTERNATIVES]]


def listed(side: Mapping[int, Number]) -> Recipe | None:
    """Write out a side that no entry has, if its terms are integers."""
    whole = {p: int(value) for p, value in side.items() if value.denominator == 1}
    return written_out(whole) if 1 in side and len(whole) == len(side) else None


class RankOneKind(ArrayKind):
    """The screen and the solver for both sorts of table. Each sort names u and v its own way."""

    products: ClassVar[bool]
    least_cost = min(_LAYOUT_COSTS)

    def tables(self, finder: Finder, u: Side, v: Side) -> Iterator[Table]:
        """Yield sources for u and v, with the function that joins them, the plainest first."""
        raise NotImplementedError

    def passing(self, block: Block) -> Iterator[tuple[int, int, float]]:
        screen = self.prepared(Rectangles, block.shapes)
        for shape, column in screen.passing(block.residues, block.lengths, self.products):
            order, layout = divmod(shape, len(LAYOUTS))
            yield shape, column, _LAYOUT_COSTS[layout] + block.shapes.order_costs[order]

    def recipes(
        self, finder: Finder, shapes: Shapes, shape: int, terms: Sequence[int]
    ) -> Iterator[Recipe]:
        cells, order = laid_out(shapes, shape // len(LAYOUTS), terms)
        f, g = layout = LAYOUTS[shape % len(LAYOUTS)]
        found = sides(cells, layout, self.products)
        for a, b, function in self.tables(finder, *found) if found else ():
            # The paper has its own names for the commonest functions.
            if layout == LAYOUTS[0] and function == PRODUCT:
                yield call("product", a, b, order=order)
            elif layout == LAYOUTS[0] and function in _POWER_SUMS:
                yield call("power_sum", a, b, _POWER_SUMS[function], order=order)
            else:
                yield call("combine", a, b, function, f=f, g=g, order=order)
