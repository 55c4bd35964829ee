"""The one catalogue of orders, families and transforms.

A definition registers itself here. The recipe parser, the searches, `oeiswb families`, the
table in the docs, the drafts and the property tests all read this registry.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import wraps
from numbers import Number
from typing import Any, Literal, NamedTuple, ParamSpec, TypeAlias, TypeVar

from oeiswb.core import hooks
from oeiswb.core.errors import InputError
from oeiswb.core.inputs import SequenceLike
from oeiswb.core.integers import brief
from oeiswb.core.sequence import Built, Seq

P = ParamSpec("P")
T = TypeVar("T")
Category: TypeAlias = Literal["order", "family", "transform", "table", "sequence"]
# A text with a {field} for each parameter, or a function from the arguments by name to one.
Template: TypeAlias = str | Callable[[Mapping[str, Any]], str]

Sizes: TypeAlias = int | Seq
REQUIRED = inspect.Parameter.empty


class Parameter(NamedTuple):
    """One parameter of a definition. `type` is its annotation, as text."""

    name: str
    type: str
    default: Any
    variadic: bool
    keyword: bool


@dataclass(frozen=True)
class Definition:
    """What the project knows about one name that recipes can use.

    `symbols` and `words` are templates over the parameters' names. From `symbols` follow the
    printed formula and a draft's program; `recipes/formulas/templates.py` describes its language.
    `program` replaces it in programs, where there is a quicker way to the terms.
    `variants` are the parameter values that searches try.
    A family that `selects` only picks source terms, so searches can run it backwards unaided.
    One that `shortens` makes a term from a whole row, so few of its terms can be checked.
    `cost` is what using it takes off a result's score, in bits. An argument that has its
    `neutral` value changes nothing, and costs nothing.
    A definition that `rearranges` only moves its source's terms. It cannot explain an entry that
    is `fame_gap` bits more famous than its source; None leaves that to the judge.
    """

    name: str
    category: Category
    build: Any
    parameters: tuple[Parameter, ...]
    symbols: Template
    words: str
    example: str
    section: str = ""
    cost: float = 4.0
    variants: Sequence[Mapping[str, Any]] = ({},)
    selects: bool = False
    neutral: Mapping[str, int] = field(default_factory=dict)
    rearranges: bool = False
    shortens: bool = False
    fame_gap: float | None = None
    inverse: str = ""
    generator: Callable[..., Any] | None = None
    algebraic: bool = False
    program: Template = ""

    def place(self, position: int) -> Parameter:
        """Return the parameter that takes the argument at a position, counted from 0."""
        places = [parameter for parameter in self.parameters if not parameter.keyword]
        return places[min(position, len(places) - 1)]

    @property
    def usage(self) -> str:
        """Return the call as a manual writes it, without the `order=` of every family."""
        parts = [
            "..." if p.variadic else p.name + ("=" if p.keyword or p.default != REQUIRED else "")
            for p in self.parameters
            if (p.name, p.keyword) != ("order", True)
        ]
        return f"{self.name}({', '.join(parts)})" if parts else self.name


CATALOGUE: dict[str, Definition] = {}


def definitions(category: Category) -> list[Definition]:
    """Return the definitions of one category, in the order of the paper's sections."""
    chosen = (d for d in CATALOGUE.values() if d.category == category)
    return sorted(chosen, key=lambda definition: definition.section)


def parameters_of(function: Callable[..., Any]) -> tuple[Parameter, ...]:
    """Read a signature. Its module must postpone annotations, so that they stay text."""
    return tuple(
        Parameter(
            p.name, p.annotation, p.default, p.kind is p.VAR_POSITIONAL, p.kind is p.KEYWORD_ONLY
        )
        for p in inspect.signature(function).parameters.values()
    )


def _shown(value: Any) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, int):
        return brief(value)
    return str(getattr(value, "label", "<function>"))


def _coerced(function: str, parameter: Parameter | None, value: Any) -> Any:
    """Accept whatever stands for a sequence, and refuse what would only fail later."""
    wanted = parameter.type if parameter else ""
    if wanted == "Order" and not hasattr(value, "unpair"):
        raise InputError(f"{function} needs an order such as oeiswb.square, not {value!r}.")
    is_size = wanted == "Sizes" and isinstance(value, Number)
    if wanted not in ("Seq", "Sizes") or isinstance(value, Seq) or is_size:
        return value
    sequence: Seq = hooks.as_sequence(value)
    return sequence


def _describe(build: Any, function: Callable[..., Any], parameters: Sequence[Parameter]) -> None:
    """Let `help` show what the registered function takes and gives, which `function` does not."""
    wider = {
        "Seq": ("SequenceLike", SequenceLike),
        "Sizes": ("int | SequenceLike", int | SequenceLike),
    }
    widened = {p.name: wider[p.type] for p in parameters if p.type in wider}
    build.__annotations__ = function.__annotations__ | {n: t for n, (_, t) in widened.items()}
    signature, result = inspect.signature(function), function.__annotations__.get("return")
    build.__signature__ = signature.replace(
        parameters=[
            p.replace(annotation=widened[name][0]) if name in widened else p
            for name, p in signature.parameters.items()
        ],
        return_annotation=getattr(result, "__name__", result),
    )


def define(category: Category, **facts: Any) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Register a function under its own name.

    It then takes any `SequenceLike` for a sequence, and what it returns knows how it was built.
    It also takes the `offset` and `first_column` of `recipes/offsets.py`.
    """

    def register(function: Callable[P, T]) -> Callable[P, T]:
        name = function.__name__
        parameters = facts.pop("parameters", None) or parameters_of(function)
        named = {parameter.name: parameter for parameter in parameters}

        @wraps(function)
        def build(*args: Any, **options: Any) -> Any:
            args = tuple(_coerced(name, definition.place(k), v) for k, v in enumerate(args))
            options = {key: _coerced(name, named.get(key), value) for key, value in options.items()}
            if "offset" in options and category != "order":  # it is a matter of recipes
                result: Any = hooks.as_sequence(Built(name, args, options))
            else:
                result = function(*args, **options)
            if any(result is argument for argument in (*args, *options.values())):
                result = copy(result)  # the argument keeps its own name
            shown = [*map(_shown, args), *(f"{k}={_shown(v)}" for k, v in options.items())]
            result.label = f"{name}({', '.join(shown)})"
            result.built = Built(name, args, options)
            return result

        _describe(build, function, parameters)
        definition = CATALOGUE[name] = Definition(name, category, build, parameters, **facts)
        return build

    return register
