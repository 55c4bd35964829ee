"""Suspects: terms that alone break a rule which all the others obey.

Most such terms are right, and the rule only looks like the entry. The exponent of 2 in n has
period 32 on its first 80 terms, but for n = 64. So a term is cleared if its rule is long, or if
there are several other signs of a look-alike.
"""

from math import gcd, sqrt

from oeiswb.entries.names import is_arithmetic
from oeiswb.recipes.tree import Listed, sources, walk
from oeiswb.search.evidence.prices.typos import (
    CHARACTERS_PER_TERM,
    LARGE_TERM,
    LARGE_TERMS_PER_START,
    LAST_ROWS,
    LONG_RULE_BITS,
    SHORT_PERIOD,
    SHORT_RULE_BITS,
    SIGNS_IN_A_TABLE,
    SMALL_FACTOR,
    SPECIAL_TERMS,
    SURE_SUSPECT_BITS,
    SUSPECT_BITS,
    TERMS_PER_START,
)
from oeiswb.search.target import Target, Verdict


def _is_off_by_a_factor(has: int, should_be: int) -> bool:
    """Tell a term that has lost or gained a small factor, as one of a reduced fraction does."""
    small, large = sorted((abs(has), abs(should_be)))
    return large - small > 1 and (not small or (not large % small and large < SMALL_FACTOR * small))


def _is_a_simple_fraction_of(has: int, should_be: int) -> bool:
    """Tell a large term that is, say, 7/6 of the rule's. No slip of the hand does that."""
    common = gcd(has, should_be)
    parts = {abs(has) // common, abs(should_be) // common}
    return common > LARGE_TERM and max(parts) < SMALL_FACTOR and parts not in ({1}, {1, 10})


def _is_where_a_table_rule_ends(target: Target, verdict: Verdict) -> bool:
    """Tell a cell in a table's last rows that breaks a rule made of obscure or many parts.

    Many arrays follow a plain rule far from one edge. If the first three columns are given by
    entries, that rule holds until the fourth column grows long enough to show a rule of its own.
    """
    known, position = len(target.terms), verdict.first_difference or 0
    if verdict.origin.group == "sequences" or known - position > LAST_ROWS * sqrt(2 * known):
        return False
    borrowed = set(sources(verdict.recipe)) - set(target.cited)
    return sum(target.bits) - verdict.score > (SHORT_RULE_BITS if borrowed else LONG_RULE_BITS)


def suspicion(target: Target, verdict: Verdict) -> float:
    """Give points for the chance that the one term which breaks a rule is a typo. 0 clears it.

    A term with a sign of a look-alike ranks below all without one, and the last term lowest.
    """
    position, terms = verdict.first_difference, target.terms
    if not (position and verdict.lone and verdict.value is not None):
        return 0.0
    start = max((len(p.terms) for p in walk(verdict.recipe) if isinstance(p, Listed)), default=0)
    is_large, is_last = max(map(abs, terms)) > LARGE_TERM, position == len(terms)
    needed = start * (LARGE_TERMS_PER_START if is_large else TERMS_PER_START)
    if (
        position <= max(SPECIAL_TERMS, start + 1)
        or len(terms) < needed
        or verdict.score < SUSPECT_BITS
        or _is_a_simple_fraction_of(terms[position - 1], verdict.value)
        or _is_where_a_table_rule_ends(target, verdict)
    ):
        return 0.0
    is_unwieldy = len(str(verdict.recipe)) > CHARACTERS_PER_TERM * len(terms)
    signs = [
        is_last,
        is_arithmetic(target.name),
        _is_off_by_a_factor(terms[position - 1], verdict.value),
        verdict.doubt > 0 or (start > SHORT_PERIOD and not is_large) or is_unwieldy,
    ]
    if sum(signs) > (SIGNS_IN_A_TABLE if verdict.origin.group == "tables" else 1):
        return 0.0
    share = min(verdict.score / SURE_SUSPECT_BITS, 1.0)
    return share + (0 if is_last else 1 if any(signs) else 2)
