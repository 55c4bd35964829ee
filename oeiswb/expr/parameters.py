"""The rules that a definition may take as arguments, and the letters that each may use."""

from collections.abc import Callable
from typing import TypeAlias

from oeiswb.expr.closed_forms import LANGUAGES, closed_form
from oeiswb.expr.expressions import Expression, expression

# A parameter's annotation tells the parser what a recipe may put there.
CellRule: TypeAlias = str | Callable[[int, int], int]
PairRule: TypeAlias = str | Callable[[int, int], int]
TermRule: TypeAlias = str | Callable[[int], int]
RecurrenceRule: TypeAlias = str
TableRule: TypeAlias = str
RowRule: TypeAlias = str
PrimePowerRule: TypeAlias = str
ValueRule: TypeAlias = str
SeriesRule: TypeAlias = str
SeriesFactor: TypeAlias = str
SeriesEquation: TypeAlias = str
Constant: TypeAlias = str
RULE_VARIABLES = {
    "CellRule": ("i", "j"),
    "PairRule": ("x", "y"),
    "TermRule": ("n",),
    "RecurrenceRule": ("n",),
    "TableRule": ("n", "k"),
    "RowRule": ("n",),
    "PrimePowerRule": ("p", "e"),
    "ValueRule": ("x",),
    **{name: language.names for name, language in LANGUAGES.items()},
}
SOURCE_LETTERS = ("a", "b", "c", "d", "e", "f", "g", "h")
# The sequences that a rule may call: first the one that it defines, and then its sources.
RULE_SEQUENCES = {"RecurrenceRule": ("a",), "TableRule": ("T", *SOURCE_LETTERS)}


def compiled(text: str, parameter_type: str) -> Expression:
    """Read the rule that was given for a parameter of some type, such as "CellRule"."""
    if parameter_type in LANGUAGES:
        return closed_form(text, parameter_type)
    return expression(text, RULE_VARIABLES[parameter_type], RULE_SEQUENCES.get(parameter_type, ()))
