"""The page of the lists of the last audit and the last sweep."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from oeiswb.cache.store import Cache
from oeiswb.core.errors import InputError, quoted
from oeiswb.discover.findings import last_sweep, page, stale_findings
from oeiswb.render.statements import statement_of
from oeiswb.search.kind import GROUPS
from oeiswb.web.templates import filled

PER_PAGE = 25


def findings_page(cache: Cache, asked: Mapping[str, str], number: int) -> str:
    """Return page `number` of the `list` that was asked for, filtered by `q` and `kind`."""
    found, words, kind = last_sweep(cache), asked.get("q", ""), asked.get("kind", "")
    lists: dict[str, Sequence[Any]] = {
        "wrong": found.wrong,
        "suspects": found.suspects,
        "lacking": found.lacking,
        "candidates": found.candidates,
    }
    kept = {
        name: page(found, own, words=words, kinds=[kind] if kind else [], count=len(own)).items
        for name, own in lists.items()
    }
    chosen = asked.get("list") or next((name for name in kept if kept[name]), "suspects")
    if chosen not in lists:
        raise InputError(f"There is no list {quoted(chosen)}. Choose from {', '.join(lists)}.")
    pages = max(1, -(-len(kept[chosen]) // PER_PAGE))
    start = (min(number, pages) - 1) * PER_PAGE
    return filled(
        "findings.html",
        found=found,
        stale=stale_findings(cache),
        swept=bool(found.matches or found.near or found.lacking or found.candidates),
        counts={name: len(own) for name, own in kept.items() if name != "wrong" or found.audited},
        chosen=chosen,
        shown=list(enumerate(kept[chosen][start : start + PER_PAGE], start + 1)),
        words=words,
        kind=kind,
        groups=GROUPS,
        page=min(number, pages),
        pages=pages,
        statement=partial(statement_of, cache),
    )
