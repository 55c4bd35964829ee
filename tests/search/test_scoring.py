"""What terms earn and what recipes cost, against values that are worked out here."""

from fractions import Fraction
from math import comb, inf, log2

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from oeiswb import parse
from oeiswb.core.catalogue import CATALOGUE
from oeiswb.entries.smoothness import is_sorted
from oeiswb.search.evidence import costs
from oeiswb.search.evidence import surprise as evidence
from oeiswb.search.evidence.free_terms import (
    constant_borders,
    free_positions,
    patterned_zeros,
    second_halves,
)
from oeiswb.search.evidence.surprise import evidence_bits, surprises

NOISE = [41, 733, 5120, 26017, 480311, 7120988, 90417263, 3, 58, 907, 12, 6651]
TRIANGLE = tuple(range(1, 9))


def flat(rows):
    return [term for row in rows for term in row]


def triangle(cell, rows=7):
    return [cell(n, k) for n in range(rows) for k in range(n + 1)]


def places(holds, rows=7):
    return {p for p, found in enumerate(triangle(holds, rows), 1) if found}


def test_the_first_two_terms_are_as_likely_as_the_guessers_say():
    def prior(digits):
        return 4 / 3 / ((digits + 1) * (digits + 2) * 2**digits)

    assert surprises([0]) == approx([-log2(0.9 / 3)])
    # After a 5, a second 5 is a value seen, a new difference 0, and a new second difference -5.
    trust = [0.98 * share / 0.9 + 0.005 for share in (0.4, 0.4, 0.1)]
    chances = [(1 + 2 * prior(3)) / 3, 2 / 3 / 3, 2 * prior(3) / 3]
    second = sum(t * chance for t, chance in zip(trust, chances, strict=True))
    assert surprises([5, 5]) == approx([-log2(0.9 * prior(3)), -log2(second)])


@pytest.mark.parametrize(
    "term", [lambda n: 77, lambda n: 7 * n + 4, lambda n: 3 * n * n + n, lambda n: 5 * 3**n]
)
def test_what_a_guesser_expects_soon_earns_almost_nothing(term):
    bits = surprises([term(n) for n in range(1, 41)])
    assert bits[0] > 4 and max(bits[20:]) < 0.4


@given(st.lists(st.integers(-(10**70), 10**70), max_size=130))
def test_a_term_earns_at_most_16_bits_and_only_120_terms_count(terms):
    bits = surprises(terms)
    assert len(bits) == min(len(terms), 120) and all(0 <= b <= 16 for b in bits)
    assert surprises(terms[:9]) == bits[:9]


def test_free_terms_earn_nothing_and_hide_no_progression():
    terms = flat([7 * n + 4, 0] for n in range(20))
    bits = evidence_bits(terms, set(range(2, 41, 2)))
    assert bits[1::2] == [0] * 20 and bits[::2] == surprises(terms[::2])
    assert evidence_bits(NOISE, set()) == surprises(NOISE)
    # Leaving a term out would spoil this progression, so the observer still sees it.
    line = list(range(100, 130))
    assert evidence_bits(line, {9}) == [*surprises(line)[:8], 0, *surprises(line)[9:]]


@pytest.mark.parametrize(
    ("check", "yes", "no"),
    [
        (evidence.is_degenerate, [4, 9], [4, 9, 2]),
        (evidence.is_degenerate, [0] * 17 + [1, 2, 3], [0] * 16 + [1, 2, 3, 4]),
        (evidence.is_degenerate, [4, 9] + [1] * 6, [4, 9] + [1] * 5),
        (evidence.is_degenerate, [4, 9, 2] + [1] * 6, [4, 9, 2, 7] + [1] * 5),
        (evidence.is_sparse, [0] * 7 + [1, 2, 3], [0] * 6 + [1, 2, 3, 4]),
        (evidence.is_sparse, [0] * 9 + [1], [0] * 10),
        (evidence.is_trivial, [9, 4, 3, 6, 12, 24, 48], [9, 4, 5, 6, 12, 24, 48]),
        (evidence.is_trivial, [9, 4, 1, 3, 5, 7, 9], [9, 4, 2, 3, 5, 7, 9]),
        (evidence.is_trivial, [7, 7, 7, 7], [9, 4, 1, 0, 0, 5, 0, 0, 3]),
        (evidence.steps_repeat, [1, 5, 2] * 3 + [1], [1, 5, 2] * 3),
        (is_sorted, [9, 4, 1, -2, 2, 3], [9, 4, 3, -2, 2, 3]),
    ],
)
def test_where_each_description_of_terms_ends(check, yes, no):
    assert check(yes) and not check(no)


def test_zeros_are_free_only_in_a_pattern():
    assert patterned_zeros(flat([t, 0] for t in NOISE[:3]), ()) == set()
    assert patterned_zeros(flat([t, 0] for t in NOISE[:4]), ()) == {4, 6, 8}
    assert patterned_zeros([5, 0, 7, 0, 0, 9, 4, 0, 3, 8, 0, 1, 6], ()) == {5, 8, 11}
    assert patterned_zeros([5, 0, 0, 7, 9, 0, 4, 3, 0, 8, 1, 6, 0], ()) == set()
    assert patterned_zeros([0, 0, 0, 5, 7, 0, 0], ()) == {1, 2, 3}
    assert patterned_zeros([0, 0, 5, 7, 0, 0, 0], ()) == {5, 6, 7}
    assert patterned_zeros(flat([*NOISE[:11], 0] for _ in range(4)), ()) == {24, 36, 48}


@pytest.mark.parametrize(
    "is_zero",
    [
        lambda n, k: k == 2,
        lambda n, k: n - k == 1,
        lambda n, k: n % 2 == 1 and k % 2 == 0,
        lambda n, k: n % 3 == 1 and k % 3 == 1,
        lambda n, k: (n + 1) % (k + 1) != 0,
        lambda n, k: k > 0 and n % k != 0,
    ],
)
def test_zeros_that_fill_a_class_of_cells_are_free(is_zero):
    terms = triangle(lambda n, k: 0 if is_zero(n, k) else 10 * n + k + 1, 8)
    zeros = places(is_zero, 8)
    assert patterned_zeros(terms, TRIANGLE) | {min(zeros)} == zeros


def test_zeros_at_the_end_of_a_row_are_free():
    rows = [[3], [1, 4], [1, 5, 9], [2, 0, 0, 0], [0, 0, 6, 5, 3]]
    assert patterned_zeros(flat(rows), TRIANGLE) == {8, 9, 10}


def test_the_second_half_of_a_symmetric_row_is_free():
    halves = places(lambda n, k: 2 * k > n)
    assert second_halves(triangle(comb), TRIANGLE) == halves
    assert second_halves(triangle(lambda n, k: (-1) ** k * comb(n, k)), TRIANGLE) == halves
    assert second_halves(triangle(comb)[:-1], TRIANGLE) == halves - {28}
    assert second_halves([*triangle(comb)[:-1], 2], TRIANGLE) == set()
    assert second_halves(triangle(comb, 3), TRIANGLE) == set()
    assert second_halves(triangle(lambda n, k: NOISE[n]), TRIANGLE) == set()
    bordered = triangle(lambda n, k: comb(n - 1, k - 1) if k else NOISE[n])
    assert second_halves(bordered, TRIANGLE) == places(lambda n, k: 2 * k > n + 1)
    bordered = triangle(lambda n, k: comb(n - 1, k) if k < n else NOISE[n])
    assert second_halves(bordered, TRIANGLE) == places(lambda n, k: n - 1 < 2 * k < 2 * n)


def test_a_constant_border_is_free_after_its_top():
    right = triangle(lambda n, k: 7 if k == n else 10 * n + k, 4)
    assert constant_borders(right, TRIANGLE) == {3, 6, 10}
    assert constant_borders(right[:-1], TRIANGLE) == set()
    assert constant_borders([*right[:-1], 8], TRIANGLE) == set()


def test_the_usual_rows_are_tried_unless_the_rows_are_known():
    rows = [[1], [2, 3, 2], [4, 5, 6, 5, 4], [7, 8, 9, 10, 9, 8, 7]]
    assert free_positions(flat(rows)) == {4, 8, 9, 14, 15, 16}
    assert free_positions(flat(rows), (4, 4, 4, 4)) == set()
    assert free_positions(flat([[1, 1], [2, 3, 2], [4, 5, 5, 4], [6, 7, 8, 7, 6]])) == {
        *(2, 5, 8, 9, 13, 14)
    }
    assert free_positions(triangle(comb)) == places(lambda n, k: 2 * k > n or k == 0 < n)
    assert free_positions(flat([t, 0] for t in NOISE[:4])) == {4, 6, 8}


def test_the_cost_of_numbers():
    assert [costs.integer_cost(n) for n in (0, 1, -1, 7, 10**30)] == [0, 2, 3, 5, 32]
    assert costs.constant_cost(1, neutral=1) == 0
    assert costs.constant_cost(1, neutral=0) == 1.5 + 2
    assert costs.constant_cost(Fraction(-1, 7), neutral=1) == 1.5 + 3 + 5
    assert costs.constant_cost(Fraction(1, 2), neutral=1) == 1.5 + 2 + costs.integer_cost(2)
    assert costs.constant_cost(10**12, 0) < costs.constant_cost(Fraction(1, 10**12 + 1), 0) == inf
    assert costs.expression_cost("prime(n)*7 - 1") == approx(3 * 0.7 + 5 + 2)


def test_a_famous_source_is_cheap_but_never_free():
    assert [costs.source_cost(fame) for fame in (0, 10, 20)] == approx([24, 11, 4.8])
    assert costs.source_costs(np.array([0.0, 10, 20])).tolist() == approx([24, 11, 5])


@pytest.mark.parametrize(
    ("recipe", "extra"),
    [
        ("reluctant(A000040)", 11),
        ("product(A000040, A000045)", 22),
        ("product(A000040, A000040)", 12),
        ("braid(A000040, A000045, A000108)", 33),
        ("drop(A000040, 7)", 11 + 5),
        ("affine(A000040, 1, 7)", 11 + 1.5 + 5),
        ("affine(A000040, 7, 1)", 11 + 1.5 + 5 + 1.5 + 2),
        ("reluctant([41, 733, 5120])", sum(surprises(NOISE[:3]))),
        ('formula("7*n")', 5 + 2 * 0.7),
        ("place(A000040, square)", 11 + CATALOGUE["square"].cost),
        ("reluctant(A000040, order=square)", 11 + 1.1 * CATALOGUE["square"].cost),
    ],
)
def test_a_recipe_costs_its_definition_and_its_arguments(recipe, extra):
    recipe = parse(recipe)
    assert costs.recipe_cost(recipe, lambda _: 10) == approx(recipe.definition.cost + extra)


def test_a_ratio_that_has_held_is_expected_again():
    bits = surprises([7 * 1001**n for n in range(12)])
    assert bits[2] < 8 and bits[3] < 0.25


def test_the_terms_between_free_ones_earn_the_lesser_of_two_totals():
    terms = [1000, 0, 2000, 0, 3000, 0, 4000, 0, 5000, 0, 6000, 0]
    assert evidence.evidence_bits(terms, range(2, 13, 2))[::2] == surprises(terms[::2])
    late = [0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6]
    assert sum(evidence.evidence_bits(late, range(1, 13, 2))) == approx(sum(surprises(late[1::2])))
