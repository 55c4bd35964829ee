"""Which entry some printed terms are meant to be. A doubt leaves them unpaired, never wrong."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from heapq import nlargest
from itertools import groupby
from typing import NamedTuple

from oeiswb.cache.store import Cache
from oeiswb.claims.papers.alignment import Alignment, Entry, aligned
from oeiswb.claims.papers.document import Display
from oeiswb.claims.papers.lists import FEWEST
from oeiswb.claims.papers.wording import Citation, between, surroundings
from oeiswb.core.errors import InputError
from oeiswb.formats.reader import read
from oeiswb.lookup.readings import matches_for
from oeiswb.lookup.runs import is_plain

_SOUGHT = 60  # terms of a list, or rows of a table, that are looked up
_TRIED = 5  # of the entries that a look-up finds


class Pairing(NamedTuple):
    """A display, laid on the entry that the paper means, if any, and on another that it is.

    If `meant` does not resemble the display, then the paper cites the wrong entry. A `similar`
    entry differs in a few terms, but nothing shows that it is meant.
    """

    display: Display
    meant: Alignment | None = None
    other: Alignment | None = None
    nearby: tuple[int, ...] = ()
    miscited: bool = False
    similar: Alignment | None = None


class Pairer:
    """Pairs the displays of one paper with the entries that it cites."""

    def __init__(self, cache: Cache, text: str, cited: Sequence[Citation]) -> None:
        self._cache, self._text, self._cited = cache, text, cited
        self._entries: dict[int, Entry] = {}
        self._everywhere = list(dict.fromkeys(citation.number for citation in cited))

    def _entry(self, number: int) -> Entry | None:
        if number not in self._entries and number in self._cache:
            self._entries[number] = Entry(self._cache, number)
        return self._entries.get(number)

    def _laid(self, display: Display, numbers: Iterable[int]) -> list[Alignment]:
        entries = filter(None, map(self._entry, numbers))
        found = (aligned(entry, display) for entry in entries)
        return sorted(found, key=lambda one: (one.holds, one.merit), reverse=True)

    def resembles(self, display: Display, number: int) -> bool:
        """Tell whether a display has an entry's terms, but for a few slips."""
        return any(one.resembles for one in self._laid(display, [number]))

    def _near(self, display: Display, paragraphs: int) -> tuple[int, ...]:
        stretch = surroundings(self._text, display.start, display.end, paragraphs)
        found = sorted(between(self._cited, *stretch), key=lambda c: abs(c.start - display.start))
        return tuple(dict.fromkeys(citation.number for citation in found))[:20]

    def _sharing(self, display: Display, numbers: Iterable[int]) -> list[Alignment]:
        """Lay a display on those of some entries that have most of its values."""
        readings = [{abs(term.value) for term in terms} for terms in display.readings]
        likely = (
            entry.number
            for entry in filter(None, map(self._entry, numbers))
            if any(3 * len(own & entry.positions.keys()) >= 2 * len(own) for own in readings)
        )
        return self._laid(display, likely)

    def _looked_up(self, display: Display) -> Alignment | None:
        """Return the best known entry that has these terms."""
        for terms in dict.fromkeys(map(tuple, display.readings)):
            rows = [[t.value for t in row][:_SOUGHT] for _, row in groupby(terms, lambda t: t.row)]
            try:
                matches = matches_for(self._cache, read(rows[:_SOUGHT] if rows[1:] else rows[0]))
            except InputError:  # the cells form no table that can be sought
                continue
            for _, order, _ in nlargest(_TRIED, matches, key=lambda match: match[:2]):
                for found in self._laid(display, [-order]):
                    if found.holds and (found.is_telling or not found.is_late):
                        return found
        return None

    def pairings(self, display: Display) -> Iterator[Pairing]:
        """Pair a display, or else its parts. What is doubtful and is no cited entry is dropped."""
        whole = self._paired(display)
        if whole.meant and not whole.miscited:
            yield whole
            covered = {term.at for term in whole.meant.terms}
            for part in display.parts:  # such as a column of row sums
                if not any(term.at in covered for term in part.terms[1:]) and part.terms[-1].value:
                    yield from self.pairings(replace(part, doubtful=len(part.terms) < FEWEST))
            return
        parts = [found for part in display.parts for found in self.pairings(part)]
        if any(part.meant for part in parts):
            yield from parts
            checked = {term.at for part in parts for term in part.display.terms}
            if not display.doubtful and any(term.at not in checked for term in display.terms):
                rest = replace(display, owners=(), remark="Only some of its lines were checked.")
                yield Pairing(rest, None, whole.other)
        elif whole.meant or not display.doubtful:
            yield whole
        else:
            yield from parts

    def _paired(self, display: Display) -> Pairing:
        owned = self._laid(display, display.owners)
        if owned and owned[0].holds:
            return Pairing(display, owned[0])
        nearby = self._near(display, 2)
        near = self._sharing(display, nearby)
        if display.doubtful:
            sure = [one for one in near if one.holds and not is_plain(one.agreeing)]
            slips = [one for one in owned if one.is_close and len(one.agreeing) > FEWEST]
            slips += [one for one in near if one.has_slips and one.is_telling]
            if not sure and slips and not self._looked_up(display):
                return Pairing(display, slips[0])
            return Pairing(display, sure[0] if sure else None)
        if len(owned) < len(display.owners):
            return Pairing(display, None, self._looked_up(display), nearby)
        far = [one for one in self._sharing(display, self._everywhere) if one.is_distinctive]
        beside = [one for one in near if one.holds and (one.is_telling or not one.is_late)]
        exact = next((one for one in beside + far if one.holds), None)
        if exact and not owned:
            return Pairing(display, exact)
        other = exact or self._looked_up(display)
        if owned:
            best = owned[0]
            if best.resembles or (best.starts_alike and not other):
                return Pairing(display, best, other)
            if other and _is_miscited(display, best, other):
                return Pairing(display, best, other, miscited=True)
        close = [] if other else [one for one in near + far if one.is_close]
        for one in close:
            if one.has_slips and (one.is_telling or one.entry.number in self._near(display, 1)):
                return Pairing(display, one)
        return Pairing(display, None, other, nearby, similar=next(iter(close), None))


def _is_miscited(display: Display, cited: Alignment, other: Alignment) -> bool:
    """Tell whether terms are surely another entry's, and no part of the one that is cited."""
    fewest = 6 if display.sort == "row" else 5  # a short row may hold parameters
    is_clear = other.is_telling or (len(other.agreeing) >= fewest and len(set(other.agreeing)) > 3)
    is_list = not display.terms[-1].row
    of_a_table = is_list and cited.entry.indexing.shape and not other.entry.indexing.shape
    is_part = cited.is_selection
    return bool(cited.wrong) and is_clear and not of_a_table and not is_part
