"""How well known an entry is. Look-up, `explain` and `discover` all rank by this one number."""

import re
from collections.abc import Collection
from math import log2

WITHDRAWN = -20.0

_WITHDRAWN_NAME = re.compile(
    r"(?:duplicate of|(?:erroneous|incorrect) (?:version|duplicate|list)|allocated for|recycled)\b",
    re.IGNORECASE,
)
_WITHDRAWN_KEYWORDS = {"dead", "allocated", "recycled"}
_PLACEHOLDER_NAME = re.compile(r"(?:allocated for|recycled)\b", re.IGNORECASE)
_PLACEHOLDER_KEYWORDS = {"allocated", "recycled"}
_KEYWORD_BITS = {"core": 2.0, "nice": 0.5, "less": -1.0, "dumb": -1.5}
_CITATIONS_PER_MENTION = 8
_OEIS_ENTRIES = 380_000  # a cache with as many full entries has about all of them
_ECHO_NAME = re.compile(r"(?:essentially|apparently|same as)\b", re.IGNORECASE)


def is_placeholder(name: str, keywords: Collection[str] = ()) -> bool:
    """Tell whether an A-number is only held for a sequence that is still to come."""
    return bool(_PLACEHOLDER_NAME.match(name)) or not _PLACEHOLDER_KEYWORDS.isdisjoint(keywords)


def coverage(full_entries: int) -> float:
    """Return the share of the OEIS that so many full entries are.

    It is rounded down to a tenth, since fame must be worked out again whenever it changes.

    >>> coverage(444), coverage(126_542), coverage(401_000)
    (0.0, 0.3, 1.0)
    """
    return min(10, 10 * full_entries // _OEIS_ENTRIES) / 10


def fame(
    number: int,
    name: str,
    mentions: int = 0,
    keywords: Collection[str] = (),
    citations: int | None = None,
    staple: bool = False,
    citers: int = 0,
    share: float = 0.0,
) -> float:
    """Return about log2 of the number of entries that cite this one.

    That is `citations`, if the OEIS gave the count. Otherwise it is the `citers` among the cached
    full entries, which are a `share` of the OEIS, plus a guess from the A-number's age. For the
    remaining share, `mentions` in other entries' names stand in. A `staple`, one of the starter
    set's famous sources, counts as `core`.

    >>> fame(40, "The prime numbers.", 114) > fame(158611, "0, 1 and the primes.", 2)
    True
    """
    if _WITHDRAWN_NAME.match(name) or not _WITHDRAWN_KEYWORDS.isdisjoint(keywords):
        return WITHDRAWN
    by_age = 400 / (number + 100) ** 0.4
    if citations is None:
        bits = log2(citers + by_age + (1 - share) * _CITATIONS_PER_MENTION * mentions)
    else:
        bits = log2(max(citations, citers) + by_age / 2)
    bits += sum(_KEYWORD_BITS.get(keyword, 0) for keyword in keywords)
    if staple and "core" not in keywords:
        bits += _KEYWORD_BITS["core"]
    return bits - 2 * bool(_ECHO_NAME.match(name))
