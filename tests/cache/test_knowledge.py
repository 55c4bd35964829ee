"""An import never makes the cache know less."""

import gzip
from pathlib import Path

import pytest
from consistency import assert_consistent, execute
from server import bfile, dump, entry

from oeiswb import Cache, import_paths, lookup
from oeiswb.cache.fame import WITHDRAWN

N = 900001
PRIMES = [2, 3, 5, 7, 11, 13, 17, 19]
RELEASED = Path(__file__).parents[1] / "releases" / "984056c" / "cache.db.gz"


@pytest.fixture
def load(cache, tmp_path):
    def store(content, name="data"):
        (tmp_path / name).write_bytes(content)
        assert import_paths(cache, tmp_path / name).failures == []

    return store


@pytest.mark.parametrize(
    ("content", "name"),
    [(dump({40: PRIMES}), "stripped"), (entry(40, PRIMES), "json"), (bfile(PRIMES), "b000040.txt")],
)
def test_the_starter_set_continues_real_terms_that_agree(run, cache, load, content, name):
    load(content, name)
    primes = cache.entry(40)
    assert (len(primes.terms), primes.offset, primes.computed_after) == (10_000, 1, 8)
    assert (primes.computed, cache.scope().entries) == (False, 1)
    assert "the rest computed" in " ".join(run("show", "A40").out.split())
    assert lookup(cache, "104717,104723,104729").as_json()["matches"][0]["id"] == "A000040"
    assert_consistent(cache.path)


def test_real_terms_that_disagree_replace_it_until_they_are_corrected(cache, load):
    load(dump({108: [1, 2, 5, 14]}))
    assert cache.entry(108)[2:4] == ([1, 2, 5, 14], None)
    load(dump({108: [1, 1, 2, 5, 14]}))
    assert (len(cache.entry(108).terms), cache.entry(108).offset) == (200, 0)


def test_the_offset_survives_longer_terms_and_yields_to_a_real_one(cache, load):
    load(dump({79: [2**n for n in range(300)]}))
    powers = cache.entry(79)
    assert (len(powers.terms), powers.offset, powers.computed_after) == (300, 0, None)
    load(entry(79, [1, 2, 4], offset=5))
    assert (len(cache.entry(79).terms), cache.entry(79).offset) == (300, 5)


def test_a_triangle_keeps_its_shape(cache, load):
    load(dump({27907: [1, 1, 1, 1, 1, 2], 8277: [1, 1, 1, 1, 3]}))
    assert (cache.entry(27907).keywords, cache.entry(8277).keywords) == (("tabf",), ("tabl",))


@pytest.mark.parametrize("first", [dump({N: PRIMES}), entry(N, PRIMES)])
@pytest.mark.parametrize("second", [dump({N: PRIMES[:3]}), entry(N, PRIMES[:3])])
def test_no_file_cuts_an_entry_short(cache, load, first, second):
    load(first)
    load(second)
    assert cache.entry(N).terms == PRIMES


@pytest.mark.parametrize("keyword", ["allocated", "recycled,changed"])
def test_an_allocated_number_comes_to_life(cache, load, keyword):
    load(entry(N, [], name="allocated for A. Author", keyword=keyword))
    load(dump({N: PRIMES}))
    assert execute(cache.path, f"SELECT fame > {WITHDRAWN} FROM entries WHERE number = {N}") == [
        (1,)
    ]
    assert cache.entry(N).keywords is None  # so `fetch` asks for it again
    assert_consistent(cache.path)


def test_an_entrys_formulas_outlast_a_copy_without_them(cache, load):
    assert cache.entry(40).formulas is None
    load(entry(N, PRIMES, formula=["a(n) = prime(n).", "a(n) ~ n log n."], comment=["Primes."]))
    load(entry(N, PRIMES))
    assert cache.entry(N).formulas == ("a(n) = prime(n).", "a(n) ~ n log n.", "Primes.")
    load(b"%S A900001 2,3\n%C A900001 Two.\n%F A900001 a(n) = n + 1.\n")
    assert cache.entry(N).formulas == ("a(n) = n + 1.", "Two.")


def test_an_old_dump_does_not_revive_a_recycled_number(cache, load):
    load(dump({N: PRIMES}))
    load(entry(N, [], name="recycled", keyword="recycled"))
    load(dump({N: PRIMES}))
    assert cache.entry(N).keywords == ("recycled",)


def test_upgrading_restores_what_format_0001_lost(tmp_path):
    path = tmp_path / "old.db"
    path.write_bytes(gzip.decompress(RELEASED.read_bytes()))
    execute(path, "INSERT INTO origins VALUES (99, 'stripped', 'x', '2026-01-01T00:00:00Z', NULL)")
    for number, terms in ((40, ",2,3,5,"), (108, ",1,1,2,")):  # as an import used to leave them
        execute(path, f"DELETE FROM details WHERE number = {number}")
        execute(
            path,
            f"UPDATE entries SET terms = '{terms}', listed = 3, listed_origin = 99, "
            f"terms_origin = 99, first_index = NULL WHERE number = {number}",
        )
    execute(path, "INSERT INTO details VALUES (40, 1, NULL, NULL, 'allocated', '')")
    with Cache(path) as cache:
        primes, catalan = cache.entry(40), cache.entry(108)
        assert (len(primes.terms), primes.offset, primes.keywords) == (10_000, 1, None)
        assert (len(catalan.terms), catalan.offset, catalan.origin.kind) == (200, 0, "stripped")
        assert cache.entry(8292).computed
    assert_consistent(path)
