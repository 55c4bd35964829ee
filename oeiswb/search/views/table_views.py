"""The views of a table: its rows as they stand, and the simple disguises that a table may wear.

Rows n and columns k count from 0 in every view. A square array is taken as the triangle of its
antidiagonals, and its rule is put into the array's own coordinates at the end.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import accumulate, chain, islice
from math import comb, factorial, gcd

from oeiswb.entries.smoothness import FEWEST_CELLS
from oeiswb.entries.widths import row_starts
from oeiswb.expr.parameters import SOURCE_LETTERS, RowRule, compiled
from oeiswb.expr.polynomial_trees import (
    product,
    sum_of,
)
from oeiswb.expr.simplify import at, simplified
from oeiswb.expr.tree import (
    BINDERS,
    Expr,
    Node,
    node,
    operators,
    parsed,
    rewritten,
    walk,
)
from oeiswb.families.ruled import TRIANGULAR
from oeiswb.guess.tables.cells import Cells, KnownCells
from oeiswb.recipes.tree import Call, Recipe, call
from oeiswb.search.evidence.costs import expression_cost
from oeiswb.search.target import Target
from oeiswb.search.views import View, Views
from oeiswb.search.views.table_shapes import is_square, likely_widths

_MOST_CELLS = 120  # kinds fit on these, and the judge checks the rest
_HEAD_CELLS = range(45, 92)
INNER_CELL = node("a", "n", "k")


class TableView(View, KnownCells):
    """The known cells of the target as a table, or of a table that is derived from it.

    `undo` turns a recipe for this table into one for its `parent`.
    """

    def __init__(
        self,
        target: Target,
        cells: Cells,
        width: RowRule = TRIANGULAR,
        cost: float = 0.0,
        undo: Callable[[Recipe], Recipe] | None = None,
        parent: TableView | None = None,
    ) -> None:
        KnownCells.__init__(self, cells, width)
        self._undo, self._parent = undo, parent
        View.__init__(self, target, list(chain.from_iterable(self.rows)), cost)

    @property
    def triangular(self) -> bool:
        return self.width_rule == TRIANGULAR

    @property
    def is_given(self) -> bool:
        """Tell the target's own rows from a table that was derived from them."""
        return self._parent is None

    @cached_property
    def head(self) -> TableView:
        """Return the first whole rows, if they are enough. Such heads have few patterns."""
        sizes = [size for size in accumulate(map(len, self.whole_rows)) if size in _HEAD_CELLS]
        if not sizes or sizes[-1] == len(self.cells) or self.target.scattered:
            return self
        return TableView(self.target, dict(islice(self.cells.items(), sizes[-1])), self.width_rule)

    @property
    def last_column(self) -> Expr:
        """Return the k of the last term in row n."""
        return node("-", compiled(self.width_rule, "RowRule").tree, 1)

    def table(self, rule: Expr, *sources: Recipe) -> Call:
        """Write the recipe of a table that has this view's shape, with its rule tidied."""
        return call("triangle", simplified(rule), *sources, width=self.width_rule)

    def derived(
        self, cells: Cells, undo: Callable[[Recipe], Recipe], cost: float, width: RowRule = ""
    ) -> TableView:
        """Return another table, from which `undo` leads back to this one."""
        return TableView(self.target, cells, width or self.width_rule, self.cost + cost, undo, self)

    def around(self, rule: Expr, inner: Recipe) -> Call:
        """Write this table by a rule that calls an `inner` table as a(n,k).

        A closed form takes the place of the call, unless that puts a sum within a sum. Any other
        recipe becomes the rule's source.
        """
        if not isinstance(inner, Call) or inner.name != "triangle":
            return self.table(rule, inner)
        closed_form = inner.rule
        if "T" in operators(closed_form) or (_has_a_sum(rule) and _has_a_sum(closed_form)):
            return self.table(rule, inner)

        def inserted(part: Expr) -> Expr:
            match part:
                case Node("a", (row, column)):
                    return at(closed_form, n=row, k=column)
            return part

        return self.table(rewritten(rule, inserted), *_sources_of(inner))

    def restore(self, recipe: Recipe) -> Recipe:
        if self._undo and self._parent:
            return self._parent.restore(self._undo(recipe))
        return _as_square_array(recipe) if is_square(self.target) else recipe


def _has_a_sum(rule: Expr) -> bool:
    return not BINDERS.keys().isdisjoint(operators(rule))


def _sources_of(table: Call) -> tuple[Recipe, ...]:
    sources: tuple[Recipe, ...] = table.arguments()["sources"]
    return sources


def _as_square_array(recipe: Recipe) -> Recipe:
    """Cell (n, k) of an array is term n of antidiagonal n + k."""
    if not isinstance(recipe, Call) or recipe.name != "triangle" or recipe.options:
        return recipe
    calls = (part for part in walk(recipe.rule) if isinstance(part, Node))
    if any(part.op in SOURCE_LETTERS and len(part.args) == 2 for part in calls):
        return recipe  # that source is read as a triangle

    def moved(part: Expr) -> Expr:
        match part:
            case Node("T", (antidiagonal, row)):
                return node("T", row, node("-", antidiagonal, row))
        return part

    rule = at(rewritten(recipe.rule, moved), n=node("+", "n", "k"), k="n")
    return call("square_array", rule, *_sources_of(recipe))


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
        cost = 0 if width == TRIANGULAR else expression_cost(compiled(width, "RowRule").tree)
        yield TableView(target, cells, width, cost)


BY_ROWS = Views("by rows, which may be uneven, or by antidiagonals", _by_rows)


def likeliest(target: Target) -> Sequence[TableView]:
    """Return the likeliest way to cut a target into rows, without its signs if they alternate."""
    return WITHOUT_SIGNS.of(target)[:1] or BY_ROWS.of(target)[:1]


def added_cost(rule: Expr) -> float:
    """Return the bits that a rule adds to those of the table a that it calls."""

    def without_the_call(part: Expr) -> Expr:
        return 0 if isinstance(part, Node) and part.op == "a" else part

    return expression_cost(rewritten(rule, without_the_call))


def _divided(view: TableView, factor: Expr, by: Callable[[int, int], int]) -> Iterator[TableView]:
    """Yield the table divided cell by cell, if every quotient is an integer."""
    cells = {}
    for place, value in reversed(view.cells.items()):
        divisor = by(*place)
        if not divisor or value % divisor:
            return
        cells[place] = value // divisor
    undo = partial(view.around, node("*", factor, INNER_CELL))
    yield view.derived(dict(reversed(cells.items())), undo, expression_cost(factor) + 1)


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
            factor, overall = parsed(text), signed[0][1] * sign(*signed[0][0])
            if all(own == overall * sign(*place) for place, own in signed):
                if overall > 0:
                    yield from _divided(view, factor, sign) if factor != 1 else ()
                else:
                    opposite = product(-1, factor)
                    yield from _divided(view, opposite, lambda n, k: -sign(n, k))  # noqa: B023
                break


def _mirrored(target: Target) -> Iterator[TableView]:
    for view in BY_ROWS.of(target):
        cells = {(n, view.widths[n] - 1 - k): value for (n, k), value in view.cells.items()}
        if any(view.cells.get(place, value) != value for place, value in cells.items()):
            undo = partial(view.around, node("a", "n", node("-", view.last_column, "k")))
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
                rule = node("cases", zero.tree, 0, node("a", "n", place.tree))
                undo = partial(view.around, rule)
                yield view.derived(dict(sorted(kept.items())), undo, 4, "n//2+1")


def _without_border(target: Target) -> Iterator[TableView]:
    """Take off a first column or a last diagonal that is constant below the top."""
    for view in likeliest(target):
        if not view.triangular or len(view.cells) < FEWEST_CELLS + view.height:
            continue
        top, left, right = view.cells.get((0, 0)), view.line(1, 0, 1, 0), view.line(1, 1, 1, 1)
        for edge, shift in ((left, 1), (right, 0)):
            if top is not None and len(set(edge)) == 1:
                inner = {(n - 1, k - shift): v for (n, k), v in view.cells.items()}
                cells = {(n, k): value for (n, k), value in inner.items() if 0 <= k <= n}
                inside = node("a", sum_of("n", -1), sum_of("k", -shift))
                rule = node("cases", node("==", "k", 0 if shift else "n"), edge[0], inside)
                if top != edge[0]:
                    rule = node("cases", node("==", "n", 0), top, *rule.args)
                yield view.derived(cells, partial(view.around, rule), added_cost(rule))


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
                yield from _divided(view, parsed(text), divisor)
            if (common := gcd(*view.cells.values())) > 1:
                yield from _divided(view, common, lambda n, k: common)


def _less_a_constant(target: Target) -> Iterator[TableView]:
    for view in BY_ROWS.of(target)[:1]:
        for c in (1, -1):
            cells = {place: value - c for place, value in view.cells.items()}
            yield view.derived(cells, partial(view.around, sum_of(INNER_CELL, c)), 3)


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
