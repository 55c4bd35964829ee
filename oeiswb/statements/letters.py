"""Telling which letters of a text name sequences, and which are variables.

In n(n+1) the bracket is a factor, and in h(n+1) it is an argument. Only the rest of the text can
tell: a letter is a variable if it also stands alone, unless the text defines it, as in x(0) = 1.
"""

from collections.abc import Collection
from itertools import pairwise

from oeiswb.statements.tokens import CLOSING, NAME, OPENING, Token
from oeiswb.statements.vocabulary import KEYWORDS, function_named, is_letter

_USUAL_VARIABLES = frozenset("nkx")
_AFTER_A_FUNCTION = frozenset("([_'")
_DEFINING = frozenset({"=", "==", "satisfies"})
_BEFORE_A_HELPER = frozenset({"where", "with", "and", ",", ";", "Let", "let"})
_LONGEST_RUN = 3  # of letters that are factors, as in nkT(n-1,k)


def is_defined_at(tokens: list[Token], place: int) -> bool:
    """Tell whether `f(...) =` begins here, with no f in the brackets."""
    depth = 0
    for later in range(place + 1, len(tokens)):
        text = tokens[later].text
        depth += (text in OPENING) - (text in CLOSING)
        if text == tokens[place].text:
            return False
        if depth <= 0:
            return text in CLOSING and tokens[later + 1].text in _DEFINING
    return False


def _worded_indexes(after: list[Token]) -> list[str]:
    """Return the indexes of A(row,col), given the tokens after its bracket."""
    is_pair = [token.text for token in after[1::2]] == [",", ")"]
    return [t.text for t in after[::2] if is_pair and t.sort == NAME and len(t.text) > 1]


def sorted_letters(tokens: list[Token]) -> tuple[set[str], set[str]]:
    """Return the names that a text defines, and its variables.

    >>> from oeiswb.statements.tokens import tokens_of
    >>> defined, variables = sorted_letters(tokens_of("x(m) = m(m+1) + f(m)"))
    >>> defined, sorted(variables)
    ({'x'}, ['k', 'm', 'n'])
    """
    defined: set[str] = set()
    alone = set(_USUAL_VARIABLES)
    for place, (sort, text, _, _) in enumerate(tokens):
        if sort != NAME or text in defined:
            continue
        if tokens[place + 1].text not in _AFTER_A_FUNCTION:
            if is_letter(text) and text.islower() and text != "a":
                alone.add(text)
        elif (not place or tokens[place - 1].text not in "+-*/^)") and is_defined_at(tokens, place):
            defined.add(text)
            if tokens[place + 1].text == "(":
                alone.update(_worded_indexes(tokens[place + 2 : place + 6]))
    return defined, alone - defined


def named_constants(tokens: list[Token], explained: Collection[str]) -> set[str]:
    """Return the names that are never called, and that are `explained` or set: "where beta = 2"."""
    named, called = set(explained), set()
    for place, (token, after) in enumerate(pairwise(tokens)):
        if after.text in _AFTER_A_FUNCTION:
            called.add(token.text)
        elif after.text == "=" and place and tokens[place - 1].text in _BEFORE_A_HELPER:
            is_word = token.sort == NAME and token.text.isalpha() and len(token.text) > 1
            named.update([token.text] if is_word and token.text not in KEYWORDS else [])
    return named - called


def with_factors_apart(tokens: list[Token], defined: set[str], variables: set[str]) -> list[Token]:
    """Cut nk into n and k, and xA(x) into x and A(x)."""
    cut = []
    for token in tokens:
        text = token.text
        if (
            token.sort == NAME
            and 1 < len(text) <= _LONGEST_RUN
            and variables.issuperset(text[:-1])
            and (text[-1] in variables or text[-1] in defined or text[-1] in "aTFC")
            and not (text in KEYWORDS or text in defined or function_named(text))
            and text not in variables
        ):
            cut.append(token._replace(text=text[0]))
            cut += (Token(NAME, c, token.start + m) for m, c in enumerate(text[1:], 1))
        else:
            cut.append(token)
    return cut
