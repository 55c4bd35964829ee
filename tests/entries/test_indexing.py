from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oeiswb.cache.importer import import_paths
from oeiswb.entries.indexing import indexing, indexing_of
from oeiswb.entries.shape import Shape
from oeiswb.entries.widths import WIDTHS, fitted_width, row_lengths
from oeiswb.search.lines.tables import entry_target, table_of
from oeiswb.search.views.table_shapes import likely_widths

PASCAL = [comb(n, k) for n in range(9) for k in range(n + 1)]
DIVISORS = [[d for d in range(1, n + 1) if n % d == 0] for n in range(1, 16)]
POWERS = [(d - k + 2) ** k for d in range(8) for k in range(d + 1)]  # (n+2)^k, upwards
NOISE = [pow(7, n, 101) for n in range(1, 51)]

ARRAYS = {"A003991": None, "A004247": None, "A008550": None, "A003992": "upwards", "A004198": None}
ROWS = {
    "A027960": [[1], [1, 3, 1], [1, 3, 4, 4, 1]],
    "A008302": [[1], [1, 1], [1, 2, 2, 1]],
    "A025177": [[1], [1, 0, 1], [1, 1, 2, 1, 1]],
    "A114000": [[1], [1, 1], [1, 0, 1]],
    "A239302": [[1], [0, 1], [1, 0, 1]],
}
PLAIN = {"A064766", "A081500"}


def test_real_entries_have_their_shapes_from_the_dumps_and_from_their_text(
    cache, excerpt, full_entries
):
    def check():
        for entry, direction in ARRAYS.items():
            shape = indexing_of(cache, entry).shape
            assert (shape.sort, shape.row_lengths[:3]) == ("array", (1, 2, 3)), entry
            assert (shape.direction == "upwards") == (direction == "upwards"), entry
        for entry, rows in ROWS.items():
            shape = indexing_of(cache, entry).shape
            assert shape.rows(cache.sequence(entry).terms)[:3] == rows, entry
            assert table_of(cache, int(entry[1:])).width == shape.width
        assert not any(indexing_of(cache, entry).shape for entry in PLAIN)

    excerpt(cache, {*ARRAYS, *ROWS, *PLAIN})
    check()
    assert not indexing_of(cache, "A027960").shape.stated
    assert indexing_of(cache, "A114000").place(79) == "term 79"
    full_entries(cache, {*ARRAYS, *ROWS} - {"A239302"})
    check()
    assert indexing_of(cache, "A027960").shape.stated
    assert indexing_of(cache, "A114000").place(79) == "T(12,0)"
    assert likely_widths(entry_target(cache, 27960)) == ["2*n+1"]


def test_keywords_come_before_names_and_terms():
    assert indexing("Irregular triangle.", NOISE, 1, ["tabl"]).shape.row_lengths[:3] == (1, 2, 3)
    plain = indexing("A triangle of sorts.", PASCAL, 0, ["nonn"])
    assert (plain.shape, plain.plain, plain.place(4)) == (None, True, "a(3)")
    assert indexing("Triangle read by rows.", PASCAL, 0, ["nonn"]).shape.sort == "triangle"
    assert indexing("Row sums of A000001, a triangle read by rows.", PASCAL).shape is None


def test_a_guess_says_so_and_names_no_cell():
    known = indexing("Triangle read by rows.", PASCAL, 0)
    assert "guess" in known.shape.words
    assert known.place(4) == "a(3)"


def test_rows_are_not_made_up():
    assert indexing("Triangle read by rows.", NOISE).shape is None
    shape = indexing("Some lists.", NOISE, 1, ["tabf"]).shape
    assert (shape.sort, shape.row_lengths, shape.cell(3)) == ("irregular", (), None)


@pytest.mark.parametrize(
    ("name", "offset", "lengths", "origin"),
    [
        ("Triangle in which row n has 2n+1 terms.", 0, (1, 3, 5, 7), (0, 0)),
        ("T(n,k), 0 <= k <= n(n-1)/2, read by rows.", 1, (1, 2, 4, 7), (1, 0)),
        ("T(m,j) = a count (1<=j<m).", 3, (2, 3, 4, 5), (3, 1)),
        ("Triangle T(n,k) (k = 0..[n/2]).", 0, (1, 1, 2, 2), (0, 0)),
        ("Triangle T(n,k), 0 <= k <= 2n-2.", 0, (1, 1, 3, 5), (0, 0)),
        ("T(n,k) = Sum_{k=0..n} 1.", 0, (), (0, 0)),
        ("Triangle, 0 <= k <= p, where p is prime.", 0, (), (0, 0)),
        ("Triangle, 0 <= k <= 9^9^9^n.", 2, (), (2, 0)),
    ],
)
def test_rows_from_a_name(name, offset, lengths, origin):
    shape = indexing(name, NOISE, offset, ["tabf"]).shape
    assert (shape.row_lengths[:4], shape.origin) == (lengths, origin)


def test_row_lengths_that_another_entry_gives(cache, tmp_path):
    fields = {"I": "", "S": ",".join(map(str, NOISE)), "N": "Some lists.", "O": "1,1", "K": "tabf"}
    fields["C"] = "Row lengths are A000041."
    path = tmp_path / "A900001.seq"
    path.write_text("".join(f"%{key} A900001 {value}\n" for key, value in fields.items()))
    import_paths(cache, [path])
    known = indexing_of(cache, 900001)
    assert known.shape.row_lengths == (1, 2, 3, 5, 7, 11, 15, 22)
    assert known.place(7) == "T(4,1)"


@pytest.mark.parametrize(
    "printed",
    [
        lambda rows: [", ".join(map(str, row)) + ";" for row in rows],
        lambda rows: [", ".join(map(str, row)) + "," for row in rows],
        lambda rows: [f"{n} | {' '.join(map(str, row))}" for n, row in enumerate(rows, 1)],
        lambda rows: [f"{n}  {'..'.join(map(str, row))}" for n, row in enumerate(rows, 1)],
        lambda rows: [f"Row {n}: {row} (see A000005)" for n, row in enumerate(rows, 1)],
        lambda rows: ["Rows begin " + "; ".join(",".join(map(str, row)) for row in rows)],
    ],
)
def test_rows_from_an_example(printed):
    terms = [term for row in DIVISORS for term in row]
    example = ["Triangle begins:", *printed(DIVISORS[:8]), "For n = 6 there are 4."]
    known = indexing("Divisors.", terms, 1, ["tabf"], example)
    assert known.shape.rows(terms) == DIVISORS[:8]
    assert (known.place(5), known.place(len(terms))) == ("T(3,2)", f"a({len(terms)})")


def test_an_example_of_other_terms_gives_no_rows():
    example = [" ".join(map(str, row)) for row in DIVISORS]
    assert indexing("Lists.", NOISE, 1, ["tabf"], example).shape.row_lengths == ()


def test_an_array_is_drawn_as_its_example_prints_it():
    square = [[(n + 2) ** k for k in range(5)] for n in range(4)]
    example = ["n\\k| 0 1 2 3 4", *(" ".join(map(str, row)) for row in square)]
    known = indexing("Powers.", POWERS, 1, ["tabl"], example)
    assert (known.shape.direction, known.place(2)) == ("upwards", "T(2,0)")
    assert [row[:5] for row in known.shape.grid(POWERS)[:4]] == square
    unsure = indexing("Array read by antidiagonals.", POWERS, 1, ["tabl"])
    assert (unsure.shape.direction, unsure.place(2)) == (None, "a(2)")


@settings(max_examples=40, derandomize=True)
@given(
    st.sampled_from([*WIDTHS, "upwards", "downwards"]),
    st.integers(-1, 3),
    st.integers(0, 2),
)
def test_cells_positions_and_the_grid_agree(how, row, column):
    is_array = how.endswith("wards")
    width = "n+1" if is_array else how
    lengths = row_lengths(width, 60)
    sort = "array" if is_array else "triangle" if width == "n+1" else "irregular"
    shape = Shape(sort, how if is_array else None, lengths, True, width, row, column)
    grid = shape.grid(range(1, 61))
    cells = {(n, k): p for n, own in enumerate(grid, row) for k, p in enumerate(own, column)}
    assert sorted(cells.values()) == list(range(1, 61))
    assert all(shape.cell(p) == cell and shape.position(*cell) == p for cell, p in cells.items())
    assert fitted_width(lengths, ends_whole=True) == width
