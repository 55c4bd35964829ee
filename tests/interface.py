"""What a release promises, as data: names, parameters, commands, flags, recipes and JSON keys.

To pin a new release, run `python -m tests.interface tests/releases/COMMIT` in its checkout.
"""

import gzip
import inspect
import json
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import typer

import oeiswb
from oeiswb.cli.main import build_app
from oeiswb.core.catalogue import CATALOGUE

PRIMES_BY_ROWS = "2,2,3,2,3,5,2,3,5,7,2,3,5,7,11,2,3,5,7,11,13"
JSON_COMMANDS = [
    ["discover", "A000027", "--top", "2"],
    ["discover", "--all", "--top", "2"],
    ["explain", PRIMES_BY_ROWS],
    ["explain", "17,17,4,17,4,99,17,4,99,23,17,4,99,23,58,17,4,99,23,58,1"],
    ["explain", "5,5,7,9,13,19,29,45,71,113,181,299"],
    ["lookup", "2,5,14,42"],
    ["lookup", "1,1,2,5,14,42,132,429,1403"],
    ["verify"],
    ["show", "A000040"],
    ["show", "A037126"],
    ["terms", "A000040"],
    ["families"],
    ["status"],
]


def _parameters(function):
    return [
        [p.name, p.kind.name, p.default is not p.empty]
        for p in inspect.signature(function).parameters.values()
    ]


def signatures():
    """Return the parameters of each public function and method, or None for any other name."""
    found = {}
    for name in oeiswb.__all__:
        value = getattr(oeiswb, name)
        found[name] = _parameters(value) if inspect.isfunction(value) else None
        if inspect.isclass(value) and not issubclass(value, Exception):
            for member, method in inspect.getmembers(value, inspect.isfunction):
                if member == "__init__" or not member.startswith("_"):
                    found[f"{name}.{member}"] = _parameters(method)
    return found


def flags():
    """Return each command's options."""
    root = typer.main.get_command(build_app())
    return {
        name: sorted(flag for p in command.params for flag in p.opts if flag.startswith("-"))
        for name, command in {"": root, **root.commands}.items()
    }


def key_paths(value, path=""):
    """Return the keys of a JSON value as paths, such as ".matches[].id". A-numbers are no keys."""
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, path + "[]")}
    if not isinstance(value, dict) or path == ".names":
        return set()
    own = {f"{path}.{key}" for key in value}
    return own.union(*(key_paths(item, f"{path}.{key}") for key, item in value.items()))


def _run(db, *arguments):
    command = [sys.executable, "-m", "oeiswb", "--db", db, *arguments]
    return subprocess.run(command, capture_output=True, text=True).stdout


def _write_cache(scratch):
    """Make a cache with a dump, a full entry, b-files and stored relations."""
    cubes = [n**3 + 2 for n in range(1, 61)]
    triangle = [term for n in range(1, 11) for term in cubes[:n]]
    files = {
        "stripped": "".join(
            f"A{number} ,{','.join(map(str, terms))},\n"
            for number, terms in ((900001, cubes[:20]), (900002, triangle))
        ),
        "names": "A900001 a(n) = n^3 + 2.\nA900002 Triangle of the first terms of A900001.\n",
        "entry.txt": "%I A900003\n%S A900003 7,-3,19,4,88,61\n%N A900003 An entry in full.\n"
        "%Y A900003 Cf. A900001.\n%K A900003 sign\n%O A900003 2,1\n",
        "b900001.txt": "".join(f"{n} {term}\n" for n, term in enumerate(cubes, 1)),
        "b900003.txt": "2 7\n3 -3\n4 19\n5 4\n6 88\n7 61\n8 " + "9" * 90 + "\n",
    }
    for name, text in files.items():
        (scratch / name).write_text(text)
    db = scratch / "cache.db"
    _run(db, "import", *(scratch / name for name in files))
    _run(db, "discover", "--all")
    with closing(sqlite3.connect(db, isolation_level=None)) as connection:
        connection.execute(
            "UPDATE origins SET location = replace(location, ?, '')", [f"{scratch}/"]
        )
        connection.execute("VACUUM")
    return db


def pin(folder):
    """Write interface.json and cache.db.gz."""
    with tempfile.TemporaryDirectory() as scratch:
        db = _write_cache(Path(scratch))
        (folder / "cache.db.gz").write_bytes(gzip.compress(db.read_bytes(), mtime=0))
        with oeiswb.Cache(db) as cache:
            examples = [d.example for d in CATALOGUE.values() if d.name != "file"]
            examples = [
                f"place(A000027, {text})"
                if CATALOGUE[text.split("(")[0]].category == "order"
                else text
                for text in examples
            ]
            recipes = {
                text: " ".join(map(str, oeiswb.evaluate(text, cache).prefix(12).terms))
                for text in examples
            }
        entries = ("A900001", "A900002", "A900003")
        shown = {name: json.loads(_run(db, "show", name, "--json")) for name in entries}
        keys = {
            " ".join(command): sorted(key_paths(json.loads(_run(db, *command, "--json"))))
            for command in JSON_COMMANDS
        }
    parts = {"signatures": signatures(), "flags": flags(), "recipes": recipes, "keys": keys}
    blocks = [
        f'"{title}": {{\n'
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        + "\n}"
        for title, part in (parts | {"shown": shown}).items()
    ]
    (folder / "interface.json").write_text("{\n" + ",\n".join(blocks) + "\n}\n")


if __name__ == "__main__":
    pin(Path(sys.argv[1]))
