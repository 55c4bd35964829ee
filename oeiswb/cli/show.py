"""`show`."""

import sys
from typing import Annotated

import typer

from oeiswb.cli.common import Db, Json, open_cache, report
from oeiswb.core.errors import NotCachedError


def show(
    context: typer.Context,
    entry: Annotated[str, typer.Argument(metavar="A-NUMBER")],
    whole: Annotated[
        bool, typer.Option("--all", help="On a terminal, do not cut long sections short.")
    ] = False,
    search: Annotated[
        bool | None,
        typer.Option(
            help="Search for formulas. Default: only if none is stored, and not for --json.",
            show_default=False,
        ),
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Read an entry offline, with the formulas and relations found for it.

    Example: oeiswb show A000045
    """
    from oeiswb.discover.profile import profile
    from oeiswb.render.entry import print_entry
    from oeiswb.render.profile import print_findings
    from oeiswb.render.terminal import warn

    cache = open_cache(context, db)
    try:
        known = profile(cache, entry, search=bool(search and as_json))
    except NotCachedError as error:
        warn(str(error), "Error")
        raise typer.Exit(1) from None
    if as_json:
        report(known, as_json, print_entry)
        return
    searches = not known.built_from if search is None else search
    if searches and known.indexing.shape:  # a suspect that is found must be marked in the table
        known = profile(cache, entry, search=True)
    print_entry(known, whole=whole or not sys.stdout.isatty())
    if searches and not known.searched:
        sys.stdout.flush()  # the entry can be read meanwhile
        known = profile(cache, entry, search=True)
    print_findings(known)
