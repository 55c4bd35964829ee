"""The grammar of what only the lines of entries have: special functions, and operators in words.

    borrowed = special "(" arguments ")" | "hypergeom" "(" list "," list "," expression ")"
             | "Integral" expression "dx" | "d/dx" product
             | "coefficient of" letter "^" exponent "in" expression
             | ("numerator" | "denominator") "of" expression

A typed formula must define terms, so it is not offered these.
"""

from oeiswb.expr.tree import Expr, Node, node, parsed, substituted
from oeiswb.statements.grammar import Grammar
from oeiswb.statements.tokens import NAME, NUMBER, OPENING

# The node that each name stands for, and the number of its arguments.
_SPECIAL = {
    "eta": ("eta", 1),
    "psi": ("psi", 1),
    "chi": ("chi", 1),
    "besseli": ("besseli", 2),
    "besselj": ("besselj", 2),
    "pell": ("A000129", 1),
    "motzkin": ("A001006", 1),
    "jacobsthal": ("A001045", 1),
    "primorial": ("A002110", 1),
    "composite": ("A002808", 1),
    "rad": ("A007947", 1),
    "gpf": ("A006530", 1),
    "lpf": ("A020639", 1),
    "spf": ("A020639", 1),
    "sopf": ("A008472", 1),
    "sopfr": ("A001414", 1),
    "usigma": ("A034448", 1),
    "core": ("A007913", 1),
    "wt": ("hammingweight", 1),
}
_RECIPROCALS = {"csc": "sin", "cot": "tan", "csch": "sinh", "coth": "tanh"}
# The polynomial of degree m in x. Those of Chebyshev and Legendre are symmetric in a negative m.
_POLYNOMIALS = {
    "chebyshevt": "sum(binomial(abs(m),2*j)*(x^2-1)^j*x^(abs(m)-2*j), j, 0, floor(abs(m)/2))",
    "chebyshevu": "sign(m+1)*sum(binomial(abs(m+1),2*j+1)*(x^2-1)^j*x^(abs(m+1)-1-2*j), "
    "j, 0, floor((abs(m+1)-1)/2))",
    "legendrep": "sum(binomial(max(m,-m-1),j)*binomial(max(m,-m-1)+j,j)*((x-1)/2)^j, "
    "j, 0, max(m,-m-1))",
    "laguerrel": "sum(binomial(m,j)*(-x)^j/factorial(j), j, 0, m)",
}
_HYPERGEOMETRIC = ("hypergeom", "hypergeometric", "hypergeometricpfq")


def borrowed(parser: Grammar) -> Expr | None:
    """Read one of these forms, if it comes next."""
    name, after = parser.next.text.lower(), parser.ahead(1).text
    if parser.next.text in parser.defined:
        return None
    if name in _SPECIAL and after in ("(", "["):
        parser.advance()
        return Node(_SPECIAL[name][0], _arguments(parser, _SPECIAL[name][1]))
    if name == "theta" and after == "_" and parser.ahead(2).text in ("2", "3", "4"):
        op = f"theta_{parser.ahead(2).text}"
        parser.go_to(parser.place + 3)
        if parser.ahead(1).text == "0":  # theta_3(0, q)
            return Node(op, _arguments(parser, 2)[1:])
        return Node(op, _arguments(parser, 1))
    if name in _HYPERGEOMETRIC and after in ("(", "["):
        return _hypergeometric(parser)
    if name in ("hypergeometric2f1", "hyper2f1"):
        if parser.ahead(2).text == "[":
            return _hypergeometric(parser)
        parser.advance()
        a, b, c, z = _arguments(parser, 4)
        return node("hypergeom", node("list", a, b), node("list", c), z)
    if (parser.next.text, after) == ("series", "_") and parser.ahead(2).text == "reversion":
        parser.go_to(parser.place + 3)
        return Node("revert", _arguments(parser, 1))
    if name in _POLYNOMIALS:
        parser.advance()
        return substituted(
            parsed(_POLYNOMIALS[name]), dict(zip("mx", _arguments(parser, 2), strict=True))
        )
    if name == "multinomial" and after == "(":
        return _multinomial(parser)
    if name in _RECIPROCALS and after == "(":
        parser.advance()
        return node("/", 1, Node(_RECIPROCALS[name], _arguments(parser, 1)))
    if name == "integral" and after != "_":
        parser.advance()
        integrand = parser.expression()
        return node("integral", integrand, parser.expect("dx", "dt", "dz")[1])
    if parser.take_all("d", "/", "dx"):
        return node("diff", parser.product(), "x")
    return _in_words(parser)


def _in_words(parser: Grammar) -> Expr | None:
    start = parser.place
    parser.take("the")
    if (part := parser.take("numerator", "denominator")) and parser.take("of"):
        return node(part, parser.expression())
    parser.go_to(start)
    parser.take("the")
    if parser.take_all("coefficient", "of") and parser.next.sort == NAME:
        letter = parser.advance().text
        parser.expect("^")
        is_plain = parser.next.sort in (NAME, NUMBER)
        exponent = parser.advance().text if is_plain and parser.next.sort == NAME else parser.atom()
        parser.expect("in")
        parser.take("the")
        parser.take("series")
        parser.take_all("expansion", "of")
        return node("coeff", parser.expression(), letter, exponent)
    parser.go_to(start)
    return None


def _arguments(parser: Grammar, count: int) -> tuple[Expr, ...]:
    found = _listed(parser)
    if len(found) != count:
        parser.fail(f"expected {count} argument(s) before this.")
    return found


def _listed(parser: Grammar) -> tuple[Expr, ...]:
    closing = OPENING[parser.expect(*OPENING)]
    items: list[Expr] = []
    while not parser.take(closing):
        if items:
            parser.expect(",")
        items.append(parser.expression())
    return tuple(items)


def _multinomial(parser: Grammar) -> Expr:
    """Read multinomial(n; i, j, k), which is n!/(i!*j!*k!)."""
    parser.go_to(parser.place + 2)
    result: Expr = node("factorial", parser.closed(parser.expression(), ";"))
    while True:
        result = parser.joined("/", result, node("factorial", parser.expression()))
        if not parser.take(","):
            return parser.closed(result, ")")


def _hypergeometric(parser: Grammar) -> Expr:
    parser.advance()
    closing = OPENING[parser.expect("(", "[")]
    above = parser.closed(Node("list", _listed(parser)), ",")
    below = parser.closed(Node("list", _listed(parser)), ",")
    return node("hypergeom", above, below, parser.closed(parser.expression(), closing))
