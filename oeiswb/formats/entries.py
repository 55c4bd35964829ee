"""Whole entries, in the internal format (`fmt=text`, oeisdata) and in JSON."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from io import StringIO
from typing import Any

from oeiswb.core.anumbers import cited
from oeiswb.core.errors import InputError, quoted
from oeiswb.core.integers import to_int, to_text
from oeiswb.formats.dumps import iso_date
from oeiswb.formats.records import Details, FullText, Record, frame_list

FIELD = re.compile(r"^[^\S\n]*%([A-Za-z])[^\S\n]+A([0-9]{6,7})(?![0-9])(.*)", re.MULTILINE)
_MAX_NUMBER = 9_999_999
_OFFSET = re.compile(r"\s*(-?[0-9]{1,18})\s*(?:,.*)?", re.DOTALL)
_KEYWORD = re.compile(r"[a-z0-9]+")
_REVISION = re.compile(r"#[0-9]+ ([A-Za-z]{3}) ([0-9]{1,2}) ([0-9]{4})")
_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
# The fields of a `FullText` that are lists of lines: their tags, and their keys in JSON.
_TAGS = "CFeHDY"
_KEYS = ("comment", "formula", "example", "link", "reference", "xref")


def _offset(text: str) -> int | None:
    first = _OFFSET.fullmatch(text.replace("−", "-"))
    return int(first[1]) if first else None


def _keywords(text: str) -> tuple[str, ...]:
    return tuple(_KEYWORD.findall(text.lower()))


def _citing(number: int, text: str) -> tuple[int, ...]:
    """An entry counts as referring to every other entry that its text mentions."""
    return tuple(sorted(cited(text) - {number}))


def _from_fields(number: int, fields: dict[str, list[str]]) -> Record:
    """Build a record from the lines that each tag has."""

    def joined(tag: str, separator: str = " ") -> str:
        return separator.join(map(str.strip, fields.get(tag, ())))

    tags = "VWX" if "V" in fields else "STU"
    parts = (line.strip().strip(",") for tag in tags for line in fields.get(tag, ()))
    terms = frame_list(f",{','.join(filter(None, parts))},")
    lines = [tuple(filter(None, fields.get(tag, ()))) for tag in _TAGS]
    revision = _REVISION.search(joined("I"))
    details = Details(
        _offset(fields["O"][0]) if "O" in fields else None,
        _keywords(joined("K", ",")),
        _citing(number, " ".join(map(" ".join, fields.values()))),
        None,
        FullText(*lines, joined("A")),  # type: ignore[arg-type, call-arg]
        iso_date(*revision.groups()) if revision else None,
    )
    return Record(number, joined("N"), terms, details)


def _pages(lines: Iterable[str]) -> Iterator[tuple[int, dict[str, list[str]], int, bool]]:
    """Yield each entry's number, its lines by tag, the line of its terms, and if they are cut."""
    fields: dict[str, list[str]] = defaultdict(list)
    current, place, cut = "", 0, False
    for line_number, line in enumerate(lines, 1):
        if not (found := FIELD.match(line)):
            continue
        tag, number, content = found.groups()
        # The same entry can come twice running, where pages are joined.
        if fields and (number != current or tag == "I"):
            yield int(current), fields, place, cut
            fields, place, cut = defaultdict(list), 0, False
        current = number
        fields[tag].append(content.rstrip().removeprefix(" "))  # tables need their other spaces
        if tag in "STUVWX":
            cut = cut or line[-1].isdigit()  # with no line end, this may be half a term
            place = line_number if cut or not place or tag == "V" else place
    if fields:
        yield int(current), fields, place, cut


def read_internal(lines: Iterable[str], on_problem: Callable[[str], None]) -> Iterator[Record]:
    r"""Yield the entries of one or many pages in the internal format.

    >>> page = ["%S A000045 0,1,\n", "%T A000045 1,2\n", "%O A000045 0,4\n"]
    >>> [(r.terms, r.details.offset) for r in read_internal(page, print)]
    [(',0,1,1,2,', 0)]
    """
    for number, fields, line, cut in _pages(lines):
        try:
            if cut:
                raise InputError("the file is cut short in the middle of the terms.")
            yield _from_fields(number, fields)
        except InputError as error:
            on_problem(f"line {line}: {error}")


def read_entry(text: str, on_problem: Callable[[str], None]) -> list[Record]:
    """Return the entries of a file in the internal format that has been read whole."""
    return list(read_internal(StringIO(text, newline=None), on_problem))


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ",".join("[...]" if isinstance(item, list) else _text(item) for item in value)
    if isinstance(value, dict):
        return "{...}"
    if isinstance(value, int):
        return to_text(value)
    return "" if value is None else str(value)


def _storable(line: str) -> str:
    """Make one line of valid text. JSON can carry half a character."""
    return line.replace("\n", " ").rstrip().encode(errors="replace").decode()


def _lines(field: Any) -> tuple[str, ...]:
    lines = field if isinstance(field, list) else [field]
    return tuple(filter(None, (_storable(_text(line)) for line in lines)))


def _from_json(item: Any) -> Record:
    if isinstance(item, dict) and isinstance(item.get("record"), dict):
        item = item["record"]
    number = item.get("number") if isinstance(item, dict) else None
    if type(number) is not int or not 0 <= number <= _MAX_NUMBER:
        raise InputError("this JSON is not an OEIS entry: it has no valid `number`.")
    if "data" not in item and "name" not in item:
        raise InputError("this JSON is not an OEIS entry: it has neither `data` nor `name`.")
    count = item.get("references")
    name, data, offset, keywords, author, time = (
        _text(item.get(k)) for k in ("name", "data", "offset", "keyword", "author", "time")
    )
    citing = ("name", *_KEYS, "author", "ext", "maple", "mathematica", "program")
    lines = [_lines(item.get(key)) for key in _KEYS]
    day = _DAY.match(time)
    details = Details(
        _offset(offset),
        _keywords(keywords),
        _citing(number, " ".join(_text(item.get(key)) for key in citing)),
        count if type(count) is int and 0 <= count <= _MAX_NUMBER else None,
        FullText(*lines, _storable(author).strip()),  # type: ignore[arg-type, call-arg]
        day[0] if day else None,
    )
    return Record(number, _storable(name).strip(), frame_list(data), details)


def read_json(text: str, on_problem: Callable[[str], None]) -> Iterator[Record]:
    """Yield the entries of an object, a list, a page with `results`, `null`, or one of them a line.

    >>> [r.terms for r in read_json('[{"number": 45, "data": "0,1,1"}] null', print)]
    [',0,1,1,']
    """
    decoder = json.JSONDecoder(parse_int=to_int, strict=False)
    position, line, counted = 0, 1, 0
    next_value, next_record = re.compile(r"\S"), re.compile(r"^\{", re.MULTILINE)
    while start := next_value.search(text, position):
        line += text.count("\n", counted, start.start())
        counted = start.start()
        try:
            value, position = decoder.raw_decode(text, start.start())
        except (ValueError, RecursionError) as error:
            on_problem(
                f"line {getattr(error, 'lineno', line) if start[0] == '[' else line}: the JSON is "
                f"damaged or cut short near {quoted(text[start.start() : start.start() + 30])}."
            )
            resume = next_record.search(text, start.end())
            position = resume.start() if resume else len(text)
            continue
        if isinstance(value, dict) and "results" in value:
            value = value["results"]
        for item in value if isinstance(value, list) else [] if value is None else [value]:
            try:
                yield _from_json(item)
            except InputError as error:
                on_problem(f"line {line}: {error}")
