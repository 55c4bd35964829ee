"""`import` and `status`."""

from pathlib import Path
from typing import Annotated

import typer

from oeiswb.cli.common import Db, Json, MaxStored, MaxUnpacked, open_cache, report


def import_(
    context: typer.Context,
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files or folders.")],
    entry: Annotated[
        str | None,
        typer.Option("--id", metavar="A-NUMBER", help="The entry of a b-file that does not say."),
    ] = None,
    as_json: Json = False,
    db: Db = None,
    max_stored: MaxStored = None,
    max_unpacked: MaxUnpacked = None,
) -> None:
    """Store dumps, b-files, entries, folders of them, or an archive or clone of oeisdata.

    Example: oeiswb import stripped.gz names.gz
    """
    from oeiswb.cache.importer import import_paths
    from oeiswb.render.holdings import print_imported
    from oeiswb.render.progress import shown_progress

    with shown_progress() as progress:
        result = import_paths(open_cache(context, db), paths, entry=entry, progress=progress)
    report(result, as_json, print_imported)
    if result.failures:
        raise typer.Exit(2)


def status(context: typer.Context, as_json: Json = False, db: Db = None) -> None:
    """Say what the cache holds and how old it is.

    Example: oeiswb status
    """
    from oeiswb.cache.status import status
    from oeiswb.render.holdings import print_status

    report(status(open_cache(context, db)), as_json, print_status)
