"""Stop steps that run on other threads. Ctrl+C and the UI's terminate reach only the main one."""

import ctypes
import sys
import threading
from collections.abc import Collection, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from traceback import walk_stack

import dagster as dg
import duckdb

from fleetlife.storage.store import Session

_PATIENCE_SECONDS = 0.2
_lock = threading.Lock()
_at_work: dict[int, bool] = {}  # For each thread in a step's own code: whether it has been told.


@contextmanager
def stoppable() -> Iterator[None]:
    """A step's own code. Outside it a thread keeps Dagster's records, and must be let finish."""
    thread = threading.get_ident()
    try:
        _at_work[thread] = False
        yield
    except duckdb.InterruptException:
        raise dg.DagsterExecutionInterruptedError from None
    finally:
        with _lock:
            del _at_work[thread]


def stop_steps(steps: Collection[Future[None]]) -> None:
    """Return once all these steps have ended.

    Queries are cancelled first. A second exception, raised while the first unwinds, would skip a
    step's cleaning up.
    """
    while not all(step.done() for step in steps):
        _cancel_queries()
        if wait(steps, _PATIENCE_SECONDS).not_done:
            _raise_in_python()


def _cancel_queries() -> None:
    """A connection that a thread is waiting on is a variable of one of its callers."""
    for thread, top in sys._current_frames().items():
        for frame, _ in walk_stack(top) if thread in _at_work else ():
            for value in list(frame.f_locals.values()):
                # Asking a session for a database that it has not opened would open it.
                connection = vars(value).get("db") if isinstance(value, Session) else value
                if isinstance(connection, duckdb.DuckDBPyConnection):
                    with suppress(duckdb.Error):  # It is closed.
                        connection.interrupt()


def _raise_in_python() -> None:
    error = ctypes.py_object(dg.DagsterExecutionInterruptedError)
    with _lock:
        for thread, is_told in list(_at_work.items()):
            if not is_told:
                _at_work[thread] = True
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), error)
