"""Single results of `discover` and `show`, for the terminal. Each leads with its formula."""

from collections.abc import Mapping, Sequence

from oeiswb.core.anumbers import anumber
from oeiswb.core.integers import brief
from oeiswb.discover.results import (
    AUDIT,
    Candidate,
    Doubtful,
    NearMiss,
    Relation,
    Relative,
    Suspect,
)
from oeiswb.render.terminal import Part, paragraph, say, terms_text, width

INDENT = 10
MARGIN = " " * INDENT

_UNRECORDED = "[not yet recorded in the OEIS] "


def entry_label(number: int, mark: str = " ") -> tuple[Part, ...]:
    """Return the start of a line about an entry, which is as wide as `MARGIN`."""
    return f"{mark} ", (anumber(number), "bold cyan"), " "


def agreement(relation: Relation) -> str:
    """Say on how many terms a match agrees, and how many of the entry's went unchecked."""
    unchecked = f", {relation.unchecked:,} unchecked" if relation.unchecked else ""
    return f"agrees on {relation.compared:,} terms{unchecked}"


def statement(relation: Relation) -> str:
    """Return a match's formula. That of a line comes after its title, as "row sums of A008292"."""
    titled = relation.kind == "lines" and relation.remark
    return f"{relation.remark}: {relation.formula}" if titled else relation.formula


def print_formula(start: Sequence[Part], formula: str, indexing: str) -> None:
    """Print a formula on one line, with the range of its indexes if there is room."""
    extent = f"  ({indexing.partition(';')[0]})" if indexing else ""
    used = sum(len(part if isinstance(part, str) else part[0]) for part in start)
    fits = used + len(formula + extent) <= width()
    say(*start, (formula, "green"), *[(extent, "dim")] * fits, fit=not fits)


def print_relation(relation: Relation, name: str, mark: str = " ") -> None:
    """Print an entry and its formula, and under them the recipe, the evidence and the name."""
    print_formula(entry_label(relation.number, mark), statement(relation), relation.indexing)
    unrecorded = (_UNRECORDED * (relation.recorded is False), "yellow")
    start = f"{MARGIN}{relation.recipe_text}  {agreement(relation)}"
    if len(start + unrecorded[0]) + 20 < width():
        say(start, "  ", unrecorded, (name, "dim"), fit=True)
    else:
        say(start, *("  ", unrecorded) * (relation.recorded is False))


def print_in_full(relation: Relation) -> None:
    """Print a match of one entry with nothing cut: formula, indexing, evidence and recipe."""
    paragraph(statement(relation), "green", indent=2)
    unrecorded = " It is not yet recorded in the OEIS." * (relation.recorded is False)
    paragraph(f"{relation.indexing}. This {agreement(relation)}.{unrecorded}", "dim", indent=4)
    if relation.recorded_by:
        has = "Already recorded" if relation.recorded else "Perhaps recorded"
        say("    ", (f"{has}: {relation.recorded_by}", "dim"), fit=True)
    say("    Recipe: ", relation.recipe_text)


def print_suspect(suspect: Suspect) -> None:
    """Print a term that may be wrong, and the rule that it breaks."""
    text = f"{suspect.place} is {brief(suspect.has)}; the rule gives {brief(suspect.should_be)}"
    doubt = "the last term, so the rule may just stop there; " * suspect.last
    evidence = f" ({doubt}{suspect.compared:,} others agree)"
    if len(MARGIN + text + evidence) <= width():
        say(*entry_label(suspect.number), text, (evidence, "dim"))
    else:
        say(*entry_label(suspect.number), "(last term) " * suspect.last + text, fit=True)
    print_formula([MARGIN], suspect.formula, suspect.indexing)
    if suspect.confirmed_by and suspect.kind != AUDIT:
        verdict = f"So does its own {suspect.confirmed_in}: {suspect.confirmed_by}"
        say(MARGIN, (verdict, "yellow"), fit=True)


def print_break(result: NearMiss | Doubtful, name: str, mark: str = " ") -> None:
    """Print a long agreement, and the place where it breaks or must break."""
    say(*entry_label(result.number, mark), name, fit=True)
    if isinstance(result, Doubtful):
        place = f" agrees, but is no longer sorted after term {result.unsorted_at:,}"
    else:
        value = "undefined" if result.value is None else brief(result.value)
        place = f" first differs at term {result.first_difference}: {value}, not "
        place += brief(result.expected)
    say(MARGIN, (result.recipe_text, "green"), place)


def print_candidate(rank: int, candidate: Candidate) -> None:
    """Print a candidate's formula, terms, reason, and the command that drafts it."""
    margin = " " * 5
    composed = candidate.kind == "paper" and not candidate.name.startswith(("Mirror", "Transpose"))
    title = "" if composed else f"{candidate.name} "
    print_formula([f"{rank:>3}. {title}"], candidate.formula, candidate.indexing)
    room = width() - len(margin + candidate.draft_command) - 2
    if room >= 30:
        say(margin, candidate.draft_command, "  ", terms_text(candidate.terms, room))
    else:
        say(margin, terms_text(candidate.terms, width() - len(margin)))
        say(margin, candidate.draft_command)
    say(margin, (candidate.reason, "dim"), fit=True)


def print_relatives(relatives: Sequence[Relative], names: Mapping[int, str]) -> None:
    """Print for each relative of a table its entry, or else its first terms."""
    column = max(len(relative.operation) for relative in relatives)
    for relative in relatives:
        start = f"  {relative.operation.ljust(column)}  "
        if relative.number:
            loosely = "" if relative.exact else "(essentially) "
            entry = (anumber(relative.number), "bold cyan")
            say(start, entry, " ", (loosely, "dim"), names[relative.number], fit=True)
        else:
            terms = terms_text(relative.terms, width() - len(start) - 8)
            say(start, ("absent ", "yellow"), " ", terms)
