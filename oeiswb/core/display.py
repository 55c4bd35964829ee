"""How orders, arrays and results show themselves in Jupyter."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from oeiswb.core import hooks
from oeiswb.core.integers import brief

T = TypeVar("T")


def displayed(result: type[T]) -> type[T]:
    """Let `print` and Jupyter show a class of results as the terminal does.

    `render/notebook.py` says which printer shows it.
    """
    cls: Any = result
    cls.__str__, cls._repr_html_ = hooks.as_text, hooks.as_html
    cls._repr_pretty_ = lambda self, output, _: output.text(str(self))
    return result


def html_table(caption: str, rows: Iterable[Sequence[int | None]]) -> str:
    """Build a table of terms, in which None shows as unknown."""
    from html import escape  # a look-up has no time for its table of entities

    cells = ("".join(f"<td>{'?' if v is None else brief(v)}</td>" for v in row) for row in rows)
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    return f"<table><caption>{escape(caption)}</caption>{body}</table>"
