"""A question in words: a few rows, and the whole command for each reading that works."""

import json
import shlex
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from likelynet.core.errors import UserError
from likelynet.data.measurements import Measurements
from likelynet.data.symmetry import as_pairs, asymmetry
from likelynet.readers.request import Choice, Question, counted, printable

Attempt = Callable[[Mapping[str, Any]], Measurements]
Outcome = tuple[Choice, Measurements | None]

_MOST_SHOWN = 12
_ROW_WIDTH = 96
#: The workflow's keys for finding a file, which the command does not take.
_ORIGIN = ("path", "url", "sha256", "file_name", "optional")


def _arguments(key: str, value: Any) -> list[str]:
    option = "--" + key.replace("_", "-")
    if value is True:
        return [option]
    if isinstance(value, Mapping):
        wanted = {name: v if isinstance(v, list | tuple) else [v] for name, v in value.items()}
        return [
            part for name, v in wanted.items() for one in v for part in (option, f"{name}={one}")
        ]
    if not isinstance(value, list):
        return [option, str(value)]
    items = list(map(str, value))
    return [option, json.dumps(items) if any("," in item for item in items) else ",".join(items)]


def command(file: str, settings: Mapping[str, Any]) -> str:
    given = {k: v for k, v in settings.items() if v is not None and v is not False}
    options = [part for k, v in given.items() if k not in _ORIGIN for part in _arguments(k, v)]
    return shlex.join(["likelynet", "inspect", file, *options])


def _tried(choices: list[Choice], attempt: Attempt, budget: list[int]) -> Iterator[Outcome]:
    """The choices that are not refused. One that leads to another question gives its answers."""
    for choice in choices:
        if budget[0] <= 0:
            yield choice, None
            continue
        budget[0] -= 1
        try:
            yield choice, attempt(choice.settings)
        except Question as further:
            deeper = [
                Choice(f"{choice.meaning}; {more.meaning}", choice.settings | more.settings)
                for more in further.choices
                if choice.settings | more.settings != choice.settings
            ]
            yield from _tried(deeper, attempt, budget)
        except UserError:
            continue


def _gives(data: Measurements) -> str:
    data = as_pairs(data) if asymmetry(data) is None else data
    ends = np.sort([data.source, data.target], axis=0)[:, data.count > 0]
    pairs = len(np.unique(ends[0] * data.size + ends[1]))
    total = round(data.count.sum().item(), 3)
    return f"{counted(data.size, 'node')}, {counted(pairs, 'non-zero pair')}, total {total:,}"


def worded(
    question: Question, file: str, given: Mapping[str, Any], attempt: Attempt, tries: int
) -> Question:
    """Up to `tries` readings are tried, so that the advice is known to work."""
    outcomes = list(_tried(question.choices, attempt, [tries]))
    outcomes = [each for each in outcomes if not each[1] or each[1].count.any()] or outcomes
    lines = [str(question)]
    if question.rows:
        cut = [row if len(row) <= _ROW_WIDTH else row[:_ROW_WIDTH] + "..." for row in question.rows]
        lines += ["It starts:", *(f"    {row}" for row in cut)]
    for choice, data in outcomes[:_MOST_SHOWN]:
        doubt = ", with a warning" if data and data.warnings else ""
        lines.append(f"For {choice.meaning}" + (f" ({_gives(data)}{doubt}):" if data else ":"))
        lines.append(f"    {command(file, {**given, **choice.settings})}")
    if outcomes[_MOST_SHOWN:]:
        lines.append(f"Likewise for {counted(len(outcomes) - _MOST_SHOWN, 'other reading')}.")
    return Question("\n".join(map(printable, lines)), [choice for choice, _ in outcomes])
