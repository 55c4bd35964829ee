"""Showing why a search by field has found an entry."""

import re
from collections.abc import Sequence

from oeiswb.cache.store import Cache
from oeiswb.cache.texts import texts
from oeiswb.lookup.query import FIELDS, Query
from oeiswb.lookup.results import Hit

_BEFORE, _AFTER = 70, 130  # characters around the start of the phrase
_STEM = 4  # the index ignores English endings, so a word is known by its first letters


def _excerpt(lines: Sequence[str], phrase: str) -> str:
    """Quote the first line that has a phrase, or else has it but for the endings of its words.

    >>> _excerpt(["Trees.", "Number of Dyck paths."], "dyck path")
    'Number of Dyck paths.'
    """
    words = re.findall(r"[^\W_]+", phrase)
    stems = [rf"{word[:_STEM]}[^\W_]*" if word[_STEM - 1 :].isalpha() else word for word in words]
    for parts in (words, stems):
        pattern = re.compile(r"(?<![^\W_])" + r"[\W_]*".join(parts), re.IGNORECASE)
        for line in lines:
            if found := pattern.search(line):
                start = line.rfind(" ", 0, max(found.start() - _BEFORE, 0)) + 1
                rest, _, beyond = line[found.start() + _AFTER :].partition(" ")
                quoted = line[start : found.start() + _AFTER] + rest
                return "... " * bool(start) + quoted.strip() + " ..." * bool(beyond)
    return ""


def with_excerpts(cache: Cache, query: Query, hits: list[Hit]) -> list[Hit]:
    """Give each hit the line that has the first phrase which was sought in its text."""
    prefix = next((prefix for prefix in query.fields if prefix in FIELDS), None)
    if prefix is None:
        return hits
    found, quoted = texts(cache, [hit.number for hit in hits]), []
    for hit in hits:
        text = found[hit.number]
        lines = [text.author] if prefix == "author" else getattr(text, FIELDS[prefix])
        quoted.append(hit._replace(excerpt=_excerpt(lines, query.fields[prefix][0])))
    return quoted
