"""`plot` and `draft`."""

from pathlib import Path
from typing import Annotated

import typer

from oeiswb.cli.common import (
    Db,
    Json,
    MaxDigits,
    MaxSteps,
    MaxTerms,
    Offset,
    open_cache,
    report,
    typed_input,
)


def plot(
    context: typer.Context,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="A .png or .svg file to write.")
    ],
    subject: Annotated[list[str] | None, typer.Argument(metavar="RECIPE|FORMULA|ORDER")] = None,
    n: Annotated[
        int | None,
        typer.Option("-n", min=1, metavar="N", help="How many terms, or cells of an order."),
    ] = None,
    db: Db = None,
    max_digits: MaxDigits = None,
    max_terms: MaxTerms = None,
    max_steps: MaxSteps = None,
) -> None:
    """Draw an order as a path, or a recipe or a formula as a scatter plot and a heat map.

    Example: oeiswb plot 'index(A000045, "gcd(i,j)")' -o gcd.png
    """
    from oeiswb.render.plots import plot as draw
    from oeiswb.render.terminal import say, warn

    text = typed_input(subject, "oeiswb plot oxplow -o oxplow.png")
    draw(text, output, cache=open_cache(context, db), n=n, note=lambda note: warn(note, "Note"))
    say(f"Wrote {output}")


def draft(
    context: typer.Context,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="DIR", help="The folder to write to.")
    ],
    recipe: Annotated[list[str] | None, typer.Argument(metavar="RECIPE|FORMULA|A-NUMBER")] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace an earlier draft.")] = False,
    author: Annotated[
        str | None, typer.Option("--author", metavar="NAME", help="Your name in the OEIS.")
    ] = None,
    offset: Offset = None,
    as_json: Json = False,
    db: Db = None,
    max_digits: MaxDigits = None,
    max_steps: MaxSteps = None,
) -> None:
    """Write a new OEIS entry, or lines to add to one, for you to check and submit.

    A recipe or a formula gives an entry, a b-file and a program. An A-number gives the
    formulas, cross-references and corrections that the entry seems to lack.

    Example: oeiswb draft 'product(A000040, A000108)' -o my-draft
    """
    from oeiswb.drafts.draft import draft as write
    from oeiswb.render.draft import print_draft, print_warnings

    text = typed_input(recipe, "oeiswb draft 'product(A000040, A000108)' -o my-draft")
    result = write(open_cache(context, db), text, output, force=force, author=author, offset=offset)
    report(result, as_json, print_draft)
    print_warnings(result)
    if not (result.files or result.left_out):
        raise typer.Exit(1)
