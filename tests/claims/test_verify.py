"""Verdicts on the paper, on other files of claims, and on single entries."""

import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import oeiswb as wb
from oeiswb.claims.printed import Printed
from oeiswb.claims.reader import cited_entries, read_claims
from oeiswb.render.verdicts import print_verification

DOCS = Path(__file__).resolve().parents[2] / "docs"
# Example: entry, first difference, claimed value, true value.
ERRATA = {
    "2.1.1": ("A215026", 3, "2", "1"),
    "2.2.2": (None, 4, "11", "5"),
    "5.1.3": ("A194982", 25, "27", "28"),
    "5.2.3": (None, 1, "-8", "1"),
    "7.1": (None, 15, "32", "31"),
}
WRONG = 'terms = [2, 3, 5, 8]\nrecipe = "A000040"\n'


@pytest.fixture
def claim(tmp_path):
    """Write a file with one claim."""

    def write(body):
        path = tmp_path / "claims.toml"
        path.write_text(f'[[claim]]\nlabel = "1 test"\n{body}\n', encoding="utf-8")
        return path

    return write


def assert_only_the_errata(claims):
    wrong = [c for c in claims if c["status"] != "holds"]
    assert [c["status"] for c in wrong] == ["erratum"] * 5
    assert {
        c["label"].split()[0]: (c["id"], c["first_difference"], c["claimed"], c["value"])
        for c in wrong
    } == ERRATA
    assert all("The correction agrees on" in c["note"] for c in wrong)
    holding = [c for c in claims if c["status"] == "holds"]
    assert all(c["compared"] >= 3000 for c in holding if "formula" in c["label"])
    assert all(c["compared"] >= 20 for c in holding if c["id"])
    assert len({c["id"] for c in claims} - {None}) == 34


def test_the_paper_on_the_starter_set(cache, capsys):
    result = wb.verify(cache)
    assert_only_the_errata(result.as_json()["claims"])
    assert result.passed
    print_verification(result)
    out, err = capsys.readouterr()
    assert len(out.splitlines()) <= 60
    assert "A194982 has 27, the definition gives 28" in out
    assert "starter set" in err
    print_verification(result, in_full=True)
    out = capsys.readouterr().out
    assert all(verdict.label in out for verdict in result.claims)


def test_the_paper_on_the_corpus(run, corpus):
    outcome = run("verify", "--json", "--db", corpus.path)
    assert outcome.code == 0
    assert_only_the_errata(outcome.json["claims"])
    assert not any(c["computed"] for c in outcome.json["claims"])


def test_labels_are_distinct_and_start_with_a_section():
    labels = [claim.label for claim in read_claims().claims]
    assert len(set(labels)) == len(labels)
    assert all(re.match(r"[1-7](\.[0-9])* ", label) for label in labels)


def test_the_cited_entries_are_those_in_the_paper(shared):
    cited = re.findall(r"A([0-9]{6})", (shared / "paper.tex").read_text(encoding="utf-8"))
    assert cited_entries() == set(map(int, cited))


def test_one_entry(run):
    outcome = run("verify", "a37126", "reluctant(A000040)")
    assert outcome.code == 0
    assert "agrees on 400 terms" in outcome.out
    assert "A000040, A037126: terms computed for the starter set" in outcome.err


def test_one_entry_has_no_recorded_erratum(run):
    outcome = run("verify", "A194982", "place(A000027, edges_in)", "--json")
    (verdict,) = outcome.json["claims"]
    assert (outcome.code, verdict["status"]) == (1, "fails")
    assert (verdict["compared"], verdict["first_difference"]) == (24, 25)


def test_an_uncached_entry_is_unchecked(run):
    outcome = run("verify", "A999999", "A000040")
    assert outcome.code == 1
    assert "unchecked" in outcome.out
    assert "oeiswb fetch A999999" in outcome.out


def test_a_bfile_refutes_what_the_listed_terms_support(cache, tmp_path):
    def store(number, terms):
        path = tmp_path / f"b{number:06d}.txt"
        path.write_text("".join(f"{n} {term}\n" for n, term in enumerate(terms, 1)))
        assert not wb.import_paths(cache, [path]).failures

    def verdict():
        return wb.verify_entry(cache, "A025633", "product(A001019, A001018)").claims[0]

    smooth = sorted(8**i * 9**j for i in range(40) for j in range(40))
    store(1018, [8**n for n in range(40)])
    store(1019, [9**n for n in range(40)])
    store(25633, smooth[:65])
    assert (verdict().status, verdict().compared) == ("holds", 65)
    store(25633, smooth[:300])
    assert verdict().status == "fails"
    assert verdict().finding.difference[:3] == (190, 8**19, 9**18)


def test_fetch_asks_for_the_entry_and_its_sources_before_checking(cache, tmp_path, monkeypatch):
    asked = []

    def fetch_bfiles(cache, numbers, progress):
        asked.extend(numbers)
        (tmp_path / "b999999.txt").write_text("1 2\n2 2\n3 3\n")
        wb.import_paths(cache, [tmp_path / "b999999.txt"])

    remote = SimpleNamespace(fetch_bfiles=fetch_bfiles)
    monkeypatch.setitem(sys.modules, "oeiswb.remote.fetch", remote)
    (verdict,) = wb.verify_entry(cache, 999999, "reluctant(A000040)", fetch=True).claims
    assert asked == [40, 999999]
    assert (verdict.status, verdict.compared) == ("holds", 3)


@pytest.mark.parametrize(
    ("body", "status", "said"),
    [
        (WRONG, "fails", "term 4: the list has 8, the definition gives 7"),
        (WRONG + "erratum = {}", "erratum", "differs at term 4"),
        (WRONG + "erratum.at = 3", "fails", "erratum is at term 3"),
        (WRONG + "erratum.correction.terms = [2, 3, 5, 7]", "erratum", "agrees on 4 terms"),
        (WRONG + "erratum.correction.terms = [2, 3, 5, 9]", "fails", "correction also differs"),
        (WRONG + 'erratum.correction.entry = "A999999"', "unchecked", "not in the cache"),
        ('terms = [2, 3]\nrecipe = "A000040"\nerratum = {}', "holds", "do not show it"),
        ('entry = "A999999"\nrecipe = "A000040"\nerratum = {}', "unchecked", "not in the cache"),
        ('terms = [1]\nrecipe = "reluctant(A999999)"', "unchecked", "not in the cache"),
        ('terms = [1]\nrecipe = "drop([1], 1)"', "unchecked", "no term could be compared"),
        ('terms = [1]\nrecipe = "drop([1], {k})"\ncases = [{k=0}, {k=1}]', "unchecked", "ran out"),
        ('terms = "5 5 7 5 7 0 5"\nrecipe = "reluctant([5, 7])"', "holds", "6 terms, with 1 more"),
        ('formula = "n/2"\nrecipe = "A004526"', "fails", "the formula has no integer"),
        ('formula = "n^k"\nrecipe = "A000027"\ncases = [{k=1}, {k=2}]', "fails", "2 (k = 2)"),
        ("formula = 'min(n, 2999)'\nrecipe = 'formula(\"n\")'", "fails", "term 3,000"),
        ('formula = "i + j - 1"\norder = "cantor"\nrecipe = "A002024"', "holds", "400 terms"),
    ],
)
def test_verdicts_are_computed(cache, claim, body, status, said):
    (verdict,) = wb.verify(cache, claim(body)).claims
    assert verdict.status == status
    assert said in f"{verdict.summary} {verdict.note}"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_documented_example_however_saved(run, tmp_path, encoding):
    example = re.search("```toml\n(.*?)```", (DOCS / "claims.md").read_text("utf-8"), re.DOTALL)[1]
    path = tmp_path / "claims.toml"
    example = example.replace("Notes", "Möbius").replace("count = ", "count\xa0=\xa0")
    path.write_text(example, encoding=encoding, newline="\r\n")
    outcome = run("verify", path, "--json")
    assert (outcome.code, outcome.json["title"]) == (0, "Möbius on triangles")
    assert [c["status"] for c in outcome.json["claims"]] == ["holds"] * 4 + ["erratum"]
    assert [c["compared"] for c in outcome.json["claims"]] == [400, 12, 3000, 500, 4]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('terms = [1]\nrecipie = "A1"', "claim 1 ('1 test'): unknown key 'recipie'. Did you mean"),
        ("terms = [1]\nrecipe = 40", "`recipe` must be text in quotes, not an integer"),
        ('terms = [1.5]\nrecipe = "A1"', "not a float"),
        ('terms = [true]\nrecipe = "A1"', "not a bool"),
        ('terms = []\nrecipe = "A1"', "`terms` is empty"),
        ("terms = [1]", "`recipe` is missing"),
        (WRONG + 'entry = "A1"', "exactly one of"),
        (WRONG + "count = 5", "only with `formula`"),
        (WRONG + "cases = [1]", "must be a table"),
        (WRONG + "cases = [{n = 1}]", "'n' cannot be a name"),
        (WRONG + "erratum.notes = 'x'", "`erratum`: unknown key 'notes'"),
        (WRONG + "[[claim]]\n" + WRONG, "claim 2: `label` is missing"),
        ('entry = "B12"\nrecipe = "A1"', "not an A-number"),
        ('terms = [1]\nrecipe = "folded(A27, {k})"', "{k} has no value"),
        ('terms = [1]\nrecipe = "reluctnat(A27)"', "'1 test': Recipe, position 1"),
        ('terms = [1]\nrecipe = "square"', "is an order"),
        ('formula = "n + t"\nrecipe = "A27"', "unknown name 't'"),
        ('formula = "sum(n)"\nrecipe = "A27"', "write sum(term, k, first, last)"),
        ('formula = "n"\nrecipe = "A27"\ncount = 0', "at least 1"),
        ('formula = "n"\nrecipe = "A27"\ncount = 99999999999', "--max-terms"),
        ("recipe = “A27”", "line 3, column 10). Use straight quotes"),
    ],
)
def test_a_bad_file_is_explained(run, claim, body, message):
    outcome = run("verify", claim(body))
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.toml"], "missing.toml: it cannot be read"),
        (["A037126"], "needs a recipe"),
        (["primes", "A000040"], "not an A-number"),
        (["A037126", "reluctant("], "position 11"),
    ],
)
def test_bad_arguments_are_explained(run, arguments, message):
    outcome = run("verify", *arguments)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_file_without_claims_is_not_a_success(run, tmp_path):
    (tmp_path / "empty.toml").write_text("# nothing yet\n")
    outcome = run("verify", tmp_path / "empty.toml")
    assert outcome.code == 2
    assert "no claims" in outcome.err


def test_notes_are_never_markup(run, cache, claim):
    path = claim(WRONG + 'erratum.note = "[/bold] <b>"')
    assert "[/bold] <b>" in run("verify", path).out
    assert "[/bold] &lt;b&gt;" in wb.verify(cache, path)._repr_html_()


def test_sums_nest_and_hide_outer_names():
    nested = Printed("n + sum(k*sum(n + m, n, 1, k), k, 1, n)", ("n", "m"), {})
    for n, m in [(0, 1), (4, 1), (4, 2), (5, 1)]:
        inner = (k * sum(x + m for x in range(1, k + 1)) for k in range(1, n + 1))
        assert nested(n, m) == n + sum(inner)


@pytest.mark.parametrize("formula", ["last(1, k)", "sum(k, k, 1, 10^9)"])
def test_an_endless_formula_stops_at_its_first_term(cache, claim, formula):
    with wb.limits(steps=20_000):
        (verdict,) = wb.verify(cache, claim(f'formula = "{formula}"\nrecipe = "A27"')).claims
    assert verdict.status == "unchecked"
    assert "--max-steps" in verdict.note
