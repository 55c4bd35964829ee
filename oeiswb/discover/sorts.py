"""The sort of a formula that was found, and the sorts that a line of an entry seems to be of.

A line is sorted by its looks, so this works where it cannot be read. It errs towards seeing a
formula: one that is wrongly seen only holds a finding back.
"""

import re
from enum import Enum

from oeiswb.expr.tree import BINDERS, Expr, Node, operators, variables, walk
from oeiswb.recipes.formulas.formula import Formula


class Sort(Enum):
    CLOSED = "closed form"
    SUM = "sum or product"
    RECURRENCE = "recurrence"
    SERIES = "generating function"
    MULTIPLICATIVE = "multiplicative rule"


_SERIES = re.compile(
    r"(?i:g\. ?f\b|generating func|expansion of|riordan|euler transform|(?:molien|poincar.) series)"
    r"|\b[A-Z]\([xqtz]\) ?="
)
_RECURRENCE = re.compile(
    r"(?i:recurren|recursi|\bperiod(?:ic)?\b|\brepeat|pascal's rule)"
    r"|\b[a-bd-zABD-Z] ?[(\[_]\{?(?:[a-z], ?)?\d?[a-z] ?[-+] ?\d.*=|"
    r"=.*\b[a-bd-zABD-Z] ?[(\[_]\{?(?:[a-z], ?)?\d?[a-z] ?[-+] ?\d"
)
_MULTIPLICATIVE = re.compile(r"(?i)\bmultiplicative\b|dirichlet g|a\(p\^")
_TRANSFORM = re.compile(r"(?i)\b(?:transform|convolution|partial sums) of\b")
_NEXT_SENTENCE = re.compile(r"(?<![. ]f)\. +|; +")
_SUMS = re.compile(r"(?i)\b(?:sum|prod(?:uct)?|integral)(?:_| ?[({])")
# Not "a(n) = number of ...", which is a definition in words.
_GIVES_THE_TERM = re.compile(
    r"\b[aATt] ?\([a-z](?: ?[-+] ?\d)?(?:, ?[a-z])?\) ?:?=(?! ?[A-Za-z-]{2,} [A-Za-z])"
)
_NO_FORMULA = re.compile(r"~|[<>]|(?i:\blim|asympt|\(start\)|\(end\))|==")
_EQUATES = re.compile(
    r"(?i)\b(?:same as|essentially|equals|duplicate|identical|version of|shifted|transpose of)\b"
    r".{0,40}\bA\d{6}"
)
_WORD = re.compile(r"\b[A-Za-z]{3,}\b(?! ?\()")
_OPERATION = re.compile(r"[\^!*]|\dn\b|\bn ?[-+/]|\b(?:C|[Bb]inomial) ?\(")
_WORDS_AROUND_A_FORMULA = 3  # as in "Binomial coefficient C(4n,n-10)"


def sorts_of_line(line: str, *, is_formula: bool = False, is_name: bool = False) -> set[Sort]:
    """Return the sorts of formula that a line may hold.

    One of the formula section `is_formula` even without "a(n) =", and so may a name be.

    >>> [sort.value for sort in sorts_of_line("a(n) = Sum_{k<n} wt(k). - _Ann Lee_")]
    ['sum or product']
    >>> sorts_of_line("a(n) = number of trees with n nodes.")
    set()
    """
    first, *others = _NEXT_SENTENCE.split(line)
    sorts = _sorts_of_sentence(first, is_formula, is_name)
    return sorts.union(*(_sorts_of_sentence(other, False, False) for other in others))


def _sorts_of_sentence(line: str, is_formula: bool, is_name: bool) -> set[Sort]:
    patterns = {
        Sort.SUM: _TRANSFORM,
        Sort.SERIES: _SERIES,
        Sort.RECURRENCE: _RECURRENCE,
        Sort.MULTIPLICATIVE: _MULTIPLICATIVE,
    }
    sorts = {sort for sort, pattern in patterns.items() if pattern.search(line)}
    if is_name:
        is_bare = _OPERATION.search(line) and len(_WORD.findall(line)) <= _WORDS_AROUND_A_FORMULA
    else:
        is_bare = is_formula and not _NO_FORMULA.search(line)
    # A chain such as a(n) = 2*a(n-1) = 2^n has an explicit formula beside its recurrence.
    has_room = not sorts or (sorts == {Sort.RECURRENCE} and line.count(" = ") > 1 and is_formula)
    if has_room and (is_bare or _GIVES_THE_TERM.search(line)):
        sorts.add(Sort.SUM if _SUMS.search(line) else Sort.CLOSED)
    return sorts


def equates_entries(line: str) -> bool:
    """Tell a line such as "Essentially the same as A000045", which lends that entry's formulas."""
    return bool(_EQUATES.search(line))


def sort_of(formula: Formula) -> Sort:
    """Return the sort of a formula that was found."""
    main = formula.clauses[0]
    used = {op for clause in formula.clauses for op in operators(clause.body)}
    if formula.is_series or "coeff" in used:
        return Sort.SERIES
    if main.name in operators(main.body):
        return Sort.RECURRENCE
    if "prodpe" in used:
        return Sort.MULTIPLICATIVE
    return Sort.CLOSED if BINDERS.keys().isdisjoint(used) else Sort.SUM


def has_constant_coefficients(formula: Formula) -> bool:
    """Tell whether a formula is a recurrence in which no earlier term is scaled by an index."""
    main = formula.clauses[0]

    def has_term(expr: Expr) -> bool:
        return main.name in operators(expr)

    products = (p for p in walk(main.body) if isinstance(p, Node) and p.op in ("*", "/"))
    return has_term(main.body) and all(
        sum(bool(variables(factor)) for factor in product.args) == 1
        for product in products
        if has_term(product)
    )
