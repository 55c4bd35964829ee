"""Tables that a name defines by a set phrase, such as "Riordan array (1/(1-x), x/(1-x))"."""

import re
from typing import Literal, NamedTuple, TypeAlias

from oeiswb.expr.tree import Expr, Node, substituted
from oeiswb.statements.reading import read, read_expression
from oeiswb.statements.statement import Statement

Along: TypeAlias = Literal["row", "column", "diagonal"]

_LONGEST = 400
_STAND_INS = "pqrsuv"  # letters for the triangles in a sum
_RIORDAN = re.compile(
    r"(?i)(?:(?:this |number )?triangle(?: T\(n, ?k\))?(?:,? read by rows)?(?::|,| is) |equals )?"
    r"(?:the )?(inverse of (?:the )?)?(exponential )?riordan (?:array|matrix|triangle)\s?[:=]? ?"
    r"[(\[]([^,]+),([^,]+)[)\]](?:,? read by rows)?"
    r"(?:\.?|,? (?:where |with )?(c\(x\)),? (?:is )?the (?:o\.)?g\.f\. (?:of|for) A000108\.?)"
)
_CATALAN = ", where c(x) = (1 - sqrt(1 - 4*x))/(2*x)"
_BY_ENTRY = re.compile(r"Triangle whose \(([a-z]), ?([a-z])\)-th entry is (.+)")

_SERIES = r"(?:the )?(?P<sort>e\.g\.f\.?|(?:o\.)?g\.f\.?|(?:exponential )?generating function)"
_ALONG = r"(?P<along>row|column|(?:sub)?diagonal)"
_LINE = (
    rf"(?:the )?(?:(?P<ordinal>[a-z])-?th )?{_ALONG}s?(?: sequence| polynomials?)?"
    r"(?: (?:no\. ?|nr\. ?|number |#)?(?:[a-z] ?= ?)?(?P<index>[a-z]|[0-9]{1,2})\b(?![(-]))?"
    r"(?P<range>(?:,? [a-z])? ?>=? ?[0-9]| \([a-z] ?>=? ?[0-9]\))?"
    r"(?: \((?:with|without|including|no) leading (?:zeros|0's)\))?"
)
_LINE_SERIES = (
    re.compile(rf"(?i){_SERIES}:? (?:of |for )?{_LINE}(?::|,? is:?| =|,) *(?P<rest>.+)"),
    re.compile(rf"(?i){_LINE},? (?:has |have )?(?:the )?{_SERIES}(?::| is:?| =)? *(?P<rest>.+)"),
)
_ROW_POLYNOMIALS = re.compile(
    rf"(?i)(?:{_SERIES} (?:of |for |as )?(?:the |an? )?"
    r"(?:triangle|(?:square )?array|table|row polynomials)"
    r"(?: \w\(n, ?\w\))?(?::| is:?)) *(?P<rest>.+)"
)
_HEADED = re.compile(
    r"(?i)(?:(?:alternating )?row sums|(?:main |anti|sub)?diagonal(?: sums)?|central terms"
    r"|(?:column|row) (?:[kn] ?= ?)?[0-9]+|special cases?|symmetry): *([^:]*\([^():]*,[^:]*=.*)"
)
_PART = re.compile(
    r"(?i)(?:the )?(?P<part>row sums|(?:anti)?diagonal sums|main diagonal|(?:first|left) column"
    r"|column [0-9])(?: are| is| gives?| equals?| =|:)?(?: in| given by)?"
    r" (?P<entry>A[0-9]{6})\.?"
)
_MATRIX_WORDS = re.compile(
    r"(?i)^(?:equals |triangle(?: read by rows)?[:,]? |(?:the )?matrix product )+"
    r"|(?:,? (?:read by rows|as infinite lower triangular matrices|1 ?<= ?k ?<= ?n)"
    r"|,? (?:where )?I (?:=|is) (?:the )?identity matrix)*\.?$"
)
_MATRIX_SUM = re.compile(r"(?:A[0-9]{6}|[0-9]{1,2}\b|I\b|[-+*^() ])+")
_AT_POINTS = re.compile(
    r"(?P<left>[^=]*=[^=]*)= *(?P<entries>[^=]+?),? (?:for|with) (?P<letter>[a-z]) ?= ?"
    r"(?P<points>-?[0-9]{1,3}(?: ?, ?-? ?[0-9]{1,3})+),? respectively\.?"
)


class LineSeries(NamedTuple):
    """The `text` of a g.f. `along` each row, column or diagonal, or along one of them."""

    along: Along
    number: str | int
    text: str


def read_named_table(text: str) -> Statement | None:
    """Read a whole text that is such a phrase. Column k of the array (d, h) has the g.f. d*h^k.

    >>> read_named_table("Riordan array (1, x+x^2).") == read("T(n,k) = [x^n] ((1)*(x+x^2)^k)")
    True
    """
    if len(text) > _LONGEST:
        return None
    if (found := _RIORDAN.fullmatch(text)) and not found[1]:
        _, exponential, d, h, catalan = found.groups()
        weight, helper = "n!/k!*" if exponential else "", _CATALAN if catalan else ""
        return read(f"T(n,k) = {weight}[x^n] (({d})*({h})^k){helper}")
    if found := _BY_ENTRY.fullmatch(text):
        return read("T({},{}) = {}".format(*found.groups()))
    return None


def riordan_columns(text: str) -> tuple[LineSeries, bool] | None:
    """Return the columns of a Riordan array, and whether the text means its inverse.

    >>> riordan_columns("Exponential Riordan array [exp(x), x].")[0].text
    'E.g.f.: (exp(x))*( x)^k/k!'
    """
    if len(text) > _LONGEST or not (found := _RIORDAN.fullmatch(text)):
        return None
    inverse, exponential, d, h, catalan = found.groups()
    series = f"E.g.f.: ({d})*({h})^k/k!" if exponential else f"G.f.: ({d})*({h})^k"
    return LineSeries("column", "k", series + _CATALAN * bool(catalan)), bool(inverse)


def _labelled(found: re.Match[str]) -> str:
    return f"{'E.g.f.' if found['sort'][0] in 'Ee' else 'G.f.'}: {found['rest']}"


def line_series(text: str) -> LineSeries | None:
    """Tell which lines of a table a g.f. is said to be for.

    >>> line_series("E.g.f. for the m-th column: (exp(x)-1)^m/m!")
    LineSeries(along='column', number='m', text='E.g.f.: (exp(x)-1)^m/m!')
    """
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _LINE_SERIES)), None)
    if not found:
        return None
    word, body = found["along"].lower(), _labelled(found)
    index = found["ordinal"] or found["index"] or ("k" if word == "column" else "n")
    if not (found["ordinal"] or found["index"] or re.search(rf"\b{index}\b", found["rest"])):
        return None
    along: Along = "row" if word == "row" else "column" if word == "column" else "diagonal"
    if least := re.search(r">=? ?[0-9]", found["range"] or ""):
        body = f"{body.rstrip('.')}, {index} {least[0]}"
    return LineSeries(along, int(index) if index.isdigit() else index, body)


def named_part(text: str) -> tuple[str, str] | None:
    """Return the part of a table, and the entry, in a text such as "Row sums are A000079"."""
    found = _PART.fullmatch(text)
    return (found["part"].lower(), found["entry"].upper()) if found else None


def read_matrix_sum(text: str) -> Expr | None:
    """Read a whole text that adds and multiplies triangles. I is the identity matrix.

    >>> read_matrix_sum("A007318 - I, as infinite lower triangular matrices.")
    Node(op='-', args=('A007318', 'I'))
    """
    text = _MATRIX_WORDS.sub("", text) if len(text) <= _LONGEST else ""
    entries = list(dict.fromkeys(re.findall("A[0-9]{6}", text)))
    if not (_MATRIX_SUM.fullmatch(text) and 0 < len(entries) <= len(_STAND_INS)):
        return None
    names = dict(zip(_STAND_INS, entries, strict=False)) | {"w": "I"}
    for letter, name in names.items():
        text = text.replace(name, letter)
    found = substituted(read_expression(text), names)
    return found if isinstance(found, Node) else None


def plain_texts(text: str) -> list[str]:
    """Say in plain statements what a set phrase about a whole table says, if it is one.

    >>> plain_texts("Sum_{k=0..n} T(n,k)*x^k = A000007(n), 2^n for x = -1, 1 respectively.")[1]
    'Sum_{k=0..n} T(n,k)*x^k = 2^n, where x = 1'
    """
    if found := _ROW_POLYNOMIALS.fullmatch(text):
        return [_labelled(found)]
    if found := _BY_ENTRY.fullmatch(text):
        return ["T({},{}) = {}".format(*found.groups())]
    if found := _HEADED.fullmatch(text):
        return [found[1]]
    if len(text) > 2 * _LONGEST or not (found := _AT_POINTS.fullmatch(text)):
        return []
    values, points = re.split(r", *(?![^()]*\))", found["entries"]), found["points"].split(",")
    if len(values) != len(points):
        return []
    pairs = zip(values, points, strict=True)
    return [f"{found['left']}= {v}, where {found['letter']} = {x.strip()}" for v, x in pairs]
