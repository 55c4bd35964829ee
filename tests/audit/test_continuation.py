"""`terms` goes on beyond an entry's terms only by a definition that can be trusted."""

from math import comb

import pytest

from oeiswb import import_paths

SQUARES = [n * n + 1 for n in range(2, 42)]
RULE = "a(n) = n^2 + 1"
RECURRENCE = "a(n) = 3*a(n-1) - 3*a(n-2) + a(n-3)"


@pytest.fixture
def listed(cache, run, tmp_path):
    def listed(*formulas, name="Number of things.", keywords="nonn", terms=SQUARES[:21], offset=2):
        own = ["I", f"S {','.join(map(str, terms))}", f"N {name}", *(f"F {f}" for f in formulas)]
        own += [f"K {keywords}", f"O {offset},1"]
        path = tmp_path / "A900001.seq"
        path.write_text("".join(f"%{line[0]} A900001{line[1:]}\n" for line in own))
        import_paths(cache, [path])
        return run("terms", "A900001", "-n", 40, "--json")

    return listed


@pytest.mark.parametrize(
    "line",
    [
        f"{RULE}. - _Ann Lee_, Jan 01 2020",
        f"{RULE} for n > 2.",
        f"{RECURRENCE}.",
        f"{RECURRENCE} for n > 6.",
        "G.f.: x^2*(5 - 5*x + 2*x^2)/(1-x)^3.",
    ],
)
def test_a_definition_goes_on_and_is_named(listed, line):
    found = listed("a(n) = n^2.", "a(n) = 9^9^9^n.", line)
    assert found.json["terms"] == list(map(str, SQUARES))
    assert found.json["continued"] == {"after": 21, "section": "formula", "line": line}
    assert "computed from its formula" in " ".join(found.err.split())


@pytest.mark.parametrize(
    "lines",
    [
        [f"Conjecture: {RULE}."],
        ["Empirical: (Start)", f"{RULE}.", "(End)"],
        [f"{RULE} for 2 <= n <= 1000."],
        [f"{RULE}, unless n is perfect."],
        [f"{RULE} + floor(n/22)."],
        [f"{RULE}.", f"{RULE} + floor(n/30)."],
        [f"{RULE}.", f"{RULE} + floor(n/60)."],
        ["a(n) = A900001(n)."],
    ],
)
def test_other_lines_do_not(listed, lines):
    found = listed(*lines)
    assert len(found.json["terms"]) == 21 and found.json["stopped"]
    assert "continued" not in found.json and "not continued" in found.err


def test_a_finite_entry_ends(listed):
    assert len(listed(f"{RULE}.", keywords="fini").json["terms"]) == 21


def test_the_name_of_a_triangle_goes_on(listed):
    cells = [comb(n, k) * 3**k for n in range(9) for k in range(n + 1)]
    name = "Triangle read by rows: T(n,k) = binomial(n,k)*3^k."
    found = listed(name=name, keywords="tabl", terms=cells[:21], offset=0).json
    assert found["terms"] == list(map(str, cells[:40]))
    assert found["continued"]["section"] == "name"
