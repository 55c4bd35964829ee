"""The priority of a match for a contributor: is it a formula or a link that the entry lacks?

The dumps have only names, so this can rule findings out but never vouch that one is missing. The
points are a ranking, and say where a reader's time is best spent.
"""

import re
from collections.abc import Mapping

from oeiswb.core.anumbers import cited
from oeiswb.search.evidence.prices.ranking import (
    AMPLE_BITS,
    BASE_POINTS,
    BITS_PER_POINT,
    CHARACTERS_PER_POINT,
    COUNTING_POINTS,
    LEAST_POINTS,
    LIKELY_KNOWN_POINTS,
    LINK_POINTS,
    OBSCURE_FAME,
    OBVIOUS_LENGTH,
    POINTS_PER_FAME,
    SAME_BATCH,
    TABLE_POINTS,
)
from oeiswb.search.target import Target, Verdict

_GIVES_A_FORMULA = re.compile(
    r"=|\^|!|\*|expansion of|g\.f\.|generating function|recurrence|binomial\(|\bC\(|floor\(|riordan"
    r"|\bperiod|\brepeat|congruent to|multiples of|powers of|convolution|transform|pisot|table of"
    r"|gonal\b|continued fraction|coefficients? (?:of|in)|\bA\d{6}",
    re.IGNORECASE,
)
_NAMES_A_MIRROR = re.compile(
    r"mirror|revers|reflect|transpos|creasing|scending|falling|rising", re.I
)
_COUNTS = re.compile(r"\bnumber of\b", re.I)


def _link_points(target: Target, linked: Mapping[int, str]) -> float | None:
    """A link gets most points between entries that are defined in words, and seem unrelated.

    None means that a name already makes it.
    """
    if all(n in target.cited or target.number in cited(name) for n, name in linked.items()):
        return None
    names = [target.name, *linked.values()]
    signs = [
        any(abs(number - (target.number or 0)) <= SAME_BATCH for number in linked),
        any(map(_NAMES_A_MIRROR.search, names)),
        bool(_GIVES_A_FORMULA.search(target.name)),
    ]
    return LINK_POINTS - LIKELY_KNOWN_POINTS * sum(signs)


def priority(target: Target, verdict: Verdict, formula: str, names: Mapping[int, str]) -> float:
    """Give points for evidence, for brevity, and for an entry that few have worked on.

    `names` are those of the sources. A formula gets none if the entry's name gives one, and
    nor does a link that the name of either entry makes.
    """
    if linked := {number: names.get(number, "") for number in cited(formula)}:
        points = _link_points(target, linked)
    else:
        points = (
            None if _GIVES_A_FORMULA.search(target.name) else TABLE_POINTS * target.is_known_table
        )
    if points is None:
        return 0.0
    points += (
        BASE_POINTS
        + min(verdict.score, AMPLE_BITS) / BITS_PER_POINT
        - len(formula) / CHARACTERS_PER_POINT
        + COUNTING_POINTS * bool(_COUNTS.search(target.name))
        - LIKELY_KNOWN_POINTS * (len(formula) < OBVIOUS_LENGTH and not linked)
        - POINTS_PER_FAME * max(0.0, target.fame - OBSCURE_FAME)
    )
    return max(points, LEAST_POINTS)
