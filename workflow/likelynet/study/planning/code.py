"""Checksums of what the package's code means, so that an upgrade reruns only what it changes.

Comments, docstrings, layout, dates and the folder of the installation count for nothing.
"""

import ast
from functools import cache
from pathlib import Path
from typing import Any

from likelynet.core.resources import PACKAGE


@cache
def modules() -> dict[str, Path]:
    found = {}
    for path in sorted(PACKAGE.rglob("*.py")):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        if parts[0] != "_checkout":
            found[".".join(["likelynet", *parts]).removesuffix(".__init__")] = path
    return found


def _canonical(node: Any) -> Any:
    """A syntax tree as nested lists, the same in every version of Python."""
    if isinstance(node, list):
        return [_canonical(item) for item in node if not _is_docstring(item)]
    if not isinstance(node, ast.AST):
        return ascii(node)
    fields = [(name, value) for name, value in ast.iter_fields(node) if value not in (None, [])]
    return [type(node).__name__, *([name, _canonical(value)] for name, value in fields)]


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


@cache
def _tree(module: str) -> ast.Module:
    return ast.parse(modules()[module].read_bytes())


@cache
def imports_of(module: str) -> frozenset[str]:
    """The package's modules that `module` names in an import, wherever that stands."""
    found = set()
    for node in ast.walk(_tree(module)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            found |= {name if name in modules() else str(node.module) for name in names}
    return frozenset(found & modules().keys())
