"""What a rule may contain, which depends on where it stands in a recipe."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from oeiswb.core.errors import did_you_mean, quoted
from oeiswb.expr.domains import CONSTANTS
from oeiswb.expr.functions import FUNCTIONS, SPELLINGS
from oeiswb.expr.tree import BINDERS, INFINITY, TESTS, Expr, Node

_OPERATORS = frozenset({"+", "-", "*", "/", "^", "mod", *TESTS})
_REAL_FUNCTIONS = [name for name, f in FUNCTIONS.items() if f.analytic and f.real]
_IN_CONSTANTS = frozenset({"+", "-", "*", "/", "^", "neg", *_REAL_FUNCTIONS})
# How each form that binds variables is written.
_USAGE = {
    "sum": ("term", "k", "first", "last"),
    "prod": ("term", "k", "first", "last"),
    "sumdiv": ("term", "d", "n"),
    "prodpe": ("term", "p", "e", "n"),
    "coeff": ("series", "x", "n"),
    "last": ("condition", "k"),
}
_FEWEST_PARTS = {"neg": 1, "cases": 3, "item": 2}


class Language(NamedTuple):
    """The `variables` that a rule may use, the `sequences` that it may call, and its `value`.

    The first variable of a series is its unknown. In an equation, the second is the series that
    is to be found.
    """

    variables: tuple[str, ...]
    sequences: tuple[str, ...] = ()
    value: Literal["number", "constant", "series", "equation"] = "number"
    binders: tuple[str, ...] = ("sum", "prod", "sumdiv", "prodpe", "coeff")

    def faults(self, tree: Expr) -> Iterator[tuple[Expr, str]]:
        """Yield the parts of a tree that are not in the language, each with the reason.

        >>> next(Language(("n",)).faults(Node("gcd", ("n",))))[1]
        'gcd takes 2 to 16 argument(s).'
        """
        if self.value == "equation" and not (isinstance(tree, Node) and tree.op == "=="):
            yield tree, "this must be an equation, such as A == 1 + x*A^2."
        unknown = self.variables[0] if self.value in ("series", "equation") else ""
        waiting = [(tree, self.variables, unknown)]
        while waiting:
            part, names, unknown = waiting.pop()
            if not isinstance(part, Node):
                if isinstance(part, str) and part not in names and part not in CONSTANTS:
                    yield part, _unknown_name(part, names)
                continue
            op, args = part
            if self.value == "constant" and op not in _IN_CONSTANTS:
                allowed = ", ".join([*CONSTANTS, *(f"{name}()" for name in _REAL_FUNCTIONS)])
                hint = did_you_mean(op, _REAL_FUNCTIONS)
                yield part, f"{quoted(op)} is not allowed. Use + - * / ^, {allowed}.{hint}"
            elif op not in _OPERATORS and (reason := self._fault_of_call(op, args, unknown)):
                yield part, reason
            elif op in self.binders:
                term, bound, ends = args[0], args[1 : BINDERS[op] + 1], args[BINDERS[op] + 1 :]
                if op in ("sum", "prod") and unknown and ends[1] == INFINITY:
                    ends = ends[:1]
                waiting += [(end, names, unknown) for end in reversed(ends)]
                inner = str(bound[0]) if op == "coeff" else unknown
                waiting.append((term, (*map(str, bound), *names), inner))
            else:
                waiting += [(argument, names, unknown) for argument in reversed(args)]

    def _fault_of_call(self, name: str, args: tuple[Expr, ...], unknown: str) -> str:
        if name in self.sequences:
            return "" if 1 <= len(args) <= 2 else f"{name} takes an index, or a row and a column."
        if name in self.binders:
            named = all(isinstance(letter, str) for letter in args[1 : BINDERS[name] + 1])
            fits = named and len(args) == len(_USAGE[name])
            return "" if fits else f"write {name}({', '.join(_USAGE[name])})."
        if name == "diff" and (not unknown or args[1:] != (unknown,)):
            return "only a power series has a derivative, which is written diff(A, x)."
        if function := FUNCTIONS.get(name):
            return "" if function.fewest <= len(args) <= function.most else function.arity
        if self.value == "equation" and name == self.variables[1]:
            return "" if len(args) == 1 else f"{name} takes one argument, as in {name}(x^2)."
        if name in _FEWEST_PARTS and len(args) >= _FEWEST_PARTS[name]:
            return ""
        meant = SPELLINGS.get(name.lower())
        hint = f" Write {meant.name}." if meant else did_you_mean(name, FUNCTIONS)
        hint = hint or " `oeiswb families` lists the functions."
        return f"unknown function {quoted(name)}.{hint}"


def _unknown_name(name: str, variables: tuple[str, ...]) -> str:
    if name == INFINITY:
        return "only a sum or a product of power series may run to oo."
    known = "variables here are" if variables else "constants are"
    hint = did_you_mean(name, [*FUNCTIONS, *CONSTANTS] if len(name) > 1 else ())
    return f"unknown name {quoted(name)}; the {known} {', '.join(variables or CONSTANTS)}.{hint}"
