"""What the names in an equation about a table mean: the table itself, cited entries, letters."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from math import isqrt
from typing import Any, NamedTuple

from oeiswb.audit.conventions import LETTERS, OTHER_MEANINGS, meaning
from oeiswb.audit.subject import Subject
from oeiswb.audit.table_cells import Table, readings
from oeiswb.audit.table_equations import OWN, POLYNOMIAL, ROW_END
from oeiswb.audit.table_trials import GUESSED_SHAPE, is_against_offset
from oeiswb.audit.verdict import AMBIGUOUS, FREE_LETTER, NO_OFFSET, NO_VALUE, Uncheckable
from oeiswb.core.anumbers import CITED, anumber
from oeiswb.entries.shape import Shape
from oeiswb.expr.tree import INFINITY, Expr, Node, node, operators, rewritten, variables, walk
from oeiswb.statements.statement import Equation
from oeiswb.statements.vocabulary import is_letter

_NAMED_CELL = re.compile(r"\b([A-Za-z])[(\[][a-z]+, ?[a-z]+[)\]]")
_UNKNOWNS = frozenset("xtyzq")  # the variables of row polynomials
_NO_CONVENTION = frozenset({"/", "^", "factorial"})  # whose other meanings would hide misprints


def calls(equations: Sequence[Equation]) -> Iterator[Node]:
    """Yield every operation and call in some equations."""
    for equation in equations:
        for part in (*equation.sides, equation.condition or 0):
            yield from (found for found in walk(part) if isinstance(found, Node))


def changed(equations: Sequence[Equation], change: Callable[[Expr], Expr]) -> list[Equation]:
    """Rewrite the sides and the conditions."""
    return [
        replace(
            equation,
            sides=tuple(rewritten(side, change) for side in equation.sides),
            condition=equation.condition and rewritten(equation.condition, change),
        )
        for equation in equations
    ]


def own_names(subject: Subject) -> list[str]:
    """Return the names that surely mean the entry's table."""
    named = [letter for letter in _NAMED_CELL.findall(subject.name)[:1] if letter not in "CPp"]
    is_array = subject.shape is not None and subject.shape.sort == "array"
    return [anumber(subject.number), *named, "T", "a", *(["A"] if is_array and not named else [])]


def own_name(subject: Subject, equations: Sequence[Equation]) -> str | None:
    """Return the name under which some equations speak of the entry's cells or rows."""
    names = [call.op for call in calls(equations) if len(call.args) == 2]
    likeliest = (*own_names(subject), *filter(is_letter, names))
    return next((name for name in likeliest if name in names), None)


def _shape(entry: Subject) -> Shape:
    """Return the shape of an entry that is called with two indexes; by default, a triangle."""
    lengths = tuple(range(1, isqrt(2 * len(entry.terms)) + 2))
    return entry.shape or Shape("triangle", None, lengths, False, first_row=entry.indexing.offset)


def _grows_with(k: str, column: Expr) -> bool:
    """Tell k, and sums such as m + 1 + k."""
    if isinstance(column, Node) and column.op == "+":
        return any(_grows_with(k, part) for part in column.args) and "-" not in operators(column)
    return column == k


def _to_the_row_end(triangles: Collection[str], part: Expr) -> Expr:
    """End Sum_{k>=0} k*T(n,k) where the row does. `triangles` are cited ones."""
    match part:
        case Node("sum", (term, str(k), first, last)) if last == INFINITY:
            factors = [term]
            while factors:
                match factors.pop():
                    case Node("*", both):
                        factors += both
                    case Node("/", (top, _)) | Node("^", (top, int())):
                        factors.append(top)
                    case Node(op, (n, column)) if _grows_with(k, column) and k not in variables(n):
                        if op == OWN or op in triangles:
                            end = node(ROW_END, n) if op == OWN else n
                            return node("sum", term, k, first, end)
    return part


def with_own_table(subject: Subject, own: str, equations: Sequence[Equation]) -> list[Equation]:
    """Call the entry's table `OWN`. As in R(n,x), the name may be that of its row polynomials."""
    uses = [call for call in calls(equations) if call.op == own and len(call.args) == 2]
    is_polynomial = any(
        variables(call.args[1]) & _UNKNOWNS and not variables(call.args[0]) & _UNKNOWNS
        for call in uses
    )
    if own != OWN and any((call.op, len(call.args)) == (OWN, 2) for call in calls(equations)):
        raise Uncheckable(FREE_LETTER)

    cited = {c.op for c in calls(equations) if CITED.fullmatch(c.op) and len(c.args) == 2}
    triangles = [name for name in cited if _shape(subject.other(name)).sort == "triangle"]

    def renamed(part: Expr) -> Expr:
        if isinstance(part, Node) and len(part.args) == 2:
            if part.op == own:
                return node(POLYNOMIAL if is_polynomial else OWN, *part.args)
            if part.op == anumber(subject.number):
                return node(OWN, *part.args)
        return _to_the_row_end(triangles, part)

    return changed(equations, renamed)


class Meaning(NamedTuple):
    """Some `equations` and the `functions` that they call, with `words` for what is unusual."""

    words: str
    equations: Sequence[Equation]
    functions: dict[str, Any]


def _cited(entry: Subject, as_table: bool, offset: int | None = None) -> Any:
    if offset is not None:
        entry = replace(entry, indexing=entry.indexing._replace(offset=offset))
    return Table(_shape(entry), entry.terms) if as_table else entry.term


def _takes_a_series(call: Node) -> bool:
    """Tell [x^n] A000108(x), in which an entry stands for its g.f."""
    inner = calls([Equation(call.args[:1])]) if call.op == "coeff" else ()
    entries = (part for part in inner if part.op in (OWN, POLYNOMIAL) or CITED.fullmatch(part.op))
    return any(call.args[1] in variables(part) for part in entries)


def _is_unsure(shape: Shape | None) -> bool:
    """Tell an array with no stated direction, and uneven rows with no stated first column."""
    if shape is None or shape.sort == "triangle":
        return False
    return (shape.direction if shape.regular else shape.first_column) is None


def plain_meaning(subject: Subject, equations: Sequence[Equation]) -> tuple[Meaning, str | None]:
    """Return the likeliest meaning, and the cause of a doubt about it, if there is one."""
    functions: dict[str, Any] = {}
    doubt = None
    if any(map(_takes_a_series, calls(equations))):
        raise Uncheckable(NO_VALUE)
    for name, count in dict.fromkeys((call.op, len(call.args)) for call in calls(equations)):
        if CITED.fullmatch(name):
            entry = subject.other(name)
            if name in functions or count > 2:
                raise Uncheckable(NO_VALUE)
            functions[name] = _cited(entry, count == 2)
            if not entry.indexing.offset_stated:
                doubt = NO_OFFSET
            elif count == 2 and not (_shape(entry).stated and _shape(entry).regular):
                doubt = GUESSED_SHAPE
        elif is_letter(name) and (name, count) != (OWN, 2):
            if (name, count) not in LETTERS:
                raise Uncheckable(FREE_LETTER)
            equations = changed(equations, meaning((name, count), LETTERS[name, count][0]))
            doubt = doubt if name == "F" else FREE_LETTER
    shapes = [subject.shape, *(f.shape for f in functions.values() if isinstance(f, Table))]
    if sum(map(_is_unsure, shapes)) > 1:  # other numberings are tried for one table at a time
        doubt = AMBIGUOUS
    return Meaning("", equations, functions), doubt


def other_meanings(subject: Subject, plain: Meaning) -> Iterator[Meaning]:
    """Yield the meanings by other conventions, and with cited entries numbered otherwise."""
    _, equations, functions = plain
    for call in dict.fromkeys((call.op, len(call.args)) for call in calls(equations)):
        if call[0] not in _NO_CONVENTION:
            for words, formula in OTHER_MEANINGS.get(call, {}).items():
                yield Meaning(words, changed(equations, meaning(call, formula)), functions)
    for name, table in functions.items():
        entry, others = subject.other(name), dict[str, Any]()
        if isinstance(table, Table):
            if min(table.terms) < 0:
                others["unsigned"] = Table(table.shape, [*map(abs, table.terms)])
            for shape, words in readings(table.shape)[1:]:
                if not is_against_offset(entry, shape):
                    others[words] = Table(shape, table.terms)
        elif not entry.indexing.offset_stated:
            first = int(not entry.offset)
            others[f"counted from {first}"] = _cited(entry, False, first)
        for words, function in others.items():
            yield Meaning(f"{name} {words}", equations, functions | {name: function})
