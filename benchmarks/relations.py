"""The sweep with the paper's kinds: how often its relations are wrong, and how long it takes."""

from random import Random

from benchmarks.harness import oeiswb, show, timed
from oeiswb import Cache, discover_all
from oeiswb.search.engine.selection import following

_READ = 100


def _first_break(bench, cache, match, later):
    """Return the first later term that a match gets wrong: 0 if none, None if it cannot go on."""
    known = len(bench.terms[match.number])
    predicted = following(cache, match.recipe, known, len(later))
    pairs = enumerate(zip(predicted, later, strict=False), known + 1)
    return next((position for position, (x, y) in pairs if x != y), 0) if predicted else None


def breaks(bench):
    """Continue each relation that is no mirror image, and compare it with the entry's later terms.

    With --verbose, also list a random hundred of them, to be read against the entries' names.
    """
    later = bench.later(parities=(0, 1))
    with Cache(bench.corpus) as cache:
        found = discover_all(cache, top=0, kinds=["paper"])
        relations = [m for m in found.matches if not m.recipe_text.startswith("mirror(")]
        places = [
            (match, _first_break(bench, cache, match, later[match.number]))
            for match in relations
            if match.number in later
        ]
    mirrors = len(found.matches) - len(relations)
    show("The paper's relations", f"{len(relations):,}, and {mirrors:,} mirror images")
    for name, parities in (("all", (0, 1)), ("odd", (1,))):
        own = [place for m, place in places if place is not None and m.number % 2 in parities]
        broken = sum(map(bool, own))
        show(
            f"Relations that break on later terms, {name} A-numbers",
            f"{broken} of {len(own)} ({broken / len(own):.1%})",
        )
    if bench.verbose:
        for match, place in places:
            if place:
                print(f"A{match.number:06d} {match.recipe_text} breaks at term {place}")
        for match in Random(2026).sample(relations, _READ):
            print(f"A{match.number:06d} {found.names[match.number]}\n    {match.recipe_text}")


def _sweep(db):
    return timed(oeiswb(db, "discover", "--all", "--group", "paper", "--fresh"), memory=True)


def speed(bench):
    cost = _sweep(bench.corpus)
    show("`discover --all --group paper`", f"{bench.zgreps(cost.seconds)}, {cost.megabytes:.0f} MB")


def speed_tenfold(bench):
    """Time the tenfold corpus between two runs on the corpus, since a machine's speed drifts."""
    tenfold = bench.tenfold
    before, cost, after = _sweep(bench.corpus), _sweep(tenfold), _sweep(bench.corpus)
    ratio = 2 * cost.seconds / (before.seconds + after.seconds)
    show(
        "`discover --all --group paper`, tenfold against the corpus",
        f"{ratio:.1f} times the time, {cost.megabytes:.0f} MB",
    )
