"""Formulas, lines, listings and pictures of real entries, each on the entry's own indexes."""

import pytest
from sympy import sympify

from oeiswb import evaluate, explain, lookup, parse, plot
from oeiswb.core.anumbers import anumber, cited
from oeiswb.entries.indexing import indexing_of
from oeiswb.entries.shape import Shape
from oeiswb.explain.bivariate import generating_function
from oeiswb.kinds.lines.tracing import Trace
from oeiswb.recipes.formulas.clauses import UPWARD_SQUARE
from oeiswb.recipes.formulas.formula import state
from oeiswb.search.engine.stating import stated
from oeiswb.search.lines.operations import LINES, is_borne_out
from oeiswb.web.predictions import predictions
from tests.printed import Pasted

POWERS = "A003992"  # T(n,k) = n^k, read upwards
PRODUCTS = "A003991"  # T(n,k) = n*k, from 1
MAHONIAN = "A008302"  # rows of 1, 2, 4, 7, ... terms, with n from 1 and k from 0
EULERIAN = "A008292"


def line(title):
    return next(operation for operation in LINES if operation.title == title)


def test_a_copied_formula_has_its_range_and_what_it_assumes(cache, full_entries):
    recipe = parse("over_n(A000169)")
    assumed = "a(n) = A000169(n)/(n+1); n >= 0; A000169 counted from 0 as its offset is not cached"
    assert stated(cache, parse("over_n(A999169)")).line == assumed.replace("A000", "A999")
    full_entries(cache, {"A000169"})
    copied = stated(cache, recipe).line
    assert copied == "a(n) = A000169(n+1)/(n+1); n >= 0"
    assert evaluate(parse(copied, None, cache), cache).take(5) == [1, 1, 3, 16, 125]


@pytest.mark.parametrize(
    ("entry", "recipe", "text"),
    [
        (POWERS, 'square_array("k^n")', "T(n,k) = n^k"),
        (PRODUCTS, 'square_array("(n+1)*(k+1)")', "T(n,k) = n*k"),
        ("A000292", "prepend([0], row_sums(A003991))", None),
        ("A000312", "diagonal(A003992)", "a(n) = A003992(n,n)"),
        ("A000290", "triangle_column(A003992, 2)", "a(n) = A003992(n,2)"),
        ("A000142", 'prepend([1], row_sums(in_rows(A008302, "n*(n+1)//2+1")))', None),
        ("A000295", "prepend([0, 0], triangle_column(A008292, 1))", None),
        ("A127872", "place(A047999, cantor, order=center_out)", "S(n,k) = A047999(n+k,n)"),
    ],
)
def test_a_formula_is_true_when_pasted_into_its_entry(entry, recipe, text, cache, full_entries):
    full_entries(cache, {entry, *map(anumber, cited(recipe))})
    formula = stated(cache, parse(recipe), int(entry[1:]))
    assert text in (None, formula.text)
    terms = evaluate(recipe, cache).take(6)
    if formula.clauses[0].name == "S":
        assert "is not its own table" in formula.indexing
    else:
        assert Pasted(formula.line, cache).terms_of(entry, 6) == terms


def test_a_formula_says_what_is_guessed_of_its_entry(cache, excerpt):
    excerpt(cache, {"A002414"})
    recipe = parse('formula("n*(n+1)*(2*n-1)/2")')
    assert stated(cache, recipe, 2414).indexing == "n >= 0; the offset of this entry is guessed"
    assert stated(cache, recipe, 2414, offset=1).indexing == "n >= 1"


def test_typed_formulas_cite_entries_by_their_own_cells(cache, full_entries, run):
    full_entries(cache, {POWERS, PRODUCTS, MAHONIAN})
    for formula, terms in {
        "a(n) = A003992(2,n)": "1,2,4,8,16",
        "a(n) = A003992(n,2)": "0,1,4,9,16",
        "a(n) = A003991(3,n), n >= 1": "3,6,9,12,15",
        "a(n) = A008302(n,1), n >= 2": "1,2,3,4,5",
        "a(n) = A003992(n) + A003992(1,n)": "2,2,1,2,2",
    }.items():
        assert run("terms", formula, "-n", "5").out.strip() == terms


def test_an_entry_is_listed_and_drawn_in_its_own_shape(cache, full_entries, run):
    full_entries(cache, {POWERS, MAHONIAN})

    def rows(*arguments):
        return [row.split() for row in run("terms", *arguments).out.splitlines()]

    assert rows(POWERS, "-n", "21", "--format", "array")[2] == ["1", "2", "4", "8"]
    assert rows(MAHONIAN, "-n", "7", "--format", "triangle")[2] == ["1", "2", "2", "1"]
    image = plot(POWERS, cache=cache, n=21).axes[1].images[0]
    assert list(image.get_array()[1][:4]) == [image.get_array()[0][0]] * 4  # 1^k = 0^0
    assert list(image.get_extent()[::3]) == [-0.5, -0.5]


def test_the_predictions_for_an_upward_array_follow_its_formula(cache, full_entries):
    full_entries(cache, {POWERS})
    result = explain(cache, POWERS)
    answer = result.matches[0]
    assert answer.formula == "T(n,k) = n^k"
    table = predictions(result, answer, evaluate(answer.recipe, cache))
    assert [cell.text for cell in table.rows[2][:4]] == ["1", "2", "4", "8"]
    assert result.place(indexing_of(cache, POWERS).shape.position(4, 2)) == "T(4,2)"


def test_the_series_of_an_upward_array_is_in_its_own_n_and_k(cache):
    recipe = parse('square_array("(n+1)*2^k")')
    formula = state(recipe, shape=UPWARD_SQUARE)
    series = sympify(generating_function(evaluate(recipe, cache), formula).replace("^", "**"))
    assert formula.text == "T(n,k) = (k+1)*2^n"
    assert (series * sympify("(1 - 2*x)*(1 - y)**2")).simplify() == 1


def test_a_pasted_array_is_told_from_its_transpose(cache, full_entries):
    full_entries(cache, {POWERS})

    def differs(cell):
        rows = "\n".join(" ".join(str(cell(n, k)) for k in range(6)) for n in range(6))
        return next(hit.differs for hit in lookup(cache, rows).matches if hit.number == 3992)

    assert differs(lambda n, k: n**k) == "by antidiagonals upwards"
    assert differs(lambda n, k: k**n).startswith("transposed")


def test_lines_have_the_names_that_their_table_gives_them(cache, full_entries):
    full_entries(cache, {POWERS, PRODUCTS, EULERIAN, MAHONIAN, "A000045"})

    def trace(number, title):
        return Trace(0.0, number, 10, line(title))

    assert trace(3991, "row sums").title(cache) == "antidiagonal sums of A003991"
    assert trace(3992, "third column").title(cache) == "column k=2 of A003992"
    assert trace(3992, "third diagonal").title(cache) == "row n=2 of A003992"
    assert trace(8292, "third column").title(cache) == "column k=3 of A008292"
    assert trace(8292, "antidiagonal sums").cuts_rightly(cache)
    assert not trace(3991, "antidiagonal sums").cuts_rightly(cache)
    assert trace(8302, "row sums").is_ruled_out(cache)
    assert trace(45, "row sums").is_ruled_out(cache)


def test_a_few_terms_of_guessed_rows_make_no_link():
    stated_rows, guessed = (Shape("triangle", None, (), is_stated) for is_stated in (True, False))
    assert is_borne_out(stated_rows, 7) and is_borne_out(guessed, 12)
    assert not is_borne_out(guessed, 7)
