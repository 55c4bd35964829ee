"""Telling whether the text of an entry already has a formula, however it is spelled.

Every true formula gives the entry's terms, so values alone would make them all alike. Formulas are
therefore compared with their own sort:

- An explicit formula is there if an explicit equation in the same entries gives the terms.
  One with a sum does not stand for one without.
- A generating function is there if one of that sort, or an equation for it, gives the terms.
- A recurrence is there if an equation still holds when the terms are replaced by arbitrary numbers,
  except for one, which the recurrence computes from those. So n*a(n) - (4*n-2)*a(n-1) = 0 and
  a(n+1) = 2*(2*n+1)*a(n)/(n+1) are the same, and another true recurrence is not.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations
from math import factorial
from typing import Any, NamedTuple, TypeAlias

from oeiswb.core.anumbers import anumber, cited
from oeiswb.core.errors import OeiswbError
from oeiswb.expr.functions import FUNCTIONS, SERIES_FUNCTIONS
from oeiswb.expr.tree import (
    BINDERS,
    Expr,
    Node,
    node,
    operators,
    rewritten,
    substituted,
    variables,
    walk,
)
from oeiswb.expr.values import Evaluator
from oeiswb.recipes.formulas import famous
from oeiswb.recipes.formulas.clauses import Clause
from oeiswb.recipes.formulas.edges import separated
from oeiswb.recipes.formulas.formula import Formula
from oeiswb.recipes.formulas.layouts import Cell, Layout, layout_of, usual_layouts
from oeiswb.statements.passages import statements_in
from oeiswb.statements.statement import Statement

Functions: TypeAlias = Mapping[str, Callable[..., Any]]

_OWN = "own"
_NOT_LETTERS = {*FUNCTIONS, *BINDERS, *SERIES_FUNCTIONS, "neg", "mod", "cases", "and", "or"}
_USUAL_LETTERS = {"F": "fibonacci", "L": "lucas"}
_TERMS = 66
_COEFFICIENTS = 16
_PLACES = 10
_FEWEST_PLACES = 4


class _Identity(NamedTuple):
    """`difference` = 0, in which `_OWN` is the entry and the `indexes` are its variables."""

    line: str
    difference: Expr
    indexes: tuple[str, ...]
    calls: tuple[Node, ...]


def _entries_in(*trees: Expr) -> set[int]:
    """Return the entries that trees cite, apart from those that have a name or a plain formula."""
    numbers = cited(" ".join(op for tree in trees for op in operators(tree)))
    return numbers - {*famous.SEQUENCES, *famous.TRIANGLES}


def _spelled_out(sides: tuple[Expr, Expr]) -> Iterator[Expr]:
    """Take F and L for the Fibonacci and Lucas numbers, in an equation that has a or T."""
    names = _USUAL_LETTERS if {"a", "T"} & set(operators(node("-", *sides))) else {}

    def named(expr: Expr) -> Expr:
        return Node(names.get(expr.op, expr.op), expr.args) if isinstance(expr, Node) else expr

    return (rewritten(side, named) for side in sides)


def _pairs(statement: Statement) -> Iterator[tuple[Expr, Expr]]:
    """Yield the two sides of each equality. x = y = z gives three."""
    for equation in (*statement.equations, *statement.helpers):
        if equation.relation == "=" and equation.modulus is None:
            yield from combinations(equation.sides, 2)


def _arbitrary(position: int) -> int:
    return pow(7, position + 40, 1_000_003)


class EntryText:
    """The name, formulas and comments of an entry, and its terms.

    `others` gives the terms of the entries that the `lines` cite, by A-number. `whole` has the
    statements of the lines that were read whole. In any other, formulas are sought in the prose.

    >>> from oeiswb.recipes.formulas.formula import state
    >>> terms = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786]
    >>> text = EntryText(108, ["Recurrence: (n+2)*a(n+1) = (4n+2)*a(n)."], terms, 0, {})
    >>> text.line_with(state('recurrence("(4*n - 6)*a(n-1)/n", [1])'))
    'Recurrence: (n+2)*a(n+1) = (4n+2)*a(n).'
    >>> print(text.line_with(state('formula("binomial(2*n-2, n-1)/n")')))
    None
    """

    def __init__(
        self,
        number: int,
        lines: Sequence[str],
        terms: Sequence[int],
        offset: int | None,
        others: Functions,
        whole: Mapping[str, Sequence[Statement]] | None = None,
    ) -> None:
        self._name, self._lines, self._terms = anumber(number), lines, terms[:_TERMS]
        # A line that is off by one, as after a change of offset, is still the same formula.
        self._offsets = (0, 1, 2) if offset is None else (offset, offset - 1, offset + 1)
        self._others, self._whole = others, whole or {}
        self._statements = cache(lambda line: tuple(self._whole.get(line) or statements_in(line)))

    def _as_own(self, expr: Expr) -> Expr:
        """Take any letter that has no other meaning for the entry itself."""
        if not isinstance(expr, Node) or expr.op in _NOT_LETTERS or not expr.op[0].isalpha():
            return expr
        return expr if cited(expr.op) and expr.op != self._name else Node(_OWN, expr.args)

    @cached_property
    def _identities(self) -> list[_Identity]:
        found = []
        for line in self._lines:
            for sides in (pair for found in self._statements(line) for pair in _pairs(found)):
                difference = rewritten(node("-", *_spelled_out(sides)), self._as_own)
                calls = [p for p in walk(difference) if isinstance(p, Node) and p.op == _OWN]
                free = variables(difference)
                indexes = (v for call in calls for v in walk(call) if v in free)
                names = tuple(dict.fromkeys(map(str, indexes)))
                if len(names) == len(free) and {len(call.args) for call in calls} == {len(free)}:
                    found.append(_Identity(line, difference, names, tuple(calls)))
        return found

    def line_with(self, formula: Formula) -> str | None:
        """Return a line that says what a formula says."""
        main = formula.clauses[0]
        if formula.is_series:
            return self._generating_function(formula.text.startswith("E.g.f."))
        entries = _entries_in(*(clause.body for clause in formula.clauses))
        if main.name in operators(main.body):
            return self._recurrence(main)
        is_closed = BINDERS.keys().isdisjoint(operators(main.body))
        ours = set(operators(main.body))
        likest = sorted(self._identities, key=lambda i: len(ours ^ set(operators(i.difference))))
        for identity in self._explicit(main, likest):
            as_good = not is_closed or BINDERS.keys().isdisjoint(operators(identity.difference))
            if as_good and _entries_in(identity.difference) == entries:
                return identity.line
        return None

    def line_that_defines(self, formula: Formula) -> str | None:
        """Return a line that gives the terms outright, from which a formula might be proved."""
        main = formula.clauses[0]
        explicit = (identity.line for identity in self._explicit(main, self._identities))
        return next(explicit, None) or self._generating_function(False)

    def can_compute(self, line: str) -> bool:
        """Tell whether a line is read whole and can be tried on the terms, be it true or false."""
        statements = self._whole.get(line, ())
        return bool(statements) and all(self._can_compare(line, own) for own in statements)

    def _can_compare(self, line: str, statement: Statement) -> bool:
        if statement.series:
            return next(self._series_errors(line, self._offsets[0]), None) is not None
        if any(rule.otherwise or rule.modulus for rule in statement.rules) or statement.rules[1:]:
            return False  # cases are not compared one by one
        identities = [identity for identity in self._identities if identity.line == line]
        return bool(identities) and all(map(self._has_values, identities))

    def _has_values(self, identity: _Identity) -> bool:
        for layout in usual_layouts(len(self._terms), self._offsets[0], len(identity.indexes)):

            def nothing(at: dict[str, int], x: Layout = layout) -> Fraction:
                return 0 * self._value(identity.difference, x, self._terms.__getitem__, **at)

            if _always_zero(nothing, identity.indexes, layout):
                return True
        return False

    def _layouts(self, main: Clause, indexes: int) -> Iterator[Layout]:
        for offset in self._offsets:
            yield from usual_layouts(len(self._terms), offset, indexes)
        if indexes == 2 and main.shape and not main.shape.is_square:
            yield layout_of(main, len(self._terms))

    def _value(self, expr: Expr, layout: Layout, term: Callable[[int], Any], **at: int) -> Fraction:
        return Evaluator({**self._others, _OWN: layout.function(term)}).number(expr, **at)

    def _explicit(self, main: Clause, identities: Sequence[_Identity]) -> Iterator[_Identity]:
        """Yield the true equations that have the entry once, and alone on one side."""
        for identity in identities:
            assert isinstance(identity.difference, Node)
            if len(identity.calls) != 1 or identity.calls[0] not in identity.difference.args:
                continue
            for layout in self._layouts(main, len(identity.indexes)):

                def error(at: dict[str, int], i: _Identity = identity, x: Layout = layout) -> Any:
                    return self._value(i.difference, x, self._terms.__getitem__, **at)

                if _always_zero(error, identity.indexes, layout):
                    yield identity
                    break

    def _recurrence(self, main: Clause) -> str | None:
        ours = layout_of(main, len(self._terms))
        rule = rewritten(
            separated(main)[0],
            lambda e: Node(_OWN, e.args) if isinstance(e, Node) and e.op == main.name else e,
        )

        def implies(identity: _Identity, layout: Layout, call: Node) -> bool:
            def error(at: dict[str, int]) -> Fraction:
                cell = tuple(int(Evaluator().number(index, **at)) for index in call.args)
                position = layout.positions[cell]
                indexes = dict(zip(main.variables, ours.cells[position], strict=True))
                computed = self._value(rule, ours, _arbitrary, **indexes)

                def term(m: int) -> Any:
                    return computed if m == position else _arbitrary(m)

                return self._value(identity.difference, layout, term, **at)

            return _always_zero(error, identity.indexes, layout)

        for identity in self._identities:
            layouts = self._layouts(main, len(identity.indexes)) if identity.calls[1:] else ()
            if any(implies(identity, x, call) for x in layouts for call in set(identity.calls)):
                return identity.line
        return None

    def _generating_function(self, exponential: bool) -> str | None:
        for offset in sorted({0, *(max(0, offset) for offset in self._offsets)}):  # some ignore it
            for line in self._lines:
                if (exponential, False) in self._series_errors(line, offset):
                    return line
        return None

    def _series_errors(self, line: str, offset: int) -> Iterator[tuple[bool, bool]]:
        """For each series of a line that can be expanded, tell if it is an e.g.f., and if wrong."""
        terms = [*[0] * min(offset, _COEFFICIENTS), *self._terms][:_COEFFICIENTS]
        for exponential, difference in self._series_in(line):

            def own(x: Any, divided: bool = exponential) -> Any:
                return sum(x**m * c / (factorial(m) if divided else 1) for m, c in enumerate(terms))

            with suppress(OeiswbError):  # a derivative loses the last coefficients
                evaluator = Evaluator({**self._others, _OWN: own})
                yield exponential, any(evaluator.coefficients(difference, len(terms) * 3 // 4))

    def _series_in(self, line: str) -> Iterator[tuple[bool, Expr]]:
        """Yield what a line says is 0, in terms of the entry's series, and if that is an e.g.f."""
        for statement in filter(lambda s: s.series in ("g.f.", "e.g.f."), self._statements(line)):
            own = node(_OWN, "x")
            explicit = ((own, side) for side in statement.equations[0].sides)
            for sides in (*explicit, *_pairs(statement)):
                letters = variables(sides[1]) or {"x"}
                in_x = substituted(node("-", *sides), dict.fromkeys(letters, "x"))
                difference = rewritten(in_x, self._as_own)
                is_trivial = difference == node("-", own, own)
                if len(letters) == 1 and _OWN in operators(difference) and not is_trivial:
                    yield statement.series == "e.g.f.", difference


def _always_zero(
    error: Callable[[dict[str, int]], Fraction], indexes: tuple[str, ...], layout: Layout
) -> bool:
    """Try an equation away from the first terms and the edges, where it may not be meant."""
    held = 0
    places: list[Cell] = layout.interior()
    for cell in places[:_PLACES]:
        with suppress(OeiswbError, KeyError, IndexError):
            if error(dict(zip(indexes, cell, strict=True))):
                return False
            held += 1
    return held >= _FEWEST_PLACES
