"""A kind for tables that sets only its name and its words gets the rows of each target."""

import pytest

from oeiswb import explain
from oeiswb.expr.tree import node
from oeiswb.search.kind import REGISTRY
from oeiswb.search.tables.table_kind import TableKind

RULE = node("xor", node("^", "n", 3), node("*", 7, "k"))
ROWS = "\n".join(" ".join(str(n**3 ^ 7 * k) for k in range(n + 1)) for n in range(8))


@pytest.fixture
def new_kind():
    class CubesAndSevens(TableKind):
        name = "cubes and sevens"
        words = "the exclusive or of n^3 and 7*k"

        def solve(self, lead):
            view = lead.view
            if all(value == n**3 ^ 7 * k for (n, k), value in view.cells.items()):
                yield self.proposal(view, view.table(RULE))

    yield CubesAndSevens
    del REGISTRY[CubesAndSevens.name]


def test_it_explains_its_table(cache, new_kind):
    assert explain(cache, ROWS).matches[0].recipe.rule == RULE


def test_it_leaves_other_targets_alone(cache, new_kind):
    for terms in ("1,4,9,16,25,36,49,64,81,100,121,144", "1\n1 1\n1 2 1\n1 3 3 1\n1 4 6 4 1"):
        assert explain(cache, terms).matches
