"""A figure that needs no pyplot to be saved, or to show itself in Jupyter."""

import warnings
from io import BytesIO
from textwrap import fill

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

INK, ACCENT, FAINT = "#1f2933", "#1c64b4", "#8793a1"

_DOTS_PER_INCH = 110
_TITLE_CHARACTERS_PER_INCH = 10
_FOOTER_CHARACTERS_PER_INCH = 18


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text[:400])


class Picture(Figure):
    """A Matplotlib figure."""

    @staticmethod
    def sized(width: float, height: float) -> "Picture":
        """Make an empty one, measured in inches."""
        picture = Picture((width, height), _DOTS_PER_INCH, layout="constrained")
        FigureCanvasAgg(picture)
        return picture

    def caption(self, title: str, footer: list[str]) -> None:
        """Add the title and the small print, as plain text."""
        inches, plain = self.get_figwidth(), {"parse_math": False, "usetex": False}
        room = int(inches * _TITLE_CHARACTERS_PER_INCH)
        self.suptitle(fill(_printable(title), room, max_lines=2, placeholder=" ..."), **plain)
        if footer:
            lines = (fill(line, int(inches * _FOOTER_CHARACTERS_PER_INCH)) for line in footer)
            self.supxlabel("\n".join(lines), fontsize=7, color="#52606d", **plain)

    def encoded(self, file_format: str) -> bytes:
        """Return the content of a PNG or SVG file."""
        content = BytesIO()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in another script
            self.savefig(content, format=file_format)
        return content.getvalue()

    def _repr_png_(self) -> bytes:
        return self.encoded("png")
