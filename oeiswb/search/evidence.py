"""The score of a result, in bits: how surprising the terms are that a recipe gets right, less
what it takes to write the recipe down. docs/evidence.md gives the reasons for each number.

Floats here only rank results. Whether a recipe agrees is decided by exact integers, in `compare`.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from math import log2

from oeiswb.core.catalogue import RULE_VARIABLES
from oeiswb.core.vectors import Vector
from oeiswb.recipes.tree import CANTOR, Argument, Call, Entry, Listed

THRESHOLD = 12.0
CERTAIN = 2 * THRESHOLD  # for an array whose source is not cached
SWEEP_THRESHOLD = 16.0  # for results that nobody asked about, found among many thousands
UNANNOUNCED_BITS = 20.0  # for a table of several sources, where the name speaks of no table
MAX_TERM_BITS = 16.0
READING = 1.1  # an order costs a little more to read in than to place along, which breaks ties
SCORED_TERMS = 120  # later terms are checked, but add nothing to a score

_UNCITED_SOURCE = 24.0
_BITS_PER_FAME = 1.3
_CHEAPEST_SOURCE = 5.0
_TABLE_NAME = re.compile(
    r"triang(?:le|ular array)|\b(?:array|table|matri[xc]\w*)\b|read by|antidiag"
    r"|[TA]\([nim], ?[a-z]\)",
    re.IGNORECASE,
)
_SWITCH = 0.02
_MOSTLY = 0.85
_CHANCES = [1 / 3] + [4 / 3 / ((size + 1) * (size + 2) * 2**size) for size in range(1, 200)]


def _chance(n: int) -> float:
    """Give each integer a probability that falls with its length. They add up to under 1."""
    size = n.bit_length()
    return _CHANCES[size if size < len(_CHANCES) else -1]


def surprises(terms: Sequence[int]) -> list[float]:
    """Return the bits that each term costs someone who has seen only the earlier ones.

    Four guessers compete: one expects values that it has seen, one differences, one second
    differences, and one the last ratio again. Trust moves to whichever has been right.

    >>> round(sum(surprises(range(1, 41)))) < 20 < round(sum(surprises([2, 7, 1, 8, 2, 8, 1])))
    True
    """
    seen: tuple[dict[int, int], ...] = ({}, {}, {})
    weights = [0.4, 0.4, 0.1, 0.1]
    bits = []
    last = before = 0
    for n, term in enumerate(terms[:SCORED_TERMS]):
        chances = []
        for table, value in zip(seen, (term, term - last, term - 2 * last + before), strict=True):
            count, novelty = table.get(value, 0), len(table) + 1
            chances.append((count + novelty * _chance(value)) / (n + novelty))
            table[value] = count + 1
        chances.append(0.9 if before and term * before == last * last else 0.0)
        weights = [weight * chance for weight, chance in zip(weights, chances, strict=True)]
        total = sum(weights)
        bits.append(min(-log2(total), MAX_TERM_BITS))
        weights = [weight / total * (1 - _SWITCH) + _SWITCH / 4 for weight in weights]
        before, last = last, term
    return bits


def is_degenerate(terms: Sequence[int]) -> bool:
    """Tell whether terms are constant, or nearly so, or end that way. These fit everything.

    >>> is_degenerate([1] + [0] * 9), is_degenerate([0, 1, 1, 0, 1, 0, 0, 1])
    (True, False)
    """
    terms = terms[:SCORED_TERMS]
    if len(terms) < 3 or max(Counter(terms).values()) >= _MOSTLY * len(terms):
        return True
    return len(terms) >= 8 and len(set(terms[len(terms) // 3 :])) == 1


def is_sparse(terms: Sequence[int]) -> bool:
    """Tell whether one value makes up 70% of some terms, but not all. They can patch any typo."""
    return 0.7 * len(terms) <= max(Counter(terms).values(), default=0) < len(terms)


def is_trivial(terms: Sequence[int]) -> bool:
    """Tell whether terms are degenerate, or after the first two a progression or a short cycle.

    Such terms can be read as many arrays, and none of those is a reason for them.
    """
    if is_degenerate(terms):
        return True
    tail = list(terms[2:SCORED_TERMS])
    if all(x * z == y * y != 0 for x, y, z in zip(tail, tail[1:], tail[2:], strict=False)):
        return True
    steps = [y - x for x, y in pairwise(tail)]
    periods = (p for p in range(1, len(steps) // 3 + 1) if steps[p] == steps[0])
    return any(steps[period:] == steps[:-period] for period in periods)


def is_sorted(terms: Sequence[int]) -> bool:
    """Tell whether terms never fall in size, after the first two."""
    sizes = [abs(term) for term in terms[2:]]
    return sizes == sorted(sizes)


def names_a_table(name: str) -> bool:
    """Tell whether an entry's name says that it is a triangle or an array."""
    return bool(_TABLE_NAME.search(name))


def integer_cost(n: int) -> float:
    """Return the bits that it takes to choose a number."""
    size = log2(abs(n) + 1)
    return min(size + log2(size + 1) + (n < 0), 2 * MAX_TERM_BITS)


def source_cost(fame: float) -> float:
    """Return the bits that it takes to choose an entry: few for one that is often cited."""
    return max(_UNCITED_SOURCE - _BITS_PER_FAME * fame, _CHEAPEST_SOURCE - fame / 100)


def source_costs(fames: Vector) -> Vector:
    """Return about the `source_cost` of many entries at once."""
    return (_UNCITED_SOURCE - _BITS_PER_FAME * fames).clip(_CHEAPEST_SOURCE)


def _expression_cost(text: str) -> float:
    numbers = re.findall(r"[0-9]+", text)
    symbols = len(re.findall(r"[A-Za-z]+|[*/%^]+", text))
    return 0.7 * symbols + sum(integer_cost(int(number[:600])) for number in numbers)


def recipe_cost(recipe: Argument, fame: Callable[[int], float]) -> float:
    """Return the bits that it takes to write a recipe down. A source used again costs 1."""
    used: set[int] = set()

    def cost(part: Argument) -> float:
        if isinstance(part, Entry):
            again = part.number in used
            used.add(part.number)
            return 1.0 if again else source_cost(fame(part.number))
        if isinstance(part, Listed):
            return sum(surprises(part.terms))
        if not isinstance(part, Call):
            return integer_cost(part) if isinstance(part, int) else 2.0
        bits = part.definition.cost
        arguments = part.arguments()
        if part.name == "affine":
            c, d, over = arguments["c"], arguments["d"], arguments["over"]
            changes = [n for n, neutral in ((c, 1), (d, 0), (over, 1)) if n != neutral]
            return cost(arguments["a"]) + sum(1.5 + integer_cost(n) for n in changes)
        for parameter in part.definition.parameters:
            value = arguments[parameter.name]
            if parameter.variadic:
                bits += sum(map(cost, value))
            elif value == parameter.default or value == CANTOR:
                continue
            elif parameter.type in RULE_VARIABLES:
                bits += _expression_cost(value)
            else:
                bits += cost(value) * (
                    READING if parameter.name == "order" and parameter.keyword else 1
                )
        return bits

    return cost(recipe)
