"""The project as a whole: its layers, its wheel, and its manners in a shell."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import oeiswb

ROOT = Path(__file__).resolve().parents[2]
COMMAND = [sys.executable, "-m", "oeiswb"]


def test_every_public_name_exists():
    assert all(getattr(oeiswb, name) is not None for name in oeiswb.__all__)
    assert {"Cache", "explain", "reluctant", "oxplow", "euler"} <= set(oeiswb.__all__)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A folder into which the wheel is unpacked, as pip would install it."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_works_outside_the_checkout(installed, tmp_path):
    script = (
        "import oeiswb; from oeiswb.claims.reader import cited_entries; "
        "oeiswb.write_report(oeiswb.discover(oeiswb.Cache('new.db'), ['A40']), 'page.html'); "
        "print(oeiswb.__file__, len(cited_entries()))"
    )
    env = os.environ | {"PYTHONPATH": str(installed)}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=env, capture_output=True, text=True
    )
    assert done.stdout.split() == [str(installed / "oeiswb/__init__.py"), "34"], done.stderr
    assert "A037126" in (tmp_path / "page.html").read_text()


# Strict mypy also refuses an `ignore` that is not needed, so the last lines must be errors.
USERS_SCRIPT = """
from typing import assert_type
import oeiswb
from oeiswb import Array, Cache, Order, Seq, euler, explain, naturals, reluctant, tiles

with Cache("my.db") as cache:
    primes = cache.sequence("A000040")
    assert_type(euler([1, 2, 3]), Seq)
    assert_type(euler(primes).take(5), list[int])
    assert_type(reluctant("A000040", order=oeiswb.square), Array)
    assert_type(oeiswb.triangle("a(n)*a(k)", naturals).row(3), list[int])
    assert_type(tiles(3, primes), Order)
    assert_type(explain(cache, euler(naturals)).matches[0].compared, int)
    assert_type(oeiswb.lookup(cache, [[1], [1, 1]]).matches[0].number, int)
    assert_type(oeiswb.discover(cache, [primes]).matches[0].number, int)
    assert_type(oeiswb.discover_all(cache).matches[0].formula, str)
    euler(2.5)  # type: ignore[arg-type]
    reluctant(primes, order="square")  # type: ignore[arg-type]
    oeiswb.eulr  # type: ignore[attr-defined]
"""


def test_a_users_script_type_checks_against_the_wheel(installed, tmp_path):
    names = "".join(f"oeiswb.{name}\n" for name in oeiswb.__all__)
    (tmp_path / "script.py").write_text(USERS_SCRIPT + names)
    # Reading the types of the libraries that we use would only take time.
    heavy = "numpy sympy sqlalchemy alembic matplotlib rich requests urllib3 jinja2 flint flask"
    skipped = ",".join(f"{name}.*" for name in heavy.split())
    settings = f"[mypy]\nstrict = True\n[mypy-{skipped}]\n"
    (tmp_path / "mypy.ini").write_text(
        settings + "follow_imports = skip\nfollow_imports_for_stubs = True\n"
    )
    env = os.environ | {"PYTHONPATH": str(installed)}
    command = [sys.executable, "-m", "mypy", "script.py"]
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_version(run):
    assert run("--version").out == f"oeiswb {oeiswb.__version__}\n"


def test_db_may_come_before_the_command(run, tmp_path):
    assert run("--db", tmp_path / "other.db", "status", "--json").json["path"].endswith("other.db")


def test_a_closed_pipe_is_no_error(cache):
    command = [*COMMAND, "terms", "reluctant(A40)", "-n", "500000", "--format", "bfile"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"1 2\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_shell_completion():
    env = os.environ | {
        "_OEISWB_COMPLETE": "complete_bash",
        "COMP_WORDS": "oeiswb ex",
        "COMP_CWORD": "1",
    }
    assert subprocess.run(COMMAND, env=env, capture_output=True, text=True).stdout == "explain\n"


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal_unless_no_color(cache, no_color, coloured):
    leader, follower = pytest.importorskip("pty").openpty()
    env = os.environ | {"NO_COLOR": no_color, "TERM": "xterm"}
    subprocess.run([*COMMAND, "lookup", "id:A108"], stdout=follower, env=env, check=True)
    out = os.read(leader, 10_000).decode()
    os.close(leader), os.close(follower)
    assert "A000108" in out and ("36m" in out) == coloured


@pytest.mark.parametrize(
    "arguments", [["lookup", "1,1,2,5"], ["show", "A40"], ["lookup", "1,1,2,5,14,43"]]
)
def test_output_fits_a_narrow_terminal(run, monkeypatch, arguments):
    monkeypatch.setenv("COLUMNS", "60")
    assert max(map(len, run(*arguments).out.splitlines())) <= 60
