"""Confident wrong answers that the paper's families once gave, on the corpus."""

import pytest

from oeiswb import evaluate, explain, parse
from oeiswb.discover.sweeper import Block, Sweeper
from oeiswb.kinds import all_kinds
from oeiswb.recipes.offsets import by_position
from oeiswb.recipes.tree import sources
from oeiswb.search.context import Context
from oeiswb.search.engine.running import Engine
from oeiswb.search.sources import SourceIndex
from oeiswb.search.target import Target


def by_rows(cell):
    return [cell(n, k) for n in range(1, 26) for k in range(1, n + 1)]


# Each entry's first 25 rows, from its definition. The corpus has at most 13.
DEFINED = {
    127899: by_rows(lambda n, k: n * ((k == n) - (k == n - 1))),
    134315: by_rows(lambda n, k: 2 ** max(0, n - 2) * (k >= n - 1)),
    135151: by_rows(lambda n, k: k + ((n - k) % 2 == 0) - (k == n)),
    204547: by_rows(lambda n, k: (n + 5) // 4 - (n + 3) // 4),
    205400: by_rows(lambda n, k: (n + 2) ** 2 // 4 - (k + 1) ** 2 // 4),
    144384: by_rows(
        lambda n, k: k == n or ((k - 1) % (n - k + 1) == 0) - ((k - 1) % (n - k + 1) == 1)
    ),
}
EXPONENTS = (25668, 25676, 25690)  # in sorted lists such as that of the numbers 8^i*9^j
NO_TABLES = (129000, 373214, 366509)


@pytest.fixture(scope="module")
def swept(corpus):
    numbers = sorted({*DEFINED, *EXPONENTS, *NO_TABLES, 25633, 37126})
    rows = Sweeper(SourceIndex.of(corpus)).sweep(Block(("paper",), numbers)).rows
    return {number: [row for row in rows if row.target == number] for number in numbers}


def thoroughly(cache, terms, widths=()):
    target = Target(terms, widths=widths)
    Engine(Context(SourceIndex.of(cache), thorough=True), all_kinds(["paper"])).run([target])
    return [str(verdict.recipe) for verdict in target.ranked()]


@pytest.mark.parametrize("number", DEFINED)
def test_a_plain_source_is_preferred_to_an_entry_that_begins_like_it(corpus, swept, number):
    terms = DEFINED[number]
    recipes = [row.recipe for row in swept[number]]
    assert recipes
    for recipe in (*recipes, *(a.recipe for a in explain(corpus, f"A{number}").matches[:1])):
        assert evaluate(recipe, corpus).take(len(terms)) == terms, str(recipe)


def test_a_standard_entry_is_preferred_to_its_shift(swept):
    assert [sources(parse(row.recipe)) for row in swept[205400]] == [[2620]]


def test_a_sorted_list_is_only_doubtfully_an_array(corpus, swept):
    assert [(row.is_match, row.unsorted_at) for row in swept[25633]] == [(False, 190)]
    result = explain(corpus, "A025633")
    assert not result.matches and [v.unsorted_at for v in result.doubtful[:1]] == [190]


@pytest.mark.parametrize("number", EXPONENTS + NO_TABLES)
def test_a_sequence_that_only_begins_like_a_table_gets_none(swept, number):
    assert not any(row.is_match for row in swept[number])


def test_an_array_is_not_offered_again_in_disguise(corpus, swept):
    assert [row.recipe for row in swept[37126]] == ["reluctant(A000040)"]
    recipes = thoroughly(corpus, evaluate("reluctant(A000040)", corpus).take(45))
    assert "reluctant(A000040)" in recipes and "compose(A000040, A000027)" not in recipes


def test_steps_that_cancel_are_not_offered(corpus):
    answers = explain(corpus, "A153795").matches
    recipes = [
        str(by_position(r)) for answer in answers for r in (answer.recipe, *answer.equivalents)
    ]
    assert recipes and not any(recipe.count("alternate") > 1 for recipe in recipes)


@pytest.mark.parametrize("gap", [1, 3])
def test_zeros_between_arbitrary_numbers_are_no_evidence(corpus, gap):
    numbers = [41, 733, 5120, 26017, 480311, 7120988, 90417263]
    result = explain(corpus, [term for number in numbers for term in (number, *[0] * gap)])
    assert not (result.matches or result.structures)


def test_no_source_is_written_out_that_would_need_two_values_at_one_index(corpus):
    # With the index (i-1)*(j-1)+1, the cells 336 and 360 would both be the source's term 7.
    assert not thoroughly(corpus, corpus.entry(155863).terms)
    assert not explain(corpus, "A155863").structures


@pytest.mark.parametrize(("base", "count"), [(11, 32), (13, 64)])
def test_a_product_over_binary_digits_is_no_table_in_tiles(corpus, base, count):
    terms = [base ** n.bit_count() for n in range(count + 10)]
    result = explain(corpus, terms[:count])
    assert not result.structures
    assert all(answer.next[:10] == terms[count:] for answer in result.matches)


@pytest.mark.parametrize(
    "recipe",
    [
        'triangle("binomial(n,k)*a(n,k)", reverse_reluctant(A000203))',
        'triangle("(-1)^k*a(n,k)", mirror(A013610))',
        'triangle("1 if k == 0 else a(n-1,k-1)", product(A000040, A000203))',
    ],
)
def test_an_array_is_found_under_a_disguise(corpus, recipe):
    assert thoroughly(corpus, evaluate(recipe, corpus).take(45), range(1, 10))[0] == recipe
