"""The trees of stencils and hypergeometric terms have the values that the objects stand for."""

from fractions import Fraction
from math import factorial, prod

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from oeiswb.algebra.bivariate_terms import BivariateTerm
from oeiswb.algebra.stencils import HERE, POLYNOMIALS, ZERO, Stencil
from oeiswb.expr.parameters import compiled

quick = settings(max_examples=40, deadline=None, derandomize=True)
monomials = st.sampled_from([(0, 0), (1, 0), (0, 1), (1, 1), (0, 2)])
polynomials = st.dictionaries(monomials, st.integers(-4, 4).filter(bool), min_size=1, max_size=3)
polynomials = polynomials.map(POLYNOMIALS.from_dict)
lags = st.tuples(st.integers(0, 2), st.integers(-2, 2))
relations = st.builds(
    Stencil, st.dictionaries(lags, polynomials, min_size=2, max_size=4), polynomials | st.just(ZERO)
)


def any_table(n, k):
    return 3**n + 7 * k**3 - n * k


@quick
@given(relations, st.data())
def test_a_stencil_solved_for_any_of_its_terms_says_what_the_relation_says(relation, data):
    lag = data.draw(st.sampled_from(sorted(relation.coefficients)))
    n, k = 17, 5
    assume(relation.coefficients[lag](n, k))
    others = sum(
        int(p(n, k)) * any_table(n - i, k - j)
        for (i, j), p in relation.coefficients.items()
        if (i, j) != lag
    )
    wanted = Fraction(
        int(relation.inhomogeneous(n, k)) - others, int(relation.coefficients[lag](n, k))
    )
    stencil = relation.solved_for(lag)
    rule = compiled(stencil.tree(), "TableRule")
    assert rule.fraction(n - lag[0], k - lag[1], (any_table,)) == wanted
    assert stencil.coefficients[HERE].leading_coefficient() > 0


directions = st.sampled_from([(1, 0), (0, 1), (1, -1), (1, 1), (2, 0), (0, 2), (2, -1)])
forms = st.builds(lambda direction, c: (*direction, c), directions, st.integers(0, 2))
bases = forms | st.sampled_from([(0, 0, 2), (0, 0, 3)])
exponents = st.tuples(*[st.integers(-1, 2)] * 3)


@quick
@given(
    st.dictionaries(forms, st.integers(-2, 2), max_size=5),
    st.dictionaries(bases, exponents, max_size=3),
)
def test_a_term_written_with_binomials_has_the_ratios_of_its_factors(factorials, powers):
    def plainly(n, k):
        def at(form):
            return form[0] * n + form[1] * k + form[2]

        above = prod(Fraction(factorial(at(form))) ** e for form, e in factorials.items())
        return above * prod(Fraction(at(form)) ** at(e) for form, e in powers.items())

    rule = compiled(BivariateTerm(factorials, powers, (20, 9), 5).tree(), "TableRule")
    for cell in ((20, 9), (21, 9), (23, 12)):
        assert rule.fraction(*cell) == 5 * Fraction(plainly(*cell)) / plainly(20, 9)
