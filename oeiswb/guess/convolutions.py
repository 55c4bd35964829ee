"""Guessing a recurrence in which a term is a sum of products of all the earlier ones.

The ansatz is a(n) = p(n) Sum_{0<k<m} w(m,k) a(k) a(m-k) + q(n) a(n-1) + r(n) a(n-2) + s(n). Here m
is n or n - 1, p to s are linear, and the weight w is 1, a binomial coefficient or a power.

>>> chord_diagrams = [1, 1, 4, 27, 248, 2830, 38232, 593859, 10401712]
>>> next(convolutions(chord_diagrams, spare=3)).rule.terms(10)[-1]
202601898
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

from oeiswb.algebra.nonlinear_recurrences import Convolution
from oeiswb.expr.expressions import expression
from oeiswb.expr.polynomial_trees import Number, from_coefficients
from oeiswb.expr.simplify import at
from oeiswb.expr.tree import parsed, plus
from oeiswb.guess.combinations import combined
from oeiswb.guess.guesses import Guess

_MOST_TERMS = 22
_START = 3  # first terms that the rule need not give
_WEIGHTS = (
    "1",
    "binomial(m - 2, k - 1)",
    "binomial(m, k)",
    "binomial(m - 1, k)",
    "binomial(m - 2, k - 1)^2",
    "binomial(m - 2, k - 1)*k",
    "binomial(2*m - 2, 2*k - 1)",
    "2^(k - 1)",
    "3^(k - 1)",
    "4^(k - 1)",
    "(-1)^k",
)
_SUM = -1  # names the columns of the sum, as j names those of a(n-j), and 0 those of s(n)


@cache
def _weights(weight: str, m: int) -> list[int]:
    """Return w(m,1), ..., w(m,m-1)."""
    return [expression(weight, ("m", "k"))(m, k) for k in range(1, m)]


def convolutions(values: Sequence[Number], spare: int) -> Iterator[Guess[Convolution]]:
    """Yield the recurrences that leave `spare` terms over, one for each weight that has one."""
    a = [0, *values[:_MOST_TERMS]]
    indexes = range(_START + 1, len(a))
    linear = {j: [a[n - j] if j else 1 for n in indexes] for j in (1, 0, 2)}
    for lag, weight in product((0, 1), _WEIGHTS):
        sums = [
            sum(w * a[k] * a[m - k] for k, w in enumerate(_weights(weight, m), 1))
            for m in (n - lag for n in indexes)
        ]
        columns = [
            ((name, e), [n**e * x for n, x in zip(indexes, own, strict=True)])
            for name, own in {_SUM: sums, **linear}.items()
            for e in (0, 1)
        ]
        if found := combined(dict(columns[: max(1, len(indexes) - spare)]), a[_START + 1 :]):
            factors = {
                name: from_coefficients(found.multiples.get((name, e), 0) for e in (0, 1))
                for name in (_SUM, *linear)
            }
            rule = Convolution(
                factors.pop(_SUM), at(parsed(weight), m=plus("n", -lag)), lag, factors
            )
            unknowns = 2 + sum(name != _SUM for name, _ in found.multiples)
            if started := rule.started(values, range(1, _START + 1)):
                yield Guess(started, range(_START + unknowns))
