"""The readers and writers of files, without a cache."""

import gzip
import json
import sys

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from oeiswb import InputError, limits
from oeiswb.core.integers import to_text
from oeiswb.formats.bfile import number_in_name, read_bfile, write_bfile
from oeiswb.formats.dumps import read_dump
from oeiswb.formats.entries import read_internal, read_json
from oeiswb.formats.records import Details, FullText, Record, frame, integers
from oeiswb.formats.sniff import sniff
from oeiswb.formats.text import open_text, read_text

PLAIN = "# Erdös\n-1 5\n0 -7\n1 0\n2 1000\n"
HUGE = st.builds(lambda sign, low: sign * (10**9999 + low), st.sampled_from([1, -1]), st.integers())


def bfile_of(data):
    with open_text(data.encode() if isinstance(data, str) else data) as text:
        assert sniff(text.head) == "b-file"
        return read_bfile(text.lines())


def records_of(data):
    problems = []
    with open_text(data.encode()) as text:
        kind = sniff(text.head)
        if kind == "json":
            return list(read_json(text.read(), problems.append)), problems
        if kind == "internal":
            return list(read_internal(text.lines(), problems.append)), problems
        return list(read_dump(text.lines(), kind == "names", problems.append)), problems


@pytest.mark.parametrize(
    "data",
    [
        *(PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        PLAIN.encode("utf-16-le"),
        PLAIN.replace("Erdös", "Чебышёв").encode("cp1251"),
        PLAIN.replace(" ", "\xa0").encode("cp1252"),
        gzip.compress(PLAIN.encode(), mtime=0),
        *(PLAIN.replace(" ", gap) for gap in ("\t", "   ", "\xa0", ",", ";", ", ")),
        *(PLAIN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", " \n  ", " # why\n", ",,\n")),
        PLAIN.replace("-", "−"),
        PLAIN.replace("1 0", "1 -0").replace("1000", "+01000"),
        PLAIN.rstrip(),
        f"```text\n{PLAIN}```\n",
        "Table 1\n" + PLAIN[8:],
        "100 terms of my sequence\n" + PLAIN[8:],
        'Exported May 3, 2020\n"n","a(n)"\n"-1","5"\n"0","-7"\n"1","0"\n"2","1000"\n',
        "sep=;\nn;a(n)\n-1;5\n0;-7\n1;0\n2;1000\n;\n",
    ],
)
def test_loose_bfiles_read_alike(data):
    read = bfile_of(data)
    assert (read.first_index, integers(read.terms), read.problem) == (-1, [5, -7, 0, 1000], "")


def test_indexes_may_step_down():
    assert bfile_of("2 7\n1 8\n0 9\n-1 3\n")[:3] == (2, -1, ",7,8,9,3,")


@pytest.mark.parametrize(
    ("text", "terms", "words"),
    [
        ("1 10\n2 20\n4 40\n", [10, 20], "line 3: a gap"),
        ("1 10\n2 20\n2 21\n3 30\n", [10, 20], "line 3: a gap or a repeat"),
        ("1 10\n2 20\n1 10\n", [10, 20], "line 3"),
        ("1 2\n2 3x\n3 5\n", [2], "line 2: '2 3x'"),
        ("1 2\n2 ?\n3 5\n", [2], "line 2"),
        ("1 2\n2\n3 5\n", [2], "line 2"),
        ("1,2\n#REF!,3\n", [2], "line 2"),
        ("1,2\n2,1.23E+15\n", [2], "rounded"),
        *(
            (f"1;2\n2;{term}\n", [2], "thousands")
            for term in ("1,597", '"1,597"', "1.597", "1 597", "1\xa0597", "1'597")
        ),
        ("1,2\n2,1,597\n", [2], "thousands"),
    ],
)
def test_a_bfile_is_used_up_to_its_first_fault(text, terms, words):
    read = bfile_of(text)
    assert integers(read.terms) == terms
    assert words in read.problem


@pytest.mark.parametrize("row", ["NaN,7", "n/a,7", "#N/A,7", "about 0,7", "０,７", "0,not known"])
def test_a_damaged_first_row_is_not_taken_for_a_title(row):
    with pytest.raises(InputError, match="line 2"):
        bfile_of(f"n,a(n)\n{row}\n1,8\n2,9\n3,10\n")


def test_the_limit_on_stored_digits_can_be_raised():
    text = f"1 1\n2 {'9' * 100_001}\n"
    assert "--max-stored-digits" in bfile_of(text).problem
    with limits(stored_digits=100_001):
        assert integers(bfile_of(text).terms) == [1, 10**100_001 - 1]


@given(st.lists(st.integers() | HUGE, min_size=1, max_size=8), st.integers(-(10**9), 10**9))
def test_writing_then_reading_is_the_identity(terms, first):
    cap = sys.get_int_max_str_digits()
    read = bfile_of("".join(write_bfile(terms, first)))
    assert (read.first_index, integers(read.terms), read.problem) == (first, terms, "")
    assert records_of(f"A000001 {frame(map(to_text, terms))}\n") == (
        [Record(1, "", read.terms)],
        [],
    )
    assert sys.get_int_max_str_digits() == cap


PIECES = (
    *(b"\x1f\x8b", b"\xff\xfe", b"\xff\xfe\0\0", b"\0", b"\xe9", b"\n", b"\r", b" ", b",", b"-"),
    *(b"1", b"1 2\n", b"9" * 4400, b"#", b"A000045 ", b"%S A000045 ", b"%O A000045 ", b"null"),
    *(b'{"number":', b',"data":', b',"name":', b'"', b"[", b"]", b"}", b'{"results":', b"\\ud800"),
)


@given(st.binary() | st.lists(st.sampled_from(PIECES), max_size=30).map(b"".join))
@example(b"[" * 100_000)
@example(b'{"number":1,"name":{"a":' + b"9" * 4400 + b"}}")
@example(b"9" * 4400 + b" 1\n")
@example(gzip.compress(b"1 2\n")[:-3])
def test_readers_raise_only_the_projects_own_error(data):
    readers = (
        lambda text: sniff(text.head),
        lambda text: read_bfile(text.lines()),
        lambda text: list(read_dump(text.lines(), False, len)),
        lambda text: list(read_dump(text.lines(), True, len)),
        lambda text: list(read_internal(text.lines(), len)),
        lambda text: list(read_json(text.read(), len)),
    )
    for reader in readers:
        try:
            with open_text(data) as text:
                assert reader(text) is not None
        except InputError as error:
            assert str(error)


@pytest.mark.parametrize(
    ("name", "number"),
    [("b000045.txt", 45), ("A000045 (1).csv", 45), ("b45.txt.gz", 45), ("A000045-A000040", None)],
)
def test_the_number_in_a_file_name(name, number):
    assert number_in_name(name) == number


def test_dumps_keep_signs_and_empty_rows_and_name_bad_lines():
    records, problems = records_of("# x\nA000001 ,1,-2,\nA000002 ,\nA000003 ,1,x,\nA000004 ,5,1")
    assert records == [Record(1, terms=",1,-2,"), Record(2)]
    assert [problem[:6] for problem in problems] == ["line 4", "line 5"]
    assert "cut short" in problems[1]


def test_a_name_may_start_with_a_digit_or_hold_a_line_separator():
    records, _ = records_of("A000001 2^n.\nA000002 One\u2028two.\nA000003 allocated for A. N.\n")
    assert [record.name for record in records] == ["2^n.", "One\u2028two.", "allocated for A. N."]


def test_a_stray_byte_does_not_garble_the_rest_of_its_line():
    assert read_text("Erdős ".encode() + b"caf\xe9") == "Erdős café"


def test_the_internal_format():
    page = (
        "Search: id:a7\n\n%I A000007 M0002 #12 Jan 01 2020\n%S A000007 1,2,\n%T A000007 3,\n"
        "%U A000007 4\n%N A000007 One\u2028line.\n%Y A000007 Cf. A000040.\n%K A000007 nonn,odd\n"
        "%O A000007 -1,900\n\n%I A000008\n%S A000008 1,2\n%V A000008 -1,\n%W A000008 2\n"
    )
    text = FullText(cross_references=("Cf. A000040.",))
    details = Details(-1, ("nonn", "odd"), (40,), None, text, "2020-01-01")
    assert records_of(page) == (
        [
            Record(7, "One\u2028line.", ",1,2,3,4,", details),
            Record(8, "", ",-1,2,", Details(None, (), (), None)),
        ],
        [],
    )


@pytest.mark.parametrize("ending", ["1,2x\n", "1,12"])
def test_a_bad_or_cut_entry_does_not_take_its_neighbours_with_it(ending):
    records, problems = records_of(f"%S A000007 1,2\n%S A000008 {ending}")
    assert [record.number for record in records] == [7]
    assert problems[0].startswith("line 2")


ENTRY = {
    "number": 45,
    "id": "M0692 N0256",
    "data": "0,1,1",
    "name": "F.",
    "offset": "0",
    "keyword": "core,nice",
    "xref": ["Cf. A000032, A000045."],
    "references": 5000,
    "reference": ["A book."],
}


@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize(
    "shape", [ENTRY, [ENTRY], {"count": 1, "results": [ENTRY]}, {"oeis_id": "A45", "record": ENTRY}]
)
def test_json_in_every_shape(shape, indent):
    text = FullText(references=("A book.",), cross_references=("Cf. A000032, A000045.",))
    expected = Record(45, "F.", ",0,1,1,", Details(0, ("core", "nice"), (32,), 5000, text))
    assert records_of(json.dumps(shape, indent=indent)) == ([expected], [])


@pytest.mark.parametrize("text", ["null", "[]", '{"results": null}'])
def test_json_with_no_hit(text):
    assert records_of(text) == ([], [])


def test_json_may_lack_data_and_offset():
    (record,), _ = records_of('{"number": 1, "name": "allocated", "data": ""}')
    assert (record.terms, record.details.offset) == ("", None)


@pytest.mark.parametrize("bad", ['{"number": 2, "da', '{"number": 2, "data": [1, [2], 3]}', "{}"])
def test_one_bad_line_of_json_is_named(bad):
    records, problems = records_of(f"{json.dumps(ENTRY)}\n{bad}\n{json.dumps(ENTRY)}\n")
    assert len(records) == 2
    assert [problem[:7] for problem in problems] == ["line 2:"]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b"<!DOCTYPE html><html>1 2", "HTML"),
        (b"You are crawling too fast.\n", "not recognised"),
        (gzip.compress(b"1 2\n" * 99, mtime=0)[:-9], "truncated"),
    ],
)
def test_what_is_no_data_is_named(data, words):
    with pytest.raises(InputError, match=words):
        bfile_of(data)
