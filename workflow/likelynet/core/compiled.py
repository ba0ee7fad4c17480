"""Inner loops, compiled by numba at their first use and kept on disk.

They are kept beside the source, or in the user's cache if the installation is read-only. numba
notices a change only in a function's own file, so those that call each other must share one.
"""

import hashlib
import inspect
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numba
from numba.core.serialize import dumps

from likelynet.core.errors import UserError
from likelynet.core.storage import atomic


def compiled(function: Callable | None = None, **options: Any) -> Any:
    """A decorator, with or without numba's options. Dividing by zero gives what NumPy gives."""
    if function is None:
        return partial(compiled, **options)
    dispatcher: Any = numba.njit(function, error_model="numpy", **options)
    # Without a folder to write in, each process compiles anew. NUMBA_DISABLE_JIT has no cache.
    with suppress(RuntimeError, AttributeError):
        dispatcher.enable_caching()
        # In a folder that NUMBA_CACHE_DIR names, copies of the package share their builds.
        folder = Path(getattr(numba.config, "CACHE_DIR", "") or dispatcher.stats.cache_path)
        dispatcher._cache._cache_file = _Store(folder, function)
    return dispatcher


class _Store:
    """One whole file for each build, named by all that it was built from.

    numba's own store numbers its files in an index. Of two jobs that save at once, one can then
    be handed the machine code for the other's types or processor.
    """

    def __init__(self, folder: Path, function: Callable) -> None:
        source = hashlib.sha256(Path(inspect.getfile(function)).read_bytes()).hexdigest()
        place = function.__module__, function.__qualname__, function.__code__.co_firstlineno
        self._basis = source, place, numba.__version__, sys.version
        self._folder, self._name = folder, function.__name__

    def _path(self, key: object) -> Path:
        digest = hashlib.sha256(repr((self._basis, key)).encode()).hexdigest()[:24]
        return self._folder / f"{self._name}-{digest}.nbc"

    def load(self, key: object) -> Any:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            return pickle.loads(self._path(key).read_bytes())

    def save(self, key: object, build: object) -> None:
        with suppress(UserError), atomic(self._path(key)) as scratch:  # the disk may be full
            scratch.write_bytes(dumps(build))

    def flush(self) -> None:
        """Nothing that is kept can be stale."""
