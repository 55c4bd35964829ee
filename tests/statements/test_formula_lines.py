"""The lines of an entry are read whole, with their blocks, or not at all."""

import random
from dataclasses import replace

import pytest

from oeiswb.entries.lines import formula_lines, name_line, typed_line
from oeiswb.expr.tree import node
from oeiswb.expr.values import Evaluator
from oeiswb.statements.reading import read
from oeiswb.statements.tokens import NotUnderstood

SIGNED = " - _Ada Byron_, Jul 10 1843"
# A line as an entry may have it, and the plain statements that it amounts to.
SAME = [
    ("(2) a(n)^2 + a(n+1)^2 = a(2*n+1);", ["a(n)^2 + a(n+1)^2 = a(2*n+1)"]),
    ("a(n) = n-1." + SIGNED + " [corrected by _C. Babbage_, Aug 01 1843]", ["a(n) = n-1"]),
    ("a(n) = n-1 [From _Ada Byron_, Jul 10 1843]", ["a(n) = n-1"]),
    ("a(n) = n-1. - Ada Byron (ada(AT)example.org), Jul 10 1843", ["a(n) = n-1"]),
    ("a(n) = n - Pi (Euler, 1751). See A000142. (End)", ["a(n) = n - Pi"]),
    ("a(n) = n (Pi)", ["a(n) = n*Pi"]),
    ("Another recurrence is: a(n) = 2*a(n-1).", ["a(n) = 2*a(n-1)"]),
    ("a(n) = 2*a(n-1). G.f.: 1/(1-2*x).", ["a(n) = 2*a(n-1)", "G.f.: 1/(1-2*x)"]),
    ("G.f.: x/(1-x)^2; a(2n) = 2n.", ["G.f.: x/(1-x)^2", "a(2n) = 2n"]),
    ("a(n) = F(2n), where F(n) is the n-th Fibonacci number.", ["a(n) = fibonacci(2n)"]),
    ("a(n) = C(n) + b(n), with C = A000108 and b = A000045.", ["a(n) = A000108(n) + A000045(n)"]),
    ("a(n) = floor(n*t), where t is the golden ratio.", ["a(n) = floor(n*phi)"]),
    ("a(n) = p(m), where p(i) is the i-th prime and m = 2n.", ["a(n) = prime(m), where m = 2n"]),
    ("a(n) = r^n, where r = sqrt(2) = 1.414...", ["a(n) = r^n, where r = sqrt(2)"]),
    ("G.f.: c(x^2), where c(x) is the g.f. of A000108.", ["G.f.: A000108(x^2)"]),
    ("a(n) = -a(-n) for all n in Z.", ["a(n) = -a(-n)"]),
    ("a(n) = 2n unless n = 0.", ["a(n) = 2n for n != 0"]),
    ("a(p) = 2 for all odd primes p.", ["a(p) = 2 if p is odd and p is prime"]),
    ("For even n a(n) = 0.", ["a(n) = 0 if n is even"]),
    ("a(n) = Sum{k^2 : 1 <= k <= n}.", ["a(n) = Sum_{k=1..n} k^2"]),
    ("a(n) = Sum_{k=0,1,...,n} k^2.", ["a(n) = Sum_{k=0..n} k^2"]),
    ("a(n) = floor(log[2](n)).", ["a(n) = floor(log(n)/log(2))"]),
    ("a(n) = coefficient of x^n in (1+x)^(2n).", ["a(n) = [x^n] (1+x)^(2n)"]),
    ("[ exp(1/3)*n! ].", ["floor(exp(1/3)*n!)"]),
    ("G.f.: 1 + [x/(1-x)].", ["G.f.: 1 + x/(1-x)"]),
    ("a(n) = 2*a(n-1) a(0) = 1", ["a(n) = 2*a(n-1), a(0) = 1"]),
    ("a^2(n+1) = a(n)*a(n+2) + 1.", ["a(n+1)^2 = a(n)*a(n+2) + 1"]),
    ("For even n, a(n) = 0, for odd n, a(n) = 1.", ["a(n) = 0 if n even; a(n) = 1 if n odd"]),
    ("a(n) <= 2^n for n > 1.", ["[a(n) <= 2^n] = 1 for n > 1"]),
    ("a(n) = 2 iff n is prime.", ["[a(n) = 2] = [n is prime]"]),
    ("T(n,x) = 1, 2^n for x = 0, 1 respectively.", ["T(n,0) = 1, T(n,1) = 2^n"]),
]
RESTRICTED = [
    "a(n) = 2^n (see A000079, which has offset 1).",
    "a(n) = 2^n, from a(3) on.",
    "a(n) = 2^n, apart from the signs.",
    "a(n) = 2^n. [This is wrong.]",
    "a(n) = 2^n as n -> infinity.",
    "Asymptotically a(n) = 2^n.",
    "With offset 1: a(n) = 2^n.",
    "a(n) = F(n), where F(n) is the n-th Fermat number.",
    "a(n) = R(n), where R(n) is the n-th row polynomial of A145901.",
    "a(n+1) = a(n) + a'(n).",
    "a(n) = n, except when A000035(n) = 0, then a(n) = 0.",
    "For n <= 4, a(n) = n, for n > 4, if n is prime, a(n) = 1, otherwise a(n) = 0.",
    "a(n)^2 - 2*a(n+1)^2 = +-1.",
    "a(n) = 2^n. G.f.: see the program.",
]


@pytest.mark.parametrize(("line", "plain"), SAME)
def test_a_line_says_what_its_plain_form_says(line, plain):
    statements = [replace(statement, doubts=()) for statement in typed_line(line).statements()]
    assert statements == [read(text) for text in plain]


@pytest.mark.parametrize(
    ("line", "other"),
    [
        ("a(n) = Sum_{k=0..n} C(n,k) mod 2", "a(n) = Sum_{k=0..n} (C(n,k) mod 2)"),
        ("a(n) = 2*[n/2]", "a(n) = 2*(n/2)"),
        ("a(n) = log(4)(n)", "a(n) = log(n)/log(4)"),
    ],
)
def test_the_other_reading_of_a_doubt(line, other):
    (first,) = typed_line(line).statements()
    (second,) = typed_line(line).statements([doubt.position for doubt in first.doubts])
    assert first.equations != second.equations == read(other).equations


@pytest.mark.parametrize("line", RESTRICTED)
def test_words_that_may_restrict_leave_a_line_unread(line):
    with pytest.raises(NotUnderstood):
        typed_line(line).statements()


@pytest.mark.parametrize("text", ["a(n) = n (see Euler)", "a(n) <= n", "G.f.: eta(x)"])
def test_typed_formulas_stay_strict(text):
    assert typed_line(text).statements()
    with pytest.raises(NotUnderstood):
        read(text)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("ChebyshevT", [3, 1, 3, 17, 99]),
        ("ChebyshevU", [0, 1, 6, 35, 204]),
        ("LegendreP", [1, 1, 3, 13, 63]),
    ],
)
def test_orthogonal_polynomials(name, values):
    (statement,) = typed_line(f"a(n) = {name}(n, 3)").statements()
    tree = statement.equations[0].sides[1]
    assert [Evaluator().number(tree, n=n) for n in range(-1, 4)] == values


def test_a_block_of_conjectures_ends_at_its_end():
    texts = [
        "Conjectures from _Ada Byron_, Jul 10 1843: (Start)",
        "a(n) = n.",
        "(End)",
        "a(n) = n.",
    ]
    lines = formula_lines("", texts)
    assert [line.statements()[0].conjecture for line in lines if line.body] == [True, False]


def test_a_recurrence_goes_on_over_many_lines():
    texts = ["a(n) = a(n-1)", "- a(n-2)", "+ a(n-3)", "- a(n-4), n > 4." + SIGNED, "-a(n) = n."]
    lines = formula_lines("", texts)
    assert lines[0].statements() == [read("a(n) = a(n-1) - a(n-2) + a(n-3) - a(n-4), n > 4")]
    assert [line.part_of for line in lines] == [None, 1, 1, 1, None]


def test_a_heading_gives_its_range_until_a_signature():
    texts = ["Other identities. For all n >= 2:", "a(n) = n." + SIGNED, "a(n) = n."]
    _, within, after = formula_lines("", texts)
    assert within.statements()[0].equations[0].condition == node(">=", "n", 2)
    assert after.statements()[0].equations[0].condition is None


@pytest.mark.parametrize("before", ["With offset 1:", "If n is lucky, then", "Let F(n) = n^2."])
def test_an_earlier_line_may_restrict(before):
    assert formula_lines("", [before, "a(n) = F(n)."])[1].restricted
    assert not formula_lines("", ["Some identities:", "a(n) = F(n)."])[1].restricted


def test_a_mended_body_goes_back_into_its_line():
    line = typed_line("(3) a(n) = a(3)." + SIGNED)
    assert line.with_body("a(n) = a(n-3).") == "(3) a(n) = a(n-3)." + SIGNED


def test_names():
    assert name_line("Squares: a(n) = n^2.").body == "a(n) = n^2."
    assert name_line("Triangle T(n,k) = n*k, read by rows.").statements() == [read("T(n,k) = n*k")]
    assert not name_line("Numerators of the following: a(n) = n/2.").body


def test_a_long_name_that_ends_in_words_is_no_formula():
    assert not name_line("n" + " + f(n)" * 200 + " and so on").body


def test_mutated_lines_are_read_or_refused():
    rng = random.Random(21)
    texts = [line for line, _ in SAME] + RESTRICTED
    read_whole = 0
    for _ in range(1500):
        text, other = rng.choice(texts), rng.choice(texts)
        cut, start = rng.randrange(len(text)), rng.randrange(len(other))
        text = text[:cut] + other[start : start + rng.randrange(9)] + text[cut + rng.randrange(3) :]
        for line in formula_lines(text, [other, text]):
            try:
                read_whole += bool(line.statements())
            except NotUnderstood as error:
                assert line.cause(error) and 0 <= error.position <= len(line.body)
    assert 1000 < read_whole < 3000


def test_a_remark_on_the_offset_restricts_the_rest_of_its_block():
    texts = ["From _Ada Byron_, Jul 10 1843: (Start)", "a(n) = n.", "Now the offset is 1."]
    lines = formula_lines("", [*texts, "a(n) = n - 1. (End)", "a(n) = 2*n - n."])
    assert [line.restricted for line in lines if "=" in line.body] == [False, True, False]


def test_a_line_after_a_dash_cannot_fail():
    assert formula_lines("", ["a(1) = 1.", "- a(n) = n^2."])[1].restricted
