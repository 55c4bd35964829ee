"""The templates that the report and the local page share. Whatever they are given stays text."""

import re
from base64 import b64encode
from functools import cache
from hashlib import sha256

from jinja2 import BaseLoader, ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from oeiswb import __version__
from oeiswb.core.advice import advised, command
from oeiswb.core.anumbers import CITED, anumber, link
from oeiswb.core.integers import brief, to_text
from oeiswb.formats.links import search_link
from oeiswb.recipes.formulas.formula import one_line
from oeiswb.render.prose import without_underscores
from oeiswb.render.scale import Scale
from oeiswb.render.sketches import sketch
from oeiswb.render.terminal import shorten, terms_text
from oeiswb.render.typeset import typeset


def _digest(text: str) -> str:
    """Name a script or a style sheet for the page's policy, which allows nothing else."""
    return f"sha256-{b64encode(sha256(text.encode()).digest()).decode()}"


def _counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def _sentence(text: str) -> str:
    """Add a full stop, and a capital unless the text begins with a variable.

    >>> _sentence("a triangle, n >= 0"), _sentence("n >= 0"), _sentence("gcd(n,k) is odd.")
    ('A triangle, n ≥ 0.', 'n ≥ 0.', 'gcd(n,k) is odd.')
    """
    if re.match(r"[a-z]{2,}(?:[ ,:]|$)|a [a-z]", text):
        text = text[0].upper() + text[1:]
    return text.replace(" >= ", " ≥ ").replace(" <= ", " ≤ ").removesuffix(".") + "."


def _with_commands(message: str) -> Markup:
    """Set what a message has in backticks as code.

    >>> str(_with_commands("Run `oeiswb sync` <now>."))
    'Run <code>oeiswb sync</code> &lt;now&gt;.'
    """
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(advised(message)))))


def environment(*loaders: BaseLoader, entries_at: str = "https://oeis.org/") -> Environment:
    """Return the shared templates, and those of `loaders`. A-numbers link to `entries_at`."""
    loader = ChoiceLoader([*loaders, PackageLoader("oeiswb.render", "page")])
    templates = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )

    @cache
    def asset(*names: str) -> Markup:
        return Markup("\n".join(loader.get_source(templates, name)[0] for name in names))

    def linked(text: str) -> Markup:
        def anchor(name: re.Match[str]) -> str:
            is_entry = int(name[1]) > 0  # A000000 stands for the number that a draft will get
            return f'<a href="{entries_at}{name[0]}">{name[0]}</a>' if is_entry else name[0]

        return Markup(CITED.sub(anchor, str(escape(text))))

    templates.globals |= {"asset": asset, "entries_at": entries_at, "version": __version__}
    templates.filters |= {
        "anumber": anumber,
        "brief": brief,
        "command": command,
        "counted": _counted,
        "digest": _digest,
        "grouped": "{:,}".format,
        "in_full": lambda terms: ", ".join(map(to_text, terms)),
        "link": link,
        "linked": linked,
        "message": _with_commands,
        "one_line": one_line,
        "search_link": search_link,
        "sentence": _sentence,
        "shorten": shorten,
        "sketch": sketch,
        "terms": terms_text,
        "typeset": typeset,
        "without_underscores": without_underscores,
    }
    templates.tests["logarithmic"] = lambda terms: Scale.of(terms).logarithmic
    return templates
