"""Joining what the last `audit --all` found to what a sweep found."""

from dataclasses import replace

from oeiswb.audit.results import WrongTerm
from oeiswb.audit.stored import stored_audit
from oeiswb.cache.store import Cache
from oeiswb.discover.discovery import Discovery
from oeiswb.discover.results import AUDIT, Suspect
from oeiswb.recipes.tree import Listed

_NO_AUDIT = (
    "No audit has been run, so no wrong formulas are listed. `oeiswb audit --all` finds them."
)


def as_suspect(cache: Cache, term: WrongTerm) -> Suspect:
    """Restate a term that the audit blames.

    Not every line is a recipe, so the suspect's recipe lists the terms up to the corrected one.
    """
    corrected = (*cache.sequence(term.number).take(term.position - 1), term.should_be)
    return Suspect(
        *(term.number, term.position, term.has, term.should_be, str(Listed(corrected))),
        *(term.place, term.compared, term.last),
        formula=term.confirmed_by,
        kind=AUDIT,
        confirmed_in=term.confirmed_in if term.sure else None,
        confirmed_by=term.confirmed_by if term.sure else None,
        blamed=term,
    )


def joined(cache: Cache, swept: list[Suspect], blamed: list[WrongTerm]) -> list[Suspect]:
    """Return each suspect once, the confirmed ones first, and among equals those of the sweep."""
    suspects = [*swept, *(as_suspect(cache, term) for term in blamed)]
    by_place: dict[tuple[int, int], Suspect] = {}
    for own in sorted(suspects, key=lambda own: not own.confirmed_by):
        by_place.setdefault((own.number, own.position), own)
    return list(by_place.values())


def with_audit(cache: Cache, found: Discovery) -> Discovery:
    """Add the stored audit's wrong formulas and suspects. Nothing is audited."""
    audit = stored_audit(cache)
    return replace(
        found,
        wrong=audit.wrong,
        suspects=joined(cache, found.suspects, audit.suspects),
        names={**audit.names, **found.names},
        audited=audit.audited,
        audit_note=" ".join(audit.notes) if audit.audited else _NO_AUDIT,
    )
