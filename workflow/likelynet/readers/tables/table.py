"""A table of text: its first rows for recognising it, and its columns on demand."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import partial
from itertools import dropwhile, pairwise, takewhile
from operator import itemgetter
from typing import Any

from likelynet.core import limits
from likelynet.core.arrays import Bools
from likelynet.core.errors import nearest
from likelynet.readers import words
from likelynet.readers.files import braces, delimited, opening
from likelynet.readers.files.parts import Network, RowSource, Sheet
from likelynet.readers.files.text import Text
from likelynet.readers.request import Choice, Request, counted, quoted
from likelynet.readers.tables import header, surveys
from likelynet.readers.tables.cells import Cells, Codes, Stream
from likelynet.readers.tables.filters import data_rows
from likelynet.readers.tables.header import Row
from likelynet.readers.tables.where import passing

_HEAD_ROWS, _HEAD_CELLS = 1000, 200_000


def open_table(request: Request, content: Text | Sheet | Network | None = None) -> "Table":
    content = content or opening.opened(request)
    if isinstance(content, Network):
        raise request.error("it holds a network, where a table is needed.")
    if request["sheet"] is not None and (isinstance(content, Text) or content.stated):
        raise request.error("a `sheet` is given, but the file is not a workbook.")
    request.require_chosen()
    if isinstance(content, Text) and braces.is_one(content):
        content = braces.read(content)
    if isinstance(content, Sheet):
        request.stated = dict(content.stated)
        return Table(request, content.rows, None)
    text, delimiter = content, delimited.choose_delimiter(content)
    return Table(request, lambda: delimited.rows(text, delimiter), delimiter)


def _head(rows: RowSource) -> list[Row]:
    head, size = [], 0
    for line, row in rows():
        if any(row):
            cells = list(map(words.clean, row))
            while cells and not cells[-1]:
                cells.pop()
            head += [Row(line, cells)] if cells else []
            size += len(cells)
        if len(head) == _HEAD_ROWS or size > _HEAD_CELLS * (1 if len(head) > 5 else 5):
            break
    return head


class Table:
    """Only the columns that are asked for are held in memory."""

    def __init__(self, request: Request, rows: RowSource, delimiter: str | None) -> None:
        self.request, self._rows, self.delimiter = request, rows, delimiter
        self._values: dict[int, set[str]] = {}
        self._names: dict[bool | None, list[str]] = {}
        head = _head(rows)
        if not head:
            raise request.error("it holds no data.")
        widest = max(head, key=lambda row: len(row.cells))
        if request["format"] in ("groups", None) and len(widest.cells) > _HEAD_CELLS:
            size = len(widest.filled)
            limits.require(
                size * (size - 1) // 2, limits.PAIRS, "pairs", request.place(widest.line)
            )
        head, further = surveys.single_header(head, request)
        #: Whether the table came with several rows of headings, as a survey tool writes it.
        self.is_survey = bool(further)
        if further:
            self._rows = partial(surveys.rewritten, rows, head[0], further)
        spaced = delimiter == delimited.SPACE
        start, self.has_header = (0, True) if further else header.locate(head, request, spaced)
        if start:
            request.note(
                f"Skipped as a title: everything above {request.unit} {head[start].line} "
                f"({quoted([' '.join(head[0].filled)])}). If that is data, set `skip` to 0."
            )
        #: The first rows, from the header on.
        self.head = head[start:]
        request.sample = [" | ".join(row.cells[:40]) for row in self.head[:4]]
        #: The columns that are parts of a label.
        self.joined: set[int] = set()
        for key in ("source", "target", "individual"):
            name = str(request[key])
            if "+" in name and self.has_header and not self.has(name):
                self._join(name, [self.find(part, key) for part in name.split("+")])

    def _join(self, name: str, columns: list[int]) -> None:
        """Add a column that joins others, where a label is unique only with its household."""
        rows, width, top = self._rows, len(self.names), self.head[0].line

        def longer(line: int, row: list[str]) -> list[str]:
            row = row + [""] * (width - len(row))
            cells = [words.plain(words.clean(row[column])) for column in columns]
            joined = "" if any(map(words.is_missing, cells)) else ":".join(cells)
            return [*row[:width], name if line == top else joined, *row[width:]]

        self._rows = lambda: ((line, longer(line, row)) for line, row in rows())
        self.head = [Row(row.line, longer(row.line, row.cells)) for row in self.head]
        self._names.clear()
        self.joined.update(columns)

    @property
    def body(self) -> list[Row]:
        return self.head[1:] if self.has_header else self.head

    @property
    def names(self) -> list[str]:
        """A name for each column, which is "" where it has none."""
        if self.has_header not in self._names:
            self._names[self.has_header] = self._read_names()
        return self._names[self.has_header]

    def _read_names(self) -> list[str]:
        if not self.has_header:
            return [""] * max(len(row.cells) for row in self.head)
        names = self.head[0].cells
        # R's write.table gives the column of row numbers no place in the header.
        numbers = [row[0] for row in self.body]
        has_row_numbers = (
            self.delimiter in (delimited.SPACE, "\t")
            and {len(row.cells) for row in self.body} == {len(names) + 1}
            and all(cell.isdecimal() and len(cell) < 10 for cell in numbers)
            and all(int(a) < int(b) for a, b in pairwise(numbers))
        )
        return ["", *names] if has_row_numbers else names

    @property
    def columns(self) -> list[int]:
        """The columns that may hold data: not the blank ones, nor a data frame's row numbers."""
        if self.has_header:
            return [column for column, name in enumerate(self.names) if name]
        return sorted({c for row in self.head for c, cell in enumerate(row.cells) if cell})

    def require_known_header(self) -> None:
        if self.has_header is None:
            first = self.head[0]
            cause = f"{quoted(first.filled)} could be a header (present) or a row of data (absent)."
            if self.request.auxiliary:
                raise self.request.error(f"{cause} Name its columns.", first.line)
            choices = [
                Choice("a header", {"header": "present"}),
                Choice("a row of data", {"header": "absent"}),
            ]
            raise self.request.ask(f"{cause} Set `header` to say which.", choices, first.line)

    def values(self, column: int) -> set[str]:
        """The distinct cells of a column's first rows, less those that are missing."""
        if column not in self._values:
            cells = {row[column] for row in self.body}
            self._values[column] = {words.plain(c) for c in cells if not words.is_missing(c)}
        return self._values[column]

    def holds_text(self, column: int) -> bool:
        return 2 * sum(map(words.is_text, self.values(column))) > len(self.values(column))

    def is_full(self, column: int) -> bool:
        return 10 * sum(words.is_missing(row[column]) for row in self.body) <= 2 * len(self.body)

    def title(self, column: int) -> str:
        name = self.names[column] if column < len(self.names) else ""
        return f"'{name}'" if name else f"column {column + 1}"

    def option(self, column: int) -> str | int:
        """The column as an option would give it."""
        name = self.names[column] if column < len(self.names) else ""
        is_plain = self.names.count(name) == 1 and words.key(name) and "*" not in name
        return name if is_plain and name.lower() != "none" else column + 1

    def find(self, wanted: Any, option: str) -> int:
        """The column that an option names, in any letter case, or gives the number of."""
        names, name = self.names, words.clean(str(wanted))
        for spell in (str, str.casefold, words.key):
            found = [c for c in self.columns if names[c] and spell(names[c]) == spell(name)]
            if len(found) > 1:
                raise self.request.error(
                    f"several columns are called '{name}'. Give `{option}` as a column number.",
                    self.head[0].line,
                )
            if found:
                return found[0]
        if name.isdecimal() and len(name) < 10 and 1 <= int(name) <= len(names):
            return int(name) - 1
        advice = (
            nearest(name, filter(None, names))
            if self.has_header
            else f"The table has no header, so give a number from 1 to {len(names)}, "
            "or set `header` to present."
        )
        raise self.request.error(
            f"there is no column '{name}' for `{option}`. {advice}", self.head[0].line
        )

    def has(self, wanted: Any) -> bool:
        name = words.clean(str(wanted))
        is_number = name.isdecimal() and len(name) < 10 and 1 <= int(name) <= len(self.names)
        return is_number or bool(self.called([words.key(name)]))

    def given(self, option: str) -> int | None:
        return None if self.request[option] is None else self.find(self.request[option], option)

    def options(self, columns: Sequence[int]) -> list[str | int]:
        """The columns as an option would give them: by a pattern, if one picks just these."""
        letters = zip(*(self.names[column].casefold() for column in columns), strict=False)
        start = "".join(each[0] for each in takewhile(lambda each: len(set(each)) == 1, letters))
        alike = [c for c, name in enumerate(self.names) if name.casefold().startswith(start)]
        if start and len(columns) > 2 and alike == list(columns) and "?" not in start:
            return [self.names[columns[0]][: len(start)] + "*"]
        return [self.option(column) for column in columns]

    def find_all(self, option: str) -> list[int]:
        """The columns that a list of names, numbers and patterns stands for."""
        found: list[int] = []
        for item in self.request[option] or ():
            pattern, names = str(item).casefold().replace("[", "[[]"), self.names
            matches = [c for c in self.columns if fnmatchcase(names[c].casefold(), pattern)]
            found += matches if "*" in pattern and matches else [self.find(item, option)]
        return list(dict.fromkeys(found))

    def called(self, keys: Iterable[str]) -> list[int]:
        """The columns whose names are among `keys`."""
        wanted = set(keys)
        return [column for column, name in enumerate(self.names) if words.key(name) in wanted]

    def having(self, parts: frozenset[str] | set[str]) -> list[int]:
        """The columns whose names have one of these words in them."""
        return [column for column, name in enumerate(self.names) if words.has(name, parts)]

    def note_columns(self, roles: dict[str, Sequence[int]]) -> None:
        """Say which column was taken for what, and which were not used."""
        taken = {role: columns for role, columns in roles.items() if columns}

        def titles(columns: Sequence[int]) -> str:
            shown = [self.title(column) for column in columns[:12]]
            return ", ".join(shown) + (f" and {len(columns) - 12} more" if columns[12:] else "")

        self.request.note(
            "Columns: " + "; ".join(f"{role} = {titles(c)}" for role, c in taken.items()) + "."
        )
        used = {column for columns in taken.values() for column in columns}
        used |= set(self.filters)
        if unused := [column for column in self.columns if column not in used]:
            self.request.note(f"Columns not used: {titles(unused)}.")

    @property
    def filters(self) -> dict[int, list[Any]]:
        found: dict[int, list[Any]] = {}
        for name, wanted in (self.request["where"] or {}).items():
            values = wanted if isinstance(wanted, list | tuple) else [wanted]
            found.setdefault(self.find(name, "where"), []).extend(values)
        # The column of periods is spoken for, though it leaves out no row.
        if len(period := self.request["period"] or []) == 1 and self.has(period[0]):
            found.setdefault(self.find(period[0], "period"), [])
        return found

    def _from(self, line: int) -> Iterable[tuple[int, list[str]]]:
        return dropwhile(lambda row: row[0] < line, self._rows())

    def _cells(self, stream: Stream, width: int) -> Cells:
        return replace(stream.grid(width), continental=self.delimiter == ";")

    def everything(self) -> tuple[Cells, Codes]:
        """Every row that is not blank, the header too, and how many cells each really had."""
        stream = Stream.of(self._from(self.head[0].line), self.request)
        cells = self._cells(stream, len(self.names))
        filled = ~cells.blank.all(axis=1)
        return (cells, stream.lengths) if filled.all() else (cells[filled], stream.lengths[filled])

    def _picked(self, columns: Sequence[int]) -> Iterable[tuple[int, Sequence[str]]]:
        width = len(self.names)
        pick = (
            itemgetter(*columns) if columns[1:] else itemgetter(slice(columns[0], columns[0] + 1))
        )
        for line, row in self._from(self.head[0].line + bool(self.has_header)):
            if len(row) != width:
                if any(map(words.clean, row[width:])):
                    raise self.request.error(
                        f"the row has {len(row)} cells where the table has {width} columns. Name "
                        "every column and quote any cell that contains the `delimiter`.",
                        line,
                    )
                row = row + [""] * (width - len(row))
            yield line, pick(row)

    def load(self, columns: Sequence[int]) -> Cells:
        """These columns of the data, in the rows where any of them is filled."""
        cells = self._cells(Stream.of(self._picked(columns), self.request), len(columns))
        names = self.names
        return data_rows(cells, [names[column] for column in columns] if self.has_header else [])

    def matches(self, cells: Cells, columns: Sequence[int], besides: Sequence[int] = ()) -> Bools:
        """Which rows pass `where`, `besides` some columns. `columns` are those of the cells."""
        tests = [
            (self.title(column), cells[:, columns.index(column)], wanted)
            for column, wanted in self.filters.items()
            if wanted and column not in besides
        ]
        keep = passing(tests, len(cells), self.request)
        if tests and not besides:
            self.request.note(f"`where` kept {int(keep.sum()):,} of {counted(len(keep), 'row')}.")
        return keep

    def select(self, columns: Sequence[int]) -> Cells:
        """These columns of the rows that pass `where`."""
        loaded = [*columns, *self.filters]
        cells = self.load(loaded)
        return cells[self.matches(cells, loaded), : len(columns)] if self.filters else cells
