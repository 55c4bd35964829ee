"""The findings of the sweep: lines of tables, absent relatives of tables, and suspects."""

import csv
import gzip
from collections import Counter
from random import Random

from benchmarks.harness import oeiswb, remove, show, timed, typical
from oeiswb import Cache, discover, discover_all, explain, import_paths
from oeiswb.discover.findings import last_sweep
from oeiswb.drafts.corrections import corrected_terms
from oeiswb.search.evidence.occurrences import entries_like
from oeiswb.search.lines.operations import alignments
from oeiswb.search.lines.tables import table_of

SPOILED = 200
EXPLAINED = 30


def _known_lines(bench):
    """Return the table of each entry whose name calls it a table's row sums or diagonal sums."""
    with (bench.data / "known-lines.tsv").open() as file:
        rows = csv.DictReader(file, delimiter="\t")
        return {int(row["entry"][1:]): int(row["table"][1:]) for row in rows}


def swept(bench):
    """Return a cache that has been swept. The sweep is made once, and kept."""
    db = bench.work / "swept.db"
    if not db.exists():
        bench.copy(bench.corpus, db.name)
    timed(oeiswb(db, "discover", "--all"))
    return db


def sweep(bench):
    """Time a first sweep with every kind, a second one, and one after a small import."""
    db = bench.copy(bench.corpus, "swept.db")
    command = oeiswb(db, "discover", "--all", "--json")
    cost = timed([*command, "--fresh"], memory=True)
    show("`discover --all`", f"{bench.zgreps(cost.seconds)}, {cost.megabytes:.0f} MB")
    show("`discover --all` when nothing has changed", bench.zgreps(typical(command, 3)))
    changed = bench.copy(db, "changed.db")
    timed(oeiswb(changed, "import", *sorted((bench.data / "oeis" / "bfiles").glob("b0[01]*"))[:20]))
    seconds = timed(oeiswb(changed, "discover", "--all", "--json")).seconds
    show("`discover --all` after importing 20 b-files", bench.zgreps(seconds))
    remove(changed)


def lines(bench):
    known = _known_lines(bench)
    with Cache(swept(bench)) as cache:
        found = discover_all(cache)
        links = {(match.number, source) for match in found.matches for source in match.sources}
        sample = Random(13).sample(sorted(known), EXPLAINED)
        traced = sum(
            any(f"A{known[n]:06d}" in str(m.recipe) for m in explain(cache, f"A{n}").matches)
            for n in sample
        )
    linked = links & set(known.items())
    show("Known lines that the sweep links to their table", f"{len(linked)} of {len(known)}")
    show("Known lines that `explain` traces to their table", f"{traced} of {EXPLAINED}")
    if bench.verbose:
        print("missed", sorted(known.items() - linked))


def _without(bench, numbers):
    """Return a cache of the corpus that lacks some entries."""
    files = [bench.work / f"without-{dump.stem}" for dump in bench.dumps]
    gone = {f"A{number:06d}" for number in numbers}
    for dump, file in zip(bench.dumps, files, strict=True):
        with gzip.open(dump, "rt") as lines, file.open("w") as out:
            out.writelines(line for line in lines if line[:7] not in gone)
    return bench.cache("without-lines", files)


def removed_lines(bench):
    """Count the known lines that come back as candidates, once they are out of the cache."""
    known, back, unique = _known_lines(bench), 0, 0
    with Cache(_without(bench, known)) as cache:
        for number, table in known.items():
            terms = bench.terms[number]
            if table in known or entries_like(cache, terms[:20], loosely=True):
                continue
            unique += 1
            candidates = discover(cache, [f"A{table}"], kinds=["tables", "lines"]).candidates
            if any(next(alignments(c.recipe, c.terms, terms), None) for c in candidates):
                back += 1
            elif bench.verbose:
                print("missed", number, "of", table)
    show("Removed lines that come back as candidates of their table", f"{back} of {unique}")


def _mistyped(random, term):
    """Change a term as a slip would: by one, or in one digit."""
    step = random.choice([1, 1, 10 ** random.randrange(len(str(abs(term))))])
    return term + random.choice([-1, 1]) * step


def _spoil(bench, cache, numbers, random):
    """Change one term in the last third of each entry. Return the positions and the true terms."""
    truth, dump = {}, bench.work / "spoiled"
    with dump.open("w") as out:
        for number in numbers:
            terms = list(bench.terms[number])
            k = random.randrange(2 * len(terms) // 3, len(terms))
            truth[number] = (k + 1, terms[k])
            terms[k] = _mistyped(random, terms[k])
            out.write(f"A{number:06d} ,{','.join(map(str, terms))},\n")
    import_paths(cache, [dump])
    return truth


def suspects(bench):
    """Count the suspects of the corpus, and then the planted errors that are reported."""
    random, db = Random(13), bench.copy(swept(bench), "spoiled.db")
    with Cache(db) as cache:
        found = discover_all(cache)
        show("Suspects in the corpus", len(found.suspects))
        for suspect in found.suspects if bench.verbose else ():
            print(suspect.number, suspect.remark, suspect.formula, found.names[suspect.number])
        ruled = {m.number: m.kind for m in reversed(found.matches) if m.kind != "lines"}
        shuffled = random.sample(sorted(ruled), len(ruled))
        own = (t for n in shuffled if ruled[n] == "tables" and (t := table_of(cache, n)) and t.rule)
        groups = {
            "tables": [next(own).number for _ in range(SPOILED)],
            "sequences": [n for n in shuffled if ruled[n] == "sequences"][:SPOILED],
        }
        truths = {name: _spoil(bench, cache, numbers, random) for name, numbers in groups.items()}
        after = discover_all(cache, top=0)
    reported = {s.number: (s.position, s.should_be) for s in after.suspects}
    for name, truth in truths.items():
        missed = [(n, *right) for n, right in truth.items() if reported.get(n) != right]
        count = f"{len(truth) - len(missed)} of {len(truth)}"
        show(f"Planted errors in {name} that are reported with the right value", count)
        if bench.verbose:
            print("missed", missed)
    remove(db)


def full_swept(bench):
    """Return a swept cache of the dumps and then the full entries. It is made once, and kept."""
    db = bench.work / "full-swept.db"
    if not db.exists():
        bench.copy(bench.corpus, db.name)
        timed(oeiswb(db, "import", bench.data / "oeis" / "oeisdata.tar.gz"))
        timed(oeiswb(db, "discover", "--all"))
    return db


def _for_a_judge(cache, suspect):
    """Return the lines that `draft` would correct, their ground, and the entry's own text."""
    entry = cache.entry(suspect.number)
    lines = [
        f"A{entry.number:06d} {entry.name}",
        f"Drafted: {corrected_terms(entry, [suspect], '_Name_')['E'][0]}",
        f"Ground: {suspect.remark}",
        f"Position in the data, from 1: {suspect.position}. Offset: {entry.offset}.",
        f"Data: {','.join(map(str, entry.terms[: max(entry.listed, suspect.position + 5)]))}",
    ]
    for field in ("comments", "formulas", "examples") if entry.text else ():
        lines += [f"{field}: {line}" for line in getattr(entry.text, field)]
    return "\n".join(lines) + "\n\n"


def corrections(bench):
    """Count the suspects and corrections on the full entries, and write those out for a judge."""
    path = bench.work / "corrections.txt"
    with Cache(full_swept(bench)) as cache:
        found = last_sweep(cache).suspects
        confirmed = [suspect for suspect in found if suspect.confirmed_by]
        path.write_text("".join(_for_a_judge(cache, s) for s in confirmed), encoding="utf-8")
    show("Suspects on the full entries", len(found))
    show("Corrections that are drafted", f"{len(confirmed)}, written to {path}")
    for section, count in Counter(suspect.confirmed_in for suspect in confirmed).most_common():
        show(f"Those that the entry's {section} confirms", count)
