"""`discover` and `discover --all`, on the starter set and on the corpus."""

import csv
import re

import pytest

from oeiswb import discover, discover_all, evaluate, import_paths
from oeiswb.claims import reader as claims
from oeiswb.recipes.tree import sources

WHOLE_TRANSFORMATIONS = {
    *(2260, 2262, 37126, 59268, 4736, 25581, 104887, 130321, 104762, 2024, 128076, 131914, 204004),
    *(204008, 143182, 36561, 66686, 56023, 56011, 64578, 60736, 60734, 4739, 4738, 81344),
}


def assert_sound(result, cache):
    """Every match agrees wherever both sides know a term, and says truly how often."""
    for match in result.matches:
        own = cache.entry(match.number).terms
        values = evaluate(str(match.recipe), cache).known(len(own))
        pairs = [(x, y) for x, y in zip(values, own, strict=True) if x is not None]
        assert len(pairs) == match.compared and all(x == y for x, y in pairs)
        assert match.number not in sources(match.recipe)


def assert_novel(result, cache, corpus_terms):
    """No candidate occurs in the corpus, from any term or with any signs."""
    text = "\n".join(f",{','.join(str(abs(t)) for t in own)}," for own in corpus_terms.values())
    assert len({tuple(c.terms[:28]) for c in result.candidates}) == len(result.candidates) == 20
    for candidate in result.candidates:
        assert evaluate(str(candidate.recipe), cache).take(28) == candidate.terms[:28]
        assert f",{','.join(str(abs(t)) for t in candidate.terms[2:28])}," not in text


@pytest.mark.parametrize("which", ["cache", "corpus"])
def test_the_paper_is_rediscovered_by_search_alone(request, monkeypatch, which):
    cache = request.getfixturevalue(which)
    monkeypatch.delattr(claims, "cited_entries")
    result = discover(cache)
    recipes = {match.number: str(match.recipe) for match in result.matches}
    assert recipes.keys() >= WHOLE_TRANSFORMATIONS
    assert recipes[81344] == "place(A000027, oxplow)"
    assert 194982 not in recipes and 215026 not in recipes
    assert {n.number: n.first_difference for n in result.near}[194982] == 25
    assert_sound(result, cache)
    if which == "corpus":
        assert_novel(result, cache, request.getfixturevalue("corpus_terms"))


def test_the_terminal_output_is_short_and_honest(run):
    out = run("discover").out
    assert len(out.splitlines()) < 100
    assert "* A002260" in out and "Only the starter set" in out and " new " not in out


def test_own_sources(run):
    found = run(
        "discover", "1,2,3,4,5,6,7,8,9,10,11,12", 'formula("n^2 + 7")', "--top", 3, "--json"
    )
    assert "A002260" in {match["id"] for match in found.json["matches"]}
    assert len(found.json["candidates"]) == 3
    assert all(len(candidate["terms"]) >= 28 for candidate in found.json["candidates"])


@pytest.mark.parametrize("arguments", [["A999999"], ["square"], ["1", "2"], ["A40", "--all"]])
def test_bad_sources(run, arguments):
    assert run("discover", *arguments).code == 2


def test_constant_sources_give_no_candidates(cache):
    result = discover(cache, ['formula("0")'])
    assert not result.matches and not result.candidates


def test_a_candidate_is_not_cached_from_a_later_term_or_with_other_signs(cache, tmp_path):
    before = discover(cache, ["A000108"], top=1).candidates[0]
    disguised = [9, 9, 9, *(-term for term in before.terms)]
    (tmp_path / "s").write_text(f"A900000 ,{','.join(map(str, disguised))},\n")
    import_paths(cache, [tmp_path / "s"])
    assert before.terms not in [c.terms for c in discover(cache, ["A000108"]).candidates]


def test_a_bfile_turns_a_doubtful_match_into_a_near_miss(run, tmp_path, monkeypatch):
    terms = sorted(8**i * 9**j for i in range(25) for j in range(25))[:200]
    (tmp_path / "s").write_text(f"A025633 ,{','.join(map(str, terms[:65]))},\n")
    (tmp_path / "b025633.txt").write_text("".join(f"{n} {t}\n" for n, t in enumerate(terms, 1)))
    run("import", tmp_path / "s")
    command = ("discover", 'formula("9^(n-1)")', 'formula("8^(n-1)")', "--top", 0, "--json")
    before = run(*command).json
    assert not before["matches"]
    assert [(d["id"], d["unsorted_at"]) for d in before["doubtful"]] == [("A025633", 190)]

    def download(cache, numbers, progress):
        if 25633 in numbers:
            import_paths(cache, [tmp_path / "b025633.txt"])

    monkeypatch.setattr("oeiswb.remote.fetch.fetch_bfiles", download)
    after = run(*command, "--fetch").json
    assert not after["matches"]
    assert [(n["id"], n["first_difference"]) for n in after["near"]] == [("A025633", 190)]


def test_the_sweep_finds_the_known_relations(shared, corpus_terms, cache, excerpt):
    with (shared / "known-relations.tsv").open() as file:
        known = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))[::6]
    plain = {"A000004", "A000012", "A000027", "A000040", "A005408"}
    excerpt(cache, plain | set(re.findall(r"A\d{6}", str(known))))
    result = discover_all(cache, top=0, kinds="paper")
    assert_sound(result, cache)
    used = {f"A{n:06d}": own[0] for n, own in result.sources_of().items()}
    assert sum(row["entry"] in used for row in known) >= 0.97 * len(known)
    named = {row["entry"]: int(a[1:]) for row in known if (a := row["source_its_name_gives"])}
    right = [entry for entry, source in named.items() if source in used.get(entry, ())]
    assert len(right) >= 0.85 * len(named)
    assert not used.keys() & plain


def test_a_kind_must_exist(run):
    refused = run("discover", "--all", "--kind", "table")
    assert refused.code == 2 and "tables" in refused.err
    assert run("discover", "--fresh").code == 2
