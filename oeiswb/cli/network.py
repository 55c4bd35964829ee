"""`sync` and `fetch`."""

from typing import Annotated

import typer

from oeiswb.cli.common import Db, Json, MaxStored, MaxUnpacked, open_cache, report, typed_input


def sync(
    context: typer.Context,
    full: Annotated[
        bool,
        typer.Option("--full", help="Also get each entry's offset, keywords, formulas and text."),
    ] = False,
    refresh: Annotated[
        bool, typer.Option("--refresh", help="Download even what is unchanged.")
    ] = False,
    as_json: Json = False,
    db: Db = None,
    max_stored: MaxStored = None,
    max_unpacked: MaxUnpacked = None,
) -> None:
    """Download or refresh the terms and names of every entry.

    Example: oeiswb sync
    """
    from oeiswb.remote.sync import sync
    from oeiswb.render.holdings import print_failures, print_synced, print_warnings
    from oeiswb.render.progress import shown_progress

    with shown_progress() as progress:
        result = sync(open_cache(context, db), full=full, refresh=refresh, progress=progress)
    print_warnings(result.warnings)
    print_failures(result.failures)
    report(result, as_json, print_synced)
    if result.failures:
        raise typer.Exit(3)


def fetch(
    context: typer.Context,
    entries: Annotated[
        list[str], typer.Argument(metavar="A-NUMBER...", help="The entries, or - to read stdin.")
    ],
    refresh: Annotated[
        bool, typer.Option("--refresh", help="Ask whether what is cached has changed.")
    ] = False,
    as_json: Json = False,
    db: Db = None,
    max_stored: MaxStored = None,
    max_unpacked: MaxUnpacked = None,
) -> None:
    """Download entries (offset, keywords, cross-references) and their b-files.

    Example: oeiswb fetch A000045 A025633
    """
    from oeiswb.remote.fetch import fetch
    from oeiswb.render.holdings import print_fetched
    from oeiswb.render.progress import shown_progress
    from oeiswb.render.terminal import warn

    text = typed_input(entries, "oeiswb fetch A000045")
    names = text.replace(",", " ").split() or [text]
    with shown_progress() as progress:
        result = fetch(open_cache(context, db), names, refresh=refresh, progress=progress)
    for name in result.unknown:
        warn(f"{name} was not found: the server has no such entry. Check the number.", "Error")
    for failure in result.failures:
        warn(failure, "Error")
    report(result, as_json, print_fetched)
    if result.failures or result.unknown:
        raise typer.Exit(3 if result.failures else 1)
