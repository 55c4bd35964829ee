"""Finding a run of terms, with wildcards, in stored entries."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from math import log2
from typing import NamedTuple

from oeiswb.cache import grams
from oeiswb.cache.lookups import stored_rows
from oeiswb.cache.store import Cache
from oeiswb.core.integers import brief, to_int, to_text
from oeiswb.formats.reading import Filled, Term
from oeiswb.formats.records import unframe
from oeiswb.lookup.signs import IN_A_LIST, sign_words

ANY_TERM = "_"
ANY_STRETCH = "__"

_ECHOED = 40
# What is taken off an entry's fame, in bits: for each doubling of the run's position, and where
# the signs differ (twice that if a minus was typed).
# People often leave off a term or two, so the first three positions cost little.
_POSITION_BITS = 2.0
_EARLY_BITS = 0.4
SIGN_BITS = 6.0
AS_TYPED_BITS = 100.0  # a table that an entry has as it was typed comes before everything else
_TELLING_BITS = 24


class Filtered(NamedTuple):
    """The entries that pass (None for all), those ruled out, and each name's relevance in bits."""

    within: set[int] | None
    without: set[int]
    relevance: dict[int, float]
    notes: list[str]


UNFILTERED = Filtered(None, set(), {}, [])


class Place(NamedTuple):
    """Where an entry has what was sought: `span` terms from `position`, of which so many were
    `compared`. The other fields are those of a `Hit`."""

    position: int
    span: int
    compared: int
    differs: str = ""
    filled: tuple[Filled, ...] = ()
    unchecked: int = 0
    other_signs: bool = False


def lateness_bits(position: int) -> float:
    """Return what a hit loses for not standing at the start of its entry."""
    late = position - 1
    return _EARLY_BITS * late if late < 3 else _POSITION_BITS * log2(late)


def is_plain(terms: Sequence[int]) -> bool:
    """Tell whether many entries would agree with these terms by chance.

    Each term counts for the bits of itself, or of its first or second difference if less.

    >>> is_plain([1, 1, 1, 1, 1, 1, 1, 2, 3]), is_plain([1, 2, 5, 14, 42, 132, 429, 1430])
    (True, False)
    """
    triples = zip([0, 0, *terms], [0, *terms], terms[:200], strict=False)
    bits = (min(abs(c), abs(c - b), abs(c - 2 * b + a)).bit_length() for a, b, c in triples)
    return sum(bits) + len(terms) / 2 < _TELLING_BITS


def _split(tokens: Sequence[str], marks: Collection[str]) -> list[list[str]]:
    pieces: list[list[str]] = [[]]
    for token in tokens:
        if token in marks:
            pieces.append([])
        else:
            pieces[-1].append(token)
    return [piece for piece in pieces if piece]


class Run:
    """Terms in a row, as canonical text. With `gaps`, any stretch may lie between two of them.

    An `anchored` run must begin its entry.

    >>> Run(["1", "_", "-3"]).find(",5,1,2,3,4,")
    (2, 3)
    """

    def __init__(
        self,
        tokens: Sequence[str],
        signed: bool = False,
        gaps: bool = False,
        anchored: bool = False,
    ) -> None:
        self.tokens, self.signed, self.gaps = list(tokens), signed, gaps
        self.anchored = anchored and self.tokens[0] != ANY_STRETCH
        wanted = self.tokens if signed else [token.lstrip("-") for token in tokens]
        pieces = _split(wanted, [ANY_STRETCH])
        self._pieces = [[token] for piece in pieces for token in piece] if gaps else pieces
        self.plain = len(self._pieces) == 1 and not {ANY_TERM, ANY_STRETCH} & set(tokens)
        self._needle = f",{','.join(wanted)},"
        self._patterns = [
            re.compile("".join(",[^,]+" if t == ANY_TERM else f",{t}" for t in piece) + "(?=,)")
            for piece in ([] if self.plain else self._pieces)
        ]

    @classmethod
    def of(cls, terms: Iterable[Term]) -> Run:
        """Make the run of some terms, with a wildcard for each unknown one."""
        return cls([ANY_TERM if term is None else to_text(term) for term in terms])

    def __str__(self) -> str:
        manner = "in this order, with any gaps" if self.gaps else "in a row"
        manner += ", from the first term" * self.anchored
        signs = "with these signs" if self.signed else "signs ignored"
        shown = list(map(brief, self.tokens))
        if len(shown) > _ECHOED:
            shown[_ECHOED - 3 : -2] = [f"... ({len(shown):,} in all) ..."]
        return f"the terms {', '.join(shown)} ({manner}, {signs})"

    def stretches(self) -> list[list[int]]:
        """Return the parts that have no wildcard, which is what the index can look for."""
        return [list(map(to_int, s)) for piece in self._pieces for s in _split(piece, [ANY_TERM])]

    def find(self, framed: str) -> tuple[int, int] | None:
        """Return the position of the first occurrence, and how many terms it spans."""
        if not self.signed and "-" in framed:
            framed = framed.replace("-", "")
        if self.plain:
            start = framed.find(self._needle)
            if self.anchored and start:
                return None
            return None if start < 0 else (framed.count(",", 0, start) + 1, len(self.tokens))
        start, end = -1, 0
        for pattern in self._patterns:  # the leftmost place for each piece leaves the most room
            found = pattern.search(framed, end)
            if not found or (self.anchored and start < 0 < found.start()):
                return None
            start, end = found.start() if start < 0 else start, found.end()
        return framed.count(",", 0, start) + 1, framed.count(",", start, end)

    def with_signs(self) -> Run:
        """Return the same run, to be matched sign for sign."""
        return Run(self.tokens, True, self.gaps, self.anchored)

    def place(self, framed: str) -> Place | None:
        """Describe the first occurrence, with what it has for each wildcard."""
        if not (found := self.find(framed)):
            return None
        position, span = found
        known = sum(token not in (ANY_TERM, ANY_STRETCH) for token in self.tokens)
        if self.gaps or ANY_STRETCH in self.tokens:
            return Place(position, span, known)
        terms = unframe(framed, position - 1 + span)[position - 1 :]
        if terms == self.tokens:
            return Place(position, span, known)
        pairs = list(enumerate(zip(self.tokens, map(to_int, terms), strict=True)))
        filled = tuple(Filled(term, k + 1) for k, (token, term) in pairs if token == ANY_TERM)
        typed = [(0, k, to_int(token), term) for k, (token, term) in pairs if token != ANY_TERM]
        signs = sign_words(typed, IN_A_LIST)
        return Place(position, span, known, signs, filled, other_signs=bool(signs))


def narrowed(cache: Cache, runs: Sequence[Run], within: set[int] | None) -> set[int] | None:
    """Return the entries of `within` that may contain all the runs. None stands for all."""
    found = grams.candidates(cache, [stretch for run in runs for stretch in run.stretches()])
    if found is None or within is None:
        return within if found is None else found
    return found & within


def scored_runs(cache: Cache, runs: Sequence[Run], allowed: Filtered) -> list[tuple[float, int]]:
    """Check each proposed entry on its text. Return a score and minus the A-number of each hit."""
    without, relevance = allowed.without, allowed.relevance
    first, *others = runs
    with_signs = first.with_signs()
    negative = any(token[0] == "-" for token in first.tokens)
    scores = []
    for number, score, terms in stored_rows(cache, narrowed(cache, runs, allowed.within)):
        found = first.find(terms)
        if not found or number in without or (others and not all(r.find(terms) for r in others)):
            continue
        if negative or "-" in terms:
            signed = with_signs.find(terms)
            found, score = signed or found, score - SIGN_BITS * (1 + negative) * (not signed)
        score -= lateness_bits(found[0])
        scores.append((score + relevance[number] if relevance else score, -number))
    return scores
