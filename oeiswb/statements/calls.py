"""The grammar of what begins with a name: a variable, a term of a sequence, or a function.

A term is a(n-1), a[n-1], a_n or a_{n-1}. A function may also be written sigma_2(n), sin^2(x),
A'(x), f^[m](x), or as in LaTeX, binom{n}{k}.
"""

from itertools import pairwise

from oeiswb.core.anumbers import CITED
from oeiswb.core.errors import did_you_mean, quoted
from oeiswb.expr.functions import FUNCTIONS, spelled
from oeiswb.expr.tree import Expr, Node, as_test, node
from oeiswb.statements.conditions import condition_or_value
from oeiswb.statements.grammar import Grammar
from oeiswb.statements.sums import loop
from oeiswb.statements.tokens import NAME, NUMBER, OPENING, Token
from oeiswb.statements.vocabulary import CONSTANTS, LOOPS, function_named, is_letter

_MOST_DERIVATIVES = 8
# Calls that stand for an operator.
_OPERATORS = frozenset({"frac", "dfrac", "rational", "mod", "modp", "pow", "power", "if", "log2"})


def _is_sequence(parser: Grammar, name: str) -> bool:
    return is_letter(name) or name in parser.defined or bool(CITED.fullmatch(name))


def named(parser: Grammar) -> Expr:
    """Read a name, and whatever belongs to it."""
    token = parser.advance()
    name, after = token.text, parser.next
    if name in parser.variables and after.text != "_":
        return name
    if name.lower() in LOOPS:
        return loop(parser, name.lower())
    if _is_sequence(parser, name):
        if after.text in ("(", "_", "'") or (after.text == "[" and not after.spaced):
            return _call(parser, token)
        if after.text == "^" and parser.ahead(1).text == "[":
            return _iterate(parser, name)
        if _is_power_of_a_call(parser, name):
            return _call(parser, token)
        if is_letter(name):
            return name
        parser.unexpected(f"an index, as in {name}(n)")
    if name.lower() in CONSTANTS and after.text not in ("(", "["):
        return CONSTANTS[name.lower()]
    return _call(parser, token)


def _is_power_of_a_call(parser: Grammar, name: str) -> bool:
    """Tell that A^2(x) is A(x)^2, in a text that calls A elsewhere."""
    power, exponent, opening = map(parser.ahead, range(3))
    if (power.text, exponent.sort, opening.text) != ("^", NUMBER, "(") or opening.spaced:
        return False
    return name == "a" or any((f.text, g.text) == (name, "(") for f, g in pairwise(parser.tokens))


def _iterate(parser: Grammar, name: str) -> Expr:
    parser.take_all("^", "[")
    times = parser.closed(parser.expression(), "]")
    return node("iterate", Node(function_named(name) or name), times, *_arguments(parser))


def _arguments(parser: Grammar) -> list[Expr]:
    bracket = parser.expect(*OPENING)
    args: list[Expr] = []
    while not args or parser.take(","):
        if parser.ahead(1).text == "_" and parser.ahead(2).text in (",", "]"):  # a[n_] := ...
            args.append(parser.advance().text)
            parser.advance()
        else:
            args.append(condition_or_value(parser))
    parser.expect(OPENING[bracket])
    return args


def _subscripts(parser: Grammar) -> list[Expr]:
    if parser.next.text in OPENING:
        return _arguments(parser)
    if parser.next.sort == NUMBER:
        return [parser.atom()]
    if parser.next.sort != NAME or not (is_letter(parser.next.text) or parser.next.text == "phi"):
        parser.unexpected("an index, as in a_n or a_{n-1}")
    return [parser.advance().text]


def _base_follows(parser: Grammar) -> bool:
    """Tell that the 2 of log[2](x) is a base. That of log(2)(x+1) may be one."""
    opening, base, _, after = map(parser.ahead, range(4))
    if base.sort != NUMBER or after.text != "(" or after.spaced:
        return False
    return opening.text == "[" or not parser.doubt("is this the logarithm's argument, or its base?")


def _call(parser: Grammar, token: Token) -> Expr:
    name = token.text
    is_sequence = _is_sequence(parser, name)
    if not (is_sequence or function_named(name) or name.lower() in _OPERATORS):
        if parser.next.text not in ("(", "[", "_") or parser.next.spaced:
            parser.fail(f"the word {quoted(name)} is no part of a formula.", token)
        hint = did_you_mean(name, FUNCTIONS) or " `oeiswb families` lists the functions."
        parser.fail(f"unknown function {quoted(name)}.{hint}", token)
    if parser.next.text == "^" and parser.ahead(1).text == "[":
        return _iterate(parser, name)
    below = _subscripts(parser) if parser.take("_") else []
    if name == "log" and _base_follows(parser):
        base = parser.atom()
        return node("/", node("log", parser.atom()), node("log", base))
    if below and is_sequence:
        more = parser.next.text == "(" and not parser.next.spaced
        if more and parser.ahead(1).sort == NAME and parser.ahead(2).text == ")":
            below += _arguments(parser)  # P_n(x)
        return _meaning(parser, token, below)
    exponent = parser.atom() if parser.ahead(1).sort == NUMBER and parser.take("^") else None
    derivatives = 0
    while derivatives < _MOST_DERIVATIVES and parser.take("'"):
        derivatives += 1
    if derivatives and is_sequence and parser.next.text not in ("(", "["):
        result: Expr = name
        variable: Expr = "x"
    else:
        braced = parser.next.text == "{"
        args = _arguments(parser)
        if braced and name in ("binom", "frac", "dfrac"):
            args += _arguments(parser)
        result, variable = _meaning(parser, token, args + below), args[0]
    if derivatives and is_sequence and isinstance(variable, int):
        return node(name + "'" * derivatives, variable)  # the initial value A'(0)
    if derivatives and (not isinstance(variable, str) or (variable == "n" and parser.in_entry)):
        parser.fail("a derivative is read only at a variable, as in A'(x).", token)
    for _ in range(derivatives):
        result = node("diff", result, variable)
    return result if exponent is None else node("^", result, exponent)


def _meaning(parser: Grammar, token: Token, args: list[Expr]) -> Expr:
    """Return the tree of a call. C(n,k) is a binomial and C(n) a Catalan number, unless defined."""
    name = token.text
    if is_letter(name) and name in parser.defined:
        return Node(name, tuple(args))
    match name if is_letter(name) else name.lower(), args:
        case "C", [_] | [_, _]:
            return node("binomial" if len(args) == 2 else "catalan", *args)
        case "frac" | "dfrac" | "rational", [top, bottom]:
            return node("/", top, bottom)
        case "mod" | "modp", [value, modulus]:
            return node("mod", value, modulus)
        case "pow" | "power", [base, exponent]:
            return node("^", base, exponent)
        case "if", [test, yes, no]:
            return node("cases", as_test(test), yes, no)
        case "log2", [value]:
            return node("/", node("log", value), node("log", 2))
        case "log", [value, base] if "_" in parser.text[token.start : token.start + 4]:
            return node("/", node("log", value), node("log", base))
    if (tree := spelled(name, args)) is not None:
        return tree
    if not _is_sequence(parser, name):
        parser.fail(f"{name} cannot take {len(args)} argument(s).", token)
    return Node(name, tuple(args))
