"""Why a formula that agrees with an entry's terms is still not offered for it."""

import re
from collections.abc import Iterable

from oeiswb.cache.store import CachedEntry
from oeiswb.core.anumbers import cited
from oeiswb.entries import names
from oeiswb.entries.shape import Indexing
from oeiswb.expr.tree import initial_values, operators
from oeiswb.recipes.formulas.formula import Formula

# Keywords of entries that want no formula or link at all.
_CLOSED_ENTRIES = {
    "dead": "the entry is withdrawn",
    "dupe": "the entry is a duplicate",
    "dumb": "the entry is marked as unimportant",
    "fini": "the sequence is finite",
    "full": "the sequence is finite",
    "cons": "the terms are the digits of a constant",
}
# Keywords of entries whose first terms often follow a rule that the later ones leave.
_IRREGULAR_ENTRIES = {
    "base": "the terms depend on digits, and such rules often break when another digit is needed",
    "word": "the terms depend on the words for numbers",
}
_NUMBER = re.compile(r"(?<![\w.])(\d{1,3}(?:,000)+|\d{1,9})(?:\^(\d{1,2}))?(?!\d)")
_LONG_START = 10  # initial values
_TIMES_START = 3  # a recurrence is checked on at least so many times as many terms


def objection_to_keywords(keywords: Iterable[str] | None, *, is_link: bool) -> str | None:
    """Say why an entry's keywords rule out a link, or else a rule that was fitted to its terms."""
    reasons = _CLOSED_ENTRIES if is_link else _CLOSED_ENTRIES | _IRREGULAR_ENTRIES
    return next((reasons[keyword] for keyword in keywords or () if keyword in reasons), None)


def _unreached_parameter(name: str, indexing: Indexing, compared: int) -> int | None:
    """Return a number in a name that the checked indexes have not passed.

    The 100 X 100 multiplication table has n as often as n has divisors, but only up to n = 100.
    """
    shape = indexing.shape
    steps = len(shape.rows(range(compared))) if shape else compared
    reached = max(indexing.offset or 0, 0) + steps
    numbers = (int(a.replace(",", "")) ** int(b or 1) for a, b in _NUMBER.findall(name))
    return next((number for number in numbers if number >= reached - 1), None)


def _is_long_recurrence(entry: CachedEntry, formula: Formula, compared: int) -> bool:
    """Distrust a long recurrence: floor(n*sqrt(2)) obeys one for dozens of terms."""
    main = formula.clauses[0]
    if main.name not in operators(main.body):
        return False
    start = len(initial_values(main.body)[0])
    text = " ".join([entry.name, *(entry.formulas or ())])
    is_irregular = start >= _LONG_START and (names.rounds(text) or names.is_arithmetic(entry.name))
    return is_irregular or compared < _TIMES_START * start


def objection(
    entry: CachedEntry, indexing: Indexing, formula: Formula, compared: int
) -> str | None:
    """Say why a formula that agrees on `compared` terms is not offered, if there is a reason."""
    if reason := objection_to_keywords(entry.keywords, is_link=bool(cited(formula.text))):
        return reason
    if formula.clauses[0].shape and not indexing.shape:
        return "it reads the terms as a table, which the entry does not"
    if parameter := _unreached_parameter(entry.name, indexing, compared):
        return (
            f"the name has the number {parameter}, and the rule may only hold for smaller indexes. "
            "Test it on a longer b-file"
        )
    if _is_long_recurrence(entry, formula, compared):
        return "such long recurrences often break later. Test it on a longer b-file"
    return None
