"""`discover` on a table that is an entry: its rule, and which of its relatives are entries."""

from collections.abc import Collection
from typing import NamedTuple

from oeiswb.cache.relations import Stored, of_groups
from oeiswb.cache.store import Cache
from oeiswb.discover.absent_relatives import is_wanted
from oeiswb.discover.outcomes import row_of
from oeiswb.discover.prospects import Prospect, frequencies
from oeiswb.discover.relatives import relatives
from oeiswb.discover.results import Candidate, Relative
from oeiswb.discover.sweeper import Block, Sweeper
from oeiswb.search.engine.judge import assess
from oeiswb.search.kind import Proposal
from oeiswb.search.lines.operations import Operation
from oeiswb.search.lines.tables import as_table, entry_target, stored_rule
from oeiswb.search.sources import SourceIndex
from oeiswb.search.target import Origin


class Family(NamedTuple):
    """A table's relatives, the `rows` for itself and for those that are entries, and the others."""

    relatives: list[Relative]
    rows: list[Stored]
    candidates: list[Candidate]


def _as_row(source_index: SourceIndex, own: Relative) -> Stored | None:
    """Check a relative against all the terms of its entry."""
    target = entry_target(source_index.cache, own.number) if own.number else None
    if not target or not own.exact:
        return None
    proposal = Proposal(own.exact, remark=own.title, origin=Origin("relatives", own.kind, True))
    verdict = assess(source_index, target, proposal)
    if not verdict or verdict.first_difference:
        return None
    return row_of(source_index.cache, target, verdict, rank=0)


def _candidates(
    cache: Cache, prospect: Prospect, found: dict[Operation, Relative]
) -> list[Candidate]:
    """Return those of a table's relatives that are offered as new entries, the likeliest first."""
    counts = frequencies(of_groups(cache, ["paper", "tables", "lines"]))
    absent = [op for op, own in found.items() if not own.number and prospect.offered(op)]
    absent.sort(key=lambda op: -prospect.merit(op, found[op]))
    return [prospect.candidate(op, found[op], counts[op]) for op in absent]


def family_of(source_index: SourceIndex, number: int, groups: Collection[str]) -> Family | None:
    """Find a table's rule, extend its relatives with it, and look each of them up.

    None means that the entry is no table, or that no relatives are asked for.
    """
    cache = source_index.cache
    target = entry_target(cache, number)
    if not target or not {"tables", "lines"} & set(groups) or not as_table(cache, target):
        return None
    rows = Sweeper(source_index).sweep(Block(("paper", "tables"), [number])).rows
    table = as_table(cache, target, stored_rule(cache, number, rows))
    assert table
    found = {op: own for op, own in relatives(cache, table).items() if is_wanted(op, groups)}
    prospect = Prospect.of(cache, table)
    return Family(
        list(found.values()),
        [row for row in rows if row.group in groups]
        + [row for own in found.values() if (row := _as_row(source_index, own))],
        _candidates(cache, prospect, found) if prospect else [],
    )
