"""Which lines of an entry give which values: its name and its formulas, put to one term."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from oeiswb.cache.store import Cache, CachedEntry
from oeiswb.core import limits
from oeiswb.core.errors import InputError, UndefinedTermError, UnknownTermError, without_cautions
from oeiswb.core.sequence import Seq
from oeiswb.entries.shape import Indexing
from oeiswb.expr.budget import Budget
from oeiswb.expr.tree import node
from oeiswb.recipes.defining.operations import operation_recipe
from oeiswb.recipes.defining.recipe import statement_recipe
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.tree import Recipe, call, sources
from oeiswb.statements.named_tables import read_named_table
from oeiswb.statements.operations import read_operation
from oeiswb.statements.passages import statements_in
from oeiswb.statements.reading import read, unsigned
from oeiswb.statements.statement import Equation, Statement

_MOST_LINES = 40
_LINES_PER_LIMIT = 4  # so many lines together may take the limit on steps
_SHIFTS = (0, 1, -1, 2, -2)  # between a line's first term and the entry's
_SPECIAL_TERMS = 2  # at the start, which a line need not give
_LATER_TERMS = 40
_FEWEST_AGREEING = 8
_MOST_GIVEN = 16  # initial values that the entry lends to a recurrence
_HEDGE = re.compile(
    r"conjectur|empiric|apparent|appears|seems|probabl|presumabl|guess|unprove|\?", re.I
)
_HEADING = re.compile(
    r"(?i)^.*?\b(?:defined|given) by:? |^[^=]*?(?:read by [a-z ]+|triangle|array)[,:.] +(?:where )?"
)
_ENDING = re.compile(r",? read by [a-z ]+\.?$")


class LineValue(NamedTuple):
    """The `value` that a `line` in a `section` of an entry gives, from the entries in `sources`.

    Unless it was read `whole`, the words around the formula may restrict it.
    """

    section: str
    line: str
    value: int
    sources: tuple[int, ...] = ()
    whole: bool = True


def _asserted(formulas: Sequence[str]) -> Iterator[str]:
    """Leave out conjectures. One that opens a block marks every line up to its "(End)"."""
    in_block = False
    for line in formulas:
        is_hedged = bool(_HEDGE.search(line))
        in_block |= is_hedged and "(start)" in line.lower()
        if not (is_hedged or in_block):
            yield line
        in_block &= "(end)" not in line.lower()


def _readings(
    cache: Cache, line: str, known: Indexing, start: Sequence[int]
) -> Iterator[tuple[Recipe, bool]]:
    """Yield the recipes that a line may mean, each with whether all of the line was read."""
    text = _ENDING.sub("", unsigned(line))
    if operation := read_operation(text):
        yield operation_recipe(operation, table=bool(known.shape)), True
        return
    whole: list[Statement] = []
    for part in dict.fromkeys([text, _HEADING.sub("", text)]):
        with suppress(InputError):
            whole.append(read_named_table(part) or read(part))
    offset = known.stated_offset
    given = [Equation((node("a", n), term)) for n, term in enumerate(start, offset or 0)]
    for statement in whole or statements_in(text):
        if statement.conjecture:
            continue
        # An entry's recurrence often leaves its initial values to the data.
        for own in (statement, statement.with_equations(*statement.equations, *given)):
            with suppress(InputError, UnknownTermError):
                recipe = statement_recipe(own, offset, cache)
                yield recipe, bool(whole)
                if known.shape and known.shape.sort == "array":  # read in the other direction
                    yield call("mirror", recipe), bool(whole)
                break


def _value_at(values: Seq, terms: Sequence[int], position: int, shift: int) -> int | None:
    """Return a sequence's term at a position, if it gives the entry's terms before and after."""
    agreeing = 0
    for place in range(1 + _SPECIAL_TERMS, min(len(terms), position + _LATER_TERMS) + 1):
        try:
            value = values(place + shift)
        except UnknownTermError:  # a source has run out, or the budget
            if place <= position:
                return None
            break
        except UndefinedTermError:
            return None
        if place != position:
            if value != terms[place - 1]:
                return None
            agreeing += 1
    return values(position + shift) if agreeing >= _FEWEST_AGREEING else None


def line_values(
    cache: Cache, entry: CachedEntry, known: Indexing, position: int
) -> list[LineValue]:
    """Return what the name and the formulas of an entry give for the term at a position.

    A line counts if it is no conjecture, and gives the other terms. The text is not trusted, so
    each line has one budget of steps. A line that cannot be read or computed gives nothing.
    """
    formulas = entry.text.formulas if entry.text and not entry.text.outdated else ()
    lines = [("name", line) for line in _asserted([entry.name])]
    lines += [("formula", line) for line in _asserted(formulas)]
    start = entry.terms[: min(_MOST_GIVEN, position // 2)]

    def first_value(section: str, line: str) -> LineValue | None:
        for recipe, whole in _readings(cache, line, known, start):
            if entry.number in sources(recipe):
                continue
            with suppress(InputError, UnknownTermError):
                values = evaluate(recipe, cache)
                for shift in _SHIFTS:
                    if (value := _value_at(values, entry.terms, position, shift)) is not None:
                        return LineValue(section, line, value, tuple(sources(recipe)), whole)
        return None

    with without_cautions():
        steps = limits.current().steps // _LINES_PER_LIMIT
        found = [Budget(steps).run(first_value, *line) for line in lines[:_MOST_LINES]]
    return list(filter(None, found))
