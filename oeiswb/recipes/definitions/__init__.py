"""The definitions that are not the paper's. Importing this fills the whole catalogue.

A file here is found by being here. Every recipe waits for all of them, so each imports FLINT,
and whatever rests on it, inside the functions that need it.
"""

from importlib import import_module
from pkgutil import iter_modules

import oeiswb.families  # noqa: F401  (these come first in the catalogue)


def load() -> None:
    """Import every file of this package, in alphabetical order."""
    for module in iter_modules(__path__, f"{__name__}."):
        import_module(module.name)


load()
