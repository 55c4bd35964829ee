"""Finding the formulas in a line that is partly prose.

Each passage is read whole, but the prose around it is not, and may restrict it. So what is found
here is only a candidate, which the terms must bear out.
"""

import re
from collections.abc import Iterator
from contextlib import suppress

from oeiswb.statements.reading import read
from oeiswb.statements.statement import Statement
from oeiswb.statements.tokens import CLOSING, END, NAME, OPENING, NotUnderstood, tokens_of
from oeiswb.statements.vocabulary import is_letter

_LONGEST_LINE = 1000
_LABEL = re.compile(r"(?i)\b(?:[eo]\.)?g\.f\.|(?:exponential )?generating function|^expansion of")
_REMARK = re.compile(r" [(\[{][A-Za-z]{2,}[ .]")  # as in "(see the program)"
_WITHIN_A_FORMULA = frozenset({"mod", "XOR", "AND", "OR", "Pi"})


def _passages(line: str) -> Iterator[tuple[int, str]]:
    """Cut a line at its punctuation and its words, outside brackets. Each part has its position."""
    tokens, depth, start = tokens_of(line), 0, 0
    for place, (sort, text, position, _) in enumerate(tokens):
        depth += (text in OPENING) - (text in CLOSING)
        after = tokens[min(place + 1, len(tokens) - 1)]
        is_word = sort == NAME and not is_letter(text) and text not in _WITHIN_A_FORMULA
        is_word &= after.spaced or after.text in ",.:;"
        is_remark = text in OPENING and depth == 1 and _REMARK.match(line, position - 1)
        if sort == END or is_remark or (depth <= 0 and (is_word or text in (",", ";", ":", "."))):
            if passage := line[start:position].strip():
                yield start, passage
            start = after.start


def statements_in(line: str) -> Iterator[Statement]:
    """Yield a line's statement, or else those of its passages. A g.f. keeps its label.

    >>> [len(s.equations[0].sides) for s in statements_in("We have a(n) = 2^n = A000079(n), too.")]
    [3]
    """
    line = line[:_LONGEST_LINE]
    if "=" not in line and not _LABEL.search(line):
        return
    with suppress(NotUnderstood):
        yield read(line)
        return
    for start, passage in _passages(line):
        labels = _LABEL.findall(line, 0, start)
        if labels or "=" in passage:
            with suppress(NotUnderstood):
                yield read(f"{labels[-1]}: {passage}" if labels else passage)
            with suppress(NotUnderstood):
                if labels and "=" in passage:
                    yield read(passage)
