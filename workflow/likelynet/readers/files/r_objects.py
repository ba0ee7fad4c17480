"""The matrices, arrays, data frames and networks in an .RData, .rda or .rds file."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice

import numpy as np

from likelynet.core import limits
from likelynet.readers.files import parts, r_networks, r_values, unpacking
from likelynet.readers.files.parts import TYPED, Network, Sheet
from likelynet.readers.files.r_values import Value
from likelynet.readers.request import Request

_MOST_PARTS = 100_000
_ADVICE = "In R, save the matrix or data frame by itself with saveRDS or write.csv."


@dataclass
class _Part:
    name: str
    kind: str
    shape: Sequence[int]
    open: Callable[[], Sheet | Network]

    def __str__(self) -> str:
        return " ".join([" by ".join(map(str, self.shape)), self.kind]).strip()


def _table(names: list[str], columns: list[list[str]], **stated: object) -> Sheet:
    def rows() -> Iterator[tuple[int, list[str]]]:
        return enumerate(chain([names], map(list, zip(*columns, strict=False))))

    return Sheet(rows, TYPED | stated | ({} if names else {"header": "absent"}))


def _dimnames(value: Value) -> list[list[str]]:
    return [side.texts() for side in value.attribute("dimnames").items] or [[]] * len(value.shape)


def _matrix(value: Value) -> Sheet:
    (height, width), (rows, columns) = value.shape, _dimnames(value)
    cells = value.texts("NA" if value.kind == "numbers" else "")
    if len(cells) != height * width:
        raise ValueError("a matrix does not have the size that it states")
    body = [cells[start : start + height] for start in range(0, len(cells), height)]
    if value.kind == "text" or (width <= 3 < height and not rows and "0" not in cells):
        # R keeps a list of pairs as a matrix too.
        return _table(columns, body)
    if height == width:
        rows = rows or columns or [str(number) for number in range(1, height + 1)]
        columns = columns or rows
    stated = {"layout": "matrix", "row_labels": "present" if rows else "absent"}
    return _table([""] * bool(rows and columns) + columns, [rows] * bool(rows) + body, **stated)


def _slice(value: Value, axis: int, index: int) -> Sheet:
    positions = np.arange(len(value)).reshape(value.shape, order="F").take(index, axis)
    names = list(value.attribute("dimnames").items)
    attributes = {
        "dim": Value("numbers", positions.shape),
        "dimnames": Value("list", names[:axis] + names[axis + 1 :]),
    }
    return _matrix(Value("numbers", value.items[positions.ravel(order="F")], attributes))


def _slices(name: str, value: Value) -> Iterator[_Part]:
    """sna and asnipe count their matrices along the first dimension, and RSiena along the last."""
    (first, second, third), names = value.shape, _dimnames(value)
    axis = 0 if second == third else 1 if first == third else 2
    if first == second == third and names[0] == names[1] != names[2]:
        axis = 2
    shape = [size for k, size in enumerate(value.shape) if k != axis]
    is_named = len(set(names[axis]) - {""}) == value.shape[axis]
    for index in range(value.shape[axis]):
        label = names[axis][index] if is_named else index + 1
        yield _Part(f"{name}/{label}", "matrix", shape, partial(_slice, value, axis, index))


def _frame(value: Value) -> Sheet:
    names, height = value.attribute("names").texts(), len(value.items[0])
    is_numeric = all(item.kind == "numbers" and not item.attributes for item in value.items)
    columns = [item.texts("NA" if is_numeric else "") for item in value.items]
    kept = [k for k, column in enumerate(columns) if len(column) == height]
    names, columns = [names[k] for k in kept], [columns[k] for k in kept]
    rows = value.attribute("row.names")
    # Numbers are mostly left over from taking a subset. R marks its own with an NA.
    is_labelled = rows.kind == "text" or (is_numeric and height == len(names))
    if is_labelled and len(rows) == height and "" not in rows.texts():
        return _table(["", *names], [rows.texts(), *columns])
    return _table(names, columns)


def _vector(name: str, value: Value) -> Sheet:
    names, title = value.attribute("names").texts(), name.rpartition("/")[2] or "value"
    if names:
        return _table(["", title], [names, value.texts()])
    return _table([title], [value.texts("NA")])


def _groups(value: Value) -> Sheet:
    rows = [item.texts() for item in value.items]
    return Sheet(lambda: enumerate(rows, 1), TYPED | {"header": "absent", "layout": "groups"})


def _found(name: str, value: Value) -> Iterator[_Part]:
    if network := r_networks.reader(value):
        yield _Part(name, "network", (), partial(network, value))
    elif not len(value):
        return
    elif value.kind == "list" and value.inherits("data.frame"):
        yield _Part(name, "table", (len(value.items[0]), len(value)), partial(_frame, value))
    elif value.kind == "list":
        is_flat = all(item.kind == "text" and not item.shape for item in value.items)
        if is_flat and len(value) > 2 and "names" not in value.attributes:
            yield _Part(name, "list of groups", (), partial(_groups, value))
            return
        for inner, item in value.named().items():
            yield from _found(f"{name}/{inner}", item)
    elif len(value.shape) == 2:
        yield _Part(name, "matrix", value.shape, partial(_matrix, value))
    elif len(value.shape) == 3 and value.kind == "numbers":
        yield from _slices(name, value)
    elif len(value.shape) < 2 and len(value) > 1:
        names = value.attribute("dimnames").items
        named = (
            replace(value, attributes=value.attributes | {"names": names[0]}) if names else value
        )
        yield _Part(name, "vector", (), partial(_vector, name, named))


def _contents(request: Request) -> dict[str, _Part]:
    objects = r_values.parse(unpacking.whole(request), request)
    found = chain.from_iterable(_found(*item) for item in objects.items())
    listed = list(islice(found, _MOST_PARTS + 1))
    limits.require(len(listed), _MOST_PARTS, "objects", request.file)
    return {part.name.removeprefix("/") or "its object": part for part in listed}


def _likely(found: dict[str, _Part], are_nodes_wanted: bool) -> list[str]:
    """A narrow table with a row for each node of a matrix describes those nodes."""
    sizes = {p.shape[0] for p in found.values() if p.shape and p.shape[0] == p.shape[1]}
    narrow = [n for n, p in found.items() if p.shape and p.shape[1] < p.shape[0] in sizes]
    if are_nodes_wanted:
        return narrow or [name for name, part in found.items() if part.kind == "table"]
    return [name for name, part in found.items() if part.kind != "vector" and name not in narrow]


def read(request: Request) -> Sheet | Network:
    request.unit = "row"
    with unpacking.parsing(request, "R file", _ADVICE), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about file extensions.
        found = request.cached("R", lambda: _contents(request))
        if not found:
            raise request.error("it holds no matrix, array, data frame or network.")
        about = {name: str(part) for name, part in found.items()}
        is_asked = request.wanted is not None
        name = parts.choose(request, about, _likely(found, request.chooser is not None))
        if len(found) > 1 and not is_asked:
            request.note(f"Of its {len(found):,} objects, '{name}' alone suited, and was read.")
        return found[name].open()
