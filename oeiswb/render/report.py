"""The results of `discover` as one page that needs nothing but a browser."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import count
from pathlib import Path

from oeiswb.cache.store import Cache
from oeiswb.core.output import writable, write_file
from oeiswb.discover.discovery import SHORT_LIST, Discovery
from oeiswb.discover.results import Relation
from oeiswb.render.html import environment
from oeiswb.render.statements import statement_of

ROWS_AT_FIRST = 100
MOST_OF_A_GROUP = 10_000  # a whole sweep has more matches than a browser can hold in comfort


def _listed(matches: list[Relation]) -> list[Relation]:
    """Keep the first matches of each group."""
    places: defaultdict[str, Iterator[int]] = defaultdict(count)
    return [match for match in matches if next(places[match.kind]) < MOST_OF_A_GROUP]


def write_report(discovery: Discovery, path: str | Path) -> None:
    """Write the page, replacing any file at `path`."""
    path = writable(path)
    with ExitStack() as stack:
        at_hand = discovery.cache_path and discovery.cache_path.exists()
        cache = stack.enter_context(Cache(discovery.cache_path)) if at_hand else None
        page = (
            environment()
            .get_template("report.html")
            .render(
                found=discovery,
                matches=_listed(discovery.matches),
                statement=lambda result: cache and statement_of(cache, result),
                short_list=SHORT_LIST,
                rows_at_first=ROWS_AT_FIRST,
            )
        )
    write_file(path, page.encode(errors="replace"))
