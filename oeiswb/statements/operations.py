"""Definitions by an operation on other entries: "A065941 * A007318", "Row sums of A008292".

    operation = transform "of" operation | factor {"*" factor}
    factor    = (A-number | "(" operation ")" | "[" operation "]") ["^" integer]

A product or a power is one of lower triangular matrices. Words that only say so are passed over.
The result is a tree whose leaves are A-numbers, and whose nodes are named as in recipes.
"""

import re

from oeiswb.expr.tree import Expr, node

_LONGEST = 400  # characters
_MOST_ENTRIES = 6
_HIGHEST_POWER = 10

_POWERS = {"matrix inverse": -1, "inverse": -1, "matrix square": 2, "square": 2}
_POWERS |= {"matrix cube": 3, "cube": 3}
TRANSFORMS = {
    "binomial transform": "binomial",
    "inverse binomial transform": "inverse_binomial",
    "euler transform": "euler",
    "inverse euler transform": "inverse_euler",
    "weigh transform": "weigh",
    "invert transform": "invert",
    "inverti transform": "inverse_invert",
    "stirling transform": "stirling",
    "boustrophedon transform": "boustrophedon_transform",
    "moebius transform": "mobius",
    "mobius transform": "mobius",
    "inverse moebius transform": "inverse_mobius",
    "inverse mobius transform": "inverse_mobius",
    "partial sums": "partial_sums",
    "partial products": "partial_products",
    "first differences": "differences",
    "self-convolution": "self_convolution",
    "row sums": "row_sums",
    "alternating row sums": "alternating_row_sums",
    "antidiagonal sums": "antidiagonal_sums",
    "diagonal sums": "antidiagonal_sums",
    "mirror": "mirror",
    "mirror image": "mirror",
    "row reversal": "mirror",
    "reversal": "mirror",
    "transpose": "mirror",
}
_IDLE = re.compile(
    r"\([a-z]{2,} [^()]*\)|\bt\(n, ?k\)|\bread by rows\b|\bmatrix product\b|\bconsidered\b"
    r"|\b(?:equals|the|an?|as|infinite|lower|triangular|triangle|number|matrices|sequence|in)\b"
    r"|\bmatrix\b(?! (?:inverse|square|cube))|[,:.=]"
)
_TOKEN = re.compile(r"a[0-9]{6}\b|-?[0-9]{1,9}|[a-z][a-z-]*|\S")


class _NoOperation(Exception):
    """The text is something else."""


def _power(base: Expr, exponent: int) -> Expr:
    if not 0 < abs(exponent) <= _HIGHEST_POWER or len(str(base)) > _LONGEST:
        raise _NoOperation
    result = base = node("matrix_inverse", base) if exponent < 0 else base
    for _ in range(abs(exponent) - 1):
        result = node("matrix_product", result, base)
    return result


def _take(tokens: list[str], *wanted: str) -> bool:
    if found := tuple(tokens[: len(wanted)]) == wanted:
        del tokens[: len(wanted)]
    return found


def _exponent(tokens: list[str]) -> int:
    bracketed = _take(tokens, "(")
    text = tokens.pop(0) if tokens else ""
    if not re.fullmatch("-?[0-9]+", text) or (bracketed and not _take(tokens, ")")):
        raise _NoOperation
    return int(text)


def _factor(tokens: list[str]) -> Expr:
    first = tokens.pop(0) if tokens else ""
    if re.fullmatch("a[0-9]{6}", first):
        base: Expr = first.upper()
    elif closing := {"(": ")", "[": "]"}.get(first):
        base = _operation(tokens)
        if not _take(tokens, closing):
            raise _NoOperation
    else:
        raise _NoOperation
    return _power(base, _exponent(tokens)) if _take(tokens, "^") else base


def _operation(tokens: list[str]) -> Expr:
    while _take(tokens, "of"):  # as in "Square of (the matrix) of A056857"
        pass
    for phrase, name in TRANSFORMS.items():
        if _take(tokens, *phrase.split(), "of"):
            return node(name, _operation(tokens))
    for phrase, exponent in _POWERS.items():
        if _take(tokens, *phrase.split(), "of"):
            return _power(_operation(tokens), exponent)
    result = _factor(tokens)
    while _take(tokens, "*"):
        result = node("matrix_product", result, _factor(tokens))
    return result


def read_operation(text: str) -> Expr | None:
    """Read a whole text that is an operation on entries. Any other text gives None.

    >>> read_operation("Triangle read by rows: A007318^(-1) * A132812.").args
    (Node(op='matrix_inverse', args=('A007318',)), 'A132812')
    >>> read_operation("Row sums of triangle A008292")
    Node(op='row_sums', args=('A008292',))
    >>> print(read_operation("Row sums of A008292, halved"))
    None
    """
    tokens = _TOKEN.findall(_IDLE.sub(" ", text[:_LONGEST].lower()))
    entries = sum(token[1:].isdigit() and token[0] == "a" for token in tokens)
    brackets = sum(map(tokens.count, "(["))
    if len(text) > _LONGEST or not 0 < entries <= _MOST_ENTRIES or brackets > 2 * _MOST_ENTRIES:
        return None
    try:
        result = _operation(tokens)
    except _NoOperation:
        return None
    return None if tokens or isinstance(result, str) else result
