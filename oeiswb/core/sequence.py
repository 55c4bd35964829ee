"""Lazy, exact sequences, numbered from 1."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from itertools import count, islice
from time import monotonic
from typing import Any, NamedTuple

import numpy as np

from oeiswb.core import limits
from oeiswb.core.errors import (
    InputError,
    OeiswbError,
    OverLimitError,
    TooLongError,
    UndefinedTermError,
    UnknownTermError,
)
from oeiswb.core.inputs import ITERATOR_TERMS
from oeiswb.core.integers import at_least, brief, expect_total
from oeiswb.core.vectors import Vector, objects

_BLOCK = 12_000  # a block's arrays stay in the processor's cache, and under malloc's mmap threshold
_WORTH_BULK = 128
_FIRST_BLOCK = 4 * _WORTH_BULK
_BLOCK_SECONDS = 0.2  # after a slower block comes a smaller one, so that terms keep arriving
_SAMPLED_STRIDE = 31
_FIRST_PROBE = 1000


class Built(NamedTuple):
    """The call to the catalogue that made a sequence or an order, from which its recipe follows."""

    name: str
    args: tuple[Any, ...]
    options: Mapping[str, Any]


class Prefix(NamedTuple):
    """The first terms of a sequence, and why there are no more if they fall short."""

    terms: list[int]
    stop: UnknownTermError | None

    def at_least_one(self) -> list[int]:
        """Return the terms, or raise the reason why there are none."""
        if self.stop and not self.terms:
            raise self.stop
        return self.terms


def _expect_terms(n: int) -> None:
    allowed = limits.current().terms
    if n > allowed:
        raise OverLimitError(
            f"One request is limited to {allowed:,} terms. Raise the limit with --max-terms."
        )


def _could_be_too_long(n: int) -> bool:
    """Tell whether n terms that each keep to their own limit can pass the one on all together."""
    allowed = limits.current()
    return n * allowed.digits > allowed.output


class Seq:
    """An integer sequence. `a(n)` computes term n alone, at any n >= 1.

    >>> squares = Seq(lambda n: n * n)
    >>> squares.take(5), squares(10**20) == 10**40
    ([1, 4, 9, 16, 25], True)
    >>> Seq.of([1, 3, 7]).prefix(5).terms
    [1, 3, 7]
    """

    built: Built | None = None
    number: int | None = None  # of the entry that this is, if any

    def __init__(self, term: Callable[[int], int], label: str = "Seq(...)") -> None:
        self._term = term
        self.label = label

    @staticmethod
    def of(terms: Iterable[int]) -> Finite:
        """Make a finite sequence. Terms past its end are unknown.

        What has no length may have no end, and is cut after 10,000 terms.
        """
        try:
            terms = terms if isinstance(terms, Sized | Finite) else islice(terms, ITERATOR_TERMS)
            values = [operator.index(term) for term in terms]
        except TypeError:
            raise InputError("A sequence must be a Seq or a list of integers.") from None
        shown = ", ".join(map(brief, values[:8])) + (", ..." if len(values) > 8 else "")
        return Finite(values, f"[{shown}]")

    def __call__(self, n: int) -> int:
        """Return term n, or raise `UnknownTermError`."""
        if type(n) is not int or n < 1:
            n = at_least(1, n, f"An index into {self.label}")
        return self._term(n)

    def __iter__(self) -> Iterator[int]:
        """Yield terms lazily, up to the first unknown one."""
        try:
            yield from map(self._term, count(1))
        except UnknownTermError:
            return

    def __repr__(self) -> str:
        return self.label

    def take(self, n: int) -> list[int]:
        """Return the first n terms, or raise `UnknownTermError` if one is unknown."""
        terms, stop = self.prefix(n)
        if stop:
            raise stop
        return terms

    def prefix(self, n: int) -> Prefix:
        """Return the first n terms, or as many as come before the first unknown one."""
        terms: list[int] = []
        try:
            for block in self.blocks(n, _FIRST_BLOCK):
                terms += block
        except UnknownTermError as stop:
            return Prefix(terms, stop)
        return Prefix(terms, None)

    def blocks(self, n: int, first_size: int = 1) -> Iterator[list[int]]:
        """Yield the first n terms a few at a time. At an unknown one, raise `UnknownTermError`.

        >>> list(naturals.blocks(3))[0]
        [1]
        """
        bits = 0
        for positions, terms in self._in_bulk(n, first_size):
            expect_total(bits)
            # Measuring a term takes longer than computing it in bulk, so there a sample must do.
            stride = 1 if terms is None else _SAMPLED_STRIDE
            if terms is None:
                terms = []
                try:
                    terms.extend(map(self._term, positions))
                except UnknownTermError:
                    yield terms
                    raise
                except UndefinedTermError as error:
                    position = positions[len(terms)]
                    raise UndefinedTermError(f"Term {position} is undefined: {error}") from None
            yield terms
            if _could_be_too_long(n):
                bits += stride * sum(map(int.bit_length, map(operator.index, terms[::stride])))

    def known(self, n: int) -> list[int | None]:
        """Return the first n terms, with None for each unknown one."""
        terms: list[int | None] = []
        for block, values in self._in_bulk(n, _FIRST_BLOCK):
            terms += map(self._term_or_none, block) if values is None else values
        return terms

    def to_sympy(self, rows: int, columns: int | None = None) -> Any:
        """Return the upper left corner of the table as a SymPy matrix, by default a square one.

        A triangle is filled up with zeros. A plain sequence is taken for a triangle read by rows.

        >>> naturals.to_sympy(3)
        Matrix([
        [1, 0, 0],
        [2, 3, 0],
        [4, 5, 6]])
        """
        from sympy import Matrix

        rows = at_least(0, rows, "The number of rows")
        columns = rows if columns is None else at_least(0, columns, "The number of columns")
        _expect_terms(rows * columns)
        cells = [self._matrix_cell(n, k) for n in range(rows) for k in range(columns)]
        return Matrix(rows, columns, cells)

    def _matrix_cell(self, n: int, k: int) -> int:
        """Return the cell in row n and column k, both from 0."""
        return self(n * (n + 1) // 2 + k + 1) if k <= n else 0

    def _term_or_none(self, n: int) -> int | None:
        try:
            return self._term(n)
        except UnknownTermError:
            return None

    def _refuse_if_too_long(self, n: int) -> None:
        """Estimate the size of the first n terms from a few, each a quarter further on."""
        bits, position = 0, _FIRST_PROBE
        try:
            while position < n:
                gap = min(n - position, position // 4)
                bits += gap * int(self._term(position)).bit_length()
                position += gap
                expect_total(bits)
        except TooLongError as error:
            raise OverLimitError(f"{n:,} terms are too many: {error}") from None
        except (UnknownTermError, UndefinedTermError):
            return  # the sequence stops before the limit does

    def _in_bulk(self, n: int, size: int) -> Iterator[tuple[range, list[int] | None]]:
        """Cut 1..n into blocks, each with its terms if they can be had in bulk."""
        _expect_terms(at_least(0, n, "The number of terms"))
        if _could_be_too_long(n):
            self._refuse_if_too_long(n)
        start = 1
        while start <= n:
            block, values, began = range(start, min(n + 1, start + size)), None, monotonic()
            if len(block) >= _WORTH_BULK:
                try:
                    values = self._gather(np.arange(block.start, block.stop)).tolist()
                except OeiswbError:
                    values = None  # the caller goes term by term, to find which one fails
            yield block, values
            quick = monotonic() - began < _BLOCK_SECONDS
            start, size = block.stop, min(_BLOCK, 2 * size) if quick else (size + 1) // 2

    def _gather(self, positions: Vector) -> Vector:
        """Return the terms at many positions, each computed once."""
        low, high = int(positions.min()), int(positions.max())
        if high - low < len(positions):
            span: Vector = objects(list(map(self, range(low, high + 1)))).take(positions - low)
            return span
        distinct, back = np.unique(positions, return_inverse=True)
        return objects(list(map(self, distinct.tolist())))[back]


class Finite(Seq):
    """A stored list of terms."""

    def __init__(
        self, terms: Sequence[int], label: str, remedy: str = "", number: int | None = None
    ) -> None:
        super().__init__(self._lookup, label)
        self.number = number
        self.terms = terms
        self._remedy = remedy
        self._vector: Vector | None = None

    def _ran_out(self, n: int) -> UnknownTermError:
        return UnknownTermError(
            f"{self.label} ran out: term {brief(n)} is needed, "
            f"and it has {len(self.terms):,}.{self._remedy}"
        )

    def _lookup(self, n: int) -> int:
        if n > len(self.terms):
            raise self._ran_out(n)
        return self.terms[n - 1]

    def _gather(self, positions: Vector) -> Vector:
        self(int(positions.min()))
        if self._vector is None:
            self._vector = objects([0, *self.terms])
        try:
            return self._vector.take(positions)
        except IndexError:
            raise self._ran_out(int(positions.max())) from None


naturals = Seq(lambda n: n, "naturals")
naturals.number = 27
