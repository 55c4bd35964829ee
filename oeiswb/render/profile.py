"""One entry, for the terminal."""

from oeiswb.core.anumbers import anumber, link
from oeiswb.discover.profile import Profile
from oeiswb.render.holdings import origin_text
from oeiswb.render.results import print_in_full, print_relation, print_relatives
from oeiswb.render.terminal import credit, entry_line, heading, paragraph, say, terms_text, width

_LINES_OF_TERMS = 3
_USES_SHOWN = 10


def _print_formulas(profile: Profile) -> None:
    for suspect in profile.suspects:
        heading("A term that may be wrong")
        paragraph(suspect.remark, "yellow", indent=2)
        paragraph(suspect.formula, "green", indent=2)
        paragraph(f"{suspect.indexing}.", "dim", indent=4)
        say("    Recipe: ", suspect.recipe_text)
    if profile.built_from:
        heading("Built from (conjectured from the terms)")
    for relation in profile.built_from:
        print_in_full(relation)
        for number in relation.sources:
            entry_line(number, profile.names.get(number, ""), indent=4)


def _print_links(profile: Profile) -> None:
    if profile.relatives:
        heading("Relatives that are entries")
        print_relatives(profile.relatives, profile.names)
    if profile.line_of:
        heading("A line of these tables")
    for line in profile.line_of:
        name = profile.names.get(line.sources[0], "")
        say("  ", (line.remark, "green"), f" ({line.compared:,} terms agree)  ", name, fit=True)
    listed = {relative.number for relative in profile.relatives}
    users = list({r.number: r for r in profile.used_by if r.number not in listed}.values())
    if users:
        heading(f"Used by {len(users):,} {'more ' * bool(listed)}entr{'ies' if users[1:] else 'y'}")
    for relation in users[:_USES_SHOWN]:
        print_relation(relation, profile.names.get(relation.number, ""))
    if users[_USES_SHOWN:]:
        paragraph("--json lists them all.", indent=2)


def print_entry(profile: Profile, whole: bool = True) -> None:
    """Show what the OEIS says. Unless `whole`, long sections are cut short."""
    entry = profile.entry
    paragraph(f"{anumber(entry.number)} {entry.name}", "bold")
    say((link(entry.number), "dim"))
    say()
    paragraph(terms_text(entry.terms, _LINES_OF_TERMS * width() - 30) or "No terms are cached.")
    say()
    if entry.origin and entry.computed_after:
        paragraph(
            f"{len(entry.terms):,} terms: {entry.computed_after:,} from "
            f"{origin_text(entry.origin)}, and the rest computed from the sequence's definition."
        )
    elif entry.origin:
        paragraph(f"{len(entry.terms):,} terms, from {origin_text(entry.origin)}.")
    if entry.listed_origin and entry.listed_origin != entry.origin:
        paragraph(f"The first {entry.listed:,} are from {origin_text(entry.listed_origin)}.")
    unknown = f"unknown; `oeiswb fetch {anumber(entry.number)}` gets it"
    paragraph(f"Offset: {unknown if entry.offset is None else entry.offset}.")
    if entry.keywords:
        paragraph(f"Keywords: {', '.join(entry.keywords)}.")
    if entry.citations is not None:
        paragraph(f"Cited by {entry.citations:,} entries.")
    for note in entry.bfile_notes:
        paragraph(note, "yellow")


def print_findings(profile: Profile) -> None:
    """Show what has been found for an entry, and credit the OEIS."""
    _print_formulas(profile)
    _print_links(profile)
    if profile.outdated:
        say()
        paragraph(
            f"{profile.outdated:,} stored relation(s) no longer hold, since terms have changed. "
            "`oeiswb discover --all` renews them."
        )
    credit()
