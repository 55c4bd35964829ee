"""The project's errors. Each message names the cause and, where there is one, the remedy."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class OeiswbError(Exception):
    """Base of every error that the library raises on purpose."""

    exit_code = 2


class InputError(OeiswbError, ValueError):
    """A recipe, query, option or file cannot be used as given."""


class NotCachedError(InputError):
    """The cache has no terms for an entry."""


class UndefinedTermError(InputError):
    """A term has no integer value: a fraction, an index below 1, a tile of size 0."""


class OverLimitError(InputError):
    """A request or a rule is well formed, but longer than a limit allows."""


class UnknownTermError(OeiswbError):
    """A term needs a source term that is not cached."""


class TooLargeError(UnknownTermError):
    """A term exists, but computing it would pass a limit."""


class TooLongError(TooLargeError):
    """The terms so far, taken together, have as many digits as the limit allows."""


# How a well-formed recipe can fail to give a term. A search passes over these and no others: any
# other error in a recipe that a kind wrote is a mistake in that kind, and must be seen.
NO_VALUE = (UndefinedTermError, UnknownTermError, NotCachedError, OverLimitError)


class StorageError(OeiswbError):
    """The cache or an output file cannot be read or written."""

    exit_code = 3


class NetworkError(OeiswbError):
    """The server cannot be reached, or did not send what was asked for."""

    exit_code = 3


class InputWarning(UserWarning):
    """An input was used, but perhaps not as it was meant. The command line prints these."""


_cautious = ContextVar("cautious", default=True)


def caution(message: str) -> None:
    """Issue an `InputWarning`."""
    if _cautious.get():
        warnings.warn(message, InputWarning, stacklevel=2)


@contextmanager
def without_cautions() -> Iterator[None]:
    """Issue none in this thread, while text is read that is not the user's."""
    token = _cautious.set(False)
    try:
        yield
    finally:
        _cautious.reset(token)


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """Return a sentence that offers the nearest choice, or nothing if none is near.

    >>> did_you_mean("sqare", ["square", "oxplow"])
    " Did you mean 'square'?"
    """
    from difflib import get_close_matches

    nearest = get_close_matches(word.lower()[:40], list(choices), n=1)
    return f" Did you mean {nearest[0]!r}?" if nearest else ""


def quoted(text: str) -> str:
    """Quote a user's text for a message, shortened and with control characters escaped."""
    return repr(text if len(text) <= 48 else text[:45] + "...")
