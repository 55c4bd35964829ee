"""Checking a named transform, such as "Euler transform of A000041".

The phrase says nothing of offsets. So a source may lose its first term or gain one, and the result
may be aligned with the entry in several ways.
"""

from collections.abc import Iterator, Sequence
from itertools import cycle, islice

from oeiswb.audit.series_readings import MOST_DIFFERENCES, judged
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import AMBIGUOUS, FEW_TERMS, Difference, Outcome, unchecked
from oeiswb.core.errors import UndefinedTermError
from oeiswb.expr.budget import spend
from oeiswb.expr.laurent import Laurent, as_number, divided
from oeiswb.expr.rationals import flint
from oeiswb.expr.tree import Expr, Node
from oeiswb.statements.statement import Statement
from oeiswb.statements.transforms import ITSELF

_TERMS = 60  # of a source, and more of a period that is longer
_MOST_TERMS = 200
_MOST_BITS = 2000  # of a term of a source
_FEWEST = 6  # terms on which a transform has to be compared
_FEWEST_AGREEING = 3  # before the first difference, to show that the alignment is the right one
# How many first terms of the result and of the entry are left out, the plainest first.
_ALIGNMENTS = ((0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (2, 0), (1, 2), (2, 1))


def _transformed(name: str, terms: list[int]) -> Iterator[list[int]]:
    spend(len(terms), 10, "a transform")
    if name == "bisection":
        yield from (terms[::2], terms[1::2])
    elif name == "convolution_inverse":
        if terms and abs(terms[0]) == 1:
            inverse = divided(1, Laurent.of(terms, len(terms)))
            assert isinstance(inverse, Laurent)
            yield [int(as_number(c)) for c in inverse.coefficients()]
    elif len(terms) > 1:
        from oeiswb.recipes.building import built  # the catalogue is slow to import
        from oeiswb.recipes.tree import Listed, call

        count = min(len(terms) - (name == "differences"), 20 if name == "reversion" else len(terms))
        try:
            yield built(call(name, Listed(tuple(terms))), None).take(count)
        except UndefinedTermError:  # this start of the source has no transform in the integers
            return


def _readings(subject: Subject, tree: Expr, count: int) -> Iterator[list[int]]:
    """Yield the first terms of a tree, for each way in which its sources may start."""
    if not isinstance(tree, Node):
        source = subject if tree == ITSELF else subject.other(str(tree))
        terms = list(source.terms[:count])
        terms = terms[: next((m for m, t in enumerate(terms) if t.bit_length() > _MOST_BITS), None)]
        yield from (terms, terms[1:], [0, *terms], [1, *terms], terms[2:])
        return
    numbers = [arg for arg in tree.args if isinstance(arg, int)]
    match tree.op:
        case "periodic":
            yield list(islice(cycle(numbers), count))
        case "constant":
            yield numbers + numbers[-1:] * (count - len(numbers))
        case "listed":
            yield from (numbers[:count], numbers[1:count])
        case "convolution":
            for first in islice(_readings(subject, tree.args[0], count), 2):
                for second in islice(_readings(subject, tree.args[1], count), 2):
                    product = flint().fmpz_poly(first) * flint().fmpz_poly(second)
                    yield [int(product[m]) for m in range(min(len(first), len(second)))]
        case name:
            for terms in _readings(subject, tree.args[0], count):
                yield from _transformed(name, terms)


def _differences(
    given: Sequence[int], terms: Sequence[int], skipped: int
) -> tuple[Difference, ...]:
    pairs = enumerate(zip(given, terms, strict=False), skipped + 1)
    wrong = (Difference(position, value) for position, (value, term) in pairs if value != term)
    return tuple(islice(wrong, MOST_DIFFERENCES))


def check(subject: Subject, statement: Statement) -> Outcome:
    """Judge a transform. It fails only in an alignment that some terms bear out."""
    left, right = statement.equations[0].sides
    lists = [part for part in (right, *getattr(right, "args", ())) if isinstance(part, Node)]
    longest = max((len(part.args) for part in lists), default=0)
    count = min(max(_TERMS, longest + _FEWEST), _MOST_TERMS, len(subject.terms) + 3)
    if left == ITSELF:
        pairs = ((given, subject.terms) for given in _readings(subject, right, count))
    else:
        given = next(_readings(subject, right, count))
        pairs = ((given, terms) for terms in _readings(subject, left, count))
    # "Moebius transform is ..." of an entry with offset 0 may speak of b(2*n+1) = a(n).
    is_direct = left == ITSELF or subject.offset > 0
    is_listed = is_direct and any(part.op in ("periodic", "constant") for part in lists)
    fewest = _FEWEST_AGREEING if is_direct else _FEWEST
    best: tuple[tuple[int, int], Outcome] | None = None
    for given, terms in pairs:
        zeros = next((place for place, term in enumerate(terms) if term), 0)
        for omitted, skipped in (*_ALIGNMENTS, (0, zeros), (0, zeros + 1)):
            shared = min(len(given) - omitted, len(terms) - skipped)
            differences = _differences(given[omitted:], terms[skipped : skipped + shared], skipped)
            if shared < _FEWEST:
                if shared > 0 and not differences:
                    return unchecked(FEW_TERMS)
                continue
            outcome = judged(subject, shared, differences, skipped if left == ITSELF else 0)
            if not differences:
                return outcome
            agreeing = differences[0].position - 1 - skipped
            is_few = len(differences) < min(MOST_DIFFERENCES, shared // 3)
            rank = (-len(differences), agreeing)
            is_related = is_few or is_listed or agreeing >= fewest + omitted + skipped
            if is_related and (best is None or rank > best[0]):
                best = (rank, outcome)
    if best is None:
        return unchecked(AMBIGUOUS)
    if left == ITSELF:
        return best[1]
    return best[1]._replace(expected=None, differences=())  # they are not the entry's terms
