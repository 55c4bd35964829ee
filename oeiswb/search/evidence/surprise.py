"""Evidence: how surprising some terms are, in bits, to someone who knows no rule for them.

Floats here only rank results. Whether a recipe agrees is decided by exact integers, in `compare`.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from math import log2
from operator import sub

from oeiswb.search.evidence.prices.terms import (
    CONSTANT_SHARE,
    FIRST_TRUST,
    MAX_TERM_BITS,
    SAME_RATIO_CHANCE,
    SCORED_TERMS,
    SWITCH_CHANCE,
)

_LEAST_CHANCE = 2**-MAX_TERM_BITS
# The prior chance of an integer with so many binary digits. Over all integers it sums to under 1.
_LONGEST = 200
_PRIORS = [1 / 3] + [4 / 3 / ((size + 1) * (size + 2) * 2**size) for size in range(1, _LONGEST)]


def _expected(seen: dict[int, int], value: int, count: int) -> float:
    """Return the chance of a value after `count` others, and add it to those seen.

    This is Witten and Bell's rule: (times seen + d * prior) / (count + d), where d - 1 distinct
    values have been seen. The prior falls with the number of binary digits.
    """
    times, novelty, size = seen.get(value, 0), len(seen) + 1, value.bit_length()
    seen[value] = times + 1
    return (times + novelty * _PRIORS[size if size < _LONGEST else -1]) / (count + novelty)


def surprises(terms: Sequence[int]) -> list[float]:
    """Return -log2 of each term's chance, for an observer who has seen only the earlier terms.

    The observer mixes four guessers: one expects values that it has seen, one differences, one
    second differences, and one the last ratio again. Trust moves to whichever has been right.

    >>> round(sum(surprises(range(1, 41)))) < 20 < round(sum(surprises([2, 7, 1, 8, 2, 8, 1])))
    True
    """
    values: dict[int, int] = {}
    steps: dict[int, int] = {}
    bends: dict[int, int] = {}
    by_value, by_step, by_bend, by_ratio = FIRST_TRUST
    shared, bits = SWITCH_CHANCE / len(FIRST_TRUST), []
    last = before = 0
    for count, term in enumerate(terms[:SCORED_TERMS]):
        by_value *= _expected(values, term, count)
        by_step *= _expected(steps, term - last, count)
        by_bend *= _expected(bends, term - 2 * last + before, count)
        by_ratio *= SAME_RATIO_CHANCE if before and term * before == last * last else 0.0
        chance = by_value + by_step + by_bend + by_ratio
        bits.append(-log2(chance) if chance > _LEAST_CHANCE else MAX_TERM_BITS)
        kept = (1 - SWITCH_CHANCE) / chance
        by_value, by_step = by_value * kept + shared, by_step * kept + shared
        by_bend, by_ratio = by_bend * kept + shared, by_ratio * kept + shared
        before, last = last, term
    return bits


def evidence_bits(terms: Sequence[int], free: Collection[int]) -> list[float]:
    """Return what each term earns: nothing at the `free` positions, and otherwise its surprise.

    The observer may skip the free terms if that makes the others plainer, so that 1, 0, 2, 0, 3,
    0, ... earns no more than 1, 2, 3, ...

    >>> [round(bits) for bits in evidence_bits([1, 0, 2, 0, 3, 0, 4, 0], {2, 4, 6, 8})]
    [3, 0, 2, 0, 1, 0, 1, 0]
    """
    bits = surprises(terms)
    if not free:
        return bits
    counted = [k for k in range(len(bits)) if k + 1 not in free]
    plainer = min([bits[k] for k in counted], surprises([terms[k] for k in counted]), key=sum)
    earned = dict(zip(counted, plainer, strict=True))
    return [earned.get(k, 0.0) for k in range(len(bits))]


def is_degenerate(terms: Sequence[int]) -> bool:
    """Tell whether terms are constant, or nearly so, or end that way. These fit everything.

    >>> is_degenerate([1] + [0] * 9), is_degenerate([0, 1, 1, 0, 1, 0, 0, 1])
    (True, False)
    """
    terms = terms[:SCORED_TERMS]
    if len(set(terms)) > len(terms) // 3 + 1 > 1:
        return False  # the usual case, which is quick to tell
    if len(terms) < 3 or max(Counter(terms).values()) >= CONSTANT_SHARE * len(terms):
        return True
    return len(terms) >= 8 and len(set(terms[len(terms) // 3 :])) == 1


def is_sparse(terms: Sequence[int]) -> bool:
    """Tell whether one value makes up 70% of some terms, but not all. They can patch any typo."""
    return 0.7 * len(terms) <= max(Counter(terms).values(), default=0) < len(terms)


def is_trivial(terms: Sequence[int]) -> bool:
    """Tell whether terms are degenerate, or after the first two a progression or a short cycle.

    Such terms can be read as many arrays, and none of those is a reason for them.
    """
    if is_degenerate(terms):
        return True
    tail = list(terms[2:SCORED_TERMS])
    if all(x * z == y * y != 0 for x, y, z in zip(tail, tail[1:], tail[2:], strict=False)):
        return True
    return steps_repeat(tail)


def steps_repeat(terms: Sequence[int]) -> bool:
    """Tell whether the differences of some terms go round a cycle, at least three times.

    >>> steps_repeat([1, 2, 4, 5, 7, 8, 10]), steps_repeat([1, 2, 2, 3, 3, 3, 4])
    (True, False)
    """
    steps = list(map(sub, terms[1:], terms))
    periods = (p for p in range(1, len(steps) // 3 + 1) if steps[p] == steps[0])
    return any(steps[period:] == steps[:-period] for period in periods)
