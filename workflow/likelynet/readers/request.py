"""What the user asked for, and the notes that go back to them."""

from collections.abc import Iterable, Sequence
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


@dataclass(frozen=True)
class Choice:
    """One way to read a file."""

    meaning: str
    #: The settings that it adds to the user's. None takes one away.
    settings: dict[str, Any]


class Question(UserError):
    """A refusal to guess. `questions.worded` adds the command for each choice."""

    def __init__(self, message: str, choices: Sequence[Choice] = (), rows: Sequence[str] = ()):
        super().__init__(message)
        self.choices, self.rows = list(choices), rows


@dataclass
class Request:
    """One file to read, with its settings. A setting that was not given is None."""

    file: str
    settings: dict[str, Any]
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: The first rows of the file, to show with a question.
    sample: Sequence[str] = ()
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

    def _tell(self, sentences: list[str], sentence: str) -> None:
        sentence = f"In {self.file.rpartition('/')[2]}: {sentence}" if self.auxiliary else sentence
        if sentence not in sentences:
            sentences.append(sentence)

    def note(self, sentence: str) -> None:
        self._tell(self.notes, sentence)

    def warn(self, sentence: str) -> None:
        """Voice a suspicion. It names the column or line, and the option that settles it."""
        self._tell(self.warnings, printable(sentence))

    def place(self, line: int | None = None) -> str:
        return f"{self.file}, {self.unit} {line}" if line else self.file

    def error(self, cause: str, line: int | None = None) -> UserError:
        return UserError(f"{self.place(line)}: {printable(cause)}")

    def ask(self, cause: str, choices: Sequence[Choice], line: int | None = None) -> Question:
        return Question(str(self.error(cause, line)), choices, self.sample)

    def codes(self, key: str) -> set[str]:
        """The user's own codes under `key`, as `words.plain` writes cells."""
        return {words.plain(words.clean(str(code))) for code in self[key] or ()}

    def beside(self, file: object, **settings: Any) -> "Request":
        shared = {key: self[key] for key in ("encoding", "decimal", "date_order", "unknown")}
        return Request(str(file), shared | settings, self.notes, self.warnings, auxiliary=True)
