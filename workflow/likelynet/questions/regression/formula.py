"""A formula as data. It is matched against patterns, and never run."""

import re
from dataclasses import dataclass, field

from likelynet.core.errors import UserError, nearest

PAIR_RESPONSES = ("tie", "strength")
PAIR_FUNCTIONS = ("same", "difference", "pair", "sum", "source", "target")
NODE_FUNCTIONS = ("factor", "log", "scale")
RESPONSE_FUNCTIONS = ("log", "scale", "count", "number")

_NAME = r"`[^`]+`|[^`~+*:|()^/,\s](?:[^`~+*:|()^/,]*[^`~+*:|()^/,\s])?"
_TERM = re.compile(rf"(?P<function>\w+)\s*\(\s*(?P<inner>{_NAME})\s*\)|(?P<name>{_NAME})")
_LONGEST = 2000
_EXAMPLES = "'strength ~ same(sex)', 'degree ~ sex + age' or 'survived ~ eigenvector'"


@dataclass(frozen=True)
class Term:
    #: Empty for a bare name.
    function: str
    name: str

    def __str__(self) -> str:
        return f"{self.function}({self.name})" if self.function else self.name


@dataclass(frozen=True)
class Formula:
    """Two are equal if they differ only in spacing."""

    text: str = field(compare=False)
    response: Term
    terms: tuple[Term, ...]

    @property
    def of_pairs(self) -> bool:
        return str(self.response) in PAIR_RESPONSES

    def error(self, problem: str) -> UserError:
        return UserError(f"The regression '{self.text}': {problem}")


def _split(text: str, mark: str) -> list[str]:
    """At each mark outside backticks."""
    return [part.strip() for part in re.split(rf"\{mark}(?=(?:[^`]*`[^`]*`)*[^`]*$)", text)]


def _term(text: str, functions: tuple[str, ...]) -> Term:
    if not text:
        raise UserError("a term is missing.")
    if not (match := _TERM.fullmatch(text)):
        raise UserError(
            f"'{text}' is not a term. A term is a name, or one function of a name, and terms are "
            "joined by +. For an interaction, add a column that holds it. Put a name that has "
            "marks such as + or : between backticks."
        )
    function = match["function"] or ""
    if function and function not in functions:
        raise UserError(f"{function}() cannot stand there. {nearest(function, functions)}")
    return Term(function, (match["inner"] or match["name"]).strip("`"))


def parse(text: str) -> Formula:
    text = text.strip()
    try:
        if len(text) > _LONGEST or len(sides := _split(text, "~")) != 2:
            raise UserError(f"a formula is short and has one ~, as in {_EXAMPLES}.")
        response = _term(sides[0], RESPONSE_FUNCTIONS)
        if response.function and response.name in PAIR_RESPONSES:
            raise UserError(f"write `{response.name}` alone: its effects are on a log scale.")
        functions = PAIR_FUNCTIONS if response.name in PAIR_RESPONSES else NODE_FUNCTIONS
        terms = [_term(part, functions) for part in _split(sides[1], "+") if part != "1"]
        if not terms:
            raise UserError("it needs a term after the ~.")
    except UserError as error:
        raise UserError(f"The regression '{text[:_LONGEST]}': {error}") from None
    return Formula(text, response, tuple(dict.fromkeys(terms)))
