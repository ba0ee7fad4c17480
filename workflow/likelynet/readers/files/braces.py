"""The edge list that networkx writes by default: Ash Birch {'weight': 4}."""

import ast
import re
from typing import Any

from likelynet.readers.files import delimited
from likelynet.readers.files.parts import TYPED, Sheet, text_of
from likelynet.readers.files.text import Text

_LINE = re.compile(r"([^{]+)[\s,;](\{(?:'.*)?\})\s*")
_NUMPY = re.compile(r"np\.\w+\(([^()]*)\)")


def is_one(text: Text) -> bool:
    lines = [line for line in text.start(5) if not line.startswith("#")]
    return bool(lines) and all(map(_LINE.fullmatch, lines))


def _attributes(written: str) -> dict[str, Any] | None:
    try:
        found = ast.literal_eval(_NUMPY.sub(r"\1", written))  # Parses, and runs nothing.
    except (ValueError, SyntaxError, TypeError, RecursionError):
        return None
    return {str(name): value for name, value in found.items()} if isinstance(found, dict) else None


def read(text: Text) -> Sheet:
    edges: list[tuple[int, list[str], str]] = []
    parsed: dict[str, dict[str, Any] | None] = {}
    for number, line in enumerate(text.lines(), 1):
        if not line.strip() or line.startswith("#"):
            continue
        found = _LINE.fullmatch(line)
        if found and found[2] not in parsed:
            parsed[found[2]] = _attributes(found[2])
        if not found or parsed[found[2]] is None:
            raise text.request.error("the line does not end in attributes in braces.", number)
        mark = line[found.end(1)]
        ends = delimited.split_on_spaces(found[1]) if mark == " " else found[1].split(mark)
        if len(ends) != 2:
            raise text.request.error(delimited.SPACED_LABELS, number)
        edges.append((number, ends, found[2]))
    names = list(dict.fromkeys(name for values in parsed.values() for name in values or ()))
    cells = {key: [text_of((v or {}).get(name)) for name in names] for key, v in parsed.items()}
    rows = [(0, ["source", "target", *names])]
    rows += [(number, ends + cells[key]) for number, ends, key in edges]
    return Sheet(lambda: rows, TYPED)
