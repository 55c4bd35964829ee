"""The registry of kinds, as the tables of docs/kinds.md."""

from oeiswb.kinds import all_kinds
from oeiswb.search.kind import GROUPS

_EXAMPLES = 2


def kinds_as_markdown() -> str:
    """Write a table for each group of kinds."""
    lines = []
    for group in GROUPS:
        lines += [f"### `--group {group}`", ""]
        lines += ["| Looks for | In the sweep | Examples | Misses |", "|---|---|---|---|"]
        for kind in all_kinds([group]):
            swept = "no" if kind.sweep_views == () else "yes"
            misses = "; ".join(f"{entry}: {reason}" for entry, reason in kind.misses.items())
            examples = ", ".join(kind.examples[:_EXAMPLES])
            cells = (cell.replace("|", r"\|") for cell in (kind.words, swept, examples, misses))
            row = " | ".join(cells)
            lines.append(f"| {row} |".replace("*", r"\*"))
        lines.append("")
    return "\n".join(lines)
