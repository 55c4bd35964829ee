"""Arithmetic on vectors of residues, with which the searches propose."""

from __future__ import annotations

from collections.abc import Iterable
from random import Random
from typing import Any

import numpy as np

from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector

_ROOM = 1 << 62
WEIGHTS = Random(1212_2732).sample(range(1, PRIME), 64)


def reduce(values: Any) -> Any:
    """Take residues. NumPy divides by a constant far faster than it takes a remainder."""
    return values - values // PRIME * PRIME


def combination(columns: Iterable[Any], weights: Iterable[int]) -> Any:
    """Return a weighted sum of up to 32 residues, or vectors of them."""
    return reduce(sum(x * np.int64(w) for x, w in zip(columns, weights, strict=False)))


def dot(vectors: Vector, vector: Vector) -> Vector:
    """Return the dot product of each of some vectors of residues with one more."""
    products: Vector = reduce(reduce(vectors * vector).sum(axis=-1))
    return products


def inverses(values: Vector) -> Vector:
    """Invert every residue, for three multiplications each. 0 stays 0.

    >>> reduce(inverses(np.array([3, 0, 7])) * [3, 5, 7]).tolist()
    [1, 0, 1]
    """

    def invert(level: Vector) -> Vector:
        if len(level) < 8:
            return np.array([pow(value, -1, PRIME) for value in level.tolist()], np.int64)
        half = len(level) // 2
        left, right = level[:half], level[half : 2 * half]
        both = invert(reduce(left * right))
        return np.concatenate(
            [reduce(both * right), reduce(both * left), invert(level[2 * half :])]
        )

    nonzero = values != 0
    inverted: Vector = invert(np.where(nonzero, values, 1).astype(np.int64)) * nonzero
    return inverted


class Residues:
    """One term of many sequences at once. A transform's generator treats it as an integer.

    `bound` limits the size of `values`, so that they are reduced only when they must be.
    """

    __slots__ = ("bound", "values")

    def __init__(self, values: Any, bound: int = PRIME) -> None:
        self.values, self.bound = values, bound

    @staticmethod
    def of(value: Residues | int) -> Residues:
        if isinstance(value, Residues):
            return value
        small = value if abs(value) < PRIME else value % PRIME
        return Residues(small, abs(small))

    def reduced(self) -> Any:
        """Return the values, none larger than the modulus."""
        if self.bound > PRIME:
            self.values, self.bound = reduce(self.values), PRIME
        return self.values

    def _with_room_to_add(self, other: Residues | int) -> Residues:
        other = Residues.of(other)
        if self.bound + other.bound > _ROOM:
            self.reduced(), other.reduced()
        return other

    def __add__(self, other: Residues | int) -> Residues:
        other = self._with_room_to_add(other)
        if not other.bound:
            return self
        return Residues(self.values + other.values, self.bound + other.bound)

    def __sub__(self, other: Residues | int) -> Residues:
        other = self._with_room_to_add(other)
        return Residues(self.values - other.values, self.bound + other.bound)

    def __mul__(self, other: Residues | int) -> Residues:
        if other == 1:
            return self
        other = Residues.of(other)
        if self.bound * other.bound > PRIME * PRIME:
            self.reduced(), other.reduced()
        return Residues(self.values * other.values, self.bound * other.bound)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Residues:
        return Residues(-self.values, self.bound)

    def __divmod__(self, other: Residues | int) -> tuple[Residues, int]:
        if isinstance(other, int):
            return self * pow(other, -1, PRIME), 0
        return self * Residues(inverses(reduce(other.values))), 0

    def __rdivmod__(self, other: int) -> tuple[Residues, int]:
        return divmod(Residues.of(other), self)
