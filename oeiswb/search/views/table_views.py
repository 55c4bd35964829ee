"""The views of a table: its rows as they stand, and the simple disguises that a table may wear.

Rows n and columns k count from 0 in every view. A square array is taken as the triangle of its
antidiagonals, and its rule is put into the array's own coordinates at the end.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import accumulate, chain, islice
from math import comb, factorial, gcd
from typing import Any, TypeAlias

import numpy as np

from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector
from oeiswb.expr.expressions import Expression
from oeiswb.expr.parameters import compiled
from oeiswb.expr.printers.rule import rewritten
from oeiswb.families.ruled import TRIANGULAR
from oeiswb.recipes.tree import Call, Recipe, call
from oeiswb.search.evidence.costs import expression_cost
from oeiswb.search.target import Target
from oeiswb.search.views import View, Views
from oeiswb.search.views.table_cells import Pattern, pattern_of
from oeiswb.search.views.table_shapes import FEWEST_CELLS, is_square, likely_widths, row_starts

Cells: TypeAlias = dict[tuple[int, int], int]

_MOST_CELLS = 120  # kinds fit on these, and the judge checks the rest
_HEAD_CELLS = range(45, 92)
_CALLS_ITSELF = re.compile(r"\bT\(([^(),]*),([^(),]*)\)")
_TWO_INDEXES = re.compile(r"\b[a-h]\([^()]*,")


class TableView(View):
    """Some known `cells` of a table, by (n, k) in reading order. Row n has `width(n)` terms.

    `undo` turns a recipe for this table into one for its `parent`.
    """

    def __init__(
        self,
        target: Target,
        cells: Cells,
        width: str = TRIANGULAR,
        cost: float = 0.0,
        undo: Callable[[Recipe], Recipe] | None = None,
        parent: TableView | None = None,
    ) -> None:
        self.cells, self.width_rule = cells, width
        self._undo, self._parent = undo, parent
        self.height = next(reversed(cells))[0] + 1 if cells else 0
        self.widths = list(map(compiled(width, "RowRule"), range(self.height + 2)))
        #: The rows as far as every cell is known. The last one may be cut short.
        self.rows: list[list[int]] = []
        for n in range(self.height):
            row: list[Any] = [cells.get((n, k)) for k in range(self.widths[n])]
            self.rows.append(row[: row.index(None)] if None in row else row)
            if None in row:
                break
        super().__init__(target, list(chain.from_iterable(self.rows)), cost)

    @property
    def triangular(self) -> bool:
        return self.width_rule == TRIANGULAR

    @property
    def is_given(self) -> bool:
        """Tell the target's own rows from a table that was derived from them."""
        return self._parent is None

    @cached_property
    def pattern(self) -> Pattern:
        return pattern_of(self.width_rule, tuple(self.cells))

    @cached_property
    def residues(self) -> Vector:
        """Return the cells modulo the prime, and then the three places that a pattern adds."""
        return np.array([value % PRIME for value in self.cells.values()] + [0, 1, 0], np.int64)

    @cached_property
    def head(self) -> TableView:
        """Return the first whole rows, if they are enough. Such heads have few patterns."""
        sizes = [size for size in accumulate(map(len, self.whole_rows)) if size in _HEAD_CELLS]
        if not sizes or sizes[-1] == len(self.cells) or self.target.scattered:
            return self
        return TableView(self.target, dict(islice(self.cells.items(), sizes[-1])), self.width_rule)

    @cached_property
    def whole_rows(self) -> list[list[int]]:
        """Return the first rows, as far as they are complete."""
        return [
            row for row, width in zip(self.rows, self.widths, strict=False) if len(row) == width
        ]

    def line(self, n: int, k: int, down: int, right: int) -> list[int]:
        """Return the known cells from (n, k) on, in steps of so many rows and columns."""
        terms = []
        while (n, k) in self.cells:
            terms.append(self.cells[n, k])
            n, k = n + down, k + right
        return terms

    def table(self, rule: str, *sources: Recipe) -> Call:
        """Write the recipe of a table that has this view's shape."""
        return call("triangle", rewritten(rule), *sources, width=self.width_rule)

    def derived(
        self, cells: Cells, undo: Callable[[Recipe], Recipe], cost: float, width: str = ""
    ) -> TableView:
        """Return another table, from which `undo` leads back to this one."""
        return TableView(self.target, cells, width or self.width_rule, self.cost + cost, undo, self)

    def around(self, template: str, inner: Recipe, /, **place: str) -> Call:
        """Write this table by a template, in which {} is the cell of an `inner` table at a place.

        A closed form is written into the template. Any other recipe becomes its source.
        """
        if isinstance(inner, Call) and inner.name == "triangle":
            rule, *sources = inner.args
            assert isinstance(rule, Expression)
            if "T" not in rule.called and not ("j" in rule.text and "j" in template):
                text = template.replace("{}", f"({rewritten(rule.text, **place)})")
                return call("triangle", rewritten(text), *sources, width=self.width_rule)
        cell = f"a({place.get('n', 'n')},{place.get('k', 'k')})"
        return self.table(template.replace("{}", cell), inner)

    def restore(self, recipe: Recipe) -> Recipe:
        if self._undo and self._parent:
            return self._parent.restore(self._undo(recipe))
        return _as_square_array(recipe) if is_square(self.target) else recipe


def _as_square_array(recipe: Recipe) -> Recipe:
    """Cell (n, k) of an array is term n of antidiagonal n + k."""
    if not isinstance(recipe, Call) or recipe.name != "triangle" or recipe.options:
        return recipe
    rule, sources = str(recipe.args[0]), recipe.args[1:]
    if _TWO_INDEXES.search(rule):
        return recipe
    moved, calls = _CALLS_ITSELF.subn(r"T(\2,(\1)-(\2))", rule)
    if calls != rule.count("T("):
        return recipe
    return call("square_array", rewritten(moved, n="n+k", k="n"), *sources)


def _by_rows(target: Target) -> Iterator[TableView]:
    for width in likely_widths(target):
        known = {**dict(enumerate(target.terms, 1)), **target.scattered}
        last = max(target.scattered, default=min(len(target.terms), _MOST_CELLS))
        starts = (*row_starts(width, last), last)
        cells = {
            (n, position - start - 1): known[position]
            for n, start in enumerate(starts[:-1])
            for position in range(start + 1, starts[n + 1] + 1)
            if position in known
        }
        yield TableView(target, cells, width, 0 if width == TRIANGULAR else expression_cost(width))


BY_ROWS = Views("by rows, which may be uneven, or by antidiagonals", _by_rows)


def likeliest(target: Target) -> Sequence[TableView]:
    """Return the likeliest way to cut a target into rows, without its signs if they alternate."""
    return WITHOUT_SIGNS.of(target)[:1] or BY_ROWS.of(target)[:1]


def _divided(view: TableView, text: str, by: Callable[[int, int], int]) -> Iterator[TableView]:
    """Yield the table divided cell by cell, if every quotient is an integer."""
    cells = {}
    for place, value in reversed(view.cells.items()):
        divisor = by(*place)
        if not divisor or value % divisor:
            return
        cells[place] = value // divisor
    undo = partial(view.around, f"{text}*{{}}")
    yield view.derived(dict(reversed(cells.items())), undo, expression_cost(text) + 1)


_SIGNS: dict[str, Callable[[int, int], int]] = {
    "1": lambda n, k: 1,
    "(-1)^(n-k)": lambda n, k: 1 - (n - k) % 2 * 2,
    "(-1)^k": lambda n, k: 1 - k % 2 * 2,
    "(-1)^n": lambda n, k: 1 - n % 2 * 2,
    "(-1)^((n-k)//2)": lambda n, k: 1 - (n - k) // 2 % 2 * 2,
    "(-1)^((n-k+1)//2)": lambda n, k: 1 - (n - k + 1) // 2 % 2 * 2,
    "(-1)^(k//2)": lambda n, k: 1 - k // 2 % 2 * 2,
    "(-1)^((k+1)//2)": lambda n, k: 1 - (k + 1) // 2 % 2 * 2,
    "(-1)^((n+k)//2)": lambda n, k: 1 - (n + k) // 2 % 2 * 2,
}


def _without_signs(target: Target) -> Iterator[TableView]:
    for view in BY_ROWS.of(target) if min(target.terms, default=0) < 0 else ():
        signed = [(place, 1 if v > 0 else -1) for place, v in view.cells.items() if v and place[0]]
        for text, sign in _SIGNS.items() if signed else ():
            overall = signed[0][1] * sign(*signed[0][0])
            if all(own == overall * sign(*place) for place, own in signed):
                if overall > 0:
                    yield from _divided(view, text, sign) if text != "1" else ()
                else:
                    yield from _divided(view, f"-{text}", lambda n, k: -sign(n, k))  # noqa: B023
                break


def _mirrored(target: Target) -> Iterator[TableView]:
    for view in BY_ROWS.of(target):
        cells = {(n, view.widths[n] - 1 - k): value for (n, k), value in view.cells.items()}
        if any(view.cells.get(place, value) != value for place, value in cells.items()):
            undo = partial(view.around, "{}", k=f"{view.width_rule}-1-k")
            yield view.derived(dict(sorted(cells.items())), undo, 2)


# Where the zeros are, and which column of the closed-up table each other cell goes to.
_HALF_ZERO = (("(n-k)%2 == 1", "(n-k)//2"), ("2*k > n", "k"), ("2*k < n", "n-k"))


def _without_zeros(target: Target) -> Iterator[TableView]:
    """Close up a triangle in which half of each row is 0: every other term, or one side."""
    for view in likeliest(target):
        for is_zero, column in _HALF_ZERO if view.triangular else ():
            zero, place = compiled(is_zero, "TableRule"), compiled(column, "TableRule")
            if not any(value and zero(*cell) for cell, value in reversed(view.cells.items())):
                kept = {(n, place(n, k)): v for (n, k), v in view.cells.items() if not zero(n, k)}
                undo = partial(view.around, f"0 if {is_zero} else {{}}", k=column)
                yield view.derived(dict(sorted(kept.items())), undo, 4, "n//2+1")


def _without_border(target: Target) -> Iterator[TableView]:
    """Take off a first column or a last diagonal that is constant below the top."""
    for view in likeliest(target):
        if not view.triangular or len(view.cells) < FEWEST_CELLS + view.height:
            continue
        top, left, right = view.cells.get((0, 0)), view.line(1, 0, 1, 0), view.line(1, 1, 1, 1)
        for edge, test, shift in ((left, "k == 0", 1), (right, "k == n", 0)):
            if top is not None and len(set(edge)) == 1:
                inner = {(n - 1, k - shift): v for (n, k), v in view.cells.items()}
                cells = {(n, k): value for (n, k), value in inner.items() if 0 <= k <= n}
                template = f"{top} if n == 0 else " * (top != edge[0])
                template += f"{edge[0]} if {test} else {{}}"
                undo = partial(view.around, template, n="n-1", k=f"k-{shift}")
                yield view.derived(cells, undo, expression_cost(template))


_DIVISORS: dict[str, Callable[[int, int], int]] = {
    "binomial(n,k)": comb,
    "binomial(n+1,k+1)": lambda n, k: comb(n + 1, k + 1),
    "binomial(n+1,k)": lambda n, k: comb(n + 1, k),
    "factorial(n)": lambda n, k: factorial(n),
    "factorial(k)": lambda n, k: factorial(k),
    "factorial(k+1)": lambda n, k: factorial(k + 1),
    "factorial(n-k)": lambda n, k: factorial(max(0, n - k)) * (k <= n),
    "2^k": lambda n, k: 1 << k,
    "2^(n-k)": lambda n, k: 1 << n - k if k <= n else 0,
    "(n+1)": lambda n, k: n + 1,
    "(k+1)": lambda n, k: k + 1,
    "(n-k+1)": lambda n, k: n - k + 1,
}


def _quotients(target: Target) -> Iterator[TableView]:
    for view in likeliest(target):
        if sum(map(bool, view.cells.values())) >= FEWEST_CELLS:
            for text, divisor in _DIVISORS.items():
                yield from _divided(view, text, divisor)
            if (common := gcd(*view.cells.values())) > 1:
                yield from _divided(view, str(common), lambda n, k: common)


def _less_a_constant(target: Target) -> Iterator[TableView]:
    for view in BY_ROWS.of(target)[:1]:
        for c in (1, -1):
            cells = {place: value - c for place, value in view.cells.items()}
            yield view.derived(cells, partial(view.around, f"{{}} {c:+}"), 3)


def inverse_rows(rows: Sequence[Sequence[int]]) -> list[list[int]] | None:
    """Invert a triangle as a matrix, if its diagonal has only 1 and -1.

    >>> inverse_rows([[1], [1, 1], [1, 2, 1]])
    [[1], [-1, 1], [1, -2, 1]]
    """
    if any(abs(row[-1]) != 1 for row in rows):
        return None
    inverse: list[list[int]] = []
    for n, row in enumerate(rows):
        sums = [sum(row[j] * inverse[j][k] for j in range(k, n)) for k in range(n)]
        inverse.append([-row[n] * total for total in sums] + [row[n]])
    return inverse


def cells_of(rows: Sequence[Sequence[int]]) -> Cells:
    """Return the cells of some rows, by row and column."""
    return {(n, k): value for n, row in enumerate(rows) for k, value in enumerate(row)}


def _inverted(target: Target) -> Iterator[TableView]:
    for view in BY_ROWS.of(target):
        if view.triangular and (rows := inverse_rows(view.whole_rows)):
            yield view.derived(cells_of(rows), partial(call, "matrix_inverse"), 3)


WITHOUT_SIGNS = Views("without alternating signs", _without_signs, 0.1)
MIRRORED = Views("mirrored", _mirrored, 0.2)
WITHOUT_ZEROS = Views("without the zeros between its terms", _without_zeros, 0.3)
WITHOUT_BORDER = Views("without a border", _without_border, 11, last_resort=True)
DIVIDED = Views("divided by binomial(n,k), n!, k! or the like", _quotients, 12, last_resort=True)
LESS_A_CONSTANT = Views("less a constant", _less_a_constant, 13, last_resort=True)
INVERTED = Views("inverted as a matrix", _inverted, 14, last_resort=True)
PLAINEST = (BY_ROWS, WITHOUT_SIGNS, WITHOUT_ZEROS)
DISGUISES = (WITHOUT_SIGNS, WITHOUT_ZEROS, DIVIDED, INVERTED)
