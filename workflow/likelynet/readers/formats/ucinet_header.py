"""The header of a UCINET DL file, as people really type it."""

import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import islice, pairwise

from likelynet.core import limits
from likelynet.core.errors import nearest
from likelynet.readers import words
from likelynet.readers.files.text import Text
from likelynet.readers.request import Request, quoted

_FORMATS = {
    **{"fullmatrix": "fm", "upperhalf": "uh", "lowerhalf": "lh"},
    **{"edgelist1": "el1", "edgelist2": "el2"},
    **{"nodelist1": "nl1", "nodelist2": "nl2", "nodelist1b": "nl1b"},
}
_ALIASES = {short: name for name, short in _FORMATS.items()} | {"full": "fullmatrix"}
_ALIASES |= {"edgelist": "edgelist1", "nodelist": "nodelist1"}
_TOKEN = re.compile(r'"([^"]*)"|([^\s,]+)')
_DATA = re.compile(r'"[^"]*"|(?P<data>\bdata\s{0,9}[:;])', re.IGNORECASE)
_KIND = r"(?:(?P<{}>row|col|column|level|matrix)[ \t]{{1,9}})?"
_KEYWORD = re.compile(
    r'"[^"\n]*"|\b(?:'
    r"(?P<size>n|nr|nc|nm)\s{0,9}=\s*(?P<number>[^\s,;]*)"
    r"|format\s{0,9}=\s*(?P<format>\w*)"
    r"|diag(?:onal)?[\s=]{1,9}(?P<diagonal>present|absent|yes|no)\b"
    rf"|{_KIND.format('within')}labels?[\s:=]{{1,9}}(?P<embedded>embedded)\b:?"
    rf"|{_KIND.format('kind')}(?P<labels>labels?)[ \t]{{0,9}}:"
    r")",
    re.IGNORECASE,
)
# Without '=' or ':' these could be labels, so they count only outside a list of labels.
_LOOSE = re.compile(r"\b(n|nr|nc|nm)[ \t]+(?=\d)|\b(format)[ \t:]+(?=\w)", re.IGNORECASE)
_LABELS_ALONE = re.compile(r"^((row|col|column|level|matrix) )?labels[ \t]*$", re.I | re.MULTILINE)
_KINDS = {"": ("row", "column"), "col": ("column",), "matrix": ("level",)}


@dataclass
class Header:
    rows: int = 0
    columns: int = 0
    levels: int = 1
    two_mode: bool = False
    format: str | None = None
    diagonal: bool = True
    #: By kind: row, column or level.
    labels: dict[str, list[str]] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)
    #: The line, from 0, and the column at which the data start.
    start: tuple[int, int] = (0, 0)


def is_ucinet(lines: list[str]) -> bool:
    opening = " ".join(line[:200] for line in lines[:4])
    return bool(re.match(r"\s*dl\b.*\b(n|nr|nc)(\s*=|\s+\d)", opening, re.IGNORECASE))


def tokens(line: str) -> list[str]:
    if '"' not in line:
        return line.replace(",", " ").split()
    return [bare or inner for inner, bare in _TOKEN.findall(line)]


def _data_start(text: Text) -> tuple[tuple[int, int], tuple[int, int]]:
    """Where the header ends and where the data start."""
    alone = numeric = None
    for number, line in enumerate(text.lines()):
        if "data" in (lowered := line.lower()):
            for match in _DATA.finditer(line):
                if match["data"]:
                    return (number, match.start()), (number, match.end())
            alone = number if lowered.strip() == "data" else alone
        if numeric is None and line.lstrip()[:1].isdigit():
            numeric = number
    if alone is not None:
        return (alone, 0), (alone + 1, 0)
    if numeric is None:
        raise text.request.error("the DL header is not followed by 'DATA:' and the data.")
    text.request.note(f"There is no DATA line. The data were taken to start on line {numeric + 1}.")
    return (numeric, 0), (numeric, 0)


def _format(word: str, request: Request, line: int) -> str:
    name = _ALIASES.get(word.lower(), word.lower())
    if name in _FORMATS:
        return name
    alike = [known for known in _FORMATS if known[-1:] == name[-1:] or known[-1].isalpha()]
    close = get_close_matches(name, alike, n=2, cutoff=0.85)
    if len(close) != 1:
        raise request.error(f"the DL format '{word}' is not read. {nearest(name, _FORMATS)}", line)
    request.note(f"The format '{word}' on line {line} was taken as {close[0].upper()}.")
    return close[0]


def _labels(section: str, size: int, kind: str, request: Request, line: int) -> list[str]:
    found = [words.clean(token) for token in tokens(section.replace("\n", " "))]
    for separator in (r"\n", r"[,\n]"):  # Unquoted labels with spaces in them.
        if len(found) != size:
            whole = [words.clean(part).strip('"') for part in re.split(separator, section)]
            found = kept if len(kept := list(filter(None, whole))) == size else found
    if len(found) != size:
        raise request.error(f"there are {len(found):,} {kind} labels for {size:,} {kind}s.", line)
    if kind != "level" and (len(set(found)) < size or "" in found):
        twice = next((a for a, b in pairwise(sorted(found)) if a == b), "")
        raise request.error(f"the {kind} label '{twice}' is blank or repeated.", line)
    return found


def _set_sizes(header: Header, sizes: dict[str, int], request: Request) -> None:
    if "n" not in sizes and not {"nr", "nc"} <= set(sizes):
        raise request.error("the DL header gives no size. It needs N=, or NR= and NC=.", 1)
    header.rows = sizes.get("nr") or sizes["n"]
    header.columns = sizes.get("nc") or sizes["n"]
    header.levels = sizes.get("nm", 1)
    header.two_mode = header.rows != header.columns or "n" not in sizes


def _size(match: re.Match[str], request: Request, line: int) -> int:
    number = match["number"]
    if not (number.isascii() and number.isdigit() and number.strip("0")):
        raise request.error(f"{match['size']}= needs a whole number above 0.", line)
    size = int(number.lstrip("0")[:18])
    what = "matrices" if match["size"].lower() == "nm" else "nodes"
    limits.require(size, limits.NODES, what, request.place(line))
    return size


def _normalised(source: str) -> str:
    source = _LABELS_ALONE.sub(r"\g<0>:", source)
    labels = next((m.start() for m in _KEYWORD.finditer(source) if m["labels"]), len(source))
    return _LOOSE.sub(lambda m: f"{m[1] or m[2]}=", source[:labels]) + source[labels:]


def read(text: Text) -> Header:
    request = text.request
    (last, column), start = _data_start(text)
    lines = list(islice(text.lines(), last + 1))
    source = _normalised("".join(lines[:last]) + lines[last][:column])
    header, sizes, sections = Header(start=start), {}, []
    matches = [match for match in _KEYWORD.finditer(source) if match.lastgroup]
    limits.require(len(matches), 100, "keywords in the DL header", request.file)
    ends = [*(match.start() for match in matches[1:]), len(source)]
    for match, end in zip(matches, ends, strict=False):
        line, following = source.count("\n", 0, match.start()) + 1, source[match.end() : end]
        kind = (match["kind"] or match["within"] or "").lower()
        if match["labels"]:
            sections.append((_KINDS.get(kind, (kind,)), following, line))
            continue
        if match["size"]:
            sizes[match["size"].lower()] = _size(match, request, line)
        elif match["diagonal"]:
            header.diagonal = match["diagonal"].lower() in ("present", "yes")
        elif match["embedded"]:
            header.embedded.update(_KINDS.get(kind, (kind,)))
        else:
            header.format = _format(match["format"], request, line)
        rest = [word for word in tokens(following.replace(";", " ")) if word.lower() != "embedded"]
        if "embedded" in following.lower():
            header.embedded.update(_KINDS[""])
        if rest:
            raise request.error(f"the DL header has {quoted(rest[:3])}, which is not read.", line)
    _set_sizes(header, sizes, request)
    extent = {"row": header.rows, "column": header.columns, "level": header.levels}
    for kinds, section, line in sections:
        if len(kinds) == 2 and header.rows != header.columns:
            both = _labels(section, header.rows + header.columns, "node", request, line)
            header.labels |= {"row": both[: header.rows], "column": both[header.rows :]}
        else:
            found = _labels(section, extent[kinds[0]], kinds[0], request, line)
            header.labels |= dict.fromkeys(kinds, found)
    return header
