"""A stock of familiar tables, such as gcd(n,k) and the Stirling numbers, in every usual indexing.

Each is a function of x and y. It is computed once on a small grid, and then read off for each way
in which x and y may stand for the row and the column of a triangle or of a square array.
"""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from oeiswb.core.errors import NO_VALUE
from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector
from oeiswb.expr.expressions import expression
from oeiswb.expr.tree import (
    Expr,
    parsed,
    substituted,
    variables,
    walk,
)
from oeiswb.guess.tables.cells import Pattern
from oeiswb.search.evidence.costs import expression_cost

_GRID = 15
UNDEFINED = np.iinfo(np.int64).min
_SMALL = 1 << 62

_COUNTING = """
    binomial(x,y) binomial(x+y,y) binomial(x,y)^2 binomial(x,y)^3 binomial(2*x,2*y) binomial(x,2*y)
    binomial(2*x,y) binomial(x+y,2*y) binomial(2*x-y,y) binomial(x*y,y) binomial(x,y//2)
    binomial(x,y)*binomial(x+1,y)/(y+1) binomial(x,y)*y binomial(x,y)*x binomial(x,y)*2^y
    binomial(x,y)*factorial(y) binomial(x//2,y//2) binomial((x+y)//2,y) binomial(y,x-y)
    binomial(x^2,y) binomial(x^2,y^2) binomial(x^2,x*y) binomial(x*y+x,x) binomial(x*y+x,y)
    binomial(x*y+1,y)/(x*y+1) binomial(x*y+y,y) binomial(x*y+y-1,y) binomial(2^x,y)
    binomial(x*y+x,y)*x/(x*y+x) binomial(x*(x-1)/2,y) binomial(x*(x+1)/2,y*(y+1)/2)
    stirling2(x,y) stirling1(x,y) abs(stirling1(x,y)) eulerian(x,y) stirling2(x+y,y)
    factorial(y)*stirling2(x,y) factorial(x) factorial(x)*factorial(y) factorial(x*y)/factorial(x)^y
    factorial(x*y)/(factorial(x)^y*factorial(y)) factorial(x*y)/(factorial(x)*factorial(y))
    sum(binomial(x,j)*binomial(y,j)*2^j,j,0,y) x^y x^y*y x^x 2^x 3^x 2^(x*y) 3^(x*y) 2^x*y 2^x*3^y
    fibonacci(x) fibonacci(x)*fibonacci(y) fibonacci(x*y) lucas(x) catalan(x) prime(x) prime(x)*y
    prime(x)*prime(y) prime(x)^y prime(x)^2
"""
_ARITHMETIC = """
    x*y x*(x+1)/2+y x*(x-1)/2+y x^2+y x^2+y^2 x+2*y 2*x-y abs(x-y) min(x,y) max(x,y) min(y,x-y)
    gcd(x,y) lcm(x,y) x/gcd(x,y) y/gcd(x,y) (x+y)/gcd(x,y) x*y/gcd(x,y)^2 gcd(x,y)^2 x^gcd(x,y)
    (x+y)/gcd(x+y,x*y) x*y/gcd(x+y,x*y) (x+y)/gcd(x+y,2*x*y) 2*x*y/gcd(x+y,2*x*y)
    (x^2-y^2)/gcd(x^2-y^2,x^2*y^2) x^2*y^2/gcd(x^2-y^2,x^2*y^2) x*(gcd(x,y)==1) y*(gcd(x,y)==1)
    x%y x//y ceil(x/y) x^2%y x^2//y x^2//y^2 x*y//(x+y) x*y//2 x*y//(y+1) 2^x%y 2^x//y x^y%y y^y%x
    x^y%(x+1) prime(x)%y prime(x)%prime(y) prime(x)//y sigma(x)%y fibonacci(x)%y factorial(x)%y
    binomial(x,y)%x binomial(x,y)%y binomial(x,y)%2 binomial(x,y)//2 binomial(x,y)//x
    binomial(x,y)/gcd(x,y) gcd(x,binomial(x,y)) isqrt(x*y) isqrt(x^2+y^2) isqrt(x^y) x//2 x//3
    xor(x,y) bitand(x,y) bitor(x,y) hammingweight(xor(x,y)) hammingweight(bitand(x,y))
    valuation(x,y) valuation(x,prime(y)) digitsum(x,y) x//2^y x//2^y%2 (x%y==0) (x==y) (x==0) (x<y)
    sum((x%j==0)*j^y,j,1,x) sum((x%j==0)*mobius(x/j)*y^j,j,1,x)/x sum(y^gcd(x,j),j,1,x)/x
    sum((x%j==0)*mobius(x/j)*j^y,j,1,x) sum(j^y,j,1,x)
"""
_FUNCTIONS = (_COUNTING + _ARITHMETIC).split()

# What x and y may stand for: a triangle's row and column, its mirror image's, or an array's.
_INDEXINGS = (
    *(("n", "k"), ("n+1", "k+1"), ("n+1", "k"), ("n+2", "k+1"), ("n+2", "k+2"), ("n", "k+1")),
    *(("n", "n-k"), ("n+1", "n-k+1"), ("k", "n"), ("k+1", "n+1"), ("k+1", "n+2")),
    *(("k", "n-k"), ("k+1", "n-k+1"), ("k", "n-k+1"), ("k+1", "n-k"), ("k+1", "n-k+2")),
    *(("n-k", "k"), ("n-k+1", "k+1"), ("n-k", "k+1"), ("n-k+1", "k"), ("n-k+1", "k+2")),
    *(("k+2", "n-k+2"), ("n-k+2", "k+1"), ("k+2", "n-k+1"), ("k+2", "n-k"), ("n-k+2", "k")),
)


@cache
def _grids() -> tuple[Vector, Vector]:
    """Return all functions as [function, x, y]: their residues, and their values where small."""
    values = np.full((len(_FUNCTIONS), _GRID, _GRID), UNDEFINED, object)
    for grid, text in zip(values, _FUNCTIONS, strict=True):
        function = expression(text, ("x", "y"))
        uses_y = "y" in variables(function.tree)
        for x, y in np.ndindex(_GRID, _GRID if uses_y else 1):
            try:
                grid[x, y if uses_y else slice(None)] = function(x, y)
            except NO_VALUE:
                continue
    residues = np.where(values == UNDEFINED, UNDEFINED, values % PRIME).astype(np.int64)
    return residues, np.where(abs(values) < _SMALL, values, UNDEFINED).astype(np.int64)


@cache
def _costs() -> Vector:
    """Return about the bits of every function in every indexing."""
    functions = list(map(parsed, _FUNCTIONS))
    indexes = np.array([[expression_cost(parsed(text)) for text in pair] for pair in _INDEXINGS])
    indexes -= expression_cost("x")
    uses = np.array([[list(walk(function)).count(v) for v in "xy"] for function in functions])
    own = np.array(list(map(expression_cost, functions)))
    costs: Vector = (own[:, None] + uses @ indexes.T).ravel()
    return costs


class Stock(NamedTuple):
    """Different familiar tables on the cells of a pattern, cheapest first, one in each row.

    A value that is not defined is UNDEFINED, and so is one among the `small` that is not small.
    """

    numbers: Vector
    residues: Vector
    small: Vector

    def rule(self, row: int) -> Expr:
        """Return a table's closed form."""
        function, indexing = divmod(int(self.numbers[row]), len(_INDEXINGS))
        x, y = map(parsed, _INDEXINGS[indexing])
        return substituted(parsed(_FUNCTIONS[function]), {"x": x, "y": y})


@lru_cache(64)
def stock_on(pattern: Pattern) -> Stock | None:
    """Return the tables that are defined on a triangle's interior, unless it is too large."""
    if (pattern.k > pattern.n).any() or pattern.n.max() + 2 >= _GRID:
        return None

    def index(text: str) -> Vector:
        function = expression(text, ("n", "k"))
        constant = function(0, 0)
        return (
            constant
            + (function(1, 0) - constant) * pattern.n
            + (function(0, 1) - constant) * pattern.k
        )

    x, y = (np.array([index(pair[axis]) for pair in _INDEXINGS]) for axis in (0, 1))
    residues, small = (grids[:, x, y].reshape(-1, len(pattern.cells)) for grids in _grids())
    order = _costs().argsort(kind="stable")
    order = order[(residues[order][:, pattern.margin > 0] != UNDEFINED).all(axis=1)]
    first = {
        row.tobytes(): number
        for number, row in zip(order[::-1], residues[order[::-1]], strict=True)
    }
    numbers = order[np.isin(order, list(first.values()))]
    return Stock(numbers, residues[numbers], small[numbers])
