"""Lines about ordinary sequences and constants, put to their terms."""

from fractions import Fraction
from math import comb, factorial, gcd, isqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oeiswb.audit import verdict
from oeiswb.audit.checking import check_line, check_text
from oeiswb.audit.subject import Subject, subject_of
from oeiswb.entries.shape import Indexing
from oeiswb.expr.functions import fibonacci


def entry(term, offset=0, name="", count=30, **more):
    terms = [term(n) for n in range(offset, offset + count)]
    return Subject(999999, name, terms, Indexing(offset, True), **more)


def sigma(n):
    return sum(d for d in range(1, n + 1) if n % d == 0)


SQUARES, POSITIVE_SQUARES = entry(lambda n: n * n), entry(lambda n: n * n, 1)
FIBONACCI, CATALAN = entry(fibonacci), entry(lambda n: comb(2 * n, n) // (n + 1))
SIGMA, HALVES = entry(sigma, 1, count=70), entry(lambda n: n // 2)
ROOT_2 = entry(
    lambda n: int(str(isqrt(2 * 100**40))[n - 1]), 1, "Decimal expansion of x.", keywords=("cons",)
)


@pytest.mark.parametrize(
    ("subject", "right", "wrong"),
    [
        (SQUARES, "a(n) = Sum_{k=1..n} (2k-1) = n^2", "a(n) = Sum_{k=1..n} (2k-1) = n^3"),
        (SQUARES, "a(2m) = 4*a(m)", "a(2m) = 4*a(m) + m"),
        (SQUARES, "a(7) = 49", "a(7) = 48"),
        (SQUARES, "a(n) == n (mod 2)", "a(n) == n (mod 3)"),
        (SQUARES, "a(n) = b(n) + n, where b(k) = k^2 - k", "a(n) = b(n) + n, where b(k) = k^2"),
        (SQUARES, "A999999(n+1) - A999999(n) = 2n+1", "A999999(n+1) - A999999(n) = 2n-1"),
        (SQUARES, "a(n+m) = a(n) + a(m) + 2*m*n", "a(n+m) = a(n) + a(m) + 3*m*n"),
        (FIBONACCI, "a(n)^2 - a(n-1)*a(n+1) = (-1)^(n+1)", "a(n)^2 - a(n-1)*a(n+1) = (-1)^n"),
        (FIBONACCI, "a(n) = (phi^n - (1-phi)^n)/sqrt(5)", "a(n) = (phi^n + (1-phi)^n)/sqrt(5)"),
        (FIBONACCI, "a(n) = (L(n-1) + L(n+1))/5, n > 0", "a(n) = (L(n-1) + L(n+2))/5, n > 0"),
        (FIBONACCI, "a(n+1) = Sum_{k>=0} C(k,n-k)", "a(n+2) = Sum_{k>=0} C(k,n-k)"),
        (FIBONACCI, "a(n) = a(n-1) + a(n-2), a(1) = 1", "a(n) = a(n-1) + a(n-2), a(1) = 2"),
        (CATALAN, "a(n) = hypergeom([1-n,-n],[2],1)", "a(n) = hypergeom([1-n,-n],[3],1)"),
        (CATALAN, "a(n) = 2*(-4)^n*binomial(1/2,n+1)", "a(n) = 2*4^n*binomial(1/2,n+1)"),
        (HALVES, "a(n) = n/2 if n is even, otherwise (n-1)/2", "a(n) = (n+1)/2 if n is odd"),
        (HALVES, "a(n) = (2n - 1 + i^(2n))/4", "a(n) = (2n - 1 + i^n)/4"),
        (HALVES, "a(n) = [n/2]", "a(n) = [n/3]"),
        (entry(lambda n: isqrt(2 * n * n)), "a(n) = [n*sqrt(2)]", "a(n) = [n*sqrt(3)]"),
        (
            SIGMA,
            "Multiplicative with a(p^e) = (p^(e+1)-1)/(p-1)",
            "Multiplicative with a(p^e) = p^e + 1",
        ),
        (
            entry(lambda n: n // gcd(n, 6**9), 1, count=70),
            "Multiplicative with a(2^e) = a(3^e) = 1, a(p^e) = p^e",
            "Multiplicative with a(2^e) = a(5^e) = 1, a(p^e) = p^e",
        ),
        (POSITIVE_SQUARES, "Sum_{n>=1} 1/a(n) = Pi^2/6", "Sum_{n>=1} 1/a(n) = Pi^2/8"),
        (ROOT_2, "Equals 2*sin(Pi/4).", "Equals 2*sin(Pi/5)."),
        (ROOT_2, "Equals Sum_{k>=0} C(2k,k)/8^k.", "Equals Sum_{k>=0} C(2k,k)/9^k."),
    ],
)
def test_a_right_line_holds_and_its_misprint_fails(subject, right, wrong):
    assert [check_text(subject, text).status for text in (right, wrong)] == ["holds", "fails"]


def test_a_failure_gives_the_index_and_the_value_that_the_line_expects():
    outcome = check_text(CATALAN, "(n+1)*a(n) = 2*(2n+1)*a(n-1)")
    assert (outcome.status, outcome.first_difference, outcome.expected) == ("fails", 1, 3)
    assert outcome.differences[1] == (3, Fraction(10, 3))


def test_a_rule_may_miss_its_first_terms_only_if_it_states_no_range():
    late = entry(lambda n: 2**n if n > 1 else 7)
    assert check_text(late, "a(n) = 2^n")[:3] == ("holds", 28, 2)
    assert check_text(late, "a(n) = 2^n for n > 0").first_difference == 1
    assert check_text(late, "a(0) = a(1) = 7; a(n) = 2^n for n >= 0")[:3] == ("holds", 30, 0)


@pytest.mark.parametrize(
    ("subject", "text", "reading"),
    [
        (entry(lambda n: n * n // 4), "a(n) = n^2/4", "integer division"),
        (entry(lambda n: 2**n), "a(n) = 1 + Sum_{k=1..n+1} a(n-k)", "as 0"),
        (entry(lambda n: n + 1, 1, "Denominators."), "a(n) = n/(n+1)", "denominator"),
        (entry(lambda n: factorial(n - 1), 1), "a(n) = Stirling1(n,1)", "unsigned"),
    ],
)
def test_a_usual_reading_is_tried_and_named(subject, text, reading):
    outcome = check_text(subject, text)
    assert outcome.status == "holds"
    assert reading in outcome.reading


@pytest.mark.parametrize(
    ("subject", "text", "cause"),
    [
        (SQUARES, "a(n) = c*n^2", verdict.FREE_LETTER),
        (ROOT_2, "Equals Sum_{k>=1} A999999/2^k.", verdict.FREE_LETTER),
        (SQUARES, "a(n) == 1/2^n (mod 9)", verdict.NO_VALUE),
        (SQUARES, "a(n) = A000045(n)", verdict.NOT_CACHED),
        (SQUARES, "a(n) = a(n-28)", verdict.FEW_TERMS),
        (SQUARES, "b(n) = n^3", verdict.NO_CLAIM),
        (SQUARES, "a(n) ~ n^2", verdict.ASYMPTOTIC),
        (SQUARES, "a(n) = Sum_{k=1..10^5} Sum_{j=1..10^5} j*k", verdict.BUDGET),
        (SQUARES, "a(n) = Sum_{k>=1} k", verdict.NO_VALUE),
        (entry(lambda n: n, outdated=True), "a(n) = n + 1", verdict.OUTDATED),
    ],
)
def test_what_cannot_be_tested_is_unchecked_with_its_cause(subject, text, cause):
    assert check_text(subject, text) == verdict.unchecked(cause)


def test_a_short_formula_reaches_the_end_of_a_b_file():
    long = entry(lambda n: n * n + (n == 4990), count=5000)
    outcome = check_text(long, "a(n) = n^2")
    assert (outcome.compared, outcome.differences) == (5000, ((4991, 4990**2),))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(1, 9), st.integers(1, 9), st.integers(-3, 30))
def test_a_recurrence_holds_on_any_offset_and_its_neighbour_fails(c, d, offset):
    terms = [1, 2]
    while len(terms) < 20:
        terms.append(c * terms[-1] + d * terms[-2])
    subject = Subject(1, "", terms, Indexing(offset, True))
    assert check_text(subject, f"a(n) = {c}a(n-1) + {d}a(n-2)")[:3] == ("holds", 18, offset + 2)
    assert check_text(subject, f"a(n) = {c}a(n-1) + {d + 1}a(n-2)").first_difference == offset + 2


REAL_LINES = [
    ("A029698", "10000*a(3)", "fails"),
    ("A337962", "-9*a(n-8)+a(n-8)", "fails"),
    ("A290031", "32*a(n-4)-16*a(n-4)", "fails"),
    ("A016127", "5^i*2^(n-1)", "fails"),
    ("A051579", "4!!", "fails"),
    ("A010974", "n*(n+1)*(n+2)*(n+3)", "fails"),
    ("A299279", "8*n^2 - 2 for n>1", "fails"),
    ("A006190", "(2) a(n)^2", "holds"),
    ("A057079", "mod 5", "holds"),
    ("A003732", "19a(n-1)", "holds"),
    ("A125792", "a(2) = Sum", "holds"),
]


def test_real_misprints_fail_and_lines_that_only_look_wrong_hold(cache, full_entries):
    full_entries(cache, {anumber for anumber, _, _ in REAL_LINES})
    found = []
    for anumber, part, _ in REAL_LINES:
        subject = subject_of(cache, anumber)
        line = next(line for line in subject.lines if part in line.text)
        found.append((anumber, part, check_line(subject, line).status))
    assert found == REAL_LINES
