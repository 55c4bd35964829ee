"""The catalogue for `oeiswb families`, and as the tables of docs/recipes.md."""

from typing import Any

import oeiswb.recipes.definitions  # noqa: F401  (fills the catalogue)
from oeiswb.core.catalogue import Category, Definition, definitions
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.render.terminal import heading, paragraph, say

_TITLES: dict[Category, str] = {
    "family": "Families",
    "order": "Orders",
    "transform": "Transforms",
    "table": "Tables",
    "sequence": "Other sequences",
}


def _meaning(definition: Definition) -> str:
    names = {p.name: p.name for p in definition.parameters} | {"all": "a, b, ..."}
    if definition.category == "order":
        names["order"] = "the given order"
    names["along"] = "along the given order"
    return definition.words.format(**names)


class Catalogue:
    """Every name that a recipe can use."""

    def as_json(self) -> dict[str, Any]:
        tables = {
            title.lower().replace("other ", ""): [
                {
                    "name": d.name,
                    "usage": d.usage,
                    "meaning": _meaning(d),
                    "example": d.example,
                    "section": d.section or None,
                }
                for d in definitions(category)
            ]
            for category, title in _TITLES.items()
        }
        return {**tables, "functions": list(FUNCTIONS)}

    def as_markdown(self) -> str:
        lines = []
        for category, title in _TITLES.items():
            last = "Paper" if category in ("family", "order") else "Inverse"
            columns = 3 if category in ("table", "sequence") else 4
            rows = [["Name", "Meaning", "Example", last], ["---"] * 4]
            for d in definitions(category):
                extra = d.section or (d.inverse and f"`{d.inverse}`")
                rows.append([f"`{d.usage}`", _meaning(d), f"`{d.example}`", extra])
            lines += [f"### {title}", "", *(f"| {' | '.join(r[:columns])} |" for r in rows), ""]
        return "\n".join([*lines, "### Functions", "", ", ".join(f"`{f}`" for f in FUNCTIONS), ""])


def print_catalogue(_: Catalogue) -> None:
    """List each definition with an example."""
    paragraph("Every family takes order=, which is cantor by default. Positions count from 1.")
    for category, title in _TITLES.items():
        heading(title)
        for definition in definitions(category):
            section = f"  (paper, {definition.section})" if definition.section else ""
            example = (
                "" if definition.example == definition.name else f"  e.g. {definition.example}"
            )
            say("  ", (definition.usage, "bold cyan"), example, (section, "dim"))
            paragraph(_meaning(definition), indent=6)
    heading("Functions in expressions")
    paragraph(", ".join(FUNCTIONS), indent=2)
