"""The smallest change that makes a line hold, and when it is sure."""

from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oeiswb.audit.checking import check_line, check_text
from oeiswb.audit.edits import Editor
from oeiswb.audit.repairs import repair
from oeiswb.audit.subject import Subject, subject_of
from oeiswb.entries.lines import typed_line
from oeiswb.entries.shape import Indexing

SIGNED = ". - _Ada Byron_, Jul 10 1843"


def entry(rule, offset=0, count=24):
    terms = [rule(n) for n in range(offset, offset + count)]
    return Subject(999001, "Some numbers.", terms, Indexing(offset, True))


def mended(subject, text):
    line = typed_line(text)
    outcome = check_line(subject, line)
    assert outcome.status == "fails"
    return repair(subject, line, outcome)


def test_real_misprints(cache, full_entries):
    changes = {
        "A029698": [("10000*a(3)", "10000*a(n-3)")],
        "A337962": [("3087", "3897"), ("+a(n-8) for", "+a(n-9) for")],
        "A290031": [("32*a(n-4)", "32*a(n-3)")],
        "A016127": [("2^(n-1)", "2^(n-i)")],
        "A051579": [("4!!", "5!!")],
        "A053126": [("(5+", "x^4*(5+")],
        "A010974": [("a(n) = n*", "a(n+20) = n*")],
        "A299279": [("for n", "for even n"), ("for n", "for odd n")],
    }
    full_entries(cache, set(changes))
    for number, expected in changes.items():
        subject = subject_of(cache, number)
        checked = [(line, check_line(subject, line)) for line in subject.lines]
        wrong = [(line, outcome) for line, outcome in checked if outcome.status == "fails"]
        for (line, outcome), (old, new) in zip(wrong, expected, strict=True):
            found = repair(subject, line, outcome)
            assert (found.line, found.sure) == (line.text.replace(old, new), True)


@pytest.mark.parametrize(
    ("rule", "wrong", "right"),
    [
        (lambda n: 1234 * n**2 + 7, "a(n) = 1324*n^2 + 7", "a(n) = 1234*n^2 + 7"),
        (lambda n: 1234 * n**2 + 7, "a(n) = 134*n^2 + 7", "a(n) = 1234*n^2 + 7"),
        (lambda n: 1234 * n**2 + 7, "a(n) = 5678*n^2 + 7", "a(n) = 1234*n^2 + 7"),
        (lambda n: 3**n - n * n, "(2) a(n) = 3^n + n^2", "(2) a(n) = 3^n - n^2"),
        (lambda n: 5**n + n, "a(n) = 5^(n+1) + n", "a(n) = 5^(n) + n"),
        (lambda n: 3 ** (n + 1) + n + 1, "a(n) = 3^n + n", "a(n) = 3^(n+1) + n+1"),
        (lambda n: (3**n + 7**n) // 2, "a(n) = 3^n + 7^n/2", "a(n) = (3^n + 7^n)/2"),
        (lambda n: comb(n + 4, 4), "G.f.: x^2/(1-x)^5", "G.f.: 1/(1-x)^5"),
        (lambda n: comb(n + 1, 4), "G.f.: 1/(1-x)^5", "G.f.: x^3/(1-x)^5"),
        (lambda n: n**3 + (n < 5), "a(n) = n^3 for n > 2", "a(n) = n^3 for n > 4"),
        (lambda n: n**3 + n % 2 * 5**n, "a(n) = n^3", "a(n) = n^3 for even n"),
    ],
)
def test_each_sort_of_slip(rule, wrong, right):
    found = mended(entry(rule), wrong + SIGNED)
    assert (found.line, found.sure) == (right + SIGNED, True)


def test_an_a_number_with_a_wrong_digit(cache, full_entries):
    full_entries(cache, {"A000045", "A000041"})
    fibonacci = subject_of(cache, 45).terms
    terms = [3 * term + 1 for term in fibonacci[:25]]
    subject = Subject(999001, "", terms, Indexing(0, True), cache=cache)
    assert mended(subject, "a(n) = 3*A000041(n) + 1.").line == "a(n) = 3*A000045(n) + 1."


def test_two_changes_as_small_are_not_sure():
    found = mended(entry(lambda n: 7**n + 5 * n), "a(n) = 7^n + 2*n + 2*n.")
    assert found and not found.sure


def test_few_small_terms_are_not_sure():
    found = mended(entry(lambda n: n + 2, count=7), "a(n) = n + 3.")
    assert (found.line, found.sure) == ("a(n) = n + 2.", False)


def test_no_line_is_mended_into_saying_nothing():
    subject = entry(lambda n: pow(7, n + 9, 1009))
    assert mended(subject, "a(n) = a(n-1).") is None
    assert mended(subject, "a(n) = 2*a(n-1) - a(n-2).") is None


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(st.integers(2, 999), min_size=3, max_size=3), st.integers(0, 2), st.integers(1, 99))
def test_a_wrong_coefficient_is_solved_for(numbers, place, error):
    terms = [1, 5, 11]
    while len(terms) < 20:
        terms.append(sum(c * term for c, term in zip(numbers, terms[::-1], strict=False)))
    form = "a(n) = {}*a(n-1) + {}*a(n-2) + {}*a(n-3)."
    wrong = [c + error * (m == place) for m, c in enumerate(numbers)]
    subject = entry(terms.__getitem__, count=20)
    found = mended(subject, form.format(*wrong))
    assert found.line == form.format(*numbers)
    assert check_text(subject, found.line).status == "holds"


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    st.lists(st.sampled_from([*"anxk12()[]+-*/^=,²−", " for ", "G.f.:", "A000045"]), max_size=14)
)
def test_any_text_can_be_edited(parts):
    editor = Editor(text := "".join(parts))
    edits = [editor.number(place, value) for place in editor.numbers for value in (0, 1)]
    edits += [*editor.signs(), *editor.negations(), *editor.indexes(), *editor.brackets()]
    edits += [*editor.shifts([1], "n"), *editor.single_shifts("n"), *editor.offsets([1])]
    edits += [*editor.factors([1, -1]), *editor.case(0), *editor.ranges([3])]
    assert all(0 <= start <= stop <= len(text) for e in edits for start, stop, _ in e.splices)


def test_a_line_that_is_checked_as_a_phrase_is_mended_too(cache, full_entries):
    full_entries(cache, {"A039810"})
    found = mended(subject_of(cache, 39810), "E.g.f. k-th column: (exp(exp(x)-1)-2)^k/k!.")
    assert found.line == "E.g.f. k-th column: (exp(exp(x)-1)-1)^k/k!."


def test_no_sum_is_mended_into_one_that_cancels(cache, full_entries):
    full_entries(cache, {"A014433"})
    subject = subject_of(cache, 14433)
    found = mended(subject, subject.name)
    assert not (found and "n-n" in found.line)


def test_a_line_for_an_earlier_offset_is_surely_mended_only_by_a_shift(cache, full_entries):
    full_entries(cache, {"A008851"})
    found = mended(subject_of(cache, 8851), "a(n) = 5*n-a(n-1)-4 (with a(0)=0).")
    assert found.shifts or not found.sure
