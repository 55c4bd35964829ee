"""Choosing the form in which a polynomial inside a formula reads best."""

from oeiswb.expr.arithmetic import degree, is_sum, multiplied, rank, summands, total
from oeiswb.expr.polynomial_trees import NotAPolynomial, Polynomial, monomials, multivariate
from oeiswb.expr.tree import Expr, Node, node, size, variables, walk

MOST_DEGREE = 24
_MOST_VARIABLES = 3
FACTORED_ALLOWANCE = 1.25  # a product is easier to read than a sum of the same length


def _expanded(polynomial: Polynomial) -> Expr:
    return total({multiplied(term): c for term, c in monomials(polynomial).items()})


def _factored(polynomial: Polynomial) -> Expr:
    content, factors = polynomial.factor()
    product: Expr = node("/", int(content.p), int(content.q))
    powers = [(_expanded(factor), int(exponent)) for factor, exponent in factors]
    for base, exponent in sorted(powers, key=lambda power: (size(power[0]), str(power[0]))):
        product = node("*", product, node("^", base, exponent))
    return multiplied(product)


def _around_a_power(polynomial: Polynomial) -> Expr:
    """Expand, but keep the highest terms together if they are a power such as (n+k)^2."""
    top = {e: c for e, c in polynomial.terms() if sum(e) == polynomial.total_degree()}
    leading = polynomial.context().from_dict(top)
    if len(top) < 2 or [e for _, e in leading.factor()[1]] != [polynomial.total_degree()]:
        return _expanded(polynomial)
    rest = summands(_expanded(polynomial - leading))
    return total(summands(_factored(leading), 1, rest))


def _nonlinear_sums(expr: Expr) -> tuple[int, int]:
    return sum(is_sum(part) and degree(part) != 1 for part in walk(expr)), size(expr)


def _is_product(expr: Expr) -> bool:
    return isinstance(expr, Node) and expr.op in ("*", "^")


def _is_half_shifted(expr: Expr) -> bool:
    """Recognize (n+1)^3 - n - 4, which is what a shift of the index leaves of n^3 - n - 3."""
    match expr:
        case Node("/", (top, int())):
            return _is_half_shifted(top)
        case Node("+" | "-") if len(variables(expr)) == 1:
            return sum(part != 1 for part in summands(expr)) > 1
    return False


def shortest_form(expr: Expr) -> Expr:
    """Return a small polynomial as it stands, factored or expanded, whichever reads best.

    >>> from oeiswb.expr.printers.text import written
    >>> from oeiswb.expr.tree import parsed
    >>> written(shortest_form(parsed("n^3/3 + n^2/2 + n/6")))
    'n*(n+1)*(2*n+1)/6'
    >>> written(shortest_form(parsed("(n+1)^2 - 2*n - 1 + k")))
    'n^2 + k'
    """
    names = tuple(sorted(variables(expr), key=rank))
    if not 2 <= (degree(expr) or 0) <= MOST_DEGREE or not 1 <= len(names) <= _MOST_VARIABLES:
        return expr
    if names == ("x",) and _is_product(expr):  # such as (1 - x)*(1 - x^5), which was chosen so
        return expr
    try:
        polynomial = multivariate(expr, names)
    except NotAPolynomial:  # a coefficient such as 7^1000000 is best left as it stands
        return expr
    expanded, factored = _around_a_power(polynomial), _factored(polynomial)
    plain = expanded if _is_half_shifted(expr) else min(expr, expanded, key=size)
    if not is_sum(expr) and all(degree(part) == 1 for part in walk(factored) if is_sum(part)):
        return min(expr, factored, key=_nonlinear_sums)
    allowance = FACTORED_ALLOWANCE if is_sum(plain) and not is_sum(factored) else 1
    return factored if size(factored) < allowance * size(plain) else plain
