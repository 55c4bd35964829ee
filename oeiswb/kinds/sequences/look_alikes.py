"""Periods, and the sequences that only look periodic: floors, digits and words of a morphism."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from operator import eq, sub
from typing import NamedTuple

from oeiswb.search.evidence.prices import LOOK_ALIKE_BITS, LOOK_ALIKE_FACTOR, SPARE_TERMS

_CHANCE_RUN = 3  # terms that a shorter period may get right by chance


class Repeat(NamedTuple):
    """After `fitted` first terms, the differences of some `order` repeat this `block`."""

    fitted: int
    order: int
    block: Sequence[int]

    @property
    def period(self) -> int:
        return len(self.block)

    def longest_deception(self) -> int:
        """Return the most terms in a row that a shorter period gets right before it breaks.

        The differences of floor(n*phi) seem to have the period 5, then 8, then 13, and each holds
        for about as long as the next one is. The irregular first terms count as well.

        >>> Repeat(8, 0, [2, 1, 2, 2, 1, 2, 1, 2]).longest_deception()
        6
        """
        block, period = self.block, self.period
        irregular = self.fitted - self.order - period
        if max(Counter(block).values()) >= period - 1:  # as in floor(n/7): nothing is shorter
            return irregular
        thrice = [*block] * 3
        runs = (
            len(list(run))
            for shift in range(1, period // 2 + 1)
            for same, run in groupby(map(eq, thrice[: 2 * period], thrice[shift:]))
            if same
        )
        return irregular + max(runs, default=0)

    def is_symmetric(self) -> bool:
        """Tell whether the block reads the same backwards, as residue classes and n^2 mod m do.

        With two values that is no sign, as the differences of every floor(n*r) are like that.
        """
        block, twice = [*self.block][::-1], [*self.block] * 2
        turns = (twice[k : k + self.period] for k in range(self.period))
        return len(set(block)) > 2 and block in turns


def _final_period(terms: Sequence[int]) -> tuple[int, int] | None:
    """Return the p for which a(n) = a(n-p) holds for the most final terms, and where it starts."""
    best, last, end = None, len(terms) - 1, len(terms) - SPARE_TERMS + 1
    for period in range(1, len(terms)):
        if period >= end:
            break
        index = last
        while index >= period and terms[index] == terms[index - period]:
            index -= 1
        if index + 1 < end:
            best, end = (period, index + 1), index + 1
    return best


def final_repeat(terms: Sequence[int]) -> Repeat | None:
    """Find the period, of the terms or their first or second differences, that begins soonest.

    >>> final_repeat([9, 1, 2, 3, 1, 2, 3, 1, 2])
    Repeat(fitted=4, order=0, block=[3, 1, 2])
    """
    differences, found = terms, []
    for order in range(3):
        if repeat := _final_period(differences):
            period, start = repeat
            found.append(Repeat(start + order, order, differences[-period:]))
        differences = list(map(sub, differences[1:], differences))
    return min(found, default=None)


def look_alike_doubt(repeat: Repeat, known: int) -> float | None:
    """Return the bits to take off a rule that amounts to a period, or None to refuse it.

    Where a shorter period held for d terms and then broke, this one must hold for well over d.
    """
    deception = repeat.longest_deception()
    if deception <= _CHANCE_RUN:
        return 0.0
    needed = deception * (1 if repeat.is_symmetric() else LOOK_ALIKE_FACTOR)
    return LOOK_ALIKE_BITS if known - repeat.fitted >= needed else None
