"""The points of a formula or a link that an entry lacks: where a reader's time is best spent."""

import re
from collections.abc import Hashable

from oeiswb.cache.outlines import Outline
from oeiswb.core.anumbers import cited
from oeiswb.discover.results import Relation
from oeiswb.entries import names
from oeiswb.search.evidence.prices import ranking as prices

_SIDELINED = {"less", "obsc", "uned", "cofr"}
_CASES = re.compile(r"\b(?:except|otherwise)\b")
_PARAMETERS = re.compile(r"[^a-z]+")
_FAMILY_LETTERS = 24


def priority(match: Relation, name: str, outline: Outline) -> float:
    """Give points for evidence and brevity, and take some for each sign that it is no news."""
    linked = cited(match.formula)
    is_table = match.kind not in ("sequences", "lines")
    signs = [
        len(match.formula) < prices.OBVIOUS_LENGTH and not linked and not names.counts(name),
        any(abs(number - match.number) <= prices.SAME_BATCH for number in linked),
        bool(linked) and names.names_a_mirror(name),
        len(linked) > 1,
        match.method == "period",
        bool(_CASES.search(match.formula)),
        names.is_arithmetic(name),
        match.unchecked > match.compared,
        not _SIDELINED.isdisjoint(outline.keywords),
    ]
    return (
        prices.BASE_POINTS
        + min(match.score, prices.AMPLE_BITS) / prices.BITS_PER_POINT
        - len(match.formula) / prices.CHARACTERS_PER_POINT
        + prices.COUNTING_POINTS * names.counts(name)
        - prices.BUILT_TABLE_POINTS * (is_table and not names.counts(name))
        - prices.LIKELY_KNOWN_POINTS * sum(signs)
    )


def traits(match: Relation, name: str) -> dict[Hashable, float]:
    """Return what a finding may share with others, and the points that it loses for each.

    Entries of one family have names that differ in their numbers, or A-numbers that are close.
    """
    family = _PARAMETERS.sub("", name.lower())[:_FAMILY_LETTERS]
    return {
        match.method if match.kind == "sequences" else match.kind: prices.REPEAT_POINTS,
        ("name", family): prices.SIBLING_POINTS,
        ("batch", match.number // prices.SIBLING_NUMBERS): prices.SIBLING_POINTS,
        **dict.fromkeys({*cited(match.formula), *cited(name)}, prices.SIBLING_POINTS),
    }
