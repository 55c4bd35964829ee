"""Sums, differences and products of two entries, by one join over the whole cache each.

The hashes respect the operation, so the hash that b must have follows from the target's and a's.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from oeiswb.cache.heads import MISSING, WIDTH
from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector
from oeiswb.guess.modular import WEIGHTS, combination, inverses, reduce
from oeiswb.kinds.sequences.chains import DEEP_FAMOUS, FAMOUS
from oeiswb.recipes.tree import Call, Entry, call, dropped, undropped
from oeiswb.search.evidence.costs import source_costs
from oeiswb.search.evidence.surprise import is_sparse
from oeiswb.search.keys import KeyIndex
from oeiswb.search.kind import Kind, Lead
from oeiswb.search.sources import DROPS, SourceIndex
from oeiswb.search.views.sequence_views import VARIED, SequenceView

_WINDOW = 12
_DEEPEST = WIDTH - _WINDOW
_FACTORS = 6
_MOST_PAIRS = 400_000
_MOST_PROPOSED = 15


def _product_hash(columns: Sequence[Any]) -> Any:
    """Multiply the columns, each to a different power."""
    running = total = np.int64(1)
    for column in columns:
        running = reduce(running * column)
        total = reduce(total * running)
    return total


def _pairs(source_index: SourceIndex, terms: Sequence[int], famous: int) -> Iterator[Call]:
    """Propose pairs, cheapest first for each operation. The `famous` first may lose more terms."""
    residues = source_index.residues
    wanted = [term % PRIME for term in terms[:WIDTH]]
    size = min(len(wanted), _WINDOW)
    parts = [residues[k : k + size, : None if k < DROPS else famous] for k in range(_DEEPEST + 1)]
    usable = np.concatenate([part[-1] != MISSING for part in parts])
    rows = np.concatenate([np.arange(part.shape[1], dtype=np.int32) for part in parts])[usable]
    drops = np.repeat(np.arange(len(parts), dtype=np.int8), [part.shape[1] for part in parts])[
        usable
    ]

    def hashed(function: Callable[[Vector], Vector]) -> Vector:
        return np.concatenate([function(part) for part in parts]).compress(usable)

    def best(name: str, a: Vector, b: Vector, operation: Any) -> Iterator[Call]:
        for k, term in enumerate(wanted):
            x, y = (
                np.where(
                    drops[s] + k < WIDTH,
                    residues[np.minimum(drops[s] + k, WIDTH - 1), rows[s]],
                    MISSING,
                )
                for s in (a, b)
            )
            keep = (
                (reduce(operation(x.astype(np.int64), y)) == term) | (x == MISSING) | (y == MISSING)
            )
            a, b = a[keep], b[keep]
        if name != "subtract":  # each pair is found both ways round, unless a key was crowded
            swap = (rows[a] > rows[b]) | ((rows[a] == rows[b]) & (a > b))
            a, b = np.unique(np.where(swap, [b, a], [a, b]), axis=1)
        first, second = (
            source_costs(source_index.fames[rows[s]]) + np.log2(drops[s] + 1.0) for s in (a, b)
        )
        costs = first + np.where(rows[a] == rows[b], 1, second)
        for k in np.argsort(costs, kind="stable")[:_MOST_PROPOSED]:
            pair = (
                dropped(Entry(int(source_index.numbers[rows[s]])), int(drops[s]))
                for s in (a[k], b[k])
            )
            yield call(name, *pair)

    items = np.arange(len(rows))
    sums = hashed(lambda part: combination(part, WEIGHTS))
    index, total = KeyIndex(sums, items), combination(wanted[:size], WEIGHTS)
    yield from best("add", *index.join(reduce(total - sums), _MOST_PAIRS), np.add)
    yield from best("subtract", *index.join(reduce(sums - total), _MOST_PAIRS), np.subtract)
    nonzero = [k for k in range(size) if wanted[k]][-_FACTORS:]
    if len(nonzero) >= 4:
        products = hashed(lambda part: _product_hash([part[k] for k in nonzero]))
        items = np.flatnonzero(products)
        products = products[items]
        needed = reduce(inverses(products) * _product_hash([wanted[k] for k in nonzero]))
        a, b = KeyIndex(products, items).join(needed, _MOST_PAIRS)
        yield from best("multiply", items[a], b, np.multiply)


def _patches(source_index: SourceIndex, pair: Call, length: int) -> bool:
    """Tell whether one of two entries is nearly constant here, and so only adjusts the other."""
    used = (undropped(part) for part in pair.arguments().values())
    return any(
        isinstance(entry, Entry)
        and is_sparse(source_index.terms(entry.number)[drop : drop + length])
        for entry, drop in used
    )


class Pairs(Kind[SequenceView]):
    """a(n) = b(n+i) + c(n+j), or the difference or the product, for any cached b and c."""

    name = "pair"
    group = "sequences"
    words = "sums, differences and products of two entries"
    effort = 300.0
    least_cost = 8.0
    relates = True
    last_resort = True
    views = (VARIED,)
    sweep_views = ()
    examples = ("A014688", "A064497")
    misses = {"A034962": "it is a sum of three primes"}

    def solve(self, lead: Lead[SequenceView]) -> Iterator[Call]:
        source_index, terms = self.context.source_index, lead.view.terms
        for pair in _pairs(source_index, terms, DEEP_FAMOUS if self.context.deep else FAMOUS):
            if not _patches(source_index, pair, len(terms)):
                yield pair
