"""A stand-in for oeis.org on loopback, which can be told to misbehave."""

import gzip
import json
import threading
import zlib
from collections import defaultdict
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

HTML = b"<!DOCTYPE html>\n<html><body>Just a moment...</body></html>\n"
MODIFIED = "Sat, 08 Aug 2026 05:50:00 GMT"
ARCHIVE, MOVED = "/archive/main.tar.gz", "/codeload/main"


@dataclass
class Answer:
    """One reply. `framing` is length, chunked or none; only the first `sent` bytes are sent.

    After them, `then` is close, stall or drip. Status 0 sends the body raw, with no headers.
    """

    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    framing: str = "length"
    sent: int | None = None
    then: str = "close"
    delay: float = 0


def bfile(terms, first=1, header=""):
    return (header + "".join(f"{n} {term}\n" for n, term in enumerate(terms, first))).encode()


def synthesized(number, terms, first=1):
    return bfile(terms, first, f"# A{number:06d} (b-file synthesized from sequence entry)\n")


def entry(number, terms, offset=1, **more):
    data = ",".join(map(str, terms))
    record = {"number": number, "name": f"Entry {number}.", "data": data, "offset": f"{offset},2"}
    return json.dumps(record | {"keyword": "nonn"} | more).encode()


def dump(rows):
    """Write `stripped` if the values are lists of terms, or `names` if they are text."""
    lines = ["# A dump for tests", "# Last Modified: August 08 05:50 UTC 2026"]
    for number, row in rows.items():
        text = row if isinstance(row, str) else "," + "".join(f"{term}," for term in row)
        lines.append(f"A{number:06d} {text}")
    return "".join(line + "\n" for line in lines).encode()


def entry_path(number):
    return f"/A{number:06d}?fmt=json"


def bfile_path(number):
    return f"/A{number:06d}/b{number:06d}.txt"


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def log_message(self, *_):
        pass

    def do_GET(self):
        site = self.server
        answer = site.answer(self.path, self.headers)
        site.log.append((self.path, answer.status, self.headers))
        self.close_connection = True
        site.closing.wait(answer.delay)
        with suppress(OSError):
            if answer.status:
                self._send(answer)
            else:
                self.wfile.write(answer.body)
            if answer.then != "close":
                site.stalled.set()
                while not site.closing.wait(0.01):
                    self.wfile.write(b"#" if answer.then == "drip" else b"")

    def _send(self, answer):
        body, headers = answer.body, {"Connection": "close", **answer.headers}
        if answer.framing == "length":
            headers["Content-Length"] = len(body)
        elif answer.framing == "chunked":
            headers["Transfer-Encoding"] = "chunked"
            body = b"%x\r\n%b\r\n0\r\n\r\n" % (len(body), body)
        self.send_response(answer.status)
        for key, value in headers.items():
            self.send_header(key, str(value))
        self.end_headers()
        self.wfile.write(body[: answer.sent])


class Site(ThreadingHTTPServer):
    """Serves `files` with validators, after using up any answers queued in `faults`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files, self.faults, self.log = {}, defaultdict(list), []
        self.stalled, self.closing = threading.Event(), threading.Event()

    def answer(self, path, headers):
        if self.faults[path]:
            return self.faults[path].pop(0)
        if path == ARCHIVE:
            return Answer(status=302, headers={"Location": MOVED})
        if path not in self.files:
            return Answer(HTML, 404)
        tag = f'"{zlib.crc32(self.files[path])}"'
        if headers["If-None-Match"] == tag:
            return Answer(status=304)
        validators = {"ETag": tag, "Last-Modified": MODIFIED}
        framing = "none" if path == MOVED else "length"
        return Answer(self.files[path], headers=validators, framing=framing)

    def add_entry(self, number, terms, listed=10, offset=1, **more):
        self.files[entry_path(number)] = entry(number, terms[:listed], offset, **more)
        self.files[bfile_path(number)] = bfile(terms, offset)

    def add_dumps(self, terms, names=None):
        names = names or {number: f"Entry {number}." for number in terms}
        self.files["/stripped.gz"] = gzip.compress(dump(terms), mtime=0)
        self.files["/names.gz"] = gzip.compress(dump(names), mtime=0)

    def add_archive(self, data):
        """Serve it as GitHub does: after a redirect, and with no stated length."""
        self.files[MOVED] = data

    def asked(self):
        """Return the path and status of each request since the last call."""
        log, self.log = self.log, []
        return [(path, status) for path, status, _ in log]


@contextmanager
def serving(monkeypatch):
    """Run a site, and point `OEISWB_URL` and `OEISWB_DATA_URL` at it."""
    with Site() as site:
        thread = threading.Thread(target=site.serve_forever, args=(0.005,))
        thread.start()
        monkeypatch.setenv("OEISWB_URL", site.url)
        monkeypatch.setenv("OEISWB_DATA_URL", site.url + ARCHIVE)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        try:
            yield site
        finally:
            site.closing.set()
            site.shutdown()
            thread.join()
