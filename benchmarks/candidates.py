"""The sweep's first candidates on the full entries, written out for a reader to judge."""

from benchmarks.findings import full_swept
from benchmarks.harness import show
from oeiswb import Cache, discover_all

TOP = 20
_FIELDS = ("comments", "formulas", "examples", "cross_references")


def _dossier(cache, rank, candidate):
    """Return a candidate as it is offered, and then all that its table's entry says."""
    table = cache.entry(candidate.sources[0])
    lines = [
        f"## {rank}. {candidate.name}",
        f"Terms: {', '.join(map(str, candidate.terms))}",
        f"Formula: {candidate.formula}; {candidate.indexing}",
        f"Reason: {candidate.reason}",
        f"Draft: {candidate.draft_command}",
        f"### A{table.number:06d}: {table.name}",
        f"Offset {table.offset}; keywords {', '.join(table.keywords or ())}",
        f"Terms: {', '.join(map(str, table.terms[:66]))}",
    ]
    for field in _FIELDS if table.text else ():
        lines += [f"{field}: {line}" for line in getattr(table.text, field)]
    return "\n".join(lines)


def write_dossiers(cache, candidates, file):
    """Write some candidates to a file, each with its table's text."""
    dossiers = (_dossier(cache, rank, own) for rank, own in enumerate(candidates, 1))
    file.write_text("\n\n".join(dossiers) + "\n", encoding="utf-8")


def for_the_judge(bench):
    """Write the top candidates. Whether an editor would accept each is for a reader to say."""
    file = bench.work / "candidates.md"
    with Cache(full_swept(bench)) as cache:
        candidates = discover_all(cache, top=TOP).candidates
        write_dossiers(cache, candidates, file)
    show("Candidates on the full entries, for a reader to judge", f"{len(candidates)} in {file}")
