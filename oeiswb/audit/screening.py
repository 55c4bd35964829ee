"""A quick test that rules out most edits of a failing line, and solves for a wrong number.

It knows one place where one equation fails, and computes only the gap between the sides there.
It may only propose: what passes is then checked as any line is.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import factorial
from typing import Any

from oeiswb.audit.edits import misprints
from oeiswb.audit.gaps import SCALE, bound_letters, claims_of
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import Outcome
from oeiswb.core.anumbers import CITED
from oeiswb.core.errors import NO_VALUE, InputError, UnknownTermError
from oeiswb.expr.loops import unknown
from oeiswb.expr.series import coefficient, is_known, truncated
from oeiswb.expr.series import rational as flint_rational
from oeiswb.expr.tree import (
    Expr,
    Node,
    node,
    operators,
    rewritten,
    variables,
    walk,
)
from oeiswb.expr.values import Evaluator
from oeiswb.statements.statement import Statement

_STEPS = 4000  # for one gap
_FIRST_TERMS = 9  # a place is sought among these, where sums are short, and at the first difference
_ROOM = 11
_SLOW = 3
_FIRST_CELLS = 21
_EARLY = 4  # so many first terms may be exceptions, and make poor places
_LONGEST_SERIES = 60
_TRIED_BELOW = 100  # a larger number is only solved for
_LARGEST_ROOT = 10**60
_NEARLY = 10**9  # a rounded ratio has to be right to one part in so many
_OWN_NAMES = ("a", "T", "t", "A")

Gaps = list[Fraction | int]


@dataclass
class Screen:
    """The claim with this `number` fails at these `values` of its letters.

    For a generating function they are series, which are compared up to x^`order`.
    """

    subject: Subject
    number: int
    claim: Expr
    values: Mapping[str, Any]
    order: int | None = None
    trials: int = 0

    def _functions(self, claim: Expr) -> dict[str, Callable[..., int]]:
        own = {} if self.order is not None else dict.fromkeys(_OWN_NAMES, self.subject.term)
        return {**own, **self.subject.functions(operators(claim))}

    def _computed(self, claim: Expr, numbers: Mapping[str, int]) -> Gaps:
        gap = Evaluator(self._functions(claim), _STEPS).value(claim, {**self.values, **numbers})
        return [coefficient(gap, m) for m in range((self.order or 0) + 1) if is_known(gap, m)]

    def gaps(self, claim: Expr, numbers: Mapping[str, int] | None = None) -> Gaps:
        """Return the difference of the sides, or its coefficients. Nothing if it has no value."""
        try:
            return self._computed(claim, numbers or {})
        except (InputError, *NO_VALUE):
            return []

    def passes(self, statements: Sequence[Statement]) -> bool:
        """Tell whether the statements of an edited line may be right at this place."""
        claims = [claim for _, claim in claims_of(statements)][self.number :]
        try:
            return (
                bool(claims)
                and claims[0] != self.claim
                and _is_closed(self._computed(claims[0], {}))
            )
        except UnknownTermError:  # a shift has moved the place beyond the cached terms
            return True
        except (InputError, *NO_VALUE):
            return False

    def passes_citing(self, old: str, new: str) -> bool:
        """Tell whether the claim is right at this place with another A-number."""

        def renamed(part: Expr) -> Expr:
            return Node(new, part.args) if isinstance(part, Node) and part.op == old else part

        return old in operators(self.claim) and _is_closed(
            self.gaps(rewritten(self.claim, renamed))
        )

    def cites(self) -> bool:
        """Tell whether the claim has a term of another entry."""
        return any(map(CITED.fullmatch, operators(self.claim)))

    @cached_property
    def _general(self) -> tuple[Expr, dict[str, int], dict[str, int], dict[str, int]]:
        """The claim with letters for its numbers, its signs and each free n or k, and their values.

        So it is compiled once, and not for each trial.
        """
        numbers: dict[str, int] = {}
        signs: dict[str, int] = {}
        indexes: dict[str, int] = {}
        free = set() if self.order is not None else set(self.values) - bound_letters(self.claim)

        def lettered(part: Expr) -> Expr:
            match part:
                case int() if part != SCALE:
                    numbers[letter := f"c{len(numbers)}"] = part
                    return letter
                case str() if part in free:
                    indexes[letter := f"i{len(indexes)}"] = self.values[part]
                    return letter
                case Node("+" | "-" | "neg", (*left, right)):
                    signs[letter := f"s{len(signs)}"] = 1
                    return node(part.op, *left, node("*", letter, right))
            return part

        return rewritten(self.claim, lettered), numbers, signs, indexes

    @cached_property
    def weight(self) -> int:
        """About how many plain evaluations one of this claim is worth."""
        is_slow = SCALE in walk(self.claim) or bool(bound_letters(self.claim))
        return _SLOW if is_slow else 1

    def _with(self, letter: str, value: int) -> Gaps:
        claim, numbers, signs, indexes = self._general
        self.trials += self.weight
        return self.gaps(claim, {**numbers, **signs, **indexes, letter: value})

    def a_sign_helps(self) -> bool:
        """Tell whether turning some sign closes the gap."""
        return any(_is_closed(self._with(letter, -1)) for letter in self._general[2])

    def a_shift_helps(self) -> bool:
        """Tell whether a shift by 1 of some n or k closes the gap."""
        shifted = ((i, n + shift) for i, n in self._general[3].items() for shift in (-1, 1))
        return any(_is_closed(self._with(letter, n)) for letter, n in shifted)

    def numbers(self, most_trials: int) -> Iterator[tuple[int, int]]:
        """Yield each number of the claim with each other value that closes the gap.

        Those that can be solved for come first. The others, such as exponents, are tried.
        """
        claim, numbers, *_ = self._general
        gaps = self.gaps(self.claim)
        first = next((m for m, gap in enumerate(gaps) if gap), 0)
        exponents = {p.args[1] for p in walk(claim) if isinstance(p, Node) and p.op == "^"}
        solved, tried = [], []
        for letter, old in numbers.items():
            one = self._with(letter, old + 1)
            if any(one[:first]):
                continue  # it has a part in earlier coefficients, which are right
            has_no_part = self.order is not None and one[first : first + 1] == [gaps[first]]
            two = one if has_no_part else self._with(letter, old + 2)
            if first < min(len(one), len(two)):
                r0, r1, r2 = map(Fraction, (gaps[first], one[first], two[first]))
                if root := _root(r0, r1, r2):
                    solved.append((letter, old + root))
                if r0 != r1 and abs(r2 - 2 * r1 + r0) * _NEARLY < abs(r1 - r0):
                    continue  # it enters linearly, so there is no other value
            if abs(old) < _TRIED_BELOW and (letter in exponents or not has_no_part):
                values = [int(new) for new in misprints(str(abs(old)))]
                tried += [(letter, new) for new in values if new <= first or not has_no_part]
        for letter, new in dict.fromkeys(solved + tried):
            if self.trials > most_trials and (letter, new) not in solved:
                return
            if new * numbers[letter] >= 0 and _is_closed(self._with(letter, new)):
                yield abs(numbers[letter]), abs(new)


def _is_closed(gaps: Gaps) -> bool:
    return bool(gaps) and not any(gaps)


def _root(r0: Fraction | int, r1: Fraction | int, r2: Fraction | int) -> int | None:
    """Return the integer zero of r(t) = (r0 + b*t)/(1 + c*t), from r(0), r(1) and r(2).

    That is how a gap depends on a coefficient, in a numerator or in a denominator.

    >>> _root(-6, -4, -2), _root(3, 1, Fraction(1, 3))
    (3, 3)
    """
    if r1 == r2:
        return None
    c = Fraction(2 * r1 - r0 - r2, 2 * (r2 - r1))
    if not (b := r1 * (1 + c) - r0) or abs(t := -r0 / b) > _LARGEST_ROOT:
        return None
    return round(t) if abs(t - round(t)) * _NEARLY < 1 else None


def _series_places(subject: Subject, statement: Statement, first: int) -> Iterator[dict[str, Any]]:
    length = min(subject.offset + len(subject.terms), max(first, subject.offset + _EARLY) + 6)
    if statement.series == "Dirichlet g.f." or subject.offset < 0 or length > _LONGEST_SERIES:
        return
    scale = factorial if statement.series == "e.g.f." else lambda _: 1
    terms = [0] * subject.offset + list(subject.terms[:length])
    known = [flint_rational(Fraction(terms[n], scale(n))) for n in range(length)]
    yield {"x": unknown(length), "A": truncated(known, length)}


def _places(subject: Subject, claim: Expr, first: int) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield values for the letters of a claim, each with its rank. Late places come first."""
    letters = variables(claim)
    if not letters:
        yield _EARLY, {}
    elif subject.shape:
        for position in range(min(_FIRST_CELLS, len(subject.terms)), 0, -1):
            if cell := subject.shape.cell(position):
                yield position, {"n": cell[0], "k": cell[1], "m": cell[1]}
    else:
        # Well after the first difference, an edit may reach further back than the line does.
        later = 1 if bound_letters(claim) else _ROOM
        steps = {*range(_FIRST_TERMS), *(first - subject.offset + m for m in (0, 1, 4, later))}
        for step in sorted(steps, reverse=True):
            yield step, dict.fromkeys(sorted(letters & set("nkm")), subject.offset + step)


def screen_of(subject: Subject, statements: Sequence[Statement], outcome: Outcome) -> Screen | None:
    """Find a place where a line fails, if it is plain enough to be computed here."""
    first = subject.offset if outcome.first_difference is None else outcome.first_difference
    found: list[tuple[int, Screen]] = []
    for number, (statement, claim) in enumerate(claims_of(statements)):
        if statement.series:
            places = [] if subject.shape else list(_series_places(subject, statement, first))
            screens = ((_EARLY, Screen(subject, number, claim, p, p["A"].prec - 1)) for p in places)
        else:
            ranked = _places(subject, claim, first)
            screens = ((rank, Screen(subject, number, claim, values)) for rank, values in ranked)
        for rank, screen in screens:
            if any(screen.gaps(claim)):
                found.append((rank, screen))
                break
    return max(found, key=lambda pair: pair[0])[1] if found else None
