"""Triangles as lower triangular matrices: "A065941 * A007318", "Matrix inverse of A008292"."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from math import comb, isqrt
from typing import Any

from oeiswb.audit.subject import Subject
from oeiswb.audit.table_cells import Table
from oeiswb.audit.table_series import cell_trial
from oeiswb.audit.table_trials import Variant, judged
from oeiswb.audit.verdict import AMBIGUOUS, FEW_TERMS, Outcome, Uncheckable
from oeiswb.core.errors import UndefinedTermError
from oeiswb.expr.rationals import flint
from oeiswb.expr.tree import Expr, Node, operators, walk

_MOST_ROWS, _FEWEST_ROWS = 14, 4
_OPERATIONS = {"matrix_product", "matrix_inverse", "mirror", "binomial", "inverse_binomial"}
_OPERATIONS |= {"+", "-", "*", "^", "neg"}
_HIGHEST_POWER = 100


def is_of_matrices(operation: Expr) -> bool:
    """Tell whether an operation takes triangles to a triangle."""
    return _OPERATIONS.issuperset(operators(operation))


def _whole_rows(terms: Sequence[int]) -> int:
    return min(_MOST_ROWS, (isqrt(8 * len(terms) + 1) - 1) // 2)


def _lower(size: int, cell: Any) -> Any:
    rows = [[cell(n, k) if k <= n else 0 for k in range(size)] for n in range(size)]
    return flint().fmpq_mat(rows)


def _triangle(terms: Sequence[int], size: int) -> Any:
    return _lower(size, lambda n, k: terms[n * (n + 1) // 2 + k])


def _inverse(matrix: Any) -> Any:
    if not matrix.det():
        raise UndefinedTermError("the triangle has no inverse.")
    return matrix.inv()


def _matrix(operation: Expr, leaves: dict[str, Any], size: int, on_rows: bool) -> Any:
    if not isinstance(operation, Node):
        if operation in leaves:
            return leaves[str(operation)]
        return _lower(size, lambda n, k: int(n == k)) * (1 if operation == "I" else operation)
    if operation.op == "^":
        base, exponent = _matrix(operation.args[0], leaves, size, on_rows), operation.args[1]
        if isinstance(exponent, Node) and exponent.op == "neg":
            base, exponent = _inverse(base), exponent.args[0]
        if not isinstance(exponent, int) or abs(exponent) > _HIGHEST_POWER:
            raise UndefinedTermError("this is no power of a matrix.")
        if "^" in operators(operation.args[0]):
            raise UndefinedTermError("a power of a power may be huge.")
        return (_inverse(base) if exponent < 0 else base) ** abs(exponent)
    first, *others = (_matrix(part, leaves, size, on_rows) for part in operation.args)
    match operation.op:
        case "matrix_product" | "*":
            return first * others[0]
        case "+":
            return first + others[0]
        case "-":
            return first - others[0]
        case "neg":
            return -first
        case "matrix_inverse":
            return _inverse(first)
        case "mirror":
            return _lower(size, lambda n, k: first[n, n - k])
    pascal = _lower(size, comb) if operation.op == "binomial" else _lower(size, comb).inv()
    return first * pascal if on_rows else pascal * first


def _cell(matrix: Any, table: Table, n: int, k: int) -> Fraction | None:
    """A matrix is compared with the terms as they are listed, however they are numbered."""
    place = (table.shape.position(n, k) or 1) - 1
    row = (isqrt(8 * place + 1) - 1) // 2
    if row >= matrix.nrows():
        return None
    value = matrix[row, place - row * (row + 1) // 2]
    return Fraction(int(value.p), int(value.q))


def _variants(operation: Expr, leaves: dict[str, Any], size: int) -> Iterator[Variant]:
    is_transform = any("binomial" in op for op in operators(operation))
    for on_rows in (False, True) if is_transform else (False,):
        value = partial(_cell, _matrix(operation, leaves, size, on_rows))
        yield Variant("applied to each row" * on_rows, partial(cell_trial, value), numbered=False)


def _summands(operation: Expr) -> Iterator[Expr]:
    """Yield what is added. A number among these may mean a multiple of I, or of all ones."""
    for part in walk(operation):
        if isinstance(part, Node) and part.op in ("+", "-"):
            yield from part.args


def check_operation(subject: Subject, operation: Expr) -> Outcome:
    """Compare a triangle with an operation on others. A plain sequence is cut into rows too."""
    names = (leaf for leaf in walk(operation) if isinstance(leaf, str) and leaf != "I")
    cited = {name: subject.other(name) for name in names}
    size = min(_whole_rows(entry.terms) for entry in (subject, *cited.values()))
    if size < _FEWEST_ROWS:
        raise Uncheckable(FEW_TERMS)
    leaves = {name: _triangle(entry.terms, size) for name, entry in cited.items()}
    are_triangles = all(
        len(set(entry.terms)) == 1
        or (entry.shape and entry.shape.stated and entry.shape.sort == "triangle")
        for entry in (subject, *cited.values())
    )
    are_triangles &= not any(isinstance(leaf, int) for leaf in _summands(operation))
    variants = list(_variants(operation, leaves, size))
    for name, entry in cited.items():
        if min(entry.terms) < 0:
            unsigned = leaves | {name: _triangle([*map(abs, entry.terms)], size)}
            others = _variants(operation, unsigned, size)
            variants += [other._replace(words=f"{name} unsigned") for other in others]
    return judged(subject, variants, None if are_triangles else AMBIGUOUS)


def inverse_of(subject: Subject) -> Subject:
    """Return a triangle's entry with the first rows of its matrix inverse for its terms."""
    size = _whole_rows(subject.terms)
    inverse = _inverse(_triangle(subject.terms, size))
    cells = [inverse[n, k] for n in range(size) for k in range(n + 1)]
    if any(cell.q != 1 for cell in cells):
        raise UndefinedTermError("the inverse of the triangle has fractions.")
    return subject.with_terms([int(cell.p) for cell in cells])
