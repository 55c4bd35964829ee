"""`explain`: from terms to the recipes that build them."""

import re
from collections.abc import Iterable
from dataclasses import replace

from oeiswb.cache.store import Cache
from oeiswb.core import anumbers
from oeiswb.core.errors import InputError, UndefinedTermError
from oeiswb.core.progress import SILENT, Progress
from oeiswb.core.sequence import Seq
from oeiswb.families.array import Array
from oeiswb.formats.typed import looks_like_recipe, read_terms
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.tree import Argument, Call, Entry, Listed, Recipe, dropped, sources, undropped
from oeiswb.search import arrays
from oeiswb.search.atlas import Atlas
from oeiswb.search.classical import DEEP_FAMOUS, FAMOUS, ClassicalSearch
from oeiswb.search.evidence import THRESHOLD, is_degenerate
from oeiswb.search.explanation import Answer, Explanation, uncached_sources
from oeiswb.search.judge import Target, Verdict, judge, weigh
from oeiswb.search.occurrences import Occurrence, entries_like
from oeiswb.search.parts import cached_parts, looks_like_triangle
from oeiswb.search.rules import guess_rule
from oeiswb.search.shapes import Shapes, search_orders
from oeiswb.search.steps import steps

FEWEST_TERMS = 6

_PREDICTED = 10
_RECIPE_TERMS = 55
_MOST_ANSWERS = 5
_RUNNER_UP_BITS = 7.0
_SHORT_OF_TERMS_BITS = 4.0
_CERTAIN_STRUCTURE = 2 * THRESHOLD
_NEAR_PREFIXES = (21, 36)
_NEAR_AGREEMENT = 8


def _subject(atlas: Atlas, subject: str | Iterable[int]) -> Target:
    if not isinstance(subject, str):
        target = Target(Seq.of(subject).terms)
    elif re.fullmatch(r"\s*(?:\S*oeis\.org/)?[Aa][0-9]+\s*", subject):
        target = Target.entry(atlas, anumbers.number_of(subject))
    elif looks_like_recipe(subject):
        target = Target(evaluate(subject, atlas.cache).prefix(_RECIPE_TERMS).terms)
    else:
        target = Target(read_terms(subject))
    if len(target.terms) < FEWEST_TERMS:
        raise InputError(
            f"Too few terms: {len(target.terms)} would fit almost anything. Give at least "
            f"{FEWEST_TERMS}; 12 are enough for most transforms, and 28 for most arrays. "
            "`oeiswb lookup` takes fewer."
        )
    return target


def _array_search(atlas: Atlas, length: int) -> arrays.ArraySearch:
    width = min(arrays.WIDTH, -(-length // 16) * 16)
    kept = atlas.cache._derived
    if (arrays.ArraySearch, width) not in kept:
        shapes = Shapes(search_orders(wide=True), width, most_sources=4)
        kept[arrays.ArraySearch, width] = arrays.ArraySearch(atlas, shapes, thorough=True)
    search: arrays.ArraySearch = kept[arrays.ArraySearch, width]
    return search


def _substituted(recipe: Argument, old: Listed, new: Recipe) -> Argument:
    if isinstance(recipe, Call):
        return replace(recipe, args=tuple(_substituted(part, old, new) for part in recipe.args))
    return new if recipe == old else recipe


def _search(atlas: Atlas, target: Target, deep: bool, progress: Progress) -> None:
    classical = atlas.cache._derived.setdefault(ClassicalSearch, ClassicalSearch(atlas))
    _array_search(atlas, len(target.terms)).run([target])
    best = next(iter(target.ranked()), None)
    guess_rule(atlas, target)
    if not best or best.score < _CERTAIN_STRUCTURE or deep:
        classical.run(target, deep, progress)
    if not best:
        return
    # A source that is not cached may itself be a transform of one that is.
    recipe: Argument = best.recipe
    for missing in dict.fromkeys(
        uncached_sources(best.recipe) * (best.score >= _CERTAIN_STRUCTURE)
    ):
        inner = Target(missing.terms)
        if len(missing.terms) >= FEWEST_TERMS and not is_degenerate(missing.terms):
            guess_rule(atlas, inner)
            classical.run(inner, False, progress)
        if not inner.ranked():
            return
        recipe = _substituted(recipe, missing, inner.ranked()[0].recipe)
    if isinstance(recipe, Call):
        judge(atlas, target, recipe)


def _answer(cache: Cache, verdict: Verdict, known: int) -> Answer:
    sequence = evaluate(verdict.recipe, cache)
    try:
        following = Seq(lambda n: sequence(known + n)).prefix(_PREDICTED).terms
    except UndefinedTermError:
        following = []
    order = sequence.order if isinstance(sequence, Array) else None
    return Answer(
        verdict.recipe, verdict.score, verdict.compared, following, verdict.remark, [], order
    )


def _rearranges(answer: Answer) -> bool:
    return isinstance(answer.recipe, Call) and answer.recipe.name == "place"


def _agree(a: Answer, b: Answer) -> bool:
    return all(x == y for x, y in zip(a.next, b.next, strict=False))


def _grouped(target: Target, answers: list[Answer]) -> list[Answer]:
    """Keep the simplest recipe for each continuation. A guessed rule always stands on its own."""

    merits = {verdict.recipe: verdict.merit for verdict in target.ranked()}

    def merit(answer: Answer) -> float:
        return merits[answer.recipe] - _SHORT_OF_TERMS_BITS * (1 - len(answer.next) / _PREDICTED)

    kept: list[Answer] = []
    for answer in sorted(answers, key=merit, reverse=True):
        same = next((k for k in kept if not k.remark and _agree(k, answer)), None)
        if answer.remark or not kept:
            kept.append(answer)
        elif merit(answer) < merit(kept[0]) - _RUNNER_UP_BITS:
            continue
        elif same:
            same.equivalents.append(answer.recipe)
        else:
            kept.append(answer)
    return kept[:_MOST_ANSWERS]


def _with_entry(
    atlas: Atlas, target: Target, entry: Occurrence, answers: list[Answer]
) -> list[Answer]:
    """Put an entry that has the terms first, unless a likelier recipe continues them otherwise."""
    verdict = weigh(atlas, target, dropped(Entry(entry.number), entry.position - 1))
    if not verdict or verdict.compared < len(target.terms) or not (answers or verdict.score > 0):
        return answers
    own = _answer(atlas.cache, verdict, len(target.terms))
    likelier = [answer for answer in answers if answer.score > own.score - _SHORT_OF_TERMS_BITS]
    if likelier and not (_agree(own, likelier[0]) and len(own.next) >= len(likelier[0].next)):
        return [answers[0], own, *answers[1:]]
    return [own, *answers]


def _near(atlas: Atlas, target: Target) -> list[Verdict]:
    """Find the recipes that fit a long start of the terms, and then break."""
    starts = [
        Target(target.terms[:n], target.number) for n in _NEAR_PREFIXES if n < len(target.terms)
    ]
    _array_search(atlas, len(target.terms)).run(starts)
    for start in starts:
        for verdict in start.ranked()[:3]:
            judge(atlas, target, verdict.recipe)
    first: dict[int | None, Verdict] = {}
    for verdict in target.ranked(whole=False):
        if verdict.compared >= _NEAR_AGREEMENT and not uncached_sources(verdict.recipe):
            first.setdefault(verdict.first_difference, verdict)
    return list(first.values())[:3]


def _tried(target: Target, deep: bool) -> list[str]:
    if is_degenerate(target.terms):
        return ["nothing: terms that are constant, or nearly so, fit too many recipes to mean any"]
    enough = len(target.terms) >= arrays.FEWEST_TERMS
    return [
        f"every array family of the paper, in {len(search_orders(wide=True))} orders"
        if enough
        else f"no arrays: they need at least {arrays.FEWEST_TERMS} terms",
        f"{len(steps())} classical transforms of every entry, with a final c*x + d",
        f"chains of two transforms: all of them on the {DEEP_FAMOUS if deep else FAMOUS:,} most "
        "famous entries, and those that can be undone on every entry",
        "sums, differences and products of two entries",
        "polynomials, and linear recurrences with constant or polynomial coefficients",
    ]


def explain(
    cache: Cache, subject: str | Iterable[int], *, deep: bool = False, progress: Progress = SILENT
) -> Explanation:
    """Find recipes that build some terms, an entry or another recipe from cached entries.

    Each recipe is recomputed exactly on all the terms. Agreement is evidence, not proof: with few
    terms, or a source that begins like a more famous one, the first answer can mislead.

    >>> from oeiswb import Cache
    >>> print(explain(Cache(), "5,5,7,9,13,19,29,45,71,113,181,291").matches[0].recipe)
    affine(drop(A000045, 1), 2, 3)
    """
    with cache._snapshot():
        atlas = Atlas.of(cache)
        target = _subject(atlas, subject)
        terms = list(target.terms)
        entries = [e for e in entries_like(cache, terms) if e.number != target.number][:5]
        if entries and target.number is None and entries[0].compared == len(terms):
            target.fame = entries[0].fame
        if not is_degenerate(terms):
            _search(atlas, target, deep, progress)
        near = [] if target.ranked() else _near(atlas, target)
        verdicts = [v for v in target.ranked() if not isinstance(undropped(v.recipe)[0], Entry)]
        answers = [_answer(cache, verdict, len(terms)) for verdict in verdicts[:40]]
        partial = [
            a for a in answers if uncached_sources(a.recipe) and a.score >= _CERTAIN_STRUCTURE
        ]
        matches = _grouped(target, [a for a in answers if not uncached_sources(a.recipe)])
        structures = [
            a for a in partial[:1] if not matches or a.score > matches[0].score - THRESHOLD
        ]
        unexplained = all(map(_rearranges, matches + structures)) and looks_like_triangle(terms)
        parts = cached_parts(cache, Seq.of(terms)) if unexplained else []
        # One line alone can agree by chance.
        parts = parts if sum(len(set(part.terms)) > 1 for part in parts) > 1 else []
        if entries and target.number is None:
            matches = _with_entry(atlas, target, entries[0], matches)
        used = {n for answer in matches + structures for n in sources(answer.recipe)}
        used |= {n for verdict in near for n in sources(verdict.recipe)}
        used |= {entry.number for entry in entries} | {part.number for part in parts}
        used |= set() if target.number is None else {target.number}
        return Explanation(
            terms,
            target.number,
            entries,
            matches,
            structures,
            near,
            parts,
            _tried(target, deep),
            cache.scope(),
            cache.names(used),
            cache.computed(used),
        )
