"""The Python that a stand-alone program may need, by name. It uses the standard library alone.

A function of rules has its own Python in its record. The tests hold all of it against
the guarded, faster functions that the workbench uses itself.
"""

import re

from oeiswb.drafts.series_helpers import SERIES_HELPERS
from oeiswb.expr.functions import FUNCTIONS

IMPORTS = {
    "bisect": ("bisect_right",),
    "fractions": ("Fraction",),
    "functools": ("cache", "reduce"),
    "itertools": ("compress", "count"),
    "math": ("ceil", "comb", "factorial", "floor", "gcd", "isqrt", "lcm", "prod"),
}

_INTEGER_HELPERS = '''
def in_order(rule, first=1):
    """Compute a recurrence from its first term upwards, so that it never nests deeply."""
    terms = []
    def term(n):
        while len(terms) <= n - first:
            terms.append(rule(first + len(terms)))
        return terms[n - first] if n >= first else 0
    return term

def numbers(test, first):
    """Return the function that gives the n-th integer from `first` on that passes a test."""
    found = filter(test, count(first))
    return in_order(lambda n: next(found))

def triangle_cell(n):
    """Return the row and the column of term n of a triangle."""
    row = (isqrt(8*n - 7) + 1) // 2
    return row, n - row*(row - 1) // 2

def by_rows(table, width):
    """Return the function that gives term n of a table with rows of any lengths."""
    before = [0]
    def term(n):
        while before[-1] < n:
            before.append(before[-1] + width(len(before)))
        row = bisect_right(before, n - 1)
        return table(row, n - before[row - 1])
    return term

def tile_by_rows(inside, r, s):
    """Tell whether the tile in row r and column s, from 1, is numbered row by row."""
    if inside == "tile-parity":
        return ((r + s - 1)*(r + s - 2) // 2 + r) % 2 == 1
    return (r + s) % 2 == 0 if inside == "diagonal-parity" else inside == "rows"

def equal_tiles(length, height, inside):
    """Return the number of a cell, and the cell of a number, for tiles of one size."""
    def number(i, j):
        (r, down), (s, across) = divmod(i - 1 + height, height), divmod(j - 1 + length, length)
        rank = down*length + across if tile_by_rows(inside, r, s) else across*height + down
        return ((r + s - 1)*(r + s - 2) // 2 + r - 1)*length*height + rank + 1
    def cell(n):
        before, rank = divmod(n - 1, length*height)
        d, r = triangle_cell(before + 1)
        rows = tile_by_rows(inside, r, d + 1 - r)
        down, across = divmod(rank, length) if rows else divmod(rank, height)[::-1]
        return (r - 1)*height + down + 1, (d - r)*length + across + 1
    return number, cell

def varying_tiles(length, height, inside):
    """Return the number of a cell, and the cell of a number, for sizes that are sequences."""
    ends = [0]
    def add_tile():
        d, r = triangle_cell(len(ends))
        ends.append(ends[-1] + height(r)*length(d + 1 - r))
    def locate(size, x):
        m = 1
        while x > size(m):
            m, x = m + 1, x - size(m)
        return m, x - 1
    def number(i, j):
        (r, down), (s, across) = locate(height, i), locate(length, j)
        tile = (r + s - 1)*(r + s - 2) // 2 + r
        while len(ends) < tile:
            add_tile()
        if tile_by_rows(inside, r, s):
            return ends[tile - 1] + down*length(s) + across + 1
        return ends[tile - 1] + across*height(r) + down + 1
    def cell(n):
        while ends[-1] < n:
            add_tile()
        tile = bisect_right(ends, n - 1)
        d, r = triangle_cell(tile)
        s, rank = d + 1 - r, n - ends[tile - 1] - 1
        rows = tile_by_rows(inside, r, s)
        down, across = divmod(rank, length(s)) if rows else divmod(rank, height(r))[::-1]
        top, left = sum(map(height, range(1, r))), sum(map(length, range(1, s)))
        return top + down + 1, left + across + 1
    return number, cell

def iterate(f, times, x):
    """Apply f so many times, and skip whole cycles."""
    left_at = {}
    while times:
        left_at[x] = times
        x, times = f(x), times - 1
        if x in left_at:
            times %= left_at[x] - times
    return x

def weighted_triangle(weight):
    """Return S, where S(n,k) = S(n-1,k-1) + weight(n,k)*S(n-1,k) and S(0,0) = 1."""
    rows = [[1]]
    def cell(n, k):
        while len(rows) <= n:
            above = [0, *rows[-1], 0]
            m = len(rows)
            rows.append([above[j] + weight(m, j)*above[j + 1] for j in range(m + 1)])
        return rows[n][k] if 0 <= k <= n else 0
    return cell

@cache
def primes_below(limit):
    sieve = bytearray([0, 0] + [1]*(limit - 2))
    for p in range(2, isqrt(limit) + 1):
        sieve[p*p::p] = bytes(len(range(p*p, limit, p)))
    return list(compress(range(limit), sieve))

def prime_divisors(n):
    """Factor by trial division, and then by Pollard's rho method."""
    if n == 1 or isprime(n):
        return {n} - {1}
    d = next((p for p in primes_below(100) if n % p == 0), n)
    for c in count(1):
        if d < n:
            return prime_divisors(d) | prime_divisors(n // d)
        x = y = d = 1
        while d == 1:
            x, y = (x*x + c) % n, ((y*y + c)**2 + c) % n
            d = gcd(x - y, n)

@cache
def factors(n):
    return [(p, valuation(n, p)) for p in sorted(prime_divisors(n))]

def divisors(n):
    small = [d for d in range(1, isqrt(n) + 1) if n % d == 0]
    return small + [n // d for d in reversed(small) if d*d != n]
'''

_DEFINED = re.compile(r"(?:@\w+\s+)?(?:def |class )?(\w+)")
_PROSE = re.compile(r'""".*?"""|#.*')

# Each helper comes after those that it needs when it is defined.
HELPERS = {
    found[1]: block
    for block in f"{_INTEGER_HELPERS}{SERIES_HELPERS}".strip().split("\n\n")
    if (found := _DEFINED.match(block))
} | {name: function.python for name, function in FUNCTIONS.items() if function.python}


def preamble(code: str) -> list[str]:
    r"""Return the imports and the helpers that some code needs, as blocks.

    >>> print("\n".join(preamble("print(catalan(5))")))
    from math import comb
    def catalan(n):
        return comb(2*n, n) // (n + 1) if n >= 0 else 0
    """
    needed: set[str] = set()
    unread = [code]
    while unread:
        names = set(re.findall(r"(?<=@)\w+|(?<![\w.])\w+(?=[(,)])", _PROSE.sub("", unread.pop())))
        unread += [HELPERS[name] for name in names - needed if name in HELPERS]
        needed |= names
    imports = [
        f"from {module} import {', '.join(used)}"
        for module, offered in IMPORTS.items()
        if (used := [name for name in offered if name in needed])
    ]
    helpers = [block for name, block in HELPERS.items() if name in needed]
    return ["\n".join(imports), *helpers] if imports else helpers
