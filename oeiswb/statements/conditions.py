"""The grammar of conditions, which give a range or a case.

condition  = all {"or" all}
all        = comparison {"and" comparison}
comparison = expression relation expression {relation expression}       0 <= k <= n
           | letter {"," letter} relation expression                    n, k >= 0
           | expression "=" expression ".." expression                  k = 0..n
           | expression "=" expression "(" "mod" expression ")"
           | expression ["is"] ["not"] property | property expression   n is odd, even n > 2
           | expression ("divides" | "|") expression
"""

from oeiswb.expr.tree import INFINITY, Expr, Node, is_test, negated, node, parsed, substituted
from oeiswb.statements.grammar import Grammar
from oeiswb.statements.tokens import NAME, NUMBER

RELATIONS = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "!=": "!=", "=": "==", "==": "=="}
# The test that each adjective or noun puts to a number m.
QUALITIES = {
    "even": "m % 2 == 0",
    "odd": "m % 2 == 1",
    "prime": "isprime(m) == 1",
    "primes": "isprime(m) == 1",
    "composite": "m > 1 and isprime(m) == 0",
    "nonprime": "isprime(m) == 0",
    "positive": "m > 0",
    "nonnegative": "m >= 0",
    "nonzero": "m != 0",
    "squarefree": "mobius(m) != 0",
    "square": "isqrt(m)^2 == m",
    "triangular": "isqrt(8*m+1)^2 == 8*m+1",
}
_PROPERTIES = tuple(QUALITIES)
_NOUNS = ("integer", "integers", "number", "numbers")
_AFTER_THE_SUBJECT = frozenset({*RELATIONS, *_PROPERTIES, "is", "divides", "does"})


def all_of(*tests: Expr) -> Expr:
    """Join tests by "and", in one flat node."""
    parts = [part for test in tests for part in conjuncts(test)]
    return parts[0] if len(parts) == 1 else node("and", *parts)


def conjuncts(test: Expr | None) -> tuple[Expr, ...]:
    """Return the tests that must all hold. There are none if nothing is asked."""
    if test is None:
        return ()
    return test.args if isinstance(test, Node) and test.op == "and" else (test,)


def _having(quality: str, subject: Expr) -> Expr:
    return substituted(parsed(QUALITIES[quality]), {"m": subject})


def _qualities(parser: Grammar) -> list[str]:
    """Read words such as "an odd prime", "a perfect square" or "positive integers"."""
    start = parser.place
    parser.take("a", "an")
    parser.take("perfect")
    found = []
    while parser.next.text in _PROPERTIES and not _is_call(parser):
        found.append(parser.advance().text)
    if not (parser.take(*_NOUNS) or found):
        parser.go_to(start)
    return found


def _is_call(parser: Grammar) -> bool:
    return parser.ahead(1).text == "(" and not parser.ahead(1).spaced


def condition(parser: Grammar, subject: Expr | None = None) -> Expr:
    """Read a condition, whose first expression may have been read already as the `subject`."""
    options = [_all(parser, subject)]
    while parser.take("or"):
        last = options[-1]
        lone = parser.next.sort == NUMBER and parser.ahead(1).text not in (*RELATIONS, "|", "*")
        if lone and isinstance(last, Node) and last.op == "==" and isinstance(last.args[1], int):
            options.append(node("==", last.args[0], parser.expression()))  # n = 0 or 1
        else:
            options.append(_all(parser, None))
    return options[0] if len(options) == 1 else node("or", *options)


def condition_or_value(parser: Grammar) -> Expr:
    """Read what stands in brackets. A condition counts as 1 or 0 there."""
    first = parser.expression()
    if parser.next.text in _AFTER_THE_SUBJECT or parser.next.text in ("and", "or", "|"):
        return condition(parser, first)
    return parser.cases(first)


def _all(parser: Grammar, subject: Expr | None) -> Expr:
    tests = [_comparison(parser, subject)]
    while parser.next.text == "and" and not _clause_follows(parser):
        parser.advance()
        tests.append(_comparison(parser, None))
    return all_of(*tests)


def _clause_follows(parser: Grammar) -> bool:
    """Tell "for n > 1 and a(0) = 1" from "if n > 1 and a(n-1) = 0"."""
    if parser.ahead(1).text in ("for", "if", "with", "where", "otherwise"):
        return True
    if parser.ahead(1).text not in parser.defined:
        return False
    for distance in range(2, len(parser.tokens) - parser.place):
        if (text := parser.ahead(distance).text) in RELATIONS:
            return text == "="
        if text == "-" and parser.ahead(distance - 1).sort == NAME:
            return False
    return False


def _comparison(parser: Grammar, subject: Expr | None) -> Expr:
    if subject is not None:
        return _predicate(parser, subject)
    if qualities := _qualities(parser):
        subject = parser.expression()
        more = [_predicate(parser, subject)] if parser.next.text in RELATIONS else []
        return all_of(*(_having(quality, subject) for quality in qualities), *more)
    subjects = [parser.expression()]
    while (
        isinstance(subjects[-1], str) and parser.next.text == "," and parser.ahead(1).sort == NAME
    ):
        parser.advance()
        subjects.append(parser.expression())
    if len(subjects) == 1:
        return _predicate(parser, subjects[0])
    relation, bound = RELATIONS[parser.expect(*RELATIONS)], parser.expression()
    return all_of(*(node(relation, letter, bound) for letter in subjects))


def _predicate(parser: Grammar, subject: Expr) -> Expr:
    if parser.next.text in RELATIONS:
        return _related(parser, subject)
    if parser.take("divides", "|"):
        return node("==", node("mod", parser.expression(), subject), 0)
    if parser.take_all("does", "not", "divide"):
        return node("!=", node("mod", parser.expression(), subject), 0)
    if is_test(subject):
        return subject
    verb, opposite = parser.take("is"), parser.take("not")
    if (
        parser.take_all("divisible", "by")
        or parser.take_all("a", "multiple", "of")
        or parser.take_all("multiple", "of")
    ):
        test: Expr = node("==", node("mod", subject, parser.expression()), 0)
    elif parser.take_all("a", "power", "of", "2"):
        test = node("==", node("hammingweight", subject), 1)
    elif qualities := _qualities(parser):
        more = [_related(parser, subject)] if parser.next.text in RELATIONS else []  # n odd > 1
        test = all_of(*(_having(quality, subject) for quality in qualities), *more)
    elif verb:
        parser.unexpected("'even', 'odd', 'prime' or 'divisible by'")
    else:
        parser.unexpected("a condition, such as n > 1 or n is even")
    return negated(test) if opposite else test


def _related(parser: Grammar, left: Expr) -> Expr:
    tests: list[Expr] = []
    while parser.next.text in RELATIONS:
        relation, right = RELATIONS[parser.advance().text], parser.expression()
        if relation == "==" and (listed := _values(parser, left, right)):
            return all_of(*tests, listed)
        modulus = stated_modulus(parser)
        match right:
            case Node("mod", (int(residue), divisor)) if relation in ("==", "!="):
                right, modulus = residue, divisor  # n = 1 mod 3
        if modulus is not None:
            if not (isinstance(right, int) and isinstance(modulus, int) and right < modulus):
                right = node("mod", right, modulus)
            left = node("mod", left, modulus)
        tests.append(node(relation, left, right))
        left = right
    return all_of(*tests)


def stated_modulus(parser: Grammar) -> Expr | None:
    """Read "(mod m)", if that comes next."""
    return parser.closed(parser.expression(), ")") if parser.take_all("(", "mod") else None


def _values(parser: Grammar, subject: Expr, first: Expr) -> Expr | None:
    """Read the rest of k = 0..n, of n = 1, 2, 3, ... or of n = 0, 1."""
    if parser.take("..", "..."):
        last = parser.expression()
        above = [] if last == INFINITY else [node("<=", subject, last)]
        return all_of(node(">=", subject, first), *above)
    values = [first]
    while isinstance(first, int) and parser.next.text == ",":
        if parser.ahead(1).text == "...":
            if values != list(range(first, first + len(values))):
                parser.fail("only numbers that count by 1 can be continued by dots.")
            parser.take_all(",", "...")
            last = parser.expression() if parser.take(",") else INFINITY
            above = [] if last == INFINITY else [node("<=", subject, last)]
            return all_of(node(">=", subject, first), *above)
        if parser.ahead(1).sort != NUMBER or parser.ahead(2).text not in (",", ";", ".", ":", ""):
            break
        parser.advance()
        values.append(parser.expression())
    return node("or", *(node("==", subject, v) for v in values)) if len(values) > 1 else None
