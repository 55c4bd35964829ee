"""Where `data/` and `migrations/` are: inside an installed wheel, or at a checkout's top."""

from pathlib import Path


def resource(*parts: str) -> Path:
    """Return the path of a file that ships with the project."""
    package = Path(__file__).resolve().parent.parent
    bundled = package / "_bundled"
    return (bundled if bundled.is_dir() else package.parent).joinpath(*parts)
