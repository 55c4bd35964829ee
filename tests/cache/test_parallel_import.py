"""Large dumps are read by a second process. The cache comes out the same."""

import gzip
import os
import shutil

import psutil
import pytest
from consistency import assert_consistent, contents
from server import bfile, dump, serving

from oeiswb import Cache, Progress, StorageError, import_paths, limits, sync
from oeiswb.cache import dump_reader

pytestmark = pytest.mark.skipif(os.name != "posix", reason="only there is a worker used")

N = 900001
PRIMES = [2, 3, 5, 7, 11, 13, 17, 19]
TERMS = {40: PRIMES} | {N + k: [k, -k * k, k % 7, 10**20 + k] for k in range(9000)}


@pytest.fixture
def use_worker(monkeypatch):
    """Call this to have dumps of any size read by a worker. It returns those that were."""

    def switch():
        started, original = [], dump_reader.in_background
        monkeypatch.setattr(dump_reader, "_WORTH_A_WORKER", 0)
        monkeypatch.setattr(dump_reader, "cores", lambda: 2)
        monkeypatch.setattr(
            dump_reader,
            "in_background",
            lambda f, dumps: started.extend(dumps) or original(f, dumps),
        )
        return started

    return switch


def _workers():
    children = psutil.Process().children()
    return [p for p in children if "LokyProcess" in str(p.as_dict(["cmdline"]))]


def test_a_worker_changes_nothing_in_the_result(cache, tmp_path, use_worker):
    files = {
        "b900002.txt": bfile([*TERMS[N + 1], 5, 6, 7]),  # its terms stay in use
        "old": dump({N + 2: TERMS[N + 2], N + 3: [1, 2, 3]}),
        "stripped": gzip.compress(
            dump(TERMS) + b"junk\nA900005 ,9,9,8,\nA990000 ,1" + b"0" * 30 + b",\n"
        ),
        "names": dump({n: f"From A{n - 1}." for n in TERMS if n % 3}) + b"A990001 M\xf6bius.\n",
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    import_paths(cache, [tmp_path / "b900002.txt", tmp_path / "old"])
    cache.close()

    def imported(name):
        with Cache(shutil.copy(cache.path, tmp_path / name)) as copy, limits(stored_digits=25):
            report = import_paths(copy, [tmp_path / "stripped", tmp_path / "names"])
        return report, contents(copy.path) | {"origins": None}

    alone, started = imported("alone.db"), use_worker()
    assert imported("helped.db") == alone
    assert (len(started), len(alone[0].warnings), _workers()) == (2, 3, [])
    assert_consistent(tmp_path / "helped.db")


def test_a_worker_reads_a_download(cache, monkeypatch, use_worker):
    started = use_worker()
    with serving(monkeypatch) as site:
        site.add_dumps(TERMS)
        assert sync(cache).rows == {"stripped": len(TERMS), "names": len(TERMS)}
    assert (len(started), cache.entry(N + 8999).terms) == (2, TERMS[N + 8999])


def _interrupt():
    raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("event", "error"),
    [(_interrupt, KeyboardInterrupt), (lambda: _workers()[0].kill(), StorageError)],
)
def test_a_stopped_import_leaves_no_trace_and_no_worker(cache, tmp_path, use_worker, event, error):
    class AfterOneBatch(Progress):
        def update(self, task, done, total):
            if done:
                event()

    (tmp_path / "stripped").write_bytes(dump(TERMS))
    before = contents(cache.path)
    use_worker()
    with pytest.raises(error):
        import_paths(cache, tmp_path / "stripped", progress=AfterOneBatch())
    assert (contents(cache.path), _workers()) == (before, [])
