"""The judge and the choice of sources, one rule at a time, on small caches."""

from math import inf
from random import Random

import pytest
from pytest import approx

from oeiswb import evaluate, explain, import_paths, parse
from oeiswb.recipes.offsets import by_position
from oeiswb.search.engine.compare import Comparison, compare
from oeiswb.search.engine.judge import assess, judge
from oeiswb.search.evidence.costs import recipe_cost
from oeiswb.search.evidence.objections import has_idle_steps, is_backwards
from oeiswb.search.evidence.surprise import surprises
from oeiswb.search.finder import Finder
from oeiswb.search.kind import Proposal
from oeiswb.search.sources import SourceIndex
from oeiswb.search.target import Origin, Target

NOISE = [17, 4, 99, 23, 58, 1, 76, 40, 12, 85, 31, 66, 7, 93, 50, 28, 71, 9, 44, 62, 35, 88, 19, 53]
CUBIC = 'formula("1234567*n^3 - 7654321*n + 99991")'


@pytest.fixture
def index(cache):
    return SourceIndex.of(cache)


@pytest.fixture
def adding(cache, tmp_path):
    """Import obscure entries, given as number=(name, terms), and return the new index."""

    def add(**entries):
        files = [tmp_path / "stripped", tmp_path / "names"]
        rows = entries.items()
        files[0].write_text("".join(f"{a} ,{','.join(map(str, t))},\n" for a, (_, t) in rows))
        files[1].write_text("".join(f"{a} {name}\n" for a, (name, _) in rows))
        import_paths(cache, files)
        return SourceIndex.of(cache)

    return add


def made(index, recipe, count, **known):
    return Target(evaluate(recipe, index.cache).take(count), **known)


def verdict(index, target, recipe, **claims):
    return assess(index, target, Proposal(parse(recipe), **claims))


def plain_score(index, target, recipe):
    return sum(target.bits) - recipe_cost(parse(recipe), index.fame)


def test_the_score_is_what_the_terms_earn_less_what_the_recipe_costs(index):
    recipe = "product(A000040, A000108)"
    target = made(index, recipe, 21)
    found = verdict(index, target, recipe)
    assert found.score == approx(plain_score(index, target, recipe))
    assert (found.compared, found.matches, found.unmoved) == (21, True, 0)
    assert verdict(index, target, recipe, doubt=5).score == approx(found.score - 5)


def test_terms_after_a_difference_count_only_if_it_is_the_only_one(index):
    terms = evaluate(CUBIC).take(12)
    cost = recipe_cost(parse(CUBIC), index.fame)
    terms[8] += 1
    lone = verdict(index, Target(terms), CUBIC)
    assert lone.score == approx(11 * 16 - cost)
    assert (lone.first_difference, lone.value, lone.lone) == (9, terms[8] - 1, True)
    terms[10] += 1
    twice = verdict(index, Target(terms), CUBIC)
    assert twice.score == approx(8 * 16 - cost)
    assert (twice.compared, twice.lone, twice.matches) == (8, False, False)


def test_comparing_skips_unknown_terms_and_stops_at_an_undefined_one(adding):
    cache = adding(A900000=("Noise.", NOISE[:3])).cache
    short = evaluate("A900000", cache)
    assert compare(short, NOISE[:5]) == Comparison(3, unknown=(4, 5))
    assert compare(short, [17, 5, 99, 0]) == Comparison(1, 2, 4, (4,), lone=True)
    assert compare(evaluate('formula("6/(3-n)")'), [3, 6, 0, -6]) == Comparison(2, 3, None)
    assert compare(evaluate('formula("n")'), [1, 2], {9: 9, 7: 0}) == Comparison(2, 7, 7, (), True)


def test_only_enough_evidence_is_recorded(index):
    def judged(score):
        target = made(index, CUBIC, 12)
        doubt = plain_score(index, target, CUBIC) - score
        accepted = judge(index, target, Proposal(parse(CUBIC), doubt=doubt))
        assert accepted == bool(target.ranked()) == target.explained
        return accepted

    assert judged(12.01) and not judged(11.99)


def test_a_near_miss_is_recorded_but_is_no_match(index):
    target = Target([*evaluate(CUBIC).take(12), 5])
    assert not judge(index, target, parse(CUBIC))
    assert [v.first_difference for v in target.ranked(whole=False)] == [13]
    assert not target.ranked() and not target.explained


def test_an_entry_is_not_its_own_source(index):
    assert not judge(index, made(index, "A000040", 30, number=40), parse("A000040"))
    assert judge(index, made(index, "A000040", 30), parse("A000040"))


def test_a_recipe_that_cannot_be_computed_or_continued_is_no_answer(index):
    assert verdict(index, Target(NOISE), "A999999") is None
    rule = 'formula("720720*10^n/(14-n)")'
    assert verdict(index, made(index, rule, 12), rule, ahead=1).matches
    assert verdict(index, made(index, rule, 12), rule, ahead=2) is None


def test_a_source_must_cover_an_entrys_first_terms(adding):
    index = adding(A900000=("Noise.", NOISE[:18]), A900001=("Less noise.", NOISE[:17]))
    entry = Target(NOISE, 900002)
    assert verdict(index, entry, "A900000").compared == 18
    assert verdict(index, entry, "A900001") is None
    assert verdict(index, Target(NOISE), "A900001").compared == 17


def test_a_source_that_the_name_cites_is_cheap(adding):
    index, recipe = adding(A900000=("Noise.", NOISE)), "reluctant(A900000)"
    citing = made(index, recipe, 55, name="Triangle made from A900000.")
    cost = recipe_cost(parse(recipe), lambda _: 16)
    assert verdict(index, citing, recipe).score == approx(sum(citing.bits) - cost)
    assert cost < recipe_cost(parse(recipe), index.fame) - 15


def test_a_guess_is_scored_on_the_terms_that_it_was_not_fitted_to(index):
    def score(count, **claims):
        return verdict(index, made(index, CUBIC, count), CUBIC, fitted=range(1, 5), **claims).score

    assert score(6) == -inf
    assert score(7) == approx(3 * 16 - 8)
    assert score(7, price=10) == approx(3 * 16 - 10)
    assert score(7, price=1000) == approx(plain_score(index, made(index, CUBIC, 7), CUBIC))


@pytest.mark.parametrize(
    ("rule", "count", "fitted", "passes"),
    [
        ("1000*n + 3", 8, 4, True),
        ("1000*n + 3", 7, 4, False),
        ("1000*(n%4)", 8, 4, True),
        ("1000*(n%3 + 1)", 13, 3, True),
        ("1000*(n%3 + 1)", 12, 3, False),
    ],
)
def test_a_plain_rule_passes_on_dull_terms_if_it_predicts_half(index, rule, count, fitted, passes):
    recipe = f'formula("{rule} + 123456789 - 123456789 + 987654321 - 987654321")'
    target, claims = made(index, recipe, count), {"fitted": range(1, fitted + 1), "price": 1000}
    assert (verdict(index, target, recipe, plain=True, **claims).score == 12) == passes
    assert verdict(index, target, recipe, **claims).score < 12


def test_zeros_in_a_pattern_are_not_spare_terms(index):
    recipe = 'formula("(n%2)*(1234567*n^3 + 99991)")'

    def score(count):
        return verdict(index, made(index, recipe, count), recipe, fitted=range(1, 9)).score

    assert score(12) == -inf and score(13) > 12


def test_written_out_sources_must_leave_something_to_predict(index):
    def score(written, count):
        recipe = f"reluctant({NOISE[:written]})"
        return verdict(index, made(index, recipe, count), recipe).score

    # The first column is constant, and so is free.
    assert score(4, 9) == -inf < score(4, 10)
    assert score(10, 19) == -inf < score(10, 20)


def test_a_short_rule_is_credited_with_the_pattern_that_it_states(index):
    recipe = 'triangle("(n+1)%(k+1) == 0")'
    target = made(index, recipe, 78)
    assert plain_score(index, target, recipe) < 12 < verdict(index, target, recipe).score
    for other, count in [
        (recipe, 20),
        ('triangle("(n+1)%(k+1) == 123456789 - 123456789")', 78),
        ('triangle("((n+1)%(k+1) == 0)*(n%3 + 1)")', 78),
    ]:
        target = made(index, other, count)
        assert verdict(index, target, other).score == approx(plain_score(index, target, other))


def test_a_long_rule_is_charged_twice_on_a_short_table_of_few_values(index):
    def charge(recipe, count, **claims):
        target = made(index, recipe, count)
        return plain_score(index, target, recipe) - verdict(index, target, recipe, **claims).score

    long = 'triangle("(n^3 + 1000*k^2 + 77*n*k)%7 + 1")'
    excess = recipe_cost(parse(long), index.fame) + 8 - 30
    assert excess > 5 and charge(long, 21) == charge(long, 54) == approx(excess)
    assert charge(long, 28, price=28) == approx(excess + 20)
    assert charge(long, 15) == charge(long, 55) == approx(0)
    assert charge('triangle("gcd(n+1,k+1)")', 28) == approx(0)
    assert charge('formula("(n^3 + 1000*n^2 + 77*n)%7 + 1")', 28) == approx(0)
    assert charge(f"reluctant({NOISE[:9]})", 45) == approx(0)


def test_two_sources_cost_more_where_the_name_speaks_of_no_table(index):
    def loss(recipe):
        scores = [
            verdict(index, made(index, recipe, 28, name=name), recipe).score
            for name in ("", "Triangle read by rows.", "Some numbers.")
        ]
        assert scores[0] == scores[1]
        return scores[0] - scores[2]

    assert loss("product(A000040, A000108)") == approx(20)
    assert loss("reluctant(A000142)") == loss("add(A000040, A000142)") == 0


def test_terms_that_a_rearrangement_leaves_in_place_are_no_evidence(index):
    recipe = "place(A000142, boustrophedon)"
    target = made(index, recipe, 28)
    pairs = zip(target.bits, target.terms, index.terms(142), strict=False)
    unmoved = sum(bits for bits, term, own in pairs if term == own)
    found = verdict(index, target, recipe)
    assert unmoved > 100 and found.unmoved == approx(unmoved)
    assert found.merit == approx(plain_score(index, target, recipe))
    assert found.score == approx(found.merit - unmoved)


@pytest.mark.parametrize("start", [0, 2, 15])
def test_a_recipe_earns_nothing_for_terms_that_its_source_has_anyway(index, start):
    def loss(changed):
        recipe = f'drop(add(A000142, formula("n > {start + 20 - changed}")), {start})'
        target = made(index, recipe, 20)
        found = verdict(index, target, recipe)
        assert found.unmoved == 0
        return plain_score(index, target, recipe) - found.score, sum(target.bits[: 20 - changed])

    lost, kept = loss(5)
    assert lost == approx(kept) and kept > 100
    assert loss(6)[0] == approx(0)


def test_an_entry_itself_loses_nothing(index):
    target = made(index, "drop(A000142, 2)", 20)
    score = verdict(index, target, "drop(A000142, 2)").score
    assert score == approx(plain_score(index, target, "drop(A000142, 2)"))


@pytest.mark.parametrize(
    ("recipe", "idle"),
    [
        ("affine(alternate(alternate(A000040)), 5, 0)", True),
        ("alternate(affine(alternate(A000040), 5, 0))", True),
        ("differences(partial_sums(A000040))", True),
        ("differences(affine(partial_sums(A000040), 3, 1))", True),
        ("mirror(mirror(A037126))", True),
        ("add(inverse_binomial(binomial(A000040)), A000045)", True),
        ("alternate(partial_sums(alternate(A000040)))", False),
        ("partial_sums(A000079)", False),
        ("mirror(A037126)", False),
    ],
)
def test_an_identity_in_disguise_is_refused(index, recipe, idle):
    assert has_idle_steps(index, parse(recipe)) == idle
    assert (verdict(index, made(index, recipe, 45), recipe) is None) == idle


def test_a_famous_entry_is_not_a_variant_of_an_obscure_one(adding):
    index = adding(A900000=("Noise.", NOISE))

    def backwards(recipe, gap, name=""):
        target = Target(NOISE, 5, index.fame(900000) + gap, name)
        return is_backwards(index, target, parse(recipe))

    assert backwards("affine(A900000, 1, 0)", 2.01) and not backwards("affine(A900000, 1, 0)", 1.99)
    assert backwards("A900000", 2.01) and not backwards("A900000", 9, "Same as A900000.")
    assert backwards("place(A900000, square)", 6) and not backwards("place(A900000, square)", 4)
    assert not backwards("reluctant(A900000)", 9) and not backwards("mirror(A900000)", 9)
    assert not judge(index, Target(NOISE, 5, 12), parse("A900000"))


def test_a_table_that_will_not_stay_sorted_is_doubtful(index):
    recipe = 'product(formula("9^(n-1)"), formula("8^(n-1)"))'
    terms = sorted(8**i * 9**j for i in range(25) for j in range(25))[:65]
    target = Target(terms, name="Numbers of the form 8^i*9^j.")
    assert not judge(index, target, parse(recipe)) and not target.ranked()
    assert [v.unsorted_at for v in target.doubtful()] == [190]
    assert verdict(index, Target(terms, name="Triangle of powers."), recipe).matches
    always = 'combine(drop(A000079, 1), A000079, "x + y", f="i+j-1", g="i")'
    assert verdict(index, made(index, always, 36), always).matches
    turning = 'formula("10^20 - 1234567*(n - 30)^4")'
    assert verdict(index, made(index, turning, 20), turning).matches


def test_an_entry_with_the_terms_of_a_table_must_part_from_it_later(adding):
    recipe = 'triangle("(n*n + 3*k*k + n*k)%37")'
    terms = evaluate(recipe).take(78)

    def accepted(index, name, fame=0.0):
        return verdict(index, Target(terms, 900009, fame, name), recipe) is not None

    index = adding(A900000=("Late.", [5, *terms]), A900001=("Triangle, short.", terms[:59]))
    assert accepted(index, "Exponents.", -9)
    index = adding(A900002=("Not called so.", terms[:60]))
    assert accepted(index, "Exponents.") and not accepted(index, "Exponents.", -9)
    index = adding(A900003=("Triangle read by rows.", terms))
    assert not accepted(index, "Exponents.")
    assert accepted(index, "Exponents.", 9) and accepted(index, "Another triangle.")


def test_large_terms_do_not_agree_with_a_twin_by_accident(adding):
    recipe = 'triangle("n^3 + 7^k")'
    terms = evaluate(recipe).take(66)
    index = adding(A900000=("Triangle read by rows.", terms))
    assert verdict(index, Target(terms, 900009, 0, "Some numbers."), recipe).matches


def test_terms_that_end_in_a_cycle_need_no_table(index):
    recipe = 'triangle("7^n + 1000*k if n < 5 else 9 + (n*(n+1)/2 + k)%2")'
    assert verdict(index, made(index, recipe, 66, name="Some numbers."), recipe) is None
    assert verdict(index, made(index, recipe, 66, name="A triangle."), recipe).matches


def test_a_source_that_runs_out_before_a_likelier_recipe_breaks_is_no_match(adding):
    primes = evaluate('formula("prime(n)")').take(22)
    index, target = adding(A900000=("Few.", primes[:20])), Target([*primes[:20], 1, 1])
    assert judge(index, target, parse("A900000")) and target.ranked()
    judge(index, target, parse("A000040"))
    assert not target.ranked()


def sources_of(index, terms, name="", thorough=False, fit="exact"):
    finder = Finder(index, Target([], name=name), thorough)
    return [str(source.recipe) for source in finder.find(dict(enumerate(terms, 1)), fit)]


def test_an_obscure_source_must_be_singled_out_by_the_terms(adding):
    own = [2, 0, 0, 3, *NOISE]
    index = adding(A900000=("Noise.", own))
    assert sources_of(index, own[:4]) == []
    assert sources_of(index, own[:4], thorough=True) == ["A900000"]
    assert sources_of(index, own[:4], "Made from A900000.") == ["A900000"]
    assert sources_of(index, own[:6], "A triangle.") == ["A900000"]
    assert sources_of(index, own[:6], "Some numbers.", thorough=True) == []
    assert sources_of(index, own[:9], "Some numbers.") == ["A900000"]
    finder = Finder(index, Target([]), thorough=True)
    assert [len(finder.entries(dict(enumerate(own[:n], 1)))) for n in (4, 6)] == [0, 1]


@pytest.mark.parametrize("thorough", [False, True])
@pytest.mark.parametrize(
    ("start", "rule"),
    [
        ([1, -1] + [0] * 11, 'prepend([1, -1], formula("0"))'),
        ([5, 0, 0, 7] * 3, 'recurrence("a(n-4)", [5, 0, 0, 7])'),
        ([11 * n + 3 for n in range(1, 13)], 'formula("11*n + 3")'),
    ],
)
def test_a_plain_rule_replaces_an_entry_that_only_begins_like_it(adding, start, rule, thorough):
    index = adding(A900000=("Obscure.", start + NOISE))
    assert sources_of(index, start, thorough=thorough) == [rule]
    assert sources_of(index, start + NOISE[:5], thorough=thorough) == ["A900000"]


@pytest.mark.parametrize(
    ("name", "source"),
    [("a(n) = 11*n + 3.", "A900000"), ("Positions of 1 in some word.", 'formula("11*n + 3")')],
)
def test_an_entry_that_follows_a_rule_is_a_source_if_that_is_its_definition(adding, name, source):
    terms = [11 * n + 3 for n in range(1, 50)]
    assert sources_of(adding(A900000=(name, terms)), terms[:12]) == [source]


def test_a_famous_entry_is_found_behind_its_obscure_shift(adding):
    terms = [term - 1 for term in evaluate('formula("prime(n + 4)")').take(40)]
    index = adding(A900000=("Primes from 11 on, less 1.", terms))
    assert sources_of(index, terms[:12], fit="affine") == ["drop(A000040, 4)", "A900000"]
    assert sources_of(index, terms[:12]) == ["A900000"]


def test_a_deep_search_tries_more_sources(adding):
    random = Random(0)
    noise = {f"A{900000 + k}": ("Noise.", random.sample(range(999), 40)) for k in range(400)}
    cache, recipe = adding(**noise).cache, "bisection(binomial(A900399), 2)"
    terms = evaluate(recipe, cache).take(12)
    assert not explain(cache, terms).matches
    assert str(by_position(explain(cache, terms, deep=True).matches[0].recipe)) == recipe


def test_cells_past_a_gap_can_refute_a_recipe(index):
    recipe = 'recurrence("a(n-1) + 3*a(n-2)", [17, 4])'
    *terms, _, last = evaluate(recipe).take(12)
    assert verdict(index, Target(terms, scattered={12: last}), recipe).compared == 11
    assert verdict(index, Target(terms, scattered={12: last + 1}), recipe).first_difference == 12


def test_a_verdict_keeps_what_its_kind_said(index):
    said = {"remark": "A cubic.", "doubt": 3.0, "restated": (parse("A000040"),)}
    found = verdict(index, made(index, CUBIC, 12), CUBIC, origin=Origin("cubics"), **said)
    assert [getattr(found, key) for key in said] == list(said.values())
    assert found.origin.name == "cubics"


def test_a_pattern_of_three_values_earns_the_surprise_of_every_term(index):
    recipe = 'triangle("((n+1)%(k+1) == 0)*(k%2 + 1)")'
    target = made(index, recipe, 78)
    whole = sum(surprises(target.terms)) - recipe_cost(parse(recipe), index.fame)
    assert verdict(index, target, recipe).score == approx(whole)


def test_a_line_of_a_table_may_be_known_on_few_terms(adding):
    index = adding(A900001=("A triangle.", [term**3 for term in NOISE[:21]]))
    known = evaluate("row_sums(A900001)", index.cache).take(6)
    assert verdict(index, Target(known + NOISE, 900002), "row_sums(A900001)").compared == 6


def test_a_difference_comes_with_the_terms_that_were_unknown_before_it(adding):
    index = adding(A900001=("Short.", [5, 7]))
    sequence = evaluate('interleave(A900001, formula("n"))', index.cache)
    assert compare(sequence, [5, 1, 7, 2, 0, 9, 0, 9]) == Comparison(4, 6, 3, (5,))
    undefined = evaluate('interleave(A900001, formula("6/(3 - n)"))', index.cache)
    assert compare(undefined, [5, 3, 7, 6, 0, 9]) == Comparison(4, 6, None, (5,))
