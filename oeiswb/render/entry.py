"""What the OEIS says of an entry, for the terminal."""

from itertools import zip_longest

from oeiswb.core.anumbers import anumber, link
from oeiswb.core.integers import brief
from oeiswb.discover.profile import Profile
from oeiswb.entries.shape import Shape
from oeiswb.render.holdings import origin_text
from oeiswb.render.prose import Line, Section, sections, without_underscores
from oeiswb.render.terminal import Part, heading, paragraph, say, terms_text, width

_LINES_OF_TERMS = 3
_ROWS = 12
_FEWEST_ROWS = 6


def _widths(rows: list[list[str]]) -> list[int]:
    return [max(map(len, column)) + 2 for column in zip_longest(*rows, fillvalue="")]


def _print_table(profile: Profile, shape: Shape) -> None:
    """Draw the first rows under their numbers, as far as a suspect, which is put in brackets."""
    marked = {suspect.position for suspect in profile.suspects}
    terms = profile.entry.terms
    places = shape.grid(range(1, len(terms) + 1))
    needed = max((n + 1 for n, row in enumerate(places) if marked.intersection(row)), default=0)
    shown = [n for n in range(len(places)) if n < _ROWS or n == needed - 1]
    rows = [
        [f"[{brief(terms[p - 1])}]" if p in marked else brief(terms[p - 1]) for p in row[: width()]]
        for row in (places[n] for n in shown)
    ]
    while len(rows) > max(_FEWEST_ROWS, needed) and shape.sort != "array":
        if sum(_widths(rows)) + 6 <= width():
            break
        del rows[-1], shown[-1]
    if shape.first_row is not None:
        row, column = shape.origin
        rows = [[str(row + n), *cells] for n, cells in zip(shown, rows, strict=True)]
        rows.insert(0, ["n\\k", *(str(column + k) for k in range(max(map(len, rows)) - 1))])
    widths, numbered = _widths(rows), shape.first_row is not None
    for n, cells in enumerate(rows):
        parts: list[Part] = []
        for k, cell in enumerate(cells):
            if k and sum(widths[: k + 1]) > width() - 4:
                parts.append(" ...")
                break
            style = "dim" if numbered and not (n and k) else "bold yellow" * cell.startswith("[")
            parts.append((cell.rjust(widths[k]), style))
        say(*parts)
    if shown[-1] + 1 < len(places):
        say("  ...")


def _print_facts(profile: Profile) -> None:
    entry = profile.entry
    if entry.origin and entry.computed_after:
        paragraph(
            f"{len(entry.terms):,} terms: {entry.computed_after:,} from "
            f"{origin_text(entry.origin)}, and the rest computed from the sequence's definition."
        )
    elif entry.origin:
        paragraph(f"{len(entry.terms):,} terms, from {origin_text(entry.origin)}.")
    if entry.listed_origin and entry.listed_origin != entry.origin:
        paragraph(f"The first {entry.listed:,} are from {origin_text(entry.listed_origin)}.")
    for fact in facts(profile):
        paragraph(fact)
    for note in (*entry.bfile_notes, profile.text_note):
        paragraph(note, "yellow")


def facts(profile: Profile) -> list[str]:
    """State an entry's offset, shape, keywords, author and citations, each in a sentence."""
    entry, (offset, stated, shape, _) = profile.entry, profile.indexing
    guess = "" if stated else " (a guess from the name)"
    author = entry.text and without_underscores(entry.text.author).rstrip(".")
    citations = entry.cited_by if entry.citations is None else entry.citations
    among = " cached" * (entry.citations is None)
    is_numbered_by_guess = shape and shape.first_row is not None and shape.first_column is None
    sentences = (
        f"Offset: {'unknown' if offset is None else f'{offset}{guess}'}.",
        shape and f"Shape: {shape.words}.",
        is_numbered_by_guess and "The number of its first column is a guess.",
        entry.keywords and f"Keywords: {', '.join(entry.keywords)}.",
        author and f"Author: {author}.",
        citations and f"Cited by {citations:,}{among} entr{'y' if citations == 1 else 'ies'}.",
    )
    return [sentence for sentence in sentences if isinstance(sentence, str) and sentence]


def _print_line(section: Section, line: Line) -> None:
    """Print a line as an item. Rows of tables keep their spaces, and are never broken."""
    if section.style == "preformatted" or (line.aligned and section.key != "links"):
        say("    " if section.style != "preformatted" else "  ", line.text.rstrip())
        return
    text = "".join(f"{p.text} ({p.address})" if p.address else p.text for p in line.pieces)
    paragraph(text, indent=4, first="    " if line.within else "  - ")


def print_entry(profile: Profile, whole: bool = True) -> None:
    """Show the name, the terms and the text. Unless `whole`, long sections are cut short."""
    entry, shape = profile.entry, profile.indexing.shape
    paragraph(f"{anumber(entry.number)} {entry.name}", "bold")
    say((link(entry.number), "dim"))
    say()
    paragraph(terms_text(entry.terms, _LINES_OF_TERMS * width() - 30) or "No terms are cached.")
    if shape and shape.rows(entry.terms[:1]):
        say()
        _print_table(profile, shape)
    say()
    _print_facts(profile)
    for section in sections(entry.text) if entry.text else ():
        heading(section.title)
        for line in section.first + section.rest if whole else section.first:
            _print_line(section, line)
        if section.rest and not whole:
            paragraph(f"{len(section.rest):,} more lines; --all shows them.", "dim", indent=2)
