"""The description length of a recipe: the bits that it takes to write it down."""

from collections.abc import Callable
from functools import cache, lru_cache
from math import inf, log2

from oeiswb.core.catalogue import Parameter
from oeiswb.core.vectors import Vector
from oeiswb.expr.expressions import Expression, Number
from oeiswb.expr.tree import OPPOSITES, Expr, Node, parsed, walk
from oeiswb.recipes.tree import CANTOR, Argument, Call, Entry, Listed, dropped
from oeiswb.search.evidence.prices import (
    BITS_PER_FAME,
    CHEAPEST_SOURCE,
    CONSTANT_BITS,
    MAX_NUMBER_BITS,
    OPTION_BITS,
    READING,
    REUSED_SOURCE,
    SYMBOL_BITS,
    TIE_BITS_PER_FAME,
    UNCITED_SOURCE,
)
from oeiswb.search.evidence.surprise import surprises

_LARGEST_CONSTANT = 10**12  # a larger one is no coefficient that a person chose
_FREE = frozenset({"+", "-", "neg", "item", *OPPOSITES})
_NUMBERED = {"stirling1": 1, "stirling2": 2}  # the number in a name costs what any other does


def integer_cost(n: int) -> float:
    """Return the bits of a number: its binary digits, how many there are, and any minus sign.

    >>> [round(integer_cost(n), 1) for n in (0, 1, -1, 7, 1000)]
    [0.0, 2.0, 3.0, 5.0, 13.4]
    """
    size = log2(abs(n) + 1)
    return min(size + log2(size + 1) + (n < 0), MAX_NUMBER_BITS)


def constant_cost(c: Number, neutral: int) -> float:
    """Return the bits of a factor or a summand. The `neutral` one, 1 or 0, need not be written."""
    if c == neutral:
        return 0.0
    if max(abs(c.numerator), c.denominator) > _LARGEST_CONSTANT:
        return inf
    denominator = integer_cost(c.denominator) if c.denominator > 1 else 0.0
    return CONSTANT_BITS + integer_cost(c.numerator) + denominator


def source_cost(fame: float) -> float:
    """Return the bits that it takes to choose an entry: few for one that is often cited.

    >>> source_cost(0), source_cost(10)
    (24.0, 11.0)
    """
    return max(UNCITED_SOURCE - BITS_PER_FAME * fame, CHEAPEST_SOURCE - TIE_BITS_PER_FAME * fame)


def source_costs(fames: Vector) -> Vector:
    """Return about the `source_cost` of many entries at once."""
    return (UNCITED_SOURCE - BITS_PER_FAME * fames).clip(CHEAPEST_SOURCE)


@cache
def drop_cost(k: int) -> float:
    """Return what leaving out a source's first k terms adds to a recipe.

    >>> drop_cost(0), drop_cost(1)
    (0.0, 2.5)
    """
    return float(recipe_cost(dropped(Listed(()), k), float))


@lru_cache(maxsize=1 << 14)
def expression_cost(rule: Expr | Expression) -> float:
    """Return the bits of a rule: a little for each name, product or power, and more for numbers.

    >>> round(expression_cost("n^3 + 7"), 1)
    10.0
    """
    if isinstance(rule, str):
        rule = parsed(rule)
    symbols, bits = 0, 0.0
    for part in walk(rule.tree if isinstance(rule, Expression) else rule):
        if isinstance(part, int):
            bits += integer_cost(abs(part))  # a minus sign is as free as a subtraction
        elif isinstance(part, str):
            symbols += 1
        else:
            symbols += _symbols(part)
            bits += integer_cost(_NUMBERED[part.op]) if part.op in _NUMBERED else 0
    return SYMBOL_BITS * symbols + bits


def _symbols(expr: Node) -> int:
    """Count the words and signs that an operation takes. Sums and comparisons are free."""
    match expr:
        case Node(op) if op in _FREE:
            return 0
        case Node("floor", (Node("/"),)):  # the one sign //
            return 0
        case Node("cases" | "and" | "or", args):  # "if" and "else" for each test
            return len(args) - 1
    return 1


def _is_default(parameter: Parameter, value: Argument) -> bool:
    return (value.text if isinstance(value, Expression) else value) in (parameter.default, CANTOR)


def recipe_cost(recipe: Argument, fame: Callable[[int], float]) -> float:
    """Return the bits of a recipe: each definition's own cost, and that of all its arguments."""
    used: set[int] = set()

    def cost(part: Argument) -> float:
        if isinstance(part, Entry):
            again = part.number in used
            used.add(part.number)
            return REUSED_SOURCE if again else source_cost(fame(part.number))
        if isinstance(part, Listed):
            return sum(surprises(part.terms))
        if not isinstance(part, Call):
            return integer_cost(part) if isinstance(part, int) else OPTION_BITS
        definition, arguments = part.definition, part.arguments()
        bits = definition.cost
        for parameter in definition.parameters:
            value = arguments[parameter.name]
            if parameter.variadic:
                bits += sum(map(cost, value))
            elif parameter.name in definition.neutral:
                if value != definition.neutral[parameter.name]:
                    bits += CONSTANT_BITS + integer_cost(value)
            elif not _is_default(parameter, value):
                bits += argument_cost(parameter, value)
        return bits

    def argument_cost(parameter: Parameter, value: Argument) -> float:
        if isinstance(value, Expression):
            return expression_cost(value)
        read_in = parameter.type == "Order" and parameter.keyword
        return cost(value) * (READING if read_in else 1)

    return cost(recipe)
