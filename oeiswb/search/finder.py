"""Choosing among the entries that fit a source's terms: which of them would a person mean?

A triangle of 80 terms shows about 12 terms of its source, and many entries begin alike. A source
is therefore chosen as a rule is, by its cost. If the terms shown are 1, -1, 0, 0, ..., then "zeros
for ever" is meant, and not the inverse of the 13th cyclotomic polynomial, which begins so.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, partial
from math import inf
from typing import NamedTuple

from oeiswb.core.errors import NO_VALUE
from oeiswb.entries.names import states_a_plain_rule
from oeiswb.expr.expressions import Number
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.tree import Recipe
from oeiswb.search.evidence.costs import source_cost
from oeiswb.search.evidence.prices import (
    CITED_FAME,
    CLEAR_RULE_TERMS,
    FAMILIAR_FAME,
    NON_TABLE_SURPLUS_BITS,
    RIVAL_FAME,
    RUNNER_UP_BITS,
    STANDARD_FAME,
    SURPLUS_BITS,
    WELL_KNOWN_FAME,
)
from oeiswb.search.evidence.prices.terms import SCORED_TERMS
from oeiswb.search.evidence.surprise import is_degenerate, is_trivial, surprises
from oeiswb.search.plain_rules import PlainRule, plain_rule
from oeiswb.search.sources import DROPS, Fit, Source, SourceIndex
from oeiswb.search.target import Target


class _Standing(NamedTuple):
    """How an entry stands as the source of some of its terms.

    It is `natural` if nobody would ask for another source. Its `surplus` is the bits by which the
    terms shown outweigh the cost of choosing it, and is -inf if it will not do at all. `rule` is a
    plain rule that gives the same terms, and would do in its place.
    """

    natural: bool
    surplus: float
    rule: PlainRule | None = None


@lru_cache(1 << 12)
def _remembering(recipe: Recipe) -> Callable[[int], int]:
    return cache(evaluate(recipe))


def _agreement(rule: PlainRule, terms: Sequence[int]) -> int:
    """Return on how many first terms a rule agrees with an entry."""
    sequence = _remembering(rule.recipe)
    for known, term in enumerate(terms):
        try:
            if sequence(known + 1) != term:
                return known
        except NO_VALUE:
            return known
    return len(terms)


def _surplus(terms: Sequence[int], shown: Sequence[int], fame: float) -> float:
    """Return what the terms shown earn, less the bits that it takes to choose this entry."""
    if is_trivial(shown):  # a cycle or a progression, which the entry must keep up
        return inf if is_trivial(terms) else 0.0
    return sum(surprises(shown)) - source_cost(fame)


def _standing(
    source_index: SourceIndex, number: int, drop: int, power: int, positions: tuple[int, ...]
) -> _Standing:
    terms, fame = source_index.terms(number)[drop : drop + SCORED_TERMS], source_index.fame(number)
    shown = [terms[p - 1] ** power for p in positions if p <= len(terms)]
    patches = is_degenerate(terms) and len(set(shown)) > 1  # it could stand for any one typo
    if fame >= WELL_KNOWN_FAME and not patches:
        return _Standing(True, inf)
    reached = terms[: positions[-1]]
    rule = plain_rule(reached)
    agreed = _agreement(rule, terms) if rule else 0
    if not rule or agreed < len(reached):
        return _Standing(False, -inf if patches else _surplus(terms, shown, fame))
    if agreed < len(terms):  # it only begins like the rule
        clear = len(reached) - rule.fitted >= CLEAR_RULE_TERMS
        rival = fame >= (RIVAL_FAME if clear else FAMILIAR_FAME)
        return _Standing(False, inf if rival and not patches else -inf, rule)
    name = source_index.cache.names([number])[number]
    if fame >= FAMILIAR_FAME or states_a_plain_rule(name):
        return _Standing(True, inf, rule)
    return _Standing(False, -inf, rule)


class Finder:
    """Chooses the sources of one target: never the target itself, and gladly what its name cites.

    A `thorough` finder serves a person who will read the answer. It also offers entries that the
    terms do not single out, and lets a kind write out a source that it cannot name.
    """

    def __init__(self, source_index: SourceIndex, target: Target, thorough: bool) -> None:
        self.source_index, self.thorough, self.target = source_index, thorough, target
        self._remembered: Callable[[int, int, int, tuple[int, ...]], _Standing] = source_index.kept(
            _standing, lambda: lru_cache(1 << 15)(partial(_standing, source_index))
        )

    def fame(self, number: int) -> float:
        """Return an entry's fame, which is high if the target's name mentions it."""
        return CITED_FAME if number in self.target.cited else self.source_index.fame(number)

    def find(
        self, wanted: Mapping[int, Number], fit: Fit = "exact", power: int = 1, most: int = 4
    ) -> list[Source]:
        """Return the likeliest sources of these terms at these positions.

        A plain rule takes the place of the entries that merely begin like it, unless some entry
        is the natural name of those terms, as A000027 is of 1, 2, 3, ...
        """
        chosen = self._cited(wanted, fit, power)
        natural, rules, limit = bool(chosen), {}, inf
        for source in self._with_late_starts(wanted, fit, power, most):
            if source.cost > limit:
                continue
            standing = self._standing(source, wanted)
            natural |= standing.natural
            if standing.natural and not self.thorough:
                limit = min(limit, source.cost + RUNNER_UP_BITS)
            if self._will_do(standing):
                chosen.append(source)
            if rule := standing.rule:
                rules[rule.recipe] = source._replace(rule=rule.recipe, cost=rule.cost)
        chosen += () if natural else rules.values()
        return sorted(chosen, key=lambda source: source.cost)[:most]

    def entries(self, wanted: Mapping[int, int], most: int = 4) -> list[Source]:
        """Return the likeliest entries with these very terms, where no rule would do instead."""
        return self._cited(wanted, "exact", 1) + [
            source
            for source in self._uncited(wanted, "exact", 1, most)
            if self._standing(source, wanted).surplus >= SURPLUS_BITS
        ]

    def is_standard(self, source: Source) -> bool:
        """Tell whether a reader knows a source: as a famous entry, or from the target's name."""
        famous = not source.rule and self.source_index.fame(source.number) >= STANDARD_FAME
        return famous or source.number in self.target.cited

    def _standing(self, source: Source, wanted: Mapping[int, Number]) -> _Standing:
        return self._remembered(source.number, source.drop, source.power, tuple(sorted(wanted)))

    def _will_do(self, standing: _Standing) -> bool:
        if self.target.is_ordinary_entry:
            return standing.surplus >= NON_TABLE_SURPLUS_BITS
        return standing.surplus > -inf if self.thorough else standing.surplus >= SURPLUS_BITS

    def _with_late_starts(
        self, wanted: Mapping[int, Number], fit: Fit, power: int, most: int
    ) -> list[Source]:
        """Find the entries that fit. If none is standard, try dropping more terms of those."""
        found = self._uncited(wanted, fit, power, most)
        if found and power == 1 and not any(map(self.is_standard, found)):
            late = self.source_index.late_starts(wanted, fit)
            found += [source for source in late if source.number != self.target.number]
        return found

    def _cited(self, wanted: Mapping[int, Number], fit: Fit, power: int) -> list[Source]:
        items = sorted(wanted.items()) if self.target.cited else []
        return [
            source
            for number in self.target.cited
            for drop in range(DROPS)
            if (source := self.source_index.fitted(number, CITED_FAME, drop, items, fit, power))
        ]

    def _uncited(
        self, wanted: Mapping[int, Number], fit: Fit, power: int, most: int
    ) -> list[Source]:
        excluded = (self.target.number, *self.target.cited)
        found = self.source_index.find(wanted, fit, power, most + 1)
        return [source for source in found if source.number not in excluded]
