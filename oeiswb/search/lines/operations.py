"""The lines of a table that are looked for, and how an entry may differ from one."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from oeiswb.recipes.tree import Listed, Recipe, call, dropped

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
    table into such rows itself.
    """

    title: str
    apply: Callable[[Recipe], Recipe]
    array_title: str = ""
    any_rows: bool = False
    width: str = ""

    def of(self, table: object, square: bool = False) -> str:
        """Name the result, as in "row sums of A008292"."""
        what, at, point = ((square and self.array_title) or self.title).partition(" at ")
        reading = ", read as a triangle" * (square and not self.array_title)
        return f"{what} of {table}{at}{point}{reading}"


def _step(name: str, *arguments: int, mirrored: bool = False) -> Callable[[Recipe], Recipe]:
    return lambda table: call(name, call("mirror", table) if mirrored else table, *arguments)


ROW_SUMS = Operation("row sums", _step("row_sums"), "antidiagonal sums", any_rows=True)
ABSOLUTE_SUMS = Operation(
    "absolute row sums", _step("absolute_row_sums"), "absolute antidiagonal sums", any_rows=True
)
LINES = (
    ROW_SUMS,
    Operation("antidiagonal sums", _step("antidiagonal_sums")),
    Operation("central terms", _step("diagonal"), "main diagonal"),
    Operation("alternating row sums", _step("alternating_row_sums"), any_rows=True),
    ABSOLUTE_SUMS,
    *(
        Operation(f"{ordinal} column", _step("triangle_column", k), any_rows=True)
        for k, ordinal in enumerate(_ORDINALS)
    ),
    Operation("right edge", _step("triangle_diagonal", 0), any_rows=True),
    *(
        Operation(f"{ordinal} diagonal", _step("triangle_diagonal", k))
        for k, ordinal in enumerate(_ORDINALS[1:-1], 1)
    ),
    Operation("terms left of the center", _step("diagonal", 1)),
    Operation("terms right of the center", _step("diagonal", -1)),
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
