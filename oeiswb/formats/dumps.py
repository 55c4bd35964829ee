"""The two daily dumps: `stripped` has the terms, and `names` the names."""

import re
from collections.abc import Callable, Iterable, Iterator

from oeiswb.core.errors import InputError, quoted
from oeiswb.formats.records import Record, frame_list

ROW = re.compile(r'\s*"?A([0-9]{6,7})(?![^\s,])[^\S\n]*')
TERMS = re.compile(r",[-−0-9,\s]*|[-−0-9]+,[-−0-9,]*")
CUT_SHORT = "the file is cut short in the middle of a row. Download it again."
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_MODIFIED = re.compile(r"Last Modified: *([A-Za-z]{3})[a-z]* +([0-9]{1,2}) .*?([0-9]{4})\s")


def dump_date(head: str) -> str | None:
    r"""Read the date of a dump from its header.

    >>> dump_date("# Last Modified: August 08 05:50 UTC 2026\n")
    '2026-08-08'
    """
    found = _MODIFIED.search(head[:2000])
    return iso_date(*found.groups()) if found else None


def iso_date(month: str, day: str, year: str) -> str | None:
    """Write a date whose month is given by three letters, or return None if they name none."""
    months = _MONTHS.split()
    if month.lower() not in months:
        return None
    return f"{year}-{months.index(month.lower()) + 1:02d}-{int(day):02d}"


def read_dump(
    lines: Iterable[str], names: bool, on_problem: Callable[[str], None]
) -> Iterator[Record]:
    """Yield a record for each good row, and report each bad one by its line."""
    for number, line in enumerate(lines, 1):
        row = ROW.match(line)
        try:
            if not row:
                if line.strip() and not line.lstrip().startswith("#"):
                    raise InputError(f"{quoted(line.strip())} does not start with an A-number.")
                continue
            rest = line[row.end() :].strip()
            if names:
                yield Record(int(row[1]), name=rest)
            elif line.endswith("\n") or rest.endswith(","):
                yield Record(int(row[1]), terms=frame_list(rest))
            else:
                raise InputError(CUT_SHORT)
        except InputError as error:
            on_problem(f"line {number}: {error}")
