"""Functions of well-known entries: c^b(n), b(n) mod m, b(c(n)), and floors of quotients."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.expr.functions import FUNCTIONS, valuation
from oeiswb.expr.tree import Expr, node
from oeiswb.recipes.tree import Entry, Recipe, call, dropped
from oeiswb.search.chains.steps import scaled
from oeiswb.search.evidence.prices.series import FUNCTION_OF_ENTRY_BITS
from oeiswb.search.kind import Kind, Lead, Proposal
from oeiswb.search.sources import DROPS, SourceIndex
from oeiswb.search.views.sequence_views import VARIED, SequenceView

_FAMOUS = 300
_WINDOW = 12
_LONGEST = 400  # terms of an outer entry that an inner one may reach
_LARGE = 1 << 62
_MOST_PROPOSED = 3
_FUNCTIONS = ("tau", "sigma", "totient", "mobius", "hammingweight", "digitsum", "isqrt")


class _Famous:
    """The best-known entries: whole, and in a window from each of their first terms."""

    def __init__(self, source_index: SourceIndex, numbers: Sequence[int]) -> None:
        self.whole = {number: source_index.terms(number)[:_LONGEST] for number in numbers}
        windows = {
            dropped(Entry(number), drop): window
            for number, terms in self.whole.items()
            for drop in range(DROPS)
            if len(window := terms[drop : drop + _WINDOW]) == _WINDOW
            and max(map(abs, window)) < _LARGE
        }
        self.recipes = list(windows)
        self.windows: Vector = np.array(list(windows.values()), np.int64).reshape(-1, _WINDOW).T


def _powers(source_index: SourceIndex, terms: Sequence[int]) -> Iterator[Recipe]:
    """If all the terms are powers of one number, look their exponents up."""
    base = min((term for term in terms if term > 1), default=0)
    if min(terms) < 1 or not 1 < base < _LARGE:
        return
    roots = (round(base ** (1 / k)) for k in range(base.bit_length(), 0, -1))
    for root in dict.fromkeys(root for root in roots if root > 1):
        exponents = [valuation(term, root) for term in terms[: 4 * _WINDOW]]
        if all(root**e == term for e, term in zip(exponents, terms, strict=False)):
            wanted = dict(enumerate(exponents, 1))
            for fit in ("exact", "affine"):
                for source in source_index.find(wanted, fit, most=2):
                    exponent = scaled(source.recipe, source.scale, source.shift)
                    yield call("mapped", exponent, node("^", root, "x"))


def _of_one(famous: _Famous, wanted: Vector) -> Iterator[Recipe]:
    """Yield the remainders, floors and arithmetic functions of one entry that give a window."""
    windows, found = famous.windows[: len(wanted)], list[tuple[int, Expr]]()
    column = wanted[:, None]
    if wanted.min() >= 0:
        moduli = np.gcd.reduce(windows - column, axis=0)
        for k in np.flatnonzero(moduli > wanted.max()).tolist():
            found.append((k, node("mod", "x", int(moduli[k]))))
    if (top := int(wanted.argmax())) and wanted[top] > 0:
        divisors = np.maximum(windows[top] // wanted[top], 1)
        for k in np.flatnonzero(
            (windows // divisors == column).all(axis=0) & (divisors > 1)
        ).tolist():
            found.append((k, node("floor", node("/", "x", int(divisors[k])))))
    for name in _FUNCTIONS:
        function, alive = FUNCTIONS[name].call, np.flatnonzero(windows.min(axis=0) > 0).tolist()
        for row in (3, 4, *range(len(wanted))):
            own = windows[row].tolist()
            alive = [k for k in alive if function(own[k]) == wanted[row]]
        found += [(k, node(name, "x")) for k in alive]
    for k, rule in sorted(found, key=lambda pair: pair[0])[: 2 * _MOST_PROPOSED]:
        yield call("mapped", famous.recipes[k], rule)


def _of_two(famous: _Famous, wanted: Vector) -> Iterator[Recipe]:
    """Yield the quotients and remainders of two entries, or of an entry and n."""
    windows = famous.windows[: len(wanted)]
    dividing = np.flatnonzero(windows.min(axis=0) > 0)
    row = int(np.abs(wanted).argmax())
    for rule, operation in (("x // y", np.floor_divide), ("x % y", np.remainder)):
        a, b = np.nonzero(operation(windows[row][:, None], windows[row, dividing]) == wanted[row])
        b = dividing[b]
        for own, term in zip(windows, wanted, strict=True):
            keep = operation(own[a], own[b]) == term
            a, b = a[keep], b[keep]
        for k in np.argsort(a + b, kind="stable")[:_MOST_PROPOSED]:
            yield call("paired", famous.recipes[a[k]], famous.recipes[b[k]], rule)


def _subsequences(famous: _Famous, terms: Sequence[int]) -> Iterator[Recipe]:
    """Yield each entry that has the terms at the positions that another entry lists."""
    wanted = terms[:_WINDOW]
    windows = famous.windows[: len(wanted)]
    inner = np.flatnonzero((windows.min(axis=0) >= 0) & (windows.max(axis=0) < _LONGEST))
    found = []
    for rank, (number, own) in enumerate(famous.whole.items()):
        if set(wanted).issubset(own):
            codes = np.full(_LONGEST + DROPS, -1)
            codes[1 : len(own) + 1] = [wanted.index(t) if t in wanted else -1 for t in own]
            needed = np.array([wanted.index(term) for term in wanted])[:, None]
            for shift in range(DROPS):
                fits = (codes[windows[:, inner] + shift] == needed).all(axis=0)
                found += [(rank + k, number, shift, k) for k in inner[fits].tolist()]
    for _, number, shift, k in sorted(found)[:_MOST_PROPOSED]:
        yield call("terms_at", Entry(number), scaled(famous.recipes[k], 1, shift))


class FunctionsOfEntries(Kind[SequenceView]):
    """a(n) is c^b(n), b(n) mod m, floor(b(n)/m), f(b(n)), b(c(n)), or b(n) over or mod c(n).

    The entries b and c are famous, or the target's name cites them; an exponent may be any entry.
    The function f is tau, sigma, totient, mobius, a sum of digits or the floor of the square root.
    """

    name = "function of entries"
    group = "sequences"
    words = "powers, remainders, floors and subsequences of the best-known entries"
    effort = 48.0
    fewest_terms = 8
    least_cost = 12.0
    relates = True
    last_resort = True
    views = (VARIED,)
    sweep_views = ()
    examples = ("A001316", "A030426", "A063375", "A011655")
    misses = {"A001175": "the Pisano periods are no function of single terms"}

    def solve(self, lead: Lead[SequenceView]) -> Iterator[Proposal]:
        source_index, target = self.context.source_index, lead.view.target
        numbers = source_index.numbers[:_FAMOUS].tolist()
        famous = self.context.shared(_Famous, lambda: _Famous(source_index, numbers))
        if target.cited:
            famous = _Famous(source_index, [*target.cited, *numbers])
        terms = target.terms
        recipes = [*_powers(source_index, terms), *_subsequences(famous, terms)]
        if famous.recipes and max(map(abs, terms[:_WINDOW])) < _LARGE:
            wanted = np.array(terms[:_WINDOW], np.int64)
            recipes += [*_of_one(famous, wanted), *_of_two(famous, wanted)]
        return (Proposal(recipe, doubt=FUNCTION_OF_ENTRY_BITS) for recipe in recipes)
