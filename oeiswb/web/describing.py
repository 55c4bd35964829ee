"""The page of one entry."""

from collections.abc import Iterator
from functools import partial

from oeiswb.cache.store import Cache
from oeiswb.core.integers import brief
from oeiswb.discover.profile import Profile, profile
from oeiswb.expr.parameters import compiled
from oeiswb.families.rows import Rows
from oeiswb.recipes.offsets import first_column_of
from oeiswb.render.statements import statement_of
from oeiswb.web.grids import Cell, Place, grid
from oeiswb.web.templates import filled

_PICTURED_TERMS = 1035  # 45 rows of a triangle


def _cells(known: Profile) -> dict[Place, int]:
    """Put an entry's first terms into the cells of its triangle or square array, if it is one."""
    if not known.table:
        return {}
    rows = Rows(lambda n, k: 0, compiled(known.table.width, "RowRule"))
    cells = {rows.place(p): t for p, t in enumerate(known.entry.terms[:_PICTURED_TERMS], 1)}
    return {(k, n - k): term for (n, k), term in cells.items()} if known.table.square else cells


def _page(cache: Cache, known: Profile) -> str:
    cells, first = _cells(known), known.entry.offset
    labels = None if first is None else (first, first_column_of(first))
    relatives = {relative.number for relative in known.relatives}
    return filled(
        "profile.html",
        profile=known,
        cells=cells,
        table=cells and grid({at: Cell(brief(t)) for at, t in cells.items()}, labels).narrowed(),
        users=list({r.number: r for r in known.used_by if r.number not in relatives}.values()),
        statement=partial(statement_of, cache),
    )


def described(cache: Cache, number: int) -> Iterator[str]:
    """Yield what is stored of an entry. If that has no formula, search for one, and yield again."""
    known = profile(cache, number)
    yield _page(cache, known)
    if known.entry.terms and not known.built_from:
        yield _page(cache, profile(cache, number, search=True, quick=True))
