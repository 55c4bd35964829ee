"""Shapes, against the keywords and examples of the full entries of odd A-number."""

from benchmarks.harness import show
from oeiswb import Cache
from oeiswb.cache.texts import full_entries
from oeiswb.core.anumbers import anumber
from oeiswb.entries.examples import printed_directions, printed_rows
from oeiswb.entries.indexing import indexing, indexings
from oeiswb.entries.names import named_direction
from oeiswb.entries.rows import agrees


def _share(outcomes):
    right, total = sum(outcomes), len(outcomes)
    return f"{right:,} of {total:,} ({right / total:.1%})"


def _keyword(entry):
    return next((word for word in ("tabl", "tabf") if word in entry.keywords), None)


def _guesses(bench, entries, guessed):
    """Compare what the dumps alone suggest with the keywords."""
    taken = [(entry, shape) for entry in entries if (shape := guessed[entry.number].shape)]
    same = [_keyword(entry) == ("tabl" if shape.regular else "tabf") for entry, shape in taken]
    show("Taken for a table, and has tabl or tabf", _share([bool(_keyword(e)) for e, _ in taken]))
    show("Taken for a table, and has the very keyword", _share(same))
    for word in ("tabl", "tabf"):
        found = [bool(guessed[e.number].shape) for e in entries if _keyword(e) == word]
        show(f"{word} entries that are taken for tables", _share(found))
    offsets = [(guessed[entry.number].offset, entry.offset) for entry, _ in taken]
    right = [own == real for own, real in offsets if None not in (own, real)]
    show("Offsets guessed from a name's range that are right", _share(right))
    if bench.verbose:
        for (entry, shape), is_same in zip(taken, same, strict=True):
            if not is_same:
                print(anumber(entry.number), _keyword(entry), shape.words, entry.name[:80])


def _examples(cache, entries, known, guessed):
    """Count the rows and directions that are found, and check the dumps' against the examples."""
    outcomes = {name: [] for name in ("some", "all", "rows", "direction", "named")}
    for entry in filter(_keyword, entries):
        shape, guess = known[entry.number].shape, guessed[entry.number].shape
        terms, examples = cache.sequence(entry.number).terms, entry.text.examples
        if not shape.regular:
            outcomes["some"].append(bool(shape.stated and shape.row_lengths))
            outcomes["all"].append(shape.stated and sum(shape.row_lengths) >= len(terms))
            if guess and guess.row_lengths and (printed := printed_rows(examples, terms)):
                outcomes["rows"].append(agrees(guess.row_lengths, printed))
        elif shape.sort == "array":
            outcomes["direction"].append(bool(shape.direction))
            named, printed = named_direction(entry.name), printed_directions(examples, terms)
            if named and printed:
                outcomes["named"].append(named in printed)
    show("tabf entries whose first rows are stated", _share(outcomes["some"]))
    show("tabf entries whose rows are stated for all their terms", _share(outcomes["all"]))
    show("Their rows from the dumps alone that agree with the example", _share(outcomes["rows"]))
    show("Arrays whose direction is stated", _share(outcomes["direction"]))
    show("Directions in names that agree with the example", _share(outcomes["named"]))


def against_the_entries(bench):
    """The entries of even A-number served for tuning."""
    full = bench.cache("full", [*bench.dumps, bench.data / "oeis" / "oeisdata.tar.gz"])
    with Cache(full) as cache, Cache(bench.corpus) as dumps:
        entries = [e for e in full_entries(cache) if "dead" not in e.keywords and e.number in cache]
        known = indexings(cache, [entry.number for entry in entries if _keyword(entry)])
        shapes = [known[entry.number].shape for entry in entries if _keyword(entry) == "tabl"]
        regular = [bool(shape and shape.regular) for shape in shapes]
        show("tabl entries with a regular shape, odd and even", _share(regular))
        odd = [entry for entry in entries if entry.number % 2]
        guessed = {e.number: indexing(e.name, cache.sequence(e.number).terms) for e in odd}
        show("From the name and terms of every full entry", f"{len(odd):,} entries")
        _guesses(bench, odd, guessed)
        _examples(cache, odd, known, guessed)
        # The starter set would give away some keywords.
        dumped = [e for e in odd if e.number in dumps and dumps.entry(e.number).keywords is None]
        show("From the dumps, of the entries that they have too", f"{len(dumped):,} entries")
        _guesses(bench, dumped, indexings(dumps, [entry.number for entry in dumped]))
