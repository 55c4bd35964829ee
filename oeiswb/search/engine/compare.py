"""The exact comparison that decides every match."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from oeiswb.core.errors import UndefinedTermError, UnknownTermError
from oeiswb.core.sequence import Seq
from oeiswb.core.stream import Stream


class Comparison(NamedTuple):
    """How a sequence compares with some terms, on every position that both sides know.

    `compared` counts the positions that agree, up to any `first_difference`. There the sequence
    has `value`, or None if it is undefined. `unknown` lists the positions that were skipped.
    The difference is `lone` if the sequence is defined there and differs nowhere else.
    """

    compared: int
    first_difference: int | None = None
    value: int | None = None
    unknown: tuple[int, ...] = ()
    lone: bool = False


def compare(
    sequence: Seq, terms: Sequence[int], scattered: Mapping[int, int] | None = None
) -> Comparison:
    """Compare a sequence with its supposed first terms, and with `scattered` later ones.

    >>> compare(Seq.of([1, 2, 4, 4]), [1, 2, 3, 4])
    Comparison(compared=2, first_difference=3, value=4, unknown=(), lone=True)
    """
    if isinstance(sequence, Stream) and not scattered and sequence.begins_with(terms):
        return Comparison(len(terms))
    unknown: list[int] = []
    agreed = 0
    first: Comparison | None = None
    for position, term in chain(enumerate(terms, 1), sorted((scattered or {}).items())):
        try:
            value: int | None = sequence(position)
        except UnknownTermError:
            unknown.append(position)
            continue
        except UndefinedTermError:
            value = None
        if value == term:
            agreed += 1
        elif first or value is None:
            return first or Comparison(agreed, position, value, tuple(unknown))
        else:
            first = Comparison(agreed, position, value, tuple(unknown))
    if first:
        return first._replace(unknown=tuple(unknown), lone=True)
    return Comparison(agreed, unknown=tuple(unknown))
