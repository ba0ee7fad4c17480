"""Lines of text as rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from likelynet.readers import words
from likelynet.readers.files.text import Text

Rows = Iterator[tuple[int, list[str]]]

SPACE = " "
_NAMED = {"tab": "\t", "\\t": "\t", "space": SPACE, "whitespace": SPACE, "comma": ","}
_NAMED["semicolon"] = ";"
_CANDIDATES = ("\t", ";", ",", "|")
_EXCEL_HINT = re.compile(r'\W?"?sep=(.)"?\s*', re.IGNORECASE)
COMMENT = re.compile(r"(#+|%+)(\s|$)|```")
_SPACED = re.compile(r"[^\s\d] +\S|\S +[^\s\d]")
SPACED_LABELS = (
    "the labels seem to have spaces in them, so it is unclear where one ends. Put them in quotes, "
    "or separate the cells by tabs or commas."
)
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=\s|$)|(\S+)')


def split_on_spaces(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [bare or inner.replace('""', '"') for inner, bare in _WORD.findall(line)]


def _widths(lines: list[str], delimiter: str) -> list[int]:
    if delimiter == SPACE:
        return [len(split_on_spaces(line)) for line in lines]
    with suppress(csv.Error):
        return [
            len(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)))
            for line in lines
        ]
    return [line.count(delimiter) + 1 for line in lines]


def _is_header(line: str, delimiter: str) -> bool:
    names = line.split(delimiter)
    return sum(words.key(name) in words.KNOWN or bool(words.stem(name)) for name in names) > 1


def choose_delimiter(text: Text) -> str:
    request = text.request
    if given := request["delimiter"]:
        given = _NAMED.get(given.lower(), given)
        if len(given) != 1 or given in '"\r\n':
            raise request.error(f"`delimiter` must be one character, tab or space, not {given!r}.")
        return given
    lines = text.start()
    if lines and (hint := _EXCEL_HINT.fullmatch(lines[0])) and hint[1] != '"':
        return hint[1]
    lines = [line for line in lines if not COMMENT.match(line)]
    if not lines:
        return ","
    widths = {mark: _widths(lines, mark) for mark in _CANDIDATES}
    split = {mark: [width > 1 for width in widths[mark]] for mark in _CANDIDATES}
    best = max(_CANDIDATES, key=lambda mark: sum(split[mark]))
    spaced = _widths(lines, SPACE)
    aligned = len(set(spaced)) == 1 and spaced[0] > 1
    if (
        best == "\t"
        and aligned
        and len(set(widths[best])) > 1
        and not _SPACED.search("\n".join(lines))
    ):
        return SPACE  # Tabs as padding.
    if any(_is_header(line, best) for line in lines[:3]):
        return best
    for mark in _CANDIDATES:
        # Labels may hold another mark more often than short rows hold the header's own.
        first = lines[0].partition(mark)[0]
        usual = words.key(first) in words.KNOWN or words.stem(first) in words.INDIVIDUAL
        named = usual and _is_header(lines[0], mark)
        if named and not split[best][0] and any(split[mark][1:]):
            return mark
    if aligned and not split[best][0] and words.key(lines[0].split()[0]) in words.KNOWN:
        return SPACE  # Any commas are decimal.
    if 2 * sum(split[best]) >= len(lines) or any(split[best][3:]):
        return best
    # A nodes table may be a single column of names that have spaces in them.
    is_csv = (request.part or request.file).lower().removesuffix(".gz").endswith(".csv")
    return "," if request.auxiliary and (is_csv or 1 in spaced) else SPACE


def _content(text: Text, delimiter: str) -> Iterator[str]:
    """The lines, with those to be ignored left blank so that the others keep their numbers."""
    lines = text.lines()
    for _ in islice(lines, text.request["skip"] or 0):
        yield ""
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|$)')
    for line in lines:
        if line[0] in "#%`" and COMMENT.match(line):
            yield line if delimiter != SPACE and delimiter in line else ""
        elif line[:4].lower() in ("sep=", '"sep') and _EXCEL_HINT.fullmatch(line):
            yield ""
        else:
            yield padding.sub('"', line) if '" ' in line and delimiter != SPACE else line


def _parsed(text: Text, lines: Iterable[str], delimiter: str) -> Rows:
    # Strict, because otherwise a stray quote swallows the following rows in silence.
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 1
    try:
        for row in reader:
            yield start, row
            start = reader.line_num + 1
    except csv.Error as error:
        raise text.request.error(
            f"the row cannot be split into cells ({error}). Look for an unmatched quote, "
            "or set `delimiter`.",
            start,
        ) from error


def rows(text: Text, delimiter: str) -> Rows:
    """Each row with the number of the line on which it starts."""
    lines = _content(text, delimiter)
    if delimiter == SPACE:
        return enumerate(map(split_on_spaces, lines), 1)
    return _parsed(text, lines, delimiter)
