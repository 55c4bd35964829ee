"""The ways in which one request fails, and which of them are worth another try."""

from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

from oeiswb.core.errors import NetworkError


class BadReplyError(NetworkError):
    """The reply for one path is of no use. Other paths may still work."""


class TransientError(Exception):
    """A failure that may pass. `wait` is the pause in seconds that the server asked for."""

    def __init__(self, reason: str, wait: float = 0) -> None:
        super().__init__(reason)
        self.wait = wait


class ThrottledError(TransientError):
    """The server wants fewer requests."""


class TimedOutError(TransientError):
    """The server has gone silent, or nearly so."""


def retry_after(header: str) -> float:
    """Read `Retry-After`, which is a number of seconds or a date.

    >>> retry_after("7"), retry_after("Wed, 01 Jan 2020 00:00:00 GMT"), retry_after("soon")
    (7.0, 0.0, 0.0)
    """
    try:
        if header.strip().replace(".", "", 1).isdecimal():
            return float(header.strip()[:12])
        then = parsedate_to_datetime(header)
        return max(
            0.0, (then.replace(tzinfo=then.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
        )
    except (ValueError, OverflowError):
        return 0.0


def duration(seconds: float) -> str:
    """Write a length of time roughly.

    >>> duration(1), duration(45), duration(600), duration(20_000)
    ('1 second', '45 seconds', '10 minutes', '5.6 hours')
    """
    if seconds >= 7200:
        return f"{seconds / 3600:,.1f} hours"
    if seconds >= 120:
        return f"{seconds / 60:.0f} minutes"
    return f"{seconds:.0f} seconds" if seconds >= 1.5 else "1 second"
