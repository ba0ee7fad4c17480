"""R's serialised objects as plain values. They are only parsed: nothing in them is evaluated."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from likelynet.core import limits
from likelynet.readers.files.parts import text_of
from likelynet.readers.request import Request

_LATIN_1 = 4
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass
class Value:
    """A vector of `numbers` or of `text`, a `list`, or some `other` thing, such as a function."""

    kind: str
    items: Any = ()
    attributes: dict[str, "Value"] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.items)

    def attribute(self, name: str) -> "Value":
        return self.attributes.get(name, Value("other"))

    def inherits(self, name: str) -> bool:
        return name in self.attribute("class").texts()

    @property
    def is_vector(self) -> bool:
        return self.kind in ("numbers", "text")

    @property
    def shape(self) -> list[int]:
        return [int(size) for size in self.attribute("dim").items]

    def named(self) -> dict[str, "Value"]:
        """A list's items. One with no name of its own has its number."""
        names = self.attribute("names").texts() or [""] * len(self)
        found: dict[str, Value] = {}
        for number, (name, item) in enumerate(zip(names, self.items, strict=True), 1):
            found[name if name and name not in found else str(number)] = item
        return found

    def _zone(self) -> tzinfo:
        with suppress(KeyError, ValueError, IndexError, OSError):
            return ZoneInfo(self.attribute("tzone").texts()[0])
        return UTC

    def _spelt(self, numbers: list[Any]) -> list[str]:
        if self.inherits("factor"):
            levels = self.attribute("levels").texts()
            return [levels[code - 1] for code in numbers]
        if self.inherits("Date"):
            return [(_EPOCH + timedelta(days=day)).date().isoformat() for day in numbers]
        if self.inherits("POSIXct"):
            zone = self._zone()
            moments = ((_EPOCH + timedelta(seconds=s)).astimezone(zone) for s in numbers)
            return [str(moment.replace(tzinfo=None)) for moment in moments]
        return [str(n).upper() if isinstance(n, bool) else text_of(n) for n in numbers]

    def texts(self, missing: str = "") -> list[str]:
        """Each item as a cell. The items of a list in a list are joined."""
        if self.kind == "text":
            return [missing if item is None else item for item in self.items]
        if self.kind != "numbers":
            return [";".join(item.texts()) for item in self.items]
        numbers, known = np.ma.getdata(self.items), ~np.ma.getmaskarray(self.items)
        if self.inherits("integer64"):
            numbers = numbers.view(np.int64)
            known &= numbers != np.iinfo(np.int64).min
        known &= numbers == numbers
        values, codes = np.unique(numbers[known], return_inverse=True)
        cells = np.full(len(numbers), missing, object)
        cells[known] = np.array(self._spelt(values.tolist()), object)[codes]
        return cells.tolist()


def _string(node: Any, encoding: str) -> str | None:
    if node.value is None:
        return None
    with suppress(UnicodeError, LookupError):
        return node.value.decode("cp1252" if node.info.gp & _LATIN_1 else encoding)
    return node.value.decode("cp1252", "replace")


def _tagged(node: Any, encoding: str) -> dict[str, Value]:
    """A pairlist, which is how R keeps a workspace and an object's attributes."""
    found = {}
    while node is not None and node.info.type.name == "LIST":
        if node.tag is not None:
            name = _string((node.tag.referenced_object or node.tag).value, encoding)
            found[name or ""] = _value(node.value[0], encoding)
        node = node.value[1]
    return found


def _value(node: Any, encoding: str) -> Value:
    kind, attributes = node.info.type.name, _tagged(node.attributes, encoding)
    if kind in ("LGL", "INT", "REAL"):
        return Value("numbers", node.value, attributes)
    if kind == "STR":
        return Value("text", [_string(item, encoding) for item in node.value], attributes)
    if kind == "VEC":
        return Value("list", [_value(item, encoding) for item in node.value], attributes)
    return Value("other", (), attributes)


def _expanders(request: Request) -> dict[bytes, Any]:
    """R stores 1:1e9 in a few bytes, and as.character of it in a few more."""
    from rdata.parser import DEFAULT_ALTREP_MAP

    cells = 0

    def limited(name: bytes) -> Any:
        def expand(state: Any) -> Any:
            nonlocal cells
            first = state.value[0]
            cells += abs(int(first)) if name.startswith(b"compact") else 10 * len(first.value)
            limits.require(cells, limits.WORKBOOK_CELLS, "cells", request.file)
            return DEFAULT_ALTREP_MAP[name](state)

        return DEFAULT_ALTREP_MAP[name] if name.startswith(b"wrap") else expand

    return {name: limited(name) for name in DEFAULT_ALTREP_MAP}


def parse(content: bytes, request: Request) -> dict[str, Value]:
    """The objects of a workspace by name, or the one object of an .rds file under ""."""
    from rdata.parser import parse_data

    parsed = parse_data(content, altrep_constructor_dict=_expanders(request))
    encoding = request["encoding"] or parsed.extra.encoding or "utf-8"
    if content.startswith(b"RD"):
        return _tagged(parsed.object, encoding)
    return {"": _value(parsed.object, encoding)}
