"""The package's modules and what each imports, found without importing them."""

import ast
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from likelynet.core.resources import PACKAGE


@cache
def modules() -> dict[str, Path]:
    found = {}
    for path in sorted(PACKAGE.rglob("*.py")):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        if parts[0] != "_checkout":
            found[".".join(["likelynet", *parts]).removesuffix(".__init__")] = path
    return found


@cache
def syntax_of(module: str) -> ast.Module:
    return ast.parse(modules()[module].read_bytes())


@cache
def imports_of(module: str) -> frozenset[str]:
    """The package's modules that `module` names in an import, wherever that stands."""
    found = set()
    for node in ast.walk(syntax_of(module)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            found |= {name if name in modules() else str(node.module) for name in names}
    return frozenset(found & modules().keys())


def reached_from(roots: Iterable[str], follow: Callable[[str], bool] = bool) -> set[str]:
    """`roots`, and what they import in turn, as far as `follow` allows."""
    found, waiting = set(), [root for root in roots if root in modules()]
    while waiting:
        if (module := waiting.pop()) not in found:
            found.add(module)
            waiting += filter(follow, imports_of(module))
    return found
