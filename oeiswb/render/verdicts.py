"""Verdicts on the terminal. What holds is summarised; what does not is spelled out."""

from oeiswb.claims.verdicts import NO_TERMS, Verdict, Verification
from oeiswb.formats.reading import counted
from oeiswb.render.terminal import credit, heading, paragraph, say, starter_note

_LISTED_IN_FULL = 25
_STYLES = {"holds": "green", "erratum": "yellow", "fails": "bold red", "unchecked": "dim"}
_INDENT = 11


def _print_verdict(verdict: Verdict) -> None:
    status = verdict.status.ljust(_INDENT), _STYLES[verdict.status]
    say(status, (verdict.label, "bold"), ": ", verdict.summary)
    paragraph(verdict.note, indent=_INDENT)


def _print_sections(verdicts: list[Verdict]) -> None:
    """Give one line to the claims whose labels start with the same word."""
    sections: dict[str, list[Verdict]] = {}
    for verdict in verdicts:
        sections.setdefault(verdict.label.split()[0], []).append(verdict)
    room = max(map(len, sections), default=0) + 2
    for section, group in sections.items():
        fewest, most = min(v.compared for v in group), max(v.compared for v in group)
        terms = ("" if fewest == most else f"{fewest:,} to ") + counted(most, "term")
        claims = "1 claim" if len(group) == 1 else f"each of {len(group)} claims"
        entries = " ".join(verdict.id for verdict in group if verdict.id)
        say(
            ("holds".ljust(_INDENT), _STYLES["holds"]),
            (section.ljust(room), "bold"),
            f"{claims} agrees on {terms}",
            (entries and f": {entries}", "cyan"),
            fit=True,
        )


def print_verification(result: Verification, in_full: bool = False) -> None:
    """Print the verdicts. Unless `in_full`, those of a long file that hold are grouped."""
    say((result.title, "bold"))
    say()
    listed = result.claims
    only_cited = [] if in_full else [verdict for verdict in listed if verdict.said == NO_TERMS]
    listed = [verdict for verdict in listed if not (only_cited and verdict.said == NO_TERMS)]
    if not in_full and len(listed) > _LISTED_IN_FULL and not listed[0].place:
        _print_sections([verdict for verdict in listed if verdict.status == "holds"])
        listed = [verdict for verdict in listed if verdict.status != "holds"]
        if listed:
            say()
    for verdict in listed:
        _print_verdict(verdict)
    if only_cited:
        say(("unchecked".ljust(_INDENT), _STYLES["unchecked"]), "Cited, but with no terms found:")
        paragraph(", ".join(verdict.id or "" for verdict in only_cited), indent=_INDENT)
    if len(result.claims) > 1:
        counts = ", ".join(f"{status} {number}" for status, number in result.counts.items())
        more = " --all lists every claim." if len(listed) < len(result.claims) else ""
        heading(f"{len(result.claims):,} claims: {counts}.{more}")
    if result.counts["holds"]:
        paragraph("Agreement on finitely many terms is not a proof.", "dim")
    starter_note(result.computed)
    if any(verdict.id and verdict.status != "unchecked" for verdict in result.claims):
        credit()
