"""Jobs inherit Snakemake's streams. What they write there goes to a file, not over the status."""

import os
import sys
from contextlib import ExitStack, redirect_stderr, suppress
from datetime import datetime
from typing import TextIO


class Chatter:
    def __init__(self, screen: TextIO) -> None:
        self.path = f".snakemake/log/{datetime.now():%Y-%m-%dT%H%M%S.%f}.jobs.log"
        self._screen, self._undo = screen, ExitStack()

    def divert(self) -> None:
        with suppress(OSError), open(self.path, "ab") as file:
            for descriptor in (1, 2) if os.isatty(1) else (2,):
                before = os.dup(descriptor)
                self._undo.callback(os.close, before)
                self._undo.callback(os.dup2, before, descriptor)
                os.dup2(file.fileno(), descriptor)
            self._undo.callback(sys.stdout.flush)
            # A traceback of Snakemake's own must still be seen.
            self._undo.enter_context(redirect_stderr(self._screen))

    def restore(self) -> None:
        self._undo.close()
