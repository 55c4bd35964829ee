"""The first formulas and links that entries lack, written out for a reader to judge."""

from benchmarks.findings import full_swept
from benchmarks.harness import show
from oeiswb import Cache
from oeiswb.core.anumbers import anumber, cited
from oeiswb.discover.findings import last_sweep
from oeiswb.drafts.additions import checked_for, conjecture_line

JUDGED = 40
_SHOWN_TERMS = 45


def _entry(cache, number):
    entry = cache.entry(number)
    yield f"{anumber(number)} {entry.name}"
    yield f"  offset: {entry.offset}; keywords: {','.join(entry.keywords)}"
    yield f"  terms: {','.join(map(str, entry.terms[:_SHOWN_TERMS]))}"
    for part in ("comments", "formulas", "examples", "links", "references", "cross_references"):
        yield from (f"  {part}: {line}" for line in getattr(entry.text, part))


def write_for_judge(db, path):
    """Write each of the first findings as `draft` words it, above the entries that it is about."""
    with Cache(db) as cache, path.open("w") as out:
        found = last_sweep(cache)
        for rank, match in enumerate(found.lacking[:JUDGED], 1):
            line = conjecture_line(found.statement(match), checked_for(match))
            print(f"## {rank}. For {anumber(match.number)}\n{line}\n", file=out)
            for number in (match.number, *sorted(cited(match.formula) - {match.number})):
                print(*_entry(cache, number), "", sep="\n", file=out)
        return len(found.lacking[:JUDGED])


def lacking(bench):
    path = bench.work / "lacking.txt"
    count = write_for_judge(full_swept(bench), path)
    show("Lacking formulas and links, written out for a reader to judge", f"{count}, in {path}")
