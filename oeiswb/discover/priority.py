"""The priority of a match for a contributor: is it a formula or a link that the entry lacks?

The dumps have only names, so this can rule findings out but never vouch that one is missing. The
points are a ranking, and say where a reader's time is best spent.
"""

import re
from collections.abc import Mapping

from oeiswb.core.anumbers import cited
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
_SAME_BATCH = 300  # entries so close in number mostly have one author, who has linked them

_BASE_POINTS = 6.0
_LEAST_POINTS = 0.01
_AMPLE_BITS = 80.0  # a higher score makes a finding no more welcome
_BITS_PER_POINT = 20.0
_CHARACTERS_PER_POINT = 40.0
_OBSCURE_FAME = 3.0  # better known entries have had more readers, who have added more formulas
_POINTS_PER_FAME = 0.7
_TABLE_POINTS = 2.0  # contributors routinely fit rules to sequences, and seldom to tables
_LINK_POINTS = 2.0
_COUNTING_POINTS = 2.0  # where a name says what is counted, a formula is news and no restatement
_OBVIOUS_LENGTH = 28  # of a formula such as T(n,k) = n + k, which the author will have seen
_LIKELY_KNOWN_POINTS = 4.0


def _link_points(target: Target, linked: Mapping[int, str]) -> float | None:
    """A link gets most points between entries that are defined in words, and seem unrelated.

    None means that a name already makes it.
    """
    if all(n in target.cited or target.number in cited(name) for n, name in linked.items()):
        return None
    names = [target.name, *linked.values()]
    signs = [
        any(abs(number - (target.number or 0)) <= _SAME_BATCH for number in linked),
        any(map(_NAMES_A_MIRROR.search, names)),
        bool(_GIVES_A_FORMULA.search(target.name)),
    ]
    return _LINK_POINTS - _LIKELY_KNOWN_POINTS * sum(signs)


def priority(target: Target, verdict: Verdict, formula: str, names: Mapping[int, str]) -> float:
    """Give points for evidence, for brevity, and for an entry that few have worked on.

    `names` are those of the sources. A formula gets none if the entry's name gives one, and
    nor does a link that the name of either entry makes.
    """
    if linked := {number: names.get(number, "") for number in cited(formula)}:
        points = _link_points(target, linked)
    else:
        points = (
            None if _GIVES_A_FORMULA.search(target.name) else _TABLE_POINTS * target.is_known_table
        )
    if points is None:
        return 0.0
    points += (
        _BASE_POINTS
        + min(verdict.score, _AMPLE_BITS) / _BITS_PER_POINT
        - len(formula) / _CHARACTERS_PER_POINT
        + _COUNTING_POINTS * bool(_COUNTS.search(target.name))
        - _LIKELY_KNOWN_POINTS * (len(formula) < _OBVIOUS_LENGTH and not linked)
        - _POINTS_PER_FAME * max(0.0, target.fame - _OBSCURE_FAME)
    )
    return max(points, _LEAST_POINTS)
