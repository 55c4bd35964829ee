"""Going on beyond an entry's listed terms, by its own definition.

A definition is the name or a formula line that is read whole, is no conjecture, has no last index,
and gives the listed terms. If two definitions part further on, one is wrong and neither is used.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from oeiswb.audit.subject import Subject, subject_of
from oeiswb.audit.verdict import FEWEST_COMPARED
from oeiswb.cache.store import Cache
from oeiswb.core import limits
from oeiswb.core.errors import InputError, UnknownTermError, without_cautions
from oeiswb.core.sequence import Seq
from oeiswb.entries.lines import Line
from oeiswb.expr.budget import Budget
from oeiswb.expr.tree import Node, node, variables, walk
from oeiswb.recipes.defining.operations import operation_recipe
from oeiswb.recipes.defining.recipe import statement_recipe
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.offsets import offset_of
from oeiswb.recipes.tree import Entry, Recipe, call, sources, undropped
from oeiswb.statements.named_tables import read_named_table
from oeiswb.statements.operations import read_operation
from oeiswb.statements.solving import calls_of
from oeiswb.statements.statement import DefinitionError, Equation, Statement

_ENDING_KEYWORDS = frozenset({"fini", "full", "dead"})
_MOST_LENT = 100  # initial values that the entry lends to a recurrence
_MOST_UNCOVERED = 3  # first terms that lie before a definition's range
_FEWEST_FURTHER, _MOST_FURTHER = 100, 2000  # new terms on which definitions are compared
_LINES_PER_LIMIT = 4  # so many lines together may take the limit on steps


class Definition(NamedTuple):
    """A `line` whose `recipe` has the entry's term m at m + `shift`, and then `further` ones."""

    line: Line
    recipe: Recipe
    shift: int
    further: list[int]


class Continuation(NamedTuple):
    """An entry's `listed` terms and those that follow, as one `sequence`, by a `definition`.

    If there is none, the `obstacle` says why, unless the entry's text is not cached.
    """

    listed: int
    sequence: Seq | None = None
    definition: Definition | None = None
    obstacle: str = ""

    def as_json(self) -> dict[str, Any] | None:
        if not (own := self.definition):
            return None
        section = "formula" if own.line.number else "name"
        return {"after": self.listed, "section": section, "line": own.line.text}


def _has_a_last_index(rule: Equation) -> bool:
    """Tell a range such as 1 <= n <= 1000. That of 0 <= k <= n has no last row."""
    for test in walk(rule.condition) if rule.condition is not None else ():
        if isinstance(test, Node) and test.op in ("<", "<=", ">", ">="):
            small, large = test.args if test.op[0] == "<" else test.args[::-1]
            if variables(small) and not variables(large):
                return True
    return False


def _recipe(subject: Subject, statement: Statement) -> tuple[Recipe, int]:
    """Return a statement's recipe, and how many initial values it had to take from the terms."""
    given = [Equation((node("a", n), term)) for n, term in enumerate(subject.terms, subject.offset)]
    is_recurrence = any(len(calls_of("a", *rule.sides)) > 1 for rule in statement.rules)
    most = min(_MOST_LENT, len(given) - FEWEST_COMPARED) if is_recurrence else 0
    for lent in range(most + 1):
        with suppress(DefinitionError):
            own = statement.with_equations(*statement.equations, *given[:lent])
            return statement_recipe(own, subject.offset, subject.cache), lent
    raise DefinitionError("The line does not define the terms.")


def _recipes(subject: Subject, line: Line) -> Iterator[tuple[Recipe, int]]:
    """Yield the recipe of each statement of a line that may define all terms, as `_recipe` does."""
    if operation := read_operation(line.body):
        yield operation_recipe(operation, table=bool(subject.shape)), 0
        return
    table = read_named_table(line.body)
    for statement in [table] if table else line.statements():
        is_bounded = statement.rules and all(map(_has_a_last_index, statement.rules))
        if not (statement.conjecture or is_bounded):
            with suppress(InputError, UnknownTermError):
                yield _recipe(subject, statement)


def _tried(
    subject: Subject, line: Line, recipe: Recipe, lent: int, reach: int
) -> Iterator[Definition]:
    """Yield a recipe as a definition, with up to `reach` further terms, if it gives the terms."""
    terms = subject.terms
    start = offset_of(recipe)
    shift = 0 if subject.shape or start is None else subject.offset - start
    uncovered = max(0, -shift)
    too_few = len(terms) - max(lent, uncovered) < FEWEST_COMPARED
    if too_few or uncovered > _MOST_UNCOVERED or subject.number in sources(recipe):
        return
    is_array = subject.shape and subject.shape.sort == "array"
    for own in (recipe, call("mirror", recipe)) if is_array else (recipe,):
        values = evaluate(own, subject.cache)
        if all(values(m + shift) == terms[m - 1] for m in range(uncovered + 1, len(terms) + 1)):
            further: list[int] = []
            with suppress(UnknownTermError):  # a source has run out, or the budget
                for m in range(len(terms) + 1, len(terms) + reach + 1):
                    further.append(values(m + shift))
            yield Definition(line, own, shift, further)
            return


def definitions(subject: Subject, reach: int) -> list[Definition]:
    """Return an entry's definitions. Its text is not trusted, so each line has one budget."""
    found: list[Definition] = []

    def read(line: Line) -> None:
        for recipe, lent in _recipes(subject, line):
            with suppress(InputError, UnknownTermError):
                found.extend(_tried(subject, line, recipe, lent, reach))

    for line in subject.lines:
        if not line.conjecture:
            with suppress(InputError, UnknownTermError), without_cautions():
                Budget(limits.current().steps // _LINES_PER_LIMIT).run(read, line)
    return found


def _disagreement(subject: Subject, one: Definition, other: Definition) -> str:
    pairs = enumerate(zip(one.further, other.further, strict=False), len(subject.terms) + 1)
    for position, (ours, theirs) in pairs:
        if ours != theirs:
            return (
                "Two of its lines give the listed terms, but disagree at "
                f'{subject.indexing.place(position)}: "{one.line.body}" and "{other.line.body}"'
            )
    return ""


def _continued(subject: Subject, wanted: int) -> Continuation:
    terms, listed = subject.terms, len(subject.terms)
    if ending := sorted(_ENDING_KEYWORDS.intersection(subject.keywords)):
        return Continuation(listed, obstacle=f"It has the keyword {ending[0]}.")
    if subject.outdated or not subject.indexing.offset_stated:
        return Continuation(listed)
    found = definitions(subject, min(max(wanted - listed, _FEWEST_FURTHER), _MOST_FURTHER))
    best = max(found, key=lambda own: len(own.further), default=None)
    if not (best and best.further):
        return Continuation(listed, obstacle="No line of it was read as a definition that goes on.")
    for other in found:
        if obstacle := _disagreement(subject, best, other):
            return Continuation(listed, obstacle=obstacle)
    known, values, shift = [*terms, *best.further], evaluate(best.recipe, subject.cache), best.shift
    sequence = Seq(lambda m: known[m - 1] if m <= len(known) else values(m + shift))
    return Continuation(listed, sequence, best)


def continuation(cache: Cache, recipe: Recipe, wanted: int) -> Continuation | None:
    """Try to go on, if a recipe is a whole entry that has fewer than the `wanted` terms."""
    whole, skipped = undropped(recipe)
    if skipped or not isinstance(whole, Entry) or not evaluate(whole, cache).prefix(wanted).stop:
        return None
    return _continued(subject_of(cache, whole.number), wanted)
