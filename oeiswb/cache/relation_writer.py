"""Storing a sweep as it goes. Each function is one transaction, so an interruption loses little."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from oeiswb.cache.database import in_list
from oeiswb.cache.relations import Stored
from oeiswb.cache.rows import Rows
from oeiswb.cache.store import Cache
from oeiswb.cache.transaction import transaction
from oeiswb.core.progress import Progress


def mark_unswept(
    cache: Cache, digests: Mapping[int, int], affected: Iterable[int], progress: Progress
) -> None:
    """Record the digests of changed entries. They, and the `affected` ones, are to be swept."""
    with transaction(cache.path, progress) as db:
        Rows(db).write("INSERT OR REPLACE INTO swept VALUES (?, ?, '', '')", list(digests.items()))
        forget = "UPDATE swept SET kinds = '', sought = '' WHERE number IN {}"
        db.exec_driver_sql(*in_list(forget, affected))
        db.exec_driver_sql("DELETE FROM candidates")


def store_swept(
    cache: Cache,
    groups: Collection[str],
    sought: Mapping[int, str],
    found: Sequence[Stored],
    progress: Progress,
) -> None:
    """Replace what some groups found for the entries in `sought`, and record that as done."""
    marks = ", ".join("?" * len(Stored._fields))
    with transaction(cache.path, progress) as db:

        def for_all(statement: str, *more: str) -> None:
            text, listed = in_list(statement, sought)
            db.exec_driver_sql(text, (*listed, *more))

        for group in groups:
            for_all("DELETE FROM relations WHERE target IN {} AND kind = ?", group)
        rows = Rows(db)
        rows.write(
            f"INSERT INTO relations VALUES ({marks})",
            [tuple(stored._replace(sources=json.dumps(stored.sources))) for stored in found],  # type: ignore[arg-type]
        )
        for_all("DELETE FROM relation_sources WHERE target IN {}")
        for_all(
            "INSERT OR IGNORE INTO relation_sources SELECT used.value, target "
            "FROM relations, json_each(sources) used WHERE target IN {}"
        )
        rows.write(
            "UPDATE swept SET kinds = kinds || ?, sought = sought || ? WHERE number = ?",
            [(" ".join(["", *groups]), keys, number) for number, keys in sought.items()],
        )
        db.exec_driver_sql("DELETE FROM candidates")


def store_candidates(
    cache: Cache, request: str, chosen: Sequence[Mapping[str, Any]], progress: Progress
) -> None:
    """Replace the stored candidates."""
    with transaction(cache.path, progress) as db:
        db.exec_driver_sql("DELETE FROM candidates")
        db.exec_driver_sql("INSERT INTO candidates VALUES (?, ?)", (request, json.dumps(chosen)))
