"""Terms as people type and paste them. Every command that takes terms reads them here."""

import re

from oeiswb.core.errors import InputError, quoted
from oeiswb.core.integers import to_int
from oeiswb.formats import bfile
from oeiswb.formats.records import MINUS_SIGNS, canonical, unframe

NUMBER = re.compile(f"[-+{MINUS_SIGNS}]?[0-9]+")
SEPARATORS = re.compile(r"[\s,;，、\[\]{}()]+")
_PROMPT = re.compile(
    r"^\s*(?:%[0-9]+ *=|%[STU] A[0-9]+|Out ?\[[0-9]+\] *[=:]|(?:np\.)?array(?=\())", re.MULTILINE
)
_TRAILER = re.compile(r"(?<=[0-9_,;\s\]})])(?:\.\.+|(?:\. )+\.|…|\.|~)(?=[\s,\]})]*$)")


def pasted_bfile(text: str) -> list[str] | None:
    """Return the terms if the text is a b-file: rows of two numbers, the first counting by 1."""
    lines = re.split(r"\r\n?|\n", text)
    data = [line for line in lines if line.strip() and not line.lstrip().startswith("#")]
    rows = [bfile.ROW.fullmatch(line) for line in data[:4]]
    indexes = [int(canonical(row[1])) for row in rows if row]
    commented = any(line.lstrip().startswith("#") for line in lines)
    titled = len(rows) == 4 and not rows[0] and not NUMBER.search(data[0][:1])
    if len(indexes) + titled < len(rows) or len(indexes) < (1 if commented else 2):
        return None
    if len(indexes) > 1 and abs(indexes[1] - indexes[0]) != 1:
        return None
    if not commented and all(line.rstrip().endswith(",") for line in data[:2]):
        return None  # a list that wraps after every second term
    read = bfile.read_bfile(lines)
    if read.problem:
        raise InputError(f"The input looks like a b-file, but at {read.problem}")
    return unframe(read.terms)


def looks_like_recipe(text: str) -> bool:
    """Tell a recipe, whose first terms are then meant, from terms and from words.

    >>> looks_like_recipe("reluctant(A40)"), looks_like_recipe("binomial(2n,n)")
    (True, False)
    """
    call = r"""\s*(?!array\b)(?:[a-z_]{3,}\(\s*)+(?:[Aa][0-9]+\s*[,)]|["'\[])"""
    return bool(re.match(call, text))


def tidy(text: str) -> str:
    """Remove what programs print around a list: prompts, continuation marks, a final `...`."""
    text = re.sub(r"\\\r?\n\s*(?:> *)?", "", text.replace("\ufeff", "").replace("\u200b", ""))
    if grouped := re.search(r"(?<![0-9])[0-9]{1,3},0[0-9][0-9](?![0-9])", text):
        raise InputError(f"Cannot read {quoted(grouped[0])}. Leave out thousands separators.")
    text = re.sub(r"np\.int[0-9]+(?=\()", "", _PROMPT.sub(" ", text))
    return _TRAILER.sub("", text.rstrip())


def unreadable(token: str) -> InputError:
    """Return the error for a token that stands where a term should."""
    hint = "Terms are whole numbers, separated by commas or spaces."
    if set(token) <= set(".…"):
        hint = "Dots may only end the list. In a look-up, __ stands for a stretch of terms."
    return InputError(f"Cannot read {quoted(token)} as a term. {hint}")


def read_terms(text: str) -> list[int]:
    """Read a list of integers. Nothing is skipped: a token that is no integer is an error.

    >>> read_terms("{−1, 2; 3 4, …}")
    [-1, 2, 3, 4]
    """
    terms = pasted_bfile(text)
    if terms is None:
        tokens = [token for token in SEPARATORS.split(tidy(text)) if token]
        for token in tokens:
            if not NUMBER.fullmatch(token):
                raise unreadable(token)
        terms = list(map(canonical, tokens))
    if not terms:
        raise InputError("No terms were given. Write them like 1,1,2,5,14.")
    return list(map(to_int, terms))
