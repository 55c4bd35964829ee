"""Going on beyond an entry's listed terms, by its own definition.

A definition is the name or a formula line that is read whole, is no conjecture, has no last index,
and gives the listed terms. If two definitions part further on, one is wrong and neither is used.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from oeiswb.audit.subject import Subject, subject_of
from oeiswb.audit.verdict import FEWEST_COMPARED, LINE_STEPS
from oeiswb.cache.store import Cache
from oeiswb.core import limits
from oeiswb.core.errors import InputError, UndefinedTermError, UnknownTermError, without_cautions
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
_MOST_FURTHER = 2000  # new terms on which definitions are compared
_LOOKED_AHEAD = 100  # of those, beyond the wanted ones, on a small budget
_LINES_PER_LIMIT = 4  # so many lines together may take the limit on steps


class Definition(NamedTuple):
    """A `line` and its `recipe`, whose `values` have the entry's term m at m + `shift`.

    `further` gathers the terms that follow the listed ones.
    """

    line: Line
    recipe: Recipe
    values: Seq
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
        if not (statement.conjecture or is_bounded or statement.series == "transform"):
            with suppress(InputError, UnknownTermError):
                yield _recipe(subject, statement)


def _tried(subject: Subject, line: Line, recipe: Recipe, lent: int) -> Iterator[Definition]:
    """Yield a recipe as a definition, if it gives the terms."""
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
            yield Definition(line, own, values, shift, [])
            return


def _go_on(definition: Definition, listed: int, count: int, steps: int) -> None:
    """Compute a definition's first `count` further terms, as far as so many steps reach."""
    further, budget = definition.further, Budget(steps)
    with suppress(UnknownTermError, UndefinedTermError):  # a source has run out, or the budget
        for m in range(listed + len(further) + 1, listed + count + 1):
            further.append(budget.run(definition.values, m + definition.shift))


def definitions(subject: Subject) -> list[Definition]:
    """Return an entry's definitions. Its text is not trusted, so each line has one budget."""
    found: list[Definition] = []

    def read(line: Line) -> None:
        for recipe, lent in _recipes(subject, line):
            with suppress(InputError, UnknownTermError):
                found.extend(_tried(subject, line, recipe, lent))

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
    found = definitions(subject)
    for own in found:
        steps = limits.current().steps // _LINES_PER_LIMIT
        _go_on(own, listed, min(wanted - listed, _MOST_FURTHER), steps)
        if found[1:]:
            _go_on(own, listed, min(len(own.further) + _LOOKED_AHEAD, _MOST_FURTHER), LINE_STEPS)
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
