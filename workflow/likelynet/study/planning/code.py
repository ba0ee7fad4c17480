"""Checksums of what the package's code means, so that an upgrade reruns only what it changes.

Comments, docstrings, layout, dates and the folder of the installation count for nothing.
"""

import ast
import hashlib
import json
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

from likelynet.checks.choice import plan
from likelynet.core.errors import UserError
from likelynet.core.resources import PACKAGE, WORKFLOW
from likelynet.core.settings import Settings, with_defaults
from likelynet.core.storage import read_json, write_json
from likelynet.models.catalogue import CATALOGUE, module_of
from likelynet.models.recipe import sampler_module
from likelynet.study.planning.imports import modules, reached_from, syntax_of

_MEMORY = Path(".snakemake/likelynet/code.json")
#: The code that can change a draw.
_OF_DRAWS = re.compile(r"likelynet\.(data|stan|models|inference|core\.(arrays|randomness))\b")
#: Code that only chooses among the rest, and so changes with every new model.
_CHOOSERS = re.compile(r"likelynet\.(core\.version|models\.(catalogue|pairing|building|recipe))$")
_COMPONENT = re.compile(r"likelynet\.models\.(data|network|user)\.")
_PAGES = {"report", "index", "recovery"}


def of_fit(model: Settings) -> str:
    if plan.is_automatic(model):
        return _remembered(plan.AUTO, lambda: _checksum(_files_of_choice()))
    return _remembered(json.dumps(_roots(model)), lambda: _checksum(files_of_fit(model)))


def of_stage(stage: str) -> str:
    return _remembered(stage, lambda: _checksum(files_of_stage(stage)))


def _roots(model: Settings) -> list[str]:
    if model.get("ties") == "strength":
        return [sampler_module(model), "likelynet.models.strength.model"]
    if "stan" in model:
        return [sampler_module(model), "likelynet.models.user.whole"]
    return [sampler_module(model), *(module_of(role, model[role]) for role in CATALOGUE)]


def files_of_fit(model: Settings) -> set[Path]:
    """The sampler, the model's own components, what those import, and the Stan files they name."""

    def follow(module: str) -> bool:
        return bool(_OF_DRAWS.match(module) and not _CHOOSERS.match(module))

    sampler, *components = _roots(model)
    shared = reached_from([sampler], lambda other: follow(other) and not _COMPONENT.match(other))
    used = shared | reached_from(components, follow)
    names = {
        node.value
        for module in used
        for node in ast.walk(syntax_of(module))
        if isinstance(node, ast.Constant)
    }
    files = {modules()[module] for module in used}
    beside = (path for folder in {file.parent for file in files} for path in folder.glob("*.stan"))
    return files | {path for path in beside if path.stem in names}


def _files_of_choice() -> set[Path]:
    def follow(module: str) -> bool:
        return module.startswith(("likelynet.checks", "likelynet.data", "likelynet.posterior"))

    files = {modules()[name] for name in reached_from(["likelynet.checks.choice.choosing"], follow)}
    for data, own in product(("poisson", "binomial", "reporter"), plan.CANDIDATES.values()):
        files |= files_of_fit(with_defaults("model", {"data": data, **own}))
    return files


def files_of_stage(stage: str) -> set[Path]:
    roots, files = [f"likelynet.study.stages.{stage}"], set[Path]()
    if stage in _PAGES:
        files |= set(PACKAGE.glob("report/templates/*"))
    if stage == "paper":
        roots.append("likelynet.report.figures.paper")
        files |= set(WORKFLOW.glob("notebooks/*.ipynb"))
    used = reached_from(roots, lambda module: not _CHOOSERS.match(module))
    return files | {modules()[module] for module in used}


def _checksum(files: Iterable[Path]) -> str:
    return hashlib.sha256("".join(sorted(map(_meaning, files))).encode()).hexdigest()[:16]


@cache
def _meaning(path: Path) -> str:
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".py":
        text = _canonical(ast.parse(text))
    elif path.suffix == ".stan":
        text = " ".join(re.sub(r"//.*", "", text).split())
    return hashlib.sha256(text.encode()).hexdigest()


def _canonical(node: Any) -> str:
    """A syntax tree as text that, unlike `ast.dump`, is the same in every version of Python."""
    if isinstance(node, list):
        return "[" + ",".join(_canonical(item) for item in node if not _is_docstring(item)) + "]"
    if not isinstance(node, ast.AST):
        return ascii(node)
    fields = (f"{name}={_canonical(v)}" for name, v in ast.iter_fields(node) if v not in (None, []))
    return f"{type(node).__name__}({','.join(fields)})"


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


@cache
def _memory() -> dict[str, str]:
    """The checksums found for these very bytes. Parsing them all takes a second."""
    files = [*modules().values(), *PACKAGE.rglob("*.stan"), *PACKAGE.glob("report/templates/*")]
    files += WORKFLOW.glob("notebooks/*.ipynb")
    whole = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(files))).hexdigest()
    with suppress(UserError):
        if (known := read_json(_MEMORY))["package"] == whole:
            return known
    return {"package": whole}


def _remembered(key: str, find: Callable[[], str]) -> str:
    if key not in (known := _memory()):
        known[key] = find()
        if _MEMORY.parents[1].is_dir():
            with suppress(UserError):
                write_json(_MEMORY, known)
    return known[key]
