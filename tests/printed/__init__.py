"""Computing terms from what each printer prints, with readers that the product does not share."""

from .latex import as_text
from .pasted import Pasted
from .symbolic import InSympy
from .text import InWords, Printed

__all__ = ["InSympy", "InWords", "Pasted", "Printed", "as_text"]
