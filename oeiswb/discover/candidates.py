"""The paper's candidates. The OEIS lacks nearly every recipe's output, so absence says little.

A good candidate is a gap in a pattern: a form that contributors often use, on sources that they
often use.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from heapq import heapify, heappop, heappush, nlargest
from itertools import product
from math import log2

from oeiswb.cache.relations import Stored
from oeiswb.core.anumbers import anumber
from oeiswb.core.errors import NO_VALUE
from oeiswb.discover.results import Candidate
from oeiswb.entries.names import mentions_a_table
from oeiswb.expr.expressions import Expression
from oeiswb.recipes.describe import in_words
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.offsets import by_position
from oeiswb.recipes.parser import parse
from oeiswb.recipes.tree import (
    Argument,
    Call,
    Entry,
    Recipe,
    dropped,
    is_array,
    is_order,
    sources,
    undropped,
)
from oeiswb.search.arrays.shapes import SLOTS, bare_cost, blank, fill
from oeiswb.search.engine.stating import indexed_as, stated
from oeiswb.search.evidence.occurrences import entries_like
from oeiswb.search.evidence.prices.ranking import (
    COMPOSITION_BITS,
    LISTED_SHORT,
    REARRANGED_FAME,
    REPEAT_BITS,
    VARIANT_BITS,
)
from oeiswb.search.evidence.surprise import is_trivial, surprises
from oeiswb.search.sources import DROPS, SourceIndex

TERMS = 45
CANDIDATE_TERMS = 28
OPTIONS_PER_CANDIDATE = 300

_ARRAYS = 30
_ORDERS = 8
_SOURCES = 600
_PAIRED_SOURCES = 25
_MOST_DIGITS_BITS = 200


def split(recipe: Call) -> tuple[Call, list[Recipe]]:
    """Take a family's recipe apart into a form with blanks, and the sources for them."""
    found: list[Recipe] = []

    def blanked(part: Argument) -> Argument:
        if isinstance(part, int | str | Expression) or is_order(part):
            return part
        if is_array(part):
            return replace(part, args=tuple(map(blanked, part.args)))
        found.append(part)
        return blank(len(found) - 1)

    return replace(recipe, args=tuple(map(blanked, recipe.args))), found


def _unread(form: Call) -> Call:
    return replace(form, options=tuple(option for option in form.options if option[0] != "order"))


class Popularity:
    """How often the matches use each family, form and source. Rearranged tables do not count."""

    def __init__(self, source_index: SourceIndex, rows: Iterable[Stored]) -> None:
        self.source_index = source_index
        self.families: Counter[str] = Counter()
        self.forms: Counter[Call] = Counter()
        self.sources: Counter[Recipe] = Counter()
        self._arrays: Counter[Call] = Counter()
        self._orders: Counter[Call] = Counter()
        self.starts: Counter[Recipe] = Counter()
        best = {r.target: r for r in sorted(rows, key=lambda r: -r.rank) if r.group == "paper"}
        recipes = [by_position(parse(row.recipe)) for row in best.values() if row.is_match]
        tables = self.tables({number for recipe in recipes for number in sources(recipe)})
        for recipe in recipes:
            if not is_array(recipe) or not tables.isdisjoint(sources(recipe)):
                continue
            if recipe.name != "place" or source_index.fame(sources(recipe)[0]) >= REARRANGED_FAME:
                form, used = split(recipe)
                self.families[recipe.name] += 1
                self.forms[form] += 1
                self._arrays[_unread(form)] += 1
                self._orders[form.arguments()["order"]] += 1
                self.sources.update({undropped(source)[0] for source in used})
                self.starts.update(set(used))

    def tables(self, numbers: Iterable[int]) -> set[int]:
        """Return those entries whose names say that they are tables."""
        names = self.source_index.cache.names(numbers)
        return {number for number, name in names.items() if mentions_a_table(name)}

    def source_merit(self, source: Recipe) -> float:
        """Return log2 of how often this source, from this first term, can be expected in use."""
        whole, drop = undropped(source)
        if not isinstance(whole, Entry):
            return -float(drop)
        expected = self.sources[whole] + min(
            2.0, 2 ** (self.source_index.fame(whole.number) / 2 - 5)
        )
        usual = int(
            self.source_index.terms(whole.number)[0] == 0
        )  # most triangles leave out a first 0
        prior = 0.6 if drop == usual else 0.3 if drop < 2 else 0.1
        return log2(expected * (self.starts[source] + prior) / (self.sources[whole] + 1))

    def form_merit(self, form: Call, count: int) -> float:
        """Return log2 of a form's uses. Each source after the first spreads them much thinner."""
        share = self._orders[form.arguments()["order"]] / (self._orders.total() + 1)
        expected = self._arrays[_unread(form)] * share + 2 ** (5 * count - bare_cost(form))
        uses = self.forms[form] + expected / 2
        return log2(uses) - (count - 1) * log2(self.sources.total() + 8)

    def likely_forms(self) -> list[Call]:
        """Return the popular arrays in the popular orders, whether or not they have met yet."""
        arrays, orders = self._arrays.most_common(_ARRAYS), self._orders.most_common(_ORDERS)
        blanks = [blank(slot) for slot in range(SLOTS)]
        return [fill(array, blanks, order) for array, _ in arrays for order, _ in orders]

    def reason(self, recipe: Call) -> str:
        form, used = split(recipe)

        def use(count: int) -> str:
            return "1 uses" if count == 1 else f"{count or 'none'} use"

        family = self.families[recipe.name]
        if not family:
            return "among the simplest recipes on these sources"
        text = (
            f"{family} entries use {recipe.name}" if family != 1 else f"1 entry uses {recipe.name}"
        )
        if self.forms[form] != family:
            text += f" ({self.forms[form] or 'none'} in this form)"
        for source in dict.fromkeys(undropped(source)[0] for source in used):
            name = anumber(source.number) if isinstance(source, Entry) else "this source"
            text += f"; {use(self.sources[source])} {name}"
        return text


def gaps(popularity: Popularity, top: int) -> Iterator[tuple[float, Call]]:
    """Yield the popular forms on the popular sources, each with its merit."""
    source_index = popularity.source_index
    famous = source_index.numbers[:_SOURCES].tolist()
    numbers = {*famous, *(s.number for s in popularity.sources if isinstance(s, Entry))}
    usable = [
        n
        for n in sorted(numbers - popularity.tables(numbers))
        if not is_trivial(source_index.terms(n)) or popularity.sources[Entry(n)] > 1
    ]
    starts = [dropped(Entry(number), drop) for number in usable for drop in range(DROPS)]
    merits = sorted(((popularity.source_merit(s), s) for s in starts), key=lambda pair: -pair[0])
    options = []
    for form in popularity.likely_forms():
        count = len(split(form)[1])
        base = popularity.form_merit(form, count)
        choices = merits[: {1: _SOURCES, 2: _PAIRED_SOURCES}.get(count, 0)]
        for chosen in product(choices, repeat=count):
            options.append((base + sum(merit for merit, _ in chosen), form, chosen))
    for merit, form, chosen in nlargest(OPTIONS_PER_CANDIDATE * top, options, key=lambda o: o[0]):
        yield merit, fill(form, [source for _, source in chosen])


def _novel_terms(
    source_index: SourceIndex, recipe: Call, seen: set[tuple[int, ...]]
) -> list[int] | None:
    """Return a recipe's first terms if they are worth a look, and are nowhere in the cache."""
    try:
        terms = evaluate(recipe, source_index.cache).prefix(TERMS).terms
    except NO_VALUE:
        return None
    start = tuple(map(abs, terms[:CANDIDATE_TERMS]))
    if len(terms) < CANDIDATE_TERMS or start in seen or max(start).bit_length() > _MOST_DIGITS_BITS:
        return None
    seen.add(start)
    if is_trivial(terms) or is_trivial(start) or sum(surprises(terms)) < COMPOSITION_BITS:
        return None
    return None if entries_like(source_index.cache, start, loosely=True) else terms


def _candidate(popularity: Popularity, recipe: Call, terms: list[int]) -> Candidate:
    words, formula = in_words(recipe), stated(popularity.source_index.cache, recipe)
    name = f"{words[0].upper()}{words[1:]}."
    written, reason = indexed_as(recipe, formula), popularity.reason(recipe)
    return Candidate(written, terms, reason, name, formula.text, formula.indexing)


def choose(
    popularity: Popularity, options: Iterable[tuple[float, Call]], top: int
) -> list[Candidate]:
    """Take the best options in turn. Each one taken makes its variants less attractive."""
    waiting = [
        (-merit, -merit, k, recipe) for k, (merit, recipe) in enumerate(options if top else ())
    ]
    heapify(waiting)
    chosen: list[Candidate] = []
    taken: Counter[object] = Counter()
    seen: set[tuple[int, ...]] = set()
    variety = min(1.0, LISTED_SHORT / max(top, 1))
    while waiting and len(chosen) < top:
        last, demerit, k, recipe = heappop(waiting)
        used = frozenset(undropped(source)[0] for source in split(recipe)[1])
        shared = log2(1 + taken[recipe.name]) + max(log2(1 + taken[source]) for source in used)
        now = demerit + variety * (
            REPEAT_BITS * shared + VARIANT_BITS * log2(1 + taken[recipe.name, used])
        )
        if now > last:
            heappush(waiting, (now, demerit, k, recipe))
        elif terms := _novel_terms(popularity.source_index, recipe, seen):
            chosen.append(_candidate(popularity, recipe, terms))
            taken.update([recipe.name, (recipe.name, used), *used])
    return chosen
