"""Write GraphML. igraph's writer refuses some labels, and would name the nodes n0, n1..."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal
from xml.sax.saxutils import escape, quoteattr

from likelynet.core.storage import StrPath, atomic

Kind = Literal["string", "double", "long", "boolean"]
#: Each attribute's kind and values. None, NaN and "" are undefined, and are left out of the file.
Attributes = Mapping[str, tuple[Kind, Sequence[Any]]]

# XML cannot hold these in any form, so each control character becomes its printable symbol.
_SYMBOLS = {code: 0x2400 + code for code in range(32) if chr(code) not in "\t\n\r"}
_SYMBOLS |= {0xFFFE: 0xFFFD, 0xFFFF: 0xFFFD}


def _quoted(text: str) -> str:
    return quoteattr(text.translate(_SYMBOLS))


def _content(kind: Kind, value: Any) -> str:
    if value is None:
        return ""
    if kind == "string":
        return escape(value.translate(_SYMBOLS), {"\r": "&#13;"})
    if kind == "boolean":
        return "true" if value else "false"
    if not math.isfinite(value):
        return ""
    return str(int(value)) if kind == "long" else f"{value:.15g}"


def _keys(owner: str, attributes: Attributes) -> Iterator[str]:
    for index, (name, (kind, _)) in enumerate(attributes.items()):
        key = f"{owner[0]}{index}"
        yield f'<key id="{key}" for="{owner}" attr.name={_quoted(name)} attr.type="{kind}"/>\n'


def _data(owner: str, attributes: Attributes, row: int) -> str:
    return "".join(
        f'<data key="{owner[0]}{index}">{content}</data>'
        for index, (kind, values) in enumerate(attributes.values())
        if (content := _content(kind, values[row]))
    )


def write_graphml(
    path: StrPath,
    labels: Sequence[str],
    ends: Sequence[tuple[int, int]],
    directed: bool,
    nodes: Attributes,
    edges: Attributes,
) -> None:
    ids = [_quoted(label) for label in labels]
    with atomic(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as stream:
        stream.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        stream.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
        stream.writelines([*_keys("node", nodes), *_keys("edge", edges)])
        stream.write(f'<graph edgedefault="{"directed" if directed else "undirected"}">\n')
        for row, node in enumerate(ids):
            stream.write(f"<node id={node}>{_data('node', nodes, row)}</node>\n")
        for row, (source, target) in enumerate(ends):
            data = _data("edge", edges, row)
            stream.write(f"<edge source={ids[source]} target={ids[target]}>{data}</edge>\n")
        stream.write("</graph>\n</graphml>\n")
