"""Which server is asked."""

import os
from urllib.parse import urlsplit

from requests import Request

from oeiswb.core.errors import InputError, quoted

OEIS = "https://oeis.org"


def server_url() -> str:
    """Return `OEISWB_URL` without a final slash, or else the OEIS's own address."""
    url = os.environ.get("OEISWB_URL", "").strip() or OEIS
    if "@" in url:
        raise InputError("OEISWB_URL must not hold a user name or password. Put them in ~/.netrc.")
    try:
        usable = urlsplit(url).scheme in ("http", "https") and not set(url) & set("?# \t\r\n")
        Request("GET", url).prepare()
        (urlsplit(url).hostname or "").encode("idna")
    except ValueError:
        usable = False
    if not usable:
        raise InputError(
            f"OEISWB_URL is {quoted(url)}, which is not a server's address. "
            f"Write it like {OEIS} or http://localhost:8000, or unset it."
        )
    return url.rstrip("/")


def is_oeis(url: str) -> bool:
    """Tell whether an address is on oeis.org, however it is spelt.

    >>> is_oeis("http://WWW.OEIS.org.:80/A45"), is_oeis("https://oeis.org.example")
    (True, False)
    """
    host = urlsplit(Request("GET", url).prepare().url or "").hostname or ""
    return f".{host.rstrip('.')}".endswith(".oeis.org")
