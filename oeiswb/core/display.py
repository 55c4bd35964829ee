"""The HTML table with which orders, arrays and results show themselves in Jupyter."""

from collections.abc import Iterable, Sequence
from html import escape

from oeiswb.core.integers import brief


def html_table(
    caption: str, rows: Iterable[Sequence[int | str | None]], header: Sequence[str] = ()
) -> str:
    """Build a table in which all text is escaped, and None shows as unknown."""

    def cell(value: int | str | None) -> str:
        if isinstance(value, str):
            return f'<td style="text-align:left">{escape(value)}</td>'
        return f"<td>{'?' if value is None else brief(value)}</td>"

    head = "".join(f'<th style="text-align:left">{escape(title)}</th>' for title in header)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    return f"<table><caption>{escape(caption)}</caption>{head and f'<tr>{head}</tr>'}{body}</table>"
