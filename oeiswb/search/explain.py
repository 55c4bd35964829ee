"""`explain`: from terms to the recipes that build them."""

import re
from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from itertools import product

from oeiswb.cache.store import Cache
from oeiswb.core import anumbers
from oeiswb.core.errors import InputError
from oeiswb.core.integers import to_text
from oeiswb.core.progress import SILENT, Progress
from oeiswb.core.sequence import Seq
from oeiswb.formats.typed import looks_like_recipe, read_terms
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.tree import Argument, Call, Entry, Listed, Recipe, dropped, sources
from oeiswb.search import arrays
from oeiswb.search.answers import answers_for, with_entry
from oeiswb.search.atlas import Atlas
from oeiswb.search.classical import DEEP_FAMOUS, FAMOUS, ClassicalSearch
from oeiswb.search.evidence import CERTAIN, is_degenerate, recipe_cost
from oeiswb.search.explanation import Answer, Explanation, uncached_sources
from oeiswb.search.filters import Filtered
from oeiswb.search.judge import Target, Verdict, judge, weigh
from oeiswb.search.nearby import nearly_containing
from oeiswb.search.occurrences import entries_like
from oeiswb.search.parts import Part, cached_parts, looks_like_triangle
from oeiswb.search.rules import guess_rule
from oeiswb.search.runs import Run
from oeiswb.search.shapes import Shapes, search_orders
from oeiswb.search.steps import steps

FEWEST_TERMS = 6

_RECIPE_TERMS = 55
_SEARCHED_TERMS = 300
_RECHECKED = 5
_NEAR_AGREEMENT = 8
_NEAR_PREFIXES = (_NEAR_AGREEMENT, 15, 21, 36)
_NEAR_RUN = 30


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


def _classical_search(atlas: Atlas) -> ClassicalSearch:
    search: ClassicalSearch = atlas.cache._derived.setdefault(
        ClassicalSearch, ClassicalSearch(atlas)
    )
    return search


def _explain_sources(atlas: Atlas, target: Target, array: Recipe, progress: Progress) -> None:
    """A source that is not cached may itself follow a rule, or be a transform of one that is."""
    recipe: Argument = array
    for missing in dict.fromkeys(uncached_sources(array)):
        inner = Target(missing.terms)
        if len(missing.terms) >= FEWEST_TERMS and not is_degenerate(missing.terms):
            guess_rule(atlas, inner)
            _classical_search(atlas).run(inner, False, progress)
        if not inner.ranked():
            return
        recipe = _substituted(recipe, missing, inner.ranked()[0].recipe)
    if isinstance(recipe, Call):
        judge(atlas, target, recipe)


def _seek_near_misses(atlas: Atlas, target: Target) -> None:
    """Explain the start of the terms alone, and see where those recipes break."""
    terms = target.terms
    lengths = {n for n in (*_NEAR_PREFIXES, len(terms) - 1) if _NEAR_AGREEMENT <= n < len(terms)}
    starts = [Target(terms[:n], target.number, target.fame) for n in sorted(lengths)]
    _array_search(atlas, len(terms)).run(starts)
    for start in starts[:1]:
        _classical_search(atlas).run_on_famous(start)
    recipes = [verdict.recipe for start in starts for verdict in start.ranked()[:3]]
    for recipe in recipes:
        judge(atlas, target, recipe)
    # An entry that differs in a single term is worth naming, however early that term comes.
    run = Run([to_text(term) for term in terms[:_NEAR_RUN]], signed=True)
    for near in nearly_containing(atlas.cache, run, Filtered(None, set(), {}, []))[:1]:
        recipe = dropped(Entry(near.number), max(0, near.position - 1))
        verdict = weigh(atlas, target, recipe) if near.position >= 1 else None
        if verdict and verdict.first_difference and near.number != target.number:
            agreed = len(run.tokens) - near.differences
            score = sum(target.bits[:agreed]) - recipe_cost(recipe, atlas.fame)
            target.accept(verdict._replace(score=score, compared=max(agreed, verdict.compared)))


def _search(atlas: Atlas, target: Target, deep: bool, progress: Progress) -> None:
    """Judge recipes on the first terms, and then check the best of them on all."""
    start = copy(target)
    start.terms, start.verdicts = target.terms[:_SEARCHED_TERMS], {}
    _array_search(atlas, len(start.terms)).run([start])
    array = next((v.recipe for v in start.ranked() if v.score >= CERTAIN), None)
    guess_rule(atlas, start)
    if not array or deep:
        _classical_search(atlas).run(start, deep, progress)
    if array:
        _explain_sources(atlas, start, array, progress)
    if not array and all(verdict.compared < len(start.terms) for verdict in start.ranked()):
        _seek_near_misses(atlas, start)
    long = len(target.terms) > _SEARCHED_TERMS
    for verdict in start.ranked()[: _RECHECKED if long else None]:
        if whole := weigh(atlas, target, verdict.recipe) if long else verdict:
            target.accept(whole._replace(score=verdict.score, remark=verdict.remark))
    for verdict in start.ranked(whole=False):
        target.accept(verdict)
    # A source that runs out just before a likelier recipe breaks only looks like that recipe.
    for miss, match in product(target.ranked(whole=False), target.ranked()):
        if miss.compared >= match.compared and miss.score >= match.score:
            target.verdicts[match.recipe] = None


def _near_misses(target: Target, matches: list[Answer]) -> list[Verdict]:
    """Return the best recipe to break at each place, if it gets further than any match is known."""
    fewest = max(_NEAR_AGREEMENT, *(answer.compared for answer in matches), 0)
    first: dict[int | None, Verdict] = {}
    for verdict in target.ranked(whole=False):
        if verdict.compared >= fewest and not uncached_sources(verdict.recipe):
            first.setdefault(verdict.first_difference, verdict)
    return list(first.values())[:3]


def _parts(cache: Cache, terms: list[int], answers: list[Answer]) -> list[Part]:
    """Look up the lines of a triangle that is at best another one rearranged."""
    built = any(not isinstance(a.recipe, Call) or a.recipe.name != "place" for a in answers)
    parts = [] if built or not looks_like_triangle(terms) else cached_parts(cache, Seq.of(terms))
    varied = sum(len(set(part.terms)) > 1 for part in parts)
    return parts if varied > 1 else []  # one line alone can agree by chance


def _tried(target: Target, deep: bool) -> list[str]:
    if is_degenerate(target.terms):
        return []
    enough = len(target.terms) >= arrays.FEWEST_TERMS
    return [
        f"every array family of the paper, in {len(search_orders(wide=True))} orders"
        if enough
        else f"no arrays: they need at least {arrays.FEWEST_TERMS} terms",
        f"{len(steps())} classical transforms of every entry, with a final c*x + d",
        f"chains of two transforms: all of them on up to {DEEP_FAMOUS if deep else FAMOUS:,} "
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
        matches, structures = answers_for(cache, target)
        near = [] if entries else _near_misses(target, matches + structures)
        parts = _parts(cache, terms, matches + structures)
        if entries and target.number is None:
            matches = with_entry(atlas, target, entries[0], matches)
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
