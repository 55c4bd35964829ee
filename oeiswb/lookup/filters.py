"""The parts of a query that are not terms: words in names and texts, A-numbers and keywords."""

import re

from oeiswb.cache import lookups, texts
from oeiswb.cache.store import Cache
from oeiswb.core.anumbers import number_of
from oeiswb.lookup.query import FIELDS, Query
from oeiswb.lookup.runs import Filtered, Run

_RELEVANCE_BITS = 5.0  # for the name that BM25 ranks first
_PHRASE_BITS = 2.0
_OPENING_BITS = 2.0
_FORMULA_BITS = 5.0  # for having a formula with its operators, and again if nothing follows it


def _phrase(text: str) -> str:
    """Quote text for FTS5, so that AND, NEAR, * and quotes in it are only text."""
    return '"' + text.replace('"', '""') + '"'


def _spellings(word: str) -> str:
    """Match a word without its possessive, and 4k whether or not it is written 4*k."""
    word = re.sub(r"(?<=\w\w)['’]s\b", "", word)
    apart = re.sub(r"\b([0-9]+)([a-z])\b", r"\1*\2", word)
    together = re.sub(r"(?<=[0-9])\*(?=[a-z]\b)", "", word)
    return f"({' OR '.join(map(_phrase, dict.fromkeys((word, apart, together))))})"


def _squeezed(text: str) -> str:
    return re.sub(r"[\s*]", "", text.lower())


def _relevance(cache: Cache, query: Query) -> dict[int, float]:
    every = " AND ".join(map(_spellings, query.words))
    ranks = lookups.name_ranks(cache, every)
    best = min(ranks.values(), default=0) or 1
    relevance = {number: _RELEVANCE_BITS * rank / best for number, rank in ranks.items()}
    phrase = _phrase(" ".join(query.words))
    for expression, bits in (
        (phrase, _PHRASE_BITS),
        (f'^{phrase} OR ^"the" + {phrase}', _OPENING_BITS),
    ):
        for number in lookups.named(cache, expression) & relevance.keys():
            relevance[number] += bits
    if re.search(r"[\^+*/!=(]", query.text):  # the index sees no operators
        formula = re.compile(rf"(?<![0-9^]){re.escape(_squeezed(query.text))}(?![0-9])([.:;,=]|$)?")
        for number, name in cache.names(relevance).items():
            found = (1 + (match[1] is not None) for match in formula.finditer(_squeezed(name)))
            relevance[number] += _FORMULA_BITS * max(found, default=0)
    for term in query.numbers:
        in_name, run = re.compile(rf"(?<![0-9]){term.lstrip('-')}(?![0-9])"), Run([term])
        for number, entry in lookups.listed(cache, relevance).items():
            if in_name.search(entry.name):
                relevance[number] += _PHRASE_BITS
            elif not run.find(entry.framed):
                del relevance[number]
    return relevance


def _text_notes(cache: Cache, query: Query) -> list[str]:
    """Say so if a search by field could not read the text of every entry."""
    if not query.fields:
        return []
    full, prefixes = texts.count(cache), ", ".join(f"{prefix}:" for prefix in query.fields)
    if not full:
        return [
            f"No full entries are cached, so there is no text for {prefixes} to search. "
            "`oeiswb sync --full` gets them all."
        ]
    if full >= cache.scope().entries:
        return []
    return [
        f"Only {full:,} of the {cache.scope().entries:,} entries are cached in full, and "
        f"{prefixes} searched those. `oeiswb sync --full` gets them all."
    ]


def filtered(cache: Cache, query: Query) -> Filtered:
    """Apply everything in a query but its runs of terms."""
    relevance = _relevance(cache, query) if query.words else {}
    required = [set(relevance)] if query.words else []
    filters, notes = query.filters, []
    if "id" in filters:
        required.append(set(map(number_of, filters["id"])))
    without = set(map(number_of, filters.get("-id", ())))
    if "-name" in filters:
        without |= lookups.named(cache, " OR ".join(map(_phrase, filters["-name"])))
    for prefix, phrases in query.fields.items():
        field, spelled = FIELDS[prefix.lstrip("-")], list(map(_spellings, phrases))
        if prefix[0] == "-":
            without |= texts.matching(cache, field, " OR ".join(spelled))
        else:
            required.append(texts.matching(cache, field, " AND ".join(spelled)))
    if "keyword" in filters or "-keyword" in filters:
        keywords = lookups.keywords(cache)
        wanted, unwanted = (set(filters.get(key, ())) for key in ("keyword", "-keyword"))
        without |= {number for number, own in keywords.items() if own & unwanted}
        searchable = bool(required or query.runs)
        if wanted and (keywords or not searchable):
            required.append({number for number, own in keywords.items() if wanted <= own})
        notes.append(
            (
                f"Keywords are cached for only {len(keywords):,} entries"
                if keywords
                else "The cache has no keywords" + ", so keyword: was not applied" * searchable
            )
            + ". The dumps have none: `oeiswb fetch` gets an entry's, and `oeiswb sync --full` "
            "gets them all."
        )
        if len(keywords) >= cache.scope().entries > 0:
            notes.clear()
    notes += _text_notes(cache, query)
    return Filtered(set.intersection(*required) if required else None, without, relevance, notes)
