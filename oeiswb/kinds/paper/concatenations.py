"""Arrays whose cells join the decimal digits of two terms: w(i, j) = "a(i)" "b(j)"."""

from collections.abc import Iterator, Sequence

import numpy as np

from oeiswb.cache.heads import MISSING, residue_rows
from oeiswb.core.integers import to_int, to_text
from oeiswb.recipes.tree import Recipe, call
from oeiswb.search.arrays.array_kind import ArrayKind, Block, Cells, laid_out
from oeiswb.search.arrays.naming import with_sources
from oeiswb.search.arrays.repeats import Repeats
from oeiswb.search.arrays.shapes import Shapes, bare_cost, blank
from oeiswb.search.finder import Finder

_MOST_DIGITS = 200  # of the corner cell, which is cut at every place
_TEMPLATE = call("concat", blank(0), blank(1))


def splittings(cells: Cells) -> Iterator[list[dict[int, int]]]:
    """Yield the pairs a, b that give the cells. Cutting the corner cell in two fixes the rest.

    >>> list(splittings({(1, 1): 25, (1, 2): 211, (2, 1): 135, (2, 2): 1311}))
    [[{1: 2, 2: 13}, {1: 5, 2: 11}]]
    """
    corner = to_text(cells[1, 1])
    if len(corner) > _MOST_DIGITS or min(cells.values()) < 0:
        return
    texts = {cell: to_text(value) for cell, value in cells.items()}
    for cut in range(len(corner)):
        a = {i: text.removesuffix(corner[cut:]) for (i, j), text in texts.items() if j == 1}
        b = {j: text.removeprefix(corner[:cut]) for (i, j), text in texts.items() if i == 1}
        numerals = all(text == "0" or text[:1] not in ("", "0") for text in b.values())
        if numerals and all(
            a[i] + b[j] == text for (i, j), text in texts.items() if i in a and j in b
        ):
            yield [{p: to_int(text or "0") for p, text in side.items()} for side in (a, b)]


def _screen(shapes: Shapes) -> Repeats:
    """The last digit of w(i, j) is that of b(j), so it is the same all down a column."""
    return Repeats(np.array(shapes.walks)[:, :, 1])


class Concatenations(ArrayKind):
    """A shape is an order."""

    name = "concatenations"
    words = "arrays that join the digits of two entries' terms"
    effort = 2.4
    least_cost = bare_cost(call("concat", blank(0), blank(0)))
    examples = ("A066686",)
    misses = {"A163621": "it joins the terms' digits in base 2"}

    def passing(self, block: Block) -> Iterator[tuple[int, int, float]]:
        shapes, last_digits = block.shapes, {}
        for column, view in enumerate(block.views):
            head = view.terms[: shapes.width]
            if min(head) >= 0 and max(head) >= 10:
                digits = [term % 10 for term in head]
                # Many fast-growing entries end in 0 throughout, and would pass in every order.
                if self.context.thorough or len(set(digits[3:])) > 1:
                    last_digits[column] = digits
        columns, table = list(last_digits), residue_rows(last_digits.values(), shapes.width).T
        screen = self.prepared(_screen, shapes)
        for order, k in screen.passing(table, (table != MISSING).sum(axis=0)):
            yield order, columns[k], self.least_cost + shapes.order_costs[order]

    def recipes(
        self, finder: Finder, shapes: Shapes, shape: int, terms: Sequence[int]
    ) -> Iterator[Recipe]:
        cells, order = laid_out(shapes, shape, terms)
        for wanted in splittings(cells):
            yield from with_sources(finder, _TEMPLATE, wanted, order)
