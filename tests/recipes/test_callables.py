"""A Python function stands for a sequence or for a triangle, as its signature says."""

from functools import partial
from math import comb

import pytest

from oeiswb import InputError, evaluate, explain, row_sums


def test_a_function_of_n_and_k_is_explained_as_a_table(cache):
    def cell(n, k):
        return comb(n, k) * 3**k * (n + 2)

    found = explain(cache, cell)
    assert found.reading.shape == "triangle"
    table = evaluate(found.matches[0].recipe, cache)
    assert table.row(20) == [cell(20, k) for k in range(21)]


def test_a_definition_takes_a_function_of_n_and_k():
    assert row_sums(comb).take(5) == [1, 2, 4, 8, 16]


@pytest.mark.parametrize(
    "function", [lambda n, k=2: n**k, lambda *n: n[0] ** 2, partial(pow, exp=2)]
)
def test_a_function_that_can_do_with_one_index_is_a_sequence(function):
    assert evaluate(function).take(3) == [1, 4, 9]


@pytest.mark.parametrize("function", [lambda: 1, lambda n, k, j: 1, lambda n, *, k: 1])
def test_any_other_function_is_refused_with_the_remedy(cache, function):
    with pytest.raises(InputError, match="n and k, for a triangle"):
        explain(cache, function)
