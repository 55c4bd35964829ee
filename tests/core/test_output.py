"""Files appear whole or not at all."""

import errno
import os

import pytest

from oeiswb import StorageError
from oeiswb.core.output import whole_file, write_file, write_folder

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, pipes and modes")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def held(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def fill_disk(monkeypatch, files_that_fit=0):
    room = iter(range(files_that_fit))

    def fsync(_):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)


@pytest.mark.parametrize(
    "command",
    [
        ["discover", "A40", "--html", "file.html"],
        ["discover", "A40", "--csv", "file.csv"],
        ["plot", "A40", "-o", "file.png"],
    ],
)
def test_a_failed_write_leaves_the_earlier_file(run, folder, monkeypatch, command):
    monkeypatch.chdir(folder)
    (folder / command[-1]).write_text("earlier")
    fill_disk(monkeypatch)
    result = run(*command)
    assert (result.code, held(folder)) == (3, {command[-1]: "earlier"})
    assert "No space left" in result.err


def test_an_interrupted_write_leaves_nothing(folder):
    with pytest.raises(KeyboardInterrupt), whole_file(folder / "new") as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert held(folder) == {}


def test_a_set_of_files_is_replaced_together(folder, monkeypatch):
    write_folder(folder, {"a": "1", "b": "2"}, force=False)
    fill_disk(monkeypatch, files_that_fit=1)
    with pytest.raises(StorageError):
        write_folder(folder, {"a": "3", "b": "4"}, force=True)
    assert held(folder) == {"a": "1", "b": "2"}


@posix
def test_a_link_and_a_mode_are_kept(folder):
    (folder / "real").touch(0o600)
    (folder / "link").symlink_to("real")
    write_file(folder / "link", "new")
    assert (held(folder), (folder / "link").is_symlink()) == ({"link": "new", "real": "new"}, True)
    assert (folder / "real").stat().st_mode & 0o777 == 0o600


@posix
def test_a_pipe_is_written_and_not_replaced(folder):
    os.mkfifo(folder / "pipe")
    reader = os.open(folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_file(folder / "pipe", "through")
    assert os.read(reader, 99) == b"through"
    os.close(reader)
