"""A command that a message advises must work on the cache that the message is about.

Messages write such a command in backticks. Whatever prints them passes them through `advised`.
"""

import re
import shlex
from pathlib import Path

_COMMAND = re.compile(r"`(oeiswb [^`]+)`")

_named: list[Path] = []  # a command or a server has one cache, in all of its threads


def name_cache(path: Path | None) -> None:
    """Let this process's advice name a cache. With None, it is the default one."""
    _named[:] = [path] if path else []


def named_cache() -> Path | None:
    """Return the cache that advice names, for a worker to name it too."""
    return _named[0] if _named else None


def command(line: str) -> str:
    """Complete a command line with the cache, if that needs naming.

    >>> name_cache(Path("/my data/other.db"))
    >>> command("oeiswb sync --full")
    "oeiswb sync --full --db '/my data/other.db'"
    >>> name_cache(None)
    """
    if not _named or "--db" in line.split():
        return line
    return f"{line} --db {shlex.quote(str(_named[0]))}"


def advised(message: str) -> str:
    """Complete each command that a message has in backticks."""
    return _COMMAND.sub(lambda found: f"`{command(found[1])}`", message) if _named else message
