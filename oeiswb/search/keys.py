"""Finding items by their hashes, in memory."""

import numpy as np

from oeiswb.core.vectors import Vector

# What each costs, in comparisons of every key with one.
_SORT = 250
_FILTER = 20


def _low_bits(keys: Vector) -> Vector:
    """Mark the low bits that some keys have, in a table that stays mostly empty."""
    table = np.zeros(min(16 << len(keys).bit_length(), 1 << 25), bool)
    table[keys & (len(table) - 1)] = True
    return table


def _marked(table: Vector, keys: Vector) -> Vector:
    return np.flatnonzero(table.take(keys & (len(table) - 1)))


def _in_order(keys: Vector, items: Vector) -> tuple[Vector, Vector]:
    packed = keys.astype(np.uint64)
    packed <<= 32
    packed |= items
    packed.sort()
    items = packed.astype(np.uint32)
    packed >>= 32
    return packed.astype(np.uint32), items


class KeyIndex:
    """Which items have a given 32-bit key. Items with one key come back in increasing order.

    One `explain` asks too little to repay a sort, so the keys are scanned until it would have paid.

    >>> KeyIndex(np.array([7, 5, 7]), np.array([2, 1, 0])).get(7).tolist()
    [0, 2]
    """

    def __init__(self, keys: Vector, items: Vector) -> None:
        self._keys, self._items = (v.astype(np.uint32, copy=False) for v in (keys, items))
        self._spent = 0
        self._table: Vector | None = None

    def _covering(self, wanted: Vector) -> tuple[Vector, Vector]:
        """Return sorted keys and their items, among them all that are wanted."""
        if self._spent <= _SORT:
            self._spent += 1 if len(wanted) == 1 else _FILTER
            if self._spent > _SORT:
                self._keys, self._items = _in_order(self._keys, self._items)
            elif len(wanted) == 1:
                places = np.flatnonzero(self._keys == wanted[0])
                return _in_order(self._keys[places], self._items[places])
            else:
                places = _marked(_low_bits(wanted), self._keys)
                return _in_order(self._keys[places], self._items[places])
        return self._keys, self._items

    def _found(self, wanted: Vector) -> tuple[Vector, Vector, Vector]:
        """Return the places of the keys that some item has, and sorted keys and items for them."""
        places = np.arange(len(wanted))
        if len(wanted) > 20_000:  # a table spares most binary searches
            if self._table is None:
                self._table = _low_bits(self._keys)
            places = _marked(self._table, wanted)
        wanted = wanted[places].astype(np.uint32, copy=False)
        keys, items = self._covering(wanted)
        if not len(keys):
            return places[:0], keys, items
        there = keys.take(keys.searchsorted(wanted), mode="clip") == wanted
        return places.compress(there), keys, items

    def get(self, key: int) -> Vector:
        """Return the items with one key."""
        wanted = np.uint32(key)
        keys, items = self._covering(np.array([wanted]))
        span = slice(keys.searchsorted(wanted), keys.searchsorted(wanted, "right"))
        return np.asarray(items[span], np.int64)

    def present(self, wanted: Vector) -> Vector:
        """Return the places in a flat array of the keys that some item has."""
        return self._found(wanted)[0]

    def join(self, wanted: Vector, most: int) -> tuple[Vector, Vector]:
        """Pair places in `wanted` with their items. Crowded keys are cut, to about `most` pairs."""
        places, keys, items = self._found(wanted)
        wanted = wanted[places].astype(np.uint32)
        starts = keys.searchsorted(wanted)
        counts = keys.searchsorted(wanted, "right") - starts
        if counts.sum() > most:
            counts = np.minimum(counts, max(1, most // len(places)))
        within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        return np.repeat(places, counts), items[np.repeat(starts, counts) + within].astype(np.int64)
