"""What a formula says, as a value."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

from oeiswb.core.errors import InputError
from oeiswb.expr.tree import Expr, Node, variables

Series: TypeAlias = Literal["g.f.", "e.g.f.", "Dirichlet g.f.", "transform"]
Shape: TypeAlias = Literal["triangle", "array downwards", "array upwards"]

ELLIPSIS = Node("...")  # the last summand of 1 + x + 2*x^2 + ...


class DefinitionError(InputError):
    """A statement was read, but does not define terms."""


@dataclass(frozen=True)
class Equation:
    """A chain x = y = z, or a bare expression, which has one side.

    It is stated only where its `condition` holds: a range such as n > 1, or a case such as
    "n is even". With `otherwise` it is stated where the cases before it are not.
    The `relation` of an asymptotic law is "~", and a congruence has a `modulus`.
    """

    sides: tuple[Expr, ...]
    condition: Expr | None = None
    otherwise: bool = False
    relation: Literal["=", "~"] = "="
    modulus: Expr | None = None

    @property
    def variables(self) -> frozenset[str]:
        """The letters that are free in its sides."""
        return frozenset().union(*map(variables, self.sides))

    @property
    def is_initial_value(self) -> bool:
        """Whether it speaks of single terms, as a(0) = a(1) = 1 does."""
        return len(self.sides) > 1 and isinstance(self.sides[0], Node) and not self.variables


class Doubt(NamedTuple):
    """A `position` in the text at which people mean either of two things, and the `question`."""

    position: int
    question: str


@dataclass(frozen=True)
class Statement:
    """The `equations` of a text in their order, and the `helpers` that "where" introduces.

    With a label of a `series`, the first equation gives that generating function or an equation
    for it, and `series_name` is what the label calls it, such as A(x). The other labels say that
    the statement is a `conjecture`, that the sequence is `multiplicative`, or a table's `shape`.
    An `expansion` ("Expansion of") promises neither an offset nor a sort of series.
    Where there are `doubts`, the likelier reading was taken.
    """

    equations: tuple[Equation, ...]
    helpers: tuple[Equation, ...] = ()
    series: Series | None = None
    series_name: Expr | None = None
    shape: Shape | None = None
    multiplicative: bool = False
    conjecture: bool = False
    doubts: tuple[Doubt, ...] = ()
    expansion: bool = False

    def with_equations(self, *equations: Equation) -> "Statement":
        """Return the statement with other equations, and the same labels and helpers."""
        return replace(self, equations=equations)

    @property
    def initial_values(self) -> tuple[Equation, ...]:
        """The equations that speak of single terms."""
        return tuple(equation for equation in self.equations if equation.is_initial_value)

    @property
    def rules(self) -> tuple[Equation, ...]:
        """The other equations."""
        return tuple(equation for equation in self.equations if not equation.is_initial_value)
