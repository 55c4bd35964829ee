"""`draft A-NUMBER` corrects what the audit is sure of, and only warns of the rest."""

import re

import pytest

from oeiswb import draft, import_paths

TERMS = [3**n + 2**n for n in range(16)]


@pytest.fixture
def drafted(cache, tmp_path):
    def write(terms, formula):
        fields = ["I", f"S {','.join(map(str, terms))}", "N Numbers.", f"F {formula}", "O 0,1"]
        text = "".join(f"%{field[0]} A999001{field[1:]}\n" for field in [*fields, "K nonn"])
        (path := tmp_path / "entry.txt").write_text(text)
        import_paths(cache, [path])
        return draft(cache, "A999001", tmp_path / "out", force=True, author="Ann Lee")

    return write


def test_a_formula_is_mended_in_place_and_not_offered_again(drafted):
    result = drafted(TERMS, "a(n) = 5*a(n-1) - 6*a(2). - _Ada Byron_, Jul 10 1843")
    (line,) = [line for line in result.text.splitlines() if "a(n-1)" in line]
    assert re.fullmatch(
        re.escape("%F A999001 a(n) = 5*a(n-1) - 6*a(n-2). - _Ada Byron_, Jul 10 1843 ")
        + r"\[corrected by _Ann Lee_, \w{3} \d\d \d{4}\]",
        line,
    )
    assert "a(2) should be a(n-2)" in " ".join(result.notes)


def test_a_doubtful_repair_is_only_a_warning(drafted):
    result = drafted(TERMS, "a(n) = 3^n + 2^n + 2*n - 3*n.")
    assert "corrected" not in result.text and "Perhaps" in result.warnings[0]


def test_two_blamed_terms_are_corrected_together(drafted):
    wrong = [term + 1000 * (n in (10, 13)) for n, term in enumerate(TERMS)]
    text = drafted(wrong, "a(n) = 3^n + 2^n.").text
    assert f"%S A999001 {','.join(map(str, TERMS[:14]))}" in text
    assert re.findall(r"%E A999001 (a\(\d+\)) corrected", text) == ["a(10)", "a(13)"]
    assert "[corrected" not in text


def test_a_conjecture_corrects_no_term(drafted):
    wrong = [term + 1000 * (n == 10) for n, term in enumerate(TERMS)]
    result = drafted(wrong, "Conjecture: a(n) = 3^n + 2^n.")
    assert "corrected" not in result.text and "a(10)" in result.warnings[0]
