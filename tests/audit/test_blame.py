"""A term is blamed only where the entry's lines speak against it."""

from oeiswb.audit.blame import wrong_terms
from oeiswb.audit.checking import check_line
from oeiswb.audit.subject import Subject
from oeiswb.entries.shape import Indexing

TERMS = [3**n + 2**n for n in range(20)]
CLOSED, RECURRENCE = "a(n) = 3^n + 2^n.", "a(n) = 5*a(n-1) - 6*a(n-2)."


def blamed(changes, *formulas):
    terms = [changes.get(n, term) for n, term in enumerate(TERMS)]
    subject = Subject(999001, "Some numbers.", terms, Indexing(0, True), formulas=formulas)
    found = wrong_terms(subject, [(line, check_line(subject, line)) for line in subject.lines])
    return [(term.position - 1, term.should_be, len(term.lines), term.sure) for term in found]


def test_one_term_breaks_a_recurrence_three_times():
    assert blamed({10: 5}, RECURRENCE) == [(10, TERMS[10], 1, True)]


def test_a_conjecture_only_casts_doubt():
    assert blamed({10: 5}, f"Conjecture: {CLOSED}") == [(10, TERMS[10], 1, False)]


def test_the_last_term_needs_two_lines_or_the_look_of_a_misprint():
    assert blamed({19: 5}, CLOSED) == []
    assert blamed({19: 5}, CLOSED, RECURRENCE) == [(19, TERMS[19], 2, True)]
    assert blamed({19: TERMS[19] + 100}, CLOSED) == [(19, TERMS[19], 1, True)]


def test_two_wrong_terms():
    found = blamed({9: 1, 14: 2}, CLOSED, RECURRENCE)
    assert [term[:2] for term in found] == [(9, TERMS[9]), (14, TERMS[14])]


def test_a_wrong_formula_blames_no_term():
    assert blamed({}, "a(n) = 5*a(n-1) - 7*a(n-2).", "a(n) = 3^n + 2^n + floor(n/15).") == []


def test_a_line_that_holds_vouches_for_the_terms():
    assert blamed({}, CLOSED, "a(n) = 3^n + 2^n + 0^((n-10)^2).") == []
