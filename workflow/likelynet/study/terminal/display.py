"""From Snakemake's log records to what the user sees."""

import logging
import re
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, TextIO

from likelynet.study.terminal.chatter import Chatter
from likelynet.study.terminal.forecast import Forecast, Guess, in_words
from likelynet.study.terminal.jobs import Job, last_error, remarks, tail_of
from likelynet.study.terminal.screen import Screen

_TICK = 0.5
_MOST_RUNNING, _MOST_WARNINGS, _MOST_OF_CAUSE = 6, 8, 6
_KILLED = "It was killed, perhaps for lack of memory."
_BAR = 20
#: What Snakemake mentions in passing, and is worth a line during a run.
_NEWS = ("Creating conda environment", "Nothing to be done", "Trying to restart")
_STOPPING = ("Terminating processes on user request", "Will exit after finishing")
#: What it says of every run, or of a failure that has been shown.
_NOISE = re.compile(
    r"Assuming unrestricted|Using profile|Config file .* is extended|Exiting because a job"
    r"|(WorkflowError:\s*)?At least one job did not complete|Your conda installation is not"
    r"|No SLURM account given|Guessed SLURM account|Unable to guess SLURM account"
    r"|MinJobAge \d+s \(>="
)


class Display:
    def __init__(self, stream: TextIO) -> None:
        self.screen, self.forecast = Screen(stream), Forecast()
        #: The datasets whose failure has been shown with its cause.
        self.explained: set[str] = set()
        self._chatter = Chatter(stream)
        self._plan: Callable[[], Iterable[Guess]] = list
        self._running: dict[int, Job] = {}
        self._said: set[str] = set()
        self._done = self._total = self._slots = self._warnings = 0
        self._began = time.monotonic()
        self._executing = self._stopping = False
        #: An error that is held back, as a job's failure may follow and explain it better.
        self._held: tuple[str, float] | None = None
        self._lock, self._closed = threading.RLock(), threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._keep_ticking, daemon=True).start()

    def begin(self, plan: Callable[[], Iterable[Guess]]) -> None:
        """Jobs are about to run. `plan` is called once Snakemake has worked them out."""
        self._plan = plan
        self._chatter.divert()

    def hear(self, record: logging.LogRecord) -> None:
        facts: dict[str, Any] = vars(record)
        with self._lock:
            match str(facts.get("event")):
                case "workflow_started":
                    self._executing = True
                case "run_info":
                    self._count(facts.get("stats") or {})
                case "job_info":
                    wildcards, logs = dict(facts["wildcards"]), list(facts["log"])
                    job = Job(facts["rule_name"], wildcards, logs, record.created)
                    self._running[facts["jobid"]] = job
                case "job_finished":
                    self._finish(facts["job_id"])
                case "progress":
                    self._done, self._total = facts["done"], facts["total"]
                case "job_error":
                    self._fail(facts["jobid"], facts.get("rule_msg"))
                case "None" | "error":
                    self._message(record.getMessage().strip(), record.levelno)

    def tick(self) -> None:
        with self._lock:
            if self._held and time.monotonic() - self._held[1] > 2 * _TICK:
                self._release()
            if self._running and not self._closed.is_set():
                self._show_status()

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            self.screen.clear()
            self._release()
            self._chatter.restore()

    def _keep_ticking(self) -> None:
        while not self._closed.wait(_TICK):
            self.tick()

    def _count(self, by_rule: dict[str, int]) -> None:
        self._total, self._began = by_rule.get("total", 0), time.monotonic()
        with suppress(RuntimeError):  # a checkpoint of the user's is changing the jobs
            self.forecast = Forecast(self._plan())

    def _show_status(self) -> None:
        lines, underway = zip(*(job.state() for job in self._running.values()), strict=True)
        self._slots = max(self._slots, len(lines))
        left = self.forecast.seconds_left(list(underway), self._slots)
        headline = f"{self._done} of {self._total} jobs done, about {in_words(left)} left"
        if self.screen.live:
            gone = time.monotonic() - self._began
            headline = f"[{'#' * int(_BAR * gone / (gone + left + 1)):<{_BAR}}] {headline}"
        most = _MOST_RUNNING if self.screen.live else 2
        more = [f"and {len(lines) - most} more"] if lines[most:] else []
        self.screen.show(headline, [*lines[:most], *more])

    def _once(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            self.screen.say(text)

    def _finish(self, number: int) -> None:
        if job := self._running.pop(number, None):
            self.forecast.finish(job.kind, time.time() - job.began)
            for warning in job.warnings():
                self._warnings += 1
                too_many = self._warnings > _MOST_WARNINGS
                self._once("Further remarks are in the jobs' logs." if too_many else warning)

    def _fail(self, number: int, remark: str | None) -> None:
        held, self._held = self._held[0] if self._held else "", None
        job = self._running.pop(number, None)  # Snakemake repeats each failure at the end
        if job is None or self._stopping:
            return
        cause = last_error(job.written())
        if not cause and job.kind.dataset in self.explained and not held:
            return  # it never ran: another job of its group failed
        if cause:
            self._explain(job, cause, job.logs[0])
            return
        ending = _without_command(held) or remark or "It gave no reason."
        log = (
            job.logs[0] if job.logs and (job.written() or ending == _KILLED) else self._chatter.path
        )
        last_lines = [] if ending == _KILLED else remarks(tail_of(log, job.began))[-_MOST_OF_CAUSE:]
        self._explain(job, "\n".join([*last_lines, ending]), log)

    def _explain(self, job: Job, cause: str, log: str) -> None:
        """The chains of an analysis fail alike, and so may many datasets."""
        self.explained.add(job.kind.dataset)
        if cause not in self._said:
            known = any(cause in text for text in self._said)  # from before the run
            self._said.add(cause)
            lines = ["The cause is above."] if known else cause.splitlines()[: 2 * _MOST_OF_CAUSE]
            self.screen.say("\n  ".join([f"FAILED: {job.name}", *lines, f"Its log is {log}"]))

    def _message(self, text: str, level: int) -> None:
        if text.startswith(_STOPPING):
            self._stopping = text.startswith(_STOPPING[0])
            self._once("Stopping." if self._stopping else "Stopping after the running jobs.")
        elif text.startswith("Complete log(s): "):
            self.close()
            self._once(f"Snakemake's log is {text.partition(': ')[2]}")
        elif _NOISE.match(text) or self._stopping:
            return
        elif level >= logging.ERROR and self._running:
            self._release()
            self._held = text, time.monotonic()
        elif level >= logging.WARNING or not self._executing or text.startswith(_NEWS):
            self._once(text)

    def _release(self) -> None:
        if self._held:
            text, self._held = self._held[0], None
            # A job whose outputs are missing ends with no other record.
            if ended := re.search(r"Job (\d+)\s+completed successfully, but", text):
                self._running.pop(int(ended[1]), None)
            self._once(text)


def _without_command(error: str) -> str:
    """Snakemake's words for a failed job, less the long shell command."""
    status = re.search(r"(?:returned non-zero exit status|died with <Signals\.\w+:) (\d+)", error)
    if not status:
        return error
    if status[1] in ("9", "137"):
        return _KILLED
    return f"Its command ended with the status {status[1]}."
