"""`draft A-NUMBER`: lines for an entry that exists. The entries here are made up."""

import re
from math import comb

import pytest
from printed import Printed

from oeiswb import draft, evaluate, import_paths
from oeiswb.recipes.formulas.comparing import EntryText
from oeiswb.recipes.formulas.formula import state

NUMBER = "A999001"
CUBIC = [n**3 + 17 * n + 5 for n in range(3, 43)]


@pytest.fixture
def add(cache, tmp_path):
    """Import an entry: from a dump, or in full if it has an offset."""

    def store(terms, offset=None, name="Some numbers.", lines=()):
        data = ",".join(map(str, terms))
        if offset is None:
            (path := tmp_path / "stripped").write_text(f"{NUMBER} ,{data},\n")
        else:
            fields = ["I", f"S {data}", f"N {name}", *lines, "K nonn", f"O {offset},1"]
            text = "".join(f"%{field[0]} {NUMBER}{field[1:]}\n" for field in fields)
            (path := tmp_path / "entry.txt").write_text(text)
        import_paths(cache, [path])

    return store


@pytest.fixture
def write(cache, tmp_path):
    return lambda entry=NUMBER: draft(cache, entry, tmp_path / "out", force=True, author="Ann Lee")


def tagged(result, tag):
    return [line[11:] for line in result.text.splitlines() if line[1] == tag]


def test_a_formula_is_a_conjecture_on_the_entrys_offset(add, write, cache):
    add(CUBIC, offset=3)
    result = write()
    found = re.fullmatch(
        r"Conjecture: (.*), for (n >= 3) \(checked for 40 terms\)\. - _Ann Lee_, \w+ \d\d \d{4}",
        tagged(result, "F")[0],
    )
    assert Printed(found[1], found[2], cache).terms(40) == CUBIC
    assert [path.name for path in result.files[0].parent.iterdir()] == ["draft.txt"]
    assert result.files[0].read_text() == result.text and result.warnings == []


def test_without_the_full_entry_the_command_says_what_was_not_checked(add, run, tmp_path):
    add(CUBIC)
    outcome = run("draft", NUMBER, "-o", tmp_path / "out")
    assert outcome.code == 1 and "%F" not in outcome.out and not (tmp_path / "out").exists()
    assert "not checked" in outcome.err and outcome.err.count("--full") == 1
    assert "n^3 + 9*n^2" in outcome.err and "--offset" in outcome.err
    outcome = run("draft", NUMBER, "--offset", 3, "-o", tmp_path / "out")
    assert f"%F {NUMBER} Conjecture: a(n) = n^3 + 17*n + 5" in outcome.out
    assert "not checked" in outcome.err and f"oeiswb fetch {NUMBER}" in outcome.err


def test_what_the_entry_says_is_left_out(add, run, tmp_path):
    line = "For n > 2, a(n) = n(n^2 + 17) + 5. - _Ann Lee_, Jan 02 2003"
    add(CUBIC, offset=3, lines=[f"F {line}"])
    outcome = run("draft", NUMBER, "-o", tmp_path / "out", "--json")
    assert outcome.json["left_out"][0]["line"] == line
    assert "n^3" not in outcome.json["text"]


def test_a_false_formula_in_the_entry_hides_nothing(add, write):
    add(CUBIC, offset=3, lines=["F a(n) = n^3 + 17*n + 6."])
    assert "n^3 + 17*n + 5" in tagged(write(), "F")[0]


def test_a_long_recurrence_for_rounded_values_is_not_drafted(add, write):
    terms = [37 * n // 23 + (n * n % 23) % 3 for n in range(120)]
    add(terms, offset=0)
    assert "a(n-23)" in write().text
    add(terms, offset=0, name="Nearest integer to a curious function of n.")
    result = write()
    assert "a(n-23)" not in result.text and "often break later" in " ".join(result.notes)


def test_a_wrong_term_gets_a_correction(add, write):
    add([*CUBIC[:25], CUBIC[25] + 90, *CUBIC[26:]], offset=3)
    assert tagged(write(), "E") == [] and "term to recompute" in write().warnings[0]
    add([*CUBIC[:25], CUBIC[25] + 90, *CUBIC[26:]], offset=3, lines=["F a(n) = n^3 + 17*n + 5."])
    result = write()
    assert "".join(line for tag in "STU" for line in tagged(result, tag)).split(",") == list(
        map(str, CUBIC)
    )
    assert tagged(result, "E")[0].startswith(
        f"a(28) corrected from {CUBIC[25] + 90} to {CUBIC[25]} by _Ann Lee_"
    )
    assert 'own formula: "a(n) = n^3 + 17*n + 5."' in result.warnings[0]


def test_an_odd_last_term_is_not_corrected(add, write):
    add([*CUBIC[:-1], CUBIC[-1] + 90], offset=3)
    assert tagged(write(), "E") == tagged(write(), "S") == []


def test_cross_references_are_those_that_the_entry_lacks(add, write):
    terms = [comb(n, k) * 2**k for n in range(11) for k in range(n + 1)]
    add(terms, offset=0, name="Triangle read by rows.")
    text = write().text
    assert (
        "A001045 (antidiagonal sums)" in text and "A000217 (essentially the third column)" in text
    )
    add(terms, offset=0, name="Triangle read by rows.", lines=["Y Cf. A001045."])
    assert "A001045" not in write().text


def test_nothing_is_written_if_nothing_is_found(add, run, tmp_path):
    add([41, 733, 5120, 26017, 480311, 7120988, 90417263, 120774411], offset=1)
    outcome = run("draft", NUMBER, "-o", tmp_path / "out")
    assert outcome.code == 1 and "Nothing to add" in outcome.out
    assert not (tmp_path / "out").exists()


def test_an_entry_that_is_not_cached_names_the_remedy(run, tmp_path):
    outcome = run("draft", "A999999", "-o", tmp_path / "out")
    assert outcome.code == 2 and "oeiswb fetch A999999" in outcome.err


def test_no_bfile_rests_on_a_rule_that_continues_a_table(write):
    result = write('row_sums(continued([1, 1, 1, 1, 2, 1, 1, 3, 3, 1], triangle("7")))')
    assert result.terms == [1, 2, 4, 8] and "fitted rule" in " ".join(result.notes)


SETS = 'triangle("1 if k == 0 or k == n else (k+1)*T(n-1,k) + T(n-1,k-1)")'
PELL = 'recurrence("2*a(n-1) + a(n-2)", [1, 2])'
SQUARES = 'triangle("binomial(n,k)^2")'
PARTITIONS = "prepend([1], euler(A000012))"


@pytest.mark.parametrize(
    ("recipe", "offset", "line", "same"),
    [
        (SETS, 1, "S(n, m) = m*S(n-1, m) + S(n-1, m-1), n > 1.", True),
        (SETS, 1, "T(n+1,k+1) - T(n,k) = (k+1) * T(n,k+1)", True),
        (SETS, 1, "T(n,k) = Sum_{j=0..n-1} C(n-1,j)*T(j,k-1).", False),
        (SETS, 1, "T(n,k) = (k+2)*T(n-1,k) + T(n-1,k-1).", False),
        (PELL, 0, "Recurrence: A999001(n+2) = 2a(n+1) + a(n).", True),
        (PELL, 0, "a(n) = 3*a(n-1) - a(n-2) - a(n-3).", False),
        (PELL, 0, "a(n)^2 - a(n-1)*a(n+1) = (-1)^n.", False),
        (SQUARES, 0, "T(n,k) = (n!/(k!*(n-k)!))^2.", True),
        (SQUARES, 0, "As an array, A(n,k) = C(n+k,k)^2.", True),
        ('triangle("fibonacci(k+1)")', 0, "T(n,k)=F(k+1) if k<=n; T(n,k)=0 if k>n.", True),
        (SQUARES, 0, "T(n,k) = T(n,n-k).", False),
        (SQUARES, 0, "T(n,k) = Sum_{j=1..C(n,k)} (2*j-1).", False),
        (PARTITIONS, 0, "G.f.: 1/Product_{m>=1} (1-q^m).", True),
        (PARTITIONS, 0, "E.g.f.: 1/Product_{m>=1} (1-x^m).", False),
        (PARTITIONS, 0, "G.f.: 1/Product_{m=1..7} (1-x^m).", False),
        (PELL, 0, "a(n) = a(n-1) + T(n,2).", False),
        (PELL, 0, "a(n) = " + "(" * 900, False),
        (PELL, 0, "a(n) = 9^9^9^n + Sum_{k=0..10^30} k + (10^9)!", False),
    ],
    ids=lambda value: str(value)[:30],
)
def test_formulas_are_compared_by_values(recipe, offset, line, same, cache):
    text = EntryText(999001, [line], evaluate(recipe, cache).take(55), offset, {})
    assert text.line_with(state(recipe, {}, offset)) == (line if same else None)


def test_nothing_is_said_twice_in_another_order(cache, tmp_path):
    text = draft(cache, "A036561", tmp_path).text
    assert text.count("Conjecture: T(n,k) =") == 1
    assert "A000079 (first column), A000244 (right edge)" in text


def test_nothing_is_drafted_for_a_rule_that_a_parameter_ends(add, write):
    terms = [sum(n % d == 0 for d in range(1, n + 1)) for n in range(1, 81)]
    add(terms, offset=1, name="Number of times n appears in a 100 X 100 multiplication table.")
    result = write()
    assert result.text == "" and "the number 100" in " ".join(result.notes)
