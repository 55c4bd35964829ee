"""A line that has several statements, such as "a(n) = 2*a(n-1). G.f.: 1/(1-2*x)."

Each generating function is a statement of its own, and so are the equations between them.
"""

import re
from collections.abc import Collection
from dataclasses import replace

from oeiswb.statements.reading import read
from oeiswb.statements.statement import Statement

_SERIES = r"(?i:(?:dirichlet |[eo]\.)?g\.f\b|(?:exponential )?generating function)"
_PREFIX = r"(?i:(?:conjecture|empirical|also|the):? )*"
_LABELLED = re.compile(_PREFIX + _SERIES)
_BREAK = re.compile(
    rf"[.;,]\s+(?:and |with )?(?={_PREFIX}{_SERIES})"
    rf"|(?<!\.f)(?<!\.)[.;]\s+(?={_PREFIX}(?:a\(n\) ?[=~]|Recurrence|D-finite))"
)


def _sentences(text: str) -> list[tuple[int, int]]:
    """Return where each statement begins and ends."""
    spans, start = [], 0
    for found in _BREAK.finditer(text):
        is_series = _LABELLED.match(text, start) or _LABELLED.match(text, found.end())
        if is_series or not text.startswith("a(", found.end()):
            spans.append((start, found.start()))
            start = found.end()
    return [*spans, (start, len(text))]


def read_all(text: str, alternatives: Collection[int] = ()) -> list[Statement]:
    """Read all the statements of a text, or raise `NotUnderstood`.

    >>> [s.series for s in read_all("a(n) = 2*a(n-1), a(0) = 1. G.f.: 1/(1-2*x).")]
    [None, 'g.f.']
    """
    statements: list[Statement] = []
    for start, end in _sentences(text):
        statement = read(" " * start + text[start:end], alternatives)  # so positions are kept
        if statements and statements[-1].conjecture:
            statement = replace(statement, conjecture=True)
        statements.append(statement)
    return statements
