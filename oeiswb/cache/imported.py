"""What an import did, and the storing of a b-file, wherever the file was."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from oeiswb.cache.writer import Writer
from oeiswb.core.anumbers import anumber
from oeiswb.core.display import displayed
from oeiswb.core.errors import InputError
from oeiswb.formats import bfile
from oeiswb.formats.records import unframe
from oeiswb.formats.rounding import rounding_doubt
from oeiswb.formats.text import Text

_PROBLEMS_SHOWN = 5


@displayed
@dataclass
class Imported:
    """What an import did. `failures` are files of which nothing could be used.

    `revised` counts the full entries that were new, or differed from their cached copies.
    """

    counts: Counter[str] = field(default_factory=Counter)
    added: int = 0
    changed: int = 0
    warnings: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    revised: int = 0

    def absorb(self, writer: Writer) -> None:
        """Count a finished transaction."""
        self.added += len(writer.added)
        self.changed += len(writer.changed - writer.added)
        self.revised += len(writer.revised)
        self.warnings += writer.warnings

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"counts": dict(self.counts)}


def file_warnings(location: str | Path, problems: list[str]) -> list[str]:
    """Turn a few of one file's problems into warnings, and count the others."""
    if (more := len(problems) - _PROBLEMS_SHOWN) > 0:
        problems = [*problems[:_PROBLEMS_SHOWN], f"{more:,} more bad lines."]
    return [f"{location}: {problem}" for problem in problems]


def _bfile_number(name: str, read: bfile.BFile, given: int | None) -> int:
    named = bfile.number_in_name(name) if given is None else given
    if named is not None:
        return named
    if len(read.header_numbers) != 1:
        raise InputError(
            "this b-file's A-number cannot be told. Give it with --id A000045, name the file "
            "b000045.txt, or start it with the line `# A000045`."
        )
    return read.header_numbers[0]


def store_bfile(
    writer: Writer, text: Text, name: str, location: str, given: int | None = None
) -> list[str]:
    """Store a b-file under the `given` number, or else its own, and return its problems."""
    read = bfile.read_bfile(text.lines())
    number = _bfile_number(name, read, given)
    problems = [read.shortfall] if read.problem else []
    problems += filter(None, [rounding_doubt(unframe(read.terms))])
    if given is None and read.is_headed_as_other_than(number):
        problems.append(
            f"its header names {anumber(read.header_numbers[0])}, but it is stored as "
            f"{anumber(number)}, after the file's name."
        )
    writer.put_bfile(number, read, writer.origin("b-file", location))
    return problems
