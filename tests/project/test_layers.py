"""The shape of the code: imports point one way, and only `cache` speaks SQL."""

import ast
import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

from oeiswb.kinds import all_kinds

ROOT = Path(__file__).resolve().parents[2]
SQL = re.compile(
    r"\b(SELECT .*FROM|SELECT [\w(*]|INSERT (OR \w+ )?INTO|DELETE FROM|UPDATE \w+ SET|PRAGMA \w)"
)
FACADE = "oeiswb"
FUNCTIONS_NAMED_AS_PACKAGES = ("oeiswb.lookup", "oeiswb.audit", "oeiswb.explain", "oeiswb.discover")
LOADERS = {"import_module", "__import__", "resolve_name", "run_module"}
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


def _name(node):
    return getattr(node, "attr", None) or getattr(node, "id", None)


def _loaded(call, modules):
    """Return the module that a call of `import_module` names, or the package that it lies in."""
    match call.args:
        case [ast.Constant(str(name)), *_] if not name.startswith("."):
            return name
        case [ast.JoinedStr([ast.Constant(start), *_])] if start.removesuffix(".") in modules:
            return start.removesuffix(".")
    return FACADE


def imports(tree, modules):
    """Yield every module that is imported: in functions, for type checking, and by name too.

    Whatever could reach any package counts as an import of `oeiswb` itself, which exports them all.
    """
    nodes = list(ast.walk(tree))
    calls = {node.func: node for node in nodes if isinstance(node, ast.Call)}
    lists_own_files = any(c.args and _name(c.args[0]) == "__path__" for c in calls.values())
    for node in nodes:
        match node:
            case ast.Import():
                yield from (alias.name for alias in node.names)
            case ast.ImportFrom():
                assert node.level == 0, "imports are absolute"
                for alias in node.names:
                    name = f"{node.module}.{alias.name}"
                    if name in ("sys.modules", *FUNCTIONS_NAMED_AS_PACKAGES) or (
                        alias.name in LOADERS and alias.asname
                    ):
                        yield FACADE
                    elif name != "oeiswb.__version__":
                        yield name if name in modules else node.module
            case ast.Name("oeiswb") | ast.Attribute(ast.Name("sys"), "modules"):
                yield FACADE
            case ast.Name() | ast.Attribute() if _name(node) in LOADERS:
                name = _loaded(calls[node], modules) if node in calls else FACADE
                is_own_file = lists_own_files and node in calls and _name(calls[node].args[0])
                if not is_own_file:
                    yield name


def layer(module):
    return module.split(".")[1] if module.startswith("oeiswb.") else None


@pytest.fixture(scope="module")
def layers():
    """The packages, in the order of the manual's table."""
    table = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    names = re.findall(r"^\| `(\w+)` \|", table.partition("## The packages")[2], re.MULTILINE)
    return names[: names.index("cli") + 1]


def upward(name, tree, modules, layers):
    later = layers[layers.index(layer(name)) + 1 :]
    return {other for other in imports(tree, modules) if other == FACADE or layer(other) in later}


def test_packages_import_only_from_those_above_them(modules, layers):
    assert set(layers) == {path.parent.name for path in ROOT.glob("oeiswb/*/__init__.py")}
    found = {n: upward(n, t, modules, layers) for n, t in modules.items() if layer(n) in layers}
    assert {name: others for name, others in found.items() if others} == {}


@pytest.mark.parametrize(
    "source",
    [
        "def f():\n    from oeiswb.render import notebook",
        "import oeiswb",
        "import oeiswb.core\noeiswb.evaluate",
        "from oeiswb import evaluate",
        "import_module('oeiswb').Cache()",
        "importlib.import_module('oeiswb.kinds').load()",
        "import_module(f'oeiswb.render.{name}')",
        "import_module(f'oeiswb.{name}')",
        "import_module('..kinds', __package__)",
        "import_module(name)",
        "list(map(import_module, names))",
        "from importlib import import_module as load",
        "__import__('oeiswb.kinds')",
        "sys.modules['oeiswb.kinds']",
        "from sys import modules",
    ],
)
def test_each_way_of_reaching_upwards_is_seen(modules, layers, source):
    assert upward("oeiswb.recipes.parser", ast.parse(source), modules, layers)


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


def test_kinds_holds_only_kinds(modules):
    homes = {kind.__module__ for kind in all_kinds()}
    packages = {name.rpartition(".")[0] for name in modules}
    assert {name for name in modules if layer(name) == "kinds"} - packages == homes
    definers = [
        name
        for name, tree in modules.items()
        if layer(name) in ("search", "kinds")
        and any(_name(node) == "define" for node in ast.walk(tree))
    ]
    assert definers == []


def test_rules_and_guessers_know_no_cache_no_prices_and_no_recipes(modules):
    for name, tree in modules.items():
        if layer(name) in ("algebra", "guess"):
            used = set(imports(tree, modules))
            assert set(map(layer, used)) <= {None, "core", "expr", "algebra", "guess"}, name
            assert "oeiswb.core.catalogue" not in used, name


def matched_texts(tree):
    """Yield the source of each text that a regular expression is applied to."""
    patterns = {
        _name(node.targets[0])
        for node in ast.walk(tree)
        if isinstance(node, ast.Assign) and "re.compile(" in ast.unparse(node.value)
    }
    for node in ast.walk(tree):
        match node:
            case ast.ImportFrom("re"):
                yield ast.unparse(node)
            case ast.Call(ast.Attribute(ast.Name("re"), method)) if method != "compile":
                yield ast.unparse(node.args[-1])
            case ast.Call(ast.Attribute(ast.Name(pattern))) if pattern in patterns:
                yield ast.unparse(node.args[-1])


def test_a_search_applies_regular_expressions_only_to_the_names_of_entries(modules):
    found = [
        (name, text)
        for name, tree in modules.items()
        if layer(name) in ("algebra", "guess", "kinds", "search")
        for text in matched_texts(tree)
        if layer(name) != "search" or not re.search(r"\bnames?\b", text)
    ]
    assert found == []


def test_no_price_stands_outside_the_price_list(modules):
    price = re.compile(r"_?(?!_?(MOST|HUGE|DIGIT|WEIGHT)_)(\w+_)?(BITS|PRICE|FAME|POINTS|SPARE\w*)")
    found = [
        (name, target.id)
        for name, tree in modules.items()
        if layer(name) in ("search", "kinds", "explain", "discover") and ".prices" not in name
        for node in tree.body
        if isinstance(node, ast.Assign)
        for target in ast.walk(node)
        if isinstance(target, ast.Name) and isinstance(target.ctx, ast.Store)
        if price.fullmatch(target.id)
    ]
    assert found == []
