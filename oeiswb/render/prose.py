"""An entry's text, cut into sections, lines and pieces for the terminal and the page.

A line is plain text, in which `_Name_` is a signature. Only the lines of links hold HTML. Of that
the words and the web addresses are kept, so no piece is ever markup.
"""

import re
from collections.abc import Iterator, Sequence
from html import unescape
from typing import Literal, NamedTuple
from urllib.parse import urljoin, urlsplit

from oeiswb.formats.records import FullText
from oeiswb.render.terminal import printable

_SITE = "https://oeis.org/"
_ANCHOR = re.compile(r"<a\s([^<>]*)>(.*?)(?:</a\s*>|(?=<a\s)|\Z)", re.IGNORECASE | re.DOTALL)
_HREF = re.compile(r"""\bhref\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))""", re.IGNORECASE)
# A title may well have "n < 100" or "<hal-00967351>", which are no tags.
_TAG = re.compile(r"</?[a-z]+[1-6]?(?:\s+[\w-]+=[^<>]*)?\s*/?>", re.IGNORECASE)
# The underscores of Sum_{k}, a_n and x_(i) follow or precede a symbol.
_PERSON = re.compile(r"(?<![\w)\]}^|'])_([^\W\d_][^_=<>{}^*+/]{1,60}(?<!\s))_(?![\w{(])")
_SIGNATURE = re.compile(
    rf"\s[-–]+ ?(?:From )?{_PERSON.pattern}[^=]{{0,80}}?, \w{{3,9}}\.? \d+,? \d{{4}}"
)
_ALIGNED = re.compile(r"\A\s|\S {3}|\A[^A-Za-z]*\Z")

_FIRST_LINES = 8
_FEWEST_FOLDED = 5


class Piece(NamedTuple):
    """Some words of a line. A link has an `address`, and a signature's words are `signed`."""

    text: str
    address: str = ""
    signed: bool = False


class Line(NamedTuple):
    """A line as the entry has it, which is its `number`-th in its section, and as it is read.

    `within` is true from the line after a "(Start)" up to its "(End)".
    """

    number: int
    source: str
    pieces: list[Piece]
    within: bool

    @property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)

    @property
    def aligned(self) -> bool:
        """Tell a row of a table or of a drawing, whose spaces matter, from prose."""
        return bool(_ALIGNED.search(self.text))


class Section(NamedTuple):
    """Comments, say. The `first` lines are shown at once, and the `rest` on request."""

    key: str
    title: str
    style: Literal["prose", "formulas", "preformatted"]
    first: list[Line]
    rest: list[Line]


def without_underscores(text: str) -> str:
    """Write the names of contributors as the website shows them.

    >>> without_underscores("Sum_{k>0} a_k*b_k. - _N. J. A. Sloane_, _Jean-François Alcover_")
    'Sum_{k>0} a_k*b_k. - N. J. A. Sloane, Jean-François Alcover'
    """
    return _PERSON.sub(r"\1", printable(text.expandtabs()))


def _plain_pieces(text: str) -> Iterator[Piece]:
    start = 0
    for signature in _SIGNATURE.finditer(text):
        yield Piece(without_underscores(text[start : signature.start()]))
        yield Piece(without_underscores(signature[0]), signed=True)
        start = signature.end()
    yield Piece(without_underscores(text[start:]))


def _address(attributes: str) -> str:
    """Return where an anchor leads, if that is a page on the web."""
    href = _HREF.search(attributes)
    written = printable(unescape(href[href.lastindex or 0])).strip() if href else ""
    try:
        address = urljoin(_SITE, written.replace(" ", "%20"))
        parts = urlsplit(address)
    except ValueError:  # no address at all, so the words are shown without a link
        return ""
    return address if written and parts.scheme in ("http", "https") and parts.netloc else ""


def _link_pieces(html: str) -> Iterator[Piece]:
    def words(part: str) -> str:
        return unescape(_TAG.sub("", part))

    start = 0
    for anchor in _ANCHOR.finditer(html):
        yield from _plain_pieces(words(html[start : anchor.start()]))
        address = _address(anchor[1])
        yield Piece(without_underscores(words(anchor[2])).strip() or address, address)
        start = anchor.end()
    yield from _plain_pieces(words(html[start:]))


def pieces(line: str, *, html: bool = False) -> list[Piece]:
    """Cut a line into words, signatures and, if it is `html`, links.

    >>> for piece in pieces('R. Guy, <a href="/A1/a1.pdf">For <i>n</i> &lt; 9</a>', html=True):
    ...     print(repr(piece.text), piece.address or None)
    'R. Guy, ' None
    'For n < 9' https://oeis.org/A1/a1.pdf
    """
    return [piece for piece in (_link_pieces if html else _plain_pieces)(line) if piece.text]


def _lines(sources: Sequence[str], html: bool) -> Iterator[Line]:
    within = False
    for number, source in enumerate(sources, 1):
        opens, closes = "(start)" in source.lower(), "(end)" in source.lower()
        yield Line(number, source, pieces(source, html=html), within and not opens)
        within = (within or opens) and not closes


def _fold(lines: list[Line]) -> int:
    """Choose how many lines to show at once. No short block or table is cut."""
    breaks = (
        k for k, line in enumerate(lines) if k >= _FIRST_LINES and not (line.within or line.aligned)
    )
    cut = min(next(breaks, len(lines)), 3 * _FIRST_LINES)
    return cut if len(lines) - cut >= _FEWEST_FOLDED else len(lines)


def sections(text: FullText) -> list[Section]:
    """Return the sections that an entry has, with what a mathematician wants first."""
    kinds: list[tuple[str, str, Literal["prose", "formulas", "preformatted"]]] = [
        ("comments", "Comments", "prose"),
        ("formulas", "Formulas", "formulas"),
        ("examples", "Examples", "preformatted"),
        ("cross_references", "Cross-references", "prose"),
        ("links", "Links", "prose"),
        ("references", "References", "prose"),
    ]
    found = []
    for key, title, style in kinds:
        if lines := list(_lines(getattr(text, key), html=key == "links")):
            cut = _fold(lines)
            found.append(Section(key, title, style, lines[:cut], lines[cut:]))
    return found
