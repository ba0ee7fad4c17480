"""Jobs side by side in processes that end with their parent, however it ends."""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar

from likelynet.core.errors import UserError

_T = TypeVar("_T")
_SET_PARENT_DEATH_SIGNAL = 1


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _end_with_parent() -> None:
    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    # Compiled code can keep the watcher from running, so where it can, the system does it.
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    threading.Thread(target=watch, daemon=True).start()


def run_all(jobs: Sequence[Callable[[], _T]], cores: int | None) -> list[_T]:
    """The jobs' results. The first failure ends the others."""
    others = set(multiprocessing.active_children())
    workers = min(cores or usable_cores(), len(jobs))
    with ProcessPoolExecutor(workers, initializer=_end_with_parent) as pool:
        try:
            futures = [pool.submit(job) for job in jobs]
            for future in as_completed(futures):
                future.result()
        except BaseException as error:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            if not isinstance(error, BrokenProcessPool):
                raise
            raise UserError(
                "A chain was killed, perhaps for want of memory. Try fewer at once: --cores 1."
            ) from error
    return [future.result() for future in futures]
