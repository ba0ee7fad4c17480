"""Cells as the labels of nodes. A label is text, never a number or a position."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence

import numpy as np

from likelynet.core import limits
from likelynet.core.arrays import Ints
from likelynet.readers import words
from likelynet.readers.request import Request, quoted
from likelynet.readers.tables.cells import Cells

_DIGITS = re.compile(r"0*([0-9]+)")
_POWER = re.compile(r"[1-9](\.[0-9]+)?e\+[01][0-9]")
_FRACTION = re.compile(r"-?[0-9]+\.[0-9]*[1-9][0-9]*")


def natural_key(label: str) -> str:
    """Sorts 2 before 10, and bird2 before Bird10."""
    padded = _DIGITS.sub(lambda run: f"{len(run[1]):03}{run[1]}", label.casefold())
    return f"{padded}\0{label}"


def _in_powers_of_ten(texts: Collection[str]) -> dict[str, str]:
    """Labels such as 1e+05, where 100000 is a label too."""
    short = [text for text in texts if "e+" in text and _POWER.fullmatch(text)]
    known = set(texts) if short else ()
    return {text: full for text in short if (full := f"{float(text):.0f}") in known}


def looks_missing(label: str) -> bool:
    return words.is_missing(label) and label not in words.NAMES


def is_no_animal(label: str) -> bool:
    """Whether an event log would mean this as a code, as it does SELF and unknown."""
    return len(label) < 20 and words.key(label) in words.NOT_ANIMALS


def could_be_no_one(label: str) -> bool:
    return looks_missing(label) or is_no_animal(label)


def spelling(texts: Collection[str], request: Request) -> Callable[[str], str]:
    """Undoes a data frame's 3.0 for the id 3, unless ids such as 3.1 show that it is meant."""
    if twins := _in_powers_of_ten(texts):
        short = next(iter(twins))
        request.note(f"'{short}' was taken as R's way of writing the label '{twins[short]}'.")
        spell = spelling([text for text in texts if text not in twins], request)
        return lambda text: twins.get(text) or spell(text)
    dotted = [text for text in texts if "." in text]
    changed = next((text for text in dotted if words.plain(text) != text), None)
    if changed is None or any(map(_FRACTION.fullmatch, dotted)):
        return str
    request.note(f"Labels such as '{changed}' were taken as '{words.plain(changed)}'.")
    return words.plain


def identify(cells: Cells, people: Iterable[str] = ()) -> tuple[list[str], Ints]:
    """The distinct labels, and each cell's index among them, which is -1 for no one.

    A spelling of NA is a label only if it is among `people` or in the nodes table.
    """
    request, texts = cells.request, cells.distinct()
    if any("\n" in text for text in texts):
        cells.refuse(
            cells.test(lambda cell: "\n" in cell),
            "has a line break in it, which a label cannot have. Look for an unmatched quote.",
        )
    real = {*people, *(request.known or ())}
    codes = request.codes("nobody")
    if request["format"] in ("roster", "groups", "sightings"):  # These have no counts to miss.
        codes |= request.codes("missing")
    absent = {text for text in texts if looks_missing(text) and text not in real} | {""}
    absent |= {text for text in texts if words.plain(text) in codes} if codes else set()
    if spelt := sorted(absent - {""}):
        request.note(
            f"{quoted(spelt)} was taken to mean no one. If it is a label, list it in a `nodes` "
            "table."
        )
    spell = spelling(texts, request)
    index: dict[str, int] = {}
    found = cells.map(
        lambda cell: -1 if cell in absent else index.setdefault(spell(cell), len(index)), np.int64
    )
    limits.require(len(index), limits.NODES, "nodes", request.file)
    return list(index), found


def listed(cells: Cells, what: str) -> list[str]:
    """Cells that each name a different node, such as the labels of a matrix's rows."""
    if cells.blank.any():
        line = int(cells.lines[cells.blank.argmax()])
        raise cells.request.error(f"one of the {what} has no label.", line)
    texts = cells.strings()
    labels = list(map(spelling(texts, cells.request), texts))
    if len(set(labels)) < len(labels):
        twice = next(label for label, times in Counter(labels).items() if times > 1)
        second = labels.index(twice, labels.index(twice) + 1)
        raise cells.request.error(
            f"'{twice}' labels two of the {what}. Give each a label of its own.",
            int(cells.lines[second]),
        )
    return labels


def numbered(size: int, prefix: str = "") -> list[str]:
    return [f"{prefix}{number}" for number in range(1, size + 1)]


def two_sides(rows: Sequence[str], columns: Sequence[str], request: Request) -> list[str]:
    """The labels of a bipartite network, told apart where both sides use the same one."""
    shared = set(rows) & set(columns)
    if shared:
        request.note(
            f"Both sides have the labels {quoted(sorted(shared, key=natural_key))}. They are "
            "different nodes, marked (row) and (column)."
        )
    return [
        f"{label} ({side})" if label in shared else label
        for side, labels in (("row", rows), ("column", columns))
        for label in labels
    ]
