"""The starter set is what its script computes, and agrees with real OEIS data."""

import gzip
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
STARTER = ROOT / "data" / "starter.tsv"
STRIPPED = ROOT.parent / "shared" / "oeis" / "stripped.gz"


def starter_rows():
    lines = STARTER.read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]


def test_the_file_is_what_the_script_computes(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "data")
    script = runpy.run_path(str(ROOT / "data" / "make_starter.py"))
    assert STARTER.read_text(encoding="utf-8").splitlines() == script["table"]().splitlines()


def test_the_set_is_small_and_has_enough_terms():
    rows = starter_rows()
    terms = {name: listed.split(",") for name, _, _, _, listed, _ in rows}
    roles = [role for _, _, role, *_ in rows]
    assert len(terms) == len(rows)
    assert roles.count("cited") == 32
    assert roles.count("source") >= 60
    assert (len(terms["A000040"]), terms["A000040"][-1]) == (10_000, "104729")
    assert STARTER.stat().st_size < 700_000


@pytest.mark.skipif(not STRIPPED.exists(), reason="the corpus is not here")
def test_every_entry_agrees_with_the_corpus_from_its_first_term():
    ours = {row[0]: row[4].split(",") for row in starter_rows()}
    with gzip.open(STRIPPED, "rt", encoding="utf-8") as lines:
        real = {line[:7]: line[8:].strip(",\n").split(",") for line in lines if line[:7] in ours}
    assert real.keys() == ours.keys()
    for name, terms in ours.items():
        shared = min(len(terms), len(real[name]))
        assert shared >= 15, name
        assert terms[:shared] == real[name][:shared], name
