"""Telling the formats apart by their content."""

import re
from typing import Literal, TypeAlias

from oeiswb.core.errors import InputError
from oeiswb.formats import bfile, dumps, entries
from oeiswb.formats.signatures import LFS_POINTER

Format: TypeAlias = Literal["stripped", "names", "b-file", "internal", "json", "pointer"]

_HTML = re.compile(r"\s*<(?:!doctype|!--|\?xml|[a-z]+[\s>])", re.IGNORECASE)
_JSON = re.compile(r"\s*(?:[\[{]\s*[\"{\]}]|null\s*$)")
_LINES_READ = 40


def is_html(head: str) -> bool:
    """Tell whether a file starts like a web page."""
    return bool(_HTML.match(head))


def sniff(head: str) -> Format:
    r"""Name the format of a file from its first lines, or say why it has none.

    >>> sniff("# comment\n0 1\n"), sniff("A000045 ,0,1,1,\n"), sniff("A000045 Fibonacci.\n")
    ('b-file', 'stripped', 'names')
    """
    if head.startswith(LFS_POINTER):
        return "pointer"
    if is_html(head):
        raise InputError("it is an HTML page, not OEIS data. Save the plain text instead.")
    if _JSON.match(head):
        return "json"
    if entries.FIELD.search(head):
        return "internal"
    lines = [line for line in head.split("\n") if line.strip() and line.lstrip()[0] != "#"]
    lines = lines[:_LINES_READ]
    rows = [line[row.end() :].strip() for line in lines if (row := dumps.ROW.match(line))]
    numbered = sum(bool(re.match(r"\W*[0-9]", line)) for line in lines)
    if len(rows) > numbered and 2 * len(rows) >= len(lines):
        terms = sum(not row or row[0] == "," or bool(dumps.TERMS.fullmatch(row)) for row in rows)
        return "stripped" if 2 * terms > len(rows) else "names"
    if not head.strip():
        raise InputError("it is empty.")
    if not lines or 2 * numbered >= len(lines) or any(map(bfile.ROW.fullmatch, lines[:6])):
        return "b-file"
    raise InputError(
        "its format is not recognised. Give a dump, a b-file, or entries as text or JSON; "
        "save a spreadsheet as CSV first."
    )
