"""From the trials of a formula, under each way to number a table, to one verdict.

A trial compares the formula with the cells under one reading. Formulas for tables seldom say
that they leave out an edge, so only a difference away from the edges makes one fail.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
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
from oeiswb.entries.guessing import chances
from oeiswb.entries.ranges import named_ranges
from oeiswb.entries.shape import REGULAR, Shape

GUESSED_SHAPE = "the rows of the table are a guess"
MOST_DIFFERENCES = 8
_FEWEST_FOR_ANOTHER_READING = 6  # there are many readings, so a few cells could agree by chance
_FEW_EXCEPTIONS = 2  # cells that agree, for each exception under another reading
_MOSTLY = 10  # cells that agree, for each that differs
_JUDGED_TERMS, _UNLIKELY = 120, 0.01  # for the chance that rows have 1, 2, 3, ... terms
# A name may say that the entry lists something else than its formulas give, or in another order.
_OF_OTHER_VALUES = re.compile(r"(?i)numerator|denominator|absolute value|reverse order")
_UNEVEN = re.compile(r"(?i)irregular|\b[0-9] to 2\*?[a-z]\b|<= ?k ?<= ?(?:2\*?n|floor)")
_BACKWARDS = re.compile(r"(?i)reverse|(?:decreasing|descending) (?:pow|exp)|\(n, ?n\), .\(n, ?n-1")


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


def is_against_offset(subject: Subject, shape: Shape) -> bool:
    """Tell whether a reading numbers a triangle otherwise than its offset calls for."""
    own, (row, column) = subject.shape, shape.origin
    if not (own and own.sort == shape.sort == "triangle" and subject.indexing.offset_stated):
        return False
    return row != subject.offset or (column > row and shape.origin != own.origin)


def mostly_holds(agreed: int, differences: int) -> bool:
    """Tell whether so few cells differ that a formula was surely read as it is meant."""
    return agreed >= _MOSTLY * differences and differences < MOST_DIFFERENCES


def _doubt_of_shape(subject: Subject, shape: Shape, tally: Tally) -> str | None:
    """Say why the cells may be others than a formula means. One that mostly holds settles that."""
    if not shape.stated or (shape.regular and _UNEVEN.search(subject.name)):
        return GUESSED_SHAPE
    if mostly_holds(tally.agreed, len(tally.differences)):
        return None
    ranges = named_ranges(subject.name)
    if _OF_OTHER_VALUES.search(subject.name) or ranges.first_row not in (None, shape.origin[0]):
        return AMBIGUOUS
    if shape.regular:  # the keyword tabl is sometimes given to other rows
        is_uneven = chances(subject.terms[:_JUDGED_TERMS])[REGULAR] < _UNLIKELY
        return GUESSED_SHAPE if is_uneven else None
    return GUESSED_SHAPE if None in (ranges.first_column, ranges.length) else None


def _from_the_right(subject: Subject, shape: Shape, variant: Variant) -> Outcome | None:
    """Return a verdict if a formula holds with the rows reversed, which a name may call for."""
    if shape.sort == "array":
        return None
    rows = zip(shape.rows(subject.terms), shape.row_lengths, strict=False)
    table = Table(shape, [term for row, length in rows if len(row) == length for term in row[::-1]])
    if variant.trial(table, True).differences or (tally := variant.trial(table, False)).differences:
        return None
    if (outcome := _held(tally, ["with the rows read from the right"])).status != "holds":
        return None
    return outcome if _BACKWARDS.search(subject.name) else unchecked(AMBIGUOUS)


def _others(shape: Shape, variants: Sequence[Variant]) -> Iterator[tuple[Reading, Variant]]:
    own, *others = readings(shape)
    yield from ((own, variant) for variant in variants[1:])
    yield from ((other, variant) for other in others for variant in variants if variant.numbered)


def judged(
    subject: Subject, variants: Iterable[Variant], doubt: str | None = None, on_offset: bool = False
) -> Outcome:
    """Try a formula under every reading. With a `doubt` it cannot fail, and that is the cause.

    A formula is `on_offset` if nothing in it tells where its rows begin. It is then wrong if it
    needs another first row than a triangle's offset, unless the entry's formulas speak of offsets.
    """
    if (shape := subject.shape) is None:
        return unchecked(GUESSED_SHAPE)
    first = next(variants := iter(variants))
    plain = first.trial(Table(shape, subject.terms), False)
    best = None if plain.differences else _held(plain, [first.words])
    if best and (best.status == "holds" or plain.exhausted):
        return best
    is_strict = on_offset and not any("offset" in line for line in subject.formulas)
    nearest, shifted, tried = None, None, [first, *variants]
    reach = max(plain.agreed + 1, 2 * _FEWEST_FOR_ANOTHER_READING)
    for reading, variant in _others(shape, tried):
        table, words = Table(reading.shape, subject.terms), (variant.words, reading.words)
        tally = variant.trial(table, True)
        if not tally.differences and tally.agreed:
            tally = variant.trial(table, False)
        is_wrong = is_strict and is_against_offset(subject, reading.shape)
        if tally.differences:
            if tally.agreed >= reach and not is_wrong:
                nearest, reach = (table, variant, words), tally.agreed + 1
        elif tally.agreed < _FEW_EXCEPTIONS * tally.exceptions:
            continue  # a reading that is unusual, and also needs many exceptions, is none
        elif (outcome := _held(tally, words)).status == "holds":
            if not (is_wrong and plain.differences):
                return outcome
            if reading.shape.origin[0] == shape.origin[0] and shape.first_column is None:
                best = best or unchecked(AMBIGUOUS)  # only its first column is unusual
            shifted = shifted or f"it would hold {outcome.reading}"
        elif tally.agreed >= tally.least:
            best = best or outcome
    if best:
        return best
    for variant in filter(lambda variant: variant.numbered, tried):
        if backwards := _from_the_right(subject, shape, variant):
            return backwards
    if nearest and not shifted:
        plain = nearest[1].trial(nearest[0], False)
    if doubt := doubt or _doubt_of_shape(subject, shape, plain):
        return unchecked(doubt)
    return _failed(subject, plain, [shifted] if shifted else nearest[2] if nearest else ())
