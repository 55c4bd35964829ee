"""The grammar of what may stand before a formula: "Conjecture:", "E.g.f.:", "(2)" and the like.

To teach the reader another label, add a line to `_LABELS`.
"""

from dataclasses import replace
from typing import Any

from oeiswb.expr.tree import Expr, node
from oeiswb.statements.grammar import Grammar
from oeiswb.statements.statement import Statement
from oeiswb.statements.tokens import NAME, NUMBER, tokens_of
from oeiswb.statements.vocabulary import is_letter

# The phrases, parted by bars, and the fields of the statement that each of them sets.
_LABELS: list[tuple[str, dict[str, Any]]] = [
    ("conjecture|conjectured|conjecturally|empirical|empirically|apparently", {"conjecture": True}),
    ("it appears that|it seems that", {"conjecture": True}),
    ("d-finite with recurrence|recurrence relation|recurrence|recursion|formula|also|let", {}),
    ("g.f.|g.f|gf|o.g.f.|o.g.f|ogf", {"series": "g.f."}),
    ("expansion of", {"series": "g.f.", "expansion": True}),
    ("generating function|ordinary generating function|bivariate g.f.", {"series": "g.f."}),
    ("e.g.f.|e.g.f|egf|exponential generating function|bivariate e.g.f.", {"series": "e.g.f."}),
    ("dirichlet g.f.|dirichlet generating function", {"series": "Dirichlet g.f."}),
    ("multiplicative with|a(n) is multiplicative with", {"multiplicative": True}),
    ("triangle|triangle read by rows", {"shape": "triangle"}),
    ("array|square array|array read by antidiagonals", {"shape": "array downwards"}),
    ("square array read by antidiagonals", {"shape": "array downwards"}),
    ("square array read by antidiagonals downwards", {"shape": "array downwards"}),
    ("square array read by antidiagonals upwards", {"shape": "array upwards"}),
]
_BY_FIRST_WORD: dict[str, list[tuple[list[str], dict[str, Any]]]] = {}
for _phrases, _fields in _LABELS:
    for _phrase in _phrases.split("|"):
        _words = [token.text for token in tokens_of(_phrase)[:-1]]
        _BY_FIRST_WORD.setdefault(_words[0], []).append((_words, _fields))


def _label(parser: Grammar) -> dict[str, Any] | None:
    """Read the longest label that comes next."""
    phrases = _BY_FIRST_WORD.get(parser.next.text.lower(), [])
    for words, fields in sorted(phrases, key=lambda phrase: -len(phrase[0])):
        after = parser.ahead(len(words))
        is_call = after.text == "(" and not after.spaced and words[-1].isalpha()
        if not is_call and parser.take_all(*words):
            return fields
    return None


def _series_name(parser: Grammar) -> Expr | None:
    """Read "A(x) satisfies", and return A(x). In "A(x) = ...", it is left for the equation."""
    start = parser.place
    if parser.next.sort == NAME and is_letter(parser.next.text):
        name = parser.advance().text
        letters: list[str] = []
        while parser.take("," if letters else "(") and is_letter(parser.next.text):
            letters.append(parser.advance().text)
        if not letters or parser.take(")"):
            is_named = parser.take("satisfies", "where") or parser.take_all(",", "where")
            if is_named or parser.take(":"):
                parser.take(":")
                return node(name, *letters) if letters else name
    parser.go_to(start)
    parser.take("satisfies", "is", "=")
    parser.take(":")
    return None


def labelled(parser: Grammar) -> Statement:
    """Read the labels, and return a statement that has no equations yet."""
    statement = Statement(())
    opening, number, closing, after = map(parser.ahead, range(4))
    is_numeral = number.sort == NUMBER or number.text in ("ii", "iii", "iv")
    is_numbered = is_numeral and (opening.text, closing.text) == ("(", ")") and after.spaced
    if is_numbered and (after.sort == NAME or after.text == "("):
        parser.go_to(parser.place + 3)  # as the lines of an entry may be
    while (fields := _label(parser)) is not None:
        statement = replace(statement, **fields)
        parser.take(":", ",")
    return replace(statement, series_name=_series_name(parser)) if statement.series else statement
