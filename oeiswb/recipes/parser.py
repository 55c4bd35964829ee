"""Reading a recipe. Only names in the catalogue are accepted, and nothing is executed."""

import re
from typing import NamedTuple, NoReturn

import oeiswb.recipes.definitions  # noqa: F401  (fills the catalogue)
from oeiswb.core import anumbers
from oeiswb.core.catalogue import CATALOGUE, REQUIRED, Definition, Parameter
from oeiswb.core.errors import InputError, did_you_mean, quoted
from oeiswb.core.integers import to_int
from oeiswb.core.limits import MAX_NESTING
from oeiswb.core.sequence import naturals
from oeiswb.expr.expressions import ExpressionError
from oeiswb.expr.parameters import RULE_VARIABLES, compiled
from oeiswb.formats.reader import read_terms
from oeiswb.formats.records import canonical
from oeiswb.formats.typed import NUMBER, looks_like_formula
from oeiswb.recipes.building import Library
from oeiswb.recipes.tree import Argument, Call, Entry, Listed, Recipe, call, is_order

_TOKEN = re.compile(
    rf"""\s*(?:(?P<number>{NUMBER.pattern}(?![\w.]))|(?P<name>[^\W\d]\w*)
    |(?P<text>"[^"]*"|'[^']*'|[“”][^“”]*[“”])|(?P<list>\[[^\[\]]*\])|(?P<mark>[\w.]+|\S)|(?P<end>))""",
    re.VERBOSE,
)
_WANTED = {
    "Seq": 'a sequence, such as A000040, [1, 3, 7] or formula("n^2")',
    "Order": "an order, such as square or tiles(3, 2)",
    "int": "an integer",
    "Sizes": "an integer or a sequence",
}

# Every call that gives terms takes these options besides its own.
_INDEXES = {name: Parameter(name, "int", None, False, True) for name in ("offset", "first_column")}


class RecipeError(InputError):
    """A recipe cannot be read. The message points at the place."""

    def __init__(self, text: str, position: int, reason: str) -> None:
        start = max(0, position - 40)
        excerpt = re.sub(r"\s", " ", text[start : position + 30])
        super().__init__(
            f"Recipe, position {position + 1}: {reason}\n  {excerpt}\n  {' ' * (position - start)}^"
        )


class _Token(NamedTuple):
    sort: str
    text: str
    start: int
    end: int


def _type_of(value: Argument) -> str:
    if isinstance(value, int | str):
        return type(value).__name__
    return "Order" if is_order(value) else "Seq"


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.next = self.token_at(0)

    def token_at(self, position: int) -> _Token:
        found = _TOKEN.match(self.text, position)
        assert found and found.lastgroup  # the last alternative matches anywhere
        sort = found.lastgroup
        return _Token(sort, found[sort], found.start(sort), found.end())

    def take(self) -> _Token:
        token, self.next = self.next, self.token_at(self.next.end)
        return token

    def fail(self, position: int, reason: str) -> NoReturn:
        raise RecipeError(self.text, position, reason)

    def unexpected(self, wanted: str) -> NoReturn:
        token = self.next
        found = "the recipe ends" if token.sort == "end" else f"found {quoted(token.text)}"
        if token.text[:1] == ".":
            found += ". Attributes and fractions are not allowed"
        elif token.text in ("[", '"', "'"):
            found += ", which is never closed"
        elif token.text in tuple("+-*/^%"):
            found += '. Write add(A40, A45) for a sum, or formula("n^2") for a formula'
        self.fail(token.start, f"expected {wanted}, but {found}.")

    def value(self, depth: int) -> Argument:
        if self.next.sort in ("mark", "end"):
            self.unexpected("a sequence, an order, an integer or an expression in quotes")
        token = self.take()
        if token.sort == "name":
            return self.named(token, depth)
        try:
            if token.sort == "number":
                return to_int(canonical(token.text))
            if token.sort == "list":
                return Listed(tuple(read_terms(token.text.replace("\n", " "))))
        except InputError as error:
            self.fail(token.start, str(error))
        return token.text[1:-1]

    def named(self, token: _Token, depth: int) -> Recipe:
        if number := anumbers.TYPED.fullmatch(token.text):
            return Entry(int(number[1]))
        if token.text == naturals.label:  # as a sequence built in Python shows itself
            return Entry(27)
        if token.text not in CATALOGUE:
            hint = did_you_mean(token.text, CATALOGUE)
            if re.fullmatch(r"[Aa][0-9O]{3}\w*", token.text):
                hint = " An A-number looks like A000045."
            elif token.text in ("n", "i", "j", "x", "y"):
                hint = ' An expression goes in quotes, as in formula("n^2").'
            hint = hint or " `oeiswb families` lists the names."
            self.fail(token.start, f"unknown name {quoted(token.text)}.{hint}")
        definition = CATALOGUE[token.text]
        if not definition.parameters:
            if self.next.text == "(":
                other = did_you_mean(token.text + "_", set(CATALOGUE) - {token.text})
                self.fail(self.next.start, f"the order {token.text} takes no arguments.{other}")
            return Call(token.text)
        if self.next.text != "(":
            self.unexpected(f"'(', as in {definition.example}")
        if depth >= MAX_NESTING:
            self.fail(token.start, f"nesting is limited to {MAX_NESTING} levels.")
        self.take()
        return self.arguments(definition, depth + 1)

    def arguments(self, definition: Definition, depth: int) -> Call:
        args: list[Argument] = []
        options: dict[str, Argument] = {}
        given: set[str] = set()
        while self.next.text != ")":
            start = self.next.start
            if self.next.sort == "name" and self.token_at(self.next.end).text == "=":
                parameter = self.keyword(definition, given)
                options[parameter.name] = self.argument(definition, parameter, depth)
            else:
                places = [p for p in definition.parameters if not p.keyword]
                if options or (len(args) >= len(places) and not places[-1].variadic):
                    self.fail(
                        start,
                        f"too many arguments for {definition.usage}. "
                        "Options go by name, as in order=square.",
                    )
                parameter = places[min(len(args), len(places) - 1)]
                args.append(self.argument(definition, parameter, depth))
            given.add(parameter.name)
            if self.next.text == ",":
                self.take()
            elif self.next.text != ")":
                self.unexpected("',' or ')'")
        end = self.take()
        for p in definition.parameters:
            if p.default is REQUIRED and not p.variadic and p.name not in given:
                self.fail(
                    end.start,
                    f"{definition.usage} needs `{p.name}`. For example: {definition.example}",
                )
        if "first_column" in given and "offset" not in given:
            self.fail(end.start, "`first_column` needs `offset`, the number of the first row.")
        return call(definition.name, *args, **options)

    def keyword(self, definition: Definition, given: set[str]) -> Parameter:
        token, _ = self.take(), self.take()
        named = {p.name: p for p in definition.parameters if not p.variadic}
        named |= {} if definition.category == "order" else _INDEXES
        if token.text in given:
            self.fail(token.start, f"`{token.text}` is given twice.")
        if token.text not in named:
            hint = did_you_mean(token.text, named) or f" It takes {', '.join(named)}."
            self.fail(token.start, f"{definition.name} has no option {quoted(token.text)}.{hint}")
        return named[token.text]

    def argument(self, definition: Definition, parameter: Parameter, depth: int) -> Argument:
        start = self.next.start
        value = self.value(depth)
        wanted = parameter.type
        accepted = {"Sizes": ("int", "Seq")}.get(wanted, (wanted if wanted in _WANTED else "str",))
        if _type_of(value) not in accepted:
            what = _WANTED.get(wanted, "text in quotes")
            self.fail(start, f"`{parameter.name}` of {definition.name} must be {what}.")
        if wanted in RULE_VARIABLES:
            try:
                compiled(str(value), wanted)
            except ExpressionError as error:
                self.fail(start + 1 + error.position, error.reason)
        return value


def parse(text: str, offset: int | None = None, cache: Library | None = None) -> Recipe:
    """Read a recipe or an order. Bare terms, as `lookup` takes them, are a recipe too.

    So is a formula in the notation of the OEIS. If it has no initial values and no range of its
    own, it counts from `offset`, or from 0. The `cache` has the offsets of entries that it cites.

    >>> print(parse("folded( a27, k=2, order=cantor )"))
    folded(A000027, 2)
    >>> print(parse("1 3 7"))
    [1, 3, 7]
    >>> print(parse("h(0) = 1, h(n) = 4 h(n-1) + 3 n^2"))
    recurrence("4*a(n-1) + 3*n^2", [1], offset=0)
    """
    text = text.replace("\ufeff", "")
    if (number := anumbers.named_in(text)) is not None:
        return Entry(number)
    if looks_like_formula(text, or_polynomial=True):
        from oeiswb.recipes.defining.recipe import recipe_of  # most recipes need no algebra

        return recipe_of(text, offset, cache)
    if re.match(r"\s*(?:[\[{(#%]|" + NUMBER.pattern + ")", text):
        return Listed(tuple(read_terms(text)))
    parser = _Parser(text)
    recipe = parser.value(0)
    if parser.next.sort != "end":
        parser.unexpected("the end of the recipe")
    if not isinstance(recipe, Recipe):
        parser.fail(0, 'expected a sequence. For an expression, write formula("n^2").')
    return recipe
