"""An order as its numbered path through the grid, with its blocks outlined."""

from collections.abc import Callable, Hashable, Iterator
from itertools import pairwise
from typing import TypeAlias

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import FancyArrowPatch
from matplotlib.ticker import MaxNLocator

from oeiswb.core.errors import UnknownTermError
from oeiswb.orders import Order
from oeiswb.render.pictures.picture import ACCENT, FAINT, INK, Picture

Cell: TypeAlias = tuple[int, int]

_CELLS, _MOST_CELLS = 36, 150  # by default, which goes on to the end of a block
_NUMBERED_SIDE = 24
_OUTLINED_SIDE = 120
_SHADES = ("#e6eef8", "#fdf6e7")
_CORNERS = ((-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5))


def _walk(order: Order, n: int | None, note: Callable[[str], None]) -> dict[Cell, Hashable]:
    """Return the first cells, in turn, each with its block."""
    blocks: dict[Cell, Hashable] = {}
    last = None
    for k in range(1, (n or _MOST_CELLS) + 1):
        try:
            cell = order.unpair(k)
            block = order._block(*cell)
        except UnknownTermError as stop:
            if not blocks:
                raise
            note(f"Stopped after {len(blocks):,} cells: {stop}")
            break
        if n is None and k > _CELLS and block != last:
            break
        blocks[cell] = last = block
    return blocks


def _borders(blocks: dict[Cell, Hashable]) -> Iterator[list[tuple[float, float]]]:
    for (i, j), block in blocks.items():
        neighbors = (i - 1, j), (i, j + 1), (i + 1, j), (i, j - 1)
        for neighbor, side in zip(neighbors, pairwise([*_CORNERS, _CORNERS[0]]), strict=True):
            if blocks.get(neighbor) != block:
                yield [(j + x, i + y) for x, y in side]


def _outline(axes: Axes, blocks: dict[Cell, Hashable], width: float) -> None:
    turn = {block: k for k, block in enumerate(dict.fromkeys(blocks.values()))}
    squares = [[(j + x, i + y) for x, y in _CORNERS] for i, j in blocks]
    shades = [_SHADES[turn[block] % 2] for block in blocks.values()]
    axes.add_collection(PolyCollection(squares, facecolors=shades, edgecolors="white", lw=width))
    axes.add_collection(LineCollection(list(_borders(blocks)), colors=FAINT, linewidths=width))


def _numbered_path(axes: Axes, blocks: dict[Cell, Hashable], points_per_cell: float) -> None:
    size = min(12.0, points_per_cell * (0.3 if len(blocks) < 100 else 0.24))
    gap = size * (0.8 if len(blocks) < 100 else 1.1)
    for k, (i, j) in enumerate(blocks, 1):
        axes.text(j, i, str(k), ha="center", va="center_baseline", size=size, color=INK, zorder=4)
    for start, end in pairwise(blocks):
        reach = max(abs(start[0] - end[0]), abs(start[1] - end[1]))
        leap = reach > 1 and blocks[start] != blocks[end]
        arrow = FancyArrowPatch(
            start[::-1],
            end[::-1],
            arrowstyle="-|>",
            connectionstyle=f"arc3,rad={0 if reach == 1 or leap else 0.6 / reach}",
            mutation_scale=0.8 * size,
            shrinkA=gap,
            shrinkB=gap,
            color=ACCENT,
            alpha=0.25 if leap else 1 if reach == 1 else 0.55,
            linewidth=size / (10 if reach == 1 else 15),
            zorder=3,
        )
        axes.add_patch(arrow)


def draw_order(order: Order, n: int | None, note: Callable[[str], None]) -> Picture:
    """Draw the first n cells. Where numbers would not fit, color tells the turn."""
    blocks = _walk(order, n, note)
    rows, columns = (max(coordinates) for coordinates in zip(*blocks, strict=True))
    side = max(rows, columns)
    numbered = side <= _NUMBERED_SIDE
    inches = min(8.0, max(2.5, 0.5 * side)) if numbered else 6.0
    width, height = (inches * k / side if numbered else inches for k in (columns, rows))
    picture = Picture.sized(max(width + (0.7 if numbered else 1.7), 3.2), height + 1.1)
    axes = picture.add_subplot(aspect="equal" if numbered else "auto")
    if side <= _OUTLINED_SIDE:
        _outline(axes, blocks, 1.0 if numbered else 0.3)
    if numbered:
        _numbered_path(axes, blocks, 72 * inches / side)
    else:
        i, j = zip(*blocks, strict=True)
        axes.plot(j, i, color=FAINT, linewidth=0.4 if side <= _OUTLINED_SIDE else 0)
        turns, area = range(1, len(blocks) + 1), max((250 / side) ** 2, 1)
        dots = axes.scatter(j, i, area, turns, linewidths=0, zorder=3, rasterized=True)
        picture.colorbar(dots, label="number of the cell")
    axes.set(xlim=(0.45, columns + 0.55), ylim=(rows + 0.55, 0.45), xlabel="column j")
    axes.set(ylabel="row i", frame_on=False)
    axes.xaxis.set(ticks_position="top", label_position="top")
    axes.tick_params(length=0, labelsize=8, labelcolor="#52606d")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(25 if numbered else 8, integer=True, min_n_ticks=1))
    return picture
