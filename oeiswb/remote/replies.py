"""Reading a body as the thing that was asked for. Anything else raises `InputError`."""

from typing import NoReturn

from oeiswb.core.anumbers import anumber
from oeiswb.core.errors import InputError, quoted
from oeiswb.formats.bfile import BFile, read_bfile
from oeiswb.formats.entries import read_json
from oeiswb.formats.records import Record
from oeiswb.formats.sniff import Format, is_html, sniff
from oeiswb.remote.body import Body

_WANTED = {
    "json": "an entry in JSON",
    "b-file": "a b-file",
    "stripped": "the dump of terms",
    "names": "the dump of names",
}
_REMEDY = "Try again later; if it stays so, check OEISWB_URL and any proxy or log-in page."


def _refuse(problem: str) -> NoReturn:
    raise InputError(f"{problem} {_REMEDY}")


def _has_rows(body: Body) -> bool:
    return any(line.strip()[:1] not in ("", "#") for line in body.text.lines())


def _expect(body: Body, wanted: Format) -> None:
    head = body.text.head
    if is_html(head):
        _refuse(f"it is an HTML page, not {_WANTED[wanted]}.")
    if not _has_rows(body):
        _refuse("it is empty.")
    try:
        found = sniff(head)
    except InputError:
        found = None
    if found != wanted:
        start = next((line for line in head.split("\n") if line.strip()[:1] not in "#"), head)
        _refuse(f"it is not {_WANTED[wanted]}: it has {quoted(start)}.")


def check_dump(body: Body, wanted: Format) -> None:
    """Refuse a dump that is empty, of the other format, or visibly cut short."""
    _expect(body, wanted)
    if not (body.packed or body.ends_line):
        _refuse("it was cut short in the middle of a row.")


def entry_in(body: Body, number: int) -> Record | None:
    """Return the entry, or None if the server says that there is none."""
    _expect(body, "json")
    problems: list[str] = []
    records = list(read_json(body.text.read(), problems.append))
    for record in records:
        if record.number == number:
            return record
    if problems:
        _refuse(problems[0])
    if records:
        _refuse(f"it is the entry {anumber(records[0].number)}, not {anumber(number)}.")
    return None


def bfile_in(body: Body, number: int, listed: str) -> BFile | None:
    """Return the b-file, or None for the synthesized one of an entry that has no terms.

    Contributors copy headers, so another entry's is excused if all the `listed` terms follow.
    """
    if "b-file synthesized" in body.text.head and not _has_rows(body):
        return None
    _expect(body, "b-file")
    if body.whole or body.ends_line:
        bfile = read_bfile(body.text.lines())
    else:
        *lines, _ = body.text.lines()
        doubt = (
            f"line {len(lines) + 1}: it may be cut short, as the reply has neither a stated length "
            "nor a final newline."
        )
        if not lines:
            _refuse(doubt)
        bfile = read_bfile(lines)
        bfile = bfile._replace(problem=bfile.problem or doubt)
    vouched = listed and bfile.terms.startswith(listed) and not bfile.synthesized
    if bfile.is_headed_as_other_than(number) and not vouched:
        _refuse(f"it is the b-file of {anumber(bfile.header_numbers[0])}, not {anumber(number)}.")
    return bfile
