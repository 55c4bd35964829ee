"""What a cache holds, and how old it is."""

from pathlib import Path
from typing import Any, NamedTuple

from oeiswb.cache.connection import FORMAT
from oeiswb.cache.store import Cache, Origin, Scope


class Status(NamedTuple):
    """Counts of what is cached, and the origin of each dump that was loaded last.

    `full_dated` is the date of the archive of full entries that was loaded last.
    """

    path: Path
    size: int
    format: str
    scope: Scope
    full_entries: int
    bfiles: int
    disagreeing_bfiles: int
    relations: int
    dumps: list[Origin]
    full_dated: str | None = None

    def as_json(self) -> dict[str, Any]:
        fields = self._asdict() | self.scope._asdict() | {"path": str(self.path)}
        del fields["scope"]
        return fields | {"dumps": [origin._asdict() for origin in self.dumps]}


def status(cache: Cache) -> Status:
    """Count what is cached."""
    with cache._snapshot():
        ((full, bfiles, disagreeing, relations),) = cache._rows(
            "SELECT (SELECT count(*) FROM details), (SELECT count(*) FROM bfiles), "
            "(SELECT count(*) FROM bfiles WHERE disagreement != ''), "
            "(SELECT count(*) FROM relations WHERE coalesce(first_difference, unsorted_at) IS NULL)"
        )
        latest = cache._rows(
            "SELECT max(id) FROM origins WHERE kind IN ('stripped', 'names') "
            "GROUP BY kind ORDER BY kind DESC"
        )
        dumps = [origin for (key,) in latest if (origin := cache._origin(key))]
        ((full_dated,),) = cache._rows(
            "SELECT (SELECT dated FROM origins WHERE kind = 'entry' AND dated IS NOT NULL "
            "ORDER BY id DESC)"
        )
        size = cache.path.stat().st_size
        return Status(
            cache.path,
            size,
            FORMAT,
            cache.scope(),
            full,
            bfiles,
            disagreeing,
            relations,
            dumps,
            full_dated,
        )
