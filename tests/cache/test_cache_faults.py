"""A healthy cache is never called corrupt: threads, readers without locks, odd file systems."""

import gzip
import pickle
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import psutil
import pytest
from consistency import assert_consistent, execute
from server import bfile, dump

from oeiswb import Cache, StorageError, explain, import_paths, lookup
from oeiswb.cache import connection, journal
from oeiswb.cache.faults import storage_error

N = 900001
RELEASED = Path(__file__).parents[1] / "releases" / "984056c" / "cache.db.gz"


@pytest.fixture
def copy(cache, tmp_path):
    """A cache that nothing has open, alone in its folder."""
    (tmp_path / "other").mkdir()
    return shutil.copy(cache.path, tmp_path / "other" / "cache.db")


@pytest.fixture
def a_dump(tmp_path):
    path = tmp_path / "stripped"
    path.write_bytes(dump({N + k: [k * 1000 + n * n for n in range(60)] for k in range(500)}))
    return path


def test_threads_share_a_cache(cache, tmp_path):
    def work(k):
        (path := tmp_path / f"b{N + k}.txt").write_bytes(bfile([k, 7001, 7002 + k, 9]))
        import_paths(cache, path)
        found = [hit["id"] for hit in lookup(cache, f"{k},7001,{7002 + k}").as_json()["matches"]]
        return found, cache.sequence(N + k).take(1)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(12))) == [([f"A{N + k}"], [k]) for k in range(12)]
        first, second = pool.map(lambda _: explain(cache, "A037126").as_json(), range(2))
        assert first["matches"] == second["matches"] != []
        pool.submit(cache.close).result()


def test_a_closed_cache_says_so(cache):
    primes = cache.sequence(40)
    cache.close()
    cache.close()
    for use in (lambda: cache.sequence(40), cache.scope, lambda: lookup(cache, "2,3,5")):
        with pytest.raises(StorageError, match="is closed"):
            use()
    assert primes.take(3) == [2, 3, 5]


def test_a_cache_can_be_sent_to_another_process(cache):
    with pickle.loads(pickle.dumps(cache)) as twin:
        assert (twin.path, twin.sequence(40)(1)) == (cache.path, 2)


def _import_as_owner(path, data):
    path.chmod(0o644)
    with Cache(path) as owner:
        import_paths(owner, data)
    path.chmod(0o444)


def test_a_reader_without_write_permission_outlives_an_import(copy, a_dump):
    copy.chmod(0o444)
    with Cache(copy) as reader:
        assert reader.scope().entries == 0
        _import_as_owner(copy, a_dump)
        assert (reader.scope().entries, reader.sequence(N + 499)(2)) == (500, 499_001)


def test_a_search_that_is_overwritten_is_only_asked_to_try_again(copy, a_dump):
    copy.chmod(0o444)
    with Cache(copy) as reader:
        with pytest.raises(StorageError, match="try again"), reader._snapshot():
            _import_as_owner(copy, a_dump)
            reader.entry(40)
        assert N in reader


def test_a_read_only_cache_of_an_earlier_format_is_read_and_left_alone(copy, a_dump):
    before = gzip.decompress(RELEASED.read_bytes())
    copy.write_bytes(before)
    copy.chmod(0o444)
    with Cache(copy) as reader:
        assert 50**3 + 2 in reader.entry(N).terms
        with pytest.raises(StorageError, match="read-only"):
            import_paths(reader, a_dump)
        assert (copy.read_bytes(), list(copy.parent.iterdir())) == (before, [copy])
        _import_as_owner(copy, a_dump)
        assert N + 499 in reader


def test_sqlite_accepts_the_address_of_a_shared_windows_folder():
    uri = connection.file_uri(PureWindowsPath(r"\\server\share\cache.db"))
    sqlite3.connect(f"{uri}?mode=memory", uri=True).close()  # as a host, "server" is refused


def _failure(statement):
    db = sqlite3.connect(":memory:")
    with pytest.raises(sqlite3.Error) as raised:
        db.executescript(statement)
    db.close()
    return raised.value


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("CREATE VIRTUAL TABLE names USING fts55(name)", "lacks the FTS5"),
        ("SELECT * FROM entries", "altered"),
        ("CREATE TABLE t (x UNIQUE); INSERT INTO t VALUES (1), (1)", "no sign of damage"),
        ("PRAGMA max_page_count = 1; CREATE TABLE t (x)", "may be full"),
        ("PRAGMA query_only = 1; CREATE TABLE t (x)", "read-only"),
        ("SELECT zeroblob(2000000000)", "too long"),
    ],
)
def test_each_cause_has_its_own_remedy(statement, words):
    message = str(storage_error(Path("cache.db"), _failure(statement)))
    assert words in message
    assert "corrupt" not in message


@pytest.fixture
def networked(monkeypatch, tmp_path):
    """Make the folder `other` look like an NFS mount."""
    mounts = {tmp_path / "other": "nfs4", tmp_path.anchor: "ext4"}
    table = [SimpleNamespace(mountpoint=str(p), fstype=t, opts="rw") for p, t in mounts.items()]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: table)
    journal.is_networked.cache_clear()


@pytest.mark.parametrize("name", ["cache.db", "new.db"])
def test_no_write_ahead_log_on_a_network_file_system(cache, copy, networked, a_dump, name):
    with Cache(copy.with_name(name)) as remote:
        import_paths(remote, a_dump)
        assert N in remote
    import_paths(cache, a_dump)
    assert execute(remote.path, "PRAGMA journal_mode") == [("delete",)]
    assert execute(cache.path, "PRAGMA journal_mode") == [("wal",)]
    assert_consistent(remote.path)


def test_a_journal_that_the_user_chose_is_kept(copy, a_dump):
    execute(copy, "PRAGMA journal_mode = DELETE")
    with Cache(copy) as cache:
        import_paths(cache, a_dump)
    assert execute(copy, "PRAGMA journal_mode") == [("delete",)]
