"""One writer at a time. The system frees the lock of a process that dies, however it dies."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# The system's lock belongs to the whole process, so it does not keep two threads apart.
_held: dict[str, object] = {}


class Busy(Exception):
    """Another writer holds the lock."""


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold the lock file `path`, which is gone afterwards, or raise Busy at once."""
    key, token = os.path.realpath(path), object()
    if _held.setdefault(key, token) is not token:
        raise Busy
    try:
        descriptor = _acquire(path)
        try:
            yield
        finally:
            with suppress(OSError):
                path.unlink()
            os.close(descriptor)
    finally:
        del _held[key]


def _acquire(path: Path) -> int:
    while True:
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            import fcntl

            # Unlike flock, this works over NFS and is not inherited by workers.
            fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (ImportError, OSError) as error:
            if getattr(error, "errno", None) not in (errno.EACCES, errno.EAGAIN):
                return descriptor  # a file system with no locks must still take results
            os.close(descriptor)
            raise Busy from None
        # The last holder may have removed the file between our opening and locking it.
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(descriptor), os.stat(path)):
                return descriptor
        os.close(descriptor)
