"""The wording of a draft that is a relative of a cached table, such as its row sums."""

from oeiswb.cache.store import Cache
from oeiswb.core.anumbers import anumber
from oeiswb.core.integers import brief
from oeiswb.discover.relatives import OPERATIONS, applied, own_name, relative
from oeiswb.discover.roles import Part, Role, offset_of, role_of
from oeiswb.entries.indexing import indexing_of
from oeiswb.recipes.tree import Entry, Recipe, sources
from oeiswb.search.lines.operations import Operation
from oeiswb.search.lines.tables import Table, table_of

_WORKED_ROW = 4
_MOST_SUMMANDS = 9


class Kinship:
    """A recipe that applies an `operation` to a `table`, cut into the entry's own rows."""

    def __init__(self, cache: Cache, table: Table, operation: Operation, role: Role) -> None:
        self._cache, self._table, self._operation, self._role = cache, table, operation, role
        self.name = own_name(operation.of(Entry(table.number), table.shape))
        self.offset = offset_of(role, table.shape)
        #: Whether the table's entry says how it is indexed, so that a formula need not.
        self.is_stated = table.shape.stated and indexing_of(cache, table.number).offset_stated

    @staticmethod
    def of(cache: Cache, recipe: Recipe) -> "Kinship | None":
        """Recognize a relative for which editors have a name. The recipe counts by position."""
        numbers = list(sources(recipe))
        table = table_of(cache, numbers[0], ()) if len(numbers) == 1 else None
        if not table or not (role := role_of(recipe, table.shape)):
            return None
        same = (op for op in OPERATIONS if applied(op, table, table.recipe) == recipe)
        return next((Kinship(cache, table, operation, role) for operation in same), None)

    def example(self, terms: list[int], offset: int) -> list[str]:
        """Work out one term of a sum along rows or antidiagonals."""
        shape, part = self._table.shape, self._role.part
        rows = shape.rows(self._cache.sequence(self._table.number).terms)[: _WORKED_ROW + 1]
        if min(len(rows), len(terms)) <= _WORKED_ROW:
            return []
        if part == Part.ROW_SUMS or (part == Part.ANTIDIAGONAL_SUMS and shape.sort == "array"):
            summands = rows[-1]
        elif part == Part.ANTIDIAGONAL_SUMS:
            summands = [rows[-1 - k][k] for k in range(_WORKED_ROW // 2 + 1)]
        elif part == Part.ALTERNATING_SUMS:
            summands = [-term if k % 2 else term for k, term in enumerate(rows[-1])]
        elif part == Part.ABSOLUTE_SUMS:
            summands = list(map(abs, rows[-1]))
        else:
            return []
        worked = " + ".join(map(brief, summands)).replace("+ -", "- ")
        line = f"a({offset + _WORKED_ROW}) = {worked} = {brief(terms[_WORKED_ROW])}."
        return [line] if 1 < len(summands) <= _MOST_SUMMANDS else []

    def neighbors(self) -> list[str]:
        """Cite the entries that are the lines next to a row, a column or a diagonal."""
        (part, index), table = self._role, self._table
        if part not in (Part.COLUMN, Part.ROW, Part.DIAGONAL) or index is None:
            return []
        beside = {Role(part, index - 1), Role(part, index + 1)}
        found = [
            relative(self._cache, table, op)
            for op in OPERATIONS
            if role_of(applied(op, table, table.recipe), table.shape) in beside
        ]
        entries = {own.number: own.operation for own in found if own and own.number and own.exact}
        named = [f"{anumber(number)} ({title})" for number, title in entries.items()]
        return [f"Cf. {', '.join(named)}."] if named else []
