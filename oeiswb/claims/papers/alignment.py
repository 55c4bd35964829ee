"""Laying printed terms on an entry's: from a later start, with other signs, or as a table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from oeiswb.cache.store import Cache
from oeiswb.claims.papers.document import Display, Term
from oeiswb.entries.indexing import indexing_of
from oeiswb.entries.shape import Shape
from oeiswb.lookup.runs import is_plain

_EARLY = range(-2, 6)  # the entry's terms that a paper leaves out; negative if it adds some
_LINES = 12  # the rows, columns and diagonals of a table that a list is compared with
_TRIANGLE = Shape("triangle", None, (), False)

Positions = list[int | None]  # from 1; None for a term that the entry has no place for


class Entry:
    """A cached entry, with what is needed to find terms in it."""

    def __init__(self, cache: Cache, number: int) -> None:
        self.number, self.terms = number, cache.sequence(number).terms
        self.indexing = indexing_of(cache, number)

    @cached_property
    def positions(self) -> dict[int, list[int]]:
        """Return the first positions of each absolute value."""
        found: dict[int, list[int]] = {}
        for position, term in enumerate(self.terms, 1):
            if len(known := found.setdefault(abs(term), [])) < 20:
                known.append(position)
        return found


@dataclass(frozen=True)
class Alignment:
    """Printed terms, each with its position in an entry. `manner` says how, if not plainly."""

    entry: Entry
    terms: Sequence[Term]
    positions: Positions
    manner: str = ""
    is_late: bool = False

    @cached_property
    def pairs(self) -> list[tuple[Term, int, int]]:
        """Return each term that the entry has too, with its position and the entry's value."""
        known = self.entry.terms
        placed = zip(self.terms, self.positions, strict=True)
        return [(term, at, known[at - 1]) for term, at in placed if at and at <= len(known)]

    @cached_property
    def other_signs(self) -> bool:
        """Tell whether signs differ by a convention, and not by a slip in one or two."""
        signed = [(t, value) for t, _, value in self.pairs if value and abs(t.value) == abs(value)]
        flips = [(term.value != value, term) for term, value in signed]
        count = sum(flip for flip, _ in flips)
        alternate = any(
            len({(flip + by_row * t.row + by_column * t.column) % 2 for flip, t in flips}) == 1
            for by_row in (0, 1)
            for by_column in (0, 1)
        )
        unsigned = all(t.value > 0 for t, _ in signed) or all(value > 0 for _, value in signed)
        return count > 1 and (alternate or unsigned)

    @cached_property
    def wrong(self) -> list[tuple[Term, int, int]]:
        """Return the pairs that differ."""
        if self.other_signs:
            return [pair for pair in self.pairs if abs(pair[0].value) != abs(pair[2])]
        return [pair for pair in self.pairs if pair[0].value != pair[2]]

    @cached_property
    def agreeing(self) -> list[int]:
        return [abs(value) for term, _, value in self.pairs if abs(term.value) == abs(value)]

    @property
    def is_telling(self) -> bool:
        """Tell whether so much agrees that it is no chance."""
        return len(self.agreeing) >= 4 and not is_plain(self.agreeing)

    @property
    def is_distinctive(self) -> bool:
        """Tell whether enough agrees to single out one of the few entries that a paper cites."""
        return self.is_telling or (not self.is_late and len(set(self.agreeing)) >= 6)

    @property
    def holds(self) -> bool:
        """Tell whether nothing differs, and enough was compared to say so."""
        is_whole = len(self.pairs) == len(self.terms)
        is_enough = len(set(self.agreeing)) >= 4 or len(self.pairs) >= 8
        if self.is_late:
            is_enough = self.is_telling or (is_whole and len(set(self.agreeing)) >= 4)
        return not self.wrong and (is_enough or (is_whole and not self.is_late))

    @property
    def is_close(self) -> bool:
        """Tell whether the terms are the entry's but for a few slips."""
        few = len(self.wrong) <= max(1, len(self.pairs) // 4)
        is_enough = self.is_telling if self.is_late else len(set(self.agreeing)) >= 3
        return bool(self.wrong) and few and len(self.agreeing) >= 4 and is_enough

    @property
    def starts_alike(self) -> bool:
        """Tell whether the terms follow the entry for a while, or but for one of many."""
        if not self.wrong or self.is_late:
            return False
        first = self.pairs.index(self.wrong[0])
        is_one_of_many = len(self.wrong) == 1 and len(self.agreeing) >= 7
        return len(set(self.agreeing[:first])) >= 5 or is_one_of_many

    @property
    def is_out_of_step(self) -> bool:
        """Tell whether one term is left out or put in, and the others are right."""
        if not self.wrong or self.is_late:
            return False
        first = self.pairs.index(self.wrong[0])
        ours, theirs = ([pair[0].value for pair in self.pairs], [pair[2] for pair in self.pairs])
        slipped = ours[first:-1] == theirs[first + 1 :] or ours[first + 1 :] == theirs[first:-1]
        return slipped and 1 < first < len(ours) - 2 and len(set(ours)) >= 6

    @property
    def resembles(self) -> bool:
        return self.holds or self.is_close or self.is_out_of_step

    @property
    def has_slips(self) -> bool:
        """Tell whether right terms enclose the wrong ones. Related sequences part for good."""
        ends = (self.pairs[0], self.pairs[-1]) if self.is_close else ()
        return bool(ends) and len(self.wrong) <= 3 and not any(end in self.wrong for end in ends)

    @property
    def is_selection(self) -> bool:
        """Tell whether the terms are some of the entry's, in their order."""
        known = iter(self.entry.terms)
        return all(term.value in known for term in self.terms)

    @property
    def merit(self) -> tuple[bool, int, bool, bool]:
        score = len(self.agreeing) - len(self.wrong) * self.is_close
        return self.resembles, score, self.holds, not self.other_signs


def _as_list(entry: Entry, terms: Sequence[Term]) -> Iterator[Alignment]:
    anchors = sorted(terms, key=lambda term: -abs(term.value))[:3]
    late = {at - 1 - t.column for t in anchors for at in entry.positions.get(abs(t.value), ())}
    for shift in [*sorted(_EARLY, key=abs), *sorted(s for s in late if s >= _EARLY.stop)]:
        positions: Positions = [max(term.column + shift + 1, 0) or None for term in terms]
        manner = f"from {entry.indexing.place(shift + 1)}" if shift > 0 else ""
        yield Alignment(entry, terms, positions, manner, shift not in _EARLY)


def _as_line(entry: Entry, shape: Shape, terms: Sequence[Term]) -> Iterator[Alignment]:
    top, left = shape.origin
    for line in range(_LINES):
        for skip in (0, 1):
            below = 0 if shape.sort == "array" else line
            for name, n, k, down, right in (
                (f"row {top + line}", line, skip, 0, 1),
                (f"column {left + line}", below + skip, line, 1, 0),
                ("a diagonal", line + skip, skip, 1, 1),
            ):
                cells = ((top + n + down * t.column, left + k + right * t.column) for t in terms)
                positions = [shape.position(*cell) for cell in cells]
                if None not in positions:
                    yield Alignment(entry, terms, positions, f"as {name}", True)


def _as_table(entry: Entry, terms: Sequence[Term]) -> Iterator[Alignment]:
    known = entry.indexing.shape or _TRIANGLE
    arrays = [replace(known, sort="array", direction=way) for way in ("downwards", "upwards")]
    ends = {term.row: term.column for term in terms}
    for shape in dict.fromkeys([known, *(arrays if known.regular else ())]):
        top, left = shape.origin
        for manner, cells in (
            ("", [(term.row, term.column) for term in terms]),
            ("mirrored", [(term.row, ends[term.row] - term.column) for term in terms]),
            ("transposed", [(term.column, term.row) for term in terms]),
        ):
            for down, right in ((0, 0), (1, 0), (1, 1), (0, 1), (-1, -1), (-1, 0), (2, 0), (2, 1)):
                found = [shape.position(top + n + down, left + k + right) for n, k in cells]
                kept = [(t, at) for t, at in zip(terms, found, strict=True) if at or t.value]
                outside = sum(at is None for _, at in kept)  # zeros there are only padding
                if kept and outside <= (len(ends) if min(down, right) < 0 else 0):
                    yield Alignment(entry, [t for t, _ in kept], [at for _, at in kept], manner)
    for listed in (terms, [term for term in terms if term.value]):
        yield from _as_list(entry, [term._replace(column=k) for k, term in enumerate(listed)])


def aligned(entry: Entry, display: Display) -> Alignment:
    """Return the best way to lay a display on an entry, the plainest of equally good ones."""
    found: list[Alignment] = []
    for terms in dict.fromkeys(map(tuple, display.readings)):
        if terms[-1].row:
            found += _as_table(entry, terms)
        else:
            found += _as_list(entry, terms)
            if entry.indexing.shape:
                found += _as_line(entry, entry.indexing.shape, terms)
    return max((one for one in found if one.terms), key=lambda one: one.merit)
