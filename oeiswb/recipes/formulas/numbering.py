"""How an entry numbers its terms, in the form that formulas need. `entries` decides it."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from oeiswb.recipes.formulas.clauses import Shape
from oeiswb.recipes.offsets import first_column_of


class Numbering(NamedTuple):
    """An entry's `offset`, and the `shape` and the `first_cell` of its table.

    An entry without a shape may still be a table, unless it is `plain`. `guessed` names the facts
    that the entry does not state: "offset", "shape", "direction" or "first column".
    """

    offset: int
    first_cell: tuple[int, int]
    shape: Shape | None = None
    plain: bool = False
    guessed: tuple[str, ...] = ()


#: The entries that a formula cites, by number. Of some, only the offset may be known, or nothing.
Cited: TypeAlias = Mapping[int, Numbering | int | None]


def numbering_in(cited: Cited, number: int) -> Numbering:
    """Return the numbering of a cited entry. Without an offset, it counts from 0."""
    known = cited.get(number)
    if isinstance(known, Numbering):
        return known
    offset = known or 0
    return Numbering(
        offset, (offset, first_column_of(offset)), guessed=("offset",) * (known is None)
    )


def guess_note(facts: tuple[str, ...], whose: str) -> str:
    """Say which facts are guessed.

    >>> guess_note(("shape", "first column"), "A000369")
    'the shape and first column of A000369 are guessed'
    """
    *others, last = facts
    listed = f"{', '.join(others)} and {last}" if others else last
    return f"the {listed} of {whose} {'are' if others else 'is'} guessed"
