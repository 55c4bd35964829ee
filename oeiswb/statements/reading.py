"""The grammar of statements. A text is read whole or not at all, and nothing is executed.

    statement = {label} clause {separator clause} ["."] [signature]
    separator = "," | ";" | "." | new line | "and" | "with" | "where" | ...
    clause    = chain [("for" | "if") condition | "otherwise"]
              | ["for" | "if"] condition                    the range of the clause next to it
              | "otherwise" chain
    chain     = expression {"=" expression} ["(" "mod" expression ")"] | expression "~" expression

A chain with one side, after a case, gives another case of the same term.
"""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from oeiswb.expr.tree import Expr, Node, is_test, negated, node, operators, variables
from oeiswb.statements.conditions import all_of, condition, conjuncts, stated_modulus
from oeiswb.statements.expressions import Parser
from oeiswb.statements.labels import labelled
from oeiswb.statements.statement import Equation, Statement
from oeiswb.statements.tokens import DECIMAL, END, NAME, NEW_LINE, NUMBER, NotUnderstood
from oeiswb.statements.vocabulary import is_letter

MAX_LENGTH = 20_000
_SIGNATURE = re.compile(
    r"(?:\s(?:[-–] _[A-Z][^=<>\n]*|[-–] [A-Z][A-Za-z. ]*, [A-Z][a-z]{2} [0-9]{2} [0-9]{4}\.?"
    r"|\[(?:From )?_[A-Z][^=<>\]\n]*\]\.?|\(End\)\.?))+\s*\Z"
)
_MARKS = (",", ";", ".", NEW_LINE)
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


class _Range(NamedTuple):
    """A condition that stands by itself. If it `leads`, it belongs to the equation after it."""

    test: Expr
    leads: bool


def _is_exception(parser: Parser) -> bool:
    """Tell "unless n = 0" and "except for n = 0" from "except a(0) = 1"."""
    if parser.next.text != "except":
        return parser.next.text == "unless"
    is_letter_next = parser.ahead(2).text in parser.variables
    return parser.ahead(1).text in ("for", "when", "if", "at") and is_letter_next


def _separator(parser: Parser) -> set[str]:
    """Read the marks and the words that stand between two clauses."""
    found = set()
    while not _is_exception(parser) and (word := parser.take(*_MARKS, *_BEFORE_A_CLAUSE)):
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
        return negated(condition(parser))
    if not (parser.take(*_BEFORE_A_CONDITION) or bracketed):
        return None
    parser.take("all", "every", "any", "each")
    test = condition(parser)
    while bracketed and parser.take(","):
        test = all_of(test, condition(parser))
    return parser.closed(test, ")") if bracketed else test


def _listed_values(parser: Parser) -> list[Equation]:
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


def _clause(parser: Parser, before: Equation | None, fresh: bool) -> Equation | _Range:
    """Read a clause. It is `fresh` if it begins a sentence, or follows a semicolon."""
    first = parser.next
    if (test := _stated_condition(parser)) is not None:
        joined = parser.take(":", "then") or parser.next.text not in (*_MARKS, "and", "with", "")
        return _Range(test, fresh or bool(joined))
    if otherwise := bool(parser.take("otherwise", "else")):
        parser.take(",", ":")
    repeated = parser.take("=")
    found = _chain(parser)
    if not isinstance(found, Equation):
        if not (parser.in_entry and (fresh or before is None) and _bounds_a_term(found)):
            return _Range(found, leads=bool(parser.take(":")))
        found = Equation((found, 1))  # a test counts as 1 where it holds
    if parser.in_entry and (parser.take("iff") or parser.take_all("if", "and", "only", "if")):
        if len(found.sides) != 2 or found.modulus is not None:
            parser.fail("expected one equation before 'iff'.", first)
        found = Equation((node("==", *found.sides), condition(parser)))
    test = _stated_condition(parser)
    if test is None and parser.next.text == "otherwise" and parser.ahead(1).text in (*_MARKS, ""):
        otherwise = bool(parser.advance())
    is_case = otherwise or test is not None
    if before and len(found.sides) == 1 and not is_case and _is_maples(parser, before, found):
        return replace(found, sides=(found.sides[0], 0))
    if before and (repeated or len(found.sides) == 1):
        if not (is_case and len(before.sides) > 1):
            parser.fail("expected an equation or a condition here.", first)
        found = replace(found, sides=(before.sides[0], *found.sides))
    return replace(found, condition=test, otherwise=otherwise)


def _with_ranges(parser: Parser, clauses: list[Equation | _Range]) -> list[Equation]:
    """Give each condition that stands by itself to the equation that has its letters."""
    equations = {m: clause for m, clause in enumerate(clauses) if isinstance(clause, Equation)}
    leading = was_led = False
    for place, clause in enumerate(clauses):
        if isinstance(clause, Equation):
            leading, was_led = False, leading
            continue
        # In "for even n, a(n) = 0, for odd n, a(n) = 1", the second case leads as the first did.
        letters, leading = variables(clause.test), leading or clause.leads or was_led
        fitting = [
            m
            for m, equation in equations.items()
            if letters & equation.variables and not isinstance(equation.sides[0], str)
        ] or [m for m, equation in equations.items() if letters & equation.variables]
        earlier, later = [m for m in fitting if m < place][-1:], [m for m in fitting if m > place]
        if not (chosen := later + earlier if leading else earlier + later):
            parser.fail("a condition here has no formula with its letters.", parser.tokens[0])
        old = equations[chosen[0]]
        equations[chosen[0]] = replace(
            old, condition=all_of(*conjuncts(old.condition), clause.test)
        )
    return list(equations.values())


def _statement(parser: Parser) -> Statement:
    statement = labelled(parser)
    final = [token.text for token in parser.tokens[-3:-1] if token.text != "."][-1:]
    is_set = final == ["}"] and sum(token.text == "{" for token in parser.tokens) == 1
    closing = "}" if is_set and parser.take("{") else ""
    clauses: list[Equation | _Range] = []
    last: Equation | None = None
    count, first_helper, between, in_brackets = 0, None, {"."}, False
    while not clauses or parser.next.text != closing:
        is_led = any(isinstance(clause, _Range) and clause.leads for clause in clauses[-1:])
        is_begun = parser.next.text in ("otherwise", "else") or parser.initial_value_follows()
        if not (between or is_led or is_begun):
            parser.unexpected("an operator, a comma or the end of the formula")
        if "where" in between and first_helper is None:
            first_helper = count
        fresh = not between.isdisjoint({";", ".", "and", NEW_LINE})
        found: list[Equation | _Range] = [*_listed_values(parser)]
        for clause in found or [_clause(parser, last, fresh)]:
            clauses.append(clause)
            if isinstance(clause, Equation):
                last, count = clause, count + 1
        if not in_brackets and parser.ahead(1).text == "with":  # (with a(0) = 1)
            in_brackets = bool(parser.take("("))
        elif in_brackets and parser.take(")"):
            in_brackets = False
        between = _separator(parser)
    if in_brackets:
        parser.unexpected("')'")
    if closing:
        parser.advance()
        parser.take(".")
    if parser.next.sort != END or not between <= set(_MARKS):
        parser.unexpected("the end of the formula" if closing else "another clause")
    if last is None:
        parser.fail("this is a condition or an inequality, and no formula.", parser.tokens[0])
    equations = _with_ranges(parser, clauses)
    main, after = equations[:first_helper], equations[len(equations[:first_helper]) :]
    own = {_head(equation) for equation in main} - {None}
    return replace(
        statement,
        equations=(*main, *(e for e in after if _head(e) in own or not main)),
        helpers=tuple(e for e in after if _head(e) not in own and main),
        doubts=tuple(parser.doubts.values()),
    )


def _head(equation: Equation) -> str | None:
    left = equation.sides[0]
    return left.op if isinstance(left, Node) else None


def _parser(text: str, alternatives: Collection[int] = (), own: Collection[str] = ()) -> Parser:
    if len(text) > MAX_LENGTH:
        raise NotUnderstood(text, MAX_LENGTH, f"a formula is limited to {MAX_LENGTH:,} characters.")
    return Parser(text, alternatives, own)


def read(text: str, alternatives: Collection[int] = ()) -> Statement:
    """Read a whole text, or raise `NotUnderstood`. Only a signature at its end is left out.

    To try the other reading of one of the statement's `doubts`, give its position among the
    `alternatives`.

    >>> from oeiswb.expr.printers.text import written
    >>> statement = read("For n > 0, a(n) = 2a(n-1) + (2n-1)!!; a(0) = 1. - _Ada Byron_, 1843")
    >>> (rule,), (start,) = statement.rules, statement.initial_values
    >>> rule.condition, start.sides
    (Node(op='>', args=('n', 0)), (Node(op='a', args=(0,)), 1))
    >>> read("a(n) = n^2, the squares")
    Traceback (most recent call last):
    oeiswb.statements.tokens.NotUnderstood: Formula, position 13: the word 'the' is no part of a formula.
      a(n) = n^2, the squares
                  ^
    """  # noqa: E501
    return _statement(_parser(unsigned(text), alternatives))


def read_in_entry(
    text: str, alternatives: Collection[int] = (), explained: Collection[str] = ()
) -> Statement:
    """Read a sentence of an entry, which may also be an inequality, or have special functions.

    The line says elsewhere what the `explained` names mean.
    """
    return _statement(Parser(text, alternatives, explained, in_entry=True))


def unsigned(line: str) -> str:
    """Return a line without the signature at its end."""
    signature = _SIGNATURE.search(line, max(0, len(line) - 300))
    return line[: signature.start()] if signature else line


def read_expression(text: str, own_names: Collection[str] = ()) -> Expr:
    """Read a whole text that is one expression, perhaps in cases.

    >>> from oeiswb.expr.printers.text import written
    >>> written(read_expression("Sum[Binomial[n,k]^2, {k,0,n}]"))
    'Sum_{k=0..n} binomial(n,k)^2'
    """
    parser = _parser(text, own=own_names)
    result = parser.cases()
    if parser.next.sort != END:
        parser.unexpected("an operator or the end of the formula")
    return result


def read_condition(text: str) -> Expr:
    """Read a whole text that is one condition."""
    parser = _parser(text)
    result = condition(parser)
    if parser.next.sort != END or not is_test(result):
        parser.unexpected("the end of the condition")
    return result
