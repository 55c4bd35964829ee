"""Arrays made from one sequence: sections 2 and 7 of the paper."""

from __future__ import annotations

from oeiswb.core.catalogue import define
from oeiswb.core.integers import at_least
from oeiswb.core.sequence import Seq
from oeiswb.core.vectors import MAX_BULK_PARAMETER, where
from oeiswb.expr.expressions import as_function
from oeiswb.expr.parameters import CellRule
from oeiswb.families.array import Array, picked
from oeiswb.families.orbits import iterated
from oeiswb.orders import Order, cantor

# What OEIS tables use. In triangle coordinates, n = i+j-1 and k = i. Where a function can be 0,
# it is raised by 1, since positions start there.
INDEX_FUNCTIONS = (
    "max(i,j)",
    "min(i,j)",
    "i*j",
    "gcd(i,j)",
    "lcm(i,j)",
    "(i+j-1)//i",
    "(i+j-1)%i+1",
    "gcd(i+j-1,i)",
    "lcm(i+j-1,i)",
    "(i+j-1)*i",
    "(i-1)*(j-1)+1",
    "i//j+1",
    "i%j+1",
    "xor(i-1,j-1)+1",
    "bitand(i-1,j-1)+1",
    "bitor(i-1,j-1)+1",
    "xor(i,j)+1",
    "bitand(i,j)+1",
    "bitor(i,j)",
    "xor(i+j-2,i-1)+1",
    "bitand(i+j-2,i-1)+1",
    "bitor(i+j-2,i-1)+1",
)


@define(
    "family",
    symbols="{a}(i)",
    words="every column is {a}",
    example="reluctant(A000040)",
    section="2.1.1",
    cost=2,
    selects=True,
)
def reluctant(a: Seq, *, order: Order = cantor) -> Array:
    """Repeat `a` in every column, so that row n of the triangle has its first n terms.

    Putievskiy, Definition 1. With a = 1, 2, 3, ... this is A002260.

    >>> reluctant([2, 3, 5, 7]).take(10)
    [2, 2, 3, 2, 3, 5, 2, 3, 5, 7]
    """
    return picked(a, lambda i, j: i, order)


@define(
    "family",
    symbols="{a}(j)",
    words="every row is {a}",
    example="reverse_reluctant(A000040)",
    section="2.1.3",
    cost=2,
    selects=True,
)
def reverse_reluctant(a: Seq, *, order: Order = cantor) -> Array:
    """Repeat `a` in every row, so that row n of the triangle has its first n terms backwards.

    Putievskiy, Definition 2. With a = 1, 2, 3, ... this is A004736.

    >>> reverse_reluctant([2, 3, 5]).take(6)
    [2, 3, 2, 5, 3, 2]
    """
    return picked(a, lambda i, j: j, order)


@define(
    "family",
    symbols="iterate({a}, j, i)",
    words="{a} is applied j times to i",
    example="self_compose(A000010)",
    section="2.2",
)
def self_compose(a: Seq, *, order: Order = cantor) -> Array:
    """Apply `a` j times to i. Its terms must be positive, since they become indexes.

    Putievskiy, section 2.2. On the primes, column 2 is A006450.

    >>> self_compose([2, 3, 5, 7, 11]).take(10)
    [2, 3, 3, 5, 5, 5, 11, 11, 11, 7]
    """
    return Array(iterated(a, lambda i: i), order)


@define(
    "family",
    symbols="{a}({f})",
    words="cell (i,j) holds term number {f} of {a}",
    example='index(A000045, "gcd(i,j)")',
    section="2.3",
    cost=3,
    variants=[{"f": f} for f in INDEX_FUNCTIONS],
    selects=True,
)
def index(a: Seq, f: CellRule, *, order: Order = cantor) -> Array:
    """Put term f(i, j) of `a` in each cell.

    Putievskiy, section 2.3. With a = 1, 2, 3, ... and f = i*j this is A003991.

    >>> from oeiswb import naturals
    >>> index(naturals, "i*j").take(10)
    [1, 2, 2, 3, 4, 3, 4, 6, 6, 4]
    """
    return picked(a, as_function(f, "i", "j"), order, bulk=False)


@define(
    "family",
    symbols="{a}(i + {k}*j - {k})",
    words="the first column is {a}, and each further column starts {k} term(s) later",
    example="shifted_columns(A000027, 2)",
    section="2.3.1",
    cost=2,
    variants=[{"k": k} for k in (1, 2, 3, 4, 5)],
    selects=True,
)
def shifted_columns(a: Seq, k: int, *, order: Order = cantor) -> Array:
    """Start each column k terms further into `a` than the one before.

    Putievskiy, Example 2.3.1. With a = 1, 2, 3, ... and k = 2 this is A128076.

    >>> shifted_columns(range(1, 9), 2).take(10)
    [1, 3, 2, 5, 4, 3, 7, 6, 5, 4]
    """
    k = at_least(0, k, "k")
    return picked(a, lambda i, j: i + k * (j - 1), order, k < MAX_BULK_PARAMETER)


@define(
    "family",
    symbols="{a}(max({k}*i + j - {k}, i + {k}*j - {k}))",
    words="{a} runs in steps of {k} along the top and left edges, and of 1 toward the diagonal",
    example="shifted_max(A000027, 2)",
    section="2.3.2",
    variants=[{"k": k} for k in (2, 3, 4, 5)],
    selects=True,
)
def shifted_max(a: Seq, k: int, *, order: Order = cantor) -> Array:
    """Take the later term of `shifted_columns` and of its mirror image.

    Putievskiy, Example 2.3.2. With a = 1, 2, 3, ... and k = 2 this is A204004.

    >>> shifted_max(range(1, 9), 2).take(10)
    [1, 3, 3, 5, 4, 5, 7, 6, 6, 7]
    """
    k = at_least(1, k, "k")
    return picked(
        a, lambda i, j: i + j - k + (k - 1) * where(i > j, i, j), order, k < MAX_BULK_PARAMETER
    )


@define(
    "family",
    symbols="{a}(i - j + 1 if i >= j else j - i + {k} - 1)",
    words="{a} runs down from the main diagonal, and from its term {k} rightward",
    example="folded(A000027, 2)",
    section="2.3.3",
    cost=3,
    variants=[{"k": k} for k in (1, 2, 3, 4, 5)],
    selects=True,
)
def folded(a: Seq, k: int, *, order: Order = cantor) -> Array:
    """Lay `a` out on both sides of the main diagonal: below from term 1, above from term k.

    Putievskiy, Example 2.3.3. With a = 1, 2, 3, ... and k = 2 this is A143182.

    >>> folded(range(1, 9), 2).take(10)
    [1, 2, 2, 3, 1, 3, 4, 2, 2, 4]
    """
    k = at_least(1, k, "k")
    return picked(
        a, lambda i, j: where(i >= j, i - j + 1, j - i + (k - 1)), order, k < MAX_BULK_PARAMETER
    )


@define(
    "family",
    symbols="{a}({along}(i, j))",
    words="{a} is written into the array {along}",
    example="place(A000027, oxplow)",
    section="7",
    cost=2,
    variants=(),  # the searches supply the orders
    rearranges=True,
    fame_gap=5,
)
def place(a: Seq, along: Order, *, order: Order = cantor) -> Array:
    """Write `a` into the array along one order, to be read in another.

    Putievskiy, section 7. With a = 1, 2, 3, ... along `oxplow` this is A081344.

    >>> from oeiswb import naturals, oxplow
    >>> place(naturals, oxplow).take(10)
    [1, 2, 4, 9, 3, 5, 10, 8, 6, 16]
    """
    return picked(a, along._pair, order, along._bulk)
