"""One polite request: paced, conditional, timed out, and tried again where that may help."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from time import sleep
from typing import IO, Generic, NamedTuple, Protocol, TypeAlias, TypeVar
from urllib.parse import urljoin

import requests
import urllib3

from oeiswb import __version__
from oeiswb.cache.downloads import Validators
from oeiswb.core.errors import InputError, NetworkError
from oeiswb.core.progress import SILENT, Progress
from oeiswb.remote.address import SERVER_VARIABLE, is_oeis, server_url
from oeiswb.remote.body import Body, declared_size, receive
from oeiswb.remote.deadline import Deadline, GuardedAdapter
from oeiswb.remote.failures import (
    BadReplyError,
    ThrottledError,
    TimedOutError,
    TransientError,
    duration,
    retry_after,
)
from oeiswb.remote.pacing import Pacer

USER_AGENT = f"oeiswb/{__version__} (a workbench for integer sequences)"
TIMEOUTS = (10.0, 15.0)  # seconds to connect, and to wait for the next byte
EXCHANGE_SECONDS = 25.0  # for one request and its reply, besides what the body earns
PATH_SECONDS = 90.0  # the same, for all the tries and redirects of one path together
RETRIES = 3
_FIRST_WAIT = 1.0
_LONGEST_WAIT = 90
_MOST_REDIRECTS = 5
_OFFLINE = (
    "Everything but `sync`, `fetch` and --fetch works offline, on what is cached: `lookup`, "
    "`explain`, `discover`, `verify`, `terms`, `show`, and `import` of your own files."
)


class _Spooled(Protocol):
    @property
    def file(self) -> IO[bytes]: ...

    @property
    def whole(self) -> bool: ...


Content = TypeVar("Content", bound=_Spooled)
Receiver: TypeAlias = Callable[[requests.Response, Deadline], Content]


class Reply(NamedTuple, Generic[Content]):
    """`status` is 200 with a body, 304 for no change, or 404 for no such thing."""

    status: int
    validators: Validators
    body: Content | None = None


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """Leave redirects to the client, which paces each and reads none of their bodies."""


class Client:
    """A connection to the OEIS, or to the `server` that another environment `variable` names.

    Bodies are spooled in `folder`.
    """

    def __init__(
        self,
        folder: Path,
        progress: Progress = SILENT,
        server: str = "",
        variable: str = SERVER_VARIABLE,
    ) -> None:
        self.server, self._variable = server or server_url(), variable
        self._folder, self._progress = folder, progress
        self._pacer = Pacer()
        self._seconds_left = PATH_SECONDS
        self._session = _Session()
        for scheme in ("http://", "https://"):
            self._session.mount(scheme, GuardedAdapter())
        self._session.headers.update({"User-Agent": USER_AGENT, "Accept-Encoding": "gzip"})

    def close(self) -> None:
        """Hang up."""
        self._session.close()

    def get(
        self, path: str, known: Validators | None = None, task: str = ""
    ) -> AbstractContextManager[Reply[Body]]:
        """Ask for a path that holds text. `task` names a progress bar for the download."""
        progress = self._progress if task else SILENT

        def receiver(response: requests.Response, deadline: Deadline) -> Body:
            total = declared_size(response)
            return receive(
                response,
                deadline,
                self._folder,
                lambda done: progress.downloaded(task, done, total),
            )

        return self.get_with(receiver, path, known)

    @contextmanager
    def get_with(
        self, receiver: Receiver[Content], path: str, known: Validators | None
    ) -> Iterator[Reply[Content]]:
        """Ask for a path, and let `receiver` read the body. It may ask for another try.

        If the block finds the body unreadable, the server is blamed and not the user.
        """
        try:
            reply = self._persist(path, known, receiver)
            try:
                yield reply
            finally:
                if reply.body:
                    reply.body.file.close()
        except InputError as error:
            raise BadReplyError(
                f"The reply from {self.server}{path} was not stored: {error}"
            ) from None

    def _persist(
        self, path: str, known: Validators | None, receiver: Receiver[Content]
    ) -> Reply[Content]:
        tries = time_outs = 0
        self._seconds_left = PATH_SECONDS
        while True:
            try:
                return self._attempt(path, known, receiver)
            except TransientError as failure:
                tries += 1
                time_outs += isinstance(failure, TimedOutError)
                what = f"{self.server}{path}: {failure}"
                if failure.wait > _LONGEST_WAIT:
                    raise NetworkError(
                        f"{what}, and asks for a pause of {duration(failure.wait)}. "
                        "Try again after that."
                    ) from None
                if tries > RETRIES or time_outs > 1 or self._seconds_left <= 0:
                    general = isinstance(failure, ThrottledError | TimedOutError)
                    raise (NetworkError if general else BadReplyError)(
                        f"{what}. Gave up after {tries} tries; the cache is as it was before them. "
                        "Try again later."
                    ) from None
                wait = max(failure.wait, _FIRST_WAIT * 2 ** (tries - 1))
                self._progress.note(f"{what}. Trying again in {duration(wait)}.")
                sleep(wait)

    def _attempt(
        self, path: str, known: Validators | None, receiver: Receiver[Content]
    ) -> Reply[Content]:
        url = self.server + path
        for _ in range(_MOST_REDIRECTS + 1):
            server = url.removesuffix(path)
            conditions = _conditions(known) if known and known.server == server else {}
            try:
                with self._exchange(url, conditions) as (response, deadline):
                    if not response.is_redirect:
                        sent = known if conditions else None
                        return self._reply(response, deadline, server, sent, receiver)
                    url = urljoin(url, response.headers["Location"])
            except InputError:
                raise
            except ValueError as error:
                raise InputError(
                    f"a redirect, a header or the proxy has a bad address or value "
                    f"({_cause(error)}). Check {self._variable} and any proxy."
                ) from None
        raise InputError(f"it redirects without end. Check {self._variable}, or try again later.")

    @contextmanager
    def _exchange(
        self, url: str, headers: dict[str, str]
    ) -> Iterator[tuple[requests.Response, Deadline]]:
        """Wait for our turn and send a request. The block reads the reply, against the clock."""
        if is_oeis(url):
            self._pacer.wait()
        seconds = min(EXCHANGE_SECONDS, self._seconds_left)
        deadline = Deadline(seconds)
        try:
            with deadline, self._send(url, headers) as response:
                yield response, deadline
        finally:
            self._seconds_left -= seconds - deadline.left

    def _send(self, url: str, headers: dict[str, str]) -> requests.Response:
        paced, reached = is_oeis(url), True
        try:
            return self._session.get(url, headers=headers, stream=True, timeout=TIMEOUTS)
        except requests.ReadTimeout:
            raise TimedOutError("the request timed out") from None
        except ValueError:
            reached = False
            raise
        except OSError as error:
            if error.args and isinstance(error.args[0], urllib3.exceptions.ProtocolError):
                raise TransientError("the connection broke before a reply") from None
            reached = False
            raise NetworkError(
                f"Cannot reach {self.server} ({_cause(error)}). Check the network, any proxy, and "
                f"{self._variable}. {_OFFLINE}"
            ) from None
        finally:
            if paced:
                (self._pacer.answered if reached else self._pacer.withdraw)()

    def _reply(
        self,
        response: requests.Response,
        deadline: Deadline,
        server: str,
        sent: Validators | None,
        receiver: Receiver[Content],
    ) -> Reply[Content]:
        status, headers = response.status_code, response.headers
        if status == 200:
            body = receiver(response, deadline)
            tags = (headers.get("ETag"), headers.get("Last-Modified")) if body.whole else ()
            return Reply(200, Validators(server, *tags), body)
        if status == 304 and sent:
            return Reply(304, sent)
        if status in (404, 410):
            return Reply(404, Validators(self.server))
        if status in (401, 403):
            raise NetworkError(
                f"{self.server} refused the request (HTTP {status}). Some networks are blocked: "
                f"try another, or download the files in a browser and import them. {_OFFLINE}"
            )
        wait = retry_after(headers.get("Retry-After", ""))
        if status == 429:
            raise ThrottledError("the server is throttling requests (HTTP 429)", wait)
        if status >= 500 or status == 408:
            raise TransientError(f"the server is busy or failing (HTTP {status})", wait)
        raise InputError(f"it has the unexpected status HTTP {status}. Check {self._variable}.")


def _conditions(known: Validators) -> dict[str, str]:
    headers = {"If-None-Match": known.etag, "If-Modified-Since": known.last_modified}
    return {key: value.strip() for key, value in headers.items() if value and value.isprintable()}


def _cause(error: BaseException) -> str:
    """Dig the system's own words out of the layers that requests and urllib3 wrap around them."""
    while deeper := error.__cause__ or error.__context__:
        error = deeper
    return str(getattr(error, "strerror", None) or error)[:200] or type(error).__name__
