"""Accepting or refusing a proposed recipe: exact recomputation on all terms, and then its score."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from oeiswb.core.anumbers import cited
from oeiswb.core.errors import InputError
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.tree import (
    CANTOR,
    Call,
    Entry,
    Recipe,
    call,
    is_array,
    sources,
    undropped,
    walk,
)
from oeiswb.search.atlas import Atlas
from oeiswb.search.compare import compare
from oeiswb.search.evidence import (
    THRESHOLD,
    UNANNOUNCED_BITS,
    names_a_table,
    recipe_cost,
    surprises,
)

LONG_AGREEMENT = 20
CITED_FAME = 16.0  # an entry that the target's own name mentions is as likely a source as any
_FAME_GAP = 2.0
_REARRANGED_FAME_GAP = 5.0
_MIRRORS = {CANTOR, call("transpose", CANTOR)}
_ECHO_SHARE = 0.7  # fewer terms in common can be coincidence
_ECHO_SHIFTS = range(-3, 16)


class Verdict(NamedTuple):
    """How a recipe fares. With a `first_difference`, the rest describes the terms before it."""

    recipe: Recipe
    score: float
    compared: int
    first_difference: int | None = None
    value: int | None = None
    remark: str = ""
    unmoved: float = 0.0

    @property
    def merit(self) -> float:
        """Rank among one target's recipes. Terms that `place` leaves in place are no evidence,
        but neither are they a reason to prefer a stranger source that moves them."""
        return self.score + self.unmoved


class Target:
    """Terms to be explained, and the verdicts so far.

    If they are an entry, it has a `number`, a `fame` and a name, which may point to its sources.
    """

    def __init__(
        self, terms: Sequence[int], number: int | None = None, fame: float = 0, name: str = ""
    ) -> None:
        self.terms, self.number, self.fame, self._name = terms, number, fame, name
        self.verdicts: dict[Recipe, Verdict | None] = {}
        self.best = float("-inf")

    @staticmethod
    def entry(atlas: Atlas, number: int) -> "Target":
        """Make a target of a cached entry, with all its terms."""
        terms = atlas.cache.sequence(number).terms
        return Target(terms, number, atlas.fame(number), atlas.cache.names([number])[number])

    @cached_property
    def unannounced(self) -> bool:
        return bool(self._name) and not names_a_table(self._name)

    @cached_property
    def cited(self) -> list[int]:
        return sorted(cited(self._name) - {self.number})

    @cached_property
    def bits(self) -> list[float]:
        return surprises(self.terms)

    def could_gain(self, cost: float, margin: float) -> bool:
        """Tell whether a recipe of this cost could pass, and come within `margin` of the best."""
        return sum(self.bits) - cost >= max(THRESHOLD, self.best - margin)

    def ranked(self, whole: bool = True) -> list[Verdict]:
        """Return the accepted matches, best first. Or, unless `whole`, the near misses."""
        kept = [v for v in self.verdicts.values() if v and (not v.first_difference) == whole]
        return sorted(kept, key=lambda verdict: (-verdict.merit, str(verdict.recipe)))

    def accept(self, verdict: Verdict) -> None:
        self.verdicts[verdict.recipe] = verdict
        if not verdict.first_difference:
            self.best = max(self.best, verdict.merit)


def _echo(atlas: Atlas, recipe: Recipe, terms: Sequence[int], bits: list[float]) -> float:
    """Count the bits of the terms that a source already has in place: they predict nothing."""
    if not isinstance(recipe, Call) or isinstance(undropped(recipe)[0], Entry):
        return 0.0
    alignments = {undropped(p) for p in walk(recipe) if isinstance(p, Call) and p.name == "drop"}
    shifts = range(1) if is_array(recipe) else _ECHO_SHIFTS
    most = 0.0
    for number in sources(recipe):
        own = atlas.terms(number)
        for shift in {*shifts, *(k for entry, k in alignments if entry == Entry(number))}:
            start = max(0, -shift)
            aligned = zip(bits[start:], terms[start:], own[max(0, shift) :], strict=False)
            echoed = [b for b, x, y in aligned if x == y]
            if recipe.name == "place" or len(echoed) > _ECHO_SHARE * len(bits):
                most = max(most, sum(echoed))
    return most


def _joins_sources(recipe: Recipe) -> bool:
    """Tell the families with several sources, which are flexible enough to fit by accident."""
    if not is_array(recipe):
        return False
    return sum(parameter.type == "Seq" for parameter in recipe.definition.parameters) > 1


def weigh(atlas: Atlas, target: Target, recipe: Recipe) -> Verdict | None:
    """Recompute a recipe on every term of the target, and score it."""
    try:
        result = compare(evaluate(recipe, atlas.cache), target.terms)
    except InputError:
        return None
    if target.number and sum(p <= LONG_AGREEMENT for p in result.unknown) > 2:
        return None  # a source so short shows only the array's edges
    bits = target.bits[: result.compared + len(result.unknown)]
    for position in result.unknown:
        if position <= len(bits):
            bits[position - 1] = 0.0
    score = sum(bits) - recipe_cost(
        recipe, lambda n: CITED_FAME if n in target.cited else atlas.fame(n)
    )
    if target.unannounced and _joins_sources(recipe):
        score -= UNANNOUNCED_BITS
    echo = _echo(atlas, recipe, target.terms, bits) if score >= THRESHOLD else 0.0
    unmoved = echo if isinstance(recipe, Call) and recipe.name == "place" else 0.0
    return Verdict(recipe, score - echo, *result[:3], unmoved=unmoved)


def _is_backwards(atlas: Atlas, target: Target, recipe: Recipe) -> bool:
    """An obscure variant of a famous entry comes from that entry, and does not explain it."""
    gap = _FAME_GAP
    if is_array(recipe):
        arguments = recipe.arguments()
        if recipe.name != "place" or {arguments["along"], arguments["order"]} == _MIRRORS:
            return False
        gap = _REARRANGED_FAME_GAP
    others = set(sources(recipe)) - set(target.cited)
    return any(target.fame - atlas.fame(number) >= gap for number in others)


def judge(atlas: Atlas, target: Target, recipe: Recipe) -> bool:
    """Record a recipe if its evidence is enough, and tell whether it is a match."""
    if recipe not in target.verdicts:
        target.verdicts[recipe] = None
        circular = target.number in sources(recipe) or _is_backwards(atlas, target, recipe)
        verdict = None if circular else weigh(atlas, target, recipe)
        if verdict and verdict.score >= THRESHOLD:
            target.accept(verdict)
    verdict = target.verdicts[recipe]
    return bool(verdict and not verdict.first_difference)
