"""Looking up the edges, columns and row sums of a triangle."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from oeiswb.cache.store import Cache
from oeiswb.core.anumbers import anumber
from oeiswb.core.errors import UndefinedTermError
from oeiswb.core.integers import to_text
from oeiswb.core.sequence import Seq
from oeiswb.entries.shape import Indexing, Shape
from oeiswb.entries.smoothness import is_sorted
from oeiswb.entries.widths import row_starts
from oeiswb.families.array import Array
from oeiswb.families.lines import alternating_row_sums, in_rows, triangle_column, triangle_diagonal
from oeiswb.families.rows import Rows
from oeiswb.families.ruled import TRIANGULAR
from oeiswb.families.slices import column, diagonal, row, row_sums
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.tree import Listed, Recipe, call
from oeiswb.search.evidence.costs import source_cost
from oeiswb.search.evidence.occurrences import entries_like
from oeiswb.search.evidence.prices.terms import FEW_VALUES
from oeiswb.search.evidence.surprise import surprises
from oeiswb.search.lines.operations import LINES, is_borne_out
from oeiswb.search.target import Target
from oeiswb.search.views.table_shapes import likely_widths

_TERMS = 24
_LATEST_START = 4
_ONES = 12  # the all-1's sequence, which is the edge of most triangles
_FEWEST_ONES = 5
_FEWEST_ROWS = 5
_TABLE_TERMS = _TERMS * (_TERMS + 1) // 2
_USUAL_LINES = {
    *("first column", "second column", "third column", "right edge", "second diagonal"),
    *("central terms", "row sums"),
}


class Part(NamedTuple):
    """A line through an array or triangle, and the entry that agrees with it."""

    title: str
    terms: list[int]
    number: int

    def as_json(self) -> dict[str, Any]:
        terms = list(map(to_text, self.terms))
        return {"title": self.title, "id": anumber(self.number), "terms": terms}


def _lines(table: Seq) -> dict[str, Seq]:
    if isinstance(table, Array):
        lines = {
            f"{line.__name__} {k}": line(table, k) for line in (row, column) for k in (1, 2, 3)
        }
        return lines | {"main diagonal": diagonal(table), "antidiagonal sums": row_sums(table)}
    if isinstance(table, Rows) and any(table.width(n) != n + 1 for n in range(_FEWEST_ROWS)):
        edges = {"left edge": triangle_column(table, 0), "right edge": triangle_diagonal(table, 0)}
        sums = {"row sums": row_sums(table), "alternating row sums": alternating_row_sums(table)}
        return edges | sums
    return {
        "left edge": row(table, 1),
        "column 2": row(table, 2),
        "column 3": row(table, 3),
        "right edge": column(table, 1),
        "next-to-last terms": column(table, 2),
        "central terms": diagonal(table),
        "row sums": row_sums(table),
    }


def cached_parts(cache: Cache, table: Seq) -> list[Part]:
    """Find the lines of an array that are entries. A plain sequence is taken as a triangle."""
    return _cached(cache, _lines(table))


def _cached(cache: Cache, lines: Mapping[str, Seq]) -> list[Part]:
    """Keep the lines whose terms are surprising enough to single out an entry."""
    parts = []
    for title, line in lines.items():
        try:
            terms = line.prefix(_TERMS).terms
        except UndefinedTermError:
            continue
        if len(terms) >= _FEWEST_ONES and set(terms) == {1} and _ONES in cache:
            parts.append(Part(title, terms, _ONES))
        bits = sum(surprises(terms)) + len(terms)
        for found in entries_like(cache, terms):
            if found.position <= _LATEST_START and bits >= source_cost(found.fame):
                parts.append(Part(title, terms, found.number))
                break
    return parts


def _own_parts(cache: Cache, terms: Sequence[int], shape: Shape) -> list[Part]:
    """Look up the lines of a table whose shape is known, under the names that it gives them."""
    if not shape.width:
        return []
    table: Recipe = Listed(tuple(terms))
    if not shape.regular:
        table = call("in_rows", table, shape.width)
    operations = (line for line in LINES if line.title in _USUAL_LINES and line.suits(shape))
    lines = {
        line.title_in(shape): evaluate(line.apply(table))
        for line in operations
        if shape.regular or not line.from_left  # in uneven rows, it may begin anywhere
    }
    return [part for part in _cached(cache, lines) if is_borne_out(shape, len(part.terms))]


def parts_of(cache: Cache, target: Target, indexing: Indexing | None = None) -> list[Part]:
    """Look up the lines of a table. One alone can agree by chance.

    An entry has the rows that its `indexing` gives it. Other terms are cut into their likeliest
    rows. If they are sorted or have few values they are no table, unless they were given as one.
    """
    terms, shape = target.terms, indexing.shape if indexing else None
    if target.square:
        shape = Shape("array", "downwards", (), True)
    if shape:
        parts = _own_parts(cache, terms[:_TABLE_TERMS], shape)
    else:
        parts = [] if indexing else _guessed_parts(cache, target)
    return parts if sum(len(set(part.terms)) > 1 for part in parts) > 1 else []


def _guessed_parts(cache: Cache, target: Target) -> list[Part]:
    terms, widths = target.terms, likely_widths(target)
    if not widths or len(row_starts(widths[0], len(terms) + 1)) <= _FEWEST_ROWS:
        return []
    if not target.is_known_table and (is_sorted(terms) or len(set(terms)) <= FEW_VALUES):
        return []
    table = Seq.of(terms) if widths[0] == TRIANGULAR else in_rows(Seq.of(terms), widths[0])
    return cached_parts(cache, table)
