"""Records in batches, each with what the indexes want of its terms.

None of this touches the cache, so another process can work it out while the writer stores.
"""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from oeiswb.cache.grams import LONG_SIZE, SIZE, SMALL, gram_hash
from oeiswb.cache.heads import MISSING, ROW, WIDTH
from oeiswb.cache.term_vectors import TermVectors, term_vectors
from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector
from oeiswb.formats.records import Record

_BATCH_RECORDS = 4000
_BATCH_CHARACTERS = 4_000_000


class IndexRows(NamedTuple):
    """What some entries' terms add to the index of runs and to the matrix of first terms."""

    postings: Vector  # hash << 32 | number, for every gram
    heads: Vector  # a `heads.ROW` for each entry, as yet without its fame

    def only(self, numbers: Collection[int]) -> "IndexRows":
        """Keep the rows of some of the entries."""
        if len(numbers) == len(self.heads):
            return self
        wanted = np.array(list(numbers), np.int64)
        return IndexRows(
            self.postings[np.isin(self.postings.astype(np.uint32), wanted)],
            self.heads[np.isin(self.heads["number"], wanted)],
        )


class Batch(NamedTuple):
    """Records that are stored together. `indexed`, if it is there, is that of their `terms`."""

    records: list[Record]
    indexed: IndexRows | None = None

    @property
    def terms(self) -> dict[int, str]:
        """Return the last terms that are given for each entry."""
        return {record.number: record.terms for record in self.records if record.terms}


def _text_size(record: Record) -> int:
    if not record.details:
        return 0
    text = record.details.text
    return sum(map(len, chain(text.comments, text.formulas, text.examples, text.links)))


def batches(records: Iterable[Record]) -> Iterator[Batch]:
    """Cut records into batches of bounded size."""
    batch: list[Record] = []
    size = 0
    for record in records:
        batch.append(record)
        size += len(record.terms) + len(record.name) + _text_size(record)
        if len(batch) >= _BATCH_RECORDS or size >= _BATCH_CHARACTERS:
            yield Batch(batch)
            batch, size = [], 0
    yield Batch(batch)


def _postings(terms: TermVectors) -> Vector:
    residues = terms.magnitudes.view(np.uint64)
    owners = np.repeat(terms.numbers.view(np.uint64), terms.counts)
    large_before = np.concatenate([[0], np.cumsum(residues >= SMALL)])
    postings = [np.empty(0, np.uint64)]
    for size in (SIZE, LONG_SIZE):
        if len(residues) >= size:
            wanted = owners[size - 1 :] == owners[: 1 - size]
            if size == LONG_SIZE:
                wanted &= large_before[size:] == large_before[:-size]
            starts = np.flatnonzero(wanted)
            hashes = gram_hash([residues[k:].take(starts) for k in range(size)])
            postings.append(hashes << 32 | owners.take(starts))
    return np.concatenate(postings)


def _heads(terms: TermVectors) -> Vector:
    columns = np.arange(WIDTH)
    present = columns < terms.counts[:, None]
    places = np.where(present, (np.cumsum(terms.counts) - terms.counts)[:, None] + columns, 0)
    residues = terms.magnitudes[places]
    residues = np.where(terms.negative[places] & (residues > 0), PRIME - residues, residues)
    heads = np.zeros(len(terms.numbers), ROW)
    heads["number"], heads["residues"] = terms.numbers, np.where(present, residues, MISSING)
    return heads


def index_rows(terms: dict[int, str]) -> IndexRows:
    """Work out what the indexes want of the framed terms of one or more entries."""
    vectors = term_vectors(terms)
    return IndexRows(_postings(vectors), _heads(vectors))
