"""Verdicts on a paper's claims. Each is computed; a recorded erratum is only a prediction."""

from collections import Counter
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from oeiswb.cache.store import Cache
from oeiswb.claims.checks import Check, Difference, Finding
from oeiswb.claims.reader import Claim, Paper, Statement, located, read_claims
from oeiswb.core.anumbers import anumber, number_of
from oeiswb.core.display import displayed
from oeiswb.core.integers import brief, to_text
from oeiswb.core.progress import SILENT, Progress
from oeiswb.formats.reading import counted
from oeiswb.recipes.coerce import as_recipe
from oeiswb.recipes.tree import Recipe

Status: TypeAlias = Literal["holds", "erratum", "fails", "unchecked"]


def _described(difference: Difference, subject: str) -> str:
    claimed, value = (
        "no integer" if value is None else brief(value)
        for value in (difference.claimed, difference.value)
    )
    case = difference.case and f" ({difference.case})"
    return (
        f"differs at term {difference.position:,}{case}: "
        f"{subject} has {claimed}, the definition gives {value}"
    )


class Verdict(NamedTuple):
    """The outcome of one claim. `computed` are the entries it took from the starter set."""

    claim: Claim
    status: Status
    finding: Finding
    note: str
    computed: tuple[int, ...]

    @property
    def label(self) -> str:
        return self.claim.label

    @property
    def id(self) -> str | None:
        entry = self.claim.statement.entry
        return None if entry is None else anumber(entry)

    @property
    def compared(self) -> int:
        return self.finding.compared

    @property
    def first_difference(self) -> int | None:
        return self.finding.difference.position if self.finding.difference else None

    @property
    def summary(self) -> str:
        """Say what was found, in one phrase."""
        if self.finding.difference:
            subject = self.id or ("the formula" if self.claim.statement.formula else "the list")
            return _described(self.finding.difference, subject)
        if not self.compared:
            return "no term could be compared"
        skipped = f", with {self.finding.skipped:,} more unknown" if self.finding.skipped else ""
        return f"agrees on {counted(self.compared, 'term')}{skipped}"

    def as_json(self) -> dict[str, Any]:
        difference = self.finding.difference
        values = (difference.claimed, difference.value) if difference else (None, None)
        claimed, value = (None if value is None else to_text(value) for value in values)
        return {
            "label": self.label,
            "id": self.id,
            "status": self.status,
            "compared": self.compared,
            "first_difference": self.first_difference,
            "claimed": claimed,
            "value": value,
            "case": (difference and difference.case) or None,
            "skipped": self.finding.skipped,
            "note": self.note,
            "computed": list(map(anumber, self.computed)),
        }


@displayed
class Verification(NamedTuple):
    """The verdicts on a file's claims, in the file's order."""

    title: str
    claims: list[Verdict]

    @property
    def counts(self) -> dict[Status, int]:
        """Count the claims of each status."""
        found = Counter(verdict.status for verdict in self.claims)
        return {status: found[status] for status in get_args(Status)}

    @property
    def passed(self) -> bool:
        """Tell whether something was checked and nothing failed."""
        return not self.counts["fails"] and self.counts["unchecked"] < len(self.claims)

    @property
    def computed(self) -> set[int]:
        """Return the entries whose terms came from the starter set."""
        return {number for verdict in self.claims for number in verdict.computed}

    def as_json(self) -> dict[str, Any]:
        claims = [verdict.as_json() for verdict in self.claims]
        return {"title": self.title, "counts": self.counts, "claims": claims}


def _judge(claim: Claim, found: Finding, corrected: Finding | None) -> tuple[Status, str]:
    erratum, difference = claim.erratum, found.difference
    if not difference:
        if not found.compared:
            return "unchecked", found.obstacle
        if erratum:
            return "holds", "An erratum is recorded, but these terms do not show it."
        return "holds", found.obstacle and f"A term is unknown because {found.obstacle}"
    if not erratum:
        return "fails", ""
    if erratum.at not in (None, difference.position):
        return "fails", f"The recorded erratum is at term {erratum.at:,}, so this is another."
    if corrected is None:
        return "erratum", erratum.note
    if corrected.difference:
        return "fails", f"The correction also {_described(corrected.difference, 'it')}."
    if not corrected.compared:
        return "unchecked", f"The correction cannot be checked: {corrected.obstacle}"
    agreement = f"The correction agrees on {counted(corrected.compared, 'term')}."
    return "erratum", f"{erratum.note} {agreement}".lstrip()


def _verify(cache: Cache, paper: Paper, fetch: bool, progress: Progress) -> Verification:
    prepared = []
    for claim in paper.claims:
        with located(f"Claim {claim.label!r}"):
            correction = claim.erratum.correction if claim.erratum else None
            check = Check(claim.statement, cache)
            fix = Check(correction, cache) if correction else None
        prepared.append((claim, check, fix, check.entries | (fix.entries if fix else set())))
    needed = sorted({number for *_, entries in prepared for number in entries})
    if fetch and needed:
        from oeiswb.remote.fetch import fetch_bfiles

        fetch_bfiles(cache, needed, progress=progress)
    for number in needed:
        for note in cache.entry(number).bfile_notes if number in cache else ():
            progress.note(f"{anumber(number)}: {note}")
    computed = cache.computed(needed)
    verdicts = []
    for claim, check, fix, entries in prepared:
        with located(f"Claim {claim.label!r}"):
            found = check.run(cache, progress)
            status, note = _judge(claim, found, fix.run(cache, progress) if fix else None)
        verdicts.append(Verdict(claim, status, found, note, tuple(sorted(entries & computed))))
        progress.update("Checking claims", len(verdicts), len(prepared))
    return Verification(paper.title, verdicts)


def verify(
    cache: Cache,
    claims: str | Path | None = None,
    *,
    fetch: bool = False,
    progress: Progress = SILENT,
) -> Verification:
    """Check a file of claims, by default those of Putievskiy's paper.

    With `fetch`, the b-files of all the entries involved are downloaded first.
    """
    return _verify(cache, read_claims(claims), fetch, progress)


def verify_entry(
    cache: Cache,
    entry: str | int,
    recipe: str | Recipe,
    *,
    fetch: bool = False,
    progress: Progress = SILENT,
) -> Verification:
    """Check one entry against a recipe, on every term that both know.

    Agreement is not identity: A025633 follows `product(A001019, A001018)` for 189 terms only.

    >>> with Cache() as cache:
    ...     verify_entry(cache, "A194982", "place(A000027, edges_in)").claims[0].summary
    'differs at term 25: A194982 has 27, the definition gives 28'
    """
    number, text = number_of(entry), str(as_recipe(recipe, cache=cache))
    claim = Claim(anumber(number), Statement(text, number))
    return _verify(cache, Paper(f"{claim.label} against {text}", [claim]), fetch, progress)
