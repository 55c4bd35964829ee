"""The views under which a triangle may be one of the paper's arrays, though it is none as given.

A089460 is binomial(n,k)*A007334(n-k). Divided by Pascal's triangle, it is `reverse_reluctant`.
Only `explain` tries these views. In the sweep they would add a fifth to the time of these kinds.
"""

from dataclasses import replace

from oeiswb.search.target import Target
from oeiswb.search.views import Views
from oeiswb.search.views.table_views import (
    DIVIDED,
    INVERTED,
    LESS_A_CONSTANT,
    WITHOUT_BORDER,
    WITHOUT_SIGNS,
    TableView,
)


def _of_triangles(views: Views[TableView]) -> Views[TableView]:
    """Keep to triangles, since the paper's arrays are read as such, and to likely ones."""

    def make(target: Target) -> list[TableView]:
        return [] if target.is_ordinary_entry else [v for v in views.of(target) if v.triangular]

    return replace(views, make=make)


DISGUISES = tuple(
    map(_of_triangles, (WITHOUT_SIGNS, DIVIDED, WITHOUT_BORDER, LESS_A_CONSTANT, INVERTED))
)
