"""What an entry already says, as far as its text is cached."""

from collections.abc import Callable

from oeiswb.cache.offsets import offsets
from oeiswb.cache.store import Cache, CachedEntry
from oeiswb.core.anumbers import anumber, cited
from oeiswb.recipes.formulas import famous
from oeiswb.recipes.formulas.comparing import EntryText
from oeiswb.recipes.formulas.formula import Formula
from oeiswb.recipes.formulas.layouts import usual_layouts
from oeiswb.recipes.tree import Recipe, sources

_TERMS_OF_OTHERS = 300


def _terms_by_index(cache: Cache, number: int) -> Callable[..., int]:
    """Return a cited entry as a(n) and as a triangle T(n,k). An unknown offset counts as 0."""

    def term(*cell: int) -> int:
        terms, offset = cache.sequence(number), offsets(cache, [number]).get(number) or 0
        if len(cell) == 1:
            return terms(cell[0] - offset + 1) if cell[0] >= offset else 0
        triangle = next(usual_layouts(_TERMS_OF_OTHERS, offset, 2))
        return int(triangle.function(lambda position: terms(position + 1))(*cell))

    return term


def entry_text(cache: Cache, entry: CachedEntry) -> EntryText:
    """Return what the cache has of an entry's text. Without the full entry, that is its name."""
    lines = [entry.name, *(entry.formulas or ())]
    others = {anumber(number): _terms_by_index(cache, number) for number in cited(" ".join(lines))}
    return EntryText(entry.number, lines, entry.terms, entry.offset, others)


def line_saying(text: EntryText, recipe: Recipe, formula: Formula) -> str | None:
    """Return a line of an entry that has a recipe's formula, or that says it in words."""
    others = set(sources(recipe)) - {*famous.SEQUENCES, *famous.TRIANGLES}
    return text.line_with(formula) or (others and text.line_in_words(others)) or None
