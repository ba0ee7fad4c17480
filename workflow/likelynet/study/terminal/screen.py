"""Lines that stay, above a status that is redrawn in place. Without a terminal, plain lines."""

import os
import time
from contextlib import suppress
from typing import TextIO

from likelynet.readers.request import printable

_WIPE_LINE_ABOVE = "\x1b[F\x1b[2K"
#: Without a terminal, the status is repeated ever less often, within these seconds.
_SOONEST, _LATEST = 15.0, 600.0


class Screen:
    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.live = stream.isatty() and os.environ.get("TERM") != "dumb"
        self._status: list[str] = []
        self._began = self._due = time.monotonic()

    def say(self, text: str) -> None:
        self._redraw([printable(line) for line in text.splitlines()], self._status)

    def show(self, headline: str, details: list[str]) -> None:
        if self.live:
            columns, rows = self._size()
            lines = [headline, *(f"  {line}" for line in details)][: max(rows - 1, 1)]
            self._redraw([], [printable(line)[: columns - 1] for line in lines])
        elif (now := time.monotonic()) >= self._due:
            self._due = now + min(max((now - self._began) / 2, _SOONEST), _LATEST)
            self.say(f"{headline}. Now: {'; '.join(details)}" if details else headline)

    def clear(self) -> None:
        self._redraw([], [])

    def _size(self) -> tuple[int, int]:
        columns, rows = os.get_terminal_size(self.stream.fileno())
        return columns or 80, rows or 24

    def _redraw(self, staying: list[str], status: list[str]) -> None:
        if staying or status != self._status:
            text = _WIPE_LINE_ABOVE * len(self._status) + "".join(
                f"{line}\n" for line in staying + status
            )
            self._status = status
            with suppress(OSError, UnicodeError):  # a closed terminal must not stop the run
                self.stream.write(text)
                self.stream.flush()
