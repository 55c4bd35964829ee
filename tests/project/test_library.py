"""The library is one world: whatever stands for a sequence is welcome wherever one is wanted."""

import inspect
import runpy
import time
import typing
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from math import comb
from pathlib import Path

import numpy as np
import pytest
import sympy

import oeiswb as wb
from oeiswb import InputError, Seq, TooLargeError, as_recipe, evaluate, limits, naturals, parse
from oeiswb.core.catalogue import CATALOGUE
from oeiswb.core.inputs import ENDLESS_TERMS
from oeiswb.explain.subject import subjects
from oeiswb.recipes.evaluate import evaluate_order
from oeiswb.recipes.tree import is_order
from oeiswb.search.sources import SourceIndex

ROOT = Path(__file__).resolve().parents[2]
PASCAL_ROWS = [[comb(n, k) for k in range(n + 1)] for n in range(9)]
PASCAL = [term for row in PASCAL_ROWS for term in row]
LOWER = [[comb(n, k) for k in range(9)] for n in range(9)]

# Pascal's triangle in every guise.
GUISES = {
    "A-number": lambda _: "a7318",
    "link": lambda _: "https://oeis.org/A007318/",
    "link to a page": lambda _: "oeis.org/A007318/list",
    "text": lambda _: 'triangle("binomial(n, k)")',
    "recipe": lambda _: parse('triangle("binomial(n, k)")'),
    "parsed entry": lambda _: parse("A7318"),
    "entry": lambda cache: cache.sequence("A007318"),
    "built": lambda _: wb.triangle("binomial(n, k)"),
    "endless Seq": lambda _: Seq(wb.triangle("binomial(n, k)")),
    "function of n and k": lambda _: comb,
    "Array": lambda _: wb.Array(lambda i, j: comb(i + j - 2, i - 1)),
    "list": lambda _: PASCAL,
    "iterator": lambda _: iter(PASCAL),
    "nested lists": lambda _: PASCAL_ROWS,
    "NumPy vector": lambda _: np.array(PASCAL),
    "NumPy matrix": lambda _: np.array(LOWER),
    "SymPy vector": lambda _: sympy.Matrix(PASCAL),
    "SymPy matrix": lambda _: sympy.Matrix(LOWER),
}


@pytest.fixture(params=GUISES)
def pascal(request, cache):
    """Makes the triangle anew each time, since an iterator can be read only once."""
    return lambda: GUISES[request.param](cache)


def test_definitions_and_evaluate_take_every_guise(cache, pascal):
    assert evaluate(pascal(), cache).take(45) == PASCAL
    assert evaluate(str(as_recipe(pascal())), cache).take(45) == PASCAL
    assert wb.row_sums(pascal()).take(4) == [1, 2, 4, 8]
    assert wb.verify_entry(cache, "A007318", pascal()).as_json()["claims"][0]["status"] == "holds"


def test_the_searches_take_every_guise(cache, pascal):
    assert wb.lookup(cache, pascal()).as_json()["matches"][0]["id"] == "A007318"
    assert next(subjects(SourceIndex.of(cache), pascal())).target.terms[:45] == PASCAL


def test_an_endless_sequence_is_explained_by_its_start(cache):
    found = wb.explain(cache, naturals)
    assert found.terms == naturals.take(ENDLESS_TERMS)
    assert f"{ENDLESS_TERMS} terms" in str(found)
    assert evaluate(found.matches[0].recipe, cache)(90) == 90


def test_discover_takes_one_source_or_several(cache):
    primes = cache.sequence(40)
    for given in (primes, primes.take(30), [primes.take(30)], [np.array(primes.take(30))]):
        assert 37126 in {match.number for match in wb.discover(cache, given, top=0).matches}


def test_a_sequence_built_in_python_is_drafted_and_plotted_as_its_recipe(cache, tmp_path):
    built = wb.product(cache.sequence(40), cache.sequence(108))
    drafted = wb.draft(cache, built, tmp_path / "draft")
    assert (str(drafted.recipe), drafted.terms[:10]) == (
        "product(A000040, A000108)",
        built.take(10),
    )
    assert wb.plot([3, 1, 4, 1, 5, 9]).get_suptitle() == "[3, 1, 4, 1, 5, 9]"


@pytest.mark.parametrize(
    "name", [name for name in wb.__all__ if name in CATALOGUE and name != "file"]
)
def test_whatever_the_catalogue_builds_knows_its_recipe(cache, name):
    recipe = parse(CATALOGUE[name].example)
    build = evaluate_order if is_order(recipe) else evaluate
    assert as_recipe(build(recipe, cache)) == recipe


def test_python_code_inside_a_recipe_is_cut_where_it_stands():
    squares = [n * n for n in range(1, ENDLESS_TERMS + 1)]
    assert as_recipe(wb.reluctant(lambda n: n * n)) == parse(f"reluctant({squares})")
    assert len(as_recipe(wb.formula(lambda n: n)).terms) == ENDLESS_TERMS
    assert len(as_recipe(count()).terms) == 10_000


@pytest.mark.parametrize("given", [None, 45, 2.5, [1, 2.5], b"1 2", np.array([0.5, 1]), wb.square])
def test_what_is_no_sequence_gets_a_clear_error(given):
    with pytest.raises(InputError):
        wb.euler(given)


def test_recipes_and_sequences_show_as_text_that_parses(cache):
    text = 'folded(formula("n^2"), 3, order=square)'
    assert repr(parse(text)) == repr(evaluate(text)) == text
    assert repr([parse("A40"), parse("1 2")]) == "[A000040, [1, 2]]"
    assert evaluate(repr(wb.euler(naturals)), cache).take(3) == [1, 3, 6]


def test_tables_convert_to_sympy_matrices(cache):
    assert cache.sequence(7318).to_sympy(9) == sympy.Matrix(LOWER)
    assert wb.triangle("n + k", width="2*n+1").to_sympy(2, 4).tolist() == [[0] * 4, [1, 2, 3, 0]]
    assert wb.square_array("10*n + k").to_sympy(2, 3).tolist() == [[0, 1, 2], [10, 11, 12]]
    assert wb.product([2, 3], [1, 10]).to_sympy(2).tolist() == [[2, 20], [3, 30]]


STATEFUL = {
    "transform": wb.euler,
    "two transforms": lambda a: wb.partial_sums(wb.euler(a)),
    "orbit": lambda a: wb.self_compose(wb.affine(a, 1, 1)),
    "tiling": lambda a: wb.place(naturals, wb.tiles(a, a)),
    "table": lambda a: wb.triangle("T(n-1,k) + a(k) if n else 1", a),
}


@pytest.mark.parametrize("build", STATEFUL.values(), ids=STATEFUL)
def test_an_interrupt_leaves_a_sequence_usable(build):
    calls = count(1)

    def interrupting(n):
        if next(calls) == 5:
            raise KeyboardInterrupt
        return n

    sequence = build(Seq(interrupting))
    with pytest.raises(KeyboardInterrupt):
        sequence.take(60)
    assert sequence.take(60) == build(naturals).take(60)


@pytest.mark.parametrize("build", STATEFUL.values(), ids=STATEFUL)
def test_threads_share_a_sequence(build):
    sequence = build(Seq(lambda n: time.sleep(0) or n))  # each term lets another thread run
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(sequence.take, [60] * 4)) == [build(naturals).take(60)] * 4


@pytest.mark.parametrize("text", ['recurrence("10*a(n-1)", [1])', 'partial_sums(formula("10^n"))'])
def test_raising_a_limit_helps_a_sequence_that_has_hit_it(text):
    sequence = evaluate(text)
    with limits(digits=20), pytest.raises(TooLargeError):
        sequence.take(30)
    assert sequence.take(30) == evaluate(text).take(30)


def test_help_shows_what_a_transform_takes_and_gives():
    assert str(inspect.signature(wb.euler)) == "(a: 'SequenceLike') -> 'Seq'"
    for name in wb.__all__:
        if name in CATALOGUE and CATALOGUE[name].category == "transform":
            hints = typing.get_type_hints(getattr(wb, name))
            assert (hints["return"], next(iter(hints.values()))) == (Seq, wb.SequenceLike), name


def test_the_stub_is_up_to_date():
    script = runpy.run_path(str(ROOT / "docs" / "update_stub.py"))
    assert script["STUB"].read_text(encoding="utf-8") == script["stub"](), "run `make docs`"
