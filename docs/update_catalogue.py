"""Rewrite the catalogue's tables in docs/recipes.md from the code. `make docs` runs this."""

from pathlib import Path

from oeiswb.render.catalogue import Catalogue

MARK = "<!-- The rest of this page is written by `make docs`. -->\n\n"

if __name__ == "__main__":
    page = Path(__file__).with_name("recipes.md")
    prose = page.read_text(encoding="utf-8").partition(MARK)[0]
    page.write_text(prose + MARK + Catalogue().as_markdown(), encoding="utf-8")
