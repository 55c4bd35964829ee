"""Keeping NumPy's linear algebra on one thread while a search runs.

A search multiplies thousands of small matrices. BLAS would share each among its threads, which
then wait for one another, and on a busy machine that costs many times the work itself.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

# The limit holds for the whole process, so the first search to begin sets it and the last to end
# lifts it.
_turn = threading.Lock()
_limit = ExitStack()
_searches = 0


@cache
def _libraries() -> Any:
    import numpy  # noqa: F401  (only a library that is loaded can be found)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit BLAS to one thread, and give the caller's setting back afterwards."""
    global _searches
    if os.environ.get("OPENBLAS_NUM_THREADS") == "1":  # as in the command line and the workers
        yield
        return
    with _turn:
        if not _searches:
            _limit.enter_context(_libraries().limit(limits=1, user_api="blas"))
        _searches += 1
    try:
        yield
    finally:
        with _turn:
            _searches -= 1
            if not _searches:
                _limit.close()
