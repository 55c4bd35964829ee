"""The lines that correct a term of an entry, or a formula.

A rule that was fitted to the terms is no ground to correct a term: it may only look like the entry.
So that is drafted only where the entry itself gives the other value.
"""

from collections.abc import Sequence

from oeiswb.audit.results import WrongTerm
from oeiswb.cache.store import CachedEntry
from oeiswb.core.integers import brief, to_text
from oeiswb.discover.results import Suspect
from oeiswb.drafts.entry import data_lines

_END_OF_BLOCK = "(End)"


def _is_confirmed(suspect: Suspect | WrongTerm) -> bool:
    return suspect.sure if isinstance(suspect, WrongTerm) else bool(suspect.confirmed_by)


def corrected_terms(
    entry: CachedEntry, suspects: Sequence[Suspect | WrongTerm], signed: str
) -> dict[str, list[str]]:
    """Return the corrected data and the signed remarks, by their tags, for confirmed suspects."""
    terms, remarks = entry.terms[: entry.listed], []
    for suspect in filter(_is_confirmed, suspects):
        is_listed = suspect.position <= entry.listed
        if is_listed:
            terms[suspect.position - 1] = suspect.should_be
        where = "" if is_listed else " in the b-file"
        change = f"from {to_text(suspect.has)} to {to_text(suspect.should_be)}"
        remarks.append(f"{suspect.place}{where} corrected {change} by {signed}")
    is_changed = terms != entry.terms[: entry.listed]
    data = data_lines(list(map(to_text, terms))) if is_changed else {}
    return {**data, "E": remarks} if remarks else {}


def corrected_formula(mended: str, signed: str) -> str:
    """Sign a mended line, after its author's signature and within its block.

    >>> corrected_formula("a(n) = 2^n. (End)", "_Ann Lee_, Jul 10 2026")
    'a(n) = 2^n. [corrected by _Ann Lee_, Jul 10 2026] (End)'
    """
    line, end, rest = mended.partition(_END_OF_BLOCK)
    return f"{line.rstrip()} [corrected by {signed}] {end}{rest}".rstrip()


def checked_apart_from(suspect: Suspect) -> str:
    """Word the evidence for the rule that a corrected term obeys."""
    return (
        f"checked for {suspect.compared} terms, apart from {suspect.place}, "
        f"where it gives {brief(suspect.should_be)}"
    )
