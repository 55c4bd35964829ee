"""A sequence as a scatter plot, beside a heat map of its array."""

from collections.abc import Callable, Sequence
from math import ceil, floor, isqrt, nan
from textwrap import fill

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator

from oeiswb.core.sequence import Seq
from oeiswb.entries.shape import Indexing
from oeiswb.families.array import Array
from oeiswb.orders import cantor
from oeiswb.render.listing import array_rows
from oeiswb.render.pictures.picture import ACCENT, FAINT, Picture
from oeiswb.render.scale import Scale

_TERMS = 1035  # 45 whole antidiagonals
_LONGEST_SIDE = 200
_MOST_VECTOR_DOTS = 5000
_TITLE_WIDTH = 50


def _whole_ticks() -> MaxNLocator:
    return MaxNLocator(9, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)


def _bounds(places: list[float]) -> tuple[float, float]:
    """Return a range that is never empty, even for a constant."""
    low, high = min(places), max(places)
    margin = max(1.0, abs(high) / 1e6)
    return (low, high) if high - low >= margin else (low - margin, high + margin)


def _mark(axis: Axis, scale: Scale, low: float, high: float) -> None:
    """Label an axis with integers, or with powers of 10."""
    if not scale.logarithmic:
        axis.set_major_locator(_whole_ticks())
        return
    step = max(1, ceil(_whole_ticks().tick_values(0, high - low)[1]))
    ticks = {0: "0"} if low <= 0 <= high else {}
    for sign, minus in ((1, ""), (-1, "-")):
        nearest, farthest = sorted((sign * low - 1, sign * high - 1))
        first = step if ticks and step > 1 else 0  # 1 would be printed on top of 0
        for exponent in range(max(first, ceil(nearest / step) * step), floor(farthest) + 1, step):
            ticks[sign * (exponent + 1)] = f"${minus}10^{{{exponent}}}$"
    axis.set_ticks(list(ticks), list(ticks.values()))


def _scatter(axes: Axes, terms: list[int], first_index: int) -> None:
    scale, count = Scale.of(terms), len(terms)
    places = list(map(scale.place, terms))
    low, high = _bounds(places)
    area = min(30, max(1.5, 400 / count**0.6))
    indexes = range(first_index, first_index + count)
    axes.scatter(indexes, places, area, ACCENT, linewidths=0, rasterized=count > _MOST_VECTOR_DOTS)
    _mark(axes.yaxis, scale, low, high)
    axes.xaxis.set_major_locator(_whole_ticks())
    axes.set(xlabel="n", ylabel="a(n), log scale" if scale.logarithmic else "a(n)")
    axes.set(ylim=(low - (high - low) / 25, high + (high - low) / 25), axisbelow=True)
    axes.set_title(f"{count:,} term{'' if count == 1 else 's'}", size=10)
    axes.grid(color=FAINT, alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)


def _heat_map(
    picture: Picture,
    axes: Axes,
    rows: Sequence[Sequence[int | None]],
    title: str,
    origin: tuple[int, int] | None = None,
) -> None:
    """Color each cell. With an entry's `origin`, the axes have its own n and k."""
    top, left = (index - 0.5 for index in origin or (1, 1))
    known = {
        (i, j): term for i, row in enumerate(rows) for j, term in enumerate(row) if term is not None
    }
    height, width = (max(coordinates) + 1 for coordinates in zip(*known, strict=True))
    scale = Scale.of(known.values())
    places = {cell: scale.place(term) for cell, term in known.items()}
    low, high = _bounds(list(places.values()))
    signed = min(known.values()) < 0 < max(known.values())
    if signed:
        low, high = min(low, -high), max(high, -low)
    image = axes.imshow(
        [[places.get((i, j), nan) for j in range(width)] for i in range(height)],
        colormaps["RdYlBu_r" if signed else "viridis"].with_extremes(bad="#e4e7eb"),
        vmin=low,
        vmax=high,
        extent=(left, left + width, top + height, top),
        origin="upper",
        aspect="auto",
        interpolation="none",
    )
    bar = picture.colorbar(image, label="log scale" if scale.logarithmic else "")
    _mark(bar.ax.yaxis, scale, low, high)
    axes.xaxis.set_major_locator(_whole_ticks())
    axes.yaxis.set_major_locator(_whole_ticks())
    axes.set(xlabel=f"column {'k' if origin else 'j'}", ylabel=f"row {'n' if origin else 'i'}")
    gray = " (gray: no value)" if len(known) < width * height else ""
    axes.set_title(fill(title + gray, _TITLE_WIDTH), size=10)


def draw_sequence(
    sequence: Seq, n: int | None, indexing: Indexing, note: Callable[[str], None]
) -> Picture:
    """Draw up to n terms. A table keeps its shape, and any other sequence fills antidiagonals."""
    terms, stop = sequence.prefix(n or _TERMS)
    if stop and not terms:
        raise type(stop)(f"Term 1 cannot be computed: {stop}")
    if stop and n:
        note(f"Stopped after {len(terms):,} of {n:,} terms: {stop}")
    side = min(isqrt(2 * (n or _TERMS)), _LONGEST_SIDE)
    shown = terms[: _LONGEST_SIDE * (_LONGEST_SIDE + 1) // 2]
    shape = indexing.shape if indexing.shape and indexing.shape.row_lengths else None
    rows: Sequence[Sequence[int | None]]
    if isinstance(sequence, Array):
        rows, title = sequence.table(side, side), "The array"
    elif shape:
        rows, title = shape.grid(shown), shape.words.capitalize()
    else:
        rows, title = array_rows(shown, cantor), "Laid out by antidiagonals"
    picture = Picture.sized(10, 4.6)
    left, right = picture.subplots(1, 2, width_ratios=(6, 5))
    _scatter(left, terms, 1 if indexing.offset is None else indexing.offset)
    _heat_map(picture, right, rows, title, shape.origin if shape else None)
    return picture
