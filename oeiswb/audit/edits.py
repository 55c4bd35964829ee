"""The small changes by which a misprint differs from what its author meant.

They are made in a line's text, token by token, so that all else stays as it was typed.
"""

from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from itertools import combinations
from string import digits
from typing import NamedTuple

from oeiswb.audit.layout import ENDS_A_SIDE, PRECEDENCE, Layout
from oeiswb.core.anumbers import CITED
from oeiswb.statements.tokens import CLOSING, END, NAME, OPENING, Token

_BEFORE_A_SUMMAND = frozenset({*OPENING, ",", "+", "=", ".."})
_AFTER_A_SUMMAND = frozenset({*CLOSING, "+", "-", "..", *ENDS_A_SIDE})
_MOST_SHIFTED = 3  # with more n's than this on the right, the n on the left is shifted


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
    """A `change` in words, and its `splices` from left to right.

    It `narrows` the claim if it changes only where that is made. It `shifts` if it does what a
    change of the offset would ask for.
    """

    size: Size
    change: str
    splices: tuple[Splice, ...]
    narrows: bool = False
    shifts: bool = False

    def covers(self, other: "Edit") -> bool:
        """Tell whether this rewrites more around the other's place, as 1 for x^2 does for x^0."""
        own, inner = self.splices[0], other.splices[0]
        return own.start < inner.start and inner.stop <= own.stop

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


class Editor(Layout):
    """Lists the edits of a line's text."""

    def _local(self, place: int, splice: Splice, size: Size = Size.CHARACTER) -> Edit:
        """Make an edit at one token, and word it with what surrounds that."""
        start, stop = self._around(place)
        start, stop = min(start, splice.start), max(stop, splice.stop)
        old = self.text[start:stop].strip()
        new = (
            self.text[start : splice.start] + splice.text + self.text[splice.stop : stop]
        ).strip()
        is_bound = self._at(place - 1) in (">", ">=", "<", "<=")
        return Edit(size, f"{old} should be {new or 'dropped'}", (splice,), is_bound, is_bound)

    def _replacement(self, place: int, new: str, size: Size = Size.CHARACTER) -> Edit:
        return self._local(place, _over(self.tokens[place], new), size)

    def number(self, place: int, value: int) -> Edit:
        """Give a number another value. A summand 0, or a factor or exponent 1, is dropped."""
        token, before, after = self.tokens[place], self._at(place - 1), self._at(place + 1)
        splice = _over(token, new := str(value))
        is_slip = new in misprints(token.text) or token.text in misprints(new)
        is_summand = before in ("+", "-") and self._at(place - 2) not in ("^", *_BEFORE_A_SUMMAND)
        if (value == 0 and is_summand and after in _AFTER_A_SUMMAND) or (
            value == 1 and before == "^" and after in ("*", "/", *_AFTER_A_SUMMAND)
        ):
            splice = Splice(self._before(place - 1), splice.stop, "")
        elif value == 1 and after == "*" and before in ("-", *_BEFORE_A_SUMMAND):
            splice = Splice(token.start, self.tokens[place + 2].start, "")
        return self._local(place, splice, Size.CHARACTER if is_slip else Size.NUMBER)

    def signs(self) -> Iterator[Edit]:
        """Turn one sign."""
        for m in self._places("+", "-"):
            is_unary = self._at(m) == "-" and self._at(m - 1) in {"^", *OPENING, *ENDS_A_SIDE}
            yield self._replacement(m, "" if is_unary else "+" if self._at(m) == "-" else "-")

    def negations(self) -> Iterator[Edit]:
        """Put a minus before a side."""
        for side in self._right_sides():
            if self._at(side[0]) != "-":
                minus = _inserted(self.tokens[side[0]].start, "-")
                yield Edit(Size.CHARACTER, "a minus sign is missing", (minus,))

    def indexes(self) -> Iterator[Edit]:
        """Put a(n-3) for a(3), and one letter of the line for another, or for a 1."""
        for m in self.numbers:
            is_index = (self._at(m - 1), self._at(m + 1)) == ("(", ")")
            if is_index and self.tokens[m - 2].sort == NAME and self._at(m + 2) != "=":
                yield self._replacement(m, f"n-{self._at(m)}")
        places = [m for m in self._places() if self._is_letter(m)]
        letters = sorted({self._at(m) for m in places})
        ones = self._places("1") if len(letters) > 1 else []
        first = next((side[0] for side in self._right_sides()), 0)
        for m in places + ones:
            if m >= first and self._at(m + 1) != "=":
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
        """Shift a letter throughout one side."""
        for letter in letters:
            places = self._places(letter)
            groups = [[m for m in places if m in side] for side in self._sides]
            for group in [group for group in groups if 0 < len(group) <= _MOST_SHIFTED]:
                is_left = self._at(group[-1] + 1) in (")", ",") and group[0] <= 4
                where = "on the left" if is_left else "on the right"
                for shift in amounts:
                    splices = tuple(self._shifted(m, shift) for m in group)
                    change = f"{letter} should be {letter}{shift:+} {where}"
                    yield Edit(Size.NUMBER if is_left else Size.SHIFT, change, splices, shifts=True)

    def single_shifts(self, letters: str) -> Iterator[Edit]:
        """Shift a letter by 1 in one place."""
        for m in self._places(*letters):
            yield from (self._local(m, self._shifted(m, shift), Size.NUMBER) for shift in (-1, 1))

    def offsets(self, amounts: Sequence[int]) -> Iterator[Edit]:
        """Shift the index of every term a(...), as a line for another offset needs."""
        ends = [self._closing(m + 1) for m in self._places("a") if self._at(m + 1) == "("]
        for shift in amounts if len(ends) > 1 else ():
            splices = tuple(sorted(self._added(end, shift) for end in ends))
            yield Edit(Size.NUMBER, f"each a(i) should be a(i{shift:+})", splices, shifts=True)

    def _added(self, closing: int, shift: int) -> Splice:
        """Add to the index that ends before a bracket."""
        last, sign = self.tokens[closing - 1], self._at(closing - 2)
        if closing - 1 not in self.numbers or sign not in ("(", "+", "-"):
            return _inserted(self._before(closing), _signed(shift))
        if sign == "(":
            return _over(last, str(int(last.text) + shift))
        total = _signed(int(sign + last.text) + shift) or "0" * (self._at(closing - 3) == "(")
        return Splice(self._before(closing - 2), self._before(closing), total)

    def factors(self, exponents: Sequence[int]) -> Iterator[Edit]:
        """Multiply a generating function by a power of x."""
        for side in self._right_sides():
            if self._at(side.stop) != "=" and any(self._at(m) == "x" for m in side):
                for k in dict.fromkeys(exponents):
                    change = (
                        f"it should be {'multiplied' if k > 0 else 'divided'} by {_power(abs(k))}"
                    )
                    yield Edit(Size.CHARACTER, change, self._times_power(side, k), shifts=True)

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
        last = side[-1]
        if (self._at(last - 3), self._at(last - 2), self._at(last - 1)) == ("/", "x", "^") and (
            last in self.numbers and (lowered := int(self._at(last)) - k) > 0
        ):
            return (_over(self.tokens[last], str(lowered)),)
        if k < 0:
            return (_inserted(stop, f"/{_power(-k)}"),)
        if (self._at(first), self._at(first + 1)) == ("1", "/"):
            return (_over(self.tokens[first], _power(k)),)
        return (_inserted(start, f"{_power(k)}*"),)

    def _restricted(self, words: str) -> Splice:
        end = len(self.text.rstrip(" .;,"))
        return _inserted(end, f" for {words}")

    def case(self, remainder: int) -> Iterator[Edit]:
        """Restrict the line to even n, or to odd n."""
        parity = "odd" if remainder else "even"
        ranges = [m + 1 for m in self._places("for", "For") if self._at(m + 1) == "n"]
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
                size = Size.CHARACTER if bounds else Size.NUMBER
                yield Edit(size, change, (splice,), narrows=True, shifts=True)

    def brackets(self) -> Iterator[Edit]:
        """Put in a pair of brackets that changes the meaning, or move a closing bracket."""
        pairs = [(m, self._closing(m)) for m in self._places("(")]
        groups = [(side[0] - 1, side.stop) for side in self._right_sides()] + pairs
        for opening, closing in groups:
            gaps = [opening, *self._gaps(opening + 1, closing), closing]
            for i, j in combinations(range(len(gaps)), 2):
                inside = [PRECEDENCE[self._at(m)] for m in gaps[i + 1 : j]]
                before, after = self._at(gaps[i]), self._at(gaps[j])
                binding = max(
                    PRECEDENCE.get(before, 0) + (before in "-/"), PRECEDENCE.get(after, 0)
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
