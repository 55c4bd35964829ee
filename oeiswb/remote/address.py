"""Which server is asked."""

import os
from urllib.parse import urlsplit

from requests import Request

from oeiswb.core.errors import InputError, quoted

OEIS = "https://oeis.org"
OEISDATA = "https://github.com/oeis/oeisdata/archive/refs/heads/main.tar.gz"
SERVER_VARIABLE = "OEISWB_URL"
DATA_VARIABLE = "OEISWB_DATA_URL"


def _address(variable: str, default: str, forbidden: str, what: str, example: str) -> str:
    url = os.environ.get(variable, "").strip() or default
    if "@" in url:
        raise InputError(f"{variable} must not hold a user name or password. Put them in ~/.netrc.")
    try:
        usable = urlsplit(url).scheme in ("http", "https") and not set(url) & set(forbidden)
        Request("GET", url).prepare()
        (urlsplit(url).hostname or "").encode("idna")
    except ValueError:
        usable = False
    if not usable:
        raise InputError(
            f"{variable} is {quoted(url)}, which is not {what} address. "
            f"Write it like {default} or {example}, or unset it."
        )
    return url


def server_url() -> str:
    """Return `OEISWB_URL` without a final slash, or else the OEIS's own address."""
    url = _address(SERVER_VARIABLE, OEIS, "?# \t\r\n", "a server's", "http://localhost:8000")
    return url.rstrip("/")


def data_url() -> str:
    """Return `OEISWB_DATA_URL`, or else the address of the archive of oeisdata on GitHub."""
    example = "http://localhost:8000/oeisdata.tar.gz"
    return _address(DATA_VARIABLE, OEISDATA, "\t\r\n", "an archive's web", example)


def is_oeis(url: str) -> bool:
    """Tell whether an address is on oeis.org, however it is spelt.

    >>> is_oeis("http://WWW.OEIS.org.:80/A45"), is_oeis("https://oeis.org.example")
    (True, False)
    """
    host = urlsplit(Request("GET", url).prepare().url or "").hostname or ""
    return f".{host.rstrip('.')}".endswith(".oeis.org")
