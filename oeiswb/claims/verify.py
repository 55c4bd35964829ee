"""Verdicts on a paper's claims. Each is computed; a recorded erratum is only a prediction."""

import re
from itertools import accumulate
from pathlib import Path

from oeiswb.cache.store import Cache
from oeiswb.claims.checks import Check, Finding
from oeiswb.claims.reader import Claim, Paper, Statement, is_claims_file, located, read_claims
from oeiswb.claims.verdicts import Status, Verdict, Verification, described
from oeiswb.core.anumbers import anumber, cited, number_of
from oeiswb.core.errors import InputError, NotCachedError
from oeiswb.core.progress import SILENT, Progress
from oeiswb.formats.reading import counted
from oeiswb.formats.typed import looks_like_call
from oeiswb.recipes.coerce import as_recipe
from oeiswb.recipes.tree import Listed, Recipe


def _judge(claim: Claim, found: Finding, corrected: Finding | None) -> tuple[Status, str]:
    erratum, difference = claim.erratum, found.difference
    if not difference:
        if not found.compared:
            return "unchecked", found.obstacle
        if erratum:
            return "holds", "An erratum is recorded, but these terms do not show it."
        return "holds", found.obstacle and f"A term is unknown because {found.obstacle}"
    if not erratum:
        return "fails", ""
    if erratum.at not in (None, difference.position):
        return "fails", f"The recorded erratum is at term {erratum.at:,}, so this is another."
    if corrected is None:
        return "erratum", erratum.note
    if corrected.difference:
        return "fails", f"The correction also {described(corrected.difference, 'it')}."
    if not corrected.compared:
        return "unchecked", f"The correction cannot be checked: {corrected.obstacle}"
    agreement = f"The correction agrees on {counted(corrected.compared, 'term')}."
    return "erratum", f"{erratum.note} {agreement}".lstrip()


def _verify(cache: Cache, paper: Paper, fetch: bool, progress: Progress) -> Verification:
    prepared = []
    for claim in paper.claims:
        with located(f"Claim {claim.label!r}"):
            correction = claim.erratum.correction if claim.erratum else None
            check = Check(claim.statement, cache)
            fix = Check(correction, cache) if correction else None
        prepared.append((claim, check, fix, check.entries | (fix.entries if fix else set())))
    needed = sorted({number for *_, entries in prepared for number in entries})
    if fetch and needed:
        from oeiswb.remote.fetch import fetch_bfiles

        fetch_bfiles(cache, needed, progress=progress)
    for number in needed:
        for note in cache.entry(number).bfile_notes if number in cache else ():
            progress.note(f"{anumber(number)}: {note}")
    computed = cache.computed(needed)
    verdicts = []
    for claim, check, fix, entries in prepared:
        with located(f"Claim {claim.label!r}"):
            found = check.run(cache, progress)
            status, note = _judge(claim, found, fix.run(cache, progress) if fix else None)
        verdicts.append(Verdict(claim, status, found, note, tuple(sorted(entries & computed))))
        progress.update("Checking claims", len(verdicts), len(prepared))
    return Verification(paper.title, verdicts)


def _is_a_line(text: str) -> bool:
    """Tell a formula line, which states something, from a recipe, an expression or terms."""
    if looks_like_call(text) or re.match(r"\s*(?:[\[{#%]|<?https?:)", text):
        return False
    depths = accumulate((mark in "([") - (mark in ")]") for mark in text)
    outside = "".join(mark for mark, depth in zip(text, depths, strict=True) if depth <= 0)
    return bool(re.search(r"[=~<>]|[A-Za-z.]:|[A-Za-z]{2} [a-z]{2}", outside))


def _verify_line(
    cache: Cache, number: int, text: str, fetch: bool, progress: Progress
) -> Verification:
    from oeiswb.claims.formula_line import line_verdict

    if fetch:
        from oeiswb.remote.fetch import fetch_bfiles

        fetch_bfiles(cache, sorted({number, *cited(text)}), progress=progress)
    try:
        cache.sequence(number)
    except NotCachedError as missing:
        claim = Claim(anumber(number), Statement(text, number))
        verdict = Verdict(claim, "unchecked", Finding(), str(missing), ())
    else:
        verdict, is_read = line_verdict(cache, number, text)
        if not is_read:
            try:
                recipe = as_recipe(text, cache=cache)
            except InputError as error:  # which says where the reading stops
                verdict = verdict._replace(note=str(error).splitlines()[0])
            else:
                if isinstance(recipe, Listed):  # pasted terms, with labels
                    return verify_entry(cache, number, recipe, progress=progress)
    return Verification(f"{verdict.label} against {text}", [verdict])


def verify(
    cache: Cache,
    claims: str | Path | None = None,
    *,
    fetch: bool = False,
    progress: Progress = SILENT,
) -> Verification:
    """Check a file of claims, by default those of Putievskiy's paper, or a paper's source.

    A source is a LaTeX, Markdown or text file. The terms that it prints are compared with the
    entries that it cites.

    With `fetch`, the b-files of all the entries involved are downloaded first.
    """
    if claims is not None and not is_claims_file(Path(claims)):
        from oeiswb.claims.papers.report import verify_source

        return verify_source(cache, Path(claims), fetch, progress)
    return _verify(cache, read_claims(claims), fetch, progress)


def verify_entry(
    cache: Cache,
    entry: str | int,
    recipe: str | Recipe,
    *,
    fetch: bool = False,
    progress: Progress = SILENT,
) -> Verification:
    """Check one entry against a recipe, on every term that both know.

    A formula line as the OEIS writes it is checked on the entry's offset, and mended if it fails.

    Agreement is not identity: A025633 follows `product(A001019, A001018)` for 189 terms only.

    >>> with Cache() as cache:
    ...     verify_entry(cache, "A194982", "place(A000027, edges_in)").claims[0].summary
    'differs at term 25: A194982 has 27, the definition gives 28'
    """
    number = number_of(entry)
    if isinstance(recipe, str) and _is_a_line(recipe):
        return _verify_line(cache, number, recipe, fetch, progress)
    text = str(as_recipe(recipe, cache=cache))
    claim = Claim(anumber(number), Statement(text, number))
    return _verify(cache, Paper(f"{claim.label} against {text}", [claim]), fetch, progress)
