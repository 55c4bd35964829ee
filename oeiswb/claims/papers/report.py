"""The verdicts on a paper that is read from its source."""

from pathlib import Path

from oeiswb.cache.store import Cache
from oeiswb.claims.checks import Difference, Finding
from oeiswb.claims.papers.alignment import Alignment, Entry
from oeiswb.claims.papers.document import Document, Place, source_text
from oeiswb.claims.papers.latex import latex_document
from oeiswb.claims.papers.markdown import markdown_document
from oeiswb.claims.papers.pairing import Pairer, Pairing
from oeiswb.claims.papers.tables import displays_in
from oeiswb.claims.papers.wording import assign_owners, citations
from oeiswb.claims.reader import Claim, Statement, located
from oeiswb.claims.verdicts import NO_TERMS, Status, Verdict, Verification
from oeiswb.core.anumbers import anumber
from oeiswb.core.errors import InputError
from oeiswb.core.integers import brief
from oeiswb.core.progress import Progress
from oeiswb.formats.reading import counted

LATEX_SUFFIXES = (".tex", ".ltx", ".latex")
_LISTED = 5  # later differences, or entries nearby


def _document(path: Path) -> Document:
    with located(str(path)):
        text = source_text(path)
        is_latex = path.suffix.lower() in LATEX_SUFFIXES or "\\begin{document}" in text
        return (latex_document if is_latex else markdown_document)(path, text)


def _statement(found: Alignment) -> Statement:
    """Put the compared terms in the entry's order and signs, as a file of claims has them."""
    terms = {
        at: abs(term.value) * (-1 if value < 0 else 1) if found.other_signs else term.value
        for term, at, value in found.pairs
    }
    name, first = anumber(found.entry.number), min(terms, default=1)
    listed = tuple(terms.get(at) for at in range(first, max(terms, default=0) + 1))
    return Statement(f"drop({name}, {first - 1})" if first > 1 else name, terms=listed)


def _named(cache: Cache, entry: Entry) -> str:
    name = cache.names([entry.number]).get(entry.number, "").rstrip(".")
    name = name if len(name) <= 70 else f"{name[:67]}..."
    return anumber(entry.number) + (name and f" ({name})")


def _agreement(found: Alignment) -> tuple[str, list[str]]:
    manner = [found.manner, "apart from signs" * found.other_signs]
    said = f"agrees with {anumber(found.entry.number)} on {counted(len(found.pairs), 'term')}"
    before = found.positions.count(None)
    after = len(found.terms) - len(found.pairs) - before
    notes = [
        f"Not checked: {counted(before, 'term')} before the entry begins." * bool(before),
        f"Not checked: {counted(after, 'term')} past those that are cached." * bool(after),
    ]
    return ", ".join([said, *filter(None, manner)]), notes


def _differences(found: Alignment, document: Document) -> tuple[str, list[str]]:
    name, place = anumber(found.entry.number), found.entry.indexing.place
    (term, at, value), *later = found.wrong
    said = f"has {brief(term.value)} where {name} has {brief(value)}, at its {place(at)}"
    if found.is_out_of_step:
        return said, ["A term seems to be left out or put in there."]
    listed = "; ".join(
        f"{brief(term.value)} for {brief(value)} at {document.place(term.at)}"
        for term, _, value in later[:_LISTED]
    )
    more = f"; and {len(later) - _LISTED:,} more" if later[_LISTED:] else ""
    return said, [listed and f"Also {listed}{more}."]


def _unpaired(cache: Cache, pairing: Pairing) -> tuple[str, list[str]]:
    owners = pairing.display.owners
    if missing := [anumber(number) for number in owners if number not in cache]:
        return f"{missing[0]} is not cached", [f"`oeiswb fetch {missing[0]}` gets it."]
    if owners:
        return f"does not agree with {' or '.join(map(anumber, owners))}, which is cited for it", []
    nearby = ", ".join(map(anumber, pairing.nearby[:_LISTED]))
    return "it could not be paired with a citation", [nearby and f"Cited nearby: {nearby}."]


def _verdict(cache: Cache, document: Document, pairing: Pairing) -> Verdict:
    display, meant, other = pairing.display, pairing.meant, pairing.other
    terms = meant.terms if meant and not pairing.miscited else display.terms
    place = document.place(terms[0].at)
    status: Status = "unchecked"
    finding = Finding(skipped=len(terms))
    if not meant:
        said, notes = _unpaired(cache, pairing)
        if similar := pairing.similar:
            notes.append(f"It is close to an entry, but {_differences(similar, document)[0]}.")
        elif not other:
            notes.append("Its terms are not among the cached entries.")
    elif meant.holds:
        status, (said, notes) = "holds", _agreement(meant)
        finding = Finding(len(meant.pairs), len(terms) - len(meant.pairs))
    else:
        status, (said, notes) = "fails", _differences(meant, document)
        term, _, value = meant.wrong[0]
        difference = Difference(list(meant.terms).index(term) + 1, term.value, value, "")
        finding = Finding(meant.pairs.index(meant.wrong[0]), difference=difference)
        if not pairing.miscited:
            place = document.place(term.at)
    if other and meant and pairing.miscited:
        cited = anumber(meant.entry.number)
        said, notes = f"these are the terms of {_named(cache, other.entry)}, not of {cited}", []
    elif other:
        notes.append(f"As printed, its terms are those of {_named(cache, other.entry)}.")
    values = ", ".join(brief(term.value) for term in terms[:6]) + ", ..." * bool(terms[6:])
    laid = meant or other
    statement = _statement(laid) if laid else Statement("", terms=tuple(t.value for t in terms))
    number = meant.entry.number if meant else next(iter(display.owners), None)
    return Verdict(
        Claim(f"{place} {display.sort} {values}", statement._replace(entry=number)),
        status,
        finding,
        " ".join(filter(None, [*notes, display.remark])),
        tuple(sorted(cache.computed([one.entry.number for one in (meant, other) if one]))),
        said,
        place,
        other.entry.number if other else None,
    )


def _unchecked(place: Place, what: str, said: str, entry: int | None = None) -> Verdict:
    claim = Claim(f"{place} {what}", Statement("", entry))
    return Verdict(claim, "unchecked", Finding(), "", (), said, place)


def verify_source(cache: Cache, path: Path, fetch: bool, progress: Progress) -> Verification:
    """Check the terms that a LaTeX, Markdown or text file prints against the entries it cites."""
    document = _document(path)
    cited = citations(document.text)
    in_prose, in_tables = displays_in(document.text)
    if fetch and cited:
        from oeiswb.remote.fetch import fetch_bfiles

        fetch_bfiles(cache, sorted({citation.number for citation in cited}), progress=progress)
    pairer, verdicts = Pairer(cache, document.text, cited), []
    for displays in ([one for one in in_prose if one.parts or not one.doubtful], in_prose):
        assign_owners(document.text, displays, cited, pairer.resembles)
    displays = sorted(in_prose + in_tables, key=lambda display: display.start)
    for done, display in enumerate(displays, 1):
        verdicts += [_verdict(cache, document, found) for found in pairer.pairings(display)]
        progress.update("Checking the paper's terms", done, len(displays))
    seen = {verdict.claim.statement.entry for verdict in verdicts}
    for number, start, _ in cited:
        if number not in seen:
            seen.add(number)
            said = NO_TERMS if number in cache else "is cited, but is not cached"
            verdicts.append(_unchecked(document.place(start), anumber(number), said, number))
    verdicts += [_unchecked(place, "source", said) for said, place in document.unread]
    if not verdicts:
        raise InputError(
            f"{path}: it has no A-number and no list of terms. If it is a file of claims, "
            "start each one with a line [[claim]]."
        )
    return Verification(path.name, verdicts)
