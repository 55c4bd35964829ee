"""Reading a file of claims. docs/claims.md describes the format."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from oeiswb.core.anumbers import number_of
from oeiswb.core.errors import InputError, caution, did_you_mean, quoted, without_cautions
from oeiswb.core.resources import resource
from oeiswb.formats.reader import read_listed
from oeiswb.formats.text import open_text

DEFAULT_COUNT = 3000

Case: TypeAlias = Mapping[str, int | str]
Keys: TypeAlias = Mapping[str, tuple[type, ...]]

_TYPE_NAMES = {str: "text in quotes", int: "an integer", list: "a list", dict: "a table"}
_SUBJECTS = ("entry", "terms", "formula")
_FILE: Keys = {"title": (str,), "claim": (list,)}
_STATEMENT: Keys = {
    "entry": (str,),
    "terms": (list, str),
    "formula": (str,),
    "where": (dict,),
    "recipe": (str,),
    "order": (str,),
    "cases": (list,),
    "count": (int,),
}
_CLAIM: Keys = {"label": (str,), **_STATEMENT, "erratum": (dict,)}
_ERRATUM: Keys = {"note": (str,), "at": (int,), "correction": (dict,)}


class Statement(NamedTuple):
    """An entry, a list of terms or a formula, said to equal a recipe in each of some cases.

    A term that is None was not given, as between the far cells of an array's corner.
    """

    recipe: str
    entry: int | None = None
    terms: tuple[int | str | None, ...] = ()
    formula: str | None = None
    where: tuple[tuple[str, str], ...] = ()
    order: str | None = None
    cases: tuple[Case, ...] = ({},)
    length: int = DEFAULT_COUNT


class Erratum(NamedTuple):
    """A recorded mistake: what it is, the term at which it shows, and what is true instead."""

    note: str
    at: int | None
    correction: Statement | None


class Claim(NamedTuple):
    """One thing that a paper says."""

    label: str
    statement: Statement
    erratum: Erratum | None = None


class Paper(NamedTuple):
    """The contents of a file of claims."""

    title: str
    claims: list[Claim]


@contextmanager
def located(place: str) -> Iterator[None]:
    """Say where in the file any bad input of a block is."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _expect(value: Any, what: str, *types: type) -> None:
    if type(value) not in types:
        wanted = " or ".join(_TYPE_NAMES[allowed] for allowed in types)
        found = _TYPE_NAMES.get(type(value), f"a {type(value).__name__}")
        raise InputError(f"{what} must be {wanted}, not {found}.")


def _check_keys(table: Mapping[str, Any], keys: Keys) -> None:
    for key, value in table.items():
        if key not in keys:
            hint = did_you_mean(key, keys) or f" The keys here are {', '.join(keys)}."
            raise InputError(f"unknown key {quoted(key)}.{hint}")
        if key == "claim" and isinstance(value, dict):
            raise InputError("each claim must start with [[claim]], in double brackets.")
        _expect(value, f"`{key}`", *keys[key])
        if type(value) is int and value < 1:
            raise InputError(f"`{key}` must be at least 1.")
        if value in ("", []):
            raise InputError(f"`{key}` is empty. Fill it in or remove it.")


def _check_names(table: Mapping[str, Any], what: str, taken: set[str], *types: type) -> None:
    for name, value in table.items():
        if not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", name) or name in taken:
            raise InputError(
                f"{quoted(name)} cannot be a name in `{what}`. "
                f"Use letters and digits, other than {', '.join(sorted(taken))}."
            )
        _expect(value, f"`{name}` in `{what}`", *types)


def _statement(table: Mapping[str, Any]) -> Statement:
    if sum(key in table for key in _SUBJECTS) != 1:
        raise InputError("give exactly one of `entry`, `terms` and `formula`.")
    if "recipe" not in table and not ("order" in table and "formula" in table):
        raise InputError("`recipe` is missing. It is the definition that the claim is held to.")
    for key in ("where", "order", "count"):
        if key in table and "formula" not in table:
            raise InputError(f"`{key}` goes only with `formula`. Remove it.")
    terms = table.get("terms", [])
    if isinstance(terms, str):
        terms = read_listed(terms, f"`terms` of {quoted(table.get('label', 'a claim'))}")
    for term in terms:
        _expect(0 if term is None else term, "each of `terms`", int, str)
    where, cases = table.get("where", {}), table.get("cases", [{}])
    taken = {"n", "i", "j"} if "order" in table else {"n"}
    _check_names(where, "where", taken, str)
    for case in cases:
        _expect(case, "each of `cases`", dict)
        _check_names(case, "cases", taken | set(where), int, str)
    return Statement(
        table.get("recipe", 'formula("n")'),
        number_of(table["entry"]) if "entry" in table else None,
        tuple(terms),
        table.get("formula"),
        tuple(where.items()),
        table.get("order"),
        tuple(cases),
        table.get("count", DEFAULT_COUNT),
    )


def _corrected(claim: Mapping[str, Any], correction: Mapping[str, Any]) -> Statement:
    """Apply a correction: its keys replace the claim's, and its `where` name by name."""
    _check_keys(correction, _STATEMENT)
    replaced = _SUBJECTS if any(key in correction for key in _SUBJECTS) else ()
    table = {key: value for key, value in claim.items() if key not in replaced} | dict(correction)
    if "where" in correction:
        table["where"] = claim.get("where", {}) | correction["where"]
    return _statement(table)


def _claim(table: Mapping[str, Any]) -> Claim:
    _check_keys(table, _CLAIM)
    if not table.get("label", "").strip():
        raise InputError('`label` is missing. Add one such as label = "2.1 list".')
    statement, erratum = _statement(table), None
    if (record := table.get("erratum")) is not None:
        with located("`erratum`"):
            _check_keys(record, _ERRATUM)
            fix = _corrected(table, record["correction"]) if "correction" in record else None
        erratum = Erratum(record.get("note", ""), record.get("at"), fix)
    return Claim(table["label"].strip(), statement, erratum)


def read_text(path: Path) -> str:
    """Read a file in whatever encoding it was saved."""
    with open_text(path) as file:
        text = file.read().replace("\xa0", " ")  # as in text copied from a web page
    if file.doubt:
        caution(f"{path}: {file.doubt} If labels or notes look wrong, save it as UTF-8.")
    return text


def is_claims_file(path: Path) -> bool:
    """Tell a file of claims from a paper's source, by its name or else by what it has."""
    if path.suffix.lower() in (".toml", ".tex") or not path.is_file():
        return path.suffix.lower() != ".tex"
    with located(str(path)), without_cautions():
        text = read_text(path)
    start = re.search(r"^\s*(?:\[\[? *claim *\]|claim *= *\[)", text, re.MULTILINE)
    return start is not None and "```" not in text[: start.start()]


def read_claims(path: str | Path | None = None) -> Paper:
    """Read a file of claims, by default those of Putievskiy's paper."""
    path = resource("data", "paper.toml") if path is None else Path(path)
    with located(str(path)):
        text = read_text(path)
        try:
            document = tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            hint = " Use straight quotes." if re.search("[“”‘’]", text) else ""
            raise InputError(f"it is not valid TOML: {error}.{hint}") from None
        _check_keys(document, _FILE)
        if "claim" not in document:
            raise InputError("it has no claims. Start each one with a line [[claim]].")
        claims = []
        for number, table in enumerate(document["claim"], 1):
            _expect(table, "each claim", dict)
            label = table.get("label")
            with located(f"claim {number}" + (f" ({quoted(str(label))})" if label else "")):
                claims.append(_claim(table))
    return Paper(document.get("title", path.name), claims)


def cited_entries() -> set[int]:
    """Return the entries that Putievskiy's paper cites.

    >>> len(cited_entries())
    34
    """
    entries = (claim.statement.entry for claim in read_claims().claims)
    return {entry for entry in entries if entry is not None}
