"""Files that hold several things: sheets, objects, networks or other files. Which one is meant?"""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from fnmatch import fnmatchcase
from itertools import groupby
from typing import Any

from likelynet.core.errors import nearest
from likelynet.readers.file_keys import is_file_name
from likelynet.readers.request import Choice, Question, Request, quoted

RowSource = Callable[[], Iterable[tuple[int, list[str]]]]
_MOST_LISTED, _FEW = 40, 6


@dataclass
class Sheet:
    """Rows of text from a file that is not delimited text."""

    rows: RowSource
    #: The dataset keys that the kind of file settles, such as `header`, and perhaps a `layout`.
    stated: dict[str, Any] = field(default_factory=dict)


#: What a file of typed, named columns settles.
TYPED = {"header": "present", "skip": 0, "decimal": "point"}


@dataclass
class Network:
    """Numbered nodes and the edges between them, with every value as text."""

    size: int
    source: Sequence[int]
    target: Sequence[int]
    directed: bool
    nodes: dict[str, list[str]]
    edges: dict[str, list[str]]
    #: Two-mode networks: this many nodes, from the first, are one side.
    first_side: int | None = None
    lines: Sequence[int] | None = None


class WhichPart(Question):
    def __init__(self, message: str, choices: list[Choice], names: list[str]) -> None:
        super().__init__(message, choices)
        self.names = names


def text_of(value: Any) -> str:
    """A typed value as a cell."""
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        # Excel keeps 15 digits, so 2.9999999999999996 is a formula's way of saying 3.
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return text_of(value.total_seconds()) if isinstance(value, timedelta) else str(value)


def _path(name: object) -> str:
    """R's list$item and a folder's file are both written /list/item/."""
    return "/" + str(name).strip().casefold().replace("$", "/") + "/"


def _named(wanted: object, names: Sequence[str]) -> list[str]:
    """The parts with this name, or else with it as the end of their name."""
    path = _path(wanted)
    tests: list[Callable[[str], bool]] = [
        lambda name: name == str(wanted),
        lambda name: _path(name) == path,
        lambda name: _path(name).endswith(path) and not str(wanted).isdecimal(),
    ]
    return next((found for test in tests if (found := list(filter(test, names)))), [])


def matching(wanted: object, names: Sequence[str]) -> list[str]:
    """The parts that a name, a number, a list's name, a pattern or several of these stand for."""
    text = str(wanted).strip()
    if found := _named(text, names):
        return found
    if text.isdecimal() and len(text) < 10 and 1 <= int(text) <= len(names):
        return [names[int(text) - 1]]
    pattern = "*" + _path(text).replace("[", "[[]") + "*"
    if found := [name for name in names if fnmatchcase(_path(name), pattern)]:
        return found
    each = [matching(item, names) for item in text.split(",")] if "," in text else [[]]
    return list(dict.fromkeys(name for found in each for name in found)) if all(each) else []


def beside(request: Request, wanted: object) -> str | None:
    """The part of the same file that an option names: the one nearest to the part being read."""
    own = (request.part or "").split("/")
    others = [name for name in request.parts if name != request.part]
    if wanted is None or isinstance(wanted, int | float) or str(wanted).isdecimal():
        return None
    # The effort for day 3 of one list is day 3 of another.
    found = _named(wanted, others) or _named(f"{wanted}/{own[-1]}", others)
    return max(found, key=lambda n: sum(map(str.__eq__, n.split("/"), own)), default=None)


def companion(main: Request, name: object, **settings: Any) -> Request:
    """The request for what an option names: another file, or another part of the main one."""
    path = os.path.expanduser(str(name))
    if os.path.isfile(path) or not (part := beside(main, name)):
        if main.parts[1:] and not os.path.exists(path) and not is_file_name(path):
            raise main.error(
                f"'{name}' is no file, and no part of this one. {nearest(name, main.parts)}"
            )
        return main.beside(path, **settings)
    within = settings.pop("matrix", None)
    return main.beside(main.file, matrix=f"{part}/{within}" if within else part, **settings)


def _series(about: Mapping[str, str]) -> list[list[str]]:
    """The names, with the many like items of one list together."""
    runs = groupby(
        about, lambda name: ((about[name] and name.rpartition("/")[0]) or name, about[name])
    )
    found = [list(names) for _, names in runs]
    return [each for run in found for each in ([run] if run[_FEW:] else [[name] for name in run])]


def _which(request: Request, offered: list[str], about: Mapping[str, str], key: str) -> WhichPart:
    series = _series({name: about[name] for name in (*offered, *about)})
    shown = [
        " to ".join(dict.fromkeys(quoted([name]) for name in (run[0], run[-1])))
        + (f" ({about[run[0]]})" if about[run[0]] else "")
        for run in series[:_MOST_LISTED]
    ]
    more = f" and {len(series) - _MOST_LISTED:,} more" if series[_MOST_LISTED:] else ""
    option = request.chooser if request.auxiliary else key
    advice = f"Choose one with `{option}`." if option else "Save the one that you need by itself."
    prefix = f"{request.part}/" if request.part and key == "matrix" else ""
    choices = []
    for first, *others in (run for run in series[:_MOST_LISTED] if run[0] in offered):
        choices += [Choice(f"'{first}'", {option: prefix + first})] if option else []
        if others and not request.auxiliary and key == "matrix":
            whole = {key: prefix + first.rpartition("/")[0], "occasion": ["matrix"]}
            choices += [Choice(f"the sum of '{first}' to '{others[-1]}'", whole)]
    if not request.auxiliary and request[key] is not None:
        advice += " To take them all, set `occasion` or `period` to matrix."
    message = request.error(f"it holds {', '.join(shown)}{more}. {advice}")
    return WhichPart(str(message), choices, [prefix + name for name in offered])


def choose(
    request: Request, about: Mapping[str, str], likely: Sequence[str] = (), key: str = "matrix"
) -> str:
    """The part to read. `about` describes each, and only the `likely` ones are offered unasked."""
    names = list(about)
    wanted, request.wanted = request.wanted, None
    if wanted is None and key == "sheet":
        wanted = request["sheet"]
    else:
        key = "matrix"
    found = list(likely or names) if wanted is None else matching(wanted, names)
    if not found:
        option = request.chooser if request.auxiliary else key
        raise request.error(f"there is no `{option or key}` '{wanted}'. {nearest(wanted, names)}")
    if len(found) > 1:
        raise _which(request, found, about if wanted is None else {n: about[n] for n in found}, key)
    request.enter(found[0], names)
    return found[0]
