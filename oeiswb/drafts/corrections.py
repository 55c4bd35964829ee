"""The lines that correct a term of an entry.

A rule that was fitted to the terms is no ground for that: it may only look like the entry. So a
correction is drafted only where the entry itself gives the other value.
"""

from oeiswb.cache.store import CachedEntry
from oeiswb.core.integers import brief, to_text
from oeiswb.discover.results import Suspect
from oeiswb.drafts.entry import data_lines


def correction(entry: CachedEntry, suspect: Suspect, signed: str) -> dict[str, list[str]]:
    """Return the corrected data and the signed remark, by their tags, for a confirmed suspect."""
    if not suspect.confirmed_by:
        return {}
    is_listed = suspect.position <= entry.listed
    where = "" if is_listed else " in the b-file"
    change = f"from {to_text(suspect.has)} to {to_text(suspect.should_be)}"
    terms = entry.terms[: entry.listed]
    if is_listed:
        terms[suspect.position - 1] = suspect.should_be
    data = data_lines(list(map(to_text, terms))) if is_listed else {}
    return {**data, "E": [f"{suspect.place}{where} corrected {change} by {signed}"]}


def checked_apart_from(suspect: Suspect) -> str:
    """Word the evidence for the rule that a corrected term obeys."""
    return (
        f"checked for {suspect.compared} terms, apart from {suspect.place}, "
        f"where it gives {brief(suspect.should_be)}"
    )
