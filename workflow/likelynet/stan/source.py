"""Stan source in blocks, joined into one program that remembers where each line came from."""

import re
import textwrap
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from likelynet.core.errors import UserError

BLOCKS = (
    "functions",
    "data",
    "transformed data",
    "parameters",
    "transformed parameters",
    "model",
    "generated quantities",
)
_COMMENT_OR_STRING = re.compile(r'//[^\n]*|/\*.*?\*/|"[^"\n]*"', re.DOTALL)
_DECLARATION = re.compile(
    r"\s*(?:array\s*\[(?P<array>[^\]]*)\]\s*)?"
    r"(?P<type>int|real|\w*vector|\w*matrix|simplex|\w*ordered|cholesky_\w+)\b\s*"
    r"(?:<.*?>\s*)?(?:\[(?P<size>[^\]]*)\]\s*)?(?P<names>[A-Za-z]\w*(?:\s*,\s*\w+)*)\s*(?:=|$)",
    re.DOTALL,
)


def without_comments(text: str) -> str:
    """`text` with comments and strings blanked, and every other character where it was."""
    return _COMMENT_OR_STRING.sub(lambda match: re.sub(r"[^\n]", " ", match[0]), text)


@dataclass(frozen=True)
class Line:
    text: str
    #: "file, line 3", for a line that a user wrote.
    origin: str | None = None


@dataclass(frozen=True)
class Variable:
    name: str
    type: str
    #: The size of each axis, as written.
    sizes: tuple[str, ...]


@dataclass(frozen=True)
class Program:
    lines: tuple[Line, ...]
    data: dict[str, Any]

    @property
    def text(self) -> str:
        return "".join(f"{line.text}\n" for line in self.lines)

    def explain(self, error: Exception) -> UserError:
        """Stan's complaint, with the user's own file and line in place of the program's."""
        message = re.sub(r"\n\s*-{20,}\n.*?-{20,}\n", "\n", str(error), flags=re.DOTALL)
        place = re.search(r"(?:in )?'[^']*', line (\d+), column[^:\n)]*", message)
        files = sorted({line.origin.rpartition(",")[0] for line in self.lines if line.origin})
        subject = " with ".join(files) or "the model"
        if not place:
            return UserError(f"Stan could not run {subject}: {message}")
        so_far = self.lines[: int(place[1])]
        # Our own lines parse, so a syntax error that surfaces in one began in the user's last.
        theirs = [line for line in so_far if line.origin] if "Syntax error" in message else []
        line = (theirs or so_far)[-1]
        cause = " ".join(message.replace(place[0], "").split()).replace(" :", ":")
        where = line.origin or f"Line {place[1]} of the Stan program composed from {subject}"
        return UserError(f"{where}: {cause}\n    {line.text.strip()}")


@dataclass
class Source:
    blocks: dict[str, list[Line]] = field(default_factory=dict)

    def add(self, block: str, text: str) -> Self:
        self.blocks.setdefault(block, []).extend(Line(f"  {line}") for line in text.splitlines())
        return self

    def __add__(self, other: "Source") -> "Source":
        names = [name for name in BLOCKS if name in self.blocks or name in other.blocks]
        return Source({n: self.blocks.get(n, []) + other.blocks.get(n, []) for n in names})

    def only(self, *blocks: str) -> "Source":
        return Source({name: list(self.blocks[name]) for name in blocks if name in self.blocks})

    def without(self, block: str) -> "Source":
        return self.only(*(name for name in self.blocks if name != block))

    def code(self, block: str) -> str:
        return without_comments("\n".join(line.text for line in self.blocks.get(block, [])))

    def variables(self, *blocks: str) -> list[Variable]:
        """What the blocks declare at their top level."""
        found = []
        for block in blocks:
            code, nested = self.code(block), 1
            while nested:
                code, nested = re.subn(r"\{[^{}]*\}", ";", code)
            for match in filter(None, map(_DECLARATION.match, code.split(";"))):
                written = ",".join(filter(None, (match["array"], match["size"])))
                sizes = tuple(size.strip() for size in written.split(",") if size)
                for name in match["names"].split(","):
                    found.append(Variable(name.strip(), match["type"], sizes))
        return found

    def program(self, data: dict[str, Any], title: str = "") -> Program:
        lines = [Line(f"// {line}") for line in textwrap.wrap(title, 97)]
        for name in BLOCKS:
            if self.blocks.get(name):
                lines += [Line(f"{name} {{"), *self.blocks[name], Line("}")]
        declared = {variable.name for variable in self.variables("data")}
        return Program(tuple(lines), {name: data[name] for name in data if name in declared})


def parse(lines: list[Line]) -> Source:
    """Split a Stan file into its blocks."""
    text = "\n".join(line.text for line in lines)
    code = without_comments(text)

    def fail(position: int, cause: str) -> UserError:
        return UserError(f"{lines[code.count(chr(10), 0, position)].origin}: {cause}")

    source, depth, closed, opened, name = Source(), 0, 0, 0, ""
    for brace in re.finditer("[{}]", code):
        depth += 1 if brace[0] == "{" else -1
        if depth < 0:
            raise fail(brace.start(), "this } closes nothing.")
        if depth == 1 and brace[0] == "{":
            name, opened = " ".join(code[closed : brace.start()].split()), brace.end()
            if name not in BLOCKS:
                raise fail(opened, f"'{name}' is not one of Stan's blocks: {', '.join(BLOCKS)}.")
        elif depth == 0:
            first, closed = code.count("\n", 0, opened), brace.end()
            body = enumerate(text[opened : brace.start()].split("\n"), first)
            kept = [Line(part, lines[at].origin) for at, part in body if part.strip()]
            source.blocks.setdefault(name, []).extend(kept)
    if depth:
        raise fail(opened, f"the `{name}` block that opens here lacks a closing }}.")
    if rest := code[closed:].lstrip():
        raise fail(len(code) - len(rest), "this stands outside any block.")
    return source


def beside(module_file: str, *names: str) -> Source:
    """The package's own Stan files of these names, in the folder of `module_file`, joined."""
    source = Source()
    for name in names:
        text = Path(module_file).with_name(f"{name}.stan").read_text(encoding="utf-8")
        source += parse([Line(line) for line in text.splitlines()])
    return source
