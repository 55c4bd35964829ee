"""Real processes that are killed, run out of disk, or meet each other."""

import os
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest
from archives import oeisdata, tar, tar_gz
from consistency import assert_consistent, contents
from server import MOVED, Answer, bfile, bfile_path, dump, entry_path, serving

from oeiswb import Cache, Progress, import_paths
from oeiswb.cache import connection
from oeiswb.remote.pacing import Pacer

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")

N = 900001
TERMS = {N + k: [k * 1000 + n * n for n in range(60)] for k in range(1500)}

# Holds the process after a given method of the writer, until a line arrives on stdin. The page
# cache is tiny, so that by then uncommitted pages have reached the disk.
PAUSE = """
from oeiswb.cache.writer import Writer
def paused(self, *arguments, original=Writer.{0}, **options):
    self.db.exec_driver_sql("PRAGMA cache_size = 2")
    result = original(self, *arguments, **options)
    print("paused", flush=True)
    input()
    return result
Writer.{0} = paused
"""
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({0}, {0}))"
INTERRUPTIBLE = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"


@pytest.fixture
def spawn():
    """Start some Python, and then a command. Whatever is left running is killed."""
    with ExitStack() as stack:

        def start(*arguments, first=""):
            code = first + "\nfrom oeiswb.cli.main import main; main()" * bool(arguments)
            pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
            command = [sys.executable, "-B", "-c", code, *map(str, arguments)]
            child = stack.enter_context(subprocess.Popen(command, text=True, **pipes))
            stack.callback(child.kill)
            return child

        yield start


@pytest.fixture
def site(monkeypatch):
    with serving(monkeypatch) as running:
        running.add_dumps(TERMS)
        yield running


@pytest.fixture
def files(tmp_path):
    (tmp_path / "stripped").write_bytes(dump(TERMS | {40: [7, 7, 7]}))
    (tmp_path / "b800000.txt").write_bytes(bfile([3, 1, 4]))
    return tmp_path / "stripped", tmp_path / "b800000.txt"


@pytest.mark.parametrize(
    ("verb", "moment"), [("import", "_save"), ("import", "finish"), ("sync", "finish")]
)
def test_kill_9_during_a_write(run, cache, spawn, site, files, verb, moment):
    import_paths(cache, files[1])
    cache.close()
    before = contents(cache.path)
    command = [verb, files[0]] if verb == "import" else [verb]
    child = spawn(*command, first=PAUSE.format(moment))
    assert child.stdout.readline() == "paused\n"
    assert cache.path.with_name("cache.db-wal").stat().st_size > 100_000
    child.kill()
    assert child.wait() == -signal.SIGKILL
    assert contents(cache.path) == before
    assert run(*command, "--json").json["added"] >= len(TERMS)
    assert_consistent(cache.path)


def test_kill_9_during_first_use(run, spawn, tmp_path):
    child = spawn("status", "--db", tmp_path / "new.db", first=PAUSE.format("put_starter"))
    assert child.stdout.readline() == "paused\n"
    child.kill()
    child.wait()
    assert run("status", "--json", "--db", tmp_path / "new.db").json == run(
        "status", "--json"
    ).json | {"path": str(tmp_path / "new.db")}


def test_kill_9_during_a_download_leaves_no_file(cache, spawn, site):
    site.faults["/names.gz"] = [Answer(site.files["/names.gz"], sent=99, then="stall")]
    before = contents(cache.path)
    child = spawn("sync")
    assert site.stalled.wait(60)
    child.kill()
    child.wait()
    assert contents(cache.path) == before
    assert all(path.name.startswith("cache.db") for path in cache.path.parent.iterdir())


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_stopped_batch_goes_on_where_it_was(run, cache, spawn, site, stop, code):
    numbers = [N, N + 1, N + 2]
    for number in numbers:
        site.add_entry(number, TERMS[number])
    site.faults[bfile_path(N + 1)] = [Answer(bfile(TERMS[N + 1]), sent=99, then="stall")]
    child = spawn("fetch", *numbers, first=INTERRUPTIBLE)
    assert site.stalled.wait(60)
    child.send_signal(stop)
    _, errors = child.communicate(timeout=60)
    assert child.returncode == code
    assert ("run the same command again" in errors) == (stop == signal.SIGINT)
    assert "Traceback" not in errors
    site.asked()
    assert run("fetch", *numbers).code == 0
    rest = [bfile_path(N + 1), entry_path(N + 2), bfile_path(N + 2)]
    assert [path for path, _ in site.asked()] == rest
    assert [cache.entry(number).terms for number in numbers] == [TERMS[n] for n in numbers]


def test_ctrl_c_while_the_archive_arrives(cache, spawn, site):
    site.faults[MOVED] = [Answer(tar_gz(oeisdata()), framing="none", sent=99, then="stall")]
    child = spawn("sync", "--full", first=INTERRUPTIBLE)
    assert site.stalled.wait(60)
    child.send_signal(signal.SIGINT)
    _, errors = child.communicate(timeout=60)
    assert child.returncode == 130
    assert "`oeiswb sync --full` again" in errors
    assert cache.entry(N).terms == TERMS[N]


@pytest.mark.parametrize("pack", [tar, tar_gz], ids=["downloading", "storing"])
def test_a_full_disk_under_the_archive(run, cache, spawn, site, pack):
    site.add_dumps({N: [1, 2, 9]})
    run("sync")
    before = contents(cache.path)
    site.add_archive(pack(oeisdata(1500)))
    child = spawn("sync", "--full", first=FULL_DISK.format(300_000))
    _, errors = child.communicate(timeout=60)
    assert child.returncode == 3
    assert "disk may be full" in errors
    assert contents(cache.path) == before


@pytest.mark.parametrize(
    ("verb", "room"), [("import", 300_000), ("sync", 900_000), ("sync", 99_000)]
)
def test_a_full_disk(cache, spawn, site, files, verb, room):
    before = contents(cache.path)
    child = spawn(*([verb, files[0]] if verb == "import" else [verb]), first=FULL_DISK.format(room))
    _, errors = child.communicate(timeout=60)
    assert child.returncode == 3
    assert "disk may be full" in errors
    assert "Traceback" not in errors
    assert contents(cache.path) == before
    assert_consistent(cache.path)


def test_readers_work_and_writers_take_turns(run, cache, spawn, files, monkeypatch):
    child = spawn("import", files[0], first=PAUSE.format("finish"))
    assert child.stdout.readline() == "paused\n"
    with Cache(cache.path) as reader:
        assert (reader.entry(40).terms[:3], N in reader) == ([2, 3, 5], False)
    with monkeypatch.context() as patch:
        patch.setattr(connection, "WRITER_PATIENCE", 0)
        impatient = run("import", files[1])
    assert impatient.code == 3
    assert "Another oeiswb process is writing" in impatient.err

    class ReleasesTheOther(Progress):
        def note(self, message):
            assert "Waiting for another process" in message
            print(file=child.stdin, flush=True)

    assert import_paths(cache, files[1], progress=ReleasesTheOther()).added == 1
    assert child.wait(60) == 0
    assert (cache.entry(40).terms, cache.entry(800000).terms) == ([7, 7, 7], [3, 1, 4])
    assert_consistent(cache.path)


def _together(children):
    """Let go of children that have each printed a line and wait for one. Return their output."""
    for child in children:
        child.stdout.readline()
    for child in children:
        print(file=child.stdin, flush=True)
    return [child.communicate(timeout=60) for child in children]


WORKING = """
import os, time
from oeiswb.core.workers import parallel_map
for pid in parallel_map(lambda seconds: time.sleep(seconds) or os.getpid(), [0, 99, 99], 2):
    print(pid, flush=True)
"""


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_workers_end_with_their_parent(spawn, stop):
    parent = spawn(first=WORKING)
    assert int(parent.stdout.readline()) != parent.pid
    parent.send_signal(stop)
    parent.communicate(timeout=30)  # returns only when no worker holds the pipes open


def test_racing_first_use(spawn, tmp_path):
    path = tmp_path / "new" / "cache.db"
    ready = "import alembic.command, oeiswb.cache.setup; print(flush=True); input()"
    outputs = _together([spawn("status", "--db", path, first=ready) for _ in range(3)])
    assert [("computed entries" in out, errors) for out, errors in outputs] == [(True, "")] * 3
    assert len(contents(path)["origins"]) == 1
    assert_consistent(path)


def test_processes_share_the_pause_between_requests(spawn, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    Pacer(lambda: 80.0).wait()
    code = (
        "from oeiswb.remote.pacing import Pacer; print(flush=True); input()\n"
        "Pacer(lambda: 100.0, lambda pause: exit(f'waits {pause}')).wait()"
    )
    outputs = _together([spawn(first=code) for _ in range(3)])
    assert sorted(errors for _, errors in outputs) == ["", "waits 10.0\n", "waits 10.0\n"]
