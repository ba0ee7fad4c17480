"""A user's half of a model: Stan functions whose arguments are matched by name."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, classify, ranges
from likelynet.core.errors import UserError, nearest
from likelynet.models.components import Component
from likelynet.models.parameters.parameter import Theta
from likelynet.models.user.declarations import (
    declared_data,
    declared_parameters,
    refuse_unused_data,
    user_source,
)
from likelynet.stan.interface import EngineError
from likelynet.stan.source import Source

Columns = Mapping[str, np.ndarray]

_RESERVED = {"n", "T", "U", "S", "M", "x", "effort", "weight", "k", "log_mu", "log_nu"}
# The interpreter's time to build a loop of random draws grows faster than the loop.
_DRAWS_IN_ONE_PROGRAM = 200


def signature(source: Source, function: str, path: str) -> list[tuple[str, str]]:
    """The type and name of each argument."""
    found = re.search(rf"\b(?:real|int)\s+{function}\s*\(([^)]*)\)\s*\{{", source.code("functions"))
    if not found:
        raise UserError(f"{path} must define `{function}` in its functions block.")
    arguments = [text.split() for text in re.split(r",(?![^\[]*\])", found[1]) if text.strip()]
    return [(" ".join(w for w in words[:-1] if w != "data"), words[-1]) for words in arguments]


def for_each_type(size: str, statement: str) -> str:
    return f"for (k in 1:T) {{\n  for (m in 1:{size}) {{\n    {statement}\n  }}\n}}"


def _sized(kind: str, sizes: list[str]) -> str:
    """An argument's type as a declaration needs it: `array[] vector` as `array[2] vector[3]`."""
    element = kind.rpartition("]")[2].strip()
    outer = kind.count(",") + 1 if "[" in kind else 0
    array = f"array[{', '.join(sizes[:outer])}] " if outer else ""
    return array + element + (f"[{', '.join(sizes[outer:])}]" if sizes[outer:] else "")


class UserFunctions:
    """`varying` are the arguments that differ from call to call, with their Stan types."""

    def __init__(
        self, half: Component, key: str, functions: list[str], varying: Mapping[str, str]
    ) -> None:
        self.path, self.varying = half.settings[key], varying
        self.source = user_source(half.settings, key)
        if "generated quantities" in self.source.blocks:
            raise UserError(
                f"{self.path} has generated quantities, which half a model does not. If it is a "
                "whole program, name it under `stan`."
            )
        for variable in self.source.variables("data", "parameters", "transformed parameters"):
            if variable.name in _RESERVED or variable.name in varying:
                raise UserError(
                    f"{self.path} declares `{variable.name}`, a name that likelynet supplies. "
                    "Remove the declaration, or choose another name."
                )
        sources = [user_source(half.settings, name) for name in half.settings["files"]]
        refuse_unused_data(half.settings.get("stan_data", {}), sources)
        self.parameters = declared_parameters(half, self.source)
        self.data = declared_data(half, self.source, self.path)
        self.constants = self.data | {"n": half.design.size}
        self.signatures = {name: signature(self.source, name, self.path) for name in functions}
        known = [*varying, *self.constants, "T", *(p.name for p in self.parameters)]
        for function, arguments in self.signatures.items():
            for _, name in arguments:
                if name not in known:
                    raise UserError(
                        f"{self.path}: the argument `{name}` of {function} is not a parameter, "
                        f"data, or a value that likelynet supplies. {nearest(name, known)}"
                    )
        self._compiled = cache(self._compile)

    def takes(self, *names: str) -> bool:
        return any(name in names for found in self.signatures.values() for _, name in found)

    def call(self, function: str, expressions: Mapping[str, str]) -> str:
        """A call in Stan, with `expressions` standing for the varying arguments."""
        arguments = [expressions.get(name, name) for _, name in self.signatures[function]]
        if function.endswith("_lpmf"):
            return f"{function}({arguments[0]} | {', '.join(arguments[1:])})"
        return f"{function}({', '.join(arguments)})"

    def _looped(self, function: str) -> tuple[list[tuple[str, str]], str]:
        """The arguments with the varying ones as arrays, and a call on their m-th elements."""
        arguments = [
            (f"array[] {self.varying[name]}" if name in self.varying else kind, name)
            for kind, name in self.signatures[function]
        ]
        return arguments, self.call(function, {name: f"{name}[m]" for name in self.varying})

    def _compile(self, function: str) -> Callable[[Mapping[str, Any]], Floats]:
        from likelynet.stan.stanli import compile_function

        arguments, call = self._looped(function)
        listed = "".join(f", {kind} {name}" for kind, name in arguments)
        loop = f"vector[M] each; for (m in 1:M) each[m] = {call}; return each;"
        source = self.source.only("functions").add(
            "functions", f"vector each_of(int M{listed}) {{ {loop} }}"
        )
        program = source.program({})
        try:
            return compile_function(program.text, "each_of")
        except EngineError as error:
            raise program.explain(error) from error

    def _arguments(self, function: str, theta: Theta, columns: Columns, rows: np.ndarray) -> dict:
        return {
            name: columns[name][rows].astype(int if self.varying[name] == "int" else float)
            if name in self.varying
            else (theta[name] if name in theta else self.constants[name])
            for _, name in self.signatures[function]
        }

    def _classes(self, function: str, columns: Columns) -> tuple[np.ndarray, np.ndarray]:
        used = [columns[name] for _, name in self.signatures[function] if name in self.varying]
        return classify(len(columns["k"]), used)

    def evaluate(self, function: str, theta: Theta, columns: Columns) -> Floats:
        """The function's value for each row of `columns`."""
        first, member_of = self._classes(function, columns)
        if not len(first):
            return np.zeros(0)
        arguments = {"M": len(first), **self._arguments(function, theta, columns, first)}
        try:
            return self._compiled(function)(arguments)[member_of]
        except EngineError as error:
            raise UserError(f"{self.path}: {function} failed: {error}") from error

    def draw(
        self, function: str, theta: Theta, columns: Columns, rng: np.random.Generator
    ) -> Floats:
        """A draw from an _rng function for each row of `columns`."""
        first, member_of = self._classes(function, columns)
        # Rows that are alike share one call, which is repeated.
        sizes = np.bincount(member_of)
        repeats = max(1, len(member_of) // (len(first) + 20))
        calls = -(-sizes // repeats)
        rows = np.repeat(first, calls)
        drawn = [
            self._repeat(
                function, self._arguments(function, theta, columns, part), len(part), repeats, rng
            )
            for part in np.split(
                rows, range(_DRAWS_IN_ONE_PROGRAM, len(rows), _DRAWS_IN_ONE_PROGRAM)
            )
            if len(part)
        ]
        pool = np.concatenate([np.zeros(0), *(part.T.ravel() for part in drawn)])
        result = np.empty(len(member_of))
        result[np.argsort(member_of, kind="stable")] = pool[
            ranges((np.cumsum(calls) - calls) * repeats, sizes)[1]
        ]
        return result

    def _repeat(
        self, function: str, values: dict, calls: int, repeats: int, rng: np.random.Generator
    ) -> Floats:
        from likelynet.stan.stanli import generate

        arguments, call = self._looped(function)
        source = self.source.only("functions").add("data", "int M;")
        for kind, name in arguments:
            sizes = ["M"] if name in self.varying else list(map(str, np.shape(values[name])))
            source.add("data", f"{_sized(kind, sizes)} {name};")
        source.add("generated quantities", f"array[M] int drawn; for (m in 1:M) drawn[m] = {call};")
        program = source.program(values | {"M": calls})
        try:
            return generate(program.text, program.data, "drawn", repeats, int(rng.integers(2**31)))
        except EngineError as error:
            raise UserError(f"{self.path}: {function} failed: {error}") from error
