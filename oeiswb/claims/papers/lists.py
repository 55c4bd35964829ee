"""The lists and series that a stretch of text prints."""

import re
from collections.abc import Iterator
from itertools import pairwise
from math import factorial, gcd

from oeiswb.claims.papers.document import Display, Term
from oeiswb.core.integers import to_int

FEWEST = 4  # terms, unless they are an entry's that is cited beside them
_THOUSANDS = "\u202f\u2009'’"
INTEGER = rf"(?:[-+] ?)?[0-9]++(?:[{_THOUSANDS}][0-9]{{3}}(?![0-9]))*+"
_WHOLE = rf"{INTEGER}(?![\w^/!*(]|\.[0-9]|-+[0-9]| ?[+*/^] ?[\w(]| ?\\(?!caption)[a-z]+ ?[0-9])"
_START = r"(?<![\w^/.*#)+-])(?<![+*/^] )(?<![\w)] - )"
_COMMA = r"(?:\s*+[,;\u202f]\s*+(?:and\s++)?|(?<![0-9]{4}) (?=[0-9]{3}\b))"
_LIST = re.compile(rf"{_START}{_WHOLE}(?:{_COMMA}{_WHOLE}){{2,}}+(?:\s+and\s+{_WHOLE}(?=[.,)]))?")
_SPACED = re.compile(rf"{_START}{_WHOLE}(?:[ \t]++{_WHOLE}){{4,}}+")
_VALUE = re.compile(rf"\b([A-Za-z])(?:_([0-9]{{1,4}})|\(([0-9]{{1,4}})\))\s*=\s*({_WHOLE})")
_MONOMIAL = re.compile(
    rf"\s*+(?P<sign>[-+]?)\s*+(?P<open>\()?(?P<c>[0-9]++(?:[,{_THOUSANDS}][0-9]{{3}}(?![0-9]))*+)?"
    r"(?:[\s*]*+(?(open)|(?P<inner>\())?(?P<x>[a-z])(?![A-Za-z(_])(?:\^(?P<k>[0-9]{1,4}+))?)?"
    r"(?:\)?/\(?(?P<d>[0-9]{1,30}+)(?P<factorial>!)?\)?"
    r"(?:[\s*]*+(?P<y>[a-z])(?![A-Za-z(_])(?:\^(?P<m>[0-9]{1,4}+))?)?)?"
)
_SERIES_START = re.compile(r"(?<![\w^/)*_])(?<![-+] )(?<![-+])-?(?:[0-9]|[a-z]\b)")
_GOES_ON = re.compile(r"\s*+[-+,;]?\s*+(?:\. ?\. ?\.|O ?\()")
_NUMBERED = re.compile(
    r"\b(?:pp?|pages?|sections?|chapters?|theorems?|lemmas?|tables?|figures?|equations?|eqs?|refs?"
    r"|references|examples?|exercises?|vol|nos?|years?|lines|classifications?|msc)\W{0,4}$",
    re.IGNORECASE,
)


def value_of(text: str) -> int:
    """Read an integer that may have separators of thousands."""
    return to_int(re.sub("[^0-9]", "", text).lstrip("0") or "0") * (-1 if "-" in text else 1)


def are_indexes(values: list[int]) -> bool:
    """Tell whether numbers count up one by one."""
    return len(values) > 1 and all(b - a == 1 for a, b in pairwise(values))


def are_years(values: list[int]) -> bool:
    """Tell whether numbers could all be dates."""
    return all(1600 <= value <= 2100 for value in values)


def _readings(text: str, start: int, end: int) -> list[list[Term]]:
    """Read a list with and without thousands: 429, 1,430 is two terms, and 132,429 may be."""
    written, readings = text[start:end], []
    grouped = rf"(?:[-+] ?)?[1-9][0-9]{{0,2}}(?:[, {_THOUSANDS}][0-9]{{3}}(?![0-9]))++|{INTEGER}"
    is_spaced = re.search(r"[,;]\s|[0-9] [0-9]", written)
    for pattern in (grouped, INTEGER) if is_spaced else (INTEGER,):
        found = enumerate(re.finditer(pattern, written))
        readings.append([Term(value_of(one[0]), start + one.start(), k) for k, one in found])
    sizes = [abs(term.value) for term in readings[0]]
    leaps = any(b > 500 * max(a, 1) > 10_000 for a, b in pairwise(sizes))
    if leaps or re.search(r",[0-9]{1,2}(?![0-9])|[0-9]{4}", written):
        readings.reverse()  # it does not seem to set its thousands apart
    return readings


def _list(text: str, start: int, end: int) -> Display:
    readings = _readings(text, start, end)
    values = [term.value for term in readings[0]]
    before, after = text[max(0, start - 30) : start], text[end : end + 30]
    is_tuple = before.rstrip().endswith(("(", "[", "{", "_")) and not _GOES_ON.match(after)
    is_other = (is_tuple and max(values) < 100) or _NUMBERED.search(before) or are_years(values)
    is_range = are_indexes(values) or re.search(r"\b[i-n] ?(?:=|\\in) ?\{?\s*$", before)
    doubtful = bool(is_other or is_range or len(values) < FEWEST)
    rest = re.match(r"\s*,?\s*\.\.\.\s*,\s*-?[0-9]", after)
    remark = "What follows the dots is not part of this check." if rest else ""
    return Display("list", start, end, readings, doubtful=doubtful, remark=remark)


def _values(text: str, start: int, end: int) -> Iterator[Display]:
    """Find lists such as a(1) = 1, a(2) = 3, a(3) = 8."""
    runs: list[list[re.Match[str]]] = []
    for found in _VALUE.finditer(text, start, end):
        last = runs[-1][-1] if runs else None
        joins = last and re.fullmatch(r"[\s,;]*(?:and\s*)?", text[last.end() : found.start()])
        if last and joins and last[1] == found[1]:
            runs[-1].append(found)
        else:
            runs.append([found])
    for run in runs:
        indexes = [int(one[2] or one[3]) for one in run]
        if len(run) >= FEWEST and indexes == sorted(set(indexes)):
            pairs = zip(run, indexes, strict=True)
            terms = [Term(value_of(one[4]), one.start(4), n - indexes[0]) for one, n in pairs]
            yield Display("list", run[0].start(), run[-1].end(), [terms])


def _series(text: str, start: int, end: int) -> Display | None:
    """Read c0 + c1*x + c2*x^2 + ... If it has fractions, its terms are k! times the ck."""
    at, letters = start, set()
    found: list[tuple[int, int, int, int]] = []  # numerator, denominator, character, exponent
    while (one := _MONOMIAL.match(text, at, end)) and (one["c"] or one["x"]):
        letter = one["x"] or one["y"]
        exponent = int(one["k"] or one["m"] or 1) if letter else 0
        if found and (not one["sign"] or exponent <= found[-1][3]):
            break
        below = int(one["d"] or 1)
        if not below or (one["factorial"] and below > 500) or (one["open"] and not one["d"]):
            break
        letters |= {letter} - {None}
        above = value_of(one["sign"] + (one["c"] or "1"))
        below = factorial(below) if one["factorial"] else below
        found.append((above, below, one.start("c" if one["c"] else "x"), exponent))
        at = one.end()
    if len(found) < FEWEST or len(letters) != 1:
        return None
    scale = factorial if any(below > 1 for _, below, _, _ in found) else lambda k: 1
    if any(above * scale(k) % below for above, below, _, k in found):
        return None
    terms = {k: (above * scale(k) // below, where) for above, below, where, k in found}
    low, high = min(terms), max(terms)
    readings = [
        [Term(*terms.get(k, (0, start)), column) for column, k in enumerate(exponents)]
        for exponents in (
            range(low, high + 1),
            range(low, high + 1, gcd(*(k - low for k in terms))),
        )
    ]
    is_polynomial = not _GOES_ON.match(text, at)
    return Display("series", start, at, readings, doubtful=is_polynomial)


def lists_in(text: str, start: int, end: int) -> list[Display]:
    """Return the lists and series between two characters, in order.

    >>> text = "In 2012 it began 1, 14, 1,430; then x + 2x^2 - x^4 + 7x^5 + ..."
    >>> [[term.value for term in found.terms] for found in lists_in(text, 0, len(text))]
    [[1, 14, 1430], [1, 2, 0, -1, 7]]
    """
    found = list(_values(text, start, end))
    for pattern in (_LIST, _SPACED):
        found += [_list(text, *match.span()) for match in pattern.finditer(text, start, end)]
    reached = start
    for match in _SERIES_START.finditer(text, start, end):
        if match.start() >= reached and (series := _series(text, match.start(), end)):
            found.append(series)
            reached = series.end
    kept: list[Display] = []
    for display in sorted(found, key=lambda one: (one.start, -one.end)):
        if not kept or display.start >= kept[-1].end:
            kept.append(display)
    return kept
