"""The usual readings of a statement about a sequence. It fails only if none of them holds."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

from oeiswb.audit.assertions import OWN, Assertions, is_own
from oeiswb.audit.subject import Subject
from oeiswb.audit.table_cells import readings as numberings
from oeiswb.audit.verdict import FREE_LETTER, Uncheckable
from oeiswb.core.anumbers import CITED
from oeiswb.entries.shape import Shape
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.tree import Expr, Node, node, operators, parsed, substituted, variables
from oeiswb.statements.statement import Equation
from oeiswb.statements.vocabulary import is_letter

_MOST_GUESSES = 8
# What a letter usually means when nothing defines it, by its number of arguments, x and y.
LETTERS = {
    ("F", 1): ["fibonacci(x)"],
    ("L", 1): ["lucas(x)"],
    ("p", 1): ["numbpart(x)", "prime(x)"],
    ("P", 1): ["numbpart(x)", "prime(x)"],
    ("d", 1): ["tau(x)"],
    ("B", 1): ["bernoulli(x)", "bell(x)"],
    ("H", 1): ["harmonic(x)"],
    ("T", 1): ["x*(x+1)/2"],
    ("c", 1): ["catalan(x)"],
    ("c", 2): ["binomial(x,y)"],
    ("S", 2): ["stirling2(x,y)", "stirling1(x,y)"],
    ("s", 2): ["stirling1(x,y)", "abs(stirling1(x,y))"],
    ("S1", 2): ["stirling1(x,y)", "abs(stirling1(x,y))"],
    ("S2", 2): ["stirling2(x,y)"],
}
_CONSTANTS = {"phi": "(1 + sqrt(5))/2", "i": "sqrt(-1)", "I": "sqrt(-1)"}
BEYOND_DOUBT = frozenset({"F", "L"})
# Other meanings of a function or an operator of the arguments x and y.
OTHER_MEANINGS = {
    ("binomial", 2): {
        "binomial(n,k) = 0 for n < 0": "0 if x < 0 else binomial(x,y)",
        "binomial(n,k) = binomial(n,n-k) for k < 0": "binomial(x,x-y) if y < 0 else binomial(x,y)",
        "binomial(-1,-1) = 1": "1 if x == y else 0 if x < 0 else binomial(x,y)",
    },
    ("/", 2): {"/ as integer division": "floor(x/y)"},
    ("^", 2): {"0^0 = 0": "0 if x == 0 else x^y"},
    ("stirling1", 2): {"unsigned Stirling numbers": "abs(stirling1(x,y))"},
    ("eulerian", 2): {
        "Eulerian numbers from column 1": "eulerian(x,y-1)",
        "Eulerian numbers from column 0": "eulerian(x,y+1)",
    },
    ("bernoulli", 1): {"B(1) of the other sign": "(-1)^x*bernoulli(x)"},
    ("sigma", 2): {"sigma(k,n) for sigma_k(n)": "sigma(y,x)"},
    ("catalan", 1): {"C(n) as the central binomial coefficient": "binomial(2*x,x)"},
    ("factorial", 1): {"x! as Gamma(x+1)": "gamma(x+1)"},
}
# What an entry may list of a formula's values, if its name has the word.
_LISTED = {"numerator": "numerator", "denominator": "denominator"}
_LISTED |= dict.fromkeys(("absolute", "unsigned"), "abs")


class Reading(NamedTuple):
    """Some `assertions`, with the `words` for how they were read.

    With `zero_outside`, a term before an offset, or at a fraction, is 0. `offsets` are guessed for
    those cited entries whose own are not cached, and `shapes` number the cells of cited tables.
    """

    assertions: Assertions
    words: str | None = None
    zero_outside: bool = False
    offsets: Mapping[str, int] = {}
    is_plain: bool = True
    shapes: Mapping[str, Shape] = {}


def meaning(call: tuple[str, int], formula: str) -> Callable[[Expr], Expr]:
    def change(part: Expr) -> Expr:
        if isinstance(part, Node) and (part.op, len(part.args)) == call:
            return substituted(parsed(formula), dict(zip("xy", part.args, strict=False)))
        return part

    return change


_GENERAL_BINOMIAL = meaning(("binomial", 2), "0 if y < 0 else pochhammer(x-y+1,y)/factorial(y)")


def _calls(said: Assertions) -> dict[tuple[str, int], None]:
    return {(p.op, len(p.args)): None for p in said.parts() if isinstance(p, Node)}


def _with_constants(said: Assertions) -> Assertions:
    """Take phi for the golden ratio, and i for sqrt(-1) unless it is an index."""
    parts = [part for part in said.parts() if isinstance(part, Node) or part in _CONSTANTS]
    indexes = {
        letter
        for part in parts
        if isinstance(part, Node) and part.op == OWN
        for letter in variables(part)
    }
    values = {
        name: parsed(_CONSTANTS[name]) for name in _CONSTANTS.keys() - indexes if name in parts
    }
    if not values:
        return said
    return said._replace(
        equations=tuple(
            replace(equation, sides=tuple(substituted(side, values) for side in equation.sides))
            for equation in said.equations
        )
    )


def _of_any_top(part: Expr) -> Expr:
    """Give binomial(x,k) its value for a fraction x, as in binomial(1/2,k)."""
    match part:
        case Node("binomial", (top, _)) if "/" in operators(top):
            general = _GENERAL_BINOMIAL(part)
            return node("cases", node("==", node("denominator", top), 1), part, general)
    return part


def plain_readings(subject: Subject, said: Assertions) -> Iterator[Reading]:
    """Yield a reading for each usual meaning of the letters, and each likely unknown offset."""
    defined = {OWN, *(e.sides[0].op for e in said.helpers if isinstance(e.sides[0], Node))}
    calls = _calls(said)
    letters = [c for c in calls if is_letter(c[0]) and c[0] not in defined | FUNCTIONS.keys()]
    if not LETTERS.keys() >= set(letters):
        raise Uncheckable(FREE_LETTER)
    cited = {name: subject.other(name) for name, _ in calls if CITED.fullmatch(name)}
    unknown = [name for name, entry in cited.items() if not entry.indexing.offset_stated]
    is_sure = said.sure and not unknown and all(n in BEYOND_DOUBT or n == "S2" for n, _ in letters)
    said = _with_constants(said)
    if {("binomial", 2), ("/", 2)} <= calls.keys():
        said = said.changed(_of_any_top)
    meanings = islice(product(*map(LETTERS.__getitem__, letters)), _MOST_GUESSES)
    guesses = product(meanings, islice(product((0, 1), repeat=len(unknown)), _MOST_GUESSES))
    for formulas, firsts in islice(guesses, _MOST_GUESSES):
        meant, offsets = said._replace(sure=is_sure), dict(zip(unknown, firsts, strict=True))
        words = [f"{name} counted from {first}" for name, first in offsets.items()]
        for call, formula in zip(letters, formulas, strict=True):
            meant = meant.changed(meaning(call, formula))
            if call[0] not in BEYOND_DOUBT:
                words.append(f"{call[0]}({','.join('xy'[: call[1]])}) = {formula}")
        yield Reading(meant, ", ".join(words) or None, offsets=offsets)


def _of_the_values(equation: Equation, function: str) -> Equation:
    """Turn a(n) = x into a(n) = function(x)."""
    first, *others = equation.sides
    if not is_own(first) or equation.is_initial_value:
        return equation
    return replace(equation, sides=(first, *(node(function, side) for side in others)))


def _congruence(equation: Equation) -> Equation:
    match equation.sides:
        case left, Node("mod", (right, modulus)) if equation.modulus is None:
            return replace(equation, sides=(left, right), modulus=modulus)
    return equation


def _reaching_further(part: Expr) -> Expr:
    """Take what is added to a modulus, or the number added to a sum or a product, into it."""
    match part:
        case Node("+" | "-" as op, (Node("mod", (value, modulus)), more)):
            return node("mod", value, node(op, modulus, more))
        case Node("+" | "-" as op, (Node("sum" | "prod" as loop, (term, *ends)), int(more))):
            return node(loop, node(op, term, more), *ends)
    return part


def _sharing_a_range(equations: tuple[Equation, ...]) -> tuple[Equation, ...]:
    """Give the only condition in a statement to all the equations that have its letters."""
    tests = {equation.condition for equation in equations if equation.condition is not None}
    if len(tests) != 1 or any(equation.otherwise for equation in equations):
        return equations
    (test,) = tests
    return tuple(
        replace(e, condition=test) if variables(test) <= e.variables else e for e in equations
    )


def _zero_at_fractions(part: Expr) -> Expr:
    match part:
        case Node("binomial", (_, index)) if "/" in operators(index):
            return node("cases", node("==", node("denominator", index), 1), part, 0)
        case Node(name, (index,)) if name == OWN or CITED.fullmatch(name) or name in FUNCTIONS:
            takes_fractions = name in FUNCTIONS and (
                FUNCTIONS[name].rational or FUNCTIONS[name].analytic
            )
            if "/" in operators(index) and not takes_fractions:
                return node("cases", node("==", node("denominator", index), 1), part, 0)
    return part


def other_readings(subject: Subject, plain: Reading, has_values: bool) -> Iterator[Reading]:
    """Yield the readings by other conventions, one convention at a time.

    Unless the plain reading `has_values`, only those that define more values are of use.
    """
    said = plain.assertions

    def reading(words: str, assertions: Assertions, zero_outside: bool = False) -> Reading:
        words = ", ".join(filter(None, (plain.words, words)))
        return Reading(assertions, words, zero_outside, plain.offsets, is_plain=False)

    def each(change: Callable[[Equation], Equation]) -> Assertions:
        return said._replace(equations=tuple(map(change, said.equations)))

    yield reading("terms outside a sequence as 0", said.changed(_zero_at_fractions), True)
    if not has_values:
        return
    for word, function in _LISTED.items():
        if word in subject.name.lower():
            listed = each(lambda equation, f=function: _of_the_values(equation, f))  # type: ignore[misc]
            yield reading(f"the entry lists {function}(...) of the formula", listed)
    if (congruent := each(_congruence)) != said:
        yield reading("a congruence", congruent)
    if (shared := _sharing_a_range(said.equations)) != said.equations:
        yield reading("one range for all its equations", said._replace(equations=shared))
    if (further := said.changed(_reaching_further)) != said:
        yield reading("the less usual grouping", further)
    calls = _calls(said)
    for name, count in calls:
        if CITED.fullmatch(name) and (shape := subject.other(name).shape):
            for first in (0, 1) if count == 1 else ():
                flat = reading(f"the terms of {name} counted from {first}", said)
                yield flat._replace(offsets={**plain.offsets, name: first})
            for other, words in numberings(shape)[1:] if count == 2 else ():
                yield reading(f"{name} {words}", said)._replace(shapes={name: other})
    if any(name in FUNCTIONS and FUNCTIONS[name].analytic for name, _ in calls):
        calls.pop(("/", 2), None)  # real numbers are not divided as integers
    for call in calls:
        for words, formula in OTHER_MEANINGS.get(call, {}).items():
            yield reading(words, said.changed(meaning(call, formula)))
