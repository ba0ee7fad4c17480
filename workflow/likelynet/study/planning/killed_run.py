"""Clearing what Snakemake leaves behind when it is killed, so that the next run can start."""

import atexit
import shutil
import socket
from contextlib import ExitStack, suppress
from pathlib import Path

from likelynet.core.lock import Busy, locked

_STATE = Path(".snakemake")
_RUNNING = _STATE / "likelynet" / "running"


def take_over(results: str, local: bool) -> None:
    """Hold a lock until this process ends, and clear Snakemake's if its holder is dead.

    Only a run with local jobs on this machine is known to be over: a cluster's jobs outlive it.
    """
    stack, owner = ExitStack(), _RUNNING.with_suffix(".host")
    with suppress(Busy, OSError):  # if another run is alive, Snakemake's own lock decides
        _RUNNING.parent.mkdir(parents=True, exist_ok=True)
        stack.enter_context(locked(_RUNNING))
        atexit.register(stack.close)
        if owner.exists() and owner.read_text() == socket.gethostname():
            _release_locks(results)
        # Snakemake copies figures/ aside during a job, and trips over a copy that is left.
        for copy in (_STATE / "backups" / results.lstrip("/")).glob("*/*/figures"):
            shutil.rmtree(copy)
        owner.write_text(socket.gethostname() if local else "")
        stack.callback(owner.unlink, missing_ok=True)


def _release_locks(results: str) -> None:
    """Those on our results. Another workflow may be running in the same folder."""
    for outputs in _STATE.glob("locks/*.output.lock"):
        if any(line.startswith(f"{results}/") for line in outputs.read_text().splitlines()):
            outputs.unlink()
            outputs.with_name(outputs.name.replace("output", "input")).unlink(missing_ok=True)
