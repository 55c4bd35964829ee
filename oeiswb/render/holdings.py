"""What the cache holds, and what an import or a download added, for the terminal."""

from datetime import UTC, date, datetime
from typing import TYPE_CHECKING

from oeiswb.cache.status import Status
from oeiswb.cache.store import Origin
from oeiswb.core.anumbers import anumber
from oeiswb.render.terminal import paragraph, say, warn

if TYPE_CHECKING:
    from oeiswb.cache.importer import Imported
    from oeiswb.remote.fetch import Fetched
    from oeiswb.remote.sync import Synced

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


def print_imported(result: "Imported") -> None:
    """Summarise an import. Warnings and failed files go to stderr."""
    for warning in result.warnings:
        warn(warning)
    for failure in result.failures:
        warn(failure, "Error")
    counts = result.counts
    read = [f"{counts[key]:,} {words}" for key, words in _COUNTED.items() if counts[key]]
    paragraph(
        f"Read {', '.join(read) or 'nothing'}. "
        f"Entries added: {result.added:,}. Entries whose terms changed: {result.changed:,}."
    )
    if counts["lfs_pointers"]:
        paragraph(
            f"Skipped {counts['lfs_pointers']:,} Git LFS pointers, which hold no terms. To get "
            "the b-files of A000000 to A000999, run this in the clone and import it again:"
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
    for dump in result.unchanged:
        say(f"{dump}.gz: unchanged, so the cache is up to date with it.")
    if result.rows:
        say(f"Entries added: {result.added:,}. Entries whose terms changed: {result.changed:,}.")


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
    say(("Full entries  ", "bold"), f"{status.full_entries:,} with offset and keywords")
    odd = f", {status.disagreeing_bfiles:,} at odds with their entries"
    say(("B-files       ", "bold"), f"{status.bfiles:,}{odd if status.disagreeing_bfiles else ''}")
    say(("Relations     ", "bold"), f"{status.relations:,} stored by `discover --all`")
    for dump in status.dumps:
        label = "Terms" if dump.kind == "stripped" else "Names"
        say((f"{label:14}", "bold"), origin_text(dump) + _age(dump.dated or dump.stored_at[:10]))
    if not status.dumps:
        paragraph("No dump is cached. `oeiswb sync` downloads both; `oeiswb import` reads yours.")
