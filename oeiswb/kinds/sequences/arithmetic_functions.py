"""Short formulas in the functions of number theory, such as tau(prime(n) - 1)."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, combinations_with_replacement, islice, permutations, product
from math import gcd

import numpy as np

from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.parameters import compiled
from oeiswb.guess.combinations import combined, sparse_choices
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.search.evidence.costs import expression_cost
from oeiswb.search.evidence.surprise import is_sparse
from oeiswb.search.guessers import AHEAD, Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import SUMMANDS, WHOLE, SequenceView

_FIRST = 3  # the least n that is compared: every function is defined from there
_ROWS = 30
_MOST_TRIED = 4
_CHOICE_BITS = 6.0  # for naming a function, beyond what any name in a rule costs
_OUTER = ("prime", "sigma", "totient", "tau", "mobius", "primepi", "isprime")
_OUTER_TOO = ("hammingweight", "digitsum", "isqrt")
_SIMPLE = ("n", "n + 1", "prime(n)", "sigma(n)", "totient(n)", "tau(n)", "prime(n + 1)")
_INNER = (
    *("n - 1", "n + 2", "2*n", "2*n - 1", "2*n + 1", "3*n", "n^2", "n^2 + 1", "n^2 - 1", "n^3"),
    *("n*(n + 1)/2", "prime(n) - 1", "prime(n) + 1", "primepi(n)"),
)


@cache
def _library() -> tuple[list[str], dict[str, list[int]], Vector]:
    """Return some thousand formulas, simplest first; their values from _FIRST; and residues."""
    places = range(_FIRST, _FIRST + _ROWS)
    inner = {text: list(map(compiled(text, "TermRule"), places)) for text in (*_SIMPLE, *_INNER)}
    values = {"": [1] * _ROWS, "n": inner["n"], "n^2": inner["n^2"], "n^3": inner["n^3"]}
    for (text, own), name in product(inner.items(), (*_OUTER, *_OUTER_TOO)):
        if name != "prime" or text != "n^3":
            values[f"{name}({text})"] = list(map(FUNCTIONS[name].call, own))
    for text, own in inner.items():
        values[f"valuation({text}, 2)"] = [FUNCTIONS["valuation"].call(x, 2) for x in own]
    plain = ["n", *(f"{name}(n)" for name in (*_OUTER, *_OUTER_TOO)), "prime(n + 1)"]
    for f, g in combinations_with_replacement(plain, 2):
        name = f"{f}^2" if f == g else f"{f}*{g}"
        values[name] = [x * y for x, y in zip(values[f], values[g], strict=True)]
    operands = {f: inner[f] for f in (*_SIMPLE, "n - 1", "prime(n) - 1", "prime(n) + 1")}
    operands |= {f"{c}^n": [c**n for n in places] for c in (2, 3)}
    bare = {f: f"({f})" if f[-1].isdigit() else f for f in operands}
    for f, g in combinations(operands, 2):
        common = values[f"gcd({f}, {g})"] = list(map(gcd, operands[f], operands[g]))
        for h in (f, g):
            quotients = [x // d for x, d in zip(operands[h], common, strict=True)]
            values[f"{bare[h]}/gcd({f}, {g})"] = quotients
        values[f"lcm({f}, {g})"] = [x * y for x, y in zip(operands[f], quotients, strict=True)]
    for f, g in permutations(operands, 2):
        parts = list(map(divmod, operands[f], operands[g]))
        values[f"floor({bare[f]}/{bare[g]})"] = [quotient for quotient, _ in parts]
        values[f"({bare[f]} % {bare[g]})"] = [remainder for _, remainder in parts]
    for c, g in product(range(2, 21), ("n", "prime(n)")):
        values[f"({c}^n % {g})"] = [pow(c, n, m) for n, m in zip(places, inner[g], strict=True)]
        values[f"({g} % {c})"] = [x % c for x in inner[g]]
        values[f"floor({g}/{c})"] = [x // c for x in inner[g]]
        values[f"digitsum({g}, {c})"] = [FUNCTIONS["digitsum"].call(x, c) for x in inner[g]]
    names = ["", *sorted(set(values) - {""}, key=lambda text: (expression_cost(text), text))]
    return names, values, (np.array([values[name] for name in names], object).T % PRIME).astype(int)


class ArithmeticFunctions(Guesser):
    """a(n) = c_0 + c_1 f(n) + c_2 g(n), where f and g are among a thousand short formulas.

    They are made of prime, sigma, totient, tau, mobius, primepi, sums of digits, gcd, floors and
    remainders. Unlike a recipe on the cached primes, such a formula never runs out.
    """

    name = "arithmetic function"
    words = "short formulas in prime, sigma, phi, tau, mu, pi, digit sums, gcd, floor and mod"
    effort = 55.0
    fewest_terms = 12
    views = (WHOLE, SUMMANDS)
    after_entries = True
    examples = ("A008328", "A267896", "A066604", "A092410", "A007504")
    misses = {"A001221": "no rule can call omega(n), the number of prime factors"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        names, values, matrix = _library()
        for first in (1, 0, 2):  # the n of the first term
            wanted = view.terms[_FIRST - first :][:_ROWS]
            choices = sparse_choices(matrix[: len(wanted)], wanted, 2, free=1)
            for choice in islice(choices, _MOST_TRIED):
                columns = {names[k]: values[names[k]][: len(wanted)] for k in (*choice, 0)}
                # A second formula that is nearly constant would only patch a wrong term.
                if len(choice) > 1 and any(map(is_sparse, columns.values())):
                    continue
                if choice and (found := combined(columns, wanted)):
                    ordered = sorted(found.multiples.items(), key=lambda pair: pair[1] < 0)
                    rule = polynomial_text(dict(ordered))
                    rule = rule[1:-1] if rule in names and " % " in rule else rule
                    recipe = view.formula_from(rule, first, _FIRST - first)
                    yield Proposal(recipe, doubt=_CHOICE_BITS * len(choice), ahead=AHEAD)
