"""The calm account of a run: what is running, the time left, warnings, and each failure once."""

import os
import sys

from likelynet.study.terminal.display import Display

_opened: list[Display] = []


def open_display() -> Display:
    """On a stream of its own, as what jobs write to the usual one is diverted."""
    own = os.fdopen(os.dup(2), "w", 1, encoding=sys.stderr.encoding, errors="backslashreplace")
    _opened[:] = [Display(own)]
    _opened[0].start()
    return _opened[0]


def current() -> Display | None:
    """None where Snakemake gives its own account."""
    return _opened[0] if _opened else None
