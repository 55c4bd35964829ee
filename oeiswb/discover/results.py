"""The single results of `discover`: matches, near misses, suspects and candidates.

Each has a `formula` for reading, with `indexing` to say how it counts, and a `recipe` to replay.
The field `kind`, a released name, holds its group: paper, tables, lines or sequences. A sweep has
some 100,000 results, so they keep the recipe as text, and parse it when it is asked for.
"""

import shlex
from functools import lru_cache
from typing import Any, NamedTuple

from oeiswb.audit.results import WrongTerm
from oeiswb.core.anumbers import anumber
from oeiswb.core.integers import brief, to_int, to_text
from oeiswb.recipes.parser import parse
from oeiswb.recipes.tree import Recipe, sources

AUDIT = "audit"  # the `kind` of a suspect that the audit found, and no search

_TELLING_TERMS = 16

_parsed = lru_cache(1 << 12)(parse)


def _stated_json(result: "Relation | NearMiss | Doubtful | Suspect | Candidate") -> dict[str, Any]:
    return {
        "formula": result.formula,
        "indexing": result.indexing,
        "recipe": result.recipe_text,
        "sources": list(map(anumber, result.sources)),
        "kind": result.kind,
    }


class Relation(NamedTuple):
    """An entry that a recipe agrees with on the `compared` terms that both know.

    `unchecked` counts the entry's other terms. `recorded` tells whether the entry, or the one that
    it is linked to, already has the match. It is None where the text was not read, or cannot tell.
    `recorded_by` is the line that has it, or may have it, once the entry has been read for that.
    `method` names the one kind that found it, and `worth` is its priority for a contributor. A
    `mutual` match, such as a mirror pair, also holds with entry and source exchanged, and stands
    for both.
    """

    number: int
    recipe_text: str
    score: float
    compared: int
    recorded: bool | None = None
    formula: str = ""
    indexing: str = ""
    kind: str = "paper"
    sources: tuple[int, ...] = ()
    method: str = ""
    unchecked: int = 0
    worth: float = 0.0
    remark: str = ""
    mutual: bool = False
    recorded_by: str = ""

    @property
    def recipe(self) -> Recipe:
        return _parsed(self.recipe_text)

    def as_json(self) -> dict[str, Any]:
        return {
            "id": anumber(self.number),
            **_stated_json(self),
            "compared": self.compared,
            "unchecked": self.unchecked,
            "score": round(self.score, 1),
            "recorded": self.recorded,
            "recorded_by": self.recorded_by or None,
            "mutual": self.mutual,
            "remark": self.remark,
        }


class NearMiss(NamedTuple):
    """A long agreement that breaks: the entry has `expected`, and the recipe gives `value`."""

    number: int
    recipe_text: str
    first_difference: int
    expected: int
    value: int | None
    formula: str = ""
    indexing: str = ""
    kind: str = "paper"
    sources: tuple[int, ...] = ()

    @property
    def recipe(self) -> Recipe:
        return _parsed(self.recipe_text)

    def as_json(self) -> dict[str, Any]:
        return {
            "id": anumber(self.number),
            **_stated_json(self),
            "first_difference": self.first_difference,
            "expected": to_text(self.expected),
            "value": None if self.value is None else to_text(self.value),
        }


class Doubtful(NamedTuple):
    """A sorted entry that agrees with a recipe whose terms stop being sorted at `unsorted_at`."""

    number: int
    recipe_text: str
    compared: int
    unsorted_at: int
    formula: str = ""
    indexing: str = ""
    kind: str = "paper"
    sources: tuple[int, ...] = ()

    @property
    def recipe(self) -> Recipe:
        return _parsed(self.recipe_text)

    def as_json(self) -> dict[str, Any]:
        return {
            "id": anumber(self.number),
            **_stated_json(self),
            "compared": self.compared,
            "unsorted_at": self.unsorted_at,
        }


class Suspect(NamedTuple):
    """A term that alone breaks a rule, which `compared` other terms obey. It may be a typo.

    `position` counts from 1. `place` names the term as the formula does, as in "T(9,4)". If it is
    the `last` cached term, it may just as well be where a look-alike rule stops holding.
    `confirmed_by` is the entry's own line that gives the other value, and `confirmed_in` says where
    that stands: name, formula, example or b-file. Without one, it is a term to recompute.
    If it was the audit that found the term, `blamed` is the audit's record of it.
    """

    number: int
    position: int
    has: int
    should_be: int
    recipe_text: str
    place: str
    compared: int
    last: bool
    formula: str = ""
    indexing: str = ""
    kind: str = "paper"
    sources: tuple[int, ...] = ()
    confirmed_in: str | None = None
    confirmed_by: str | None = None
    blamed: WrongTerm | None = None

    @property
    def recipe(self) -> Recipe:
        return _parsed(self.recipe_text)

    @property
    def remark(self) -> str:
        """Say what is wrong and on what evidence, in a sentence or two."""
        if self.blamed:
            return self.blamed.remark
        text = (
            f"{self.place.replace('term', 'Term')} is {brief(self.has)}. A rule that agrees on "
            f"{self.compared:,} other terms gives {brief(self.should_be)}."
        )
        if self.confirmed_by:
            return f'{text} So does the entry\'s own {self.confirmed_in}: "{self.confirmed_by}"'
        doubt = " It is the last cached term, so the rule may simply stop holding there."
        return (
            f"{text}{doubt * self.last} Nothing that was read in the entry confirms that: it is a "
            "term to recompute from the entry's definition."
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "id": anumber(self.number),
            "position": self.position,
            "place": self.place,
            "has": to_text(self.has),
            "should_be": to_text(self.should_be),
            **_stated_json(self),
            "compared": self.compared,
            "last": self.last,
            "confirmed_in": self.confirmed_in,
            "confirmed_by": self.confirmed_by,
            "remark": self.remark,
        }


class Candidate(NamedTuple):
    """A recipe whose terms are not among the cached entries, and the `reason` to look at it."""

    recipe: Recipe
    terms: list[int]
    reason: str
    name: str = ""
    formula: str = ""
    indexing: str = ""
    kind: str = "paper"

    @property
    def recipe_text(self) -> str:
        return str(self.recipe)

    @property
    def sources(self) -> tuple[int, ...]:
        return tuple(sources(self.recipe))

    @property
    def draft_command(self) -> str:
        """Return the command that drafts this entry. In Python: `draft(cache, recipe, folder)`."""
        return f"oeiswb draft {shlex.quote(self.recipe_text)} -o draft"

    def as_json(self) -> dict[str, Any]:
        terms = list(map(to_text, self.terms))
        keys = {"name": self.name, **_stated_json(self), "terms": terms, "reason": self.reason}
        return keys | {"draft": self.draft_command}

    @staticmethod
    def from_json(keys: dict[str, Any]) -> "Candidate":
        """Undo `as_json`."""
        texts = (keys[key] for key in ("reason", "name", "formula", "indexing", "kind"))
        return Candidate(parse(keys["recipe"]), list(map(to_int, keys["terms"])), *texts)


class Relative(NamedTuple):
    """A line, the mirror image or the inverse of a `table`, such as "row sums of A008292".

    The `plain` recipe gives the `cached` first terms, and `recipe` continues them by the table's
    rule. If an entry has these terms, that is its `number`, and `exact` is the recipe for it,
    unless it only has them from some later place or with other signs.
    """

    table: int
    title: str
    kind: str
    recipe: Recipe
    plain: Recipe
    terms: list[int]
    cached: int
    number: int | None = None
    exact: Recipe | None = None

    @property
    def operation(self) -> str:
        """Return the title without the table, as in "row sums"."""
        return self.title.replace(f" of {anumber(self.table)}", "")

    @property
    def likeness(self) -> tuple[int, ...]:
        """Return what relatives share if they are the same but for signs and a first term."""
        return tuple(map(abs, self.terms[1:_TELLING_TERMS]))

    def as_json(self) -> dict[str, Any]:
        return {
            "table": anumber(self.table),
            "title": self.title,
            "id": self.number and anumber(self.number),
            "recipe": str(self.exact or self.plain),
            "kind": self.kind,
            "terms": list(map(to_text, self.terms)),
        }
