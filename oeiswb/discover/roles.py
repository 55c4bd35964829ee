"""What a relative is to its table, in the table's own terms.

Recipes see every table as rows that count from 0. To the entry, the same `row_sums` may be its
antidiagonal sums, and `triangle_column(..., 2)` its column 3 or, in an array, its row 3.
"""

from enum import Enum, auto
from typing import NamedTuple

from oeiswb.entries.shape import Shape
from oeiswb.expr.parameters import compiled
from oeiswb.recipes.tree import Call, Recipe

_ROWS_MEASURED = 40


class Part(Enum):
    """The sorts of relative."""

    ROW_SUMS = auto()
    ALTERNATING_SUMS = auto()
    ABSOLUTE_SUMS = auto()
    ANTIDIAGONAL_SUMS = auto()
    MIRRORED_SUMS = auto()
    CENTRAL = auto()
    MAIN_DIAGONAL = auto()
    BESIDE_CENTER = auto()
    COLUMN = auto()
    ROW = auto()
    DIAGONAL = auto()
    POLYNOMIALS = auto()
    REVERSED_POLYNOMIALS = auto()
    MIRROR = auto()
    INVERSE = auto()


class Role(NamedTuple):
    """A part of a table. The `number` of a row, a column or a diagonal counts from 0.

    That of row polynomials is x, and that of terms beside the center is 1 (left) or -1 (right).
    Where an entry's text is read, None stands for all of them.
    """

    part: Part
    number: int | None = None


_WHOLE = {
    "row_sums": Part.ROW_SUMS,
    "alternating_row_sums": Part.ALTERNATING_SUMS,
    "absolute_row_sums": Part.ABSOLUTE_SUMS,
    "antidiagonal_sums": Part.ANTIDIAGONAL_SUMS,
    "mirror": Part.MIRROR,
    "matrix_inverse": Part.INVERSE,
}
_FOR_ANY_ROWS = {
    *(Part.ROW_SUMS, Part.ALTERNATING_SUMS, Part.ABSOLUTE_SUMS),
    *(Part.COLUMN, Part.POLYNOMIALS, Part.MIRROR),
}


def first_row_of(shape: Shape, column: int) -> int | None:
    """Return the row, from 0, in which a column begins. None if there is none, or it has gaps.

    >>> first_row_of(Shape("irregular", None, (1, 3, 5), True, "2*n+1"), 5)
    3
    """
    width = shape.width and compiled(shape.width, "RowRule")
    lengths = map(width, range(_ROWS_MEASURED)) if width else shape.row_lengths
    has_it = [length > column for length in lengths]
    return has_it.index(True) if any(has_it) and has_it == sorted(has_it) else None


def _in_rows(recipe: Call, shape: Shape) -> Role | None:
    """Return the role of a recipe's last step in a table that is read by rows."""
    table, *numbers = recipe.arguments().values()
    is_mirrored = isinstance(table, Call) and table.name == "mirror"
    match recipe.name, numbers, is_mirrored:
        case "antidiagonal_sums", _, True:
            return Role(Part.MIRRORED_SUMS)
        case "row_polynomials", [x], _:
            return Role(Part.REVERSED_POLYNOMIALS if is_mirrored else Part.POLYNOMIALS, x)
        case "diagonal", [0], False:
            return Role(Part.CENTRAL)
        case "diagonal", [1 | -1 as side], False:
            return Role(Part.BESIDE_CENTER, side)
        case "triangle_column", [k, shift], False if k + shift == first_row_of(shape, k):
            return Role(Part.COLUMN, k)
        case "triangle_diagonal", [k], False:
            return Role(Part.DIAGONAL, k)
        case name, _, False if name in _WHOLE:
            return Role(_WHOLE[name])
    return None


def _in_array(role: Role, shape: Shape) -> Role | None:
    """Translate from the triangle of an array's antidiagonals, if the array has a word for it."""
    if role.part in (Part.COLUMN, Part.DIAGONAL) and shape.direction:
        is_row = (role.part == Part.COLUMN) == (shape.direction == "downwards")
        return Role(Part.ROW if is_row else Part.COLUMN, role.number)
    same = {
        Part.ROW_SUMS: Role(Part.ANTIDIAGONAL_SUMS),
        Part.CENTRAL: Role(Part.MAIN_DIAGONAL),
        Part.MIRROR: role,
    }
    return same.get(role.part)


def role_of(recipe: Recipe, shape: Shape) -> Role | None:
    """Tell what a recipe makes of a table of this shape. None if editors have no name for it."""
    role = _in_rows(recipe, shape) if isinstance(recipe, Call) else None
    if not role or shape.sort == "triangle":
        return role
    if shape.sort == "array":
        return _in_array(role, shape)
    return role if role.part in _FOR_ANY_ROWS or role == Role(Part.DIAGONAL, 0) else None


def offset_of(role: Role, shape: Shape) -> int:
    """Return the index of a relative's first term, so that a(n) lies in row n wherever it can."""
    (row, column), (part, index) = shape.origin, role
    if shape.sort == "array":
        return column if part == Part.ROW else row
    if part == Part.COLUMN:
        return row + (first_row_of(shape, index or 0) or 0)
    return row + (index or 0) * (part == Part.DIAGONAL)
