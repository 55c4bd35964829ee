"""The small changes by which a misprint differs from what its author meant.

They are made in a line's text, token by token, so that all else stays as it was typed.
"""

from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from itertools import combinations, pairwise
from string import digits
from typing import NamedTuple

from oeiswb.core.anumbers import CITED
from oeiswb.statements.tokens import CLOSING, END, NAME, NUMBER, OPENING, Token, tokens_of

_ENDS_A_SIDE = frozenset({"=", "==", ",", ";", ":", ".", "for", "if", "where", "with", "and", ""})
_BEFORE_A_SUMMAND = frozenset({*OPENING, ",", "+", "=", ".."})
_AFTER_A_SUMMAND = frozenset({*CLOSING, "+", "-", "..", *_ENDS_A_SIDE})
_PRECEDENCE = {"+": 0, "-": 0, "*": 1, "/": 1, "^": 2}
_MOST_SHIFTED = 3  # with more n's than this on the right, the n on the left is shifted
_MOST_DIGITS = 60


class Size(IntEnum):
    """How much an edit changes, from least to most."""

    CHARACTER = 1  # a digit, a sign, an index; also a factor x^k
    SHIFT = 2
    NUMBER = 3  # several digits, a range or a case
    BRACKET = 4
    CITATION = 5


class Splice(NamedTuple):
    """The `text` that replaces the characters from `start` to just before `stop`."""

    start: int
    stop: int
    text: str


class Edit(NamedTuple):
    """A `change` in words, and its `splices` from left to right. It may only `narrow` the claim."""

    size: Size
    change: str
    splices: tuple[Splice, ...]
    narrows: bool = False

    def applied(self, text: str) -> str:
        """Return the text with this change."""
        for start, stop, new in reversed(self.splices):
            text = text[:start] + new + text[stop:]
        return text


def misprints(number: str) -> list[str]:
    """List the numbers that have one digit changed or dropped, or two neighbours swapped.

    >>> misprints("12")[-4:]
    ['19', '2', '1', '21']
    """
    places = range(len(number))
    found = [number[:m] + digit + number[m + 1 :] for m in places for digit in digits]
    found += [number[:m] + number[m + 1 :] for m in places]
    found += [number[:m] + number[m + 1] + number[m] + number[m + 2 :] for m in places[:-1]]
    return [other for other in dict.fromkeys(found) if other and other != number]


def _over(token: Token, text: str) -> Splice:
    return Splice(token.start, token.start + len(token.text), text)


def _inserted(place: int, text: str) -> Splice:
    return Splice(place, place, text)


def _signed(number: int) -> str:
    return f"{number:+}" if number else ""


def _power(k: int) -> str:
    return {0: "1", 1: "x"}.get(k, f"x^{k}")


class Editor:
    """Lists the edits of a `text`. A place is the number of a token."""

    def __init__(self, text: str) -> None:
        self.text, self.tokens = text, tokens_of(text)
        self._depths, depth = [], 0  # a bracket has the depth of what surrounds it
        for token in self.tokens:
            depth -= token.text in CLOSING
            self._depths.append(depth)
            depth += token.text in OPENING
        ends = [m for m, token in enumerate(self.tokens) if self._ends_a_side(m, token)]
        self._sides = [range(a + 1, b) for a, b in pairwise([-1, *ends]) if a + 1 < b]
        self.numbers = [
            m
            for m in self._places()
            if self.tokens[m].sort == NUMBER and len(self._at(m)) <= _MOST_DIGITS
        ]

    def _ends_a_side(self, place: int, token: Token) -> bool:
        is_label = token.text.lower().rstrip(".").endswith("g.f")
        return not self._depths[place] and (is_label or token.text in _ENDS_A_SIDE)

    def _at(self, place: int) -> str:
        return self.tokens[place].text if 0 <= place < len(self.tokens) else ""

    def _places(self, *texts: str) -> list[int]:
        """Find these tokens, or all, where they are typed in their usual spelling."""
        return [
            m
            for m, token in enumerate(self.tokens)
            if (token.text in texts or not texts) and self.text.startswith(token.text, token.start)
        ]

    def _before(self, place: int) -> int:
        """Return where the text before a token ends."""
        return len(self.text[: self.tokens[place].start].rstrip())

    def _replacement(self, place: int, new: str, size: Size = Size.CHARACTER) -> Edit:
        token = self.tokens[place]
        return Edit(size, f"{token.text} should be {new}", (_over(token, new),))

    def number(self, place: int, value: int) -> Edit:
        """Give a number another value. A summand 0 and a factor 1 are dropped."""
        old, new = self._at(place), str(value)
        is_slip = new in misprints(old) or old in misprints(new)
        edit = self._replacement(place, new, Size.CHARACTER if is_slip else Size.NUMBER)
        before, after = self._at(place - 1), self._at(place + 1)
        is_summand = before in ("+", "-") and self._at(place - 2) not in ("^", *_BEFORE_A_SUMMAND)
        if value == 0 and is_summand and after in _AFTER_A_SUMMAND:
            splice = Splice(self._before(place - 1), edit.splices[0].stop, "")
            return Edit(Size.CHARACTER, f"{before}{old} should be dropped", (splice,))
        return edit

    def signs(self) -> Iterator[Edit]:
        """Turn one sign, or put a minus before a side."""
        for m in self._places("+", "-"):
            is_unary = self._at(m) == "-" and self._at(m - 1) in {"^", *OPENING, *_ENDS_A_SIDE}
            new = "" if is_unary else "+" if self._at(m) == "-" else "-"
            what = f"the sign before {self.text[self.tokens[m + 1].start :][:12].split(' ')[0]}"
            yield Edit(
                Size.CHARACTER, f"{what} should be {new or '+'}", (_over(self.tokens[m], new),)
            )
        for side in self._right_sides():
            if self._at(side[0]) != "-":
                minus = _inserted(self.tokens[side[0]].start, "-")
                yield Edit(Size.CHARACTER, "a minus sign is missing", (minus,))

    def _right_sides(self) -> list[range]:
        return [side for side in self._sides if side[0] and self._follows_a_label(side[0])]

    def _follows_a_label(self, place: int) -> bool:
        return self._at(place - 1) in ("=", ":") or "g.f" in self._at(place - 1).lower()

    def indexes(self) -> Iterator[Edit]:
        """Put a(n-3) for a(3), and one letter of the line for another, or for a 1."""
        for m in self.numbers:
            is_index = (self._at(m - 1), self._at(m + 1)) == ("(", ")")
            if is_index and self.tokens[m - 2].sort == NAME and self._at(m + 2) != "=":
                name, old = self._at(m - 2), self._at(m)
                edit = self._replacement(m, f"n-{old}")
                yield edit._replace(change=f"{name}({old}) should be {name}(n-{old})")
        places = [m for m in self._places() if self._is_letter(m)]
        letters = sorted({self._at(m) for m in places})
        ones = self._places("1") if len(letters) > 1 else []
        for m in places + ones:
            if self._at(m + 1) != "=" and self._depths[m] + (m > 5):
                yield from (self._replacement(m, new) for new in letters if new != self._at(m))

    def _is_letter(self, place: int) -> bool:
        text = self._at(place)
        return len(text) == 1 and text.islower() and self._at(place + 1) not in ("(", "_")

    def _shifted(self, place: int, shift: int) -> Splice:
        """Add to a letter, or to the number that is added to it."""
        letter, sign, after = self.tokens[place], self._at(place + 1), self._at(place + 3)
        if self._at(place - 1) not in _BEFORE_A_SUMMAND or sign not in _AFTER_A_SUMMAND:
            return _over(letter, f"({letter.text}{shift:+})")
        if sign in ("+", "-") and place + 2 in self.numbers and after in _AFTER_A_SUMMAND:
            total = int(sign + self._at(place + 2)) + shift
            return Splice(letter.start, self._before(place + 3), letter.text + _signed(total))
        return _over(letter, f"{letter.text}{shift:+}")

    def shifts(self, amounts: Sequence[int], letters: str) -> Iterator[Edit]:
        """Shift a letter throughout one side, or by 1 in one place."""
        for letter in letters:
            places = self._places(letter)
            groups = [[m for m in places if m in side] for side in self._sides]
            for group in [group for group in groups if 0 < len(group) <= _MOST_SHIFTED]:
                is_left = self._at(group[-1] + 1) in (")", ",") and group[0] <= 4
                where = "on the left" if is_left else "on the right"
                for shift in amounts:
                    splices = tuple(self._shifted(m, shift) for m in group)
                    change = f"{letter} should be {letter}{shift:+} {where}"
                    yield Edit(Size.NUMBER if is_left else Size.SHIFT, change, splices)
            for m in (m for group in groups if len(group) > 1 for m in group):
                for shift in (-1, 1):
                    change = f"one {letter} should be {letter}{shift:+}"
                    yield Edit(Size.NUMBER, change, (self._shifted(m, shift),))

    def factors(self, exponents: Sequence[int]) -> Iterator[Edit]:
        """Multiply a generating function by a power of x."""
        for side in self._right_sides():
            if self._at(side.stop) != "=" and any(self._at(m) == "x" for m in side):
                for k in exponents:
                    change = f"a factor {_power(abs(k))} is {'missing' if k > 0 else 'too many'}"
                    yield Edit(Size.CHARACTER, change, self._times_power(side, k))

    def _times_power(self, side: range, k: int) -> tuple[Splice, ...]:
        first = side[0] + (self._at(side[0]) == "-")
        start, stop = self.tokens[first].start, self._before(side.stop)
        if any(self._at(m) in ("+", "-") and not self._depths[m] for m in side[1:]):
            left, right = (f"{_power(k)}*(", ")") if k > 0 else ("(", f")/{_power(-k)}")
            return _inserted(self.tokens[side[0]].start, left), _inserted(stop, right)
        m = first + 2 * (first in self.numbers and self._at(first + 1) == "*")
        has_exponent = self._at(m + 1) == "^" and m + 2 in self.numbers
        end, old = (m + 3, int(self._at(m + 2))) if has_exponent else (m + 1, 1)
        if self._at(m) == "x" and self._at(end) in ("*", "/") and old + k >= 0:
            if old + k == 0 and self._at(end) == "*":
                return (Splice(self.tokens[m].start, self.tokens[end + 1].start, ""),)
            return (Splice(self.tokens[m].start, self._before(end), _power(old + k)),)
        if k < 0:
            return (_inserted(stop, f"/{_power(-k)}"),)
        if (self._at(first), self._at(first + 1)) == ("1", "/"):
            return (_over(self.tokens[first], _power(k)),)
        return (_inserted(start, f"{_power(k)}*"),)

    def _restricted(self, words: str) -> Splice:
        end = len(self.text.rstrip(" .;,"))
        return _inserted(end, f" for {words}")

    def cases(self) -> Iterator[Edit]:
        """Restrict the line to even n, or to odd n."""
        ranges = [m + 1 for m in self._places("for", "For") if self._at(m + 1) == "n"]
        for parity in ("even", "odd"):
            splices = [_inserted(self.tokens[m].start, f"{parity} ") for m in ranges]
            for splice in splices or [self._restricted(f"{parity} n")]:
                yield Edit(Size.NUMBER, f"it holds only for {parity} n", (splice,), narrows=True)

    def ranges(self, lasts: Iterable[int]) -> Iterator[Edit]:
        """Let the line begin after an index at which it fails."""
        bounds = [
            m for m in self.numbers if self._at(m - 1) in (">", ">=") and self._at(m - 2) == "n"
        ]
        for last in lasts:
            change = f"it holds only for n > {last}"
            splices = [_over(self.tokens[m], str(last + (self._at(m - 1) == ">="))) for m in bounds]
            for splice in splices or [self._restricted(f"n > {last}")]:
                yield Edit(Size.CHARACTER if bounds else Size.NUMBER, change, (splice,), True)

    def _gaps(self, first: int, stop: int) -> list[int]:
        """Find the operators that join the operands of one side or one bracket."""
        depth = self._depths[first]
        inner = range(first + 1, stop)
        return [m for m in inner if self._depths[m] == depth and self._at(m) in _PRECEDENCE]

    def _closing(self, place: int) -> int:
        later = range(place + 1, len(self.tokens))
        return next((m for m in later if self._depths[m] <= self._depths[place]), later[-1])

    def brackets(self) -> Iterator[Edit]:
        """Put in a pair of brackets that changes the meaning, or move a closing bracket."""
        pairs = [(m, self._closing(m)) for m in self._places("(")]
        groups = [(side[0] - 1, side.stop) for side in self._right_sides()] + pairs
        for opening, closing in groups:
            gaps = [opening, *self._gaps(opening + 1, closing), closing]
            for i, j in combinations(range(len(gaps)), 2):
                inside = [_PRECEDENCE[self._at(m)] for m in gaps[i + 1 : j]]
                before, after = self._at(gaps[i]), self._at(gaps[j])
                binding = max(
                    _PRECEDENCE.get(before, 0) + (before in "-/"), _PRECEDENCE.get(after, 0)
                )
                if inside and min(inside) < binding and (j - i <= 3 or i == 0):
                    start, stop = self.tokens[gaps[i] + 1].start, self._before(gaps[j])
                    change = f"{self.text[start:stop]} needs brackets"
                    yield Edit(Size.BRACKET, change, (_inserted(start, "("), _inserted(stop, ")")))
        for opening, closing in pairs:
            outer = (end for start, end in groups if start < opening and closing < end)
            end = min(outer, default=closing)
            later = [*self._gaps(closing, end), end][1:3]
            for gap in self._gaps(opening + 1, closing)[-1:] + later:
                splices = _over(self.tokens[closing], ""), _inserted(self._before(gap), ")")
                if self.tokens[closing].sort != END:
                    yield Edit(
                        Size.BRACKET, "a closing bracket is misplaced", tuple(sorted(splices))
                    )

    def citations(self) -> Iterator[tuple[str, str, Edit]]:
        """Change a digit of an A-number, wherever it stands. Yield the old one and the new too."""
        for old in dict.fromkeys(t.text for t in self.tokens if CITED.fullmatch(t.text)):
            for new in (f"A{other}" for other in misprints(old[1:]) if len(other) == len(old) - 1):
                splices = tuple(_over(self.tokens[m], new) for m in self._places(old))
                yield old, new, Edit(Size.CITATION, f"{old} should be {new}", splices)
