"""The data of the interactive network, which templates/explorer.js shows."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import to_hex

from likelynet.core.wording import MISSING, number
from likelynet.report.answers.colours import community_key
from likelynet.report.figures.network import precision_scale, type_colours
from likelynet.report.figures.selection import Drawing
from likelynet.report.figures.style import ORANGE, PALETTE, PRECISION_SHADES, SKY
from likelynet.report.glossary import metric_name
from likelynet.results.analysis import Analysis

_PIXELS_PER_UNIT = np.array([70, -70])  # a canvas counts y downward
_UNKNOWN = "#FFFFFF"


def _categories(name: str, values: list[str], palette: tuple[str, ...]) -> dict[str, Any]:
    # By length first, so that grade 7 comes before grade 10.
    levels = sorted(set(values) - {""}, key=lambda value: (len(value) * value.isdigit(), value))
    key = dict(zip(levels, palette, strict=False)) | ({"": _UNKNOWN} if "" in values else {})
    legend = [[level or "unknown", colour] for level, colour in key.items()]
    return {"name": name, "colours": [key[value] for value in values], "legend": legend}


def _colourings(analysis: Analysis, network: Drawing) -> list[dict[str, Any]]:
    options: list[dict[str, Any]] = []
    if (colours := network.colours) is not None:
        options.append(
            {"name": "community", "colours": colours.tolist(), "legend": community_key(colours)}
        )
    if network.second_side is not None:
        sides = ["columns" if second else "rows" for second in network.second_side]
        options.append(_categories("side", sides, (SKY, ORANGE)))
    if network.precision is not None:
        scale, shades = (
            precision_scale(network.precision),
            PRECISION_SHADES.with_extremes(bad=_UNKNOWN),
        )
        marks = scale.inverse(np.linspace(0, 1, 4))
        options.append(
            {
                "name": "precision",
                "colours": [to_hex(shade) for shade in shades(scale(network.precision))],
                "legend": [[f"{mark:.2f}", to_hex(shades(scale(mark)))] for mark in marks],
            }
        )
    for name, column in analysis.measurements.attributes.items():
        values = [column[node] for node in network.nodes.index]
        if 1 < len(set(values) - {""}) <= len(PALETTE):
            options.append(_categories(name, values, PALETTE))
    return [*options, {"name": "nothing", "colours": [SKY] * len(network.nodes), "legend": []}]


def _with_interval(row: Any) -> str:
    if pd.isna(row.mean):
        return MISSING
    return f"{number(row.mean)} ({number(row.lower, 2)} to {number(row.upper, 2)})"


def _details(analysis: Analysis, network: Drawing) -> list[tuple[str, list[str]]]:
    """What to tell of a chosen node: names, each with a text for every node."""
    chosen, labels = network.nodes.index, network.nodes["node"]
    details = [
        (name, [column[node] for node in chosen])
        for name, column in analysis.measurements.attributes.items()
    ]
    for name in "expected_degree", *analysis.ties["node_means"]:
        details.append(
            (
                metric_name(name) if "_" in name else name,
                [number(v) for v in analysis.node_values(name)[chosen]],
            )
        )
    if not analysis.node_metrics.empty:
        table = analysis.node_metrics
        table = table[(table["min_type"] == 1) & table["node"].isin(labels)]
        for metric, rows in table.groupby("metric", sort=False):
            texts = {row.node: _with_interval(row) for row in rows.itertuples()}
            details.append(
                (
                    metric_name(str(metric), analysis.weighted),
                    [texts.get(label, MISSING) for label in labels],
                )
            )
    return details


def _strengths(edges: pd.DataFrame) -> dict[str, list]:
    columns = edges[["strength", "strength_lower", "strength_upper"]].to_numpy(float)
    return {
        "share": np.round((columns[:, 0] / columns[:, 0].max(initial=0)) ** 0.7, 3).tolist(),
        "text": ["{} ({} to {})".format(*(number(v, 2) for v in row)) for row in columns],
    }


def explorer_data(analysis: Analysis, network: Drawing) -> dict[str, Any]:
    edges = network.edges[::-1]  # most probable first, so that a threshold keeps a prefix
    kinds = edges[analysis.type_columns].to_numpy(float)
    kind = kinds.argmax(axis=1) if kinds.size else np.zeros(len(edges), int)
    present, kind = np.unique(kind, return_inverse=True)
    names = [analysis.type_names[k] for k in present] if kinds.size else ["tie"]
    colours = map(to_hex, type_colours(len(names))) if len(names) > 1 else ["#444444"]
    observed = zip(edges["observed"], edges["status"], strict=True)
    return {
        "strengths": _strengths(edges) if analysis.weighted else None,
        "labels": list(network.nodes["node"]),
        "points": np.round(network.points * _PIXELS_PER_UNIT).astype(int).tolist(),
        "degrees": network.nodes["expected_degree"].map(lambda d: float(f"{d:.3g}")).tolist(),
        "squares": [] if network.second_side is None else (~network.second_side).tolist(),
        "details": _details(analysis, network),
        "colourings": _colourings(analysis, network),
        "directed": network.directed,
        "kinds": list(zip(names, colours, strict=True)),
        "ties": {
            "source": edges["i"].tolist(),
            "target": edges["j"].tolist(),
            # Rounded down, so that the slider's steps of 0.01 cut where the exact values do.
            "probability": (np.floor(edges["probability"] * 1e4 + 1e-6) / 1e4).tolist(),
            "observed": [number(n) if status == "observed" else status for n, status in observed],
            "kind": kind.tolist(),
        },
    }
