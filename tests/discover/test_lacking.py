"""What entries lack, on made-up entries. The matches are given, so nothing is searched."""

from math import comb

import pytest

from oeiswb import evaluate, import_paths
from oeiswb.discover.entry_text import Adds, EntryReader
from oeiswb.discover.lacking import lacking, read_against_entries
from oeiswb.discover.results import Relation
from oeiswb.search.engine.stating import stated

ONE, OTHER = 900001, 950001
RULE = 'recurrence("5*a(n-1) + 11*a(n-2)", [6, 7])'
CUBIC = 'formula("n^3 + 17*n + 5")'
MIRROR = f"mirror(A{OTHER})"
INDEX = (
    'H <a href="/index/Rec#order_02">Index entries for linear recurrences</a>, signature (5,11).'
)


@pytest.fixture
def add(cache, tmp_path):
    """Import a full entry that a recipe gives, and return its match."""

    def store(recipe, *lines, number=ONE, name="Number of fences.", keywords="nonn", offset=1):
        terms = evaluate(recipe, cache).take(36)
        data = ",".join(map(str, terms))
        fields = ["I", f"S {data}", f"N {name}", *lines, f"K {keywords}", f"O {offset},1"]
        (path := tmp_path / "entry").write_text(
            "".join(f"%{field[0]} A{number}{field[1:]}\n" for field in fields)
        )
        import_paths(cache, [path])
        formula = stated(cache, recipe_of(recipe), number).text
        return Relation(number, str(recipe), 90, 36, formula=formula, kind="sequences")

    return store


def recipe_of(text):
    return Relation(0, str(text), 0, 0).recipe


def listed(cache, *matches):
    names = cache.names(match.number for match in matches)
    return [match.number for match in lacking(cache, matches, names).findings]


@pytest.mark.parametrize(
    ("recipe", "line", "adds"),
    [
        (RULE, "C a(n) = number of painted gates.", Adds.FIRST_FORMULA),
        (RULE, "F a(n) = Sum_{k=0..n} w(k)*b(k), where w counts words.", Adds.MORE),
        (RULE, "F G.f.: x*(6 - 23*x)/(1 - 5*x - 11*x^2).", Adds.RESTATEMENT),
        (RULE, "C Essentially the same as A123456.", Adds.RESTATEMENT),
        (RULE, "F a(n) = five times a(n-1) plus eleven times a(n-2).", Adds.PERHAPS_NOTHING),
        (RULE, "C We have a(n+2) - 11*a(n) = 5*a(n+1), too.", Adds.NOTHING),
        (RULE, "F a(n) = a(n-1) + A000045(n,2,1).", Adds.PERHAPS_NOTHING),
        (RULE, INDEX, Adds.NOTHING),
        (CUBIC, INDEX, Adds.RESTATEMENT),
        (CUBIC, "F Empirical: a(n) = n*(n^2 + 17) + 5.", Adds.NOTHING),
        (CUBIC, "F a(n) = (n+1)^3 + 17*(n+1) + 5.", Adds.NOTHING),  # for an earlier offset
        (CUBIC, "F a(n) = n^3 + 17*n + 6.", Adds.MORE),  # a line that fails says nothing
        (CUBIC, "F a(n) = cube(n) + 17n + 5.", Adds.PERHAPS_NOTHING),
        (
            'gf_terms("1/(1-7*x-x^3)")',
            "F G.f.: G(x/2) where G(x) = g.f. of A000108.",
            Adds.PERHAPS_NOTHING,
        ),
    ],
    ids=lambda value: str(value)[:24],
)
def test_what_a_formula_adds(add, cache, recipe, line, adds):
    match = add(recipe, line)
    reader = EntryReader(cache, cache.entry(ONE))
    assert reader.novelty(stated(cache, match.recipe, ONE)).adds == adds
    assert listed(cache, match) == [ONE] * (adds > Adds.UNKNOWN)
    (marked,) = read_against_entries(cache, [match])
    assert (marked.recorded is False) == (adds > Adds.UNKNOWN) == (not marked.recorded_by)


def test_nothing_is_lacking_without_the_text(cache):
    match = Relation(129, 'recurrence("2*a(n-1) + a(n-2)", [0, 1])', 90, 30, kind="sequences")
    assert lacking(cache, [match], cache.names([129])) == ([], 1)
    assert read_against_entries(cache, [match])[0].recorded is None


@pytest.mark.parametrize(
    "facts",
    [
        {"keywords": "dead"},
        {"keywords": "nonn,fini"},
        {"keywords": "nonn,base"},
        {"name": "Number of fences on a 100 X 100 board."},
        {"name": "Number of fences below 10^6."},
        {"name": "Triangle read by rows: fences.", "keywords": "nonn,tabl"},
    ],
    ids=str,
)
def test_a_likely_look_alike_is_not_offered(add, cache, facts):
    assert listed(cache, add(RULE, **facts)) == []


def test_a_first_formula_comes_before_a_restatement(add, cache):
    restated = add(RULE, "F G.f.: x*(6 - 23*x)/(1 - 5*x - 11*x^2).")
    first = add(CUBIC, number=OTHER, name="Number of gates.")._replace(score=30)
    assert listed(cache, restated, first) == [OTHER, ONE]


def test_siblings_take_turns_with_others(add, cache):
    siblings = [add(RULE, number=ONE + k, name=f"Number of {k} X n fences.") for k in range(3)]
    other = add(RULE, number=OTHER, name="Number of gates.")._replace(score=70)
    assert listed(cache, *siblings, other)[:2] == [ONE, OTHER]


def test_a_link_is_lacking_only_if_neither_entry_has_it(add, cache):
    terms = [comb(n, k) * (n + 3 * k + 1) ** 2 for n in range(8) for k in range(n + 1)]
    table = {"name": "Triangle read by rows: number of walks.", "keywords": "tabl", "offset": 0}

    def lacks(ours=(), theirs=()):
        add(terms, *theirs, number=OTHER, **table)
        return listed(cache, add(MIRROR, *ours, **table)._replace(kind="paper")) == [ONE]

    assert lacks()
    assert not lacks(ours=[f"Y Cf. A{OTHER}."])
    assert not lacks(theirs=[f"C See A{ONE} for another order."])
