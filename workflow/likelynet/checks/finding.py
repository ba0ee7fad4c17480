"""One box at the top of a report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

#: The content of one of an analysis's JSON files.
Facts = Mapping[str, Any]


@dataclass(frozen=True)
class Finding:
    level: Literal["good", "caution", "bad", "neutral"]
    headline: str
    detail: str
    advice: list[str] = field(default_factory=list)
