"""Names of datasets and models, which become folders and Snakemake wildcards."""

import re
from collections.abc import Iterable

from likelynet.core.errors import UserError

# Snakemake gives these a meaning in a path, or cannot hand them to a cluster job intact.
_UNSAFE = re.compile(r"""[/\\{}<>,"'`$\x00-\x1f\x7f]""")
_RESERVED = {
    "dataset": {"paper", "logs", "benchmarks", "index.html", "readme.md"},
    "model": {
        *("measurements.npz", "dataset.json", "model_comparison.csv"),
        *("study.csv", "study.png", "study.pdf"),
    },
}
_LONGEST = 100


def safe(text: str) -> str:
    return _UNSAFE.sub("_", text).strip()


def check(kind: str, names: Iterable[str]) -> None:
    folded: dict[str, str] = {}
    for name in names:
        if unsafe := _UNSAFE.search(name):
            problem = f"it holds the character {unsafe[0]!r}"
        elif not name or name != name.strip() or name.startswith("."):
            problem = "it is empty, starts with a dot or has a space at one end"
        elif len(name.encode()) > _LONGEST:
            problem = f"it is longer than {_LONGEST} characters"
        elif name.casefold() in _RESERVED[kind]:
            problem = "the workflow keeps its own files under that name"
        elif name.casefold() in folded:
            problem = (
                f"another is called '{folded[name.casefold()]}', and they would share a folder"
            )
        else:
            folded[name.casefold()] = name
            continue
        raise UserError(f"A {kind} cannot be called '{name}': {problem}. Rename it.")
