"""Parsing, printing and refusing recipes, and the `terms` and `families` commands."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import oeiswb
from oeiswb import InputError, OeiswbError, evaluate, parse
from oeiswb.core.catalogue import CATALOGUE
from oeiswb.recipes.describe import in_words
from oeiswb.recipes.formulas.outline import in_symbols
from oeiswb.recipes.tree import Entry, Listed, call, is_order
from oeiswb.search.arrays.shapes import fill, search_orders, templates

LEAVES = st.one_of(
    st.builds(Entry, st.integers(1, 9_999_999)),
    st.builds(Listed, st.lists(st.integers(), min_size=1, max_size=5).map(tuple)),
    st.just(call("formula", "n^2 + 1")),
)
RECIPES = st.recursive(
    LEAVES,
    lambda inner: st.builds(
        fill,
        st.sampled_from([template for template, _ in templates()]),
        st.lists(inner, min_size=3, max_size=3),
        st.sampled_from(search_orders(wide=True)),
    ),
    max_leaves=8,
)


@given(RECIPES)
def test_parsing_undoes_printing(recipe):
    assert parse(str(recipe)) == recipe


@given(
    st.lists(st.sampled_from([*"()[],=\"'-. ^", "A40", "7", "n", "order", *CATALOGUE]), max_size=12)
)
def test_any_text_parses_or_gets_our_error(pieces):
    try:
        recipe = parse("".join(pieces))
    except OeiswbError as error:
        assert str(error)
    else:
        assert parse(str(recipe)) == recipe


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_definition_has_a_working_example_and_a_library_name(
    name, cache, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "b.txt").write_text("0 5\n1 6\n2 7\n3 8\n")
    example = CATALOGUE[name].example
    recipe = parse(example)
    assert str(recipe) == example
    assert getattr(oeiswb, name) is CATALOGUE[name].build
    assert "{" not in in_words(recipe) and in_symbols(recipe)
    if is_order(recipe):
        recipe = call("place", Entry(27), recipe)
    assert len(evaluate(recipe, cache).take(4)) == 4


def test_a_literal_keeps_a_term_of_any_size():
    assert evaluate(f"[1{'0' * 6000}, 2]").take(2) == [10**6000, 2]


def test_the_library_takes_functions_and_refuses_text_for_an_order():
    assert oeiswb.product(sympy.prime, sympy.catalan).take(3) == [2, 4, 3]
    with pytest.raises(InputError, match="needs an order"):
        oeiswb.reluctant([1], order="square")


def test_an_entry_needs_a_cache():
    with pytest.raises(InputError, match="Pass a Cache"):
        evaluate("A000040")


@pytest.mark.parametrize(
    ("recipe", "said"),
    [
        ("reluctnt(A40)", "position 1: unknown name 'reluctnt'. Did you mean 'reluctant'?"),
        (
            "reluctant(A40, order=sqare)",
            "position 22: unknown name 'sqare'. Did you mean 'square'?",
        ),
        ("reluctant(A40, ordr=square)", "Did you mean 'order'?"),
        ('formula("n + factorail(n)")', "position 14: unknown function"),
        ('place(A27, tiles(2, 2, inside="colums"))', "Did you mean 'columns'?"),
        ("A40.__class__", "Attributes"),
        ('formula("n.real")', "not allowed"),
        ('__import__("os")', "unknown name"),
        ("import os", "unknown name"),
        ('formula("n/2")', "not an integer"),
        ('formula("0.5*n")', "only integers"),
        ("[1, 2.5]", "'2.5'"),
        ('index(A40, "i-j")', "at least 1"),
        ("self_compose(A45)", "at least 1"),
        ("place(A27, tiles(0, 2))", "size must be at least 1"),
        ("place(A27, tiles(A1477, 2))", "size"),
        ("reluctant(" * 500 + "A40" + ")" * 500, "32 levels"),
        ('formula("' + "(" * 500 + "n" + ")" * 500 + '")', "32 levels"),
        ('formula("9^9^9^n")', "10,000 digits"),
        ('formula("factorial(10^9)")', "10,000 digits"),
        ("folded(A27)", "needs `k`"),
        ("folded(A27, A27)", "must be an integer"),
        ("reluctant(A40, square)", "order=square"),
        ("reluctant(A40", "the recipe ends"),
        ("square", "is an order"),
        ("A999999", "oeiswb fetch A999999"),
        ('file("no such file")', "Check the path"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_recipe_gets_exit_2_and_its_cause(run, recipe, said):
    result = run("terms", recipe)
    assert (result.code, result.out) == (2, "")
    assert said in result.err


def test_a_tower_prints_what_it_can_and_says_why_it_stops(run):
    result = run("terms", 'self_compose(formula("2^n"))')
    assert (result.code, result.out) == (0, "2,4,4,16,16,8,65536,65536,256,16\n")
    assert "--max-digits" in result.err
    longer = run("terms", 'self_compose(formula("2^n"))', "-n", 11, "--max-digits", 20000)
    assert len(longer.out.strip().split(",")[10]) == 19729


def test_printing_stops_where_a_source_runs_out(run):
    result = run("terms", "reluctant([4, 5])", "-n", 500)
    assert result.out == "4,4,5,4,5\n"
    assert "Stopped after 5 of 500 terms: [4, 5] ran out" in result.err


def test_too_many_terms_are_refused(run):
    result = run("terms", 'formula("n")', "-n", 10**7 + 1)
    assert result.code == 2 and "--max-terms" in result.err


@pytest.mark.parametrize(
    ("layout", "expected"),
    [
        ("bfile", "1 11\n2 12\n3 22\n4 21\n"),
        ("array", "11  12\n21  22\n"),
        ("triangle", "11\n12  22  21\n"),
    ],
)
def test_formats(run, layout, expected):
    result = run("terms", "concat(A27, A27, order=square)", "-n", 4, "--format", layout)
    assert result.out == expected
    assert "computed" in result.err


def test_the_bfile_of_an_entry_starts_at_its_offset(run):
    assert run("terms", "a45", "-n", 2, "--format", "bfile").out == "0 0\n1 1\n"


@pytest.mark.parametrize("content", ["# mine\r\n0 3\r\n1 1\r\n2 4\r\n", "3, 1, 4", "3\n1\n4\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_is_read_however_it_was_saved(tmp_path, content, encoding):
    (tmp_path / "mine.txt").write_bytes(content.encode(encoding))
    assert list(evaluate(f'file("{tmp_path / "mine.txt"}")')) == [3, 1, 4]


def test_families_lists_the_whole_catalogue(run):
    listed = run("families", "--json").json
    assert {row["name"] for key in listed if key != "functions" for row in listed[key]} == set(
        CATALOGUE
    )
    text = run("families").out
    assert all(definition.example in text for definition in CATALOGUE.values())


def test_a_column_of_the_iterated_primes_is_a006450(corpus, corpus_terms):
    column = list(evaluate("column(self_compose(A000040), 2)", corpus))
    assert column[:40] == corpus_terms["A006450"][:40]
