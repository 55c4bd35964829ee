"""How often the searches find what is not there."""

from random import Random
from unittest.mock import patch

from benchmarks.harness import show
from oeiswb import Cache, explain
from oeiswb.core.catalogue import CATALOGUE
from oeiswb.kinds import all_kinds
from oeiswb.kinds.paper.mirrors import Mirrors
from oeiswb.orders import cantor
from oeiswb.orders.order import named
from oeiswb.recipes.tree import Call
from oeiswb.search.arrays.array_kind import WIDTH
from oeiswb.search.arrays.shapes import Shapes, search_orders
from oeiswb.search.context import Context
from oeiswb.search.engine import judge
from oeiswb.search.engine.running import Engine
from oeiswb.search.evidence.prices import LONG_AGREEMENT, SWEEP_THRESHOLD, THRESHOLD
from oeiswb.search.sources import SourceIndex
from oeiswb.search.target import Target

_BLOCK = 12


def _random_order(random, k):
    """Register an order that shuffles each twelve cells of Cantor's. Its index maps are random."""
    forward = [0, *random.sample(range(1, _BLOCK), _BLOCK - 1)]  # every order starts in the corner
    back = [forward.index(place) for place in range(_BLOCK)]

    def moved(n, table):
        return (n - 1) // _BLOCK * _BLOCK + table[(n - 1) % _BLOCK] + 1

    order = named(
        f"decoy{k}",
        lambda i, j: moved(cantor.pair(i, j), forward),
        lambda n: cantor.unpair(moved(n, back)),
        max,
        symbols="",  # no decoy is ever printed
        words="at random",
        cost=0 if k == 0 else 5,
    )
    order._bulk = False
    return Call(order.label)


def _scores(cache, orders, rows):
    context, scores = Context(SourceIndex(cache)), []
    context.shared(Shapes, lambda: Shapes(orders, WIDTH))  # in place of the usual orders
    # A mirror image uses no order, so it is as real among random orders as among the true ones.
    search = Engine(context, [kind for kind in all_kinds(["paper"]) if kind is not Mirrors])
    for start in range(0, len(rows), 2048):
        targets = [Target(terms, number) for number, terms in rows[start : start + 2048]]
        search.run(targets)
        best = (target.ranked()[0] for target in targets if target.ranked())
        scores += [verdict.score for verdict in best if verdict.compared > LONG_AGREEMENT]
    return scores


def sweep(bench):
    """Sweep the real entries, the entries shuffled, and the entries under random orders."""
    random, rows = Random(1), list(bench.terms.items())
    shuffled = [(number, random.sample(terms, len(terms))) for number, terms in rows]
    lenient, temporary = patch.object(judge, "THRESHOLD", -6), patch.dict(CATALOGUE)
    with Cache(bench.corpus) as cache, cache._snapshot(), lenient, temporary:
        orders = search_orders()
        real = _scores(cache, orders, rows)
        decoys = {
            "shuffled entries": _scores(cache, orders, shuffled),
            "random index maps": _scores(
                cache, [_random_order(random, k) for k in range(30)], rows
            ),
        }
    for threshold in (-6, 0, 6, THRESHOLD, SWEEP_THRESHOLD):
        found = sum(score >= threshold for score in real)
        counts = {name: sum(s >= threshold for s in scores) for name, scores in decoys.items()}
        each = ", ".join(f"{count} on {name}" for name, count in counts.items())
        rate = max(counts.values()) / found
        show(
            f"Sweep at {threshold:.0f} bits",
            f"{found:,} real; {each}; false discoveries {rate:.2%}",
        )


def _like(random, terms):
    """Make 16 random terms that grow as an entry's do: each is moved by up to a fifth, or by 3."""
    return [t + random.randint(-max(3, abs(t) // 5), max(3, abs(t) // 5)) for t in terms[:16]]


def _explain_noise(bench, name, scramble):
    random, explained = Random(3), 0
    entries = [terms for terms in bench.terms.values() if len(terms) >= 16]
    with Cache(bench.corpus) as cache:
        for terms in random.sample(entries, 1000):
            result = explain(cache, scramble(random, terms))
            if answers := result.matches + result.structures:
                explained += 1
                if bench.verbose:
                    print("explained", result.terms, answers[0].recipe, answers[0].score)
    show(f"{name} that are explained", f"{explained} of 1,000")


def explain_shuffled(bench):
    _explain_noise(
        bench, "Shuffled entries", lambda random, terms: random.sample(terms, len(terms))
    )


def explain_random(bench):
    _explain_noise(bench, "Random sequences of like growth", _like)
