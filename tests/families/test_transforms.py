"""Each transform on real entries that it relates, and against its inverse."""

import gzip
from itertools import accumulate
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oeiswb as wb
import oeiswb.families  # fills the catalogue
from oeiswb.core.catalogue import CATALOGUE, definitions

STRIPPED = Path(__file__).resolve().parents[3] / "shared" / "oeis" / "stripped.gz"
seeded = settings(max_examples=25)

# Transform: source, first terms dropped from it, result, first terms dropped from it, arguments.
RELATED = {
    "differences": ("A000040", 0, "A001223", 0),
    "partial_sums": ("A000041", 0, "A000070", 0),
    "increments": ("A000203", 0, "A340793", 0),
    "partial_products": ("A000041", 0, "A058694", 0),
    "ratios": ("A002110", 1, "A000040", 0),
    "neighbor_sums": ("A000005", 0, "A092405", 0),
    "times_n": ("A000005", 0, "A038040", 0),
    "over_n": ("A000984", 0, "A000108", 0),
    "times_factorial": ("A000110", 1, "A137341", 1),
    "over_factorial": ("A052631", 1, "A000129", 1),
    "bisection": ("A000032", 0, "A005248", 0, 1),
    "trisection": ("A000720", 0, "A100637", 0, 3),
    "alternate": ("A001477", 0, "A038608", 0),
    "aerate": ("A000108", 0, "A126120", 0),
    "complement": ("A005117", 0, "A013929", 0),
    "mobius": ("A000129", 1, "A133726", 0),
    "inverse_mobius": ("A000041", 1, "A047968", 0),
    "binomial": ("A010060", 0, "A019302", 0),
    "inverse_binomial": ("A002110", 0, "A121572", 0),
    "euler": ("A000292", 1, "A000335", 0),
    "inverse_euler": ("A000142", 1, "A112354", 0),
    "weigh": ("A000010", 0, "A299069", 1),
    "inverse_weigh": ("A000142", 1, "A168246", 0),
    "invert": ("A000290", 1, "A033453", 0),
    "inverse_invert": ("A000005", 0, "A159933", 0),
    "stirling": ("A000290", 1, "A033452", 1),
    "inverse_stirling": ("A000032", 1, "A213593", 1),
    "boustrophedon_transform": ("A000027", 0, "A000737", 0),
    "inverse_boustrophedon": ("A000040", 0, "A338398", 0),
    "exp": ("A000290", 1, "A033462", 1),
    "log": ("A000027", 0, "A009306", 1),
    "self_convolution": ("A000203", 0, "A000385", 0),
    "convolution_root": ("A000302", 0, "A000984", 0),
    "reversion": ("A000045", 1, "A007440", 0),
}
TRANSFORMS = definitions("transform")
INVERTIBLE = [d for d in TRANSFORMS if d.inverse]
# These are defined only on some sequences, such as the outputs of their inverses.
PARTIAL = {"ratios", "over_n", "over_factorial", "convolution_root"}


@pytest.fixture(scope="module")
def entries():
    if not STRIPPED.exists():
        pytest.skip("the corpus is not here")
    wanted = {name for row in RELATED.values() for name in (row[0], row[2])}
    with gzip.open(STRIPPED, "rt", encoding="utf-8") as lines:
        found = {line[:7]: line[8:].strip(",\n") for line in lines if line[:7] in wanted}
    return {name: list(map(int, terms.split(","))) for name, terms in found.items()}


def test_every_transform_has_a_real_pair():
    assert RELATED.keys() == {d.name for d in TRANSFORMS}


@pytest.mark.parametrize("name", RELATED)
def test_transform_relates_real_entries(name, entries):
    source, dropped, result, skipped, *more = RELATED[name]
    expected = entries[result][skipped:]
    terms = CATALOGUE[name].build(entries[source][dropped:], *more).prefix(len(expected)).terms
    assert len(terms) >= 15
    assert terms == expected[: len(terms)]


@pytest.mark.parametrize("definition", INVERTIBLE, ids=lambda d: d.name)
@seeded
@given(rest=st.lists(st.integers(-(10**20), 10**20).filter(bool), min_size=3, max_size=14))
def test_the_inverse_undoes_the_transform(definition, rest):
    inverse = CATALOGUE[definition.inverse]
    assert inverse.inverse == definition.name
    terms = [1, *rest]
    if definition.name in PARTIAL:
        terms = inverse.build(terms).take(len(terms))
    if definition.name == "complement":
        terms = list(accumulate(abs(term) % 4 + 2 for term in terms))
    back = inverse.build(definition.build(terms)).prefix(len(terms)).terms
    assert len(back) >= len(terms) - 1  # a complement learns of a gap only from the term after
    assert back == terms[: len(back)]


@pytest.mark.parametrize("definition", TRANSFORMS, ids=lambda d: d.name)
def test_a_short_source_gives_a_prefix_and_says_why(definition):
    terms = wb.self_convolution(wb.formula("3*n - 2")).take(40)
    if definition.name in PARTIAL:
        terms = CATALOGUE[definition.inverse].build(terms).take(40)
    for variant in definition.variants:
        short, stop = definition.build(terms[:6], **variant).prefix(1000)
        assert "ran out" in str(stop)
        assert short
        assert definition.build(terms, **variant).take(len(short)) == short


def test_random_access_agrees_with_a_run_from_the_start():
    partitions = wb.euler(wb.formula("1"))
    assert partitions(100) == 190_569_292
    assert partitions.take(5) == [1, 2, 3, 5, 7]


@pytest.mark.parametrize(
    ("sequence", "message"),
    [
        (wb.over_n([1, 3]), "3/2, not an integer"),
        (wb.ratios([0, 1]), "division by zero"),
        (wb.convolution_root([2, 4]), "not an integer"),
        (wb.convolution_root([0, 4]), "at least 1"),
        (wb.reversion([2, 1]), "1/2"),
        (wb.complement([2, 1]), "never decrease"),
        (wb.complement(wb.naturals), "seems to end"),
    ],
    ids=str,
)
def test_a_term_that_does_not_exist_is_explained(sequence, message):
    with pytest.raises(wb.UndefinedTermError, match=message):
        sequence.take(2)


def test_a_far_term_is_refused_before_the_work():
    with pytest.raises(wb.TooLargeError, match="--max-steps"):
        wb.euler(wb.naturals)(10**9)
