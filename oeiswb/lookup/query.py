"""Reading a look-up query: terms, words, and the website's prefixes."""

import re

from oeiswb.cache.texts import Field
from oeiswb.core import anumbers
from oeiswb.core.errors import InputError, quoted
from oeiswb.formats import typed
from oeiswb.formats.records import canonical
from oeiswb.lookup.runs import ANY_STRETCH, ANY_TERM, Run

_PREFIX = re.compile(r"(-?)([A-Za-z]+|\^):(.*)", re.DOTALL)
_RUN_PREFIXES = ("seq", "signed", "subseq", "signedsubseq", "^")
_NOT_SEARCHED = "example link maple mathematica offset program ref"
# The website's prefix for each searchable part of an entry's text.
FIELDS: dict[str, Field] = {
    "comment": "comments",
    "formula": "formulas",
    "xref": "cross_references",
    "author": "author",
}
_FIELD = re.compile(
    rf"(?<!\S)(?P<prefix>-?(?:{'|'.join(FIELDS)})): *"
    r'(?:["“](?P<phrase>[^"”]*)(?:["”]|\Z)|(?P<word>\S+))?',
    re.IGNORECASE,
)
_CARET = re.compile(r"(?:\A\s*+|(?<=:)|(?<=[^\W\d_]{2}\s))\^\s*+(?=[-+−\[{(]?[0-9_?])")
_WORD = re.compile(r"[^\W_]")
_LETTER = re.compile(r"[^\W\d_]")
_PUNCTUATION = "\"“”'‘’"


def _terms_in(chunk: str) -> list[str] | None:
    """Split a chunk into terms and wildcards, if that is all it has."""
    tokens = [token for token in typed.SEPARATORS.split(chunk.strip(_PUNCTUATION)) if token]
    tokens = [ANY_TERM if token == "?" else token for token in tokens]
    if all(token in (ANY_TERM, ANY_STRETCH) or typed.NUMBER.fullmatch(token) for token in tokens):
        return [token if token[0] == "_" else canonical(token) for token in tokens]
    return None


def _refuse(chunk: str) -> InputError:
    tokens = [token for token in typed.SEPARATORS.split(chunk) if token]
    return typed.unreadable(next((t for t in tokens if _terms_in(t) is None), chunk))


def names_a_field(text: str) -> bool:
    """Tell a search of the entries' text from a paste, such as "Formula: a(n) = n^2"."""
    return any(found[0].partition(":")[2][:1].strip() for found in _FIELD.finditer(text))


class Query:
    """What a query asks for. An entry must satisfy every part.

    >>> print(Query("2 3 5, 7 prime -twin"))
    the terms 2, 3, 5, 7 (in a row, signs ignored); the words: prime; without the words: twin
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.runs: list[Run] = []
        self.words: list[str] = []
        self.numbers: list[str] = []  # lone ones beside words: in the name, or a term
        self.filters: dict[str, list[str]] = {}  # "id", "keyword", or one of them or "name" after -
        self.fields: dict[str, list[str]] = {}  # phrases, by their prefix, which may begin with -
        text = _CARET.sub("^:", typed.tidy(_FIELD.sub(self._take_field, text)))
        self._read(re.findall(r'-?[A-Za-z]+:"[^"]*"|\S+', text))
        if not (
            self.runs or self.words or {"id", "keyword", *FIELDS} & {*self.filters, *self.fields}
        ):
            raise InputError(
                "There is nothing to look for. Give terms, such as 1,1,2,5,14, or words."
            )

    def __str__(self) -> str:
        parts = list(map(str, self.runs))
        labelled = {
            "the words": self.words,
            "as a word or a term": self.numbers,
            "without the words": self.filters.get("-name"),
            "entry": self.filters.get("id"),
            "not entry": self.filters.get("-id"),
            "keyword": self.filters.get("keyword"),
            "not keyword": self.filters.get("-keyword"),
        }
        for prefix, phrases in self.fields.items():
            field = FIELDS[prefix.lstrip("-")].replace("_", "-")
            labelled[f"{'not ' * (prefix[0] == '-')}in the {field}"] = [f'"{p}"' for p in phrases]
        parts += [f"{label}: {', '.join(items)}" for label, items in labelled.items() if items]
        return "; ".join(parts)

    def _take_field(self, found: re.Match[str]) -> str:
        """Note a part such as -comment:"lattice paths". Its value is never read as terms."""
        prefix = found["prefix"].lower()
        value = (found["phrase"] or found["word"] or "").encode(errors="replace").decode()
        if not _WORD.search(value):
            raise InputError(
                f'{prefix}: needs a value, as in comment:"Dyck paths" or xref:A000108.'
            )
        values = [value.replace("\0", " ").strip()]
        if prefix.endswith("xref") and re.fullmatch(
            r"[Aa]?[0-9]{1,7}(?:,[Aa]?[0-9]{1,7})*,?", value
        ):
            numbers = re.findall(r"[0-9]+", value)
            values = [anumbers.anumber(int(number)) for number in numbers]
        self.fields.setdefault(prefix, []).extend(values)
        return " "

    def _read(self, chunks: list[str]) -> None:
        groups: list[tuple[str, list[str]]] = []  # each run's prefix and tokens
        adjoining, chunk = False, ""
        chunks = chunks[::-1]
        while chunks:
            previous, chunk = chunk, chunks.pop()
            prefixed = _PREFIX.fullmatch(chunk)
            negated, prefix, rest = prefixed.groups() if prefixed else ("", "", chunk)
            prefix = prefix.lower()
            if prefix in _RUN_PREFIXES and not negated:
                if adjoining and not groups[-1][1]:  # as in signed:subseq:
                    prefix += groups.pop()[0]
                groups.append((prefix, []))
                chunks += rest.strip('"').split()[::-1]
                adjoining = True
            elif prefix in ("id", "name", "keyword"):
                self._filter(negated, prefix, rest or (chunks.pop() if chunks else ""))
                adjoining = False
            elif prefix in _RUN_PREFIXES or (rest and prefix in _NOT_SEARCHED.split()):
                raise InputError(
                    f"{quoted(negated + prefix + ':')} cannot be searched offline. "
                    "Use signed:, subseq:, id:, name:, keyword:, comment:, formula:, xref: "
                    "or author:."
                )
            elif (terms := _terms_in(chunk)) is not None:
                if terms and not adjoining:
                    groups.append(("", []))
                if terms:
                    groups[-1][1].extend(terms)
                adjoining = adjoining or bool(terms)
            elif adjoining and previous[-1] in ",;" and chunk[0] != "-":
                raise _refuse(chunk)
            else:
                self._word(chunk, groups[-1][1] if adjoining else None, chunks[::-1])
                adjoining = False
        for prefix, tokens in groups:
            if not any(token[0] != "_" for token in tokens):
                what = f"{prefix}: needs" if prefix else "Wildcards need"
                raise InputError(f"{what} at least one term, as in signed:1,-1,_,2.")
            if self.words and not prefix and len(tokens) == 1:
                self.numbers += tokens
            else:
                self.runs.append(Run(tokens, *(p in prefix for p in ("signed", "subseq", "^"))))

    def _word(self, chunk: str, before: list[str] | None, later: list[str]) -> None:
        """Take a chunk as a word, unless it looks like a mistyped term."""
        after: list[str] = []
        for terms in map(_terms_in, later[:3]):
            if terms is None:
                break
            after += terms
        neighbours = len(before or ()) + len(after)
        listed = re.search(r"[0-9][,;]|[,;]-?[0-9]", chunk)
        formula = re.match(r"-?[^\W\d_][^,;]*$|[^\W\d_]+\(", chunk)
        numeric = re.match(r"[\[{(]*[-−+]?[0-9.]", chunk)
        mistyped = (
            before == []
            or (before and after and neighbours > 2)
            or (neighbours > 1 and (numeric or not _LETTER.search(chunk)))
            or (after and len(chunk) <= 3 and chunk[-1] in ",;")
            or (listed and not formula and not anumbers.TYPED.match(chunk))
            or (numeric and not self.words and re.fullmatch(r"[-−+0-9.eE]+", chunk))
        )
        if mistyped:
            raise _refuse(chunk)
        is_link = "oeis.org/" in chunk and anumbers.named_in(chunk) is not None
        if is_link or re.fullmatch(r"-?[Aa][0-9]{2,7},?", chunk):
            self._filter("-" if chunk[0] == "-" else "", "id", chunk.lstrip("-"))
        elif _WORD.search(chunk):
            self._filter("-" if chunk[0] == "-" else "", "name", chunk.lstrip("-"))

    def _filter(self, negated: str, field: str, value: str) -> None:
        value = value.strip('"“”').encode(errors="replace").decode().replace("\0", " ")
        if not _WORD.search(value):
            raise InputError(f"{field}: needs a value, as in id:A000045, name:prime, keyword:core.")
        if field == "name" and not negated:
            self.words.append(value)
            return
        values = [value] if field == "name" else [v for v in value.lower().split(",") if v]
        if field == "id":
            values = [anumbers.anumber(anumbers.number_of(v)) for v in values]
        self.filters.setdefault(negated + field, []).extend(values)
