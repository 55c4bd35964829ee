"""Pictures of orders and sequences. Matplotlib is needed only from here on."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from oeiswb.cache.store import Cache
from oeiswb.core.anumbers import CREDIT, anumber, starter_text
from oeiswb.core.errors import InputError, NotCachedError
from oeiswb.core.integers import at_least
from oeiswb.core.output import writable, write_file
from oeiswb.core.sequence import Seq
from oeiswb.entries.shape import Indexing
from oeiswb.lookup.listing import indexing_for
from oeiswb.orders import Order
from oeiswb.recipes.coerce import as_recipe
from oeiswb.recipes.evaluate import evaluate, evaluate_order
from oeiswb.recipes.tree import Entry, Recipe, is_order, sources

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("png", "svg")
MOST_POINTS = 1_000_000


def _require_matplotlib() -> None:
    try:
        import matplotlib.figure  # noqa: F401
    except ImportError as error:
        raise InputError(
            f"Pictures need Matplotlib, which cannot be imported ({error}). Run "
            '`pip install matplotlib`, or `pip install ".[plot]"` in a checkout of oeiswb.'
        ) from None


def _format_of(path: Path) -> str:
    suffix = path.suffix.lower().removeprefix(".")
    if suffix not in FORMATS:
        raise InputError(f"{path} does not tell the picture's format. End it in .png or .svg.")
    return suffix


def plot(
    subject: str | Recipe | Seq | Order,
    path: str | Path | None = None,
    *,
    cache: Cache | None = None,
    n: int | None = None,
    note: Callable[[str], None] = lambda _: None,
) -> Figure:
    """Draw an order as its path, or a sequence as a scatter plot and a heat map of its table.

    `n` is the number of cells or terms. With a `path`, the picture is also saved, as PNG or SVG.
    `note` is told why there are fewer than n, and which sources are from the starter set.
    """
    _require_matplotlib()
    from oeiswb.render.pictures.order import draw_order
    from oeiswb.render.pictures.sequence import draw_sequence

    file = None if path is None else writable(path)
    file_format = file and _format_of(file)
    if n is not None and at_least(1, n, "The number of terms") > MOST_POINTS:
        raise InputError(f"A picture has room for {MOST_POINTS:,} points. Ask for fewer with -n.")
    footer, indexing = [], Indexing()
    if isinstance(subject, Seq | Order):
        drawn, title = subject, subject.label
    else:
        recipe = as_recipe(subject, cache=cache)
        used, title = sources(recipe), str(recipe)
        if used and cache is None:
            raise NotCachedError(f"{anumber(used[0])} must be looked up. Pass cache=Cache().")
        drawn = evaluate_order(recipe, cache) if is_order(recipe) else evaluate(recipe, cache)
        if cache and used:
            footer.append(f"Data: {CREDIT}.")
            if computed := starter_text(cache.computed(used)):
                footer.append(computed)
                note(computed)
        indexing = indexing_for(cache, recipe)
        if cache and isinstance(recipe, Entry):
            title = f"{title}  {cache.entry(recipe.number).name}"
            if not indexing.offset_stated:
                footer.append("The offset is not cached, so the indexes are a guess.")
    if isinstance(drawn, Order):
        picture = draw_order(drawn, n, note)
    else:
        picture = draw_sequence(drawn, n, indexing, note)
    picture.caption(title, footer)
    if file and file_format:
        write_file(file, picture.encoded(file_format))
    return picture
