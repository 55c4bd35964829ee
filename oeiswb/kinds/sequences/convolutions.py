"""Recurrences in which a term is a sum of products of all the earlier ones."""

from collections.abc import Iterator
from itertools import product
from math import comb

from oeiswb.expr.expressions import Number
from oeiswb.guess.combinations import combined
from oeiswb.kinds.sequences.writing import power, times
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.search.evidence.prices import ANSATZ_BITS
from oeiswb.search.guessers import AHEAD, Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import FRACTIONS, LATER, SequenceView

_MOST_TERMS = 22
_PRICE = ANSATZ_BITS + 4  # for choosing the sum
_START = 3  # first terms that the rule need not give
# Each weight of a(k)*a(m-k), for 1 <= k < m, as a text and as a function.
_WEIGHTS = [
    ("", lambda m, k: 1),
    ("binomial({m2}, k - 1)", lambda m, k: comb(m - 2, k - 1)),
    ("binomial({m}, k)", comb),
    ("binomial({m1}, k)", lambda m, k: comb(m - 1, k)),
    ("binomial({m2}, k - 1)^2", lambda m, k: comb(m - 2, k - 1) ** 2),
    ("binomial({m2}, k - 1)*k", lambda m, k: comb(m - 2, k - 1) * k),
    ("binomial(2*({m1}), 2*k - 1)", lambda m, k: comb(2 * m - 2, 2 * k - 1)),
    *((f"{c}^(k - 1)", lambda m, k, c=c: c ** (k - 1)) for c in (2, 3, 4)),
    ("(-1)^k", lambda m, k: (-1) ** k),
]


def _less(lag: int) -> str:
    return f"n - {lag}" if lag else "n"


class Convolutions(Guesser):
    """a(n) = p(n) Sum_k w(n,k) a(k) a(n-k) + q(n) a(n-1) + r(n) a(n-2) + s(n), with linear p to s.

    The weight w is 1, a binomial coefficient or a power. The connected chord diagrams have
    a(n) = (n - 1) Sum a(k) a(n-k). With constant p to s and w = 1 the generating function is
    quadratic, and has been found as that.
    """

    name = "convolution"
    words = "recurrences with convolutions"
    effort = 22.0
    fewest_terms = 9
    views = (LATER, FRACTIONS)
    examples = ("A000699", "A015083", "A000182")
    misses = {"A000081": "it convolves its terms with their own divisor sums"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        a = [0, *view.values[:_MOST_TERMS]]
        places = range(_START + 1, len(a))
        plain: dict[str, list[Number]] = {
            "a(n-1)": [a[n - 1] for n in places],
            "": [1] * len(places),
        }
        plain["a(n-2)"] = [a[n - 2] for n in places]
        for lag, (weight, w) in product((0, 1), _WEIGHTS):
            weight = weight.format(m=_less(lag), m1=_less(lag + 1), m2=_less(lag + 2))
            name = f"sum({times(weight, 'a(k)', f'a({_less(lag)} - k)')}, k, 1, {_less(lag + 1)})"
            sums = [
                sum(w(m, k) * a[k] * a[m - k] for k in range(1, m))
                for m in (n - lag for n in places)
            ]
            columns = {
                times(power("n", e), text): [n**e * x for n, x in zip(places, own, strict=True)]
                for text, own in {name: sums, **plain}.items()
                for e in (0, 1)
            }
            fewer = dict(list(columns.items())[: max(1, len(places) - _START)])
            if found := combined(fewer, a[_START + 1 :]):
                multiples = found.multiples
                slope, constant = multiples.pop(f"n*{name}", 0), multiples.pop(name, 0)
                if slope and constant:
                    name, slope = f"({polynomial_text({'n': slope, '': constant})})*{name}", 0
                    constant = 1
                rule = polynomial_text({f"n*{name}": slope, name: constant, **multiples})
                start = next((k for k in range(1, _START) if view.continues(rule, k)), _START)
                fitted = view.positions(range(_START + len(multiples) + 2))
                yield Proposal(view.recurrence(rule, start), fitted, _PRICE, ahead=AHEAD)
