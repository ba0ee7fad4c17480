"""Dates and times of day, as people in different countries write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, time

ORDERS = ("day_first", "month_first")
DAY_SECONDS = 86_400

_CLOCK = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp][Mm])?"
_THEN_CLOCK = rf"(?:(?:,? +|[T:])(?P<clock>{_CLOCK}))?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_ISO = re.compile(r"\d{4}[-/]\d\d[-/]\d\d")
_YEAR_LAST = re.compile(rf"(?P<a>\d\d?)(?P<mark>[-/.])(?P<b>\d\d?)(?P=mark){_YEAR}{_THEN_CLOCK}")
_PLAIN_ORDERS = [
    re.compile(rf"(?P<year>\d{{4}})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?){_THEN_CLOCK}"),
    re.compile(rf"(?P<day>\d\d?)[-. /]*(?P<month>[A-Za-z]{{3,9}})[-., /]*{_YEAR}{_THEN_CLOCK}"),
    re.compile(rf"(?P<month>[A-Za-z]{{3,9}})\.? (?P<day>\d\d?),? {_YEAR}{_THEN_CLOCK}"),
]
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ONLY_CLOCK = re.compile(_CLOCK)
_CLOCK_AT_END = re.compile(r"(?<=\d)(?:,? +|T)\d\d?:\d\d.*")


def is_clock(cell: str) -> bool:
    return bool(_ONLY_CLOCK.fullmatch(cell))


def day_of(cell: str) -> str:
    """A date without its time of day."""
    return _CLOCK_AT_END.sub("", cell) if ":" in cell else cell


def reads_both_ways(cell: str) -> bool:
    found = _YEAR_LAST.fullmatch(cell)
    return bool(found and found["mark"] != "." and int(found["a"]) != int(found["b"]))


def evident_order(cells: Iterable[str]) -> str | None:
    """The order that a column shows, or either if it makes no difference. None: it is unclear."""
    matters = False
    for found in filter(None, map(_YEAR_LAST.fullmatch, cells)):
        if max(int(found["a"]), int(found["b"])) > 12:
            return ORDERS[int(found["b"]) > 12]
        matters = matters or reads_both_ways(found[0])
    return None if matters else ORDERS[0]


def _clock(text: str | None) -> time:
    if not text:
        return time()
    hour, _, rest = text.lower().rstrip("apm ").partition(":")
    half = {"am": 0, "pm": 12}.get(text[-2:].lower())
    return time.fromisoformat(f"{int(hour) if half is None else int(hour) % 12 + half:02}:{rest}")


def _from_parts(year: str, month: str, day: str, clock: str | None) -> datetime:
    century = 0 if len(year) == 4 else 1900 if int(year) > 68 else 2000
    number = int(month) if month.isdigit() else _MONTHS.index(month[:3].lower()) + 1
    return datetime.combine(datetime(century + int(year), number, int(day)), _clock(clock))


def moment(cell: str, order: str = ORDERS[0]) -> datetime | None:
    """A date, with or without a time, or a time of day."""
    if _ISO.match(cell):
        with suppress(ValueError):
            return datetime.fromisoformat(cell.replace("/", "-").removesuffix(" UTC"))
    with suppress(ValueError):
        if found := _YEAR_LAST.fullmatch(cell):
            day, month = found.group("a", "b") if order == ORDERS[0] else found.group("b", "a")
            return _from_parts(found["year"], month, day, found["clock"])
        if re.match(r"\d\d?:\d\d", cell):
            clock = _clock(cell) if is_clock(cell) else time.fromisoformat(cell)
            return datetime.combine(datetime(1970, 1, 1), clock)
        for pattern in _PLAIN_ORDERS:
            if found := pattern.fullmatch(cell):
                return _from_parts(*found.group("year", "month", "day", "clock"))
    return None


def is_date(cell: str) -> bool:
    return any(moment(cell, order) for order in ORDERS)


def seconds(cells: Iterable[str], order: str) -> dict[str, float]:
    """Seconds since 1970 in the first cell's time zone, so that days start at local midnight."""
    moments = {cell: when for cell in cells if (when := moment(cell, order))}
    zone = next((when.tzinfo for when in moments.values()), None)
    return {
        cell: (when.astimezone(zone) if zone and when.tzinfo else when)
        .replace(tzinfo=UTC)
        .timestamp()
        for cell, when in moments.items()
    }


def written(day: float) -> str:
    """A number of days since 1970 as a date."""
    return datetime.fromtimestamp(day * DAY_SECONDS, UTC).date().isoformat()
