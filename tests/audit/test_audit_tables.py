"""Lines about tables: true ones hold, misprints fail at the right cell, and doubt never fails."""

from dataclasses import replace
from math import comb, factorial

import pytest

from oeiswb.audit.checking import check_line, check_text
from oeiswb.audit.subject import Subject, subject_of
from oeiswb.audit.table_cells import Table, readings
from oeiswb.entries.indexing import indexing


def triangle(cell, offset=0, name="Triangle read by rows."):
    terms = [cell(n, k) for n in range(offset, offset + 12) for k in range(offset, n + 1)]
    return Subject(1, name, terms, indexing(name, terms, offset, ["tabl"]))


PASCAL = triangle(comb)
LAH = triangle(lambda n, k: comb(n - 1, k - 1) * factorial(n) // factorial(k), 1)
NARAYANA = triangle(lambda n, k: comb(n, k) * comb(n, k - 1) // n, 1)
_POWERS = [(d - k) ** k for d in range(12) for k in range(d + 1)]
_ARRAY = "Square array read by antidiagonals."
POWERS = Subject(1, _ARRAY, _POWERS, indexing(_ARRAY, _POWERS, 0, ["tabl"]))


@pytest.mark.parametrize(
    ("subject", "line", "right", "wrong"),
    [
        (PASCAL, "T(n,k) = n!/(k!*(n-k)!)", "n!/", "(n+1)!/"),
        (PASCAL, "a(i,j) = a(i-1,j) + a(i-1,j-1), a(0,0) = 1.", "a(i-1,j) ", "a(i-2,j) "),
        (PASCAL, "T(n,k) = 1 if k = 0, otherwise T(n,k) = n*T(n-1,k-1)/k.", "n*T", "2*n*T"),
        (PASCAL, "T(n,2) = n*(n-1)/2.", "/2", "/3"),
        (PASCAL, "T(2n,n) = (n+1)*Catalan(n).", "n+1", "n+2"),
        (PASCAL, "Sum_{k>=0} k*T(n,k) = n*2^(n-1).", "2^", "3^"),
        (PASCAL, "Sum_{k=0..n} T(n,k)*x^k = 2^n, 3^n for x = 1, 2 respectively.", "3^n", "4^n"),
        (PASCAL, "G.f.: 1/(1-x-x*y) = 1 + (1+y)*x + ...", "1-x", "1-2*x"),
        (PASCAL, "E.g.f.: e^(t*(1+x)).", "1+x", "2+x"),
        (PASCAL, "G.f. of column k: x^k/(1-x)^(k+1).", "k+1", "k+3"),
        (PASCAL, "G.f. for the n-th row: (1+x)^n.", "1+x", "1+2*x"),
        (PASCAL, "Riordan array (1/(1-x), x/(1-x)).", "x/(1-x)", "x/(1+x)"),
        (PASCAL, "Exponential Riordan array [exp(x), x].", "exp(x)", "exp(2*x)"),
        (LAH, "T(n,k) = T(n-1,k-1) + (n+k-1)*T(n-1,k).", "n+k", "n+2*k"),
        (LAH, "E.g.f. for column m: (x/(1-x))^m/m!, m >= 1.", "1-x", "1-3*x"),
        (POWERS, "A(row,col) = row^col.", "row^", "(row+5)^"),
        (POWERS, "A(n,k) = k^n.", "k^n", "k^(2*n)"),
    ],
)
def test_a_true_line_holds_and_its_misprint_fails(subject, line, right, wrong):
    assert check_text(subject, line).status == "holds"
    assert check_text(subject, line.replace(right, wrong, 1)).status == "fails"


@pytest.mark.parametrize(
    ("subject", "line", "right", "wrong"),
    [
        (NARAYANA, "G.f. G = G(t,z) satisfies G = z*(t+G)*(1+G).", "1+G", "2+G"),
        (PASCAL, "R(n,x) = (1+x)*R(n-1,x).", "1+x", "2+x"),
        (PASCAL, "Inverse of Riordan array (1/(1+x), x/(1+x)).", "1+x", "1+2*x"),
        (PASCAL, "U(n,k) = binomial(n,k).", "(n,k).", "(2*n,k)."),
    ],
)
def test_a_line_that_may_be_about_something_else_can_only_hold(subject, line, right, wrong):
    assert check_text(subject, line).status == "holds"
    assert check_text(subject, line.replace(right, wrong, 1)).status == "unchecked"


@pytest.mark.parametrize("line", ["T(n,k) = binomial(n,k)", "G.f.: 1/(1-x-x*y)"])
def test_a_wrong_cell_is_located(line):
    terms = list(PASCAL.terms)
    terms[24] = 21  # T(6,3)
    outcome = check_text(PASCAL.with_terms(terms), line)
    assert (outcome.status, outcome.first_difference, outcome.expected) == ("fails", 24, 20)
    assert outcome.differences == ((25, 20),)


def test_a_formula_for_another_offset_fails_unless_it_states_its_range():
    outcome = check_text(PASCAL, "T(n,k) = binomial(n-1,k-1).")
    assert (outcome.status, outcome.reading) == (
        "fails",
        "it would hold with the first cell T(1,1)",
    )
    assert check_text(PASCAL, "T(n,k) = binomial(n-1,k-1), 1 <= k <= n.").status == "holds"


def test_nothing_fails_on_a_guessed_shape():
    guess = PASCAL.indexing._replace(shape=replace(PASCAL.shape, stated=False))
    assert check_text(replace(PASCAL, indexing=guess), "T(n,k) = n^k").status == "unchecked"


def test_each_reading_lists_its_cells_as_its_shape_does():
    for shape, _ in readings(POWERS.shape):
        table = Table(shape, POWERS.terms)
        assert [table(*cell) for cell in table.cells(1000)] == POWERS.terms


def test_real_products_of_triangles(cache, full_entries):
    full_entries(cache, {"A007318", "A132812", "A132816", "A000012"})
    subject = subject_of(cache, "A132816")
    outcome = check_line(subject, subject.lines[0])
    assert (outcome.status, outcome.expected) == ("fails", 2772)
    pascal = subject_of(cache, "A007318")
    assert (
        check_text(pascal, "(A007318 + I) * (A007318 - I) - A007318^2 + I + A007318").status
        == "holds"
    )
    assert check_text(pascal, "2*A007318 - A000012").status == "fails"


def test_a_range_in_a_recurrence_is_not_the_first_column():
    name = "Triangular matrix T, read by rows, that satisfies: [T^k](n,k) = T(n,k-1) for n>=k>0."
    assert indexing(name, PASCAL.terms, 0, ["tabl"]).shape.origin == (0, 0)


def test_an_array_with_offset_2_may_begin_with_row_1():
    name = "Square array read by antidiagonals: A(1,col) = 2*col, and so on."
    assert indexing(name, POWERS.terms, 2, ["tabl"]).shape.origin == (1, 1)
