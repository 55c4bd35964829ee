"""From the trials of a formula, under each way to number a table, to one verdict.

A trial compares the formula with the cells under one reading. Formulas for tables seldom say
that they leave out an edge, so only a difference away from the edges makes one fail.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from oeiswb.audit.subject import Subject
from oeiswb.audit.table_cells import Reading, Table, readings
from oeiswb.audit.verdict import (
    AMBIGUOUS,
    BUDGET,
    FEW_TERMS,
    FEWEST_COMPARED,
    Difference,
    Outcome,
    unchecked,
)
from oeiswb.core.errors import TooLargeError
from oeiswb.entries.shape import Shape

GUESSED_SHAPE = "the rows of the table are a guess"
MOST_DIFFERENCES = 8
_FEWEST_FOR_ANOTHER_READING = 6  # there are many readings, so a few cells could agree by chance


@dataclass
class Tally:
    """What a trial found.

    `exceptions` counts the differences on an edge, and `disputed` those of them that lie within a
    stated range. `least` is the number of cells that have to agree for the formula to hold.
    """

    agreed: int = 0
    exceptions: int = 0
    disputed: int = 0
    differences: list[Difference] = field(default_factory=list)
    first_row: int | None = None
    least: int = FEWEST_COMPARED
    exhausted: bool = False

    def agree(self, row: int) -> None:
        """Count a cell that is as the formula says."""
        self.agreed += 1
        self.first_row = row if self.first_row is None else min(row, self.first_row)

    def differ(self, position: int, value: int | Fraction | None) -> None:
        """Record a difference."""
        whole = value is not None and value.denominator == 1
        self.differences.append(Difference(position, int(value or 0) if whole else value))


class Variant(NamedTuple):
    """One meaning of a formula, in `words`.

    Its `trial` takes a table, and whether to be quick: to pass over the edges, and to stop at the
    first difference. One that is not `numbered` is tried only on the entry's own numbering.
    """

    words: str
    trial: Callable[[Table, bool], Tally]
    numbered: bool = True


def _held(tally: Tally, words: Sequence[str]) -> Outcome:
    least = max(tally.least, _FEWEST_FOR_ANOTHER_READING) if any(words) else tally.least
    if tally.agreed < least:
        return unchecked(BUDGET if tally.exhausted else FEW_TERMS)
    if tally.disputed or tally.exceptions > tally.agreed:
        return unchecked(AMBIGUOUS)
    edges = "except on an edge of the table" if tally.exceptions else ""
    reading = ", ".join(filter(None, (*words, edges))) or None
    return Outcome("holds", tally.agreed, tally.first_row, reading=reading)


def _failed(subject: Subject, tally: Tally, words: Sequence[str]) -> Outcome:
    differences = tuple(sorted(dict(reversed(tally.differences)).items()))
    position, expected = differences[0]
    return Outcome(
        "fails",
        compared=tally.agreed + len(differences),
        first_difference=subject.offset + position - 1,
        expected=expected,
        differences=tuple(Difference(*pair) for pair in differences),
        reading=", ".join(filter(None, words)) or None,
    )


def _is_against_offset(subject: Subject, shape: Shape) -> bool:
    """Tell whether a reading numbers the rows of a triangle otherwise than its offset does."""
    own = subject.shape
    is_triangle = own is not None and own.sort == shape.sort != "array"
    return is_triangle and subject.indexing.stated_offset not in (None, shape.origin[0])


def _others(shape: Shape, variants: Sequence[Variant]) -> Iterator[tuple[Reading, Variant]]:
    own, *others = readings(shape)
    yield from ((own, variant) for variant in variants[1:])
    yield from ((other, variant) for other in others for variant in variants if variant.numbered)


def judged(subject: Subject, variants: Sequence[Variant], doubt: str | None = None) -> Outcome:
    """Try a formula under every reading. With a `doubt` it cannot fail, and that is the cause."""
    shape = subject.shape
    if shape is None:
        return unchecked(GUESSED_SHAPE)
    plain = variants[0].trial(Table(shape, subject.terms), False)
    best = None if plain.differences else _held(plain, [variants[0].words])
    if best and ((best.status == "holds" and not plain.exceptions) or plain.exhausted):
        return best
    nearest, exceptions = None, plain.exceptions if best and best.status == "holds" else None
    reach = plain.differences[0].position if plain.differences else 0
    for reading, variant in _others(shape, variants):
        table, words = Table(reading.shape, subject.terms), (variant.words, reading.words)
        try:
            tally = variant.trial(table, True)
            if not tally.differences and tally.agreed:
                tally = variant.trial(table, False)
        except TooLargeError:
            return best or unchecked(BUDGET)
        if tally.differences:
            if tally.agreed >= max(2 * _FEWEST_FOR_ANOTHER_READING, reach):
                nearest, reach = (table, variant, words), tally.agreed + 1
        elif (outcome := _held(tally, words)).status != "holds":
            if tally.exhausted or tally.agreed >= max(tally.least, tally.exceptions):
                best = best or outcome
        elif exceptions is None or tally.exceptions < exceptions:
            best, exceptions = outcome, tally.exceptions
            if not exceptions:
                break
    if best:
        return best
    if doubt or not shape.stated:
        return unchecked(doubt or GUESSED_SHAPE)
    if nearest:
        return _failed(subject, nearest[1].trial(nearest[0], False), nearest[2])
    return _failed(subject, plain, [variants[0].words])
