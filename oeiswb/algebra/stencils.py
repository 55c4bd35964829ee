"""A stencil: a linear recurrence in n and k, with polynomial coefficients.

    Sum over the lags (i, j) of p_ij(n,k) * T(n-i, k-j) = q(n,k)

T is 0 outside its table. The lag (0, 0) is the cell that the recurrence gives.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, Literal, NamedTuple, TypeAlias

from flint import fmpz_mpoly_ctx

from oeiswb.expr.polynomial_trees import Polynomial, factored, product, quotient, sum_of
from oeiswb.expr.tree import Expr, node

POLYNOMIALS: Any = fmpz_mpoly_ctx.get(("n", "k"), "deglex")
N, K = POLYNOMIALS.gens()
ZERO = POLYNOMIALS.constant(0)

Cell: TypeAlias = tuple[int, int]
Lag: TypeAlias = tuple[int, int]
HERE = (0, 0)


class Edge(NamedTuple):
    """A column or a diagonal. Column 0 has the first term of each row, and diagonal 0 the last."""

    side: Literal["column", "diagonal"]
    depth: int


def _cell_at(lag: Lag) -> Expr:
    """Write T(n-i, k-j)."""
    return node("T", sum_of("n", -lag[0]), sum_of("k", -lag[1]))


@dataclass(frozen=True)
class Stencil:
    """The `coefficients` p_ij by their lags, and the `inhomogeneous` part q.

    It holds from `first_row` on, except on some `edges`. Its `initial` values are the cells
    outside that range which it does not give, as far as they are known.

    >>> from oeiswb.expr.printers.text import written
    >>> stirling = Stencil({HERE: N**0, (1, 0): -K, (1, 1): -N**0}, first_row=1, initial={HERE: 1})
    >>> written(stirling.tree())
    'k*T(n-1,k) + T(n-1,k-1)'
    """

    coefficients: Mapping[Lag, Polynomial]
    inhomogeneous: Polynomial = field(default_factory=lambda: ZERO)
    first_row: int = 0
    edges: frozenset[Edge] = frozenset()
    initial: Mapping[Cell, int] = field(default_factory=dict)

    @property
    def order(self) -> int:
        """Return how many rows it reaches back."""
        return max(self.coefficients)[0]

    @property
    def leading(self) -> Polynomial:
        """Return the coefficient of T(n,k)."""
        return self.coefficients[HERE]

    @property
    def polynomials(self) -> list[Polynomial]:
        """Return the coefficients, and the inhomogeneous part if there is one."""
        return [*self.coefficients.values(), *filter(None, [self.inhomogeneous])]

    @property
    def uses_own_row(self) -> bool:
        """Tell whether a cell depends on another of its row."""
        return any(j and not i for i, j in self.coefficients)

    def solved_for(self, lag: Lag) -> "Stencil":
        """Shift n and k, so that the term at a lag becomes T(n,k), with a positive coefficient.

        A factor that all the polynomials share is cancelled. Its zeros only hide some cells, so
        the range of the result has to be found anew.

        >>> Stencil({(1, 0): -K, (2, 0): K * N}).solved_for((1, 0)).coefficients
        {(0, 0): 1, (1, 0): -n - 1}
        """
        i, j = lag
        common = reduce(lambda p, q: p.gcd(q), self.polynomials, ZERO)
        unit = common if (self.coefficients[lag] / common).leading_coefficient() > 0 else -common

        def shifted(polynomial: Polynomial) -> Polynomial:
            return (polynomial / unit).compose(N + i, K + j)

        coefficients = {(a - i, b - j): shifted(p) for (a, b), p in self.coefficients.items()}
        return Stencil(coefficients, shifted(self.inhomogeneous))

    def tree(self, write: Callable[[Polynomial], Expr] = factored) -> Expr:
        """Return what T(n,k) equals within the range. `write` turns a polynomial into a tree."""
        lags = sorted(self.coefficients.keys() - {HERE})
        parts = [product(write(-self.coefficients[lag]), _cell_at(lag)) for lag in lags]
        total, free = sum_of(*parts), write(self.inhomogeneous)
        # A nonlinear part stays in brackets, where it can still be tidied as one polynomial.
        is_linear = self.inhomogeneous.total_degree() < 2
        total = sum_of(total, free) if is_linear else node("+", total, free)
        return quotient(total, write(self.leading))
