"""What has been found for one entry, for the terminal."""

from oeiswb.discover.profile import Profile
from oeiswb.render.results import print_candidate, print_in_full, print_relation, print_relatives
from oeiswb.render.terminal import credit, entry_line, heading, paragraph, say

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
    if profile.searched and not profile.built_from:
        heading("No formula was found from the terms.")
    elif profile.entry.terms and not profile.searched:
        say()
        paragraph("--search looks for further formulas, as `explain` and `draft` do.", "dim")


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


def print_findings(profile: Profile) -> None:
    """Show what has been found for an entry, and credit the OEIS."""
    _print_formulas(profile)
    _print_links(profile)
    if profile.candidates:
        heading("Candidates for new entries that are built from it")
    for rank, candidate in enumerate(profile.candidates, 1):
        print_candidate(rank, candidate)
    if profile.outdated:
        say()
        paragraph(
            f"{profile.outdated:,} stored relation(s) no longer hold, since terms have changed. "
            "`oeiswb discover --all` renews them."
        )
    credit()
