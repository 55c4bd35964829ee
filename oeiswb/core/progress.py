"""How long jobs tell their caller what they are doing."""


class Progress:
    """Ignores every report. Subclass it to show them."""

    def update(self, task: str, done: int, total: int | None) -> None:
        """Report that `done` of `total` units of a task are finished."""

    def downloaded(self, task: str, done: int, total: int | None) -> None:
        """Like `update`, where the units are bytes that have arrived."""
        self.update(task, done, total)

    def note(self, message: str) -> None:
        """Report something that a person should read now, such as a wait or a warning."""


SILENT = Progress()
