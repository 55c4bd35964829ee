"""A formula line, as the OEIS writes it, checked on an entry's own offset."""

from dataclasses import replace
from fractions import Fraction

from oeiswb.audit.entry import audit_subject
from oeiswb.audit.results import CheckedLine
from oeiswb.audit.subject import Subject, subject_of
from oeiswb.cache.store import Cache
from oeiswb.claims.checks import Difference, Finding
from oeiswb.claims.reader import Claim, Statement
from oeiswb.claims.verdicts import Status, Verdict
from oeiswb.core.anumbers import anumber, cited


def _checked(subject: Subject, text: str, offset: int) -> CheckedLine:
    """Audit the entry as if the text were its only formula, and it began at the offset."""
    indexing = subject.indexing._replace(offset=offset, offset_stated=True)
    if indexing.shape and not subject.indexing.offset_stated:
        indexing = indexing._replace(shape=replace(indexing.shape, first_row=offset))
    alone = replace(subject, name="", formulas=(text,), indexing=indexing, outdated=False)
    return audit_subject(alone).lines[-1]


def _on_its_offset(subject: Subject, text: str) -> tuple[CheckedLine, str]:
    """Check a line, and say which offset was taken if the entry's is not known."""
    if subject.indexing.offset_stated:
        return _checked(subject, text, subject.offset), ""

    def merit(offset: int) -> tuple[bool, bool, bool, bool, int]:
        line = tried[offset]
        is_exact, is_decided = not line.outcome.differences, line.status == "fails"
        has_begun = line.outcome.differences[0].position if line.outcome.differences else 0
        holds = line.status == "holds"
        return holds, holds and is_exact, is_decided, bool(line.repair), has_begun

    tried = {offset: _checked(subject, text, offset) for offset in (subject.offset, 0, 1)}
    best, name = max(tried, key=merit), anumber(subject.number)
    return tried[best], (
        f"The offset of {name} is not cached, so {' and '.join(map(str, sorted(tried)))} were "
        f"tried; this verdict is for offset {best}. `oeiswb fetch {name}` gets the offset."
    )


def line_verdict(cache: Cache, number: int, text: str) -> tuple[Verdict, bool]:
    """Check a line against a cached entry. Also tell whether it could be read."""
    subject = subject_of(cache, number)
    line, on_offset = _on_its_offset(subject, " ".join(text.split()))
    outcome, repair = line.outcome, line.repair
    status: Status = "unchecked" if line.status == "unread" else line.status
    notes, difference = [line.fault or ""], None
    if outcome.differences:
        position, value = outcome.differences[0]
        has = subject.terms[position - 1] if 1 <= position <= len(subject.terms) else None
        if status == "fails":
            whole = None if value is None or Fraction(value).denominator > 1 else int(value)
            difference = Difference(position, has, whole, "")
        elif status == "holds":
            notes.append(
                f"It does not hold at {subject.indexing.place(position)}: state its range."
            )
    if repair:
        notes.append(f"It holds with one change ({repair.change}): {repair.line}")
    said = line.verdict.removeprefix("unchecked: ").replace("unread: ", "it was not read: ", 1)
    verdict = Verdict(
        Claim(anumber(number), Statement(text, number)),
        status,
        Finding(outcome.compared, difference=difference),
        " ".join(filter(None, [on_offset * (status != "unchecked"), *notes])),
        tuple(sorted(cache.computed([number, *cited(text)]))),
        said.replace("holds on", "agrees on", 1).replace("fails at", "differs at", 1),
        repair=repair.line if repair else None,
    )
    return verdict, line.status != "unread"
