"""`audit`."""

from pathlib import Path
from typing import Annotated

import typer

from oeiswb.cli.common import Db, Json, open_cache
from oeiswb.core.errors import InputError


def audit(
    context: typer.Context,
    entries: Annotated[
        list[str] | None, typer.Argument(metavar="[A-NUMBER]...", help="The entries to audit.")
    ] = None,
    everything: Annotated[
        bool, typer.Option("--all", help="Audit every cached entry, and store the verdicts.")
    ] = False,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="With --all: redo what earlier audits have done.")
    ] = False,
    top: Annotated[
        int,
        typer.Option(min=0, metavar="N", help="With --all: how many of each list to print."),
    ] = 20,
    csv: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the wrong formulas and suspects as a table."),
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Check entries' formula lines against their terms, and mend those that fail.

    Exits with 1 if a line fails. The formulas come with `oeiswb sync --full` or `oeiswb fetch`.

    Example: oeiswb audit A337962
    """
    from oeiswb.render.audit import print_audit, print_audit_json, write_audit_csv

    if everything == bool(entries):
        raise InputError("Give either some A-numbers or --all. Try: oeiswb audit A000045")
    if fresh and not everything:
        raise InputError("--fresh starts the audit of every entry again, so it needs --all.")
    if csv and (csv.is_dir() or not csv.absolute().parent.is_dir()):
        raise InputError(f"{csv} cannot be written. Name a file in a folder that exists.")
    cache = open_cache(context, db)
    if entries:
        from oeiswb.audit.entry import audit

        result = audit(cache, entries)
    else:
        from oeiswb.audit.sweep import audit_all
        from oeiswb.render.progress import shown_progress

        with shown_progress() as progress:
            result = audit_all(cache, progress=progress, fresh=fresh)
    if csv:
        write_audit_csv(result, csv)
    if as_json:
        print_audit_json(result)
    else:
        print_audit(result, top)
    if not result.passed:
        raise typer.Exit(1)
