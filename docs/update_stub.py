"""Rewrite oeiswb/__init__.pyi, from which editors and type checkers learn the public names.

The package imports them on first use, which such tools cannot follow. `make docs` runs this.
"""

import inspect
import subprocess
import sys
from pathlib import Path

import oeiswb
from oeiswb import Order
from oeiswb.expr.parameters import RULE_VARIABLES

STUB = Path(oeiswb.__file__).with_suffix(".pyi")
HEADER = "# Written by `make docs`, from `__init__.py` and the catalogue. Do not edit."


class Verbatim(str):
    """Text that a signature prints without quotes."""

    def __repr__(self) -> str:
        return str(self)


def declaration(name: str) -> str:
    """Declare a definition of the catalogue, as `help` shows it."""
    function = getattr(oeiswb, name)
    if isinstance(function, Order):
        return f"{name}: Order"
    signature = inspect.signature(function)
    parameters = [
        p.replace(annotation=Verbatim(p.annotation)) for p in signature.parameters.values()
    ]
    result = Verbatim(signature.return_annotation)
    summary = inspect.getdoc(function).split("\n\n")[0].replace("\n", "\n    ")
    signature = signature.replace(parameters=parameters, return_annotation=result)
    return f'def {name}{signature}:\n    """{summary}"""\n'


def stub() -> str:
    """Return the text of the stub, tidied by ruff."""
    homes = oeiswb._EXPORTS
    lines = [HEADER, *(f"from oeiswb.{home} import {name}" for name, home in homes.items())]
    aliases = ", ".join(RULE_VARIABLES)  # ruff drops those that are not used
    lines += [f"from oeiswb.expr.parameters import {aliases}"]
    lines += ["", "__version__: str", f"__all__ = {oeiswb.__all__}"]
    lines += [declaration(name) for name in oeiswb.__all__ if name not in homes]
    text = "\n".join(lines)
    for step in (["check", "--fix-only", "--quiet"], ["format"]):
        command = [sys.executable, "-m", "ruff", *step, "--stdin-filename", str(STUB), "-"]
        text = subprocess.check_output(command, input=text, encoding="utf-8")
    return text


if __name__ == "__main__":
    STUB.write_text(stub(), encoding="utf-8")
