"""A running job, and what its log says."""

import os
import re
import time
from contextlib import suppress
from dataclasses import dataclass

from likelynet.study.terminal.forecast import Kind, Underway

_PROGRESS = re.compile(r"(iteration|fitting)\D* (\d+) of (\d+).*")
_ERROR = re.compile(r"^[\w.]*(Error|Exception): ", re.MULTILINE)
_TAIL_BYTES = 20_000
_CLOCK_TICK = 0.05  # by which the date of a file can lag
#: The rules whose logs hold warnings that the run's last lines do not repeat.
_WITH_WARNINGS = {"chain", "compile", "compare", "metrics", "recover"}


def tail_of(log: str, since: float) -> str:
    """The end of a log, unless it is left from before the time `since`."""
    with suppress(OSError), open(log, "rb") as stream:
        facts = os.fstat(stream.fileno())
        if facts.st_mtime >= since - _CLOCK_TICK:
            stream.seek(max(facts.st_size - _TAIL_BYTES, 0))
            return stream.read().decode(errors="replace")
    return ""


def last_error(text: str) -> str | None:
    starts = [found.start() for found in _ERROR.finditer(text)]
    return text[starts[-1] :].removeprefix("Error: ").strip() if starts else None


def remarks(text: str) -> list[str]:
    """The lines of a log that tell more than how far the job has come."""
    lines = filter(None, text.splitlines())
    return [line for line in lines if not (_PROGRESS.search(line) or line.startswith("Compiling"))]


@dataclass
class Job:
    rule: str
    wildcards: dict[str, str]
    logs: list[str]
    began: float

    @property
    def kind(self) -> Kind:
        return Kind.of(self.rule, self.wildcards)

    @property
    def name(self) -> str:
        """Such as 'dolphins/two_types: chain 3'."""
        others = [value for key, value in self.wildcards.items() if key not in ("dataset", "model")]
        step = " ".join([self.rule.replace("_", " "), *others])
        analysis = "/".join(filter(None, self.kind[1:]))
        return f"{analysis}: {step}" if analysis else step

    def written(self) -> str:
        return tail_of(self.logs[0], self.began) if self.logs else ""

    def state(self) -> tuple[str, Underway]:
        """A line for the status, and how far the job has come."""
        seconds, last = time.time() - self.began, self.written().rstrip().rpartition("\n")[2]
        if step := _PROGRESS.search(last):
            share = (int(step[2]) - (step[1] == "fitting")) / int(step[3])
            return f"{self.name}, {step[0]}", Underway(self.kind, seconds, share)
        line = f"{self.name}, {last}" if last and self.rule == "download" else self.name
        return line, Underway(self.kind, seconds)

    def warnings(self) -> list[str]:
        kept = remarks(self.written()) if self.rule in _WITH_WARNINGS else []
        return [f"{self.kind.dataset}/{line}" for line in kept] if self.rule == "compare" else kept
