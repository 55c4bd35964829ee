"""Progress on stderr: bars on a terminal, and only the notes elsewhere."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from oeiswb.core.progress import Progress
from oeiswb.render.terminal import console, warn

_NOTED_BYTES = 50_000_000


def _megabytes(done: int, total: int | None) -> str:
    return f"{done / 1e6:,.1f}{f' of {total / 1e6:,.1f}' if total else ''} MB"


class _Notes(Progress):
    def __init__(self) -> None:
        self._noted: dict[str, int] = {}

    def downloaded(self, task: str, done: int, total: int | None) -> None:
        if done // _NOTED_BYTES > self._noted.get(task, 0):
            self.note(f"{task}: {_megabytes(done, total)}.")
        self._noted[task] = done // _NOTED_BYTES

    def note(self, message: str) -> None:
        warn(message, "Note")


class _Bars(_Notes):
    def __init__(self) -> None:
        from rich import progress

        super().__init__()
        self.bars = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TextColumn("{task.fields[size]}", markup=False),
            progress.TimeRemainingColumn(),
            console=console(sys.stderr),
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._tasks: dict[str, Any] = {}

    def update(self, task: str, done: int, total: int | None) -> None:
        if task not in self._tasks:
            self.bars.start()
            self._tasks[task] = self.bars.add_task(task, total=total, size="")
        self.bars.update(self._tasks[task], completed=done, total=total)

    def downloaded(self, task: str, done: int, total: int | None) -> None:
        self.update(task, done, total)
        self.bars.update(self._tasks[task], size=_megabytes(done, total))


@contextmanager
def shown_progress() -> Iterator[Progress]:
    """Show a job's progress for the length of a block."""
    if not sys.stderr.isatty():
        yield _Notes()
        return
    display = _Bars()
    try:
        yield display
    finally:
        display.bars.stop()
