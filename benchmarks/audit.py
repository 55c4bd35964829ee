"""`audit` on the full entries: its cost, how many lines it decides, and lists for a judge."""

import random
from collections import Counter

from benchmarks.harness import oeiswb, remove, show, timed, typical
from oeiswb import Cache
from oeiswb.audit.results import STATUSES
from oeiswb.audit.stored import stored_audit
from oeiswb.core.anumbers import anumber
from oeiswb.core.integers import brief

ORDINARY = ("A337962", "A016127", "A189391", "A025245", "A104763")
JUDGED = 100
_CAUSES = 12  # listed for each status
_TERMS = 30  # shown to the judge


def _share(part, whole):
    return f"{part:,} ({100 * part / max(whole, 1):.1f}%)"


def _cost(bench, db):
    first = timed(oeiswb(db, "audit", "--all"), memory=True, output=bench.work / "audit.txt")
    show("`audit --all`", f"{bench.zgreps(first.seconds)}, {first.megabytes:,.0f} MB")
    show("`audit --all`: CPU time", bench.cpu_zgreps(first.cpu))
    show("`audit --all`, nothing changed", bench.zgreps(typical(oeiswb(db, "audit", "--all"), 3)))
    seconds = timed(oeiswb(db, "audit", "--all", "--json")).seconds
    show("The same with `--json`, which prints every line", bench.zgreps(seconds))
    slowest = max(typical(oeiswb(db, "audit", entry), 3) for entry in ORDINARY)
    show(f"`audit` of one entry, the slowest of {len(ORDINARY)}", bench.zgreps(slowest))


def _reach(lines):
    formulas = [line for line in lines if line.number]
    counts = Counter(line.status for line in formulas)
    show("Formula lines of odd A-numbers", f"{len(formulas):,}")
    show("They hold or fail", _share(counts["holds"] + counts["fails"], len(formulas)))
    for status in STATUSES:
        show(status.capitalize(), _share(counts[status], len(formulas)))
        causes = Counter(line.outcome.cause for line in formulas if line.status == status)
        if status in ("unchecked", "unread"):
            listed = causes.most_common(_CAUSES)
            others = counts[status] - sum(count for _, count in listed)
            for cause, count in [*listed, ("other causes", others)]:
                show(f"{status.capitalize()}: {cause}", _share(count, len(formulas)))
    names = Counter(line.status for line in lines if not line.number)
    show("Names that hold; that fail", f"{names['holds']:,}; {names['fails']:,}")
    show("Lines on which oeiswb itself failed", sum(bool(line.fault) for line in lines))


def _case(cache, rank, line):
    """Write all that a reader needs to judge one failure."""
    entry, repair = cache.entry(line.entry), line.repair
    formulas = enumerate(entry.text.formulas if entry.text else (), 1)
    sureness = "sure" if repair and repair.sure else "not sure"
    return "\n".join(
        [
            f"## {rank}. {anumber(line.entry)} {entry.name}",
            f"Offset: {entry.offset}. Keywords: {','.join(entry.keywords or ())}",
            f"Terms: {', '.join(map(brief, entry.terms[:_TERMS]))}",
            f"LINE {line.number or '(the name)'}: {line.text}",
            f"Verdict: {line.verdict}. First difference: {line.outcome.first_difference}",
            f"Repair ({sureness}; {repair.change}): {repair.line}" if repair else "Repair: none",
            *(f"  line {k}: {text}" for k, text in formulas if k != line.number),
        ]
    )


def _write_cases(bench, cache, name, lines):
    path = bench.work / name
    cases = (_case(cache, rank, line) for rank, line in enumerate(lines, 1))
    path.write_text("\n\n".join(cases) + "\n", encoding="utf-8")
    show(f"{len(lines)} failures for a judge", path)


def audit(bench):
    """Audit a copy of the full cache, which is left in the scratch folder as `audited.db`."""
    remove(bench.work / "audited.db")
    Cache(bench.full).close()  # so that no upgrade of its format is timed
    db = bench.copy(bench.full, "audited.db")
    _cost(bench, db)
    with Cache(db) as cache:
        found = stored_audit(cache)
        lines = [line for line in found.lines if line.entry % 2]
        _reach(lines)
        wrong = [line for line in found.wrong if line.entry % 2]
        repairs = [line.repair for line in wrong if line.repair]
        counts = len(wrong), len(repairs), sum(repair.sure for repair in repairs)
        show("Wrong formulas; with a repair; with a sure one", "; ".join(f"{n:,}" for n in counts))
        show("Suspects", sum(suspect.number % 2 for suspect in found.suspects))
        failures = [line for line in lines if line.status == "fails"]
        sample = random.Random(0).sample(failures, min(JUDGED, len(failures)))
        _write_cases(bench, cache, "audit-random.md", sample)
        _write_cases(bench, cache, "audit-top.md", wrong[:JUDGED])
