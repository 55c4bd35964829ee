"""Framed terms as residues, worked out from their digits without making a Python integer."""

from collections.abc import Iterator
from functools import cache
from itertools import accumulate, repeat
from typing import NamedTuple

import numpy as np

from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector
from oeiswb.formats.records import length

_PIECE = 1 << 15  # characters at a time, so that the arrays stay in the processor's cache
_COMMA, _MINUS, _ZERO = b",-0"


class TermVectors(NamedTuple):
    """Some entries' terms, end to end: `counts[k]` of them belong to `numbers[k]`."""

    numbers: Vector
    counts: Vector
    magnitudes: Vector  # the residue of each term's absolute value
    negative: Vector
    digits: Vector


@cache
def _place_values(bits: int) -> Vector:
    """Return the place value of a digit that stands 0, 1, 2, ... characters before a comma."""
    powers = accumulate(repeat(10, 1 << bits), lambda x, y: x * y % PRIME, initial=1)
    return np.array([0, *powers], np.int64)


def _pieces(text: bytes) -> Iterator[Vector]:
    start = 0
    while start < len(text):
        end = text.index(b",", min(start + _PIECE, len(text) - 1)) + 1
        yield np.frombuffer(text, np.uint8, end - start, start)
        start = end


def term_vectors(terms: dict[int, str]) -> TermVectors:
    """Read the framed terms of one or more entries.

    >>> read = term_vectors({1: ",5,-12,", 2: f",{PRIME * 10**30 + 7},"})
    >>> read.counts.tolist(), read.magnitudes.tolist(), read.negative.tolist()
    ([2, 1], [5, 12, 7], [False, True, False])
    """
    magnitudes, negative, digits = [], [], []
    for characters in _pieces("".join([framed[1:] for framed in terms.values()]).encode()):
        commas = np.flatnonzero(characters == _COMMA)
        sizes = np.diff(commas, prepend=-1)
        starts = commas - sizes + 1
        places = np.repeat(commas, sizes) - np.arange(len(characters))
        values = _place_values(int(sizes.max()).bit_length()).take(places)
        values *= np.maximum(characters, _ZERO) - _ZERO  # commas and signs come before "0"
        magnitudes.append(np.add.reduceat(values, starts) % PRIME)
        negative.append(characters[starts] == _MINUS)
        digits.append(sizes - 1 - negative[-1])
    return TermVectors(
        np.array(list(terms), np.int64),
        np.array(list(map(length, terms.values())), np.int64),
        np.concatenate(magnitudes),
        np.concatenate(negative),
        np.concatenate(digits),
    )
