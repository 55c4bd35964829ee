"""What the readers return.

Terms travel and are stored as *framed* text, ",0,1,-1,2,": canonical decimals with a comma
on both sides of each. It is exact at any size, and a run of terms is a plain substring.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from oeiswb.core import limits
from oeiswb.core.errors import InputError, quoted
from oeiswb.core.integers import to_int

MINUS_SIGNS = "−–‐‑﹣－"
_INTEGER = re.compile(f"([-+{MINUS_SIGNS}]?)([0-9]+)")
_FRAMED = re.compile(r",(?:(?:-?[1-9][0-9]{0,999}+|0),)++")


class FullText(NamedTuple):
    """What people have written in an entry: the lines of each field, in their order.

    `links` hold HTML, and `references` are books and papers. The cache sets `outdated` if the
    text came with terms that start differently from those in use. Its formulas are then about
    another version of the entry, and must not be judged on this one.
    """

    comments: tuple[str, ...] = ()
    formulas: tuple[str, ...] = ()
    examples: tuple[str, ...] = ()
    links: tuple[str, ...] = ()
    references: tuple[str, ...] = ()
    cross_references: tuple[str, ...] = ()
    author: str = ""
    outdated: bool = False


class Details(NamedTuple):
    """What a full entry has and the dumps lack. None means that the file did not say.

    `references` are the entries that it cites, and `revised` is the day of its last edit.
    """

    offset: int | None
    keywords: tuple[str, ...]
    references: tuple[int, ...]
    citations: int | None
    text: FullText = FullText()
    revised: str | None = None


class Record(NamedTuple):
    """One entry, or the part of it that a file gives. `terms` is framed, or empty."""

    number: int
    name: str = ""
    terms: str = ""
    details: Details | None = None


def canonical(token: str) -> str:
    """Write an integer as it is stored.

    >>> canonical("−007"), canonical("-0")
    ('-7', '0')
    """
    found = _INTEGER.fullmatch(token)
    if not found:
        raise InputError(f"{quoted(token)} is not an integer.")
    digits = found[2].lstrip("0") or "0"
    allowed = limits.current().stored_digits
    if len(digits) > allowed:
        raise InputError(
            f"a term has {len(digits):,} digits, over the limit of {allowed:,}. "
            "Raise the limit with --max-stored-digits."
        )
    return digits if found[1] in ("", "+") or digits == "0" else "-" + digits


def frame(terms: Iterable[str]) -> str:
    """Frame canonical terms."""
    joined = ",".join(terms)
    return f",{joined}," if joined else ""


def frame_list(text: str) -> str:
    """Check and frame a comma-separated list, as dumps and entries have it."""
    if len(text) <= limits.current().stored_digits and _FRAMED.fullmatch(text):
        return text
    inner = text.strip().strip(",").strip()
    return frame(canonical(token.strip()) for token in inner.split(",")) if inner else ""


def unframe(framed: str, most: int | None = None) -> list[str]:
    """Split framed text into its terms, or into its first `most` terms."""
    return framed.split(",", -1 if most is None else most + 1)[1:-1]


def integers(framed: str, most: int | None = None) -> list[int]:
    """Read framed text, or its first `most` terms.

    >>> integers(",1,-2,3,", 2)
    [1, -2]
    """
    terms = unframe(framed, most)
    try:
        return list(map(int, terms))
    except ValueError:  # Python's cap on digits
        return list(map(to_int, terms))


def length(framed: str) -> int:
    """Count the terms in framed text."""
    return max(0, framed.count(",") - 1)
