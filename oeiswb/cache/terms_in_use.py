"""The terms and the offset that are used, of all that is stored of an entry."""

from typing import Any

from oeiswb.cache.reconcile import agree, reconcile
from oeiswb.cache.rows import EntryRow, Rows
from oeiswb.cache.versions import VersionWriter, offset_in_use
from oeiswb.core.anumbers import anumber
from oeiswb.formats.bfile import BFile
from oeiswb.formats.records import length


def as_bfile(row: Any) -> BFile:
    """Read a row of `bfiles`."""
    return BFile(row.first_index, row.step, row.terms, row.synthesized, row.problem)


class TermsInUse:
    """Settles rows inside a writer's transaction, and adds to the writer's `warnings`."""

    def __init__(self, rows: Rows, versions: VersionWriter, warnings: list[str]) -> None:
        self._rows, self._versions, self._warnings = rows, versions, warnings

    def settle(self, rows: list[EntryRow], relisted: dict[int, str]) -> None:
        """Work out the terms in use, from the listed terms, the b-file and the starter set."""
        numbers = [row.number for row in rows]
        bfiles, details = self._rows.bfiles(numbers), self._rows.details(numbers)
        starter, moved = self._rows.starter(numbers), self._versions.of_offsets(details)
        for row in rows:
            listed = relisted.get(row.number) or row.listed_terms()
            offset = details[row.number].first_offset if row.number in details else None
            stored = bfiles.get(row.number)
            if offset is not None and (version := moved.get(row.number)):
                keywords = details[row.number].keywords.split(",")
                offset = offset_in_use(offset, keywords, version.terms, listed, version.shift)
                if version.shift != 0 and stored and agree(listed, stored.terms):
                    offset = None  # the b-file states what could only be inferred
            row.terms, row.first_index, row.step = listed, offset, 1
            row.listed, row.terms_origin = length(listed), row.listed_origin
            if stored:
                row.terms, row.first_index, row.step, odds = reconcile(
                    listed, offset, as_bfile(stored)
                )
                if row.terms != listed:
                    row.terms_origin = stored.origin
                if odds != stored.disagreement:
                    change = "UPDATE bfiles SET disagreement = ? WHERE number = ?"
                    self._rows.write(change, [(odds, row.number)])
                    self._warnings += [f"{anumber(row.number)}: {odds}"] if odds else []
            if computed := starter.get(row.number):
                self._continue(row, computed)

    def _continue(self, row: EntryRow, computed: Any) -> None:
        """Take from the starter set what an entry lacks, if the two agree."""
        continues = None
        if row.step == 1 and agree(row.terms, computed.terms):
            if row.first_index is None:
                row.first_index = computed.first_offset
            if len(computed.terms) > len(row.terms):
                continues, row.terms = length(row.terms), computed.terms
        if continues != computed.continues:
            change = "UPDATE starter SET continues = ? WHERE number = ?"
            self._rows.write(change, [(continues, row.number)])
