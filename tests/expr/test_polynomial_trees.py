"""The writer of polynomials: what it writes reads back as the same polynomial, and reads well."""

import pytest
from flint import fmpq_poly, fmpz_mpoly_ctx, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from oeiswb.expr import polynomial_trees as trees
from oeiswb.expr.printers.text import written
from oeiswb.expr.tree import parsed

SMALL = st.lists(st.integers(-4, 4), max_size=3)


@given(SMALL, SMALL, SMALL, st.integers(1, 6), st.sampled_from("nx"))
def test_a_printed_polynomial_in_one_variable_reads_back(p, q, r, bottom, variable):
    polynomial = fmpq_poly(fmpz_poly(p) * fmpz_poly(q) ** 2 * fmpz_poly(r), bottom)
    for write in (trees.expanded, trees.factored):
        text = written(write(polynomial, variable))
        assert trees.univariate(parsed(text), variable) == polynomial
        assert "+ -" not in text


@given(SMALL, SMALL, st.sampled_from(["nk", "xy"]))
def test_a_printed_polynomial_in_two_variables_reads_back(p, q, names):
    u, v = fmpz_mpoly_ctx.get(tuple(names), "lex").gens()
    left, right = (sum((c * m for c, m in zip(r, (u, v, 1), strict=False)), 0 * u) for r in (p, q))
    polynomial = left * (right + u * v)
    for write in (trees.expanded, trees.factored):
        read = trees.multivariate(parsed(written(write(polynomial))), names)
        assert read.to_dict() == polynomial.to_dict()


@pytest.mark.parametrize(
    ("text", "variable", "wanted"),
    [
        ("-2*n^2 - 2*n", "n", "-2*n*(n+1)"),
        ("1 - n", "n", "-n + 1"),
        ("n^3 - 1", "n", "n^3 - 1"),
        ("-2 + 4*x - 2*x^2", "x", "-2*(1 - x)^2"),
        ("-3", "n", "-3"),
    ],
)
def test_a_polynomial_is_factored_where_that_helps(text, variable, wanted):
    assert written(trees.factored(trees.univariate(parsed(text), variable), variable)) == wanted


def test_sums_and_products_have_no_stray_signs_or_brackets():
    inner = trees.sum_of(trees.product(-2, 1, "k"), 1)
    assert written(trees.sum_of("n", 0, inner)) == "n - 2*k + 1"
    assert written(trees.product(-1, "n", trees.product("j", "k"))) == "-n*j*k"


@pytest.mark.parametrize("text", ["1/n", "2^n", "k", "n/0", "(n + 1)^1000000000", "prime(n)"])
def test_what_is_no_polynomial_is_refused(text):
    with pytest.raises(trees.NotAPolynomial):
        trees.univariate(parsed(text))
