"""A suspect is corrected only on the entry's own word, and stored findings follow their entries."""

from math import comb

import pytest

from oeiswb import discover_all, import_paths
from oeiswb.cache.stamps import fingerprint
from oeiswb.cache.swept import unswept
from oeiswb.core.progress import SILENT
from oeiswb.discover import freshness
from oeiswb.discover.changes import note_changes
from oeiswb.discover.confirming import reviewed
from oeiswb.discover.findings import last_sweep, stale_findings
from oeiswb.discover.profile import profile
from oeiswb.discover.results import Suspect
from oeiswb.discover.sweeper import Sweeper
from oeiswb.drafts.corrections import corrected_terms

NUMBER = 900001
CUBIC = [n**3 + 17 * n + 5 for n in range(3, 43)]
WRONG = [*CUBIC[:25], CUBIC[25] + 90, *CUBIC[26:]]
RULE = "a(n) = n^3 + 17*n + 5"


@pytest.fixture
def put(cache, tmp_path):
    def put(terms, *lines, name="Number of things.", offset=3, keywords="nonn", number=NUMBER):
        data = ",".join(map(str, terms))
        own = ["I", f"S {data}", f"N {name}", *lines, f"K {keywords}", f"O {offset},1"]
        path = tmp_path / f"A{number}.seq"
        path.write_text("".join(f"%{line[0]} A{number}{line[1:]}\n" for line in own))
        import_paths(cache, [path])

    return put


def verdict(cache, position=26, should_be=CUBIC[25]):
    has = cache.entry(NUMBER).terms[position - 1]
    found = reviewed(cache, [Suspect(NUMBER, position, has, should_be, "[0]", "", 39, False)])
    return found[0].confirmed_in if found else "cleared"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([], None),
        ([f"F {RULE}. - _Ann Lee_, Jan 01 2020"], "formula"),
        (["F a(n) = 4*a(n-1) - 6*a(n-2) + 4*a(n-3) - a(n-4)."], "formula"),
        ([f"F Conjecture: {RULE}."], None),
        ([f"F {RULE} (conjectured)."], None),
        (["F Conjectures from _Ann Lee_, Jan 01 2020: (Start)", f"F {RULE}.", "F (End)"], None),
        (["F Conjectures: (Start)", "F a(n) = 1. (End)", f"F {RULE}."], "formula"),
        ([f"F {RULE}, unless n is perfect."], None),
        ([f"F {RULE} for n <= 20."], None),
        ([f"C {RULE}."], None),
        (["F a(n) = n^3 + 17*n + 6."], None),
        ([f"F {RULE} + 90*floor(1/(1 + (n-28)^2))."], "cleared"),
        (["F a(n) = Sum_{i=1..10^5} Sum_{j=1..10^5} i*j.", "F a(n) = 9^9^9^n."], None),
    ],
)
def test_only_an_asserted_formula_confirms(cache, put, lines, expected):
    put(WRONG, *lines)
    assert verdict(cache) == expected


def test_a_bfile_confirms(cache, put, tmp_path):
    put(WRONG)
    bfile = tmp_path / f"b{NUMBER}.txt"
    bfile.write_text("".join(f"{n} {n**3 + 17 * n + 5}\n" for n in range(3, 60)))
    import_paths(cache, [bfile])
    assert verdict(cache) == "b-file"


def test_a_name_confirms(cache, put):
    sums = [sum(CUBIC[: k + 1]) for k in range(40)]
    put(CUBIC, number=900002)
    put([*sums[:25], 7, *sums[26:]], name="Partial sums of A900002.")
    assert verdict(cache, should_be=sums[25]) == "name"


@pytest.mark.parametrize(
    ("number", "sources", "where", "line"),
    [
        ("A078937", {"A056857"}, "name", "T(8,2) corrected from 68050 to 68040"),
        ("A132816", {"A132812", "A007318"}, "name", "T(9,7) corrected from 27772 to 2772"),
        ("A160760", set(), "example", "T(7,4) corrected from 21 to 51"),
    ],
)
def test_true_errors_are_drafted(cache, full_entries, number, sources, where, line):
    full_entries(cache, {number, *sources})
    found = profile(cache, number, search=True, quick=True)
    (suspect,) = found.suspects
    assert corrected_terms(found.entry, [suspect], "me")["E"] == [f"{line} by me"]
    assert f"entry's own {where}" in suspect.remark


def test_a_right_term_is_not_corrected(cache, full_entries):
    full_entries(cache, {"A114000"})
    found = profile(cache, "A114000", search=True, quick=True)
    assert not any(corrected_terms(found.entry, [suspect], "me") for suspect in found.suspects)


def formulas(cache):
    stored = [m.formula for m in last_sweep(cache).matches if m.number == NUMBER]
    return stored + [m.formula for m in profile(cache, NUMBER).built_from]


def test_findings_follow_the_entry(cache, put, monkeypatch):
    put(WRONG)
    assert [s.place for s in discover_all(cache, top=0, kinds="sequences").suspects] == ["a(28)"]
    put(WRONG, offset=4)
    assert [s.place for s in last_sweep(cache).suspects] == ["a(29)"]
    put(CUBIC)
    assert last_sweep(cache).suspects == list(profile(cache, NUMBER).suspects) == []
    assert stale_findings(cache) == 1

    discover_all(cache, top=0, kinds="sequences")
    assert formulas(cache)[0] == RULE and not stale_findings(cache)
    put(CUBIC, offset=0)
    assert set(formulas(cache)) == {"a(n) = n^3 + 9*n^2 + 44*n + 83"}
    monkeypatch.setattr(freshness, "_MOST_RESTATED", 0)
    put(CUBIC, offset=1)
    assert stale_findings(cache) and NUMBER not in [m.number for m in last_sweep(cache).matches]


def test_new_text_needs_no_search_but_is_heeded(cache, put, monkeypatch):
    put(WRONG)
    discover_all(cache, top=0, kinds="sequences")
    monkeypatch.setattr(Sweeper, "sweep", None)
    put(WRONG, f"F {RULE}.")
    (suspect,) = discover_all(cache, top=0, kinds="sequences").suspects
    assert suspect.as_json()["confirmed_by"] == f"{RULE}."


def test_a_later_sweep_finds_an_operation_on_a_new_table(cache, put):
    def source(n, k):
        return pow(7, n * n + 3 * k, 101)

    cells = [(n, k) for n in range(10) for k in range(n + 1)]
    product = [sum(comb(n, j) * source(j, k) for j in range(k, n + 1)) for n, k in cells]
    table = {"name": "Triangle read by rows.", "offset": 0, "keywords": "tabl"}
    put(product, **table)
    discover_all(cache, top=0, kinds="tables")
    put([source(*cell) for cell in cells], number=900002, **table)
    note_changes(cache, SILENT)
    assert NUMBER in unswept(cache, ["tables"])
    found = discover_all(cache, top=0, kinds="tables").matches
    assert (NUMBER, (900002,)) in [(m.number, m.sources) for m in found]


def test_a_stored_line_follows_the_shape_of_its_table(cache, put):
    rows = [[pow(7, n * n + 3 * k, 1009) for k in range(n + 1)] for n in range(12)]
    cells = [cell for row in rows for cell in row]
    table = {"offset": 0, "number": 900002}
    put(cells, name="Triangle read by rows.", keywords="tabl", **table)
    put(list(map(sum, rows)))
    discover_all(cache, top=0, kinds="lines")

    def titles():
        return [m.remark for m in last_sweep(cache).matches if m.number == NUMBER]

    assert titles() == ["row sums of A900002"]
    put(cells, name="Square array read by antidiagonals.", keywords="tabl", **table)
    assert titles() == ["antidiagonal sums of A900002"]
    put(cells, name="A list.", **table)
    assert titles() == []


@pytest.mark.parametrize(
    "name",
    [
        "Riordan array (1/(1-2x), x/(1-2x)).",
        "Exponential Riordan array [exp(2x), x].",
        "Triangle whose (i,j)-th entry is binomial(i,j)*2^(i-j).",
        "Triangle T(n,k), 0<=k<=n, defined by T(0,0) = 1, T(n,k) = 2*T(n-1,k) + T(n-1,k-1).",
        "Triangle read by rows: T(n,k) = binomial(n,k)*2^(n-k).",
    ],
)
def test_the_name_of_a_table_confirms(cache, put, name):
    terms = [comb(n, k) * 2 ** (n - k) for n in range(9) for k in range(n + 1)]
    put([*terms[:25], 7, *terms[26:]], name=name, offset=0, keywords="tabl")
    assert verdict(cache, should_be=terms[25]) == "name"


def test_a_remark_on_row_lengths_is_part_of_the_digest(cache, put):
    seen = []
    for lines in ([], ["C A nice table."], ["C Row n has 2n+1 terms."]):
        put(CUBIC, *lines, keywords="tabf")
        seen.append(fingerprint(cache, [NUMBER]))
    assert seen[0] == seen[1] != seen[2]
