"""Named transforms of sequences: "Euler transform of period 2 sequence [2, 1, ...]".

    statement = transform "of" source | transform "is" source | "convolution of" source "and" source
    source    = A-number | transform "of" source | ["period" N | "length" N] ["sequence"] list

The result is an equation of two trees. Their leaves are A-numbers, `ITSELF`, and lists: "listed"
has only the terms that it shows, "periodic" repeats them, and "constant" repeats the last one.
"""

import re

from oeiswb.expr.tree import Expr, Node, node
from oeiswb.statements.operations import TRANSFORMS
from oeiswb.statements.statement import Equation, Statement

ITSELF = "a"

_OF_TABLES = ("row_sums", "alternating_row_sums", "antidiagonal_sums", "mirror")
_PHRASES = {phrase: name for phrase, name in TRANSFORMS.items() if name not in _OF_TABLES} | {
    "möbius transform": "mobius",
    "inverse möbius transform": "inverse_mobius",
    "inverse weigh transform": "inverse_weigh",
    "inverse invert transform": "inverse_invert",
    "inverse stirling transform": "inverse_stirling",
    "exponential transform": "exp",
    "logarithmic transform": "log",
    "series reversion": "reversion",
    "convolution inverse": "convolution_inverse",
    "convolution square": "self_convolution",
    "self convolution": "self_convolution",
    "first difference": "differences",
    "differences": "differences",
    "second differences": "differences differences",
    "second partial sums": "partial_sums partial_sums",
    "second binomial transform": "binomial binomial",
    "third binomial transform": "binomial binomial binomial",
    "bisection": "bisection",
    "a bisection": "bisection",
}
_LONGEST = 1500  # characters
_MOST_NESTED = 3
_TRANSFORM = "(?:the )?(" + "|".join(sorted(_PHRASES, key=len, reverse=True)) + ")(?:ation)?"
_OF = re.compile(rf"{_TRANSFORM} of (.*)")
_IS = re.compile(rf"(?:its )?{_TRANSFORM}(?: of (?:this sequence|a\(n\)))? (?:is|gives?|are) (.*)")
_CONVOLUTION = re.compile(r"(?:the )?convolution (?:product )?of (.*) (?:and|with) (.*)")
_OPENING = re.compile(r"(?:equals|this sequence is|this is|also|a\(n\) =|a\(n\) is),? ")
# "the Bell numbers (A000110)" and "A000110 (Bell numbers)": a name that cannot alter the entry.
_NAME = r"(?:the )?(?:[a-z-]+ )?(?:numbers|primes|sequence)"
_ENTRY = re.compile(rf"(?:{_NAME},? )?\(?(a[0-9]{{6}})\)?(?: \({_NAME}\))?")
_LIST = re.compile(
    r"(?:an? |the )?(?:(period|length)[ -]([0-9]{1,3}) )?(?:sequence )?[(\[{]? ?"
    r"(-?[0-9]{1,40}(?: ?, ?-?[0-9]{1,40})*)(,? ?\.\.\.?)? ?[)\]}]?"
)


def _listed(found: re.Match[str]) -> Expr | None:
    sort, size, text, dots = found.groups()
    terms = [int(term) for term in text.split(",")]
    if sort and len(terms) != int(size):
        return None
    if sort:
        return node("periodic", *terms) if sort == "period" else node("constant", *terms, 0)
    is_constant = terms[-2:] == [0, 0] or terms[-3:] == terms[-1:] * 3
    return node("constant" if dots and is_constant else "listed", *terms)


def _applied(phrase: str, source: Expr) -> Expr:
    for name in _PHRASES[phrase].split():
        source = node(name, source)
    return source


def _source(text: str, depth: int = 0) -> Expr | None:
    if found := _ENTRY.fullmatch(text):
        return found[1].upper()
    if found := _LIST.fullmatch(text):
        return _listed(found)
    if depth == _MOST_NESTED:
        return None
    if found := _OF.fullmatch(text):
        inner = _source(found[2], depth + 1)
        return inner and _applied(found[1], inner)
    if found := _CONVOLUTION.fullmatch(text):
        first = _source(found[1], _MOST_NESTED)
        second = first if found[2] == "itself" else _source(found[2], _MOST_NESTED)
        return first and second and node("convolution", first, second)
    return None


def read_transform(text: str) -> Statement | None:
    """Read a whole text that names a transform. Any other text gives None.

    >>> read_transform("Moebius transform is period 2 sequence [1, -1, ...].").equations[0].sides
    (Node(op='mobius', args=('a',)), Node(op='periodic', args=(1, -1)))
    >>> print(read_transform("Partial sums of A000045, halved."))
    None
    """
    text = " ".join(text.lower().split())
    if len(text) > _LONGEST:
        return None
    text = text if text.endswith("..") else text.removesuffix(".").rstrip()
    text = text[found.end() :] if (found := _OPENING.match(text)) else text
    left: Expr = ITSELF
    if found := _IS.fullmatch(text):
        left, right = _applied(found[1], ITSELF), _source(found[2])
    else:
        right = _source(text) if _OF.match(text) or _CONVOLUTION.match(text) else None
    if right is None or not (isinstance(left, Node) or isinstance(right, Node)):
        return None
    return Statement((Equation((left, right)),), series="transform")
