"""What the cache holds, and what an import or a download added, for the terminal."""

from collections import Counter
from datetime import UTC, date, datetime
from typing import TYPE_CHECKING

from oeiswb.cache.status import Status
from oeiswb.cache.store import Origin
from oeiswb.core.anumbers import anumber
from oeiswb.render.terminal import paragraph, say, warn

if TYPE_CHECKING:
    from oeiswb.cache.imported import Imported
    from oeiswb.remote.fetch import Fetched
    from oeiswb.remote.sync import Synced

_MESSAGES_SHOWN = 50
_COUNTED = {
    "sequences": "rows of terms",
    "names": "names",
    "entries": "full entries",
    "bfiles": "b-files",
}
_STATES = {
    "cached": "already cached",
    "missing": "not on the server",
    "synthesized": "synthesized (the listed terms only)",
    "kept": "kept as it was",
}
_ORIGINS = {
    "stripped": "the dump",
    "names": "the dump",
    "entry": "the entry",
    "b-file": "the b-file",
}


def origin_text(origin: Origin) -> str:
    """Say where data came from, and when."""
    if origin.kind == "starter":
        return f"the starter set: {origin.location}, not downloaded from the OEIS"
    dated = f" of {origin.dated}" if origin.dated else ""
    return f"{_ORIGINS[origin.kind]} {origin.location}{dated}, stored on {origin.stored_at[:10]}"


def _print_some(messages: list[str], label: str) -> None:
    for message in messages[:_MESSAGES_SHOWN]:
        warn(message, label)
    if (more := len(messages) - _MESSAGES_SHOWN) > 0:
        warn(f"{more:,} more. --json lists them all.", label)


def print_warnings(warnings: list[str]) -> None:
    """Print warnings on stderr, but not one for each of a million files."""
    _print_some(warnings, "Warning")


def print_failures(failures: list[str]) -> None:
    """Print errors on stderr, but not one for each of a million files."""
    _print_some(failures, "Error")


def _revisions(read: int, revised: int) -> str:
    if not revised:
        return "No full entry has changed."
    same = f" Unchanged: {read - revised:,}." if read > revised else ""
    return f"Full entries new or changed: {revised:,}.{same}"


def print_imported(result: "Imported") -> None:
    """Summarise an import. Warnings and failed files go to stderr."""
    print_warnings(result.warnings)
    print_failures(result.failures)
    counts = result.counts
    read = [f"{counts[key]:,} {words}" for key, words in _COUNTED.items() if counts[key]]
    paragraph(
        f"Read {', '.join(read) or 'nothing'}. "
        f"Entries added: {result.added:,}. Entries whose terms changed: {result.changed:,}."
    )
    if counts["entries"]:
        paragraph(_revisions(counts["entries"], result.revised))
    if counts["lfs_pointers"]:
        paragraph(
            f"Skipped {counts['lfs_pointers']:,} Git LFS pointers, which hold no terms. To get "
            "the b-files of A000000 to A000999, run this in a clone and import that:"
        )
        say('  git lfs pull -X= -I="files/A000/b*.txt"')
        paragraph(
            "-X= is needed because the clone's .lfsconfig excludes every file. Without -I= the "
            "download is many gigabytes."
        )
    if counts["other_files"]:
        paragraph(f"Skipped {counts['other_files']:,} files that are not data, such as a README.")
    if result.failures:
        paragraph(f"{len(result.failures):,} file(s) could not be imported: see the errors.")


def print_synced(result: "Synced") -> None:
    """Summarise a sync."""
    for dump, rows in result.rows.items():
        say(f"{dump}.gz: read {rows:,} rows.")
    for name in result.unchanged:
        file = name if name == "oeisdata" else f"{name}.gz"
        say(f"{file}: unchanged, so the cache is up to date with it.")
    if full := result.full:
        counts = Counter(full.counts)
        dated = f" of {full.dated}" if full.dated else ""
        bfiles = f" and {counts['bfiles']:,} b-files" if counts["bfiles"] else ""
        size = f"{full.size / 1e6:,.1f} MB"
        say(f"oeisdata{dated} ({size}): read {counts['entries']:,} full entries{bfiles}.")
        say(_revisions(counts["entries"], full.revised))
        if counts["lfs_pointers"]:
            paragraph(
                f"Skipped {counts['lfs_pointers']:,} Git LFS pointers, which stand for b-files. "
                "`oeiswb fetch A000045` gets the b-file of one entry."
            )
    if result.rows or result.full:
        say(f"Entries added: {result.added:,}. Entries whose terms changed: {result.changed:,}.")
    if result.failures:
        paragraph(f"{len(result.failures):,} file(s) could not be stored: see the errors.")


def print_fetched(result: "Fetched") -> None:
    """Give each entry of a fetch a line."""
    for outcome in result.entries:
        entry, bfile = (_STATES.get(state, state) for state in (outcome.entry, outcome.bfile))
        summary = f"entry {entry}, b-file {bfile}, {outcome.terms:,} terms in the cache"
        say((anumber(outcome.number), "bold cyan"), "  ", summary)
    if any(outcome.entry == outcome.bfile == "cached" for outcome in result.entries):
        say(("--refresh asks the server whether cached entries have changed.", "dim"))


def _age(day: str) -> str:
    try:
        return f" ({(datetime.now(UTC).date() - date.fromisoformat(day)).days:,} days old)"
    except ValueError:
        return ""


def print_status(status: Status) -> None:
    """Describe a cache."""
    scope = status.scope
    say(("Cache         ", "bold"), f"{status.path} ({status.size / 1e6:,.1f} MB)")
    say(("Entries       ", "bold"), f"{scope.entries:,} from the OEIS")
    say(("Starter set   ", "bold"), f"{scope.computed:,} computed entries in use")
    day = status.full_dated
    dated = f", from oeisdata of {day}{_age(day)}" if day else ""
    say(("Full entries  ", "bold"), f"{status.full_entries:,} with offset and keywords{dated}")
    odd = f", {status.disagreeing_bfiles:,} at odds with their entries"
    say(("B-files       ", "bold"), f"{status.bfiles:,}{odd if status.disagreeing_bfiles else ''}")
    say(("Relations     ", "bold"), f"{status.relations:,} stored by `discover --all`")
    for dump in status.dumps:
        label = "Terms" if dump.kind == "stripped" else "Names"
        say((f"{label:14}", "bold"), origin_text(dump) + _age(dump.dated or dump.stored_at[:10]))
    if not status.dumps:
        paragraph("No dump is cached. `oeiswb sync` downloads both; `oeiswb import` reads yours.")
    if 2 * status.full_entries < max(scope.entries, 1):
        paragraph("`oeiswb sync --full` gets the offset, keywords and text of every entry.")
