"""What a user's Stan file declares: its parameters, and the data that it asks for."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np

from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.models.attributes import levels, numbers
from likelynet.models.components import Component
from likelynet.models.parameters.parameter import Parameter
from likelynet.stan.source import Line, Source, parse, without_comments

_OLD_ARRAY = re.compile(
    r"\b(?P<type>(?:int|real)(?:\s*<[^<>;]*>)?"
    r"|(?:\w*vector|matrix|simplex)(?:\s*<[^<>;]*>)?\s*\[[^\]]*\])"
    r"\s+(?P<name>[A-Za-z]\w*)\s*\[(?P<size>[^\]]*)\]"
)


def declared_parameters(half: Component, source: Source) -> list[Parameter]:
    nodes = range(half.design.size)
    return [
        half.per_node(variable.name, nodes, "node", in_file=True)
        if variable.sizes == ("n",)
        else Parameter(variable.name, in_file=True)
        for variable in source.variables("parameters", "transformed parameters")
        if variable.name != "Q"
    ]


def declared_data(
    half: Component, source: Source, path: str, supplied: Collection[str] = ()
) -> dict[str, Any]:
    """A value for each variable of the data block, from `stan_data` or a node attribute."""
    given, measurements = half.settings.get("stan_data", {}), half.design.data
    values = {}
    for variable in source.variables("data"):
        name = variable.name
        if name in given:
            values[name] = given[name]
        elif name in measurements.attributes and variable.sizes == ("n",):
            if "" in measurements.attributes[name]:
                raise UserError(f"{path} reads the node attribute '{name}', which some nodes lack.")
            categories = levels(measurements.attributes[name])[1] + 1
            values[name] = categories if variable.type == "int" else numbers(measurements, name)
        elif name not in supplied:
            raise UserError(
                f"{path} declares the data `{name}`. Give its value under `stan_data`"
                + (", or as a node attribute." if variable.sizes == ("n",) else ".")
            )
        if variable.type != "int" and name in values:
            values[name] = np.asarray(values[name], float)
    return values


def refuse_unused_data(given: Collection[str], sources: list[Source]) -> None:
    declared = {variable.name for source in sources for variable in source.variables("data")}
    for name in given:
        if name not in declared:
            raise UserError(f"stan_data.{name}: your Stan code declares no such data.")


def user_source(recipe: Settings, key: str) -> Source:
    lines = [Line(*line) for line in recipe["files"][key]]
    code = without_comments("\n".join(line.text for line in lines))
    if old := _OLD_ARRAY.search(code):
        origin = lines[code.count("\n", 0, old.start("name"))].origin
        raise UserError(
            f"{origin}: `{old['name']}[{old['size']}]` is Stan's old syntax for an array, which it "
            f"no longer takes. Write `array[{old['size']}] {old['type']} {old['name']}`."
        )
    return parse(lines)
