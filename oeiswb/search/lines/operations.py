"""The lines of a table that are looked for, and how an entry may differ from one."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from oeiswb.entries.shape import Shape
from oeiswb.recipes.tree import Listed, Recipe, call, dropped
from oeiswb.search.evidence.prices.tables import GUESSED_ROWS_TERMS

# The uneven rows that are commonest in the OEIS, for n = 0, 1, 2, ...
UNEVEN_WIDTHS = ("2*n+1", "n//2+1", "(n+1)//2+1", "max(n,1)", "n+2", "2*n+2")

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh")
_MOST_SHIFT = 3
_FEWEST_SHARED = 5


class Operation(NamedTuple):
    """A way to make another sequence from a table, with its title as entries' names have it.

    A square array is stored as the triangle of its antidiagonals. `array_title` is what the
    result is called then, if that does not depend on whether they are read up or down. An
    operation is for `any_rows` if it suits rows of any lengths. One with a `width` cuts the
    table into such rows itself. One that takes the same place in each row of the triangle has that
    place, counted from 0, as `from_left` or `from_right`.
    """

    title: str
    apply: Callable[[Recipe], Recipe]
    array_title: str = ""
    any_rows: bool = False
    width: str = ""
    from_left: int | None = None
    from_right: int | None = None

    def suits(self, shape: Shape) -> bool:
        """Tell whether the result means something in a table of this shape.

        An array has rows, columns, diagonals and antidiagonal sums, but no "row polynomials".
        """
        if self.width:
            return self.width == shape.width
        if shape.sort == "array":
            return bool(self.array_title) or (self.from_left, self.from_right) != (None, None)
        return shape.regular or self.any_rows

    def of(self, table: object, shape: Shape | None = None) -> str:
        """Name the result in the table's own terms, as in "row sums of A008292".

        >>> upwards = Shape("array", "upwards", (), True, first_row=0, first_column=1)
        >>> ROW_SUMS.of("A", upwards), COLUMNS[2].of("A", upwards), COLUMNS[2].of("A")
        ('antidiagonal sums of A', 'column k=3 of A', 'third column of A')
        """
        if shape and not self.suits(shape) and shape.sort == "array":
            return f"{self.of(table)}, read as a triangle"
        what, at, point = (self.title_in(shape) if shape else self.title).partition(" at ")
        return f"{what} of {table}{at}{point}"

    def title_in(self, shape: Shape) -> str:
        """Name a line that suits a shape, with the table's own number for a row or a column."""
        if shape.sort != "array":
            return self.title if self.from_left is None else _line("column", self.from_left, shape)
        # Read downwards, each antidiagonal begins in the first row and ends in the first column.
        left, right = ("column", "row") if shape.direction == "upwards" else ("row", "column")
        if self.from_left is not None:
            return _line(left, self.from_left, shape)
        if self.from_right is not None:
            return _line(right, self.from_right, shape)
        return self.array_title


def _line(line: str, place: int, shape: Shape) -> str:
    """Name a row or a column by the entry's own number for it, or else by counting."""
    letter, first = ("n", shape.first_row) if line == "row" else ("k", shape.first_column)
    return f"{_ORDINALS[place]} {line}" if first is None else f"{line} {letter}={first + place}"


def _step(name: str, *arguments: int, mirrored: bool = False) -> Callable[[Recipe], Recipe]:
    return lambda table: call(name, call("mirror", table) if mirrored else table, *arguments)


ROW_SUMS = Operation("row sums", _step("row_sums"), "antidiagonal sums", any_rows=True)
ABSOLUTE_SUMS = Operation(
    "absolute row sums", _step("absolute_row_sums"), "absolute antidiagonal sums", any_rows=True
)
COLUMNS = tuple(
    Operation(f"{ordinal} column", _step("triangle_column", k), any_rows=True, from_left=k)
    for k, ordinal in enumerate(_ORDINALS)
)
LINES = (
    ROW_SUMS,
    Operation("antidiagonal sums", _step("antidiagonal_sums")),
    Operation("central terms", _step("diagonal"), "main diagonal"),
    Operation(
        "alternating row sums",
        _step("alternating_row_sums"),
        "alternating antidiagonal sums",
        any_rows=True,
    ),
    ABSOLUTE_SUMS,
    *COLUMNS,
    Operation("right edge", _step("triangle_diagonal", 0), any_rows=True, from_right=0),
    *(
        Operation(f"{ordinal} diagonal", _step("triangle_diagonal", k), from_right=k)
        for k, ordinal in enumerate(_ORDINALS[1:-1], 1)
    ),
    Operation("terms left of the center", _step("diagonal", 1), "terms next to the main diagonal"),
    Operation(
        "terms right of the center", _step("diagonal", -1), "terms next to the main diagonal"
    ),
    Operation("antidiagonal sums of the mirror image", _step("antidiagonal_sums", mirrored=True)),
    *(
        Operation(f"row polynomials at x = {x}", _step("row_polynomials", x), any_rows=True)
        for x in (2, 3, -2)
    ),
    *(
        Operation(
            f"reversed row polynomials at x = {x}", _step("row_polynomials", x, mirrored=True)
        )
        for x in (2, 3)
    ),
)


def is_borne_out(shape: Shape, compared: int) -> bool:
    """Tell whether so many terms of a line make a link. If the rows are a guess, a few do not."""
    return shape.stated or compared >= GUESSED_ROWS_TERMS


def uneven_row_sums(width: str) -> Operation:
    """Return the row sums of a sequence that is cut into rows of some width."""
    return Operation(
        "row sums", lambda table: call("row_sums", call("in_rows", table, width)), width=width
    )


def _scaled(recipe: Recipe, pairs: Sequence[tuple[int, int]]) -> Recipe | None:
    """Multiply a recipe by the c with y = c*x for every pair (x, y), if there is one."""
    x0, y0 = next(((x, y) for x, y in pairs if x), (0, 0))
    if not y0 or any(y * x0 != x * y0 for x, y in pairs):
        return None
    c = Fraction(y0, x0)
    return recipe if c == 1 else call("affine", recipe, c.numerator, 0, over=c.denominator)


def alignments(recipe: Recipe, line: Sequence[int], terms: Sequence[int]) -> Iterator[Recipe]:
    """Yield the ways to make some terms from a recipe that begins with those of `line`.

    The terms may start a little earlier or later, or with another first term. They may be
    multiplied by a constant, or by alternating signs.

    >>> from oeiswb import parse
    >>> print(next(alignments(parse("A000110"), [1, 1, 2, 5, 15, 52, 203], [2, 4, 10, 30, 104])))
    affine(drop(A000110, 1), 2, 0)
    """
    changes = [(drop, 0) for drop in range(_MOST_SHIFT + 1)]
    zeros = next((k for k, term in enumerate(terms) if term), 0)
    changes += [(0, extra) for extra in range(1, max(_MOST_SHIFT, zeros) + 1)]
    for drop, extra in [*sorted(changes, key=sum), (1, 1), (1, 2)]:
        pairs = list(zip(line[drop:], terms[extra:], strict=False))
        if len(pairs) < _FEWEST_SHARED:
            continue
        start = dropped(recipe, drop)
        alternating = [(-x if k % 2 else x, y) for k, (x, y) in enumerate(pairs)]
        if found := _scaled(start, pairs) or _scaled(call("alternate", start), alternating):
            yield call("prepend", Listed(tuple(terms[:extra])), found) if extra else found
