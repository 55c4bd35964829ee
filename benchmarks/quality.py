"""How often the searches find what is there."""

import gzip
from random import Random

from benchmarks.harness import oeiswb, remove, show, timed
from oeiswb import Cache, OeiswbError, discover_all, evaluate, explain
from oeiswb.core.catalogue import definitions
from oeiswb.recipes.tree import CANTOR, Entry, Listed, call, dropped, sources
from oeiswb.search.arrays.shapes import blank, fill, search_orders, templates
from oeiswb.search.chains.steps import steps
from oeiswb.search.evidence.surprise import is_trivial


def recall(bench):
    """Count the known relations' entries that get a match, and those where it has their source."""
    with Cache(bench.corpus) as cache:
        swept = discover_all(cache, top=0, kinds=["paper"]).sources_of()
        numbers = [int(row["entry"][1:]) for row in bench.known]
        explained = {
            n: [sources(m.recipe) for m in explain(cache, f"A{n}").matches] for n in numbers
        }
    named = [
        (int(row["entry"][1:]), int(row["source_its_name_gives"][1:]))
        for row in bench.known
        if row["source_its_name_gives"]
    ]
    for name, found in (("`discover --all --group paper`", swept), ("`explain`", explained)):
        hits = sum(bool(found.get(n)) for n in numbers)
        right = sum(any(source in own for own in found.get(n, ())) for n, source in named)
        show(
            f"Known relations found by {name}",
            f"{hits} of {len(numbers)}; with the named source in {right} of {len(named)}",
        )


def _famous(cache):
    return [n for (n,) in cache._rows("SELECT number FROM entries WHERE staple ORDER BY number")]


def _predictions(bench, draw, count, given, ahead):
    """Count the random recipes whose first answer continues their terms rightly."""
    random, right, tried = Random(2732), 0, 0
    with Cache(bench.corpus) as cache:
        famous = _famous(cache)

        def source():
            return dropped(Entry(random.choice(famous)), random.choice((0, 0, 1, 2)))

        while tried < count:
            recipe = draw(random, source)
            try:
                terms = evaluate(recipe, cache).take(given + ahead)
            except OeiswbError:
                continue
            if not is_trivial(terms[:given]):
                tried += 1
                answers = explain(cache, terms[:given]).matches
                if answers and answers[0].next[:ahead] == terms[given:]:
                    right += 1
                elif bench.verbose:
                    print("missed", recipe, "with", answers[0].recipe if answers else None)
    return f"{right} of {count}"


def arrays(bench):
    orders = search_orders(wide=True)
    named = [order for order in orders if "tiles" not in str(order)]
    forms = [*templates(), *((call("place", blank(0), order), 1) for order in orders)]
    families = [d.name for d in definitions("family") if d.name != "weave"]

    def draw(random, source):
        family = random.choice(families)
        form, count = random.choice([pair for pair in forms if pair[0].name == family])
        order = random.choice(random.choice([[CANTOR], named, named, orders]))
        return fill(form, [source() for _ in range(count)], order)

    show("Random arrays: 45 terms predict 10", _predictions(bench, draw, 300, 45, 10))


def classical(bench):
    def draw(random, source):
        kind = random.choice(("one", "one", "two", "two", "entries", "rule"))
        if kind == "entries":
            return call(random.choice(("add", "subtract", "multiply")), source(), source())
        if kind == "rule":
            p, q, r, s = (random.randint(-4, 6) for _ in range(4))
            start = Listed(tuple(random.randint(0, 9) for _ in range(3)))
            linear = call("recurrence", f"{p}*a(n-1) + {q}*a(n-2) + {r}*a(n-3)", start)
            return random.choice((linear, call("formula", f"{p}*n^3 + {q}*n^2 + {r}*n + {s}")))
        recipe = source()
        for _ in range(1 if kind == "one" else 2):
            recipe = random.choice(steps()).applied(recipe)
        c, d = random.choice((1, 2, 3, -1, 5)), random.randint(-9, 9)
        return call("affine", recipe, c, d) if random.random() < 0.4 else recipe

    show(
        "Random transforms, pairs and rules: 16 terms predict 4",
        _predictions(bench, draw, 300, 16, 4),
    )


def candidates(bench):
    """Remove half of the known single-source entries, and see how many are proposed."""
    singles = [row["entry"] for row in bench.known if row["kind"] == "single"]
    removed = set(Random(5).sample(singles, len(singles) // 2))
    files = [bench.work / "partial-stripped", bench.work / "partial-names"]
    for dump, file in zip(bench.dumps, files, strict=True):
        with gzip.open(dump, "rt") as lines, file.open("w") as out:
            out.writelines(line for line in lines if line[:7] not in removed)
    db = bench.work / "partial.db"
    remove(db)
    timed(oeiswb(db, "import", *files))
    with Cache(db) as cache:
        found = discover_all(cache, top=1000, kinds=["paper"])
        proposed = {tuple(c.terms[:28]) for c in found.candidates}
        kept = sum(name in cache for name in removed)
    back = sum(tuple(bench.terms[int(name[1:])][:28]) in proposed for name in removed)
    show(
        "Removed entries among the top 1,000 candidates",
        f"{back} of {len(removed)} ({kept} of the others remain cached, in the starter set)",
    )
