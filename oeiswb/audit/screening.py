"""A quick test that rules out most edits of a failing line, and solves for a wrong number.

It knows one place where one equation fails, and computes only the gap between the sides there.
It may only propose: what passes is then checked as any line is.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import factorial
from typing import Any

from oeiswb.audit.edits import misprints
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import Outcome
from oeiswb.core.anumbers import CITED
from oeiswb.core.errors import NO_VALUE, InputError
from oeiswb.expr.loops import unknown
from oeiswb.expr.series import coefficient, is_known, truncated
from oeiswb.expr.series import rational as flint_rational
from oeiswb.expr.tree import Expr, Node, node, operators, rewritten, substituted, variables
from oeiswb.expr.values import Evaluator
from oeiswb.statements.statement import Equation, Statement

_STEPS = 4000  # for one gap
_FIRST_TERMS = 9  # a place is sought among these, where sums are short, and at the first difference
_FIRST_CELLS = 21
_EARLY = 4  # so many first terms may be exceptions, and make poor places
_LONGEST_SERIES = 60
_MOST_TRIED_DIGITS = 2  # of a number that cannot be solved for
_OWN_NAMES = ("a", "T", "t", "A")

Gaps = Sequence[Fraction | int]


def _without_helpers(expr: Expr, helpers: Sequence[Equation]) -> Expr:
    """Write out the constants and the functions that "where" defines by one equation."""
    for helper in helpers:
        head, value = helper.sides[0], helper.sides[-1]
        if isinstance(head, str) and helper.condition is None:
            expr = substituted(expr, {head: value})
        elif isinstance(head, Node) and all(isinstance(letter, str) for letter in head.args):

            def written_out(part: Expr, head: Node = head, value: Expr = value) -> Expr:
                if isinstance(part, Node) and (part.op, len(part.args)) == (
                    head.op,
                    len(head.args),
                ):
                    return substituted(
                        value, dict(zip(map(str, head.args), part.args, strict=True))
                    )
                return part

            expr = rewritten(expr, written_out)
    return expr


def _claims(statements: Sequence[Statement]) -> Iterator[tuple[Statement, Expr]]:
    """Yield, for each = sign, a tree that is 0 wherever the line is right. A is the entry's g.f."""
    for statement in statements:
        for equation in statement.equations:
            if equation.otherwise or equation.relation != "=" or statement.multiplicative:
                continue
            sides = equation.sides
            if statement.series and not any("A" in (*operators(s), *variables(s)) for s in sides):
                is_named = len(sides) > 1 and sides[0] == statement.series_name
                sides = ("A", *sides[is_named:])
            for side in sides[1:]:
                gap = node("-", side, sides[0])
                if equation.modulus is not None:
                    gap = node("%", gap, equation.modulus)
                if equation.condition is not None:
                    gap = node("cases", equation.condition, gap, 0)
                yield statement, _without_helpers(gap, statement.helpers)


@dataclass(frozen=True)
class Screen:
    """The claim with this `number` fails at these `values` of its letters.

    For a generating function they are series, which are compared up to x^`order`.
    """

    subject: Subject
    number: int
    claim: Expr
    values: Mapping[str, Any]
    order: int | None = None

    def _functions(self, claim: Expr) -> dict[str, Callable[..., int]]:
        own = {} if self.order is not None else dict.fromkeys(_OWN_NAMES, self.subject.term)
        return {**own, **self.subject.functions(operators(claim))}

    def gaps(self, claim: Expr, numbers: Mapping[str, int] | None = None) -> Gaps | None:
        """Return the difference of the sides, or its coefficients. None if it has no value."""
        try:
            evaluator = Evaluator(self._functions(claim), _STEPS)
            gap = evaluator.value(claim, {**self.values, **(numbers or {})})
            return [coefficient(gap, m) for m in range((self.order or 0) + 1) if is_known(gap, m)]
        except (InputError, *NO_VALUE):
            return None

    def _closes(self, claim: Expr, numbers: Mapping[str, int] | None = None) -> bool:
        gaps = self.gaps(claim, numbers)
        return gaps is not None and not any(gaps)

    def passes(self, statements: Sequence[Statement]) -> bool:
        """Tell whether the statements of an edited line are right at this place."""
        claims = [claim for _, claim in _claims(statements)][self.number :]
        return bool(claims) and claims[0] != self.claim and self._closes(claims[0])

    def passes_citing(self, old: str, new: str) -> bool:
        """Tell whether the claim is right at this place with another A-number."""

        def renamed(part: Expr) -> Expr:
            return Node(new, part.args) if isinstance(part, Node) and part.op == old else part

        return old in operators(self.claim) and self._closes(rewritten(self.claim, renamed))

    def cites(self) -> bool:
        """Tell whether the claim has a term of another entry."""
        return any(map(CITED.fullmatch, operators(self.claim)))

    def numbers(self) -> Iterator[tuple[int, int]]:
        """Yield each number of the claim with each other value that closes the gap."""
        given: dict[str, int] = {}

        def lettered(part: Expr) -> Expr:
            if not isinstance(part, int):
                return part
            given[letter := f"c{len(given)}"] = part
            return letter

        claim = rewritten(self.claim, lettered)
        if not (gaps := self.gaps(claim, given)) or not any(gaps):
            return
        first = next(m for m, gap in enumerate(gaps) if gap)
        for letter, old in given.items():
            trials = [self.gaps(claim, given | {letter: old + step}) for step in (1, 2)]
            near = [trial[first] for trial in trials if trial and first < len(trial)]
            root = _root(gaps[first], *near) if len(near) == 2 else None
            values = [] if root is None else [old + root]
            is_linear = len(near) == 2 and near[1] - near[0] == near[0] - gaps[first] != 0
            if not is_linear and len(str(abs(old))) <= _MOST_TRIED_DIGITS:
                values += [int(new) * (-1 if old < 0 else 1) for new in misprints(str(abs(old)))]
            for new in dict.fromkeys(values):
                if new * old >= 0 and self._closes(claim, given | {letter: new}):
                    yield abs(old), abs(new)


def _root(r0: Fraction | int, r1: Fraction | int, r2: Fraction | int) -> int | None:
    """Return the integer zero of r(t) = (r0 + b*t)/(1 + c*t), from r(0), r(1) and r(2).

    That is how a gap depends on a coefficient, in a numerator or in a denominator.

    >>> _root(-6, -4, -2), _root(3, 1, Fraction(1, 3))
    (3, 3)
    """
    if r1 == r2:
        return None
    c = Fraction(2 * r1 - r0 - r2, 2 * (r2 - r1))
    b = r1 * (1 + c) - r0
    return int(t) if b and (t := -r0 / b).denominator == 1 and abs(t) < 10**60 else None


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
        steps = {*range(_FIRST_TERMS), first - subject.offset}
        for step in sorted(steps, reverse=True):
            yield step, dict.fromkeys(sorted(letters & set("nkm")), subject.offset + step)


def screen_of(subject: Subject, statements: Sequence[Statement], outcome: Outcome) -> Screen | None:
    """Find a place where a line fails, if it is plain enough to be computed here."""
    first = subject.offset if outcome.first_difference is None else outcome.first_difference
    found: list[tuple[int, Screen]] = []
    for number, (statement, claim) in enumerate(_claims(statements)):
        if statement.series:
            places = [] if subject.shape else list(_series_places(subject, statement, first))
            screens = ((_EARLY, Screen(subject, number, claim, p, p["A"].prec - 1)) for p in places)
        else:
            ranked = _places(subject, claim, first)
            screens = ((rank, Screen(subject, number, claim, values)) for rank, values in ranked)
        for rank, screen in screens:
            if any(screen.gaps(claim) or ()):
                found.append((rank, screen))
                break
    return max(found, key=lambda pair: pair[0])[1] if found else None
