"""TeX's tokens, with the paper's own macros expanded and the files that it includes read in."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from oeiswb.claims.papers.document import Piece, Place, source_text
from oeiswb.core.errors import InputError

_TOKEN = re.compile(
    r"(?P<comment>%[^\n]*+(?:\n[ \t]*+(?!\n))?)"
    r"|(?P<blank>\n(?:[ \t]*+\n)++)"
    r"|\\begin\{(?P<name>[vV]erbatim|alltt)\*?\}(?s:.*?)(?:\\end\{(?P=name)\*?\}|\Z)"
    r"|\\(?:url|href)\{[^{}\n]*+\}|\\verb\*?(?P<bar>[^a-zA-Z\s])[^\n]*?(?P=bar)"
    r"|\\[A-Za-z@]++|\\(?s:.)|#[1-9]|[A-Za-z0-9]++|[ \t]++|(?s:.)"
)
_DEFINING = {
    *(r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareRobustCommand"),
    *(r"\NewDocumentCommand", r"\def", r"\gdef", r"\edef", r"\let"),
}
_INCLUDING = {r"\input", r"\include", r"\subfile", r"\import", r"\subimport"}
_MOST_TOKENS = 1_000_000  # that macros and included files may add
_DEEPEST = 40


class Token(NamedTuple):
    """A token, with the files and macros that it came through."""

    text: str
    place: Place
    through: tuple[str, ...] = ()


class _Macro(NamedTuple):
    arguments: int
    default: list[Token] | None
    body: list[Token]


def joined(tokens: list[Token]) -> str:
    """Return the text of some tokens."""
    return "".join(token.text for token in tokens).strip()


def _tokens(text: str, file: str, through: tuple[str, ...]) -> Iterator[Token]:
    place = Place(file, 1)
    for found in _TOKEN.finditer(text):
        if not found["comment"]:
            yield Token(r"\par" if found["blank"] else found[0], place, through)
        if "\n" in found[0]:
            place = Place(file, place.line + found[0].count("\n"))


class Stream:
    """The tokens of a paper. Whoever reads a command takes its arguments from the stream."""

    def __init__(self, path: Path, text: str) -> None:
        self._folder = path.resolve().parent
        self._waiting = list(_tokens(text, path.name, (str(path.resolve()),)))[::-1]
        self._macros: dict[str, _Macro] = {}
        self._added = 0
        self.unread: list[Piece] = []

    def __iter__(self) -> Iterator[Token]:
        while self._waiting:
            token = self._waiting.pop()
            if token.text in _DEFINING:
                self._define(token.text)
            elif token.text in _INCLUDING:
                self._include(token)
            elif token.text in self._macros:
                self._expand(token)
            else:
                yield token

    def push(self, tokens: list[Token]) -> None:
        """Have some tokens read next."""
        self._waiting.extend(reversed(tokens))

    def accept(self, text: str) -> bool:
        """Take the next token that is no space, if it is this one."""
        at = len(self._waiting) - 1
        while at >= 0 and self._waiting[at].text.isspace():
            at -= 1
        if found := at >= 0 and self._waiting[at].text == text:
            del self._waiting[at:]
        return found

    def until(self, closing: str) -> list[Token]:
        """Take the tokens up to one that stands outside all braces."""
        taken, depth = [], 0
        while self._waiting and not (self._waiting[-1].text == closing and depth <= 0):
            taken.append(self._waiting.pop())
            depth += (taken[-1].text == "{") - (taken[-1].text == "}")
        if self._waiting:
            self._waiting.pop()
        elif taken:
            said = f"A closing {closing} is missing, so the rest of the paper may be misread."
            self.unread.append(Piece(said, taken[0].place))
        return taken

    def skip_environment(self, name: str) -> None:
        """Drop all up to the end of an environment."""
        while self._waiting:
            if self._waiting.pop().text == r"\end" and joined(self.argument()) == name:
                return

    def close(self) -> None:
        """Drop all that is left."""
        self._waiting.clear()

    def optional(self) -> list[Token] | None:
        """Take an argument in square brackets, if there is one."""
        return self.until("]") if self.accept("[") else None

    def argument(self) -> list[Token]:
        """Take a group in braces, or else one character or command."""
        if self.accept("{"):
            return self.until("}")
        while self._waiting and self._waiting[-1].text.isspace():
            self._waiting.pop()
        if not self._waiting:
            return []
        token = self._waiting.pop()
        if token.text.isalnum() and token.text[1:]:
            self._waiting.append(token._replace(text=token.text[1:]))
            return [token._replace(text=token.text[0])]
        return [token]

    def _define(self, command: str) -> None:
        self.accept("*")
        name = joined(self.argument())
        default: list[Token] | None = None
        if command == r"\let":
            self.accept("=")
            if (other := joined(self.argument())) in self._macros:
                self._macros[name] = self._macros[other]
            return
        if command.endswith("def"):
            count = joined(self.until("{")).count("#")
            body = self.until("}")
        else:
            if command == r"\NewDocumentCommand":
                kinds = re.sub(r"\{[^{}]*\}|[^moO]", "", joined(self.argument()))
                count, default = len(kinds), [] if kinds[:1] in ("o", "O") else None
            else:
                digit = joined(self.optional() or [])
                count, default = int(digit) if re.fullmatch("[1-9]", digit) else 0, self.optional()
            body = self.argument()
        if name.startswith("\\") and name not in (r"\par", r"\begin", r"\end"):
            self._macros[name] = _Macro(count, default, body)

    def _expand(self, token: Token) -> None:
        if token.text in token.through or len(token.through) > _DEEPEST:
            return  # a macro that calls itself stops only by conditions, which are not followed
        macro, given = self._macros[token.text], []
        if macro.default is not None:
            given.append(self.optional() or macro.default)
        given += [self.argument() for _ in range(macro.arguments - len(given))]
        values = {f"#{k}": value for k, value in enumerate(given, 1)}
        through, body = (*token.through, token.text), []
        for part in macro.body:
            if part.text in values:
                body += values[part.text]
            else:  # an address is one token, with any parameters inside it
                text = re.sub("#[1-9]", lambda k: joined(values.get(k[0], [])), part.text)
                body.append(Token(text, token.place, through))
        self._add(body, token)

    def _add(self, tokens: list[Token], cause: Token) -> None:
        self._added += len(tokens) + 1
        if self._added > _MOST_TOKENS:
            raise InputError(
                f"at {cause.place}, its macros and included files pass {_MOST_TOKENS:,} tokens. "
                "Check it in parts."
            )
        self.push(tokens)

    def file(self, name: str, suffix: str, token: Token) -> tuple[Path, str] | None:
        """Read a file that the paper names, or note why not. It must be in or below its folder."""
        folders = (self._folder, (self._folder / token.place.file).parent)
        try:
            paths = [(at / (name + end)).resolve() for at in folders for end in (suffix, "")]
            inside = [path for path in paths if path.is_relative_to(self._folder)]
            path = next((path for path in inside if path.is_file()), None)
            if path and str(path) not in token.through:
                return path, source_text(path)
            why = "it includes itself." if path else "there is no such file."
            why = why if inside else "it lies outside the paper's folder."
        except (InputError, OSError, RuntimeError) as error:
            why = str(error)
        self.unread.append(Piece(f"{name} was not read: {why}", token.place))
        return None

    def _include(self, token: Token) -> None:
        if self.accept("{"):
            name = joined(self.until("}"))
        else:
            del self._waiting[-1:]  # the space after the command
            name = ""
            while self._waiting and re.fullmatch(r"[\w./-]+", self._waiting[-1].text):
                name += self._waiting.pop().text
        if token.text.endswith("import"):
            name = str(Path(name, joined(self.argument())))
        if found := self.file(name, ".tex", token):
            path, text = found
            file = path.relative_to(self._folder).as_posix()
            self._add(list(_tokens(text, file, (*token.through, str(path)))), token)
