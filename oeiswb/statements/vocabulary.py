"""The words of the grammar. The names of functions are in their records, in `expr/functions`."""

from oeiswb.expr.functions import FUNCTIONS, SPELLINGS

# These are never a factor, so an expression ends before them.
KEYWORDS = frozenset(
    """and or not if then else otherwise for when whenever with where given except but starting
    is odd even prime divides does divisible mod modulo xor in to satisfies
    unless thereafter iff dx dt dz""".split()  # noqa: SIM905
)
BITWISE = {function.infix: name for name, function in FUNCTIONS.items() if function.infix}
LOOPS = dict.fromkeys(("sum", "add", "summation", "sumdiv"), "sum")
LOOPS |= dict.fromkeys(("product", "prod", "mul"), "prod")
CONSTANTS = {"pi": "pi", "phi": "phi", "gamma": "euler", "eulergamma": "euler"}


def is_letter(name: str) -> bool:
    """Tell a letter, perhaps with digits as in a1, from a word and from an A-number."""
    return name[:1].isalpha() and (len(name) == 1 or (len(name) < 4 and name[1:].isdigit()))


def function_named(name: str) -> str | None:
    """Return the function that a name means, in any of its spellings."""
    function = SPELLINGS.get(name.lower())
    return function.name if function else None
