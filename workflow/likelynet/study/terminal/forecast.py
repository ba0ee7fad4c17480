"""The time that a run has left, from a guess for each job that the finished jobs correct."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

#: For a job of which nothing is known, such as one of the user's.
_UNKNOWN_SECONDS = 2.0
#: A rule's own pace counts as much as that of all rules once its finished jobs had this much work.
_WEIGHT_OF_ALL = 5.0


class Kind(NamedTuple):
    """Jobs of one kind, such as the chains of an analysis, take about equally long."""

    rule: str
    dataset: str = ""
    model: str = ""

    @classmethod
    def of(cls, rule: str, wildcards: Mapping[str, str]) -> "Kind":
        return cls(rule, wildcards.get("dataset", ""), wildcards.get("model", ""))


#: A job's rule, its wildcards, and its likely seconds if they are known.
Guess = tuple[str, Mapping[str, str], float | None]


class Underway(NamedTuple):
    kind: Kind
    seconds: float
    #: The share of its work that the job says it has done.
    share: float | None = None


class Forecast:
    def __init__(self, jobs: Iterable[Guess] = ()) -> None:
        """`jobs` has every job of the run."""
        listed = [(Kind.of(rule, names), guess or _UNKNOWN_SECONDS) for rule, names, guess in jobs]
        self.unfinished = Counter(kind for kind, _ in listed)
        self._guess = dict(listed)
        self._took: dict[Kind, list[float]] = defaultdict(list)

    def finish(self, kind: Kind, seconds: float) -> None:
        self.unfinished[kind] -= 1
        self._took[kind].append(seconds)

    def seconds_left(self, underway: list[Underway], slots: int) -> float:
        expected = self._expected(underway)
        waiting = self.unfinished - Counter(job.kind for job in underway)
        rests = [_rest(job, expected.get(job.kind, _UNKNOWN_SECONDS)) for job in underway]
        work = sum(rests) + sum(expected[kind] * count for kind, count in waiting.items())
        return max([work / max(slots, 1), *rests])

    def _expected(self, underway: list[Underway]) -> dict[Kind, float]:
        """The seconds of a job of each kind."""
        seen = defaultdict(list, {kind: list(times) for kind, times in self._took.items()})
        for job in underway:
            if job.share:
                seen[job.kind].append(job.seconds / job.share)
        took, guessed = defaultdict[str, float](float), defaultdict[str, float](float)
        for kind, times in seen.items():
            took[kind.rule] += sum(times)
            guessed[kind.rule] += len(times) * self._guess.get(kind, _UNKNOWN_SECONDS)
        overall = _pace(sum(took.values()), sum(guessed.values()), 1)
        return {
            kind: sum(seen[kind]) / len(seen[kind])
            if seen[kind]
            else guess * _pace(took[kind.rule], guessed[kind.rule], overall)
            for kind, guess in self._guess.items()
        }


def _pace(took: float, guessed: float, otherwise: float) -> float:
    return (took + otherwise * _WEIGHT_OF_ALL) / (guessed + _WEIGHT_OF_ALL)


def _rest(job: Underway, expected: float) -> float:
    if job.share:
        return job.seconds * (1 - job.share) / job.share
    # A job that is overdue is likely to stay so for a good part of its time so far.
    return max(expected - job.seconds, job.seconds / 4)


def in_words(seconds: float) -> str:
    if seconds < 55:
        return f"{max(round(seconds / 5) * 5, 5)} s"
    minutes = round(seconds / 60)
    return f"{minutes} min" if minutes < 90 else f"{seconds / 3600:.1f} h"
