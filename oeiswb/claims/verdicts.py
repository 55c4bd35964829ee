"""A verdict on one claim, and those on a whole paper."""

from collections import Counter
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from oeiswb.claims.checks import Difference, Finding
from oeiswb.claims.papers.document import Place
from oeiswb.claims.reader import Claim
from oeiswb.core.anumbers import anumber
from oeiswb.core.display import displayed
from oeiswb.core.integers import brief, to_text
from oeiswb.formats.reading import counted

Status: TypeAlias = Literal["holds", "erratum", "fails", "unchecked"]
NO_TERMS = "is cited, but no terms of it were found"


def described(difference: Difference, subject: str) -> str:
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
    """The outcome of one claim. `computed` are the entries it took from the starter set.

    A claim that was found in a paper's source has a `place`, and may have a `suggested` entry
    whose terms it prints. A formula line that fails may have a `repair`. Both have their summary
    in `said`.
    """

    claim: Claim
    status: Status
    finding: Finding
    note: str
    computed: tuple[int, ...]
    said: str = ""
    place: Place | None = None
    suggested: int | None = None
    repair: str | None = None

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
        if self.said:
            return self.said
        if self.finding.difference:
            subject = self.id or ("the formula" if self.claim.statement.formula else "the list")
            return described(self.finding.difference, subject)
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
            "summary": self.summary,
            "file": self.place and self.place.file,
            "line": self.place and self.place.line,
            "suggested": None if self.suggested is None else anumber(self.suggested),
            "repair": self.repair,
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
