"""The text of full entries, who cites them, and the terms that an offset and a text belong to."""

import gzip
import json
from itertools import permutations
from pathlib import Path

import pytest
from consistency import assert_consistent, contents, execute
from hypothesis import given, settings
from hypothesis import strategies as st

from oeiswb import Cache
from oeiswb.cache import fame, texts
from oeiswb.cache.downloads import cached_entries
from oeiswb.cache.lookups import fames
from oeiswb.cache.versions import shift
from oeiswb.cache.writer import writing
from oeiswb.formats.bfile import BFile
from oeiswb.formats.entries import read_entry, read_json
from oeiswb.formats.records import Details, FullText, Record, frame

N = 900001
OLD = [1, 2, 5, 14, 42, 132, 429, 1430, 4862]
NEW = [1, *OLD]
RELEASES = sorted((Path(__file__).parents[1] / "releases").glob("*/cache.db.gz"))
PAGE = """%I A900001
%S A900001 1,2,5
%N A900001 A name.
%C A900001 Zebras, see A000045.
%C A900001 Apes.
%D A900001 A book.
%H A900001 <a href="/A000032">A link</a>
%F A900001 a(n) = 3*a(n-1) - 1.
%e A900001 It begins:
%e A900001     1
%e A900001   2   5
%Y A900001 Cf. A000040.
%K A900001 nonn
%O A900001 1,2
%A A900001 _Paul Erdős_
"""
TEXT = FullText(
    comments=("Zebras, see A000045.", "Apes."),
    formulas=("a(n) = 3*a(n-1) - 1.",),
    examples=("It begins:", "    1", "  2   5"),
    links=('<a href="/A000032">A link</a>',),
    references=("A book.",),
    cross_references=("Cf. A000040.",),
    author="_Paul Erdős_",
)


def framed(terms):
    return frame(map(str, terms))


def full(terms=OLD, offset=1, number=N, keyword="nonn", cites=(), text=TEXT, name="Old."):
    return Record(number, name, framed(terms), Details(offset, (keyword,), cites, None, text))


def store(cache, *records, dated=None):
    with writing(cache) as writer:
        sort = "entry" if records[0].details else "stripped"
        writer.put_records(records, writer.origin(sort, "a file", dated))
    return writer


def dumped(terms):
    return Record(N, "New.", framed(terms))


def state(cache):
    entry = cache.entry(N)
    return entry.terms, entry.offset, entry.text.outdated


def test_both_formats_keep_each_field_apart_and_in_order(cache):
    keys = ("comment", "formula", "example", "link", "reference", "xref", "author")
    facts = {"number": N, "name": "A name.", "data": "1,2,5", "offset": "1,2", "keyword": "nonn"}
    records = read_entry(PAGE, pytest.fail)
    as_json = json.dumps(facts | dict(zip(keys, TEXT, strict=False)))
    assert list(read_json(as_json, pytest.fail)) == records
    store(cache, *records)
    assert (cache.entry(N).text, cache.entry(N).references) == (TEXT, (32, 40, 45))
    assert list(texts.full_entries(cache)) == [(N, "A name.", 1, ("nonn",), TEXT)]
    assert list(texts.full_entries(cache, [40])) == []
    assert (cache.entry(40).text, texts.count(cache)) == (None, 1)


def test_text_is_searched_by_field_as_it_now_is(cache):
    store(cache, full())
    assert texts.matching(cache, "comments", "zebra AND apes") == {N}
    assert texts.matching(cache, "formulas", "zebra") == set()
    assert texts.matching(cache, "author", '"paul erdos"') == {N}
    assert texts.citing(cache, 45) == {N}
    store(cache, full(text=FullText(comments=("Lions.",))))
    assert [texts.matching(cache, "comments", word) for word in ("zebra", "lion")] == [set(), {N}]
    assert_consistent(cache.path)


def test_a_second_import_stores_only_what_changed(cache):
    same, other = full(cites=(40,)), full(number=N + 1)
    store(cache, same, other)
    before = contents(cache.path)
    assert store(cache, same, other).unchanged == 2
    assert contents(cache.path) | {"origins": []} == before | {"origins": []}
    edited = full(number=N + 1, text=TEXT._replace(links=()))
    writer = store(cache, same, edited)
    assert (writer.revised, writer.unchanged, cache.entry(N + 1).text.links) == ({N + 1}, 1, ())


def test_the_last_of_several_copies_in_one_file_wins(cache):
    store(cache, full(cites=(40,)), full(NEW, 0, cites=(45,), text=FullText(author="B")))
    assert (state(cache), cache.entry(N).text.author) == ((NEW, 0, False), "B")
    assert (cache.entry(40).cited_by, cache.entry(45).cited_by) == (0, 1)
    assert_consistent(cache.path)


@pytest.mark.parametrize("dump_first", [False, True])
@pytest.mark.parametrize(
    ("before", "keyword", "after", "offset", "outdated"),
    [
        (OLD, "nonn", NEW, 0, True),
        (NEW, "nonn", OLD, 2, True),
        (OLD, "nonn", [*OLD, 16796], 1, False),
        (OLD, "nonn", [*OLD[:6], 430, *OLD[7:]], 1, False),
        (OLD, "nonn", [3, 1, 4, 1, 5, 9, 2, 6], None, True),
        (OLD, "tabf", NEW, None, True),
        (OLD, "nonn", [0, *OLD], None, True),  # a list starts at 1 whatever it gains
        ([0, 1] * 9, "nonn", [1, 0] * 9, None, True),
    ],
)
def test_an_old_entry_and_a_new_dump(cache, dump_first, before, keyword, after, offset, outdated):
    steps = [(full(before, keyword=keyword), "2021-05-01"), (dumped(after), "2026-08-08")]
    for record, dated in steps[::-1] if dump_first else steps:
        store(cache, record, dated=dated)
    assert state(cache) == (after, offset, outdated)
    assert (cache.entry(N).name, cache.entry(N).text.formulas) == ("New.", TEXT.formulas)
    assert cached_entries(cache, [N]) == (set() if outdated else {N})


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_newest_full_entry_wins_in_any_order(cache, order):
    newest = full(NEW, 7, text=FullText(author="B"), name="New.")
    steps = [(full(), "2021-05-01"), (dumped(NEW), "2026-08-08"), (newest, "2026-08-09")]
    for record, dated in (steps[k] for k in order):
        store(cache, record, dated=dated)
    assert (state(cache), cache.entry(N).text.author) == ((NEW, 7, False), "B")
    assert cache.entry(N).name == "New."


def test_an_offset_is_aligned_with_the_terms_that_it_came_with_after_every_dump(cache):
    store(cache, full(offset=3))
    for terms, offset in ((NEW, 2), ([9, 8, 7, 6], None), ([5, *NEW], 1), (OLD, 3)):
        store(cache, dumped(terms))
        assert state(cache) == (terms, offset, terms != OLD)


def test_without_dates_an_entry_takes_its_terms_back(cache):
    for record in (full(), dumped(NEW), full()):
        store(cache, record)
    assert state(cache) == (OLD, 1, False)


def test_a_copy_without_text_does_not_make_the_old_text_current(cache):
    store(cache, full())
    store(cache, full(NEW, 5, text=FullText()))
    assert state(cache) == (NEW, 5, True)


def test_a_bfile_of_the_new_terms_states_their_offset(cache):
    store(cache, full())
    store(cache, dumped(NEW))
    assert texts.inferred_offsets(cache) == {N}
    with writing(cache) as writer:
        writer.put_bfile(N, BFile(1, 1, framed(NEW)), writer.origin("b-file", "a file"))
    assert (state(cache), cache.entry(N).bfile_notes) == ((NEW, 1, True), ())
    assert texts.inferred_offsets(cache) == set()


def test_an_old_reservation_does_not_withdraw_the_sequence_that_has_come(cache):
    store(cache, dumped(NEW), dated="2026-08-08")
    before = fames(cache, [N])
    store(cache, full([], keyword="allocated", name="allocated for A"), dated="2021-05-01")
    assert (fames(cache, [N]), cache.entry(N).name, cache.entry(N).text) == (before, "New.", None)


@settings(max_examples=50, derandomize=True)
@given(st.lists(st.integers(0), min_size=14, unique=True), st.integers(0, 10))
def test_dropping_terms_is_the_opposite_of_prepending_them(terms, count):
    whole, rest = framed(terms), framed(terms[count:])
    assert (shift(rest, whole), shift(whole, rest)) == (count, -count)


def test_citations_raise_fame_and_follow_the_text(cache):
    store(cache, dumped(OLD))
    before = dict(execute(cache.path, "SELECT number, fame FROM entries"))
    store(cache, *(full(number=N + k, cites=(N,)) for k in range(1, 9)))
    after = fames(cache, before)
    assert after.pop(N) > before.pop(N) + 2
    assert (after, cache.entry(N).cited_by) == (before, 8)
    store(cache, full(number=N + 1))
    assert cache.entry(N).cited_by == 7
    assert_consistent(cache.path)


def test_counts_replace_the_estimate_as_the_cache_fills(cache, monkeypatch):
    monkeypatch.setattr(fame, "_OEIS_ENTRIES", 4)
    store(cache, dumped(OLD), Record(N + 9, "Twice A900001.", ",2,4,"))
    seen = [fames(cache, [N])[N]]
    for k in (1, 3):
        store(cache, full(number=N + k), full(number=N + k + 1))
        seen.append(fames(cache, [N])[N])
    assert seen[0] > seen[1] > seen[2] == fame.fame(N, "New.")
    assert_consistent(cache.path)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.parent.name)
def test_a_released_cache_keeps_its_lines_until_the_whole_text_comes(release, tmp_path):
    path = tmp_path / "old.db"
    path.write_bytes(gzip.decompress(release.read_bytes()))
    execute(path, "INSERT OR REPLACE INTO details VALUES (45, 1, 0, NULL, 'core', '32,40')")
    lines = None
    if execute(path, "SELECT * FROM alembic_version") == [("0002",)]:
        lines = ("a(n) = a(n-1) + a(n-2).", "Rabbits.")
        execute(path, f"INSERT OR REPLACE INTO formula_lines VALUES (45, '{chr(10).join(lines)}')")
    with Cache(path) as cache:
        assert (cache.entry(45).formulas, cache.entry(45).text) == (lines, None)
        assert (cache.entry(45).offset, cached_entries(cache, [45])) == (0, set())
        assert cache.entry(32).cited_by >= 1
        assert_consistent(path)
        store(cache, full([0, 1, 1, 2], 0, number=45))
        assert cache.entry(45).formulas == TEXT.formulas + TEXT.comments
    assert execute(path, "SELECT * FROM formula_lines WHERE number = 45") == []
    assert_consistent(path)
