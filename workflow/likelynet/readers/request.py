"""What the user asked for, and the notes that go back to them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from likelynet.core.errors import UserError
from likelynet.readers import words


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def printable(text: str) -> str:
    """Text from a file must not be able to steer the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(texts: Iterable[str], most: int = 10) -> str:
    items = list(texts)
    shown = [f"'{printable(text[:60])}{'...' if text[60:] else ''}'" for text in items[:most]]
    return ", ".join(shown) + (f" and {len(items) - most:,} more" if len(items) > most else "")


@dataclass
class Request:
    """One file to read, with its settings. A setting that was not given is None."""

    file: str
    settings: dict[str, Any]
    notes: list[str] = field(default_factory=list)
    #: The spellings of NA that the nodes table has as labels. None: there is no nodes table.
    known: frozenset[str] | None = None
    #: A table beside the main file, such as the nodes table.
    auxiliary: bool = False
    #: What this kind of file calls a position in it.
    unit: str = "line"
    #: How many self-ties have been ignored so far.
    self_ties: int = 0

    def __getitem__(self, key: str) -> Any:
        return self.settings.get(key)

    def note(self, sentence: str) -> None:
        sentence = f"In {self.file.rpartition('/')[2]}: {sentence}" if self.auxiliary else sentence
        if sentence not in self.notes:
            self.notes.append(sentence)

    def place(self, line: int | None = None) -> str:
        return f"{self.file}, {self.unit} {line}" if line else self.file

    def error(self, cause: str, line: int | None = None) -> UserError:
        return UserError(f"{self.place(line)}: {printable(cause)}")

    def codes(self, key: str) -> set[str]:
        """The user's own codes under `key`, as `words.plain` writes cells."""
        return {words.plain(words.clean(str(code))) for code in self[key] or ()}

    def beside(self, file: object, **settings: Any) -> "Request":
        shared = {key: self[key] for key in ("encoding", "decimal", "unknown")}
        return Request(str(file), shared | settings, self.notes, auxiliary=True)
