"""What the posterior says about each node."""

from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.data.pairs.design import PairDesign
from likelynet.models.model import Model
from likelynet.models.parameters.draws import Draws


def node_estimates(model: Model, thetas: Draws) -> dict[str, Floats]:
    """Posterior means over nodes and observers, NaN for those who have no such parameter."""
    columns: dict[str, Floats] = {}

    def put(name: str, owners: Any, values: Floats) -> None:
        columns.setdefault(name, np.full(model.design.entries.people, np.nan))[list(owners)] = (
            values
        )

    for parameter in model.parameters:
        if parameter.owners is not None and parameter.name in thetas.variables:
            name = "eta" if parameter.name in ("eta_row", "eta_column") else parameter.name
            put(
                name,
                parameter.owners,
                thetas.variables[parameter.name].mean(0, dtype=float),
            )
    return columns


def node_means(estimates: dict[str, Floats]) -> dict[str, float]:
    return {name: float(np.nanmean(values)) for name, values in estimates.items()}


def node_table(
    design: PairDesign, outward: Floats, inward: Floats, estimates: dict[str, Floats]
) -> dict[str, Any]:
    """The columns of nodes.csv, from each node's expected ties as source and as target."""
    computed: dict[str, Any] = {}
    if design.data.rows is not None:
        computed["side"] = np.where(design.side, "column", "row")
    computed["expected_degree"] = outward + inward
    if design.directed:
        computed |= {"expected_out_degree": outward, "expected_in_degree": inward}
    computed |= {name: values[: design.size] for name, values in estimates.items()}
    attributes = {
        f"attribute_{name}" if name == "node" or name in computed else name: values
        for name, values in design.data.attributes.items()
    }
    return {"node": design.data.labels, **attributes, **computed}
