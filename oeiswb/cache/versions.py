"""An offset and a text belong to the terms that they came with.

Editors prepend and drop terms, so a dump may start an entry differently from its full copy. The
table `versions` then keeps that copy's terms, and how the listed terms align with them.
"""

from collections.abc import Collection, Iterable
from itertools import pairwise, takewhile
from typing import Any, Literal

from oeiswb.cache.reconcile import agree
from oeiswb.cache.rows import Rows
from oeiswb.formats.records import integers, unframe

Part = Literal["offset", "text"]

_MAX_SHIFT = 10
_CONVINCING_RUN = 8
_SHORTEST_RUN = 4  # a run this short convinces if no term in it is repeated
_UNALIGNED_KEYWORDS = {"tabl", "tabf", "cons"}  # their offsets count rows, or digits before a point


def _convinces(run: list[str]) -> bool:
    distinct = len(set(run))
    return distinct >= _SHORTEST_RUN or (len(run) >= _CONVINCING_RUN and distinct > 1)


def _common_start(first: list[str], second: list[str]) -> list[str]:
    pairs = takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))
    return [term for term, _ in pairs]


def shift(earlier: str, listed: str) -> int | None:
    """Count the terms that `listed` has gained in front. None means that it cannot be told.

    Terms that were corrected where they stand, or that changed sign, are no shift.

    >>> shift(",1,2,5,14,42,", ",1,1,2,5,14,42,"), shift(",1,1,2,5,14,42,", ",1,2,5,14,42,")
    (1, -1)
    >>> shift(",1,2,5,14,41,", ",1,2,5,14,42,"), shift(",1,2,5,14,42,", ",2,3,5,7,11,")
    (0, None)
    """
    old, new = (unframe(terms.replace("-", "")) for terms in (earlier, listed))
    same = [x == y for x, y in zip(old, new, strict=False)]
    if all(same):
        return 0
    fitting = []
    for gained in range(-_MAX_SHIFT, _MAX_SHIFT + 1):
        left, right = old[max(-gained, 0) :], new[max(gained, 0) :]
        run = _common_start(left, right)
        if len(run) == min(len(left), len(right)) and _convinces(run):
            fitting.append(gained)
    if fitting:  # several fit if the terms are periodic
        return fitting[0] if len(fitting) == 1 else None
    # Where most terms are equal to their neighbours, most also agree after a shift.
    moved = [
        sum(x == y for x, y in zip(old[max(-k, 0) :], new[max(k, 0) :], strict=False))
        for k in range(-_MAX_SHIFT, _MAX_SHIFT + 1)
    ]
    mostly = 4 * sum(same) >= 3 * len(same) and sum(same) == max(moved)
    return 0 if mostly or _convinces(_common_start(old, new)) else None


def _increases(terms: str) -> bool:
    return all(x < y for x, y in pairwise(integers(terms)))


def offset_in_use(
    stated: int, keywords: Collection[str], earlier: str, listed: str, gained: int | None
) -> int | None:
    """Return the offset at which each term keeps its index, unless editors would not keep it.

    They do not in a list, such as that of the primes, which starts at 1 whatever it gains or loses.

    >>> offset_in_use(1, (), ",1,2,5,14,", ",1,1,2,5,14,", 1)
    0
    >>> offset_in_use(1, (), ",3,5,7,11,", ",2,3,5,7,11,", 1) is None
    True
    """
    if gained == 0:
        return stated
    if gained is None or not _UNALIGNED_KEYWORDS.isdisjoint(keywords):
        return None
    may_be_a_list = stated == 1 and _increases(earlier) and _increases(listed)
    return None if may_be_a_list or stated - gained < 0 <= stated else stated - gained


class VersionWriter:
    """Keeps `versions` in step with the listed terms, inside the caller's transaction."""

    def __init__(self, rows: Rows) -> None:
        self._rows = rows

    def differing(self, numbers: Iterable[int]) -> set[int]:
        """Return those of the entries whose offset or text came with other terms."""
        return {row.number for row in self._rows.numbered("versions", numbers)}

    def of_offsets(self, numbers: Iterable[int]) -> dict[int, Any]:
        """Return the rows for those of the entries whose offset came with other terms."""
        rows = self._rows.numbered("versions", numbers)
        return {row.number: row for row in rows if row.part == "offset"}

    def update(
        self, before: dict[int, str], relisted: dict[int, str], given: dict[tuple[int, Part], str]
    ) -> None:
        """Align each offset and text that is `given`, or whose entry is `relisted`.

        `before` has the real terms that these entries listed until now.
        """
        came_with: dict[tuple[int, Part], str] = {}
        changed = [n for n, terms in relisted.items() if n in before and before[n] != terms]
        for (number,) in self._rows.numbered("details", changed, "number"):
            if not relisted[number].startswith(before[number]):
                came_with[number, "offset"] = came_with[number, "text"] = before[number]
        kept = self._rows.numbered("versions", {*changed, *(number for number, _ in given)})
        came_with |= {(row.number, row.part): row.terms for row in kept} | given
        rows = []
        for (number, part), terms in came_with.items():
            listed = relisted.get(number) or before.get(number, "")
            if not agree(terms, listed):
                rows.append((number, part, shift(terms, listed), terms))
        self._rows.write(
            "DELETE FROM versions WHERE number = ? AND part = ?", [row[:2] for row in kept]
        )
        self._rows.write("INSERT INTO versions VALUES (?, ?, ?, ?)", rows)
