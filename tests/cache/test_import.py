"""`import`: many files at once, and how what they hold is combined."""

import gzip
import json
import shutil

import pytest
from consistency import assert_consistent, contents
from hypothesis import given
from hypothesis import strategies as st
from server import HTML, bfile, dump, entry, synthesized

from oeiswb import import_paths
from oeiswb.cache import grams, importer
from oeiswb.formats.bfile import write_bfile

N = 900001
SQUARES = [n * n for n in range(1, 41)]


@pytest.fixture
def write(tmp_path):
    def file(name, data):
        path = tmp_path / "in" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        return path

    return file


@pytest.fixture
def load(cache, write):
    return lambda data, name="b900001.txt": import_paths(cache, write(name, data))


def test_formats_are_told_by_content(run, cache, write):
    files = [
        write("names.txt", gzip.compress(dump({N: [1, 4, 9]}))),
        write("stripped.gz", dump({N: "Squares."})),
        write("a.json", bfile(SQUARES, header="# A900001\n")),
        write("b.txt", entry(N + 1, [5, 6])),
    ]
    result = run("import", *files, "--json")
    assert result.code == 0
    assert result.json["counts"] == {"sequences": 1, "names": 1, "bfiles": 1, "entries": 1}
    stored = cache.entry(N)
    assert (stored.name, stored.terms, stored.listed, stored.offset) == ("Squares.", SQUARES, 3, 1)
    assert (stored.origin.location, stored.listed_origin.dated) == (str(files[2]), "2026-08-08")


@pytest.mark.parametrize("order", ["sn", "ns", "sbn", "ssn"])
def test_dumps_in_any_order_and_unsorted(cache, write, order):
    files = {
        "s": write("s", dump({N + 1: [7, 8], N: [1, 4], N + 2: []})),
        "n": write("n", dump({N: "See A900002.", N + 3: "allocated for X", N + 1: "Two."})),
        "b": write("b900001.txt", bfile([1, 4])),
    }
    assert import_paths(cache, [files[key] for key in order]).added == 2
    assert cache.entry(N + 1)[:3] == (N + 1, "Two.", [7, 8])
    assert cache.entry(N + 1).origin.kind == "stripped"
    assert (N + 2 in cache, N + 3 in cache, cache.scope().entries) == (False, False, 2)
    assert_consistent(cache.path)


def test_bad_files_do_not_stop_a_batch(run, cache, write):
    write("b900001.txt", b"1 10\n2 20\n4 40\n")
    write("b900002.txt", HTML)
    write("b900003.txt", b"1 2\n2 3x\n3 5\n")
    write("b900004.txt", b"# c\n1 x\n")
    write("dump.gz", gzip.compress(dump({N + 5: SQUARES}))[:-12])
    folder = write("z900009", bfile([8], header="# A900009\n")).parent
    result = run("import", folder, folder / "absent", "~nobody-at-all/x", "x" * 5000)
    assert result.code == 2
    for words in ("01.txt: line 3", "02.txt: it is an HTML", "03.txt: line 2", "04.txt: line 2"):
        assert words in result.err
    assert "dump.gz: the gzip data is truncated" in result.err
    assert "6 file(s) could not be imported" in result.out
    assert [cache.entry(n).terms for n in (N, N + 2, N + 8)] == [[10, 20], [2], [8]]
    assert cache.scope().entries == 3


def test_a_bfile_without_a_number_says_how_to_give_one(run, cache, write):
    path = write("mine.csv", b"n;a(n)\n-1;5\n0;6\n")
    result = run("import", path)
    assert result.code == 2
    assert "--id A000045" in result.err
    assert run("import", path, path, "--id", "A900001").code == 2
    assert run("import", path, "--id", "A900001").code == 0
    assert (cache.entry(N).offset, cache.sequence(N).take(1)) == (-1, [5])


def test_a_header_for_another_entry_is_reported_but_a_mention_is_not(load):
    assert "names A900002" in load(bfile([1], header="# A900002\n")).warnings[0]
    assert load(bfile([1], header="# Computed from A900002.\n")).warnings == []


def test_a_guessed_code_page_is_reported_where_it_matters(cache, load):
    assert "line 1: the text is not UTF-8" in load(b"A900001 Caf\xe9.\n").warnings[0]
    assert cache.entry(N).name == "Café."
    assert load(b"# Caf\xe9\n1 1\n").warnings == []


@pytest.mark.parametrize("bfile_first", [False, True])
@pytest.mark.parametrize(
    ("filed", "first", "used", "words"),
    [
        (SQUARES, 1, SQUARES, None),
        (SQUARES[:5], 1, SQUARES[:12], None),
        (SQUARES, 0, SQUARES, "starts at index 0"),
        (SQUARES[1:], 2, SQUARES, "1 term(s) later"),
        ([0, *SQUARES], 0, SQUARES, "1 term(s) earlier"),
        ([1, 4, 90, *SQUARES[3:]], 1, SQUARES[:12], "at term 3"),
        ([1, -4, *SQUARES[2:]], 1, SQUARES[:12], "at term 2"),
    ],
)
def test_a_bfile_never_contradicts_its_entry(cache, load, bfile_first, filed, first, used, words):
    files = [entry(N, SQUARES[:12]), bfile(filed, first)]
    warnings = [w for data in files[:: -1 if bfile_first else 1] for w in load(data).warnings]
    stored = cache.entry(N)
    assert (stored.terms, stored.offset) == (used, 1)
    assert [words in note for note in (*warnings, *stored.bfile_notes)] == [True] * 2 * bool(words)


def test_a_corrected_entry_brings_its_bfile_back(cache, load):
    load(dump({N: [1, 4, 8]}))
    load(bfile(SQUARES))
    assert cache.entry(N).terms == [1, 4, 8]
    assert load(dump({N: [1, 4, 9]})).changed == 1
    assert (cache.entry(N).terms, cache.entry(N).bfile_notes) == (SQUARES, ())


@pytest.mark.parametrize(
    "lesser",
    [bfile(SQUARES[:20]), b"1 1\n2 4\n3 x\n", synthesized(N, SQUARES[:3]), bfile(range(99))],
    ids=["shorter", "damaged", "synthesized", "contradicting"],
)
def test_a_lesser_bfile_does_not_displace_a_good_one(cache, load, lesser):
    load(entry(N, SQUARES[:3]))
    load(bfile(SQUARES))
    assert "cached one is kept" in load(lesser).warnings[-1]
    assert cache.entry(N).terms == SQUARES


def test_a_dump_does_not_cut_an_entry_short_or_lose_its_details(cache, load):
    load(entry(N, SQUARES[:12], offset=3, references=7))
    load(dump({N: SQUARES[:5]}))
    stored = cache.entry(N)
    assert (stored.terms, stored.offset, stored.citations) == (SQUARES[:12], 3, 7)


@pytest.mark.parametrize("data", [dump({40: [2, 3, 5, 8]}), bfile([2, 3, 5, 8])])
def test_real_data_replaces_the_starter_set(cache, load, data):
    assert cache.entry(40).computed
    assert load(data, "b000040.txt").added == 1
    assert (cache.entry(40).terms, cache.entry(40).computed) == ([2, 3, 5, 8], False)


def test_any_integers_survive_the_cache(cache, load):
    numbers = iter(range(N, N + 1000))

    @given(st.lists(st.integers() | st.sampled_from([2**63, -(10**9999) - 7]), min_size=1))
    def round_trip(terms):
        number = next(numbers)
        load("".join(write_bfile(terms)).encode(), f"b{number}.txt")
        assert cache.entry(number).terms == terms

    round_trip()
    assert_consistent(cache.path)


def test_terms_beyond_the_listed_ones_are_indexed(cache, load):
    load(entry(N, [3, 10]))
    load(bfile([7 * n + 3 for n in range(100_001)]))
    assert N in grams.candidates(cache, [[699_989, 699_996, 700_003]])


def test_a_gzip_bomb_is_refused_at_the_limit(run, cache, write):
    path = write("b900001.txt.gz", gzip.compress(b"1 1\n" + b"\n" * 99_996))
    before = contents(cache.path)
    result = run("import", path, "--max-unpacked", 99_999)
    assert result.code == 2
    assert "limit of 99,999 bytes" in result.err
    assert contents(cache.path) == before
    assert run("import", path, "--max-unpacked", 100_000).code == 0


def test_a_clone_of_oeisdata(run, cache, write, monkeypatch):
    monkeypatch.setattr(importer, "_FILES_PER_TRANSACTION", 3)
    pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 12\n"
    for name in ("A900001", "A900002"):
        write(f"seq/A900/{name}.seq", f"%I {name}\n%S {name} 1,4,9\n%O {name} 1,2\n".encode())
    write("files/A900/b900001.txt", pointer)
    write("files/A900/b900002.txt", bfile(SQUARES))
    write("files/A900/a900002.txt", bfile([7, 7]))
    write(".git/config", b"[core]\n")
    write("README.md", b"Read me.\n")
    result = run("import", write("time.txt", b"2026-08-08T03:00:00-04:00\n").parent)
    assert (result.code, result.err) == (0, "")
    assert "Skipped 1 Git LFS pointers" in result.out
    assert (cache.entry(N).terms, cache.entry(N + 1).terms) == ([1, 4, 9], SQUARES)


def test_wildcards_are_expanded_where_the_shell_has_not(run, cache, tmp_path):
    (folder := tmp_path / "copy [1]").mkdir()
    for number in (900001, 900002):
        (folder / f"b{number}.txt").write_bytes(bfile([number, 1]))
    assert run("import", folder / "b*.txt", "--json").json["counts"] == {"bfiles": 2}
    unmatched = run("import", folder / "c*.txt")
    assert (unmatched.code, "c*.txt" in unmatched.err.replace("\n", "")) == (2, True)


def test_the_advice_on_lfs_pointers_overrides_the_clones_exclusion(run, tmp_path):
    (tmp_path / "b000045.txt").write_text("version https://git-lfs.github.com/spec/v1\n")
    assert 'git lfs pull -X= -I="files/' in run("import", tmp_path / "b000045.txt").out


def test_an_empty_folder_is_an_error(run, tmp_path):
    (tmp_path / "empty").mkdir()
    assert run("import", tmp_path / "empty").code == 2


def test_all_real_bfiles_and_entries_in_one_call(run, cache, shared):
    real = shared / "oeis"
    result = run("import", real / "bfiles", real / "entries", "--json")
    assert (result.code, result.json["counts"]["bfiles"]) == (0, 137)
    assert [w for w in result.json["warnings"] if "b002589.txt: line 2" in w]
    assert [w for w in result.json["warnings"] if "b076623.txt: line 29" in w]
    for path in (real / "bfiles").iterdir():
        if path.stem not in ("b002589", "b076623"):
            rows = (line.split(b"#")[0].split() for line in path.read_bytes().splitlines())
            framed = "," + "".join(row[1].decode() + "," for row in rows if row)
            query = "SELECT terms FROM entries WHERE number = ?"
            assert cache._rows(query, int(path.stem[1:])) == [(framed,)]
    catalan = cache.entry(108)
    assert (catalan.offset, catalan.terms[:5]) == (0, [1, 1, 2, 5, 14])
    assert "core" in catalan.keywords
    assert_consistent(cache.path)


def test_a_real_bfile_that_starts_late(cache, load, shared, corpus_terms):
    load(dump({57137: corpus_terms["A057137"]}))
    (warning,) = import_paths(cache, shared / "oeis" / "bfiles" / "b057137.txt").warnings
    assert "1 term(s) later" in warning
    assert (cache.entry(57137).offset, cache.entry(57137).terms[:3]) == (0, [0, 1, 12])


def test_real_records_one_a_line(cache, shared, tmp_path):
    path = shutil.copy(shared / "oeis" / "records.jsonl", tmp_path / "saved")
    result = import_paths(cache, path)
    assert (result.counts["entries"], result.warnings) == (444, [])
    record = json.loads(path.read_bytes().split(b"\n")[0])["record"]
    assert cache.entry(record["number"]).citations == record["references"]
