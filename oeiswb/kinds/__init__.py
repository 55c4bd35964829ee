"""The kinds: each file here is one way of finding recipes, and is found by being here."""

from collections.abc import Collection, Iterable
from functools import cache
from importlib import import_module
from pkgutil import walk_packages
from typing import Any

import oeiswb.recipes.definitions  # noqa: F401  (fills the catalogue)
from oeiswb.core.errors import InputError, did_you_mean, quoted
from oeiswb.search.kind import GROUPS, REGISTRY, Kind


@cache
def _load() -> None:
    """Import every file of this package, which registers its kind."""
    for module in walk_packages(__path__, f"{__name__}."):
        import_module(module.name)


def chosen_groups(names: str | Iterable[str] = ()) -> tuple[str, ...]:
    """Check the groups of kinds that a user names, and put them in order. None means all.

    >>> chosen_groups(["lines", "paper"])
    ('paper', 'lines')
    """
    named = [names] if isinstance(names, str) else list(names)
    for name in named:
        if name not in GROUPS:
            raise InputError(
                f"There is no group of kinds {quoted(str(name))}."
                f"{did_you_mean(str(name), GROUPS)} Choose from {', '.join(GROUPS)}."
            )
    return tuple(group for group in GROUPS if group in named or not named)


def all_kinds(groups: Collection[str] = GROUPS) -> list[type[Kind[Any]]]:
    """Return the kinds of some groups, by group and then by effort."""
    _load()
    groups = chosen_groups(groups) if groups else ()
    chosen = [kind for kind in REGISTRY.values() if kind.group in groups]
    return sorted(chosen, key=lambda kind: (GROUPS.index(kind.group), kind.effort, kind.name))
