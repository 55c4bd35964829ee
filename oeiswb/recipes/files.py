"""The one definition that reads the disk."""

from __future__ import annotations

from pathlib import Path

import oeiswb.families  # noqa: F401  (so that `file` always comes last in the catalogue)
from oeiswb.core.catalogue import define
from oeiswb.core.errors import InputError
from oeiswb.core.sequence import Finite, Seq
from oeiswb.formats.bfile import ROW, read_bfile
from oeiswb.formats.records import integers
from oeiswb.formats.text import read_text
from oeiswb.formats.typed import read_terms


@define("sequence", symbols="", words="the terms in {path}", example='file("b.txt")')
def file(path: str) -> Seq:
    """Read a b-file, up to its first gap or unreadable line, or a file that lists terms."""
    try:
        text = read_text(Path(path))
        try:
            return Finite(read_terms(text), path)
        except InputError:
            lines = text.split("\n")
            if not any(map(ROW.fullmatch, lines[:50])):
                raise
            read = read_bfile(lines)
            return Finite(integers(read.terms), path, read.problem and f" See {read.problem}")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
