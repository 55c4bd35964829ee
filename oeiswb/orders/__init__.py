"""The pairing functions: bijections between cells (row i, column j) and 1, 2, 3, ..."""

from oeiswb.orders.diagonal import alternating, boustrophedon, cantor, center_out, edges_in
from oeiswb.orders.order import Order, transpose
from oeiswb.orders.shells import oxplow, square
from oeiswb.orders.tiling import tiles

__all__ = [
    "Order",
    "alternating",
    "boustrophedon",
    "cantor",
    "center_out",
    "edges_in",
    "oxplow",
    "square",
    "tiles",
    "transpose",
]
