"""Holding a statement to its recipe, term by term."""

import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from oeiswb.cache.store import Cache
from oeiswb.claims.printed import Printed
from oeiswb.claims.reader import Case, Statement
from oeiswb.core import limits
from oeiswb.core.errors import (
    InputError,
    NotCachedError,
    TooLargeError,
    UndefinedTermError,
    UnknownTermError,
)
from oeiswb.core.integers import brief, to_text
from oeiswb.core.progress import SILENT, Progress
from oeiswb.core.sequence import Seq
from oeiswb.orders import Order
from oeiswb.recipes.evaluate import evaluate, evaluate_order
from oeiswb.recipes.parser import parse
from oeiswb.recipes.tree import Recipe, sources

_SHOWN_EVERY = 4096
_MOST_SKIPPED = 20_000  # of a formula's terms, for which a source has run out


class Difference(NamedTuple):
    """The first term at which a claim is wrong. A value is None where it is undefined."""

    position: int
    claimed: int | None
    value: int | None
    case: str


class Finding(NamedTuple):
    """How many terms agreed before any difference, and how many were skipped as unknown.

    `obstacle` says why a term was skipped, or why nothing could be compared.
    """

    compared: int = 0
    skipped: int = 0
    obstacle: str = ""
    difference: Difference | None = None


def _value(term: Callable[[int], int], n: int) -> int | None:
    try:
        return term(n)
    except UndefinedTermError:
        return None


class _Instance:
    """A statement in one of its cases, parsed, so that bad input shows before any work."""

    def __init__(self, statement: Statement, case: Case, cache: Cache) -> None:
        self.statement, self.case, self._cache = statement, case, cache
        self.numbers = {name: value for name, value in case.items() if isinstance(value, int)}
        self.recipe = self.parsed(statement.recipe)
        self.order = self.parsed(statement.order) if statement.order else None
        texts = [statement.formula, *statement.terms, *(text for _, text in statement.where)]
        called = re.findall(r"(\w+)\s*\(", " ".join(t for t in texts if isinstance(t, str)))
        self.named = {
            name: parse(text, cache=cache)
            for name, text in case.items()
            if name in called and isinstance(text, str)
        }
        self.sequences: dict[str, Seq] = {}
        self.variables = ("n", *(("i", "j") if self.order else ()), *self.numbers)
        self.helpers = []
        for name, text in statement.where:
            self.helpers.append(self.printed(text))
            self.variables += (name,)
        self.formula = self.printed(statement.formula) if statement.formula else None
        self.terms = [self.printed(t) if isinstance(t, str) else t for t in statement.terms]

    def parsed(self, template: str) -> Recipe:
        def fill(found: re.Match[str]) -> str:
            if found[1] not in self.case and template[: found.start()].endswith(("^", "_")):
                return found[0]  # as in the formula a_{n} = 2^{n}
            if found[1] not in self.case:
                raise InputError(f"{found[0]} has no value. Give it one in each of `cases`.")
            value = self.case[found[1]]
            return value if isinstance(value, str) else to_text(value)

        return parse(re.sub(r"\{([A-Za-z]\w*)\}", fill, template), cache=self._cache)

    def printed(self, text: str) -> Printed:
        @lru_cache(maxsize=1 << 12)
        def term(name: str, n: int) -> int:
            return self.sequences[name](n)

        return Printed(text, self.variables, {name: partial(term, name) for name in self.named})

    def sources(self) -> set[int]:
        recipes = [self.recipe, self.order, *self.named.values()]
        return {number for recipe in recipes if recipe for number in sources(recipe)}

    def claimed(self, order: Order | None, n: int) -> int:
        rule = self.formula or self.terms[n - 1]
        if not isinstance(rule, Printed):
            return rule or 0
        values = [n, *(order.unpair(n) if order else ()), *self.numbers.values()]
        for helper in self.helpers:
            values.append(helper(*values))
        return rule(*values)

    def run(self, cache: Cache, progress: Progress) -> Finding:
        definition = evaluate(self.recipe, cache)
        order = evaluate_order(self.order, cache) if self.order else None
        self.sequences = {name: evaluate(recipe, cache) for name, recipe in self.named.items()}
        claimed = Seq(partial(self.claimed, order))
        length = len(self.terms) or self.statement.length
        if self.statement.entry is not None:
            stored = cache.sequence(self.statement.entry)
            claimed, length = stored, len(stored.terms)
        compared, skipped, obstacle = 0, 0, ""
        for n in range(1, length + 1):
            if self.terms and self.terms[n - 1] is None:
                continue
            if n % _SHOWN_EVERY == 0:
                progress.update("Checking the terms of a claim", n, length)
            try:
                said, true = _value(claimed, n), _value(definition, n)
            except UnknownTermError as unknown:
                skipped, obstacle = skipped + 1, obstacle or str(unknown)
                # Each later term could take as long to pass the limit, or be as unknown.
                hopeless = isinstance(unknown, TooLargeError) or skipped > _MOST_SKIPPED
                if self.formula and hopeless:
                    return Finding(compared, skipped + length - n, obstacle)
                continue
            if said != true or true is None:
                case = ", ".join(f"{name} = {brief(v)}" for name, v in self.numbers.items())
                case = case or (str(self.order or self.recipe) if self.statement.cases[1:] else "")
                return Finding(compared, skipped, obstacle, Difference(n, said, true, case))
            compared += 1
        return Finding(compared, skipped, obstacle)


class Check:
    """A statement that is ready to be run. `entries` are all that it needs from the cache."""

    def __init__(self, statement: Statement, cache: Cache) -> None:
        if statement.length > limits.current().terms:
            raise InputError(
                f"`count` is limited to {limits.current().terms:,}. Raise that with --max-terms."
            )
        self._instances = [_Instance(statement, case, cache) for case in statement.cases]
        self.entries = {number for instance in self._instances for number in instance.sources()}
        if statement.entry is not None:
            self.entries.add(statement.entry)

    def run(self, cache: Cache, progress: Progress = SILENT) -> Finding:
        """Add up the cases. If one has nothing to compare and none differs, nothing is counted."""
        compared, skipped, obstacle = 0, 0, ""
        blocked = None
        for instance in self._instances:
            try:
                found = instance.run(cache, progress)
            except NotCachedError as missing:
                found = Finding(obstacle=str(missing))
            compared, skipped = compared + found.compared, skipped + found.skipped
            obstacle = obstacle or found.obstacle
            if found.difference:
                return Finding(compared, skipped, obstacle, found.difference)
            if not found.compared:
                blocked = found
        return blocked or Finding(compared, skipped, obstacle)
