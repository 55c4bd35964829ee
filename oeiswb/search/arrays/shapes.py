"""The catalogue as the searches see it: recipes with blanks, and tables of positions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from oeiswb.core.catalogue import Definition, definitions
from oeiswb.core.sequence import Seq, naturals
from oeiswb.core.vectors import Vector
from oeiswb.families.array import as_array
from oeiswb.orders.tiling import INSIDES
from oeiswb.recipes.evaluate import evaluate, evaluate_order
from oeiswb.recipes.tree import CANTOR, Argument, Call, Entry, Recipe, call
from oeiswb.search.evidence.costs import recipe_cost
from oeiswb.search.evidence.prices import CITED_FAME, READING

NATURALS = Entry(27)
SLOTS = 8  # a label is position * SLOTS + the number of the source


def blank(slot: int) -> Entry:
    """Return the stand-in for a template's source number `slot`, counted from 0."""
    return Entry(-1 - slot)


def fill(template: Call, sources: Sequence[Recipe], order: Call = CANTOR) -> Call:
    """Put sources into a template's blanks, and have it read in an order."""

    def filled(part: Argument) -> Argument:
        if isinstance(part, Entry) and part.number < 0:
            return sources[-1 - part.number]
        return replace(part, args=tuple(map(filled, part.args))) if isinstance(part, Call) else part

    options = template.options if order == CANTOR else (*template.options, ("order", order))
    return Call(template.name, tuple(map(filled, template.args)), options)


def bare_cost(recipe: Recipe) -> float:
    """Return about what a template or an order costs: every source counts as very famous."""
    return recipe_cost(recipe, lambda _: CITED_FAME)


def search_orders(wide: bool = False) -> list[Call]:
    """Return the orders to try, cheapest first. `wide` has every tiling up to 4 by 4."""
    orders = [Call(d.name) for d in definitions("order") if not d.parameters]
    sizes: list[tuple[Recipe | int, Recipe | int]] = [(NATURALS, NATURALS)]
    sizes += (
        list(product(range(1, 5), range(1, 5)))[1:] if wide else [(1, 2), (2, 1), (2, 2), (3, 2)]
    )
    for length, height in sizes:
        insides = INSIDES[: 1 if 1 in (length, height) else 4 if wide else 2]
        orders += [call("tiles", length, height, inside=inside) for inside in insides]
    return sorted(orders + [call("transpose", order) for order in orders], key=bare_cost)


def _source_counts(definition: Definition, most: int) -> range:
    fewest = sum(p.type == "Seq" and not p.variadic for p in definition.parameters)
    return range(fewest, (most if any(p.variadic for p in definition.parameters) else fewest) + 1)


def templates(most_sources: int = 3) -> Iterator[tuple[Call, int]]:
    """Yield every family with each of its small parameters, and how many sources it takes."""
    for definition in definitions("family"):
        for count in _source_counts(definition, most_sources):
            for variant in definition.variants:
                yield call(definition.name, *map(blank, range(count)), **variant), count
    for outer, inner in product(("reluctant", "reverse_reluctant"), repeat=2):
        yield call(outer, call(inner, blank(0))), 1


def cheapest_distinct(tables: Vector, costs: Vector) -> Vector:
    """Return the rows that equal no cheaper one, cheapest first."""
    cheapest: dict[bytes, int] = {}
    for k in np.argsort(costs, kind="stable").tolist():
        cheapest.setdefault(tables[k].tobytes(), k)
    return np.array(list(cheapest.values()))


class _Labelled:
    """Stands in for a cache. Each term of a blank says which term of which source it is."""

    def sequence(self, entry: int) -> Seq:
        return naturals if entry >= 0 else Seq(lambda n: n * SLOTS - 1 - entry)


def _walk(order: Call, length: int) -> tuple[tuple[int, int], ...]:
    built = evaluate_order(order, _Labelled())
    if not built._bulk:
        return tuple(map(built.unpair, range(1, length + 1)))
    i, j = built._unpair(np.arange(1, length + 1))
    return tuple(zip(i.tolist(), j.tolist(), strict=True))


class Selections(NamedTuple):
    """Each distinct way in which a family and an order pick source terms, cheapest first.

    Row r of `tables` has the label of the source term at each position.
    """

    templates: list[Call]
    orders: Vector
    costs: Vector
    tables: Vector


class Shapes:
    """The first `width` cells of each order, and what the selecting families put there.

    `cells` lists every cell that some order reaches, and `reads[order]` numbers that order's cells
    in it. Orders that begin alike count once, as the cheapest of them.
    """

    def __init__(self, orders: Sequence[Call], width: int, most_sources: int = 3) -> None:
        self.width, self._most_sources = width, most_sources
        walks: dict[tuple[tuple[int, int], ...], Call] = {}
        for order in orders:
            walks.setdefault(_walk(order, width), order)
        self.orders = list(walks.values())
        self.order_costs = READING * np.array([bare_cost(order) for order in self.orders])
        self.walks = list(walks)
        self.cells = sorted({cell for walk in walks for cell in walk})
        numbered = {cell: k for k, cell in enumerate(self.cells)}
        self.reads = np.array([[numbered[cell] for cell in walk] for walk in walks])

    def walk(self, order: int, length: int) -> Sequence[tuple[int, int]]:
        """Return at least so many first cells of an order."""
        if length <= self.width:
            return self.walks[order]
        return _walk(self.orders[order], length)

    def labels(self, selection: int, length: int) -> list[int]:
        """Return at least so many first labels of a selection."""
        templates, orders, _, tables = self.selections
        if length <= self.width:
            return list(tables[selection].tolist())
        array = as_array(evaluate(templates[selection], _Labelled()))
        return [array._cell(i, j) for i, j in self.walk(orders[selection], length)]

    @cached_property
    def selections(self) -> Selections:
        forms = [t for t, _ in templates(self._most_sources) if t.definition.selects]
        arrays = [as_array(evaluate(form, _Labelled())) for form in forms]
        grids = np.array([[array._cell(i, j) for i, j in self.cells] for array in arrays], np.int32)
        tables = grids[:, self.reads].reshape(-1, self.width)
        costs = np.add.outer([bare_cost(form) for form in forms], self.order_costs).ravel()
        kept = cheapest_distinct(tables, costs)
        form, order = divmod(kept, len(self.orders))
        return Selections([forms[k] for k in form], order, costs[kept], tables[kept])

    @cached_property
    def positions(self) -> Vector:
        """For each order and cell, the cell's position from 0, or `width` if it comes later."""
        positions = np.full((len(self.orders), len(self.cells)), self.width)
        np.put_along_axis(positions, self.reads, np.arange(self.width), axis=1)
        return positions
