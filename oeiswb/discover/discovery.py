"""What `discover` and `discover --all` return."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from oeiswb.audit.results import CheckedLine
from oeiswb.cache.store import Cache, Scope
from oeiswb.core.anumbers import CREDIT, anumber
from oeiswb.core.display import displayed
from oeiswb.discover.results import (
    AUDIT,
    Candidate,
    Doubtful,
    NearMiss,
    Relation,
    Relative,
    Suspect,
)
from oeiswb.recipes.formulas.formula import Formula
from oeiswb.recipes.tree import Recipe
from oeiswb.search.engine.stating import stated

SHORT_LIST = 100  # of the formulas and links that entries lack, in JSON and CSV


@displayed
@dataclass(frozen=True)
class Discovery:
    """Each list comes best first. `sources` is empty after a sweep of the whole cache.

    An entry has up to three `matches`, which stand together. `names` covers every entry
    mentioned, and `computed` those of them from the starter set. A source that is a table has
    `relatives`, whether they are entries or not. `lacking` are the best of the matches that their
    entries' text does not have. If some text is not cached, `unread` says so.

    After a sweep, `wrong` has the failing formula lines that the last `audit_all` found in its
    `audited` entries. If it never ran, or is out of date, `audit_note` says so.
    """

    sources: list[Recipe]
    matches: list[Relation]
    near: list[NearMiss]
    candidates: list[Candidate]
    scope: Scope
    names: dict[int, str]
    computed: set[int]
    suspects: list[Suspect] = field(default_factory=list)
    doubtful: list[Doubtful] = field(default_factory=list)
    relatives: list[Relative] = field(default_factory=list)
    cache_path: Path | None = field(default=None, compare=False, repr=False)
    lacking: list[Relation] = field(default_factory=list)
    unread: str = ""
    wrong: list[CheckedLine] = field(default_factory=list)
    audited: int = 0
    audit_note: str = ""

    @property
    def found(self) -> bool:
        """Tell whether there is anything to report."""
        searched = self.matches, self.near, self.doubtful, self.candidates, self.relatives
        return any((*searched, self.wrong, self.suspects))

    def statement(self, result: Relation | NearMiss | Doubtful | Suspect | Candidate) -> Formula:
        """Return a result's formula as an object, which converts to LaTeX and to SymPy."""
        with Cache(self.cache_path) as cache:
            if not isinstance(result, Candidate):
                return stated(cache, result.recipe, result.number)
            own = next((own for own in self.relatives if own.terms == result.terms), None)
            return stated(cache, own.plain, own.table) if own else stated(cache, result.recipe)

    def _statement(self, text: str) -> Formula | None:
        results: list[Candidate | Suspect | Relation] = [*self.candidates, *self.suspects]
        results += self.matches
        result = next((own for own in results if own.formula == text and own.kind != AUDIT), None)
        if result and self.cache_path and self.cache_path.exists():
            formula = self.statement(result)
            return formula if formula.indexing == result.indexing else None  # an offset changed
        return None

    def sources_of(self) -> dict[int, list[tuple[int, ...]]]:
        """Return the sources of each match, by entry. A mutual one counts for both its entries."""
        used: dict[int, list[tuple[int, ...]]] = {}
        for match in self.matches:
            used.setdefault(match.number, []).append(match.sources)
        for match in (match for match in self.matches if match.mutual):
            used.setdefault(match.sources[0], []).append((match.number,))
        return used

    def named_json(self, result: Relation | NearMiss | Doubtful | Suspect) -> dict[str, Any]:
        """Return the JSON of a result, with its entry's name."""
        return result.as_json() | {"name": self.names.get(result.number, "")}

    def _wrong_json(self, line: CheckedLine) -> dict[str, Any]:
        draft = f"oeiswb draft {anumber(line.entry)} -o draft"
        return line.as_json() | {"name": self.names.get(line.entry, ""), "draft": draft}

    def as_json(self) -> dict[str, Any]:
        return {
            "wrong": list(map(self._wrong_json, self.wrong)),
            "suspects": list(map(self.named_json, self.suspects)),
            "lacking": list(map(self.named_json, self.lacking[:SHORT_LIST])),
            "unread": self.unread,
            "candidates": [candidate.as_json() for candidate in self.candidates],
            "matches": list(map(self.named_json, self.matches)),
            "near": list(map(self.named_json, self.near)),
            "doubtful": list(map(self.named_json, self.doubtful)),
            "relatives": [relative.as_json() for relative in self.relatives],
            "searched": self.scope.as_json(),
            "computed": [anumber(number) for number in sorted(self.computed)],
            "credit": CREDIT,
        }
