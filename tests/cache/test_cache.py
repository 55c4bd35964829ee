"""The cache's file: its format, the files it refuses, and its indexes."""

import random
import shutil
import subprocess
import sys

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from consistency import assert_consistent, contents, execute
from server import bfile, dump

from oeiswb import Cache, import_paths
from oeiswb.cache import batches, connection, gram_writer, head_writer, schema
from oeiswb.cache.transaction import transaction
from oeiswb.cache.writer import writing
from oeiswb.core.residues import PRIME
from oeiswb.core.resources import resource
from oeiswb.formats.bfile import BFile
from oeiswb.formats.records import Details, Record, frame


@pytest.fixture
def copy(cache, tmp_path):
    """A cache that nothing has open, alone in its folder."""
    (tmp_path / "other").mkdir()
    return shutil.copy(cache.path, tmp_path / "other" / "cache.db")


@pytest.fixture
def a_bfile(tmp_path):
    path = tmp_path / "b900001.txt"
    path.write_bytes(bfile([5, 6, 7]))
    return path


def test_the_migrations_build_the_schema(cache):
    assert ScriptDirectory(str(resource("migrations"))).get_heads() == [connection.FORMAT]
    fts = ("names", "passages")
    options = {"include_name": lambda name, kind, _: kind != "table" or not name.startswith(fts)}
    with transaction(cache.path) as db:
        assert compare_metadata(MigrationContext.configure(db, opts=options), schema.metadata) == []
    for table in schema.metadata.tables.values():
        stored = execute(cache.path, f"PRAGMA table_info({table.name})")
        assert [column[1] for column in stored] == table.columns.keys()


def test_a_new_cache_is_made_in_any_folder(run, tmp_path):
    path = tmp_path / "100% é?#" / "deeper" / "my.db"
    status = run("status", "--json", "--db", path).json
    assert (status["entries"], status["dumps"], status["path"]) == (0, [], str(path))
    assert status["computed"] > 60
    assert_consistent(path)


def test_status_counts_and_dates(run, tmp_path, a_bfile):
    (tmp_path / "dump").write_bytes(dump({900001: [5, 9], 900002: [1]}))
    run("import", tmp_path / "dump", a_bfile)
    status = run("status", "--json").json
    assert (status["entries"], status["bfiles"], status["disagreeing_bfiles"]) == (2, 1, 1)
    assert "of 2026-08-08" in run("status").out


def _foreign(path, *statements):
    path.unlink()
    for statement in statements:
        execute(path, statement)


DAMAGE = {
    "text": (lambda path: path.write_text("My thesis.\n" * 99), "not an oeiswb cache"),
    "one byte": (lambda path: path.write_text("x"), "not an oeiswb cache"),
    "truncated": (lambda path: path.write_bytes(path.read_bytes()[:50_000]), "corrupt"),
    "overwritten": (
        lambda path: path.write_bytes(path.read_bytes()[:24576].ljust(path.stat().st_size, b"?")),
        "corrupt",
    ),
    "foreign": (lambda path: _foreign(path, "CREATE TABLE t (x)"), "not an oeiswb cache"),
    "foreign with alembic": (
        lambda path: _foreign(path, "CREATE TABLE alembic_version AS SELECT '0001'"),
        "not an oeiswb cache",
    ),
    "newer": (
        lambda path: execute(path, "UPDATE alembic_version SET version_num = '9000'"),
        "newer version",
    ),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_an_unusable_cache_is_named_and_left_untouched(run, copy, a_bfile, kind):
    damage, words = DAMAGE[kind]
    damage(copy)
    before = copy.read_bytes()
    for command in (["status"], ["import", a_bfile], ["sync"], ["fetch", "A45"]):
        result = run(*command, "--db", copy)
        assert result.code == 3
        assert words in result.err
        assert "--db" in result.err
    assert (copy.read_bytes(), list(copy.parent.iterdir())) == (before, [copy])


@pytest.mark.parametrize("folder", [False, True])
def test_a_read_only_cache_is_read_but_never_written(run, copy, a_bfile, folder):
    before = copy.read_bytes()
    (copy.parent if folder else copy).chmod(0o555)
    assert run("terms", "A000040", "-n", 3, "--db", copy).out.replace(" ", "") == "2,3,5\n"
    for command in (["import", a_bfile], ["sync"], ["fetch", "A45"]):
        result = run(*command, "--db", copy)
        assert result.code == 3
        assert "read-only" in result.err  # and not the unreachable server: no request was made
    assert (copy.read_bytes(), list(copy.parent.iterdir())) == (before, [copy])
    copy.parent.chmod(0o755)


def test_a_path_that_cannot_be_a_cache(run, tmp_path, a_bfile):
    for path in (tmp_path, a_bfile / "cache.db"):
        result = run("status", "--db", path)
        assert result.code == 3
        assert "cannot be opened" in result.err


def test_reading_imports_no_heavy_library(cache):
    code = (
        "import sys, oeiswb.cache.grams as g; from oeiswb import Cache; c = Cache()"
        "; g.candidates(c, [[2, 3, 5]])"
        "; c.entry(40); print({'numpy', 'sqlalchemy', 'requests'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def _random_record(rng):
    number = rng.choice([40, 45, *range(900_090, 900_110)])  # across the edge of a block
    pool = rng.choice([range(3), range(-99, 99), [PRIME, -PRIME, 2**64, -(10**40), 7]])
    terms = frame(map(str, rng.choices(pool, k=rng.choice([0, 1, 5, 30, 200]))))
    name = rng.choice(["", "Duplicate of A000040.", f"Like A{rng.randrange(900_090, 900_110)}."])
    details = rng.choice([None, Details(0, ("core",), (), rng.randrange(99))])
    return Record(number, name, terms, details)


def test_indexes_follow_many_small_writes(cache):
    rng = random.Random(1)
    for _ in range(120):
        with writing(cache) as to:
            for record in (_random_record(rng) for _ in range(rng.randint(1, 3))):
                if record.terms and rng.random() < 0.3:
                    to.put_bfile(record.number, BFile(1, 1, record.terms), to.origin("b-file", "x"))
                else:
                    to.put_records([record], to.origin("entry", "x"))
    assert_consistent(cache.path)
    assert len(contents(cache.path)["gram_segments"]) < 10


def test_indexes_follow_a_write_that_is_too_large_to_hold(cache, monkeypatch):
    monkeypatch.setattr(batches, "_BATCH_RECORDS", 7)
    monkeypatch.setattr(head_writer, "_HELD", 10)
    monkeypatch.setattr(gram_writer, "_SEGMENT", 500)
    monkeypatch.setattr(gram_writer, "_LARGEST_MERGE", 2000)
    rng = random.Random(2)
    with writing(cache) as to:
        to.put_records((_random_record(rng) for _ in range(300)), to.origin("entry", "x"))
    assert_consistent(cache.path)


def test_a_small_write_rebuilds_no_index(cache, a_bfile):
    before = contents(cache.path)
    import_paths(cache, a_bfile)
    after = contents(cache.path)
    for table in ("gram_pages", "heads"):
        assert (after[table][:-1], len(after[table])) == (before[table], len(before[table]) + 1)


def test_an_open_cache_sees_what_another_has_written(cache, tmp_path):
    assert cache.sequence(40).take(2) == [2, 3]
    (tmp_path / "b000040.txt").write_bytes(bfile([8, 9]))
    with Cache(cache.path) as other:
        import_paths(other, tmp_path / "b000040.txt")
    assert cache.sequence(40).take(2) == [8, 9]
