"""From stored rows to a `Discovery`: choosing, marking and naming."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from oeiswb.cache.outlines import outlines
from oeiswb.cache.relations import Stored, references
from oeiswb.cache.store import Cache
from oeiswb.core.anumbers import anumber, cited
from oeiswb.core.integers import to_int
from oeiswb.discover.confirming import reviewed
from oeiswb.discover.discovery import Discovery
from oeiswb.discover.lacking import lacking
from oeiswb.discover.results import Candidate, Doubtful, NearMiss, Relation, Relative, Suspect
from oeiswb.recipes.formulas.formula import state
from oeiswb.recipes.formulas.sameness import unordered
from oeiswb.recipes.tree import Recipe, sources

MATCHES_PER_ENTRY = 3


def _is_linked(row: Stored, known: dict[int, set[int]]) -> bool | None:
    """Tell whether a row's entry and each of its sources refer to each other, in either direction.

    Where they do not, a formula that names no entry may still be in the text, which is not read.
    """
    if not row.sources or row.target not in known:
        return None
    apart = {n for n in row.sources if n not in known[row.target]}
    apart = {n for n in apart if row.target not in known.get(n, ())}
    if not apart:
        return True
    return False if apart & cited(row.formula or row.recipe) else None


def relations(cache: Cache, rows: Sequence[Stored], among: Iterable[Stored] = ()) -> list[Relation]:
    """Make matches of rows, and mark those whose entries and sources already refer to each other.

    A match is mutual if its reversal is `among` some other rows.
    """
    known = references(cache, {n for r in rows if r.sources for n in (r.target, *r.sources)})
    present = {saying(row) for row in among if row.sources}
    return [
        Relation(
            row.target,
            row.recipe,
            row.score,
            row.compared,
            _is_linked(row, known),
            row.formula,
            row.indexing,
            row.group,
            row.sources,
            row.method,
            row.unchecked,
            0.0,
            row.remark,
            reversal(row) in present,
        )
        for row in rows
    ]


def near_miss(row: Stored) -> NearMiss:
    """Make a near miss of a row that has a first difference."""
    assert row.first_difference and row.has
    value = None if row.value is None else to_int(row.value)
    stated = row.formula, row.indexing, row.group, row.sources
    return NearMiss(row.target, row.recipe, row.first_difference, to_int(row.has), value, *stated)


def suspect(row: Stored) -> Suspect:
    """Make a suspect of a row that has a place."""
    assert row.first_difference and row.has and row.value and row.place
    return Suspect(
        row.target,
        row.first_difference,
        to_int(row.has),
        to_int(row.value),
        row.recipe,
        row.place,
        row.compared + row.unchecked,
        not row.unchecked,
        *(row.formula, row.indexing, row.group, row.sources),
    )


def _doubtful(row: Stored) -> Doubtful:
    assert row.unsorted_at
    stated = row.formula, row.indexing, row.group, row.sources
    return Doubtful(row.target, row.recipe, row.compared, row.unsorted_at, *stated)


def saying(row: Stored) -> tuple[int, str]:
    """Return the entry and the recipe of a row, without the offset that the recipe ends with."""
    steps, stated, _ = row.recipe.rpartition(", offset=")
    return row.target, f"{steps})" if stated else row.recipe


def reversal(row: Stored) -> tuple[int, str] | None:
    """Return the entry and the recipe that would say the same from the other side.

    That of B = mirror(A) is A = mirror(B). Only steps that undo themselves can hold both ways.
    """
    if len(row.sources) != 1:
        return None
    return row.sources[0], saying(row)[1].replace(anumber(row.sources[0]), anumber(row.target))


def _pairs_once(rows: list[Stored], names: dict[int, str]) -> list[Stored]:
    """Of two rows that are each other's reversal, keep the one for the derived entry.

    That is the entry whose name mentions the other, or else the later one.
    """
    present = {saying(row) for row in rows if row.sources}

    def is_derived(one: int, other: int) -> bool:
        mentions = other in cited(names.get(one, "")), one in cited(names.get(other, ""))
        return one > other if mentions[0] == mentions[1] else mentions[0]

    return [r for r in rows if reversal(r) not in present or is_derived(r.target, r.sources[0])]


def _say_the_same(one: Stored, other: Stored) -> bool:
    """Tell whether two formulas differ at most in order. Only those of like texts are restated."""
    first, second = ((row.formula or row.recipe).replace(" ", "") for row in (one, other))
    if first == second or len(first) != len(second) or sorted(first) != sorted(second):
        return first == second
    return unordered(state(one.recipe).clauses) == unordered(state(other.recipe).clauses)


def _distinct(rows: Iterable[Stored]) -> list[Stored]:
    """Keep an entry's first few rows that differ in their formulas, and not only in recipes."""
    kept: list[Stored] = []
    for row in rows:
        if len(kept) < MATCHES_PER_ENTRY and not any(_say_the_same(row, other) for other in kept):
            kept.append(row)
    return kept


def best_matches(rows: Iterable[Stored]) -> list[Stored]:
    """Return each entry's best few matches together, the entries with most evidence first."""
    ordered = sorted(rows, key=lambda r: (r.target, r.rank, r.group == "lines", -r.score))
    entries = [_distinct(own) for _, own in groupby(ordered, lambda r: r.target)]
    entries.sort(key=lambda own: -own[0].score)
    return [row for own in entries for row in own]


def _unread(cache: Cache, entries: int, candidates: list[Candidate]) -> str:
    """Say in one sentence what could not be checked for want of text, and how to get that."""
    tables = {n for own in candidates if own.kind != "paper" for n in own.sources}
    effects = []
    if entries:
        whose = f"{entries:,} matched {'entry' if entries == 1 else 'entries'}"
        effects.append(f"nothing is said to be lacking in {whose}")
    if len(outlines(cache, tables)) < len(tables):
        effects.append("a candidate may be a relative that its table already cites")
    if not effects:
        return ""
    return (
        f"The text of some entries is not cached, so {', and '.join(effects)}. "
        "`oeiswb sync --full` gets it."
    )


def assemble(
    cache: Cache,
    given: list[Recipe],
    rows: Sequence[Stored],
    candidates: list[Candidate],
    relatives: Sequence[Relative] = (),
) -> Discovery:
    """Sort rows into matches, suspects and the rest. An entry that has a match has only those."""
    used = {number for row in rows for number in (row.target, *row.sources)}
    used.update(*map(sources, given), *(candidate.sources for candidate in candidates))
    used.update(n for relative in relatives for n in (relative.table, relative.number) if n)
    names = cache.names(used)
    whole = [row for row in rows if row.is_match]
    # A line is checked on a few terms only, and says nothing of a later one that breaks a rule.
    explained = {row.target for row in whole if row.group != "lines"}
    others = [row for row in rows if not row.is_match and row.target not in explained]
    others.sort(key=lambda row: (-row.score, row.target))
    suspected = sorted(
        _pairs_once([r for r in others if r.place], names), key=lambda r: -r.priority
    )
    matches = relations(cache, best_matches(_pairs_once(whole, names)), whole)
    findings, unread = lacking(cache, matches, names)
    return Discovery(
        given,
        matches,
        [near_miss(row) for row in others if row.first_difference],
        candidates,
        cache.scope(),
        names,
        cache.computed(used),
        reviewed(cache, {row.target: suspect(row) for row in suspected}.values()),
        [_doubtful(row) for row in others if row.unsorted_at],
        list(relatives),
        cache.path,
        findings,
        _unread(cache, unread, candidates),
    )
