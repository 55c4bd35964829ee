"""The record that holds everything that is known about one function."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from inspect import cleandoc
from typing import Any, TypeVar

from oeiswb.expr.tree import Expr

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Function:
    """A function's values, the names by which people call it, and how it is printed."""

    name: str  # in trees, and so in rules
    call: Callable[..., Any]  # its exact value, which refuses a huge result before the work
    fewest: int = 1  # arguments
    most: int = 1
    rational: bool = False  # whether its arguments may be fractions, or must be integers
    whole: bool = True  # whether its value is always an integer
    analytic: bool = False  # whether its value at a fraction is irrational, as a rule
    series: Callable[..., Any] | None = None  # its value on FLINT's power series
    real: Callable[..., Any] | None = None  # its value on FLINT's real balls

    # Other names in the OEIS, SymPy, Maple, Mathematica and PARI, in any case. A name that means
    # different things in two of them is left out, so that it is refused and not misread.
    spellings: str = ""  # separated by spaces
    # Names that take other arguments, each with the function from those to a tree.
    variants: Mapping[str, Callable[..., Expr]] = field(default_factory=dict)

    oeis: str = ""  # its name in the OEIS's plain text; by default, `name`
    form: str = ""  # a notation instead of a call, with {} for each argument
    infix: str = ""  # or a word between its arguments
    latex: str = ""  # a symbol for its name, or a notation with {} for each argument
    sympy: str | Callable[..., Any] = ""  # SymPy's name, or a function of (sympy, *arguments)
    python: str = ""  # its definition for a drafted program, unless the standard library has it

    @property
    def arity(self) -> str:
        """Say how many arguments it takes."""
        count = str(self.fewest) if self.fewest == self.most else f"{self.fewest} to {self.most}"
        return f"{self.name} takes {count} argument(s)."


FUNCTIONS: dict[str, Function] = {}


def record(name: str, call: Callable[..., Any], *arity: int, **facts: Any) -> None:
    """Add a function to `FUNCTIONS`. Its `arity` is one number, or the fewest and the most."""
    facts = {"oeis": name, **facts, "python": cleandoc(facts.get("python", ""))}
    fewest, most = min(arity, default=1), max(arity, default=1)
    FUNCTIONS[name] = Function(name, call, fewest, most, **facts)


def recorded(*arity: int, **facts: Any) -> Callable[[F], F]:
    """Add the function that follows to `FUNCTIONS`, under its own name."""

    def register(call: F) -> F:
        record(call.__name__, call, *arity, **facts)
        return call

    return register
