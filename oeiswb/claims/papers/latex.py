"""LaTeX, turned into the plain text that it prints, with marks for its paragraphs and tables."""

import re
from pathlib import Path

from oeiswb.claims.papers.document import (
    CELL,
    PARAGRAPH,
    ROW,
    SECTION,
    TABLE,
    TABLE_END,
    Document,
    Piece,
    Place,
)
from oeiswb.claims.papers.macros import Stream, Token, joined
from oeiswb.claims.papers.plain import plain_pieces
from oeiswb.claims.papers.wording import CITATION, number_cited
from oeiswb.core.anumbers import anumber


def _each(names: str, value: int) -> dict[str, int]:
    return dict.fromkeys(names.split(), value)


# Environments that are tables, and commands that print nothing, with their numbers of arguments.
_TABLES = {
    **_each("matrix pmatrix bmatrix Bmatrix vmatrix Vmatrix smallmatrix psmallmatrix", 0),
    **_each("pNiceMatrix bNiceMatrix NiceMatrix ytableau", 0),
    **_each("tabular array longtable supertabular tblr tabu NiceTabular NiceArray", 1),
    **_each("tabularx tabulary tabular* xltabular", 2),
}
_SILENT = {
    **_each("hline toprule midrule bottomrule hdashline addlinespace item", 0),
    **_each("label phantom hphantom vphantom hspace vspace cline cmidrule hhline color", 1),
    **_each("textcolor cellcolor rowcolor noalign includegraphics usepackage documentclass", 1),
    **_each("index date pagestyle bibliographystyle hypersetup nocite scalebox colorbox", 1),
    **_each("setlength setcounter addtolength rule multirow resizebox newtheorem", 2),
    **_each("definecolor newenvironment renewenvironment", 3),
}
_UNPRINTED = {"comment", "tikzpicture", "picture", "pspicture", "lstlisting", "minted", "axis"}
_FLOATS = {"table", "figure", "sidewaystable", "abstract"}
_STYLE = re.compile(
    r"text[a-z]{0,6}|math[a-z]{2,4}|[mhf]box|bf|bm|it|rm|tt|sc|em|emph|boldsymbol|boxed|underline"
    r"|num|numprint|np|left|right|[bB]igg?[lr]?|ensuremath|allowbreak|relax|xspace|protect|!|-|/"
    r"|(?:display|script)style|small|tiny|(?:footnote|script|normal)size|large|centering|[()]"
    r"|tag|nonumber|notag|noindent|bfseries|end(?:first)?head|end(?:last)?foot|operatorname|nolinkurl"
)
_SPACES = r"\quad \qquad \; \: \> \[ \] \enspace \hfill \linebreak ~"
_DOTS = r"\dots \ldots \cdots \dotsc \dotsb \vdots \ddots \hdots"
_PRINTS = {
    **dict.fromkeys(_SPACES.split(), " "),
    **dict.fromkeys(_DOTS.split(), "..."),
    **dict.fromkeys(("{", "}", "$"), ""),
    **{r"\par": PARAGRAPH, r"\,": "\u2009", r"\{": "{", r"\}": "}", "\\ ": " ", "\\\n": " "},
    **{r"\cdot": "*", r"\times": "*", r"\&": " and ", r"\%": "%", r"\_": "_", r"\#": "#"},
}
_NAMES_AN_ENTRY = re.compile("oeis|seqnum|sloane|^a(?:num|number|seq)$", re.IGNORECASE)


class _Reader:
    """Reads tokens into pieces. A citation's key is looked up once the bibliography is known."""

    def __init__(self, stream: Stream) -> None:
        self.stream = stream
        self.pieces: list[Piece] = []
        self.keys: dict[int, list[str]] = {}  # by the piece that cites them
        self.sources: dict[str, str] = {}  # the bibliography's text for each key
        self._item: str | None = None  # the key of the bibliography's item that is being read
        self._tables = 0
        self._in_float = self._begun = False

    def read(self) -> None:
        for token in self.stream:
            text = self._printed(token)
            if self._item is not None:
                self.sources[self._item] = self.sources.get(self._item, "") + text
            elif text == PARAGRAPH and (self._tables or self._in_float):
                self.pieces.append(Piece(" ", token.place))
            elif text:
                self.pieces.append(Piece(text, token.place))

    def _printed(self, token: Token) -> str:
        text = token.text
        if text == "{" and self.stream.accept(","):
            return "\u202f" if self.stream.accept("}") else ","
        if text == "," and self.stream.accept(r"\!"):
            return ","
        if text == "&":
            return CELL if self._tables else " "
        if text in (r"\\", r"\cr", r"\tabularnewline", r"\newline"):
            self.stream.accept("*")
            option = self.stream.optional()
            if option and not re.fullmatch(r"[-\d. ]*(?:[a-z]{2}|\\\w+)", joined(option)):
                self.stream.push([token._replace(text="["), *option, token._replace(text="]")])
            return ROW if self._tables and text != r"\newline" else " "
        if text in _PRINTS:
            return _PRINTS[text]
        if text.startswith(r"\begin{"):  # verbatim
            body = re.sub(r"\\(?:begin|end)\{\w+\*?\}", "", text)
            self.pieces += plain_pieces(body, token.place)
            return ""
        if text.startswith((r"\url{", r"\href{")):
            link = CITATION.search(text)
            return f" {anumber(number_cited(link))} " if link else " "
        if verbatim := re.fullmatch(r"\\verb\*?([^a-zA-Z])(.*)\1", text):
            return verbatim[2]
        return self._command(text[1:], token) if text.startswith("\\") else text

    def _command(self, name: str, token: Token) -> str:
        stream = self.stream
        if name in ("begin", "end"):
            environment = joined(stream.argument())
            return self._begin(environment) if name == "begin" else self._end(environment, token)
        if name in _SILENT:
            stream.accept("*")
            if name == "cmidrule" and stream.accept("("):
                stream.until(")")
            if name == "item":
                return PARAGRAPH
            stream.optional()
            for _ in range(_SILENT[name]):
                stream.argument()
                if name.endswith("environment"):
                    stream.optional()
        elif name == "iffalse":
            stream.until(r"\fi")
        elif name == "multicolumn":
            span, _, content = joined(stream.argument()), stream.argument(), stream.argument()
            more = int(span) - 1 if re.fullmatch("[1-9][0-9]?", span) else 0
            stream.push([*content, *[token._replace(text="&")] * more])
        elif name in ("frac", "dfrac", "tfrac"):
            above, below = stream.argument(), stream.argument()
            opening, bar, closing = (token._replace(text=mark) for mark in ("(", ")/(", ")"))
            stream.push([opening, *above, bar, *below, closing])
        elif name.endswith("section") or name == "chapter":
            return SECTION
        elif name.endswith("ref"):
            stream.argument()
            return "#"
        elif "cite" in name.lower():
            stream.accept("*")
            notes = [*(stream.optional() or []), token._replace(text=" ")]
            notes += stream.optional() or []
            if self._item is None:
                self.keys[len(self.pieces)] = joined(stream.argument()).split(",")
            if re.search(r"A\d|\\(?:seqnum|oeis)", joined(notes), re.IGNORECASE):
                stream.push([*notes, token._replace(text=" ")])
            return " "
        elif name == "bibitem":
            stream.optional()
            self._item = joined(stream.argument())
        elif name in ("bibliography", "addbibresource"):
            self._read_bibtex(token)
        elif _NAMES_AN_ENTRY.search(name) and stream.accept("{"):
            given = stream.until("}")
            if digits := re.fullmatch("[Aa]?([0-9]{1,7})", joined(given)):
                return f" {anumber(int(digits[1]))} "
            stream.push(given)
        elif not _STYLE.fullmatch(name):
            return f"\\{name} "
        return ""

    def _begin(self, name: str) -> str:
        if name == "document":
            if not self._begun:
                self.pieces, self.keys, self._begun = [], {}, True  # the preamble prints nothing
        elif name in _UNPRINTED:
            self.stream.skip_environment(name)
        elif name in _TABLES or name.rstrip("*") in _TABLES:
            self.stream.optional()
            for _ in range(_TABLES.get(name, 0)):
                self.stream.argument()
            self._tables += 1
            return TABLE
        elif name.rstrip("*") in _FLOATS:
            self.stream.optional()
            self._in_float = name != "abstract"
            return SECTION
        elif name == "thebibliography":
            self._item = ""
        elif name.startswith(("alignat", "minipage")):
            self.stream.optional()
            self.stream.argument()
        return " "

    def _end(self, name: str, token: Token) -> str:
        if name == "document" and len(token.through) == 1:
            self.stream.close()
        elif name.rstrip("*") in _TABLES and self._tables:
            self._tables -= 1
            return TABLE_END
        elif name.rstrip("*") in _FLOATS:
            self._in_float = False
            return SECTION
        elif name == "thebibliography":
            self._item = None
        return " "

    def _read_bibtex(self, token: Token) -> None:
        for name in joined(self.stream.argument()).split(","):
            if found := self.stream.file(name.strip(), ".bib", token):
                parts = re.split(r"@\w+\s*\{\s*([^,\s]+)\s*,", found[1])
                self.sources |= dict(zip(parts[1::2], parts[2::2], strict=True))

    def cited_by(self, keys: list[str]) -> str:
        """Return the entries that some keys stand for. A source that names several is none."""
        names = []
        for key in map(str.strip, keys):
            text = self.sources.get(key, "") + " " + re.sub("(?=A[0-9]{6})", " ", key)
            if len(numbers := set(map(number_cited, CITATION.finditer(text)))) == 1:
                names.append(anumber(numbers.pop()))
        return f" {', '.join(names)} "


def latex_document(path: Path, text: str) -> Document:
    """Read a LaTeX paper, with the files that it includes."""
    reader = _Reader(Stream(path, text))
    reader.read()
    pieces = reader.pieces
    for at, keys in reader.keys.items():
        pieces[at] = Piece(reader.cited_by(keys), pieces[at].place)
    return Document(pieces, reader.stream.unread)


def inline_latex(text: str, path: Path, place: Place) -> list[Piece]:
    """Read mathematics that is set in a Markdown file."""
    reader = _Reader(Stream(path, text))
    reader.read()
    lines = ((piece.text, place.line + piece.place.line - 1) for piece in reader.pieces)
    return [Piece(printed, Place(place.file, line)) for printed, line in lines]
