"""One index runs through an answer's formula, its recipe, its b-file, its draft and its program."""

import re
import runpy
from math import comb, factorial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from printed import Printed

from oeiswb import (
    InputError,
    as_recipe,
    draft,
    evaluate,
    explain,
    formula,
    gf_terms,
    mirror,
    parse,
    triangle,
)
from oeiswb.drafts import terms as draft_terms
from oeiswb.recipes.formulas.formula import state
from oeiswb.recipes.formulas.reindexing import at_offset
from oeiswb.recipes.offsets import by_position, offset_of

GESSEL = "1,2,11,85,782,8004,88044,1020162,12294260,152787976"
CUBIC = 'formula("n^3 + 5*n + 7", offset=%d)'
RECIPES = [
    'formula("n^2*2^n + n%3")',
    'formula("sum(binomial(n, j)^3, j, 0, n)")',
    'recurrence("(4*n - 6)*a(n-1)/n", [1])',
    'recurrence("a(n//2) + a(n-1) + prime(n)", [1])',
    'recurrence("a(n - a(n-1)) + a(1)", [1])',
    'recurrence("sum(a(j)*a(n-j), j, 1, n-1)", [1])',
    'prepend([5, 7], formula("factorial(n)"))',
    'drop(add(formula("n^3"), recurrence("n*a(n-1)", [1])), 2)',
    'fraction_recurrence("a(n-1) + 1/n", [1, 1])',
    'triangle("1 if n == 0 else k*T(n-1,k) + T(n-1,k-1)")',
    'triangle("n*k + 1", width="n+2")',
    'triangle("a(n)*b(k)", A000040, formula("n^2"))',
    'square_array("(n+2)^k + k")',
    'in_rows(A000045, "2*n+1")',
    'mirror(triangle("n + k^2"))',
    "product(A000040, A000108)",
    'gf_terms("1/(1 - x - x^3)")',
    'drop(egf_terms("exp(x)/(1 - x)"), 1)',
    'gf_solution("A == 1 + x*A^3", [1])',
    "affine(partial_sums(A000010), 1, 7)",
    "A000045",
    "[3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8]",
]


@pytest.mark.parametrize(
    ("recipe", "terms"),
    [
        ('formula("n^2", offset=0)', [0, 1, 4]),
        ('formula("n^3", offset=-2)', [-8, -1, 0]),
        ('recurrence("n*a(n-1) + a(0)", [2], offset=0)', [2, 4, 10]),
        ('fraction_formula("1/n", offset=2)', [1, 2, 1, 3]),
        ('triangle("10*n + k", offset=1)', [11, 21, 22]),
        ('triangle("10*n + k", offset=2, first_column=0)', [20, 30, 31]),
        ('triangle("10*n + k", width="n+1", offset=1)', [11, 12, 21, 22, 23]),
        ('triangle("T(n-1,k) + 1", offset=1)', [1, 2, 1, 3]),
        ('square_array("10*n + k", offset=1)', [11, 12, 21]),
        ('gf_terms("x/(1 - 2*x)", offset=1)', [1, 2, 4]),
        ('egf_terms("1/(1 - x)", offset=3)', [6, 24, 120]),
        ('partial_sums(formula("n", offset=5), offset=9)', [5, 11, 18]),
    ],
)
def test_a_rule_is_written_in_the_index_that_its_recipe_states(recipe, terms):
    assert str(parse(recipe)) == recipe
    assert evaluate(recipe).take(len(terms)) == terms


@pytest.mark.parametrize(
    ("recipe", "remedy"),
    [
        ('gf_terms("1/(1 - x)", offset=-1)', "write drop"),
        ('triangle("n", first_column=1)', "needs `offset`"),
        ('formula("n", offset="1")', "must be an integer"),
        ("place(A27, tiles(2, 2, offset=1))", "has no option"),
    ],
)
def test_an_offset_that_has_no_meaning_is_refused(recipe, remedy):
    with pytest.raises(InputError, match=remedy):
        evaluate(recipe)


@pytest.mark.parametrize("text", RECIPES)
def test_another_index_keeps_the_terms(text, cache):
    terms = evaluate(text, cache).take(12)

    @settings(max_examples=5, derandomize=True, deadline=None)
    @given(st.integers(-3, 4), st.integers(-3, 4), st.none() | st.integers(0, 2))
    def check(before, offset, column):
        recipe = parse(str(at_offset(at_offset(parse(text), before), offset, column)))
        assert offset_of(recipe) == offset
        assert "offset" not in str(by_position(recipe))
        assert evaluate(recipe, cache).take(12) == terms

    check()


def test_the_recipe_reads_like_its_formula(run):
    for options in ((), ("--offset", 1)):
        answer = run("explain", GESSEL, "--json", *options).json["matches"][0]
        offset = options[1] if options else 0
        rule = re.fullmatch(rf"a\(n\) = (.*), with a\({offset}\) = 1", answer["formula"])[1]
        stated = f", offset={offset}" * (offset != 1)
        expected = f'recurrence("{rule}", [1]{stated})'
        assert answer["recipe"].replace(" ", "") == expected.replace(" ", "")
        assert answer["offset"] == offset


SUBJECTS = {
    "recurrence": list(map(int, GESSEL.split(","))),
    "entry": [5, 5, 7, 9, 13, 19, 29, 45, 71, 113, 181, 291],
    "series": evaluate('egf_terms("exp(exp(2*x) - 1)")').take(14),
    "table": [[comb(n, k) * factorial(k) * 3**n for k in range(n + 1)] for n in range(7)],
    "array": evaluate("product([2,3,5,7,11,13,17], [1,1,2,5,14,42,132])").take(28),
}


@pytest.mark.parametrize(
    ("kind", "offset"),
    [*zip(SUBJECTS, [None, -1, 1, 1, None], strict=True), ("table", None), ("array", -1)],
)
def test_formula_bfile_draft_and_program_agree(kind, offset, cache, run, tmp_path, monkeypatch):
    monkeypatch.setattr(draft_terms, "MOST_TERMS", 10)
    result = explain(cache, SUBJECTS[kind], offset=offset)
    answer, terms, first = result.matches[0], result.terms[:10], offset or 0
    assert f"n >= {first}" in answer.statement.indexing.partition(";")[0]
    assert Printed(answer.formula, answer.statement.indexing, cache).terms(10) == terms

    bfile = "".join(f"{n} {term}\n" for n, term in enumerate(terms, first))
    assert run("terms", answer.recipe, "-n", 10, "--format", "bfile").out == bfile
    assert f"%O A000000 {first}," in draft(cache, str(answer.recipe), tmp_path / "d").text
    assert (tmp_path / "d" / "b000000.txt").read_text() == bfile
    a = runpy.run_path(tmp_path / "d" / "program.py")["a"]
    assert [a(n) for n in range(first, first + 10)] == terms


@pytest.mark.parametrize("text", RECIPES)
def test_the_option_renumbers_a_bfile_and_a_draft(text, cache, run, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(draft_terms, "MOST_TERMS", 10)
    offset = RECIPES.index(text) % 4 - 1
    terms = evaluate(text, cache).take(10)
    bfile = "".join(f"{n} {term}\n" for n, term in enumerate(terms, offset))
    assert run("terms", text, "-n", 10, "--format", "bfile", "--offset", offset).out == bfile
    if text != "A000045":
        written = run("draft", text, "-o", tmp_path / "d", "--offset", offset, "--json").json
        assert f"%O A000000 {offset}," in written["text"]
        assert state(written["recipe"]).offset == offset
        a = runpy.run_path(tmp_path / "d" / "program.py", run_name="__main__")["a"]
        assert capsys.readouterr().out == bfile
        assert [a(n) for n in range(offset, offset + 10)] == terms


def test_labels_and_a_recipes_own_offset_are_kept(cache):
    labelled, recipe = "\n".join(f"{n} {n**3 + 5 * n + 7}" for n in range(4, 16)), CUBIC % 4
    for subject in (labelled, recipe):
        assert str(explain(cache, subject).matches[0].recipe) == recipe
    assert explain(cache, labelled, offset=0).matches[0].offset == 0


def test_a_near_miss_is_placed_in_its_formulas_index(run):
    terms = [n**3 + 5 * n + 7 + (n == 17) for n in range(3, 23)]
    near = run("explain", *terms, "--offset", 3, "--json").json["near"][0]
    assert (near["first_difference"], near["place"]) == (15, "a(17)")
    assert near["recipe"] == CUBIC % 3


def test_lines_for_an_entry_keep_to_its_offset(run, tmp_path):
    refused = run("draft", "A000129", "-o", tmp_path / "d", "--offset", 1)
    assert refused.code == 2 and "has the offset 0" in refused.err


def test_the_librarys_definitions_take_an_offset():
    table = mirror(triangle("10*n + k", offset=1), offset=1)
    assert table.take(3) == [11, 22, 21]
    assert str(as_recipe(table)) == 'mirror(triangle("10*n + k", offset=1), offset=1)'
    assert gf_terms("1/(1 - 2*x)", offset=2).take(2) == [4, 8]
    with pytest.raises(InputError, match="in quotes"):
        formula(lambda n: n, offset=0)


@pytest.mark.parametrize(
    ("typed", "bfile"),
    [("a(n) = n^2", "3 9\n4 16\n"), ("a(n) = 2*a(n-1) + n, a(0) = 5", "3 5\n4 11\n")],
)
def test_the_option_starts_a_formula_unless_it_has_its_own_start(typed, bfile, run):
    assert run("terms", typed, "-n", 2, "--format", "bfile", "--offset", 3).out == bfile
