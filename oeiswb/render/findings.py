"""The result of `discover`, for the terminal. It is a summary; JSON, CSV and HTML have it all."""

from collections import Counter
from collections.abc import Sized
from itertools import groupby

from oeiswb.claims.reader import cited_entries
from oeiswb.core.anumbers import anumber, starter_text
from oeiswb.discover.discovery import Discovery
from oeiswb.discover.results import Doubtful, NearMiss
from oeiswb.render.results import (
    MARGIN,
    agreement,
    entry_label,
    print_break,
    print_candidate,
    print_formula,
    print_in_full,
    print_relation,
    print_relatives,
    print_suspect,
    statement,
)
from oeiswb.render.terminal import (
    credit,
    heading,
    paragraph,
    say,
    shorten,
    terms_text,
    width,
)

_OTHER_MATCHES = 10
_NEAR_MISSES = 3
_CANDIDATES = 5
_WRONG = 2
_SUSPECTS = 3
_LACKING = 3
_LACKING_TITLE = "Formulas and links that entries may lack"


def _some(title: str, shown: Sized, of: Sized) -> None:
    heading(title + f" ({len(shown):,} of {len(of):,})" * (len(shown) < len(of)))


def _print_wrong(result: Discovery) -> None:
    if shown := result.wrong[:_WRONG]:
        _some("Wrong formulas, from the last audit", shown, result.wrong)
    for line in shown:
        say(*entry_label(line.entry), line.text, fit=True)
        say(MARGIN, (line.repair.change if line.repair else line.verdict, "green"), fit=True)


def _print_suspects(result: Discovery) -> None:
    if shown := result.suspects[:_SUSPECTS]:
        _some("Suspects: terms that alone break a rule", shown, result.suspects)
    for suspect in shown:
        print_suspect(suspect)


def _print_lacking(result: Discovery) -> None:
    if shown := result.lacking[:_LACKING]:
        _some(_LACKING_TITLE, shown, result.lacking)
    elif result.unread:
        heading(f"{_LACKING_TITLE} (none to list)")
    for match in shown:
        evidence = (f"({agreement(match)}) ", "dim")
        say(*entry_label(match.number), evidence, result.names[match.number], fit=True)
        print_formula([MARGIN], statement(match), match.indexing)


def _print_candidates(result: Discovery, most: int | None) -> None:
    """Print so many candidates in full, or else a few. After a sweep, those are kept short."""
    shown = result.candidates[: _CANDIDATES if most is None else most]
    if shown:
        _some("Candidates: not among the cached entries", shown, result.candidates)
    if shown and not result.scope.entries:
        paragraph(
            "Only the starter set was searched, so many of these will be in the OEIS. "
            "`oeiswb sync` downloads it.",
            "yellow",
        )
    for rank, candidate in enumerate(shown, 1):
        if result.sources or most is not None:
            print_candidate(rank, candidate)
        else:
            name = shorten(candidate.name, width() - 36)
            say(
                f"{rank:>3}. ",
                name,
                " ",
                (terms_text(candidate.terms, width() - len(name) - 6), "dim"),
            )


def _print_unread(result: Discovery) -> None:
    if result.unread:
        paragraph(result.unread, "yellow")


def _print_sweep(result: Discovery, most: int | None) -> None:
    """Count the matches, and show the top of each list. This fits one screen."""
    best = {match.number: match.kind for match in reversed(result.matches)}
    counts = ", ".join(f"{n:,} {group}" for group, n in Counter(best.values()).most_common())
    agree = f"{len(best):,} agree with a recipe ({counts})" if best else "None agrees with a recipe"
    paragraph(f"Searched {result.scope}. {agree}.")
    _print_wrong(result)
    _print_suspects(result)
    _print_lacking(result)
    _print_unread(result)
    _print_candidates(result, most)
    say()
    paragraph("More: --json, --csv FILE, --html FILE, --top N, and `oeiswb show A-NUMBER`.")


def _print_tables(result: Discovery) -> set[int]:
    """Print each given table's rule and relatives. Return the entries that this has shown."""
    for table, own in groupby(result.relatives, lambda relative: relative.table):
        heading(f"{anumber(table)} {shorten(result.names[table], 2 * width() - 20)}")
        for match in (match for match in result.matches if match.number == table):
            print_in_full(match)
        heading(f"Relatives of {anumber(table)}")
        print_relatives(list(own), result.names)
    return {n for relative in result.relatives for n in (relative.table, relative.number or 0)}


def _print_matches(result: Discovery, cited: set[int], listed: set[int]) -> None:
    matches = [match for match in result.matches if match.number not in listed]
    if not matches:
        return
    count = len({match.number for match in matches})
    entries = (
        f"{count:,} {'more ' * bool(listed)}{'entry agrees' if count == 1 else 'entries agree'}"
    )
    heading(f"{entries} with a recipe on every term that both know")
    shown = sorted(match for match in matches if match.number in cited)
    others = [match for match in matches if match.number not in cited]
    shown += others[: max(_OTHER_MATCHES - len(shown), 2)]
    for match in shown:
        print_relation(match, result.names[match.number], "*" if match.number in cited else " ")
    notes = ["* cited in the paper."] * any(match.number in cited for match in shown)
    if len(shown) < len(matches):
        notes.append(f"{len(matches) - len(shown):,} more are in --json, --csv and --html.")
    paragraph(" ".join(notes), "dim")


def _print_breaks(result: Discovery, cited: set[int]) -> None:
    suspected = {suspect.number for suspect in result.suspects[:_SUSPECTS]}
    breaks: list[NearMiss | Doubtful] = [*result.near, *result.doubtful]
    breaks = [own for own in breaks if own.number not in suspected]
    if shown := sorted(breaks, key=lambda own: own.number not in cited)[:_NEAR_MISSES]:
        _some("Near: a long agreement that breaks", shown, breaks)
    for own in shown:
        print_break(own, result.names[own.number], "*" if own.number in cited else " ")


def _print_for_sources(result: Discovery, most: int | None) -> None:
    cited = cited_entries()
    given = ", ".join(shorten(str(source), 60) for source in result.sources)
    paragraph(f"Searched {result.scope} for what comes of {given}.")
    if result.computed and result.scope.entries:
        paragraph(starter_text(result.computed))
    _print_matches(result, cited, _print_tables(result))
    if not result.matches and not result.relatives:
        heading("No cached entry agrees with a recipe")
    _print_suspects(result)
    _print_breaks(result, cited)
    _print_candidates(result, most)
    _print_unread(result)


def print_discovery(result: Discovery, candidates: int | None = None) -> None:
    """Summarise what was found. Unless a number of `candidates` is asked for, it shows a few."""
    (_print_for_sources if result.sources else _print_sweep)(result, candidates)
    credit()


def print_with_all_candidates(result: Discovery) -> None:
    """Summarise what was found, with as many candidates as the caller asked for."""
    print_discovery(result, len(result.candidates))
