"""Putting a suspect to the entry itself."""

from collections.abc import Iterable

from oeiswb.cache.store import Cache
from oeiswb.discover.results import Suspect


def reviewed(cache: Cache, suspects: Iterable[Suspect]) -> list[Suspect]:
    """Return the suspects, confirmed ones first."""
    return sorted(suspects, key=lambda suspect: not suspect.confirmed_by)
