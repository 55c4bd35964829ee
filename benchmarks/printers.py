"""Every printer, checked on the sweep's matches by computing from what it prints."""

import itertools
import runpy
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.findings import full_swept, swept
from benchmarks.harness import show
from oeiswb import Cache, parse
from oeiswb.cache.offsets import offsets
from oeiswb.cache.relations import of_groups
from oeiswb.drafts.program import program
from oeiswb.drafts.terms import compute
from oeiswb.entries.indexing import indexing_of
from oeiswb.recipes.evaluate import evaluate_order
from oeiswb.render.typeset import typeset
from oeiswb.search.engine.stating import stated
from tests.printed import InSympy, InWords, Pasted, Printed, as_text

COMPUTED = 2000
TERMS = 28  # or as many as the match compared; an equation for a series gives at most 15
GROUPS = ("paper", "tables", "lines", "sequences")
CHUNK = 100


def _order(cache, formula):
    shape = formula.clauses[0].shape
    return shape and evaluate_order(shape.order, cache)


def _from_text(cache, recipe, formula, length):
    return Printed(formula.text, formula.indexing, cache).terms(length, _order(cache, formula))


def _from_latex(cache, recipe, formula, length):
    return Printed(as_text(formula.latex()), formula.indexing, cache).terms(
        length, _order(cache, formula)
    )


def _from_sympy(cache, recipe, formula, length):
    return InSympy(formula, cache).terms(length, _order(cache, formula))


def _from_program(cache, recipe, formula, length):
    work = compute(cache, recipe, lambda _: length)
    with TemporaryDirectory() as folder:
        path = Path(folder, "program.py")
        path.write_text(program(work, "A match", 1, 1))
        term = runpy.run_path(str(path))["a"]
        return [term(n) for n in range(1, length + 1)]


PRINTERS = {
    "text": _from_text,
    "LaTeX": _from_latex,
    "SymPy": _from_sympy,
    "Python program": _from_program,
}


def _computed(cache, row):
    """Compare what each printer gives with the terms of the entry itself."""
    recipe = parse(row.recipe)
    formula = stated(cache, recipe, row.target)
    solves = any(clause.role == "solve" for clause in formula.clauses)
    wanted = cache.sequence(row.target).take(min(row.compared, 15 if solves else TERMS))
    for name, terms in PRINTERS.items():
        try:
            found = terms(cache, recipe, formula, len(wanted))
            yield name, "right" if found == wanted else "other terms"
        except InWords:
            yield name, "in words"
        except Exception as error:  # counted as wrong, and listed by --verbose
            yield name, repr(error)[:200]


def _typeset(cache, row):
    html = typeset(stated(cache, parse(row.recipe), row.target))
    yield "MathML", "right" if "<math" in html and "could not be typeset" not in html else "text"


def _chunk(db, check, rows):
    with Cache(db) as cache:
        return [(row, *outcome) for row in rows for outcome in check(cache, row)]


def _report(bench, db, check, rows):
    counts, chunks = {}, [rows[m : m + CHUNK] for m in range(0, len(rows), CHUNK)]
    with ProcessPoolExecutor() as pool:
        for outcomes in pool.map(partial(_chunk, db, check), chunks):
            for row, name, outcome in outcomes:
                counts.setdefault(name, Counter())[outcome] += 1
                if bench.verbose and outcome != "right":
                    print(name, outcome, f"A{row.target:06d}", row.recipe)
    return counts


def _in_turns(rows):
    """Most matches are linear recurrences, so each kind takes its turn until it has no more."""
    rows = sorted(rows, key=lambda row: (row.target, row.recipe))
    Random(19).shuffle(rows)
    turns = defaultdict(itertools.count)
    return sorted(rows, key=lambda row: next(turns[row.method]))


def of_the_sweep(bench, computed=COMPUTED, typeset_at_most=None):
    """Use the swept cache in the scratch folder as it is, and sweep only if there is none."""
    db = bench.work / "swept.db"
    with Cache(db if db.exists() else swept(bench)) as cache:
        rows = [row for row in of_groups(cache, GROUPS) if row.is_match]
    rows = _in_turns(rows)
    for name, count in _report(bench, db, _computed, rows[:computed]).items():
        wrong = count.total() - count["right"] - count["in words"]
        others = f"{count['in words']} in words, {wrong} wrong"
        show(
            f"Matches whose {name} gives the terms",
            f"{count['right']} of {count.total()}; {others}",
        )
    count = _report(bench, db, _typeset, rows[:typeset_at_most])["MathML"]
    show("Matches that typeset", f"{count['right']:,} of {count.total():,}")


def _pasted(cache, row):
    """Compute a match's line as if it stood in its entry, whatever its indexing says."""
    formula = stated(cache, parse(row.recipe), row.target)
    main, shape = formula.clauses[0], indexing_of(cache, row.target).shape
    if main.is_rational or (main.shape and not (shape and shape.stated)):
        return  # the entry has no indexes of its own for these
    solves = any(clause.role == "solve" for clause in formula.clauses)
    wanted = cache.sequence(row.target).take(min(row.compared, 15 if solves else TERMS))
    try:
        found = Pasted(formula.line, cache).terms_of(row.target, len(wanted))
        yield "pasted", "right" if found == wanted else "other terms"
    except InWords:
        yield "pasted", "in words"
    except Exception as error:  # counted as wrong, and listed by --verbose
        yield "pasted", repr(error)[:200]


def on_own_indexes(bench, db=None):
    """Check the formulas of full entries that cite only full entries."""
    db = db or full_swept(bench)
    with Cache(db) as cache:
        rows = [row for row in of_groups(cache, GROUPS) if row.is_match]
        known = offsets(cache, {n for row in rows for n in (row.target, *row.sources)})
    rows = [row for row in rows if all(known[n] is not None for n in (row.target, *row.sources))]
    count = _report(bench, db, _pasted, _in_turns(rows)[:COMPUTED])["pasted"]
    wrong = count.total() - count["right"] - count["in words"]
    show(
        "Formulas that are true as pasted into their entries",
        f"{count['right']:,} of {count.total():,}; {count['in words']} in words, {wrong} wrong",
    )
