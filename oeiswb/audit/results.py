"""What an audit finds: a verdict on each line, and the terms that are to blame."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from oeiswb.audit.verdict import Outcome, Status
from oeiswb.audit.words import in_words
from oeiswb.core.anumbers import anumber, cited
from oeiswb.core.display import displayed
from oeiswb.core.integers import brief, to_text

if TYPE_CHECKING:
    from oeiswb.audit.repairs import Repair

STATUSES: tuple[Status, ...] = ("holds", "fails", "unchecked", "unread")

_MANY_TERMS = 30  # more than these make a repair no surer
_SMALL_EDIT = 2  # characters
_LISTED_FAULTS = 10


class CheckedLine(NamedTuple):
    """A line of an `entry`, with its verdict. Its `number` is 0 for the name, and counts from 1.

    If it fails, `place` names the first term that differs, which the entry `has`. It is `blamed` on
    a term if it differs only at suspects, and `others_hold` counts the entry's lines that hold.
    A `fault` is the program's own: an error, or too much time, while it checked or mended the line.
    """

    entry: int
    number: int
    text: str
    conjecture: bool
    outcome: Outcome
    repair: Repair | None = None
    place: str | None = None
    has: int | None = None
    blamed: bool = False
    others_hold: int = 0
    fault: str | None = None

    @property
    def status(self) -> Status:
        return self.outcome.status

    @property
    def verdict(self) -> str:
        """Say the outcome in words."""
        words = in_words(self.outcome, self.place, self.has)
        return f"{words}. That term is a suspect" if self.blamed else words

    @property
    def sureness(self) -> tuple[int, ...]:
        """Return a key that is larger for a line that is more surely wrong.

        A small change that makes a line hold on many terms is no accident. And where other lines
        hold, the terms and the offset are right. A line that is only shifted may have been written
        for an earlier offset, so misprints come first.
        """
        repair, vouched = self.repair, bool(self.others_hold)
        if repair is None:
            return False, False, vouched, self.outcome.compared
        edits, terms = _edit_size(self.text, repair.line), min(repair.compared, _MANY_TERMS)
        return repair.sure, True, not repair.shifts, edits <= _SMALL_EDIT, vouched, terms, -edits

    def as_json(self) -> dict[str, Any]:
        own = {"id": anumber(self.entry), "line": self.text, "number": self.number}
        return own | self.verdict_as_json()

    def verdict_as_json(self) -> dict[str, Any]:
        """Return the keys that do not depend on the line's entry, number or text."""
        outcome, repair = self.outcome, self.repair
        return {
            "status": outcome.status,
            "conjecture": self.conjecture,
            "compared": outcome.compared,
            "valid_from": outcome.valid_from,
            "first_difference": outcome.first_difference,
            "repair": repair.line if repair else None,
            "change": repair.change if repair else None,
            "sure": bool(repair and repair.sure),
            "verdict": self.verdict,
        }


def _shared_start(one: str, other: str) -> int:
    differing = (k for k, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


def _edit_size(old: str, new: str) -> int:
    """Count the characters from the first that a repair changes to the last.

    >>> _edit_size("a(n-1) + a(3)", "a(n-1) + a(n-3)")
    2
    """
    start = _shared_start(old, new)
    end = _shared_start(old[start:][::-1], new[start:][::-1])
    return max(len(old), len(new)) - start - end


class WrongTerm(NamedTuple):
    """A suspect: a term that breaks the entry's own line, which `compared` other terms obey.

    It has the fields of a suspect of `discover`. `position` counts from 1, and `confirmed_by` is
    the line, which is `confirmed_in` the name or a formula. So many `lines` agree on the value.
    It is not `sure` if they are all conjectures, or all rest on one other entry. Then they confirm
    nothing, and the JSON has no `confirmed_by`.
    """

    number: int
    position: int
    has: int
    should_be: int
    place: str
    compared: int
    last: bool
    confirmed_in: str
    confirmed_by: str
    lines: int = 1
    sure: bool = True

    @property
    def remark(self) -> str:
        """Say what is wrong and on what evidence."""
        more = f" {self.lines} of its lines agree on that value." if self.lines > 1 else ""
        if not self.sure:
            more += " That is a conjecture or rests on another entry, so recompute the term."
        return (
            f"{self.place.replace('term', 'Term')} is {brief(self.has)}. The entry's own "
            f"{self.confirmed_in}, which agrees on {self.compared:,} other terms, gives "
            f'{brief(self.should_be)}: "{self.confirmed_by}"{more}'
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "id": anumber(self.number),
            "position": self.position,
            "place": self.place,
            "has": to_text(self.has),
            "should_be": to_text(self.should_be),
            "formula": self.confirmed_by,
            "indexing": "",
            "recipe": None,
            "sources": list(map(anumber, sorted(cited(self.confirmed_by) - {self.number}))),
            "kind": "audit",
            "compared": self.compared,
            "last": self.last,
            "confirmed_in": self.confirmed_in if self.sure else None,
            "confirmed_by": self.confirmed_by if self.sure else None,
            "remark": self.remark,
        }


class EntryAudit(NamedTuple):
    """The audit of one entry. Unless it `has_text` in the cache, only its name was read."""

    number: int
    name: str
    lines: list[CheckedLine]
    suspects: list[WrongTerm]
    has_text: bool = True


def ranked(lines: Iterable[CheckedLine]) -> list[CheckedLine]:
    """Return the wrong formulas, with the most surely wrong first. A suspect's are not wrong."""
    wrong = [line for line in lines if line.status == "fails" and not line.blamed]
    return sorted(wrong, key=lambda line: line.sureness, reverse=True)


def fault_warnings(lines: Iterable[CheckedLine]) -> list[str]:
    """Name the lines on which the program failed."""
    texts = [
        f"{anumber(line.entry)}, {f'line {line.number}' if line.number else 'name'}: {line.fault}."
        for line in lines
        if line.fault
    ]
    if more := texts[_LISTED_FAULTS:]:
        texts[_LISTED_FAULTS:] = [f"The like happened on {len(more):,} more lines."]
    return texts


@displayed
@dataclass(frozen=True, repr=False)
class Audit:
    """The result of `audit` or `audit_all`, on so many `audited` entries.

    `wrong` ranks the formulas that fail, but for those that only a suspect breaks. `counts` has the
    number of lines of each status, and `names` the names of the entries that are reported on.
    `entries` is filled only where they were asked for one by one.
    """

    audited: int
    counts: Mapping[str, int]
    wrong: list[CheckedLine]
    suspects: list[WrongTerm]
    names: Mapping[int, str]
    _read_lines: Callable[[], list[CheckedLine]]
    entries: list[EntryAudit] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @cached_property
    def lines(self) -> list[CheckedLine]:
        """Every line, by entry. After `audit_all` they are read from the cache on first use."""
        return self._read_lines()

    @property
    def passed(self) -> bool:
        """Tell whether no line fails."""
        return not self.counts["fails"]

    def __repr__(self) -> str:
        return f"<Audit: {', '.join(f'{status} {n}' for status, n in self.counts.items())}>"

    def as_json(self) -> dict[str, Any]:
        return {"lines": [line.as_json() for line in self.lines], **self.summary_as_json()}

    def summary_as_json(self) -> dict[str, Any]:
        """Return all the keys but `lines`."""
        return {
            "audited": self.audited,
            "counts": dict(self.counts),
            "suspects": [suspect.as_json() for suspect in self.suspects],
            "notes": self.notes,
            "warnings": self.warnings,
        }
