"""Which relatives of a table are offered as new entries, and what their drafts say."""

import shlex
from functools import cache as once

import pytest

from oeiswb import draft, evaluate, import_paths
from oeiswb.discover.cited_relatives import roles_in
from oeiswb.discover.disguises import disguised, is_plain
from oeiswb.discover.prospects import Prospect
from oeiswb.discover.roles import Part, Role
from oeiswb.entries.shape import Shape
from oeiswb.search.lines.tables import table_of

TRIANGLE = Shape("triangle", None, (), True, first_row=1, first_column=1)
ARRAY = Shape("array", "downwards", (), True, first_row=0, first_column=0)
NAME = "Triangle read by rows: T(n,k) is the number of walks, 1 <= k <= n."


@once
def cell(n, k):
    if n < 0 or k < 0:
        return 0
    return (n + 2 * k) * cell(n - 1, k) + 3 * cell(n, k - 1) + k % 3 if n + k else 1


ROWS = [[cell(n - k, k) for k in range(n + 1)] for n in range(13)]


def store(cache, folder, number=900001, rows=ROWS, **fields):
    terms = ",".join(str(term) for row in rows for term in row)
    fields = {"I": "", "S": terms, "N": NAME, "K": "nonn,tabl", "O": "1,2", **fields}
    file = folder / f"A{number}.seq"
    file.write_text("".join(f"%{tag} A{number} {text}\n" for tag, text in fields.items()))
    import_paths(cache, [file])


def offered(cache, number=900001):
    table = table_of(cache, number)
    prospect = table and Prospect.of(cache, table)
    found = ((op, prospect.offered(op)) for op in (prospect.roles if prospect else ()))
    return {c.name: c for c in (prospect.candidate(op, own, 0) for op, own in found if own)}


@pytest.mark.parametrize(
    ("sentence", "shape", "cited", "free"),
    [
        ("Row sums give A123456.", TRIANGLE, [Part.ROW_SUMS], [Part.ANTIDIAGONAL_SUMS]),
        ("Cf. A123456 (diagonal sums).", TRIANGLE, [Part.ANTIDIAGONAL_SUMS], [Part.ROW_SUMS]),
        ("Sum_{k=1..n} T(n,k) = A123456(n).", TRIANGLE, [Part.ROW_SUMS], [Part.CENTRAL]),
        ("T(2n-1,n) gives A123456.", TRIANGLE, [Part.CENTRAL], [Part.ROW_SUMS]),
        ("Alternating row sums: A123456.", TRIANGLE, [Part.ALTERNATING_SUMS], [Part.ROW_SUMS]),
        ("Mirror image of A123456.", TRIANGLE, [Part.MIRROR], [Part.INVERSE]),
        ("Matrix inverse is A123456.", TRIANGLE, [Part.INVERSE], [Part.MIRROR]),
        ("Inverse binomial transform of A123456.", TRIANGLE, [], [Part.INVERSE]),
        ("Main diagonal gives A123456.", ARRAY, [Part.MAIN_DIAGONAL], [Part.ANTIDIAGONAL_SUMS]),
        ("Columns include A123456, A123457.", TRIANGLE, [Part.COLUMN], [Part.ROW_SUMS]),
    ],
)
def test_a_sentence_cites_some_relatives_and_not_others(sentence, shape, cited, free):
    parts = {role.part for role in roles_in(sentence, shape)}
    assert parts >= set(cited) and parts.isdisjoint(free)


@pytest.mark.parametrize(
    ("sentence", "shape", "part", "places"),
    [
        ("Columns k=1-3 give: A123456, A123457, A123458.", TRIANGLE, Part.COLUMN, [0, 1, 2]),
        ("Cf. A123456 (column k=2), A123457 (k=4).", TRIANGLE, Part.COLUMN, [1, 3]),
        ("A123456 gives 2nd column.", TRIANGLE, Part.COLUMN, [1]),
        ("T(n,3) = A123456(n).", TRIANGLE, Part.COLUMN, [2]),
        ("Rows n=0..1 give A123456, A123457.", ARRAY, Part.ROW, [0, 1]),
    ],
)
def test_cited_lines_have_the_tables_own_numbers(sentence, shape, part, places):
    assert roles_in(sentence, shape) == {Role(part, place) for place in places}


def test_a_relative_that_any_text_cites_is_not_offered(cache, tmp_path):
    store(cache, tmp_path)
    before = offered(cache).keys()
    assert "Absolute row sums of A900001." not in before
    store(cache, tmp_path, Y="Cf. A999990 (row sums).", C="Columns k=1..2 give A999991, A999992.")
    other = {"N": "Paths.", "K": "nonn", "C": "See A999993, the central terms of A900001."}
    store(cache, tmp_path, 900002, [[4, 9, 2, 77]], **other)
    lost = {name.removesuffix(" of A900001.") for name in before - offered(cache).keys()}
    assert lost >= {"Row sums", "Column k=2", "Central terms"}
    assert {"Column k=3 of A900001.", "Antidiagonal sums of A900001."} <= offered(cache).keys()


def test_the_row_sums_that_a_mirror_image_cites_are_not_offered(cache, tmp_path):
    store(cache, tmp_path)
    assert "Row sums of A900001." in offered(cache)
    store(cache, tmp_path, 900002, [row[::-1] for row in ROWS], Y="Row sums give A999990.")
    assert "Row sums of A900001." not in offered(cache)


def test_light_disguises_are_seen_through(cache):
    catalan = cache.sequence(108).take(26)
    disguises = [
        [5, 9, *catalan[2:]],
        [3 * term - 7 for term in catalan],
        [(-1) ** n * (term + 1) for n, term in enumerate(catalan)],
        catalan[1::2],
        catalan[::3],
        [part for term in catalan for part in (term, term)],
        [0, 0, 0, 0, 0, *catalan],
    ]
    assert [disguised(cache, terms) for terms in disguises] == [108] * len(disguises)
    assert disguised(cache, [term + n**3 for n, term in enumerate(catalan)]) is None


def test_polynomials_and_powers_are_too_plain():
    assert is_plain([n**5 + 3 for n in range(12)]) and is_plain([5 * 3**n - n for n in range(12)])
    assert not is_plain(list(map(sum, ROWS)))


def test_an_array_has_its_own_relatives(cache, tmp_path):
    name = "Square array A(n,k), n >= 0, k >= 1, read by antidiagonals upwards."
    store(cache, tmp_path, N=name, O="0,2")
    found = offered(cache)
    assert found["Antidiagonal sums of A900001."].terms == list(map(sum, ROWS))
    assert found["Column k=2 of A900001."].terms[:4] == [cell(n, 1) for n in range(4)]
    assert found["Row n=2 of A900001."].terms[:4] == [cell(2, k) for k in range(4)]
    assert found["Row n=2 of A900001."].formula == "a(n) = A900001(2,n)"
    assert not [name for name in found if "sums" in name and "Antidiagonal" not in name]


def test_a_column_of_uneven_rows_keeps_its_first_terms(cache, tmp_path):
    rows = [[cell(n, k) for k in range(2 * n + 1)] for n in range(12)]
    name = "Irregular triangle T(n,k), n >= 0, 0 <= k <= 2n, read by rows."
    store(cache, tmp_path, rows=rows, N=name, K="nonn,tabf", O="0,2")
    column = offered(cache)["Column k=5 of A900001."]
    assert column.terms == [row[5] for row in rows[3:]]
    assert (column.formula, column.recipe.offset) == ("a(n) = A900001(n,5)", 3)


def test_nothing_is_built_on_guessed_uneven_rows(cache, tmp_path):
    rows = [[cell(n, k) for k in range(2 * n + 1)] for n in range(9)]
    store(cache, tmp_path, rows=rows, N="Irregular triangle of walks.", K="nonn,tabf")
    assert not offered(cache)


def test_each_candidate_leads_to_its_draft(cache, tmp_path, run, monkeypatch):
    store(cache, tmp_path)
    found = offered(cache)
    for name in ("Row sums of A900001.", "Column k=3 of A900001.", "Central terms of A900001."):
        own = found[name]
        written = draft(cache, own.recipe, tmp_path / "draft", force=True)
        assert written.name == name and f"%O A000000 {own.recipe.offset}," in written.text
        assert evaluate(own.recipe, cache).take(5) == written.terms[:5] == own.terms[:5]
    monkeypatch.chdir(tmp_path)
    command = shlex.split(found["Row sums of A900001."].draft_command)[1:]
    run(*command, "--force", "--db", cache.path)
    text = max(tmp_path.rglob("draft.txt"), key=lambda file: file.stat().st_mtime_ns).read_text()
    assert "%F A000000 a(n) = Sum_{k=1..n} A900001(n,k).\n" in text
    assert f"%e A000000 a(5) = {' + '.join(map(str, ROWS[4]))} = {sum(ROWS[4])}.\n" in text
    assert "%Y A000000 Cf. A900001.\n" in text
