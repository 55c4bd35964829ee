"""Each guesser is shown the first terms of a random rule, and must predict the later ones."""

from math import comb
from random import Random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from oeiswb.algebra.recurrences import value_of
from oeiswb.guess import few_terms
from oeiswb.guess.constant_coefficients import linear_recurrences, sparse_recurrences
from oeiswb.guess.convolutions import convolutions
from oeiswb.guess.divide_and_conquer import divide_and_conquer
from oeiswb.guess.interpolation import interpolated
from oeiswb.guess.nonlinear_recurrences import nonlinear_recurrences
from oeiswb.guess.periods import final_repeat, periodic_recurrence
from oeiswb.guess.polynomial_coefficients import SHAPES, candidates, solved
from oeiswb.guess.variable_powers import variable_power

SPARE = 3
POSITIVE = st.integers(1, 5)


def walk(start, step, count):
    """Return a(1), ..., a(count). `step` gets n and a list whose item n is a(n)."""
    a = [None, *start]
    while len(a) <= count:
        a.append(step(len(a), a))
    return a[1:]


@given(POSITIVE, POSITIVE, st.integers(-3, 3), st.lists(POSITIVE, min_size=2, max_size=4))
def test_constant_coefficients_after_irregular_terms(p, q, c, start):
    terms = walk(start, lambda n, a: p * a[n - 1] + q * a[n - 2] + c, 30)
    assert next(linear_recurrences(terms[:20], SPARE)).rule.terms(30) == terms
    assert few_terms.constant_coefficients(terms[:16], SPARE).rule.terms(30) == terms


def test_a_late_wrong_term_is_reported_and_not_listed():
    terms = [2**n - 1 for n in range(1, 21)]
    guess = next(linear_recurrences([*terms[:14], 5, *terms[15:]], SPARE))
    assert (guess.rule.terms(20), guess.failures[0]) == (terms, 14)


def test_a_sparse_recurrence_shows_before_twice_its_order():
    terms = walk([3, 1, 4, 1, 5, 9, 2, 6, 5, 3], lambda n, a: 7 * a[n - 5] - a[n - 10], 30)
    assert next(sparse_recurrences(terms[:16], SPARE)).rule.terms(30) == terms


@given(st.lists(st.integers(-9, 9), min_size=1, max_size=5), st.lists(POSITIVE, max_size=2))
def test_polynomials(weights, start):
    terms = walk(start, lambda n, _: sum(c * comb(n, j) for j, c in enumerate(weights)), 12)
    assert interpolated(terms, len(weights) - 1, len(start)).rule.terms(12) == terms


@given(st.lists(st.integers(0, 99), min_size=2, max_size=5, unique=True), POSITIVE, POSITIVE)
def test_periods(start, c, d):
    terms = walk(start, lambda n, a: a[n - len(start)] + (c - 1) * n + d, 40)
    assert periodic_recurrence(terms[:25], final_repeat(terms[:25], SPARE)).rule.terms(40) == terms


@given(POSITIVE, POSITIVE, POSITIVE, st.integers(0, 2))
def test_polynomial_coefficients(p, q, r, c):
    terms = walk([1, 2], lambda n, a: (p * n + q) * a[n - 1] + r * n * a[n - 2] + c, 30)
    _, candidate = min(candidates([terms], 20, SHAPES, SPARE), key=lambda own: own[1].needed)
    assert solved(terms[:20], candidate).rule.terms(30) == terms


@pytest.mark.parametrize(("p", "c"), [(1, 1), (2, -1), (3, 5)])
def test_nonlinear_recurrences(p, c):
    terms = walk([1, 2], lambda n, a: p * a[n - 1] * a[n - 2] + c, 16)
    assert next(nonlinear_recurrences(terms[:14], SPARE)).rule.terms(16) == terms


@pytest.mark.parametrize("lag", [0, 1])
def test_convolutions(lag):
    def step(n, a):
        m = n - lag
        return n * sum(comb(m - 1, k) * a[k] * a[m - k] for k in range(1, m)) + 2 * a[n - 1] - 1

    terms = walk([1], step, 20)
    assert next(convolutions(terms[:16], SPARE)).rule.terms(20) == terms


@given(st.integers(2, 4), st.integers(0, 1), POSITIVE, POSITIVE, st.integers(0, 2))
def test_divide_and_conquer(base, origin, c, d, e):
    assume((c, e) != (base, 0) and d + e > 1)

    def a(n):
        return 1 if n <= origin else c * a(n // base) + d * (n % base) + e * (n // base)

    terms = [a(n) for n in range(origin, origin + 90)]
    guesses = [guess for own in divide_and_conquer(terms[:60], 4) for guess in own]
    assert terms in [guess.rule.terms(90) for guess in guesses]


@pytest.mark.parametrize(("b", "c"), [(1, 1), (2, 0), (-3, 1)])
def test_variable_powers(b, c):
    terms = [(b * n + c) ** (n - 1) * (n + 7) for n in range(1, 21)]
    tree = variable_power(terms[:16], SPARE).rule.tree()
    assert [value_of(tree, n) for n in range(1, 21)] == terms


def test_random_terms_follow_no_rule():
    terms = Random(19).sample(range(10**6), 40)
    assert not list(linear_recurrences(terms, SPARE)) + list(sparse_recurrences(terms, SPARE))
    assert not list(candidates([terms], 40, SHAPES, SPARE)) + list(divide_and_conquer(terms, 4))
    assert not list(nonlinear_recurrences(terms, SPARE)) + list(convolutions(terms, SPARE))
    assert (final_repeat(terms, SPARE), variable_power(terms, SPARE)) == (None, None)
