"""The one definition that reads the disk."""

from __future__ import annotations

from itertools import takewhile
from pathlib import Path

from oeiswb.core.catalogue import define
from oeiswb.core.errors import InputError, caution
from oeiswb.core.sequence import Finite, Seq
from oeiswb.formats.reader import read_listed
from oeiswb.formats.records import integers
from oeiswb.formats.text import read_text
from oeiswb.formats.typed import pasted_bfile


@define("sequence", symbols="", words="the terms in {path}", example='file("b.txt")')
def file(path: str) -> Seq:
    """Read a b-file, up to its first gap or unreadable line, or a file with a list or a table."""
    try:
        text = read_text(Path(path))
        if (bfile := pasted_bfile(text)) and bfile.problem:
            caution(f"{path}: {bfile.shortfall}")
            return Finite(integers(bfile.terms), path, f" See {bfile.problem}")
        listed = read_listed(text, path)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    terms = [term for term in takewhile(lambda t: t is not None, listed) if term is not None]
    return Finite(terms, path, " The file does not give that one." * (len(terms) < len(listed)))
