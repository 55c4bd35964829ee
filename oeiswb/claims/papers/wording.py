"""Citations, and whether the words around some terms say that they are a cited entry's.

"The row sums of A007318 are 1, 2, 4, 8" does not say so, and "A000079 begins 1, 2, 4, 8" does.
Only words that are known to add nothing may stand between the two, so an unforeseen wording
leaves the terms without an owner and raises no alarm.
"""

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import NamedTuple

from oeiswb.claims.papers.document import CELL, PARAGRAPH, ROW, SECTION, TABLE, TABLE_END, Display

CITATION = re.compile(
    r"(?:https?://)?(?:www\.)?oeis\.org/(?:search\?q=(?:id:)?)?[Ab]([0-9]{1,7})(?![0-9])"
    r"|(?<![A-Za-z0-9])A([0-9]{6})(?![0-9])"
)
_NAMING = """a an the this these that which it its they their whose is are be as in of on at and
    oeis sloane s online line encyclopedia integer sequence sequences entry number numbers see
    listed recorded found appears given gives known namely i e respectively resp triangle array
    table matrix form forms caption here below above by read"""
_BEGINNING = """begin begins beginning start starts starting first few initial terms values rows
    with follows following reads has lists shows we have get obtain for ge geq le leq several some
    three four five six seven eight nine ten eleven twelve twenty coefficients generating function
    expansion series sum infty runs goes so thus then elements entries members counted"""
_AFTER_TERMS = frozenset(_NAMING.split())
_BEFORE_TERMS = _AFTER_TERMS | frozenset(_BEGINNING.split())
# The entry is only what something else is made from or compared with.
_OBJECT = re.compile(
    r"(?:\b(?:of|from|with|to|than|on|in)|\b(?:cf|unlike|like|not|compare|also|twice|half)\b\.?)"
    r"(?: (?!is |are |forms? )[\w'-]+){0,3}[ (\[]*$"
)
_ITSELF = re.compile(  # phrases with those words that still speak of the entry's own terms
    r"(?<!even )(?<!odd )(?<!prime )(?<!other )(?<!indexed )(?<!nonzero )(?<!distinct )"
    r"\b(?:terms|values|rows|entries|elements|function|start|beginning|sequence|table|triangle"
    r"|number(?= of [a-z]+\b(?<!divisors)(?<!digits)(?<!primes))) of\b"
    r"|\b(?:listed|recorded|given|found|appears?|is) in\b|\bin (?:the )?oeis"
)
_CHANGED = re.compile(  # what follows the A-number makes another sequence of it
    r"(?:\([^()]{0,12}\))?\s*(?:[+*/^]|-\s*(?:[0-9]+\b(?!,)|A[0-9]|[a-z]\b)|\\[a-z]?mod"
    r"|,?\s*(?:times|plus|minus|mod|modulo|divided|multiplied|doubled|halved|squared|reversed"
    r"|without|except|with|but|at|interleaved|aerated|sorted)\b)|\([0-9]"
)
_SENTENCE_END = re.compile(rf"(?<!\.)(?<!\bcf)[.?!]\s+(?=[A-Z])|[{PARAGRAPH}{SECTION}]")
_NEW_SENTENCE = re.compile(r"[\W\d]*(?:This|These|It|Its|They|Their|Here|The first|See|$)")
_IS_THE_ENTRY = re.compile(  # "1, 2, 6, ... of Schroeder numbers is sequence "
    r"[\s,.]*of(?:\s+[\w'-]+){1,5}\s+is\s+(?:(?:the|OEIS|sequence|entry)\s+)*"
)
_FARTHEST = 200


class Citation(NamedTuple):
    """An entry that is named between two characters of the text."""

    number: int
    start: int
    end: int


def number_cited(found: re.Match[str]) -> int:
    """Return the entry of a match of `CITATION`."""
    return int(found[1] or found[2])


def citations(text: str) -> list[Citation]:
    """Find all citations. A link and the A-number that it shows are one."""
    found: list[Citation] = []
    for match in CITATION.finditer(text):
        number = number_cited(match)
        if found and found[-1].number == number and match.start() - found[-1].end < 6:
            found[-1] = found[-1]._replace(end=match.end())
        else:
            found.append(Citation(number, *match.span()))
    return found


def between(cited: Sequence[Citation], start: int, end: int) -> Sequence[Citation]:
    """Return the citations that begin in a stretch of the text."""
    low, high = (bisect_left(cited, at, key=lambda one: one.start) for at in (start, end))
    return cited[low:high]


def surroundings(text: str, start: int, end: int, paragraphs: int = 1) -> tuple[int, int]:
    """Widen a stretch to the ends of its paragraph, or of more, within its section."""
    marks = re.compile(f"{SECTION}|{PARAGRAPH}[\\s{PARAGRAPH}]*")
    low, high = max(0, start - 2000), min(len(text), end + 2000)
    before = list(marks.finditer(text, low, start))[::-1]
    limits = []
    for found, limit in ((before, low), (list(marks.finditer(text, end, high)), high)):
        stops = (m for k, m in enumerate(found, 1) if k == paragraphs or m[0] == SECTION)
        limits.append(next((mark.start() for mark in stops), limit))
    return limits[0], limits[1]


def _only(words: frozenset[str], gap: str) -> bool:
    if len(gap) > _FARTHEST or re.search(f"[{SECTION}{ROW}{CELL}+*/]", gap):
        return False
    return all(word in words for word in re.findall(r"(?<!_)\b[a-z]{2,}", gap.lower()))


def is_itself(text: str, citation: Citation) -> bool:
    """Tell whether a citation stands for the entry's own terms, and not for some made from them."""
    before = _SENTENCE_END.split(text[max(0, citation.start - 80) : citation.start])[-1]
    before = _ITSELF.sub("", " ".join(before.lower().split())) + " "
    is_operand = re.search(r"(?:[+*/]|[0-9)] ?-) ?$", before)
    return not (_OBJECT.search(before) or is_operand or _CHANGED.match(text, citation.end))


def _distance(text: str, display: Display, citation: Citation) -> tuple[int, int] | None:
    """Count the sentence ends and words that join a citation to some terms, if they do."""
    if citation.start >= display.end:
        gap = text[display.end : citation.start]
        later = re.split(rf"(?<=\.)\s+(?=[A-Z])|[{PARAGRAPH}]+", gap)[1:]
        announces = re.match(r"\W{0,3}(?:begin|start)", text[citation.end : citation.end + 12])
        fits = _only(_AFTER_TERMS, gap) and not announces and not re.search(r"\band\b|;", gap)
        fits = fits or bool(_IS_THE_ENTRY.fullmatch(gap))
        fits = fits and TABLE not in gap and not _CHANGED.match(text, citation.end)
        is_caption = display.sort == "table" and "\\caption" in gap[:40]
        if is_caption:
            fits, later = is_itself(text, citation) and SECTION not in gap, []
        elif later and not later[-1].strip():
            return None  # a new sentence begins with it
    else:
        gap = text[citation.end : display.start]
        later = _SENTENCE_END.split(gap)[1:]
        own = later[-1] if later and re.search("[A-Za-z]", later[-1]) else gap
        told = re.search(r"\b(?:and|which|it|they) (?:begins?|starts?)\W*(?:with\W*)?$", gap)
        fits = _only(_BEFORE_TERMS, gap) or bool(told and not later and len(gap) < _FARTHEST)
        fits = fits or (_only(_BEFORE_TERMS, own) and len(later) == 1 and "first" in own)
        if display.sort == "table" and "\\caption" in text[citation.start - 150 : citation.start]:
            fits, later = SECTION not in gap and len(gap) < _FARTHEST, []
        fits = fits and TABLE_END not in gap and is_itself(text, citation)
    if not fits or not all(map(_NEW_SENTENCE.match, later)):
        return None
    return len(later), len(re.findall("[A-Za-z]{2,}", gap))


def assign_owners(
    text: str,
    displays: Sequence[Display],
    cited: Sequence[Citation],
    resembles: Callable[[Display, int], bool],
) -> None:
    """Give displays, which are in order, the citation that the wording joins to each.

    Pairs whose terms agree come first, then the closest,
    and a citation serves once. Entries that are cited together, as
    in "A000045 and A000032 begin", are all owners of the terms.
    """
    pairs = []
    for k, display in enumerate(displays):
        start = displays[k - 1].end if k else 0
        end = displays[k + 1].start if k + 1 < len(displays) else len(text)
        sides = between(cited, start, display.start)[::-1], between(cited, display.end, end)
        for order, side in enumerate(sides):
            if side and (distance := _distance(text, display, side[0])):
                group = [side[0]]
                for other in side[1:]:
                    first, second = sorted((group[-1], other), key=lambda one: one.start)
                    if not re.fullmatch(r"[\s,]*(?:and|or)?\s*", text[first.end : second.start]):
                        break
                    group.append(other)
                if order or is_itself(text, group[-1]):
                    differs = not any(resembles(display, one.number) for one in group)
                    in_brackets = text[: side[0].start][-4:].rstrip().endswith(("(", "["))
                    pairs.append(((differs, distance, order != in_brackets), k, group))
    served = {number for display in displays for number in display.owners}
    taken = {citation for citation in cited if citation.number in served}
    for _, k, group in sorted(pairs):
        if not displays[k].owners and group[0] not in taken:
            displays[k].owners = tuple(citation.number for citation in group)
            taken.update(group)
