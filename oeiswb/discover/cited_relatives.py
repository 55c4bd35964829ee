"""The relatives that a table's text, or another entry's, already gives an A-number.

The cache may lack those entries, so their terms cannot tell. The reading errs on the side of
finding too much: a candidate that is lost costs less than one that the table itself points to.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from oeiswb.cache import texts
from oeiswb.cache.store import Cache
from oeiswb.core.anumbers import CITED, anumber, cited
from oeiswb.discover.roles import Part, Role
from oeiswb.entries.shape import Shape
from oeiswb.formats.records import FullText

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh")
_SENTENCE_END = re.compile(r"(?<![Cc]f)(?<!\.)\.\s+(?=[A-Z][a-z])")
_CELL = r"\b[TtAa] ?\( ?"  # up to the first index of T(n,k)
_SUM = r"sum[_ ]?[{(].{0,30}?"
_SUMS = r"[ -]?sum"
_PHRASES = {
    Part.ROW_SUMS: (
        rf"(?<!alternating )\brows?{_SUMS}"
        r"|sums? (?:of|in|along|over) (?:\S+ ){0,4}rows?\b|rows? add"
        rf"|{_SUM}{_CELL}n, ?[a-z]\)"
    ),
    Part.ALTERNATING_SUMS: (
        rf"\b(?:alternat\w+|signed|alt\.) (?:\S+ ){{0,2}}(?:row-)?sum|{_SUM}\(-1\)\^"
    ),
    Part.ABSOLUTE_SUMS: r"(?:unsigned|absolute|abs\b).{0,30}sum|sum.{0,40}(?:unsigned|abs|\|T)",
    Part.ANTIDIAGONAL_SUMS: (
        rf"diagonals?(?: row)?{_SUMS}|sums? (?:of|along|over) (?:\S+ ){{0,4}}\S*diagonal"
        rf"|{_SUM}{_CELL}(?:n ?- ?[a-z]|[a-z], ?n ?- ?[a-z])"
    ),
    Part.CENTRAL: (
        r"\bcent(?:ral|er|re)\b(?! binom| fact| poly)|middle"
        rf"|{_CELL}2 ?\*? ?n\b|{_CELL}n, ?(?:floor|ceiling|\[)"
    ),
    Part.POLYNOMIALS: (
        rf"row polynomials?.{{0,60}}(?:\bx ?=|\bat\b|evaluat)|{_SUM}\^.{{0,9}}{_CELL}n, ?k\)"
        rf"|{_SUM}{_CELL}n, ?k\).{{0,6}}\^"
    ),
    Part.MIRROR: (
        r"mirror|revers(?!ion)|reflect|transpos(?:e|ed|ition)\b|right to left|backwards"
        r"|(?:an)?other version|opposite (?:order|direction)|^\W*T\(n, ?k\) = A\d+\((?:n, ?n|k, ?n)"
    ),
    Part.INVERSE: r"\binverse\b(?! (?:binomial|m.e?bius|euler|permutation))|\^\(?-1\b",
}
_PATTERNS = {part: re.compile(phrase, re.IGNORECASE) for part, phrase in _PHRASES.items()}
# Wording seldom tells these apart from the first of each group.
_ALIKE = {
    Part.ANTIDIAGONAL_SUMS: [Part.MIRRORED_SUMS],
    Part.CENTRAL: [Part.BESIDE_CENTER, Part.MAIN_DIAGONAL],
    Part.POLYNOMIALS: [Part.REVERSED_POLYNOMIALS, Part.ALTERNATING_SUMS, Part.ROW_SUMS],
}
_LEFT_EDGE = re.compile(r"\b(?:left|leading)[\w -]{0,9}(?:edge|border|column|side)|borders", re.I)
_RIGHT_EDGE = re.compile(rf"right[\w -]{{0,9}}(?:edge|border|side)|borders|{_CELL}n, ?n\)", re.I)
_MAIN_DIAGONAL = re.compile(r"\b(?:main|leading|principal) diag\w*|\(diagonal\)", re.I)
_OTHER_DIAGONAL = re.compile(
    rf"(?<!anti)(?<!anti-)diagonals?\b(?!{_SUMS})"
    rf"|right[\w -]{{0,9}}column|{_CELL}n(?: ?\+ ?\d)?, ?n ?[-+)]",
    re.IGNORECASE,
)
_NUMBERS = r"\d{1,2}\b(?:(?: ?(?:\.\.+|-|[,+&]|to|through|and|, and) ?)\d{1,2}\b)*"
_RANGE = re.compile(r"(\d+)(?: ?(?:\.\.+|-|to|through) ?(\d+))?")
_LINE_WORDS = {Part.COLUMN: r"\bcol(?:umn)?s?\b", Part.ROW: rf"\brows?\b(?!{_SUMS}| poly| length)"}
_CELL_OF = {Part.COLUMN: rf"{_CELL}n(?: ?\+ ?\d)?, ?(\d+)\)", Part.ROW: rf"{_CELL}(\d+), ?[a-z]\)"}
_NEAR = 70  # characters before a table's A-number, in which another entry says what it is of it


def _numbers(text: str) -> Iterator[int]:
    for low, high in _RANGE.findall(text):
        yield from range(int(low), int(high or low) + 1)


def _lines(sentence: str, part: Part, first: int, is_sure: bool) -> set[int | None]:
    """Return the columns or the rows that a sentence speaks of, counted from 0, or None for all.

    Unless the number of the `first` is sure, a number may also mean the next line.
    """
    word = _LINE_WORDS[part]
    numbered = re.findall(_CELL_OF[part], sentence)
    if re.search(word, sentence, re.I):
        numbered += re.findall(
            rf"(?:{word}(?: \(or \w+\))?|\b[kmn] ?=) ?({_NUMBERS})", sentence, re.I
        )
    found: set[int | None] = set()
    for number in _numbers(" ; ".join(numbered)):
        found |= {number - first} if is_sure else {number, number - 1}
    for before in re.findall(rf"(?:\S+ ){{0,4}}{word}", sentence.lower()):
        found.update(k for k, ordinal in enumerate(_ORDINALS) if ordinal in before)
        found.update(int(n) - 1 for n in re.findall(r"(\d+)-?(?:st|nd|rd|th)\b", before))
    if part == Part.COLUMN and _LEFT_EDGE.search(sentence):
        found.add(0)
    is_a_list = re.search(rf"{word}(?<=s)", sentence, re.I) and len(cited(sentence)) > len(found)
    return {None} if re.search(word, sentence, re.I) and (is_a_list or not found) else found


def roles_in(sentence: str, shape: Shape) -> set[Role]:
    """Return the relatives that a sentence about a table of this shape speaks of.

    >>> triangle = Shape("triangle", None, (), True, first_row=1, first_column=1)
    >>> sorted(role.number for role in roles_in("Columns k=2..3 give A000295, A000460.", triangle))
    [1, 2]
    """
    parts = {part for part, pattern in _PATTERNS.items() if pattern.search(sentence)}
    parts.update(*(_ALIKE.get(part, ()) for part in list(parts)))
    roles = set(map(Role, parts))
    row, column = shape.origin
    is_sure = shape.first_column is not None or shape.first_row == 0
    roles.update(Role(Part.COLUMN, k) for k in _lines(sentence, Part.COLUMN, column, is_sure))
    has_main = bool(_MAIN_DIAGONAL.search(sentence))
    has_other = bool(_OTHER_DIAGONAL.search(_MAIN_DIAGONAL.sub("", sentence)))
    if shape.sort == "array":
        rows = _lines(sentence, Part.ROW, row, shape.first_row is not None)
        roles.update(Role(Part.ROW, n) for n in rows)
        roles.update([Role(Part.MAIN_DIAGONAL)] * (has_main or has_other))
        # People call these row sums too, as the website can show an array as a triangle.
        return roles | ({Role(Part.ANTIDIAGONAL_SUMS)} if Part.ROW_SUMS in parts else set())
    if has_main or _RIGHT_EDGE.search(sentence):
        roles.add(Role(Part.DIAGONAL, 0))
    return roles | ({Role(Part.DIAGONAL)} if has_other else set())


def _sentences(name: str, text: FullText | None, about: str = "A") -> Iterator[str]:
    """Yield the sentences of an entry's lines that contain `about`.

    One that ends in a colon or a comma goes on in the next line.
    """
    fields = (text.comments, text.formulas, text.examples, text.cross_references) if text else ()
    for lines in ([name], *fields):
        for line in "\n".join(lines).replace(":\n", ": ").replace(",\n", ", ").split("\n"):
            if about in line:
                yield from _SENTENCE_END.split(line)


def _said_of(table: str, sentences: Iterable[str]) -> Iterator[str]:
    """Yield the words with which another entry leads up to a table, which is written as T."""
    for sentence in sentences:
        before, found, after = sentence.partition(table)
        if found:
            lead = CITED.split(before)[-1][-_NEAR:]
            bracket = re.match(r" ?\([^()]*\)", after)
            if re.search(r"\b(?:of|in|from)\b|=", lead):
                yield f"{lead}T{bracket[0] if bracket else ''}{after[:30] * ('x =' in after)}"
            elif bracket and (both := _PATTERNS[Part.MIRROR].search(bracket[0])):
                yield both[0]


def _covers(roles: set[Role], role: Role) -> bool:
    return role in roles or Role(role.part) in roles


class Citations:
    """What the entries say of one table's relatives. Without its text, only names are `read`."""

    def __init__(self, cache: Cache, table: int, shape: Shape) -> None:
        self._cache, self._table, self._shape = cache, table, shape
        text = texts.texts(cache, [table]).get(table)
        self.read = text is not None
        self._own: set[Role] = set()
        #: The entries that it cites without saying what they are, and that are not cached.
        self.unexplained: set[int] = set()
        for sentence in _sentences(cache.names([table]).get(table, ""), text):
            if others := cited(sentence) - {table}:
                roles = roles_in(sentence.replace(anumber(table), "T"), shape)
                self._own |= roles
                self.unexplained |= set() if roles else others
        self.unexplained -= cache.names(self.unexplained).keys()

    @cached_property
    def _elsewhere(self) -> set[Role]:
        citing, table = texts.citing(self._cache, self._table), anumber(self._table)
        theirs = texts.texts(self._cache, citing)
        roles: set[Role] = set()
        for number, name in self._cache.names(citing).items():
            for words in _said_of(table, _sentences(name, theirs.get(number), table)):
                roles |= roles_in(words, self._shape)
        # An entry that only says "a column of T" is cached, so its terms tell which.
        return roles - {Role(Part.COLUMN), Role(Part.ROW), Role(Part.DIAGONAL)}

    def in_the_table(self, role: Role) -> bool:
        """Tell whether the table's own entry gives a relative an A-number."""
        return _covers(self._own, role)

    def __contains__(self, role: Role) -> bool:
        """Tell whether any entry does. That takes reading all those that cite the table."""
        return self.in_the_table(role) or _covers(self._elsewhere, role)
