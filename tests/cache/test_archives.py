"""Importing oeisdata as a tar archive, a zip or a clone, sound or damaged."""

import gzip
import tarfile
import zipfile
from functools import partial

import pytest
from archives import POINTER, N, header_of, oeisdata, seq_file, seq_name, tar, tar_gz, zipped
from consistency import assert_consistent, contents
from server import HTML, bfile

from oeiswb import Progress, import_paths, limits
from oeiswb.cache import archive_importer
from oeiswb.formats import oeisdata as layout

LONG = "a-long-folder/" * 9
CUBES = [1 + n**3 for n in range(30)]
EXPORT = oeisdata() | {
    "files/A900/b900001.txt": bfile(CUBES, 3),
    "files/A900/b900002.txt": POINTER,
    "files/A900/a900001.pdf": b"%PDF-1.7",
    "README.md": b"About this.",
}
COUNTS = {"entries": 3, "bfiles": 1, "lfs_pointers": 1, "other_files": 3}


@pytest.fixture
def load(run, tmp_path):
    def command(data, *options):
        (tmp_path / "download").write_bytes(data)
        return run("import", tmp_path / "download", "--json", *options)

    return command


def full(cache):
    return [n for n in range(N, N + 3) if cache.names([n]) and cache.entry(n).text]


@pytest.mark.parametrize(
    "pack",
    [
        tar_gz,
        zipped,
        partial(tar, top=""),
        partial(tar, top=LONG),
        partial(tar, top=LONG, format=tarfile.GNU_FORMAT),
        partial(tar, top=LONG, format=tarfile.USTAR_FORMAT),
    ],
)
def test_an_archive_is_told_by_its_content(load, run, cache, pack):
    result = load(pack(EXPORT))
    assert (result.code, result.json["counts"], result.json["revised"]) == (0, COUNTS, 3)
    entry = cache.entry(N)
    assert (entry.terms, entry.offset, entry.text.comments) == (CUBES, 3, ("A comment.",))
    assert "3 with offset and keywords, from oeisdata of 2026-09-01" in run("status").out


def test_a_clone_gives_what_its_archive_gives(run, cache, tmp_path):
    for name, data in EXPORT.items():
        (tmp_path / "clone" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "clone" / name).write_bytes(data)
    assert run("import", tmp_path / "clone", "--json").json["counts"] == COUNTS
    assert (cache.entry(N).terms, full(cache)) == (CUBES, [N, N + 1, N + 2])
    assert run("status", "--json").json["full_dated"] == "2026-09-01"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_entry_that_was_saved_on_windows(load, cache, encoding):
    text = seq_file(N, "By Pólya.").decode().replace("\n", "\r\n")
    result = load(zipped({seq_name(N): text.encode(encoding)}))
    assert cache.entry(N).text.comments == ("By Pólya.",)
    assert bool(result.json["warnings"]) == (encoding == "cp1252")


def test_a_second_run_stores_only_what_changed(load, run, cache, tmp_path):
    load(tar_gz(oeisdata()))
    before = contents(cache.path)
    assert "No full entry has changed." in run("import", tmp_path / "download").out
    assert contents(cache.path) | {"origins": []} == before | {"origins": []}
    assert load(tar_gz(oeisdata() | {seq_name(N): seq_file(N, "New.")})).json["revised"] == 1
    assert cache.entry(N).text.comments == ("New.",)
    assert_consistent(cache.path)


PLAIN = tar(oeisdata())
PACKED = tar_gz(oeisdata())
STORED = gzip.compress(PLAIN, compresslevel=0)


@pytest.mark.parametrize(
    "data",
    [
        PLAIN[: header_of(PLAIN, N + 2)],
        PLAIN[: header_of(PLAIN, N + 2) + 100],
        PLAIN[: header_of(PLAIN, N + 2) + 540],
        gzip.compress(PLAIN[: header_of(PLAIN, N + 2)]),
        PACKED[:-8],
        PACKED[:-60],
        STORED.replace(b",730", b",739"),
        zipped(oeisdata())[:-30],
    ],
    ids=["between", "header", "member", "repacked", "trailer", "gzip", "a digit", "zip"],
)
def test_nothing_is_stored_of_an_archive_that_is_cut_or_fails_its_checksum(load, cache, data):
    before = contents(cache.path)
    result = load(data)
    assert result.code == 2
    assert "cut short or damaged" in result.json["failures"][0]
    assert contents(cache.path) == before


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "damaged"),
        (HTML, "damaged"),
        (bytes(range(256)), "damaged"),
        (seq_file(N), "does not read as the entry A900002"),
        (seq_file(N + 1)[:40], "cut short"),
        (seq_file(N + 1).replace(b"comment", bytes(7)), "damaged"),
        (seq_file(N + 1).replace(b",10,", b",1x,"), "'1x' is not an integer"),
        (gzip.compress(bytes(10**6)), "gzip"),
        (seq_file(N + 1, "x" * 10**7), "over the limit"),
    ],
    ids=range(9),
)
def test_a_bad_member_costs_neither_the_others_nor_its_cached_copy(load, cache, data, words):
    load(tar({seq_name(N + 1): seq_file(N + 1, "Earlier.")}))
    result = load(tar(oeisdata() | {seq_name(N + 1): data}))
    (failure,) = result.json["failures"]
    assert (result.code, full(cache)) == (2, [N, N + 1, N + 2])
    assert seq_name(N + 1) in failure
    assert words in failure
    assert cache.entry(N + 1).text.comments == ("Earlier.",)


@pytest.mark.parametrize("damage", [b"?", bytes(512), bytes(1024)], ids=len)
def test_reading_goes_on_after_a_damaged_header(load, cache, damage):
    at = header_of(PLAIN, N + 1)
    (failure,) = load(PLAIN[:at] + damage + PLAIN[at + len(damage) :]).json["failures"]
    assert f"damaged after oeisdata-main/{seq_name(N)}" in failure
    assert full(cache) == [N, N + 2]


def test_a_member_of_a_zip_that_fails_its_checksum(load, cache):
    data = zipped(oeisdata(), compression=zipfile.ZIP_STORED).replace(b",731", b",739")
    assert "A900002.seq: it is damaged" in load(data).json["failures"][0]
    assert full(cache) == [N, N + 2]


@pytest.mark.parametrize("pack", [tar_gz, zipped])
def test_the_limit_is_for_each_member_and_a_bomb_is_refused_whole(load, cache, pack):
    bomb = pack(oeisdata() | {"files/A900/a900001.txt": bytes(10**6)})
    assert "--max-unpacked" in load(bomb, "--max-unpacked", 5000).json["failures"][0]
    assert full(cache) == []
    long_one = pack(oeisdata(40) | {seq_name(N): seq_file(N, "x" * 5000)})
    result = load(long_one, "--max-unpacked", 5000)
    assert "A900001.seq: it unpacks to more than" in result.json["failures"][0]
    assert result.json["counts"]["entries"] == 39


def test_an_archive_of_something_else(load):
    assert "Unpack it first" in load(zipped({"notes.txt": b"1, 2, 3"})).json["failures"][0]


def test_ctrl_c_keeps_the_transactions_so_far_and_a_worker_goes_on(cache, tmp_path, monkeypatch):
    class Impatient(Progress):
        def update(self, task, done, total):
            if task.startswith("Storing") and done == 2:
                raise KeyboardInterrupt

    monkeypatch.setattr(layout, "_PORTION_ENTRIES", 1)
    monkeypatch.setattr(archive_importer, "_PORTIONS_PER_TRANSACTION", 1)
    (tmp_path / "data").write_bytes(tar_gz(oeisdata(4) | {seq_name(N + 3): b"x" * 9000}))
    with pytest.raises(KeyboardInterrupt):
        import_paths(cache, tmp_path / "data", progress=Impatient())
    assert full(cache) == [N]
    monkeypatch.setattr(archive_importer, "_WORTH_A_WORKER", 0)
    with limits(unpacked=8000):
        result = import_paths(cache, tmp_path / "data")
    assert (result.revised, full(cache)) == (2, [N, N + 1, N + 2])
    assert "8,000 bytes" in result.failures[0]
    assert_consistent(cache.path)
