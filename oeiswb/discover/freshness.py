"""Stored findings follow their entries: they are restated, or found to be stale.

A row is stale if changed terms break it, or if it is a line of a table that is cut into other rows.
Otherwise its formula is stated again, on the offsets and shapes that the entries have today.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from oeiswb.cache.offsets import offsets
from oeiswb.cache.relations import Stored
from oeiswb.cache.stamps import fingerprint, joined, released_fingerprint, stamps, text_stamp
from oeiswb.cache.store import Cache
from oeiswb.core.errors import InputError
from oeiswb.core.integers import to_text
from oeiswb.discover.results import Candidate
from oeiswb.entries.indexing import indexing_of
from oeiswb.kinds.lines.tracing import Trace
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.offsets import by_position
from oeiswb.recipes.parser import parse
from oeiswb.recipes.tree import Call, Entry, walk
from oeiswb.search.engine.compare import compare
from oeiswb.search.engine.stating import indexed_as, stated
from oeiswb.search.evidence.occurrences import entries_like
from oeiswb.search.lines.operations import LINES, uneven_row_sums

_MOST_RESTATED = 1000  # rows of a whole sweep, which take a second or two


class Followed(NamedTuple):
    """The `rows` that are true of the entries as they are, and the number of `stale` ones."""

    rows: list[Stored]
    stale: int


def _entries(row: Stored) -> tuple[int, ...]:
    return (row.target, *row.sources)


def _has_the_same_terms(cache: Cache, row: Stored, now: str) -> bool:
    if "/" not in row.fingerprint:
        return row.fingerprint == released_fingerprint(cache, _entries(row))
    return row.fingerprint.partition("/")[0] == now.partition("/")[0]


def _compared_again(cache: Cache, row: Stored) -> Stored | None:
    """Return a row whose recipe agrees as far as it did, and breaks just as it did."""
    if row.unsorted_at:
        return None
    terms = cache.sequence(row.target).terms
    result = compare(evaluate(row.recipe, cache), terms)
    if result.first_difference != row.first_difference or result.compared < row.compared:
        return None
    if not (position := result.first_difference):
        return row._replace(compared=result.compared, unchecked=len(terms) - result.compared)
    value = None if result.value is None else to_text(result.value)
    if (to_text(terms[position - 1]), value) != (row.has, row.value):
        return None
    if not row.place:
        return row
    return row._replace(unchecked=len(terms) - position) if result.lone else None


def _as_a_line(cache: Cache, row: Stored) -> Stored | None:
    """Return a line of a table under today's title, unless the table has another shape."""
    parts = list(walk(by_position(parse(row.recipe))))
    for table in (part for part in parts if isinstance(part, Call | Entry)):
        entry = table.args[0] if isinstance(table, Call) and table.name == "continued" else table
        if isinstance(entry, Entry) and (shape := indexing_of(cache, entry.number).shape):
            uneven = [uneven_row_sums(shape.width)] if shape.width and not shape.regular else []
            for line in (*LINES, *uneven):
                trace = Trace(0.0, entry.number, row.compared, line)
                if line.apply(table) in parts and trace.cuts_rightly(cache):
                    return row._replace(remark=trace.title(cache))
    return None


def current(cache: Cache, row: Stored) -> Stored | None:
    """Return a stored row as it holds of today's entries, or None if it is stale."""
    now = fingerprint(cache, _entries(row))
    if now == row.fingerprint:
        return row
    try:
        held = row if _has_the_same_terms(cache, row, now) else _compared_again(cache, row)
    except InputError:  # an entry has lost its terms
        return None
    if held and held.group == "lines":
        held = _as_a_line(cache, held)
    if not held:
        return None
    recipe = parse(held.recipe)
    formula = stated(cache, recipe, held.target)
    # An earlier release's recipe that counts by position is true on any offset, and stays as it is.
    stays = "/" not in row.fingerprint and not (
        isinstance(recipe, Call) and recipe.offset is not None
    )
    return held._replace(
        recipe=held.recipe if stays else str(indexed_as(recipe, formula)),
        formula=formula.text,
        indexing=formula.indexing,
        fingerprint=now,
    )


def followed(cache: Cache, rows: Sequence[Stored]) -> Followed:
    """Bring all the rows of a sweep up to date.

    After a large import, only the suspects and the best findings are restated. The others count
    as stale until the next sweep.
    """
    known = stamps(cache, (number for row in rows for number in _entries(row)))
    placed = {number for number, first in offsets(cache, known).items() if first is not None}

    def is_unchanged(row: Stored) -> bool:
        if "/" in row.fingerprint:
            return row.fingerprint == joined(known, _entries(row))
        # An earlier release noted only the terms. An offset that is still unknown has not changed.
        is_unplaced = bool(row.formula) and placed.isdisjoint(_entries(row))
        return is_unplaced and row.fingerprint == released_fingerprint(cache, _entries(row))

    kept: list[Stored] = []
    changed: list[Stored] = []
    for row in rows:
        (kept if is_unchanged(row) else changed).append(row)
    changed.sort(key=lambda row: (not row.place, -row.priority))
    kept += filter(None, (current(cache, row) for row in changed[:_MOST_RESTATED]))
    return Followed(kept, len(rows) - len(kept))


def _candidate_stamp(cache: Cache, candidate: Candidate) -> str:
    return f"{fingerprint(cache, candidate.sources)} {text_stamp(cache, candidate.sources)}"


def stamped(cache: Cache, candidate: Candidate) -> dict[str, Any]:
    """Return a candidate as it is stored: with a digest of the entries that it is made from."""
    return {**candidate.as_json(), "stamp": _candidate_stamp(cache, candidate)}


def current_candidate(cache: Cache, stored: dict[str, Any]) -> Candidate | None:
    """Undo `stamped`, unless those entries have changed or the candidate has become an entry."""
    candidate = Candidate.from_json(stored)
    is_same = stored.get("stamp") in (None, _candidate_stamp(cache, candidate))
    return candidate if is_same and not entries_like(cache, candidate.terms) else None
