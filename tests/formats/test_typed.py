"""The reader that every command shares for terms."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from oeiswb import InputError, lookup
from oeiswb.formats.reader import read_terms

PASTED = [
    "-1,2,3,50",
    "-1 2 3 50",
    "-1; 2; 3; 50;",
    "-1\r\n2\r\n3\r\n50\r\n",
    "[-1, 2, 3, 50]",
    "{-1, 2, 3, 50, ...}",
    "(−1,\u00a02, +3, 050…)",
    "[-1, 2, 3, 50], ...",
    "-1, 2, 3, 50.",
    "%7 = [-1, 2, 3, 50]~",
    "Out[3]= {{-1}, {2, 3}, {5\\\n0}}",
    "array([-1,  2,  3, 50])",
    "\ufeff# A000000\n0 -1\n1 2\n2 3\n3 50\n",
    "n a(n)\n7\t-1\n8\t2\n9\t3\n10\t50",
    "-1, 2,\n3, 50",
]


@pytest.mark.parametrize("text", PASTED)
def test_whatever_is_pasted_reads_alike_everywhere(cache, text):
    assert read_terms(text) == [-1, 2, 3, 50]
    assert lookup(cache, text).reading.terms == (-1, 2, 3, 50)


@pytest.mark.parametrize(
    ("text", "token"),
    [
        ("1,2,x,4", "x"),
        ("1, 2, x, 4", "x"),
        ("1 2 3x 5", "3x"),
        ("1 2 O 5 8", "O"),
        ("1, 2, 3.5", "3.5"),
        ("1,2,3,1e6", "1e6"),
        ("1, 2, ..., 10", "..."),
        ("1, 2, 3, five", "five"),
        ("1,2,٣", "٣"),
        ("10,100,1,000,10", "1,000"),
    ],
)
def test_an_unreadable_token_is_named(cache, text, token):
    for reader in (read_terms, lambda text: lookup(cache, text)):
        with pytest.raises(InputError) as error:
            reader(text)
        assert repr(token) in str(error.value)


@given(st.lists(st.integers(), min_size=1), st.sampled_from([",", ", ", " ", ";", "\n"]))
def test_any_list_reads_back(terms, separator):
    assert read_terms(separator.join(map(str, terms))) == terms
