"""Which terms are used when an entry and its b-file both have some."""

from typing import NamedTuple

from oeiswb.core.integers import brief
from oeiswb.formats.bfile import BFile
from oeiswb.formats.records import frame, length, unframe

_MAX_SHIFT = 3
_CONVINCING_OVERLAP = 8


class Reconciled(NamedTuple):
    """The terms in use, the index of the first of them, and any disagreement in words."""

    terms: str
    first_index: int | None
    step: int = 1
    disagreement: str = ""


def _shift(own: list[str], filed: list[str]) -> int:
    """Find how many terms later than its entry a b-file starts. 0 means that no shift fits."""
    for size in range(1, _MAX_SHIFT + 1):
        for shift in (size, -size):
            pairs = list(zip(own[max(shift, 0) :], filed[max(-shift, 0) :], strict=False))
            varied = len(pairs) >= _CONVINCING_OVERLAP and len(set(pairs)) > 1
            if varied and all(x == y for x, y in pairs):
                return shift
    return 0


def agree(first: str, second: str) -> bool:
    """Tell whether one run of framed terms begins with the other."""
    return first.startswith(second) or second.startswith(first)


def reconcile(listed: str, offset: int | None, bfile: BFile) -> Reconciled:
    """Let a b-file continue its entry, but never contradict it.

    >>> reconcile(",0,1,1,", None, BFile(0, 1, ",0,1,1,2,3,"))
    Reconciled(terms=',0,1,1,2,3,', first_index=0, step=1, disagreement='')
    >>> reconcile(",0,1,1,", None, BFile(0, 1, ",0,1,7,2,3,")).terms
    ',0,1,1,'
    """
    if agree(listed, bfile.terms):
        terms = max(listed, bfile.terms, key=len)
        if offset in (None, bfile.first_index):
            return Reconciled(terms, bfile.first_index, bfile.step)
        return Reconciled(
            terms,
            offset,
            bfile.step,
            f"The b-file disagrees with the entry: it starts at index {bfile.first_index}, and "
            f"the entry's offset is {offset}. The terms agree, and the entry's offset is used.",
        )
    own, filed = unframe(listed), unframe(bfile.terms)
    if shift := _shift(own, filed):
        return Reconciled(
            frame(own + filed[len(own) - shift :]),
            bfile.first_index - shift * bfile.step if offset is None else offset,
            bfile.step,
            f"The b-file disagrees with the entry: it starts {abs(shift)} term(s) "
            f"{'later' if shift > 0 else 'earlier'}, at index {bfile.first_index}. Aligned, they "
            "agree, so the entry's terms are used and the b-file continues them.",
        )
    k = next(k for k, (x, y) in enumerate(zip(own, filed, strict=False)) if x != y)
    return Reconciled(
        listed,
        offset,
        1,
        f"The b-file disagrees with the entry at term {k + 1} (index "
        f"{bfile.first_index + k * bfile.step}): it has {brief(filed[k])}, and the entry has "
        f"{brief(own[k])}. The entry's terms are used; the b-file is kept but set aside. "
        'To use it, name it in a recipe as file("...").',
    )


def reason_to_keep(cached: BFile, offered: BFile, listed: str) -> str:
    """Say why a cached b-file is better than the one offered, or nothing if it is not."""
    if cached.terms == offered.terms:
        return ""
    if agree(listed, cached.terms) and not agree(listed, offered.terms):
        return (
            "this b-file disagrees with the entry and the cached b-file does not, so the cached "
            "one is kept. If the entry has changed, get it with `oeiswb fetch --refresh` first."
        )
    lesser = offered.problem or (offered.synthesized and not cached.synthesized)
    shorter = length(offered.terms) <= length(cached.terms)
    if shorter and (lesser or cached.terms.startswith(offered.terms)):
        return (
            f"the cached b-file has {length(cached.terms):,} terms and this one "
            f"{length(offered.terms):,}, so the cached one is kept."
        )
    return ""
