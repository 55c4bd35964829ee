"""The shape of the code: imports point one way, and only `cache` speaks SQL."""

import ast
import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SQL = re.compile(
    r"\b(SELECT .*FROM|SELECT [\w(*]|INSERT (OR \w+ )?INTO|DELETE FROM|UPDATE \w+ SET|PRAGMA \w)"
)
DATABASE_ATTRIBUTES = {"_db", "_rows_for", "exec_driver_sql"}
DATABASE_MODULES = {"sqlite3", "sqlalchemy", "alembic", "oeiswb.cache.schema"}


@pytest.fixture(scope="module")
def modules():
    """Each module's syntax tree, by its dotted name."""
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): (
            ast.parse(path.read_text(encoding="utf-8"))
        )
        for path in ROOT.glob("oeiswb/**/*.py")
    }


def imports(tree, modules):
    """Yield every module that is imported, inside functions and for type checking too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            for name in (f"{node.module}.{alias.name}" for alias in node.names):
                yield name if name in modules else node.module


def layer(module):
    return module.split(".")[1] if module.startswith("oeiswb.") else None


def test_packages_import_only_from_those_above_them(modules):
    table = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    layers = re.findall(r"^\| `(\w+)` \|", table, re.MULTILINE)
    layers = layers[: layers.index("cli") + 1]
    assert set(layers) == {path.parent.name for path in ROOT.glob("oeiswb/*/__init__.py")}
    upward = [
        (name, other)
        for name, tree in modules.items()
        for other in imports(tree, modules)
        if layer(name) in layers and layer(other) in layers[layers.index(layer(name)) + 1 :]
    ]
    assert upward == []


def test_no_files_import_each_other_in_a_circle(modules):
    graph = {name: set(imports(tree, modules)) - {name} for name, tree in modules.items()}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        pytest.fail(" is imported by ".join(error.args[1]))


def _is_sql(node):
    if isinstance(node, ast.Constant):
        return isinstance(node.value, str) and SQL.search(node.value)
    return isinstance(node, ast.Attribute) and node.attr in DATABASE_ATTRIBUTES


def test_all_sql_lives_in_the_cache_package(modules):
    outside = {name: tree for name, tree in modules.items() if layer(name) != "cache"}
    statements = [
        f"{name}:{node.lineno}"
        for name, tree in outside.items()
        for node in ast.walk(tree)
        if _is_sql(node)
    ]
    libraries = [
        (name, other)
        for name, tree in outside.items()
        for other in imports(tree, modules)
        if {other, other.split(".")[0]} & DATABASE_MODULES
    ]
    assert (statements, libraries) == ([], [])


def test_no_search_can_read_which_entries_the_paper_cites(modules):
    for name, tree in modules.items():
        if layer(name) in ("search", "kinds", "explain", "discover"):
            used = set(imports(tree, modules))
            assert not {m for m in used if layer(m) == "claims" or m.endswith(".resources")}, name
