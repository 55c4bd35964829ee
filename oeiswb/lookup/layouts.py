"""The ways in which the OEIS may have stored a table that someone has typed.

An entry is one list, so each way is a list of *slots*. A slot is a typed cell, given by its row
and column; or `ZERO`, which the entry has and the table leaves out; or None, for any term.
"""

from collections.abc import Iterator
from itertools import chain, product
from typing import NamedTuple, TypeAlias

from oeiswb.formats.reading import Reading

Slot: TypeAlias = tuple[int, int] | None
Rows: TypeAlias = list[list[Slot]]

DOWNWARDS, UPWARDS = "by antidiagonals downwards", "by antidiagonals upwards"
ZERO = (-1, -1)
ANYWHERE = 1 << 60
LATEST_START = 30  # a table may be typed from its seventh row on
_MOST_SLOTS = 300_000

# What each difference takes off an entry's fame, in bits.
_UPWARDS_BITS = 0.5
_MIRROR_BITS = 2.0
_CHANGE_BITS = 5.0


class Layout(NamedTuple):
    """Slots that may begin after up to `latest` of an entry's terms.

    `words` says how the table then differs from the entry. It is `plain` if only the direction of
    reading does. If its rows are those of a triangle, that has `above` terms above them.
    """

    slots: list[Slot]
    words: tuple[str, ...] = ()
    bits: float = 0.0
    latest: int = 0
    plain: bool = False
    above: int = 0


def layouts(reading: Reading) -> Iterator[Layout]:
    """Yield the layouts of a table, the likeliest first.

    >>> next(layouts(Reading.table("array", [[1, 2], [3, 4]]))).slots
    [(0, 0), (0, 1), (1, 0), None, (1, 1)]
    """
    rows: Rows = [[(n, k) for k in range(len(row))] for n, row in enumerate(reading.rows)]
    if reading.shape == "array":
        return _of_array(rows, reading.cells)
    if reading.shape == "triangle" and len(rows) ** 2 < _MOST_SLOTS:
        rows = [row + [None] * (n + 1 - len(row)) for n, row in enumerate(rows)]
    return _of_rows(rows, {cell for cell, term in reading.cells.items() if term == 0})


def against(layout: Layout, direction: str) -> Layout:
    """Describe an array's layout for an entry that says in which direction it is read.

    >>> against(Layout([], (DOWNWARDS,)), "upwards").words
    ('transposed, as the entry is read by antidiagonals upwards',)
    """
    listed, *changes = layout.words
    if listed not in (DOWNWARDS, UPWARDS):
        return layout
    own = UPWARDS if direction == "upwards" else DOWNWARDS
    bits = layout.bits - _UPWARDS_BITS * (listed == UPWARDS)
    if listed == own:
        return layout._replace(bits=bits)
    words = f"transposed, as the entry is read {own}"
    return layout._replace(words=(words, *changes), bits=bits + _MIRROR_BITS)


def _flat(rows: Rows) -> list[Slot]:
    slots = list(chain.from_iterable(rows))
    while slots and slots[-1] is None:
        slots.pop()
    return slots


def _above(rows: Rows) -> int:
    first = len(rows[0]) if len(rows) > 1 and len(rows[1]) == len(rows[0]) + 1 else 1
    return first * (first - 1) // 2


def _of_rows(rows: Rows, zeros: set[tuple[int, int]]) -> Iterator[Layout]:
    mirror = [row[::-1] for row in rows]
    yield Layout(_flat(rows), latest=ANYWHERE, plain=True, above=_above(rows))
    yield Layout(_flat(mirror), ("mirrored",), _MIRROR_BITS, LATEST_START, True, _above(rows))
    for changed, words, bits in chain([(rows, "", 0.0)], _borders(rows), _zeros(rows, zeros)):
        for mirrored, dropped in product((False, True), range(3)):
            kept = [row[::-1] if mirrored else row for row in changed if row][dropped:]
            top = ("", "without your first row", "without your first two rows")[dropped]
            yield Layout(
                _flat(kept),
                tuple(filter(None, ("mirrored" * mirrored, words, top))),
                bits + _MIRROR_BITS * mirrored + _CHANGE_BITS * dropped,
                0 if dropped else max(_above(kept), 3),  # 0, or a wrong first row would pass
                above=_above(kept),
            )


def _borders(rows: Rows) -> Iterator[tuple[Rows, str, float]]:
    """Take a border off the typed rows, or leave room for one that only the entry has."""
    for left, right, border in ((1, 0, "first column"), (0, 1, "last diagonal"), (1, 1, "edges")):
        bits = _CHANGE_BITS * (left + right)
        room: Rows = [[None] * left + row + [None] * right for row in rows]
        yield room, f"without the entry's {border}", bits
        yield [row[left : len(row) - right] for row in rows], f"without your {border}", bits + 1


def _zeros(rows: Rows, zeros: set[tuple[int, int]]) -> Iterator[tuple[Rows, str, float]]:
    """Take out zeros that the entry may not list, or put in those that it may."""
    bits = _CHANGE_BITS
    if zeros:
        nonzero = [[k for k, slot in enumerate(row) if slot not in zeros] or [0] for row in rows]
        pairs = list(zip(rows, nonzero, strict=True))
        yield [row[: ks[-1] + 1] for row, ks in pairs], "without the zeros that end your rows", bits
        yield [row[ks[0] :] for row, ks in pairs], "without the zeros that open your rows", bits
        between = "without the zeros between your terms"
        if all((k - ks[0]) % 2 == 0 for _, ks in pairs for k in ks):
            yield [row[ks[0] % 2 :: 2] for row, ks in pairs], between, bits
        yield [[row[k] for k in ks] for row, ks in pairs], "without any of your zeros", bits + 2
    if len(rows) ** 2 > _MOST_SLOTS:
        return
    spread: Rows = [[slot for cell in row for slot in (ZERO, cell)][1:] for row in rows]
    between = "without the entry's zeros between the terms"
    yield spread, between, bits
    for inner, words in ((spread, between), (rows, "without the zeros that fill the entry's rows")):
        for first in (1, 2):  # the width of the entry's row that was typed first
            fill = [first + n - len(row) for n, row in enumerate(inner)]
            if min(fill) >= 0 and (inner is spread or fill[-1] > 1):
                pads: Rows = [[ZERO] * count for count in fill]
                yield [row + pad for row, pad in zip(inner, pads, strict=True)], words, bits
                yield [pad + row for row, pad in zip(inner, pads, strict=True)], words, bits


def _placed(positions: dict[int, Slot]) -> list[Slot]:
    size = min(max(positions, default=-1) + 1, _MOST_SLOTS)
    return [positions.get(position) for position in range(size)]


def _of_array(rows: Rows, cells: dict[tuple[int, int], int]) -> Iterator[Layout]:
    """Cell (n, k) is term n of antidiagonal n + k, counted downwards, or term k upwards."""
    typed = [slot for row in rows for slot in row if slot]
    for down, right in sorted(product((0, 1, -1), repeat=2), key=lambda s: abs(s[0]) + abs(s[1])):
        shifted = {(n + down, k + right): (n, k) for n, k in typed if min(n + down, k + right) >= 0}
        changes = [
            f"without your first {line}" if shift < 0 else f"without the entry's first {line}"
            for shift, line in ((down, "row"), (right, "column"))
            if shift
        ]
        bits = _CHANGE_BITS * len(changes) + (down < 0) + (right < 0)
        for upwards, direction in enumerate((DOWNWARDS, UPWARDS)):
            slots = _placed(
                {
                    (n + k) * (n + k + 1) // 2 + (k if upwards else n): slot
                    for (n, k), slot in shifted.items()
                }
            )
            words = (direction, *changes)
            yield Layout(slots, words, bits + _UPWARDS_BITS * upwards, plain=not changes)
    if all(cells.get((k, n), term) == term for (n, k), term in cells.items()):
        half = {max(c) * (max(c) + 1) // 2 + min(c): c for c in cells}
        yield Layout(_placed(dict(half)), ("as half of a symmetric array, by rows",), _CHANGE_BITS)
