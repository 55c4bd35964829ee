"""Checking a generating function of an ordinary sequence, or an equation that it satisfies."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeGuard

from oeiswb.audit import series_dirichlet, series_transforms
from oeiswb.audit.series_rational import on_all_terms, quotient
from oeiswb.audit.series_readings import coefficients_outcome, judged
from oeiswb.audit.series_values import Expander, Helper, own_series
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import (
    AMBIGUOUS,
    FEW_TERMS,
    FEWEST_COMPARED,
    FREE_LETTER,
    LINE_STEPS,
    NO_VALUE,
    Difference,
    Outcome,
    Uncheckable,
    combined,
    unchecked,
)
from oeiswb.core.errors import TooLargeError, UndefinedTermError
from oeiswb.expr.budget import Budget
from oeiswb.expr.laurent import Laurent, Value, added, as_number, negated, times
from oeiswb.expr.tree import Expr, Node, node, operators, rewritten, variables, walk
from oeiswb.recipes.defining.checking import with_constants
from oeiswb.statements.recognizing import is_cut_off
from oeiswb.statements.statement import Equation, Statement
from oeiswb.statements.vocabulary import is_letter

# The most coefficients that are computed: of a closed form, of a formula with sums or products,
# and of one with recursive helpers. A formula that passes its budget is tried on the fewest.
_CLOSED, _LOOPS, _RECURSIVE, _FEWEST = 100, 40, 18, 12
_SPARE = 4  # coefficients, which cancellation may cost


class _Claim(NamedTuple):
    """The `chains` of equal series in a `letter`, where the entry's series is called `own`."""

    chains: list[tuple[Expr, ...]]
    helpers: dict[str, Helper]
    own: str | None
    letter: str
    is_exponential: bool
    is_loose: bool


def _head(side: Expr) -> tuple[str, tuple[str, ...]] | None:
    """Return the name and the parameters of a side such as A, A(x) or f(u,v)."""
    if isinstance(side, str):
        return side, ()
    if not (isinstance(side, Node) and is_letter(side.op) and side.args):
        return None
    letters = tuple(arg for arg in side.args if isinstance(arg, str))
    return (side.op, letters) if letters == side.args else None


def _is_loop(part: Expr) -> TypeGuard[Node]:
    return isinstance(part, Node) and part.op in ("sum", "prod")


def _mentions(name: str | None, expr: Expr) -> bool:
    return name in operators(expr) or name in variables(expr)


def _own_name(statement: Statement, first: Equation) -> str | None:
    """Return what the statement calls the entry's series."""
    if head := _head(statement.series_name or 0):
        return head[0]
    if len(first.sides) == 1:
        return None
    if any(_mentions("A", side) for side in first.sides):
        return "A"
    head = _head(first.sides[0])
    return head[0] if head else None


def _claim(statement: Statement) -> _Claim:
    """Sort the equations into claims and helpers. Values such as A(0) = 1 only pick a solution."""
    first, *others = statement.equations
    own = _own_name(statement, first)
    chains, helpers = [first.sides], dict[str, Helper]()
    for equation in (first, *others, *statement.helpers):
        if equation.modulus is not None or equation.relation != "=":
            raise Uncheckable(NO_VALUE)
        head = _head(equation.sides[0])
        if equation is first or equation.is_initial_value:
            continue
        if head and head[0] != own and equation.sides[1:]:
            bodies = [side for side in equation.sides[1:] if not is_cut_off(side)]
            if not bodies or head[0] in helpers or equation.condition is not None:
                raise Uncheckable(AMBIGUOUS)
            body = min(bodies, key=lambda side: _mentions(head[0], side))
            helpers[head[0]] = (head[1], with_constants(body))
        else:
            chains.append(equation.sides)
    chains = [tuple(map(with_constants, chain)) for chain in chains]
    letters = {v for chain in chains for side in chain for v in variables(side)}
    inner = {v for bound, body in helpers.values() for v in variables(body) - set(bound)}
    loops = [part for chain in chains for side in chain for part in walk(side) if _is_loop(part)]
    letters |= inner - {str(loop.args[1]) for loop in loops}  # "where t = x^(2^k)"
    letters -= {own, *helpers}
    if len(letters) > 1 or first.condition is not None:
        raise Uncheckable(FREE_LETTER)
    if not letters and not helpers:
        raise Uncheckable(NO_VALUE)
    letter, is_exponential = min(letters, default="x"), statement.series == "e.g.f."
    return _Claim(chains, helpers, own, letter, is_exponential, statement.expansion)


def _uses_terms(claim: _Claim, side: Expr) -> bool:
    """Tell whether a side needs the entry's own series or terms, perhaps through a helper."""
    parts = [side, *(body for name, (_, body) in claim.helpers.items() if _mentions(name, side))]
    names = {claim.own, "a"} - claim.helpers.keys()
    return any(_mentions(name, part) for name in names for part in parts)


def _expanded(expander: Expander, side: Expr) -> Laurent:
    """Expand a side. One such as 1 + x + 3*x^2 + ... is known as far as its last monomial."""
    if not is_cut_off(side):
        return expander.series(side)
    match side:
        case Node("+" | "-", (start, Node("..." | "O"))) if not is_cut_off(start):
            rest, last = start, start
            while isinstance(rest, Node) and rest.op in "+-":
                rest, summand = rest.args
                if expander.series(summand).poly.length() > 1:
                    raise Uncheckable(NO_VALUE)
            last = start.args[1] if isinstance(start, Node) and start.op in "+-" else start
            if expander.series(rest).poly.length() <= 1:
                return expander.series(start).cut(expander.series(last).valuation + 1)
    raise Uncheckable(NO_VALUE)


def _other_branch(part: Expr) -> Expr:
    return node("neg", part) if isinstance(part, Node) and part.op == "sqrt" else part


def _explicit(subject: Subject, claim: _Claim, side: Expr, length: int) -> Outcome:
    """Check a side that gives the series outright."""
    fraction = None if claim.is_exponential else quotient(side, claim.letter)
    degree = max(part.degree() for part in fraction) if fraction else 0
    if fraction:
        length = max(length, min(degree, len(subject.terms)) + 2 * _SPARE)
    expander = Expander(subject, claim.letter, length, claim.helpers)
    series = _expanded(expander, side)
    outcome = coefficients_outcome(subject, series, claim.is_exponential, claim.is_loose)
    if outcome.status == "holds":
        is_beyond = degree < outcome.compared + min(subject.offset, 0) - 1
        is_plain = outcome.reading in (None, "but for the constant term")
        if fraction and is_plain and is_beyond and outcome.compared < len(subject.terms) - 1:
            return on_all_terms(subject, fraction[1], outcome)
        return outcome
    if "sqrt" in operators(side):
        other = _attempt(lambda: _expanded(expander, rewritten(side, _other_branch)))
        found = other and coefficients_outcome(subject, other, claim.is_exponential, claim.is_loose)
        if found and found.status == "holds":
            return found._replace(reading="with the other branch of the root")
    return unchecked(AMBIGUOUS) if expander.is_unsure else outcome


def _attempt(compute: Callable[[], Laurent]) -> Laurent | None:
    """Return a series under a reading, or None if that reading gives it no value."""
    try:
        return compute()
    except (UndefinedTermError, Uncheckable):
        return None


def _own_readings(
    subject: Subject, claim: _Claim, length: int
) -> Iterator[tuple[str | None, Value]]:
    """Yield what an equation may mean by the entry's series."""
    series = own_series(subject, claim.is_exponential, length)
    yield None, series
    if subject.offset > 0:
        yield "with the constant term 1", added(series, 1)
    elif series.valuation == 0:
        yield "without the constant term", added(series, -series.leading)
    if not claim.is_exponential and 0 <= subject.offset <= length:
        yield "as an e.g.f.", own_series(subject, True, length)
    if not claim.is_exponential:
        for shift in {-subject.offset, 1 - subject.offset} - {0}:
            yield "with a shifted index", times(series, Laurent.of([1], length, shift))
    for step, first in ((2, 0), (2, 1), (2, 2)) if claim.is_exponential else ():
        spread = [t for term in subject.terms[:length] for t in (term, *[0] * (step - 1))]
        aerated = subject.with_terms([0] * first + spread)
        if subject.offset == 0 or first:
            moved = aerated.with_terms(aerated.terms[subject.offset :])
            yield "every other coefficient", own_series(moved, True, length)


def _equation(subject: Subject, claim: _Claim, sides: Sequence[Expr], length: int) -> Outcome:
    """Put the entry's own series into an equation. Both sides must agree as far as they reach."""
    failure = None
    for reading, series in _own_readings(subject, claim, length):
        expander = Expander(subject, claim.letter, length, claim.helpers)
        expander.known = {claim.own: series} if claim.own else {}

        def difference(expander: Expander = expander) -> Laurent:
            left, right = (_expanded(expander, side) for side in sides)
            result = added(left, negated(right))
            assert isinstance(result, Laurent)
            return result

        if (residual := _attempt(difference)) is None:
            failure = failure or unchecked(NO_VALUE)
            continue
        assert isinstance(series, Laurent)
        count = min(int(residual.order) - max(subject.offset, 0), len(subject.terms), length)
        if not residual.poly and count >= FEWEST_COMPARED + 2:
            return Outcome("holds", count, subject.offset, reading=reading)
        if not residual.poly:
            failure = unchecked(FEW_TERMS)
        elif expander.is_unsure:
            failure = unchecked(AMBIGUOUS)
        elif failure is None:
            failure = _located(subject, claim, sides, residual, count)
        if not claim.own:
            break
    return failure or unchecked(NO_VALUE)


def _located(
    subject: Subject, claim: _Claim, sides: Sequence[Expr], residual: Laurent, count: int
) -> Outcome:
    """Find the term at which an equation first fails, and the value that would satisfy it.

    The first coefficient of the residual is linear in the last term that it depends on.
    """
    length = int(residual.valuation) + 2 * _SPARE
    here = int(residual.valuation) - subject.offset
    for place in range(min(here + 2, len(subject.terms) - 1), max(here - 3, 0), -1):
        terms = list(subject.terms[: length + _SPARE])
        terms[place] += 1
        changed = subject.with_terms(terms)
        expander = Expander(changed, claim.letter, length, claim.helpers)
        if claim.own:
            expander.known = {claim.own: own_series(changed, claim.is_exponential, length)}
        moved = _attempt(lambda: expander.series(node("-", *sides)))  # noqa: B023
        slope = added(moved, negated(residual)) if moved else None
        if isinstance(slope, Laurent) and slope.poly and slope.valuation == residual.valuation:
            expected = as_number(subject.terms[place] - residual.poly[0] / slope.poly[0])
            return judged(subject, count, (Difference(place + 1, expected),))
    position = min(max(here, 0), len(subject.terms) - 1) + 1
    return judged(subject, max(count, position), (Difference(position, None),))


def _outcomes(subject: Subject, claim: _Claim, length: int) -> Iterator[Outcome]:
    for chain in claim.chains:
        itself = [side for side in chain if (head := _head(side)) and head[0] == claim.own]
        implicit = [side for side in chain if side not in itself and _uses_terms(claim, side)]
        if implicit and not itself:
            if len(chain) == 1:
                raise Uncheckable(AMBIGUOUS)
            for side in chain:
                if side != implicit[0]:
                    yield _equation(subject, claim, (implicit[0], side), length)
            continue
        if not itself and chain is not claim.chains[0]:
            raise Uncheckable(AMBIGUOUS)
        for side in chain:
            if side in implicit:
                yield _equation(subject, claim, (itself[0], side), length)
            elif side not in itself:
                outcome = _explicit(subject, claim, side, length)
                if not (is_cut_off(side) and outcome.cause == FEW_TERMS):
                    yield outcome


def _length(subject: Subject, claim: _Claim) -> int:
    """Choose the number of coefficients, by the terms that there are and the cost of each."""
    parts = [side for chain in claim.chains for side in chain]
    parts += [body for _, body in claim.helpers.values()]
    if any(_mentions(name, body) for name, (_, body) in claim.helpers.items()):
        return _RECURSIVE
    has_loop = any(op in ("sum", "prod") for part in parts for op in operators(part))
    wanted = max(len(subject.terms) + max(subject.offset, 0) + _SPARE, 2 * _FEWEST)
    return min(wanted, _LOOPS if has_loop or claim.is_exponential else _CLOSED)


def check(subject: Subject, statement: Statement) -> Outcome:
    """Judge a statement that has the label of a generating function."""
    if statement.series == "transform":
        return series_transforms.check(subject, statement)
    if statement.series == "Dirichlet g.f.":
        return series_dirichlet.check(subject, statement)
    claim = _claim(statement)

    def outcome(length: int) -> Outcome:
        return Budget(LINE_STEPS // 2).run(lambda: combined(_outcomes(subject, claim, length)))

    try:
        return outcome(_length(subject, claim))
    except TooLargeError:
        return outcome(_FEWEST)
