"""The grammar of a statement's clauses, and of what stands between them.

    separator = "," | ";" | "." | new line | "and" | "with" | "where" | ...
    clause    = chain [("for" | "if") condition | "otherwise"]
              | ["for" | "if"] condition                    the range of the clause next to it
              | "otherwise" chain
    chain     = expression {"=" expression} ["(" "mod" expression ")"] | expression "~" expression

A chain with one side, after a case, gives another case of the same term.
In an entry, a clause may also be an inequality, or a chain with "iff" and a condition.
"""

from dataclasses import replace
from typing import NamedTuple

from oeiswb.expr.tree import Expr, Node, negated, node, operators
from oeiswb.statements.conditions import all_of, condition, conjuncts, stated_modulus
from oeiswb.statements.expressions import Parser
from oeiswb.statements.statement import Equation
from oeiswb.statements.tokens import DECIMAL, NAME, NEW_LINE, NUMBER
from oeiswb.statements.vocabulary import is_letter

MARKS = (",", ";", ".", NEW_LINE)
_BEFORE_A_CONDITION = ("for", "if", "when", "whenever")
_BEFORE_A_CLAUSE = (
    "and",
    "with",
    "where",
    "then",
    "given",
    "except",
    "but",
    "starting",
    "thereafter",
)
_FILLERS = [
    (*first, noun) for first in (("initial",), ("the", "initial")) for noun in ("values", "value")
] + [("initial", "conditions"), ("initial", "condition"), ("initial", "terms")]
_AND_SO = [
    phrase.split()
    for phrase in ("satisfies", "that is", "also", "after which", "hence", "thus", "so", "i . e .")
]
_ONLY_IN_CONDITIONS = frozenset({"<", "<=", ">", ">=", "!=", "is", "odd", "even", "divides"})


class Range(NamedTuple):
    """A condition that stands by itself. If it `leads`, it belongs to the equation after it."""

    test: Expr
    leads: bool


def _is_exception(parser: Parser) -> bool:
    """Tell "unless n = 0" and "except for n = 0" from "except a(0) = 1"."""
    if parser.next.text != "except":
        return parser.next.text == "unless"
    word, is_letter_next = parser.ahead(1).text, parser.ahead(2).text in parser.variables
    return word in ("when", "if") or (word in ("for", "at") and is_letter_next)


def separator(parser: Parser) -> set[str]:
    """Read the marks and the words that stand between two clauses."""
    found = set()
    while not _is_exception(parser) and (word := parser.take(*MARKS, *_BEFORE_A_CLAUSE)):
        found.add(word)
    may_go_on = parser.in_entry and parser.next.sort == NAME
    if may_go_on and any(parser.take_all(*phrase) for phrase in _AND_SO):
        parser.take(":", ",")
        found.add("and")
    if parser.next.sort == NAME and any(parser.take_all(*filler) for filler in _FILLERS):
        parser.take(":")
        found.add("with")
    return found


def _stated_condition(parser: Parser) -> Expr | None:
    """Read "for n > 1", "if n is even" or "(n > 1)", if one comes next."""
    bracketed = parser.is_remark() and parser.ahead(1).text != "with" and parser.take("(")
    if not bracketed and _is_exception(parser):
        parser.go_to(parser.place + (1 if parser.next.text == "unless" else 2))
        exception = negated(condition(parser))
        if parser.next.text in MARKS and parser.ahead(1).text == "then":
            parser.fail("write the exception as a case, with 'if' and 'otherwise'.")
        return exception
    if not (parser.take(*_BEFORE_A_CONDITION) or bracketed):
        return None
    parser.take("all", "every", "any", "each")
    test = condition(parser)
    while bracketed and parser.take(","):
        test = all_of(test, condition(parser))
    return parser.closed(test, ")") if bracketed else test


def listed_values(parser: Parser) -> list[Equation]:
    """Read a(0..2) = 1, 1, 2, if that comes next."""
    sorts = [parser.ahead(m).sort for m in (0, 2)]
    if sorts != [NAME, NUMBER] or (parser.ahead(1).text, parser.ahead(3).text) != ("(", ".."):
        return []
    name = parser.advance().text
    parser.expect("(")
    first, last = parser.closed(parser.atom(), ".."), parser.closed(parser.atom(), ")")
    parser.expect("=")
    if not (isinstance(first, int) and isinstance(last, int) and first <= last):
        parser.fail("the indexes of a list of terms must be numbers, as in a(0..2) = 1, 1, 2.")
    values = [parser.expression()]
    while len(values) <= last - first:
        parser.expect(",")
        values.append(parser.expression())
    return [Equation((node(name, m), value)) for m, value in enumerate(values, first)]


def _approximation(parser: Parser, sides: list[Expr]) -> bool:
    """Pass over the 1.414... of "r = sqrt(2) = 1.414...", which adds nothing to the exact value."""
    sign = int(parser.next.text == "-")
    is_cut_off = parser.ahead(sign).sort == DECIMAL and parser.ahead(sign + 1).text in ("...", "..")
    is_exact = len(sides) > 1 or (isinstance(sides[0], Node) and "a" not in operators(sides[0]))
    if not (parser.in_entry and is_cut_off and is_exact):
        return False
    parser.go_to(parser.place + sign + 2)
    return True


def _chain(parser: Parser) -> Equation | Expr:
    """Read an equation, or what turns out to be a condition."""
    start = parser.place
    if parser.ahead(1).text == "=" and parser.ahead(3).text == "->":  # Maple's a := n -> n^2
        head = node(parser.next.text, parser.ahead(2).text)
        parser.go_to(start + 4)
        return Equation((head, parser.expression()))
    sides = [parser.expression()]
    several = parser.next.text == "," and is_letter(parser.ahead(1).text)
    if parser.next.text in _ONLY_IN_CONDITIONS or (several and isinstance(sides[0], str)):
        parser.go_to(start)
        return condition(parser)
    if parser.take("~"):
        return Equation((sides[0], parser.expression()), relation="~")
    while parser.take("=", "=="):
        if not _approximation(parser, sides):
            sides.append(parser.expression())
    if isinstance(sides[0], str) and (parser.next.text == ".." or parser.ahead(2).text == "..."):
        parser.go_to(start)  # k = 0..n
        return condition(parser)
    return Equation(tuple(sides), modulus=stated_modulus(parser) if len(sides) > 1 else None)


def _bounds_a_term(test: Expr) -> bool:
    """Tell an inequality that is a claim, as a(n) <= 2^n is, from a range."""
    return "a" in operators(test) and all(
        isinstance(part, Node) and part.op in ("<", "<=", ">", ">=") for part in conjuncts(test)
    )


def _is_maples(parser: Parser, before: Equation, found: Equation) -> bool:
    """Tell the recurrence in {a(0) = 1, (n+1)*a(n) - a(n+1)}, from which Maple leaves "= 0" out."""
    is_recurrence = operators(found.sides[0]).count("a") > 1
    return is_recurrence and before.is_initial_value and "{" in parser.text


def next_clause(parser: Parser, before: Equation | None, fresh: bool) -> Equation | Range:
    """Read a clause. It is `fresh` if it begins a sentence, or follows a semicolon."""
    first = parser.next
    if (test := _stated_condition(parser)) is not None:
        joined = parser.take(":", "then") or parser.next.text not in (*MARKS, "and", "with", "")
        return Range(test, fresh or bool(joined))
    if otherwise := bool(parser.take("otherwise", "else")):
        parser.take(",", ":")
    repeated = parser.take("=")
    found = _chain(parser)
    if not isinstance(found, Equation):
        if not (parser.in_entry and (fresh or before is None) and _bounds_a_term(found)):
            return Range(found, leads=bool(parser.take(":")))
        found = Equation((found, 1))  # a test counts as 1 where it holds
    if parser.in_entry and (parser.take("iff") or parser.take_all("if", "and", "only", "if")):
        if len(found.sides) != 2 or found.modulus is not None:
            parser.fail("expected one equation before 'iff'.", first)
        found = Equation((node("==", *found.sides), condition(parser)))
    test = _stated_condition(parser)
    if test is None and parser.next.text == "otherwise" and parser.ahead(1).text in (*MARKS, ""):
        otherwise = bool(parser.advance())
    is_case = otherwise or test is not None
    if before and len(found.sides) == 1 and not is_case and _is_maples(parser, before, found):
        return replace(found, sides=(found.sides[0], 0))
    if before and (repeated or len(found.sides) == 1):
        if not (is_case and len(before.sides) > 1):
            parser.fail("expected an equation or a condition here.", first)
        found = replace(found, sides=(before.sides[0], *found.sides))
    return replace(found, condition=test, otherwise=otherwise)
