"""The paper's catalogue, applied forwards to a few sources."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache as once
from itertools import permutations, product
from typing import Any, NamedTuple

import numpy as np

from oeiswb.cache.heads import MISSING
from oeiswb.cache.relations import Stored
from oeiswb.cache.store import Cache
from oeiswb.core.errors import UndefinedTermError, UnknownTermError
from oeiswb.core.progress import Progress
from oeiswb.core.residues import PRIME
from oeiswb.core.sequence import Seq
from oeiswb.core.vectors import Vector
from oeiswb.discover.candidates import (
    CANDIDATE_TERMS,
    OPTIONS_PER_CANDIDATE,
    Popularity,
    choose,
    split,
)
from oeiswb.discover.outcomes import outcome
from oeiswb.discover.results import Candidate
from oeiswb.expr.expressions import Expression
from oeiswb.families.array import as_array
from oeiswb.guess.modular import WEIGHTS, combination
from oeiswb.recipes.building import built
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.tree import Argument, Call, Recipe, call, dropped, is_array, undropped
from oeiswb.search.arrays.shapes import Shapes, blank, fill, search_orders, templates
from oeiswb.search.engine.judge import judge
from oeiswb.search.evidence.costs import recipe_cost
from oeiswb.search.evidence.prices import LONG_AGREEMENT
from oeiswb.search.evidence.surprise import is_trivial
from oeiswb.search.keys import KeyIndex
from oeiswb.search.kind import Proposal
from oeiswb.search.sources import DROPS, SourceIndex
from oeiswb.search.target import Origin, Target

_WIDTH = 45
_HASHED = 12
_MOST_ARRAYS = 3000  # of one family; beyond it, pairs and triples leave out the dropped sources
_RECIPES_PER_ENTRY = 12
_UNDEFINED = -2
_FORWARD = Origin("forward", "paper")


class _Outputs(NamedTuple):
    """Each distinct output, simplest first: its array's recipe, its order, and its residues."""

    arrays: list[Call]
    orders: list[Call]
    array: Vector
    order: Vector
    residues: Vector

    def recipe(self, k: int) -> Call:
        return fill(self.arrays[self.array[k]], (), self.orders[self.order[k]])


def _starts(source_index: SourceIndex, given: Sequence[Recipe]) -> list[Recipe]:
    """Return each source with 0 to 2 first terms dropped, but none that repeats another."""
    distinct: dict[tuple[int, ...], Recipe] = {}
    for drop, source in product(range(DROPS), given):
        recipe = dropped(source, drop)
        terms = evaluate(recipe, source_index.cache).prefix(_WIDTH).terms
        if terms:
            distinct.setdefault(tuple(terms), recipe)
    return list(distinct.values())


def _arrays(starts: list[Recipe], orders: list[Call]) -> Iterator[Call]:
    whole = [start for start in starts if not undropped(start)[1]] or starts
    placed = [(call("place", blank(0), order), 1) for order in orders]
    for template, count in (*templates(), *placed):
        choices = (
            starts if count == 1 or (count == 2 and len(starts) ** 2 < _MOST_ARRAYS) else whole
        )
        chosen = product(choices, repeat=count) if count < 3 else permutations(choices[:12], count)
        for sources in chosen:
            yield fill(template, sources)


class _Builder:
    """Builds thousands of arrays from a few sources and rules, whose values are computed once."""

    def __init__(self, cache: Cache, starts: Iterable[Recipe]) -> None:
        self._cache = cache
        self._shared: dict[Argument, object] = {
            start: Seq(once(evaluate(start, cache))) for start in starts
        }

    def built(self, part: Argument) -> Any:
        if isinstance(part, Expression) and part not in self._shared:
            self._shared[part] = once(part)
        if part in self._shared:
            return self._shared[part]
        if not is_array(part):
            return built(part, self._cache)
        options = {name: self.built(value) for name, value in part.options}
        return part.definition.build(*map(self.built, part.args), **options)


def _cell_residues(array: Seq, cells: list[tuple[int, int]]) -> list[int]:
    cell = as_array(array)._cell
    residues = []
    for i, j in cells:
        try:
            residues.append(cell(i, j) % PRIME)
        except UnknownTermError:
            residues.append(MISSING)
        except UndefinedTermError:
            return [_UNDEFINED] * len(cells)
    return residues


def _outputs(source_index: SourceIndex, given: Sequence[Recipe], progress: Progress) -> _Outputs:
    shapes = Shapes(search_orders(), _WIDTH)
    starts = _starts(source_index, given)
    arrays, builder = list(_arrays(starts, shapes.orders)), _Builder(source_index.cache, starts)
    grids = np.empty((len(arrays), len(shapes.cells)), np.int32)
    for k, recipe in enumerate(arrays):
        grids[k] = _cell_residues(builder.built(recipe), shapes.cells)
        if k % 100 == 0:
            progress.update("Applying the catalogue", k, len(arrays))
    costs = np.add.outer(
        [recipe_cost(recipe, source_index.fame) for recipe in arrays], shapes.order_costs
    )
    simplest = np.argsort(costs.ravel(), kind="stable")
    residues = grids[:, shapes.reads].reshape(-1, _WIDTH)[simplest]
    usable = np.flatnonzero(residues[:, :_HASHED].min(axis=1, initial=0) >= 0)
    whole_rows = np.ascontiguousarray(residues[usable]).view(f"V{4 * _WIDTH}").ravel()
    kept = usable[np.sort(np.unique(whole_rows, return_index=True)[1])]
    array, order = divmod(simplest[kept], len(shapes.orders))
    return _Outputs(arrays, shapes.orders, array, order, residues[kept])


def _found(source_index: SourceIndex, outputs: _Outputs) -> list[Stored]:
    """Join the outputs with the entries on their first terms, and judge what agrees for long."""
    heads = source_index.residues
    index = KeyIndex(combination(heads[:_HASHED], WEIGHTS), np.arange(heads.shape[1]))
    ks, rows = index.join(combination(outputs.residues.T[:_HASHED], WEIGHTS), 20_000_000)
    for position in reversed(range(LONG_AGREEMENT)):
        ours, theirs = outputs.residues[ks, position], heads[position, rows]
        keep = (ours == theirs) | (ours == MISSING) | (theirs == MISSING)
        ks, rows = ks[keep], rows[keep]
    proposed: dict[int, list[int]] = {}
    for k, number in zip(ks.tolist(), source_index.numbers[rows].tolist(), strict=True):
        proposed.setdefault(number, []).append(k)
    found: list[Stored] = []
    for number, own in proposed.items():
        target = Target.entry(source_index, number)
        if is_trivial(target.terms):
            continue
        wanted = np.array([term % PRIME for term in target.terms[:_WIDTH]])
        ours = outputs.residues[own, : len(wanted)]
        agreement = ((ours == wanted) | (ours == MISSING)).cumprod(axis=1).sum(axis=1)
        longest = np.array(own)[agreement == agreement.max()][:_RECIPES_PER_ENTRY]
        proposals = (Proposal(outputs.recipe(k), origin=_FORWARD) for k in longest.tolist())
        any(judge(source_index, target, proposal) for proposal in proposals)
        found += outcome(source_index.cache, target)
    return found


def _options(popularity: Popularity, outputs: _Outputs, top: int) -> Iterator[tuple[float, Call]]:
    """Yield the simplest outputs that have enough terms, each with its merit as a candidate."""
    complete = np.flatnonzero(outputs.residues[:, :CANDIDATE_TERMS].min(axis=1, initial=0) >= 0)
    form_merit, source_merit = once(popularity.form_merit), once(popularity.source_merit)
    for k in complete[: OPTIONS_PER_CANDIDATE * top].tolist():
        recipe = outputs.recipe(k)
        form, used = split(recipe)
        yield form_merit(form, len(used)) + sum(map(source_merit, used)), recipe


class Catalogue:
    """The paper's families and orders, applied to some sources."""

    def __init__(self, source_index: SourceIndex, given: Sequence[Recipe], progress: Progress):
        self._source_index = source_index
        self._outputs = _outputs(source_index, given, progress)
        #: The entries that come out, or nearly do.
        self.rows = _found(source_index, self._outputs)

    def candidates(self, top: int) -> list[Candidate]:
        """Return the likeliest outputs that are not among the cached entries."""
        popularity = Popularity(self._source_index, self.rows)
        return choose(popularity, _options(popularity, self._outputs, top), top)
