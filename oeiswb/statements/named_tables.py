"""Tables that a name defines by a set phrase, such as "Riordan array (1/(1-x), x/(1-x))"."""

import re

from oeiswb.statements.reading import read
from oeiswb.statements.statement import Statement

_LONGEST = 400
_RIORDAN = re.compile(r"(?i)(?:the )?(exponential )?riordan array:? [(\[]([^,]+),([^,]+)[)\]]\.?")
_BY_ENTRY = re.compile(r"Triangle whose \(([a-z]), ?([a-z])\)-th entry is (.+)")


def read_named_table(text: str) -> Statement | None:
    """Read a whole text that is such a phrase. Column k of the array (d, h) has the g.f. d*h^k.

    >>> read_named_table("Riordan array (1, x+x^2).") == read("T(n,k) = [x^n] ((1)*(x+x^2)^k)")
    True
    """
    if len(text) > _LONGEST:
        return None
    if found := _RIORDAN.fullmatch(text):
        exponential, d, h = found.groups()
        return read(f"T(n,k) = {'n!/k!*' if exponential else ''}[x^n] (({d})*({h})^k)")
    if found := _BY_ENTRY.fullmatch(text):
        return read("T({},{}) = {}".format(*found.groups()))
    return None
