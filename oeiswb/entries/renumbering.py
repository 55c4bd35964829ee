"""An entry's indexing with the offset that a user has chosen for it."""

from dataclasses import replace

from oeiswb.entries.shape import Indexing


def counted_from(indexing: Indexing, offset: int | None) -> Indexing:
    """Let a chosen offset, if there is one, come before the entry's own. The rows stay as they are.

    >>> counted_from(Indexing(), 5).place(2), counted_from(Indexing(), None).place(2)
    ('a(6)', 'term 2')
    """
    if offset is None:
        return indexing
    shape = indexing.shape
    if shape and offset != indexing.offset:
        shape = replace(shape, first_row=offset, first_column=None)
    return indexing._replace(offset=offset, offset_stated=True, shape=shape)
