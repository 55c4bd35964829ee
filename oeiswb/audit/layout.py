"""Where things stand in the text of a line: its tokens, its brackets and its sides."""

from itertools import pairwise

from oeiswb.statements.tokens import CLOSING, NAME, NUMBER, OPENING, Token, tokens_of

PRECEDENCE = {"+": 0, "-": 0, "*": 1, "/": 1, "^": 2}
ENDS_A_SIDE = frozenset({"=", "==", ",", ";", ":", ".", "for", "if", "where", "with", "and", ""})
_MOST_DIGITS = 60
_QUOTED_TOKENS = 8  # around a change, to say where it is


class Layout:
    """The `tokens` of a `text`, and the places of its `numbers`. A place is a token's number."""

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
        return not self._depths[place] and (is_label or token.text in ENDS_A_SIDE)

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

    def _around(self, place: int) -> tuple[int, int]:
        """Return where the short call, or else the summand, that has a token begins and ends."""
        depth, stops = self._depths[place], ("+", "-", "..", *ENDS_A_SIDE)
        opening = next((m for m in range(place, 0, -1) if self._depths[m] < depth), None)
        if opening is not None and (closing := self._closing(opening)) - opening <= _QUOTED_TOKENS:
            first = opening - (self.tokens[opening - 1].sort == NAME)
            return self.tokens[first].start, self.tokens[closing].start + 1

        def is_outside(m: int) -> bool:
            return self._depths[m] < depth or (self._depths[m] == depth and self._at(m) in stops)

        first = place
        while first and not is_outside(first) and not is_outside(first - 1):
            first -= 1
        stop = next(
            m for m in range(place + 1, len(self.tokens)) if is_outside(m) or not self._at(m)
        )
        if stop - first > 2 * _QUOTED_TOKENS:
            first, stop = place, place + 1
        return self.tokens[first].start, self._before(stop)

    def _right_sides(self) -> list[range]:
        return [side for side in self._sides if side[0] and self._follows_a_label(side[0])]

    def _follows_a_label(self, place: int) -> bool:
        return self._at(place - 1) in ("=", ":") or "g.f" in self._at(place - 1).lower()

    def _gaps(self, first: int, stop: int) -> list[int]:
        """Find the operators that join the operands of one side or one bracket."""
        depth = self._depths[first]
        inner = range(first + 1, stop)
        return [m for m in inner if self._depths[m] == depth and self._at(m) in PRECEDENCE]

    def _closing(self, place: int) -> int:
        later = range(place + 1, len(self.tokens))
        return next((m for m in later if self._depths[m] <= self._depths[place]), later[-1])
