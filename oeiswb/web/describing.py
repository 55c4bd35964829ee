"""The page of one entry."""

from collections.abc import Iterator
from functools import partial

from oeiswb.audit.entry import audit_entry
from oeiswb.audit.results import CheckedLine, EntryAudit
from oeiswb.cache.store import Cache
from oeiswb.core.integers import brief
from oeiswb.discover.audited import joined
from oeiswb.discover.profile import Profile, profile
from oeiswb.entries.lines import formula_lines
from oeiswb.render.entry import facts
from oeiswb.render.prose import sections
from oeiswb.render.statements import statement_of
from oeiswb.web.grids import Cell, Grid, Place, grid
from oeiswb.web.templates import filled

_PICTURED_TERMS = 1035  # 45 rows of a triangle


def _cells(known: Profile) -> dict[Place, int]:
    """Return the position of the term in each of the first cells, if the entry is a table."""
    shape, count = known.indexing.shape, min(len(known.entry.terms), _PICTURED_TERMS)
    rows = shape.grid(range(1, count + 1)) if shape else []
    return {(n, k): position for n, row in enumerate(rows) for k, position in enumerate(row)}


def _table(known: Profile, cells: dict[Place, int], marked: list[Place]) -> Grid | None:
    """Lay out a table under its own numbers. It reaches at least as far as the `marked` cells."""
    if not (cells and (shape := known.indexing.shape)):
        return None
    labels = None if shape.first_row is None else shape.origin
    texts = {at: Cell(brief(known.entry.terms[position - 1])) for at, position in cells.items()}
    if not marked:
        return grid(texts, labels).narrowed()
    rows: list[list[Cell]] = [[] for _ in range(max(texts)[0] + 1)]
    for (n, _), cell in texts.items():
        rows[n].append(cell)
    height = max(max(marked)[0] + 2, len(grid(texts).narrowed().rows))
    return Grid(rows[:height], labels, height < len(rows))


def _verdicts(known: Profile, audit: EntryAudit) -> dict[int, CheckedLine]:
    """Return each line's verdict by its number. A marker, or the rest of a line, has none."""
    lines = formula_lines(audit.name, known.entry.text.formulas if known.entry.text else ())
    silent = {line.number for line in lines if not line.body}
    return {line.number: line for line in audit.lines if line.number not in silent}


def _page(cache: Cache, known: Profile, audit: EntryAudit | None = None) -> str:
    cells, entry = _cells(known), known.entry
    suspects = joined(cache, list(known.suspects), audit.suspects if audit else [])
    suspected = {suspect.position for suspect in suspects}
    marked = [at for at, position in cells.items() if position in suspected]
    relatives = {relative.number for relative in known.relatives}
    return filled(
        "profile.html",
        profile=known,
        facts=facts(known),
        suspects=suspects,
        verdicts=_verdicts(known, audit) if audit else {},
        sections=sections(entry.text) if entry.text else [],
        cells={at: entry.terms[position - 1] for at, position in cells.items()},
        table=_table(known, cells, marked),
        marked=marked,
        users=list({r.number: r for r in known.used_by if r.number not in relatives}.values()),
        statement=partial(statement_of, cache),
    )


def described(cache: Cache, number: int) -> Iterator[str]:
    """Yield what is stored of an entry, and then its lines' verdicts too.

    If no formula is stored, search quickly, and yield again.
    """
    known = profile(cache, number)
    yield _page(cache, known)
    if not known.entry.terms:
        return
    audit = audit_entry(cache, number)
    yield _page(cache, known, audit)
    if not known.built_from:
        yield _page(cache, profile(cache, number, search=True, quick=True), audit)


def conjectured(cache: Cache, entry: str) -> Iterator[str]:
    """Yield the formulas that a full search finds, which are those that the draft chooses from."""
    known = profile(cache, entry, search=True)
    yield filled("conjectures.html", profile=known, statement=partial(statement_of, cache))
