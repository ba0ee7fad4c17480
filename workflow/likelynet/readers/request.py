"""What the user asked for, and the notes that go back to them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from likelynet.core.errors import UserError
from likelynet.readers import words

T = TypeVar("T")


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

    #: What the kind of file settles, where the user's settings are silent.
    stated: dict[str, Any] = field(default_factory=dict)

    #: The part of the file that is being read, such as a sheet, and the names of all its parts.
    part: str | None = None
    parts: list[str] = field(default_factory=list)
    #: What is left of `matrix` to choose by, and the key that an auxiliary file has in its place.
    wanted: str | int | None = None
    chooser: str | None = None
    #: The member of an archive, which stands in for the file.
    content: bytes | None = None
    #: What has been parsed already, since effort and questions open a file many times.
    cache: dict[tuple[str | None, ...], Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.wanted = self["matrix"] if self.part is None else self.wanted

    def __getitem__(self, key: str) -> Any:
        return self.settings.get(key, self.stated.get(key))

    def cached(self, kind: str, make: Callable[[], T]) -> T:
        if (key := (kind, self.file, self.part)) not in self.cache:
            self.cache[key] = make()
        return self.cache[key]

    def enter(self, part: str, among: Sequence[str]) -> None:
        prefix = f"{self.part}/" if self.part else ""
        self.parts = [name for name in self.parts if name != self.part]
        self.parts += [prefix + name for name in among]
        self.part = prefix + part

    def require_chosen(self) -> None:
        if self.wanted is not None:
            raise self.error(
                f"`{self.chooser or 'matrix'}` does not apply, since the file holds nothing to "
                f"choose among, such as '{self.wanted}'. Leave it out."
            )

    @property
    def _which(self) -> str:
        return f" ({printable(self.part)})" if self.part and self.parts[1:] else ""

    def _tell(self, sentences: list[str], sentence: str) -> None:
        if self.auxiliary:
            sentence = f"In {self.file.rpartition('/')[2]}{self._which}: {sentence}"
        if sentence not in sentences:
            sentences.append(sentence)

    def note(self, sentence: str) -> None:
        self._tell(self.notes, sentence)

    def warn(self, sentence: str) -> None:
        """Voice a suspicion. It names the column or line, and the option that settles it."""
        self._tell(self.warnings, printable(sentence))

    def place(self, line: int | None = None) -> str:
        return self.file + self._which + (f", {self.unit} {line}" if line else "")

    def error(self, cause: str, line: int | None = None) -> UserError:
        return UserError(f"{self.place(line)}: {printable(cause)}")

    def ask(self, cause: str, choices: Sequence[Choice], line: int | None = None) -> Question:
        return Question(str(self.error(cause, line)), choices, self.sample)

    def codes(self, key: str) -> set[str]:
        """The user's own codes under `key`, as `words.plain` writes cells."""
        return {words.plain(words.clean(str(code))) for code in self[key] or ()}

    def beside(self, file: object, **settings: Any) -> "Request":
        shared = {key: self[key] for key in ("encoding", "decimal", "date_order", "unknown")}
        told = self.notes, self.warnings
        return Request(str(file), shared | settings, *told, auxiliary=True, cache=self.cache)
