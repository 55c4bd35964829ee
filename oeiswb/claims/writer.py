"""Writing what was found in a paper as a file of claims, to go on from by hand."""

import json
from collections.abc import Iterator

from oeiswb.claims.verdicts import Verdict, Verification
from oeiswb.core.integers import to_text


def _quoted(text: str) -> str:
    """Write a string of TOML, which has the escapes of JSON."""
    return json.dumps("".join(filter(str.isprintable, text)), ensure_ascii=False)


def _lines(verdict: Verdict) -> Iterator[str]:
    statement = verdict.claim.statement
    yield "[[claim]]"
    yield f"label = {_quoted(verdict.label)}"
    if statement.terms:
        terms = [to_text(term) if isinstance(term, int) else "?" for term in statement.terms]
        if "?" in terms or max(map(len, terms)) > 18:  # TOML's integers have 64 bits
            yield f'terms = "{", ".join(terms)}"'
        else:
            yield f"terms = [{', '.join(terms)}]"
    else:
        yield f'entry = "{verdict.id}"'
    yield f"recipe = {_quoted(statement.recipe)}"


def claims_text(result: Verification) -> str:
    """Write a paper's verdicts as claims. Those that were not checked are commented out."""
    blocks = [f"title = {_quoted(result.title)}"]
    for verdict in result.claims:
        remark = _quoted(f"{verdict.status}: {verdict.summary}. {verdict.note}".strip())[1:-1]
        lines = list(_lines(verdict)) if verdict.id or verdict.claim.statement.terms else []
        mark = "# " if verdict.status == "unchecked" else ""
        blocks.append("\n".join([f"# {remark}", *(mark + line for line in lines)]))
    return "\n\n".join(blocks) + "\n"
