"""Which column of a list of pairs holds the measurement, and whether it is a count or a time."""

from collections.abc import Collection
from itertools import pairwise
from typing import Literal

from likelynet.readers import words
from likelynet.readers.request import Choice, Question
from likelynet.readers.tables import ends, numbers
from likelynet.readers.tables.ends import Pair
from likelynet.readers.tables.header import is_numeric_column
from likelynet.readers.tables.table import Table

Verdict = Literal["yes", "no", "maybe"]
#: With fewer rows, a column may run in order by chance.
_ENOUGH_ROWS = 8
#: No count comes near the seconds since 1970, and no date written as 20240131 is below this.
_TIME_STAMP = 1e7
_EACH_ROW = Choice("each row as one event", {"count": "none"})


def _by_name(name: str) -> Verdict:
    parts = words.parts(name)
    if parts[1:] and parts[-1] in words.SERIAL:
        return "no"
    if words.has(name, words.AMOUNT | words.DURATION | words.PROPORTION):
        return "no" if words.has(name, words.MOMENT) else "yes"
    if words.has(name, words.NO_AMOUNT | words.CONTEXT | words.MOMENT):
        return "no"
    return (
        "yes" if any(word.endswith("s") and word[-2:] not in "ss us" for word in parts) else "maybe"
    )


def _sample(table: Table, column: int) -> list[float]:
    cells = (row[column] for row in table.body if not words.is_missing(row[column]))
    return [value for cell in cells if (value := numbers.parse(cell)) is not None]


def _repeats(table: Table, pair: Pair) -> bool:
    return len({(row[pair[0]], row[pair[1]]) for row in table.body}) < len(table.body)


def _against(table: Table, column: int, pair: Pair) -> str | None:
    """What in a column's values shows that they number or date the rows."""
    values, repeats = _sample(table, column), _repeats(table, pair)
    if repeats and table.columns[3:] and values[2:] and min(values) == max(values) != 1:
        return "it is the same in every row"
    if len(values) < (3 if table.has_header and repeats else _ENOUGH_ROWS):
        return None
    if all(b == a + 1 for a, b in pairwise(values)):
        return "it rises by 1 from row to row"
    if min(values) > _TIME_STAMP:
        return "its values look like dates or times"
    if repeats and len(set(values)) > 2 and values == sorted(values):
        return "it only ever rises, and pairs come back"
    if repeats and table.has_header and len(table.columns) == 3 and min(values) > 0:
        return "nothing else tells apart the rows of one pair"
    return None


def bounding(table: Table, count: int, others: Collection[int]) -> list[int]:
    """The columns that could be its trials: whole numbers that it never exceeds."""

    def bounds(column: int) -> bool:
        both = [(numbers.parse(row[count]), numbers.parse(row[column])) for row in table.body]
        known = [(a, b) for a, b in both if a is not None and b is not None]
        is_varied = len({b for _, b in known}) > 1 and any(a < b for a, b in known)
        return is_varied and all(a <= b and a % 1 == b % 1 == 0 for a, b in known)

    related = set(words.parts(table.names[count])) | words.TRIALS
    return [c for c in others if c != count and words.has(table.names[c], related) and bounds(c)]


def _other_layouts(table: Table, candidates: list[int], pair: Pair) -> list[Choice]:
    """The columns of numbers may be times, or those of a matrix with two columns of labels."""
    if len(candidates) == 1 and _repeats(table, pair) and candidates[0] in table.having(words.TIME):
        settings = {"format": "contacts", "time": table.option(candidates[0])}
        return [Choice(f"contacts at the times in {table.title(candidates[0])}", settings)]
    is_apart = table.values(pair[0]).isdisjoint(table.values(pair[1]))
    if len(candidates) > 1 and is_apart and not (ends.named(table) or _repeats(table, pair)):
        return [Choice("a matrix with several columns of labels", {"format": "matrix"})]
    return []


def _which(table: Table, candidates: list[int], cause: str, pair: Pair) -> Question:
    choices = []
    for column in candidates[:8]:
        title, settings = table.title(column), {"count": table.option(column)}
        has_effort = table.request["trials"] is not None or table.request["exposure"] is not None
        for trials in [] if has_effort else bounding(table, column, candidates)[:1]:
            more = {"trials": table.option(trials)}
            choices.append(Choice(f"{title} out of {table.title(trials)}", settings | more))
        choices.append(Choice(f"the sum of {title}", settings))
    first = _repeats(table, pair) or len(candidates) == 1
    if table.request["format"] == "edgelist":
        choices[:0] = _other_layouts(table, candidates, pair)
    return table.request.ask(
        f"{cause} Name the column with `count`, or set `count` to none to count each row once.",
        [_EACH_ROW, *choices] if first else [*choices, _EACH_ROW],
        table.head[0].line,
    )


def _vouched_for(table: Table, column: int, pair: Pair) -> bool:
    """Whether the values show a measurement, or are such that it makes no difference."""
    values = set(_sample(table, column))
    is_plain = not table.has_header and len(table.columns) == 3
    return values == {1} or is_plain or (0 in values and not _repeats(table, pair))


def _only_candidate(table: Table, column: int, pair: Pair) -> int | None:
    title, name = table.title(column), table.names[column]
    if _by_name(name) == "yes":
        return column
    if words.key(name) in words.UNIT and _repeats(table, pair):
        return None
    if reason := _against(table, column, pair):
        raise _which(table, [column], f"{title} may not be a count: {reason}.", pair)
    if not _vouched_for(table, column, pair):
        table.request.warn(
            f"{title} was added up as the count only because it is the one column of numbers. "
            f"Set `count` to {table.option(column)} if that is right, or to none to count each "
            "row once."
        )
    return column


def count_column(table: Table, taken: Collection[int], pair: Pair) -> int | None:
    """The column of counts, where the user named none."""
    free = [column for column in table.columns if column not in {*taken, *table.joined}]
    candidates = [column for column in table.called(words.COUNT) if column in free]
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        others = table.called(words.OCCASION | words.IDENTIFIER)
        free = [c for c in free if c not in others and _by_name(table.names[c]) != "no"]
        candidates = [c for c in free if is_numeric_column(table.body, c, share=0.5)]
    if len(candidates) > 1:
        candidates.sort(key=lambda column: _by_name(table.names[column]) != "yes")
        titles = ", ".join(map(table.title, candidates[:12]))
        raise _which(table, candidates, f"the counts could be in {titles}.", pair)
    return _only_candidate(table, candidates[0], pair) if candidates else None


def measure(table: Table, count: int, has_exposure: bool) -> str | None:
    """What the column's name says that it holds, or else what its fractions suggest."""
    request, name = table.request, table.names[count]
    if request["measure"] or request["binarize"]:
        return request["measure"]
    values = _sample(table, count)
    fractions = sum(value % 1 > 0 for value in values)
    if words.has(name, words.PROPORTION) and fractions:
        return "proportion"
    if words.has(name, words.INDEX) or request["trials"] or table.called({"trials"}):
        return None
    # Hours are as often the effort, and a time is as often a moment.
    is_timed = words.has(name, {"hours", "hrs", "time"}) and has_exposure and fractions
    if is_timed or words.has(name, words.DURATION - {"hours", "hrs"}):
        request.note(f"{table.title(count)} was taken as durations. `measure` overrides that.")
        return "duration"
    if has_exposure and fractions >= 3 and max(values) > 1:
        request.warn(
            f"{table.title(count)} has fractions, and was taken as durations. If so, set `measure` "
            "to duration. If it is a rate or an index, give the raw amounts as `count`."
        )
        return "duration"
    return None
