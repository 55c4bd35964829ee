"""A deadline for a whole exchange with a server, headers included.

The time-outs of `requests` bound each read of the socket, so a server that sends a byte now and
then never meets them. Here a thread watches the clock, and shuts the socket when time is up.
"""

from __future__ import annotations

import socket
import threading
from contextlib import suppress
from contextvars import ContextVar
from functools import cache
from time import monotonic
from typing import Any

from requests.adapters import HTTPAdapter

from oeiswb.remote.failures import TimedOutError

SLOWEST_RATE = 5000  # bytes a second: a body that keeps this up may take as long as it needs

_current: ContextVar[Deadline] = ContextVar("deadline")


class Deadline:
    """Gives the requests of a `with` block some seconds, and then raises `TimedOutError`.

    Each byte of a body earns a little more time, up to the full allowance again.
    """

    def __init__(self, seconds: float) -> None:
        self.left = self._allowance = seconds
        self._end = monotonic() + seconds
        self._sockets: list[socket.socket] = []
        self._passed = False
        self._stopped = threading.Event()
        self._clock = threading.Thread(target=self._wait, daemon=True)

    def __enter__(self) -> Deadline:
        self._token = _current.set(self)
        self._clock.start()
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        _current.reset(self._token)
        self._stop()
        for copy in self._sockets:
            copy.close()
        if error is None or isinstance(error, Exception):
            self.meet()  # whatever came of a shut socket, the cause is the deadline

    def earn(self, size: int) -> None:
        """Count some bytes of the body."""
        self._end = min(self._end + size / SLOWEST_RATE, monotonic() + self._allowance)

    def meet(self) -> None:
        """Stop the clock, since the reply is in, or raise if it came too late."""
        self._stop()
        if self._passed:
            raise TimedOutError("the reply timed out, arriving too slowly") from None

    def guard(self, connected: socket.socket) -> None:
        """Watch a socket, through a copy that outlives its wrapping in TLS."""
        self._sockets.append(socket.fromfd(connected.fileno(), socket.AF_INET, socket.SOCK_STREAM))
        if self._passed:
            self._cut()

    def _stop(self) -> None:
        if not self._stopped.is_set():
            self.left = max(0.0, self._end - monotonic())
            self._stopped.set()
        self._clock.join()

    def _wait(self) -> None:
        while (left := self._end - monotonic()) > 0:
            if self._stopped.wait(left):
                return
        self._passed = True
        self._cut()

    def _cut(self) -> None:
        for copy in self._sockets:
            with suppress(OSError):
                copy.shutdown(socket.SHUT_RDWR)


@cache
def _guarded(connection_class: Any) -> Any:
    """Extend one of urllib3's connection classes, so that it shows its socket to the deadline."""

    class Guarded(connection_class):  # type: ignore[misc]
        def _new_conn(self) -> Any:
            connected = super()._new_conn()
            _current.get().guard(connected)
            return connected

        def getresponse(self) -> Any:
            _current.get().guard(self.sock)  # it may have been kept from an earlier request
            return super().getresponse()

    return Guarded


class GuardedAdapter(HTTPAdapter):
    """Sends requests under the `Deadline` in whose block they are made, by proxy or not."""

    def get_connection_with_tls_context(self, *arguments: Any, **options: Any) -> Any:
        pool: Any = super().get_connection_with_tls_context(*arguments, **options)
        pool.ConnectionCls = _guarded(type(pool).ConnectionCls)
        return pool
