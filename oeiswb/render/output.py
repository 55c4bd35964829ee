"""Writing pictures, reports and drafts to disk."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from oeiswb.core.errors import InputError, StorageError


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StorageError(
            f"{path} cannot be written: {error.strerror}. Choose another place."
        ) from error


def writable(path: str | Path) -> Path:
    """Check, before any work is done, that a file can go at this path."""
    path = Path(path)
    with _writing(path):
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file in it.")
        if not path.parent.is_dir():
            raise InputError(f"There is no folder {path.parent}. Create it, or choose another.")
    return path


def write_file(path: Path, content: bytes) -> None:
    """Write or replace one file."""
    with _writing(path):
        path.write_bytes(content)


def check_folder(folder: Path, names: Iterable[str], force: bool) -> None:
    """Refuse a folder that cannot take these files, or that has one of them unless `force`."""
    with _writing(folder):
        for place in (folder, *folder.parents):
            if place.exists() and not place.is_dir():
                raise InputError(f"{place} is a file, not a folder. Choose another folder.")
        taken = [name for name in names if os.path.lexists(folder / name)]
        for name in taken:
            writable(folder / name)
    if taken and not force:
        raise InputError(
            f"{folder} already has {', '.join(taken)}. Nothing was written. "
            "Choose another folder, or overwrite with --force."
        )


def write_folder(folder: Path, texts: Mapping[str, str], force: bool) -> list[Path]:
    """Write a set of files. None gets its name until all of them are on disk."""
    check_folder(folder, texts, force)
    staged = {name: folder / f".{name}.{os.getpid()}.part" for name in texts}
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            for name, text in texts.items():
                staged[name].write_bytes(text.encode())
            return [part.replace(folder / name) for name, part in staged.items()]
        finally:
            for part in staged.values():
                part.unlink(missing_ok=True)
