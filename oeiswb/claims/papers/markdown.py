"""Markdown and plain text, turned into the text that they print."""

import re
from pathlib import Path

from oeiswb.claims.papers.document import Document, Piece, Place
from oeiswb.claims.papers.latex import inline_latex
from oeiswb.claims.papers.plain import plain_pieces
from oeiswb.claims.papers.wording import CITATION, number_cited
from oeiswb.core.anumbers import anumber

_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)|\A---\n.*?\n---(?=\n)", re.DOTALL)
_LINK = re.compile(r"\[([^\[\]\n]*+)\]\(([^()\s]*+)[^()\n]*+\)")
_DEFINITION = re.compile(r"^\[([^\[\]\n]++)\]: +(.*)", re.MULTILINE)
_MATHEMATICS = re.compile(r"\$\$[^$]++\$\$|\$[^$\n]++\$|\\\[(?s:.{1,9999}?)\\\]|\\\(.{1,999}?\\\)")
_STYLE = re.compile(
    r"^ *(?:```|~~~).*|^ *>+|\*\*|__|`|</?(?:b|i|em|strong|code|br) ?/?>"
    r"|(?<![\w)])[*_](?=\w)|(?<=\w)[*_](?![\w({])",
    re.MULTILINE,
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def _entry_at(address: str) -> str:
    found = CITATION.search(address)
    return f" {anumber(number_cited(found))}" if found else ""


def markdown_document(path: Path, text: str) -> Document:
    """Read a Markdown or text file. Every step keeps the lines where they are."""

    def mathematics(found: re.Match[str]) -> str:
        lines = [""] * (found[0].count("\n") + 1)
        for piece in inline_latex(found[0], path, Place(path.name, 0)):
            lines[piece.place.line] += piece.text.replace("\n", " ").replace("|", "¦")
        return "\n".join(line or "\u2009" for line in lines)

    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    entries = {name: _entry_at(address) for name, address in _DEFINITION.findall(text)}
    text = _LINK.sub(lambda link: link[1] + _entry_at(link[2]), _DEFINITION.sub("", text))
    text = re.sub(r"\[([^\[\]\n]++)\]", lambda name: entries.get(name[1]) or name[0], text)
    text = re.sub("[⁰¹²³⁴-⁹]+", lambda power: "^" + power[0].translate(_SUPERSCRIPTS), text)
    text = _STYLE.sub("", _MATHEMATICS.sub(mathematics, text))
    pieces: list[Piece] = plain_pieces(text, Place(path.name, 1))
    return Document(pieces)
