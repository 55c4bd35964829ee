"""The exact comparison that decides every match."""

from collections.abc import Sequence
from typing import NamedTuple

from oeiswb.core.errors import UndefinedTermError, UnknownTermError
from oeiswb.core.sequence import Seq


class Comparison(NamedTuple):
    """How a sequence compares with some terms, on every position that both sides know.

    `compared` counts the positions that agree, up to any `first_difference`. There the sequence
    has `value`, or None if it is undefined. `unknown` lists the positions that were skipped.
    """

    compared: int
    first_difference: int | None = None
    value: int | None = None
    unknown: tuple[int, ...] = ()


def compare(sequence: Seq, terms: Sequence[int]) -> Comparison:
    """Compare a sequence with terms, stopping at the first difference.

    >>> compare(Seq.of([1, 2, 4]), [1, 2, 3, 4])
    Comparison(compared=2, first_difference=3, value=4, unknown=())
    """
    unknown: list[int] = []
    for position, term in enumerate(terms, 1):
        try:
            value: int | None = sequence(position)
        except UnknownTermError:
            unknown.append(position)
            continue
        except UndefinedTermError:
            value = None
        if value != term:
            return Comparison(position - 1 - len(unknown), position, value, tuple(unknown))
    return Comparison(len(terms) - len(unknown), unknown=tuple(unknown))
