"""Each guesser recovers a rule that was planted, and the rule gives terms that it has not seen."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oeiswb import evaluate
from oeiswb.algebra.euler_products import EulerProduct, Factor
from oeiswb.expr.tree import parsed, size
from oeiswb.guess.arithmetic_functions import FIRST, arithmetic_formulas
from oeiswb.guess.constants import closed_forms
from oeiswb.guess.elementary import elementary_functions
from oeiswb.guess.euler_products import eta_quotient, finite_product, repeating_product
from oeiswb.guess.multiplicative import PrimePowerSearch, is_multiplicative
from oeiswb.guess.periods import final_repeat
from oeiswb.guess.series_equations import (
    algebraic_equation,
    differential_equations,
    sparse_algebraic_equation,
)
from oeiswb.guess.sieves import all_of, sieves
from oeiswb.recipes.tree import Listed, call

SMALL = st.integers(1, 4)
few = settings(max_examples=10)


def terms_of(name, rule, count, *more):
    return evaluate(call(name, rule, *more)).take(count)


def shortest(rules):
    return min(rules, key=size, default=None)


@few
@given(SMALL, SMALL, st.integers(2, 4))
def test_an_algebraic_equation_is_recovered(a, b, degree):
    terms = terms_of("gf_solution", f"A == 1 + {a}*x*A + {b}*x*A^{degree}", 24, Listed((1,)))
    equation = algebraic_equation(terms[:16], spare=3).rule.shortened(1)
    assert equation.degree == degree and equation.terms(24) == terms


def test_a_sparse_equation_is_recovered_from_fewer_terms_than_unknowns():
    terms = terms_of("gf_solution", "A == 1 + x*A*(1 + x*A^3)^3", 30, Listed((1,)))
    assert algebraic_equation(terms[:23], spare=3) is None
    assert sparse_algebraic_equation(terms[:23]).terms(30) == terms


@few
@given(SMALL, SMALL)
def test_a_nonlinear_differential_equation_is_recovered(a, b):
    terms = terms_of("egf_solution", f"diff(A, x) == {a}*x + {b}*A^2", 28, Listed((1,)))
    guess = next(differential_equations(terms[:20], exponential=True, spare=3))
    assert guess.rule.shortened(1).terms(28, exponential=True) == terms


@few
@given(SMALL, st.sampled_from(["exp(c*(exp(x) - 1))", "1/(1 - c*sin(x))", "exp(-x)/(1 - c*x)"]))
def test_an_elementary_function_is_recovered(c, shape):
    terms = terms_of("egf_terms", shape.replace("c*", f"{c}*"), 28)
    tree = shortest(guess.rule for guess in elementary_functions(terms[:20], spare=3))
    assert terms_of("egf_terms", tree, 28) == terms


@given(st.dictionaries(st.integers(1, 6), st.integers(-3, 3).filter(bool), min_size=1))
def test_euler_products_are_recovered(powers):
    def repeating(exponents, spare):
        return repeating_product(exponents, final_repeat(exponents, spare))

    for guesser, factors in [
        (finite_product, [Factor(0, d, e) for d, e in powers.items()]),
        (eta_quotient, [Factor(d, 0, e) for d, e in powers.items()]),
        (repeating, [Factor(7, -d, e) for d, e in powers.items()]),
    ]:
        planted = EulerProduct(tuple(factors))
        assert guesser(planted.exponents(30), 6).rule.exponents(90) == planted.exponents(90)


@pytest.mark.parametrize(
    "rule",
    [
        "0",
        "e + 1",
        "p^(2*e) - p^(2*e-2)",
        "0 if p == 2 else p^e",
        "-1 if e == 1 else 0",
        "1 if p == 3 else (p^(e+1) - 1)/(p - 1)",
    ],
)
def test_a_multiplicative_rule_is_recovered(rule):
    terms = terms_of("multiplicative", rule, 300)
    assert is_multiplicative(terms) and not is_multiplicative([*terms[:11], terms[11] + 1])
    found = next(PrimePowerSearch(shortest, spare=2).rules(terms[:128]))
    assert terms_of("multiplicative", found, 300) == terms


@pytest.mark.parametrize(
    "test",
    ["n % 8 == 3 and isprime(n)", "isprime(n^2 + 1)", "tau(n) == 4", "isprime(3*n + 2)"],
)
def test_a_sieve_is_recovered(test):
    terms = terms_of("numbers", test, 70)
    found = shortest(map(all_of, sieves(terms[2:50], size)))
    assert terms_of("numbers", found, 70) == terms


@pytest.mark.parametrize(
    "constant",
    ["2 - sqrt(3)", "5^(1/3)", "pi^2/6", "1 + 2/pi", "sin(pi/7)", "log(3)/log(2)", "atan(2)"],
)
def test_a_constant_is_recovered(constant):
    digits = terms_of("digits", constant, 120)
    assert terms_of("digits", shortest(next(closed_forms(digits[:60]))), 120) == digits


@few
@given(SMALL, SMALL)
def test_a_combination_of_arithmetic_functions_is_recovered(a, b):
    terms = terms_of("formula", parsed(f"{a}*sigma(n) - {b}*tau(prime(n) + 1) + 7"), 60)
    rule, _ = next(arithmetic_formulas(terms[FIRST - 1 :], size))
    assert terms_of("formula", rule, 60) == terms


def test_nothing_is_found_in_random_terms():
    random = Random(0)
    terms = [1, *(random.randrange(4**n, 5**n) for n in range(1, 30))]
    assert not algebraic_equation(terms, 3) and not sparse_algebraic_equation(terms)
    assert not list(differential_equations(terms, True, 3))
    assert not list(elementary_functions(terms, 3))
    assert not finite_product(terms, 6) and not eta_quotient(terms, 6)
    assert not list(PrimePowerSearch(shortest, spare=2).rules(terms))
    assert not list(arithmetic_formulas(terms, size))
    assert not list(closed_forms([random.randrange(1, 10) for _ in range(60)]))
