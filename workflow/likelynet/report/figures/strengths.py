"""The figures of a network of strengths."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from likelynet.core.arrays import evenly
from likelynet.core.wording import number
from likelynet.posterior.strength.tables import CLEAR
from likelynet.report.figures import matrices, network
from likelynet.report.figures.intervals import draw_intervals
from likelynet.report.figures.overview import matrix_panels, shared_legend
from likelynet.report.figures.selection import Drawing, strongest
from likelynet.report.figures.style import BLUE, GREY, INK, blank, panels, theme
from likelynet.results.analysis import Analysis

MOST_POINTS = 600
_LEADERS = 15


def raw_index(edges: pd.DataFrame) -> pd.Series:
    return edges["observed"] / edges["effort"].where(edges["effort"] > 0)


def _colours(analysis: Analysis, edges: pd.DataFrame) -> np.ndarray:
    return np.where((edges["probability"] > CLEAR) & (not analysis.no_network), BLUE, GREY)


def _draw_strengths(axes: Axes, analysis: Analysis, picture: Drawing) -> list[Line2D]:
    edges = strongest(picture.edges, len(picture.nodes))[::-1]
    top = edges["strength"].max()
    widest = float(np.clip(60 / np.sqrt(len(edges) + 1), 1.2, 4))
    if len(edges):
        widths = widest * (0.04 + 0.96 * (edges["strength"] / top) ** 0.7).to_numpy(float)
        ends, colours = edges[["i", "j"]], _colours(analysis, edges)
        network.draw_lines(axes, picture.points, ends, widths, colours, picture.directed)
    keys = [
        Line2D([], [], lw=widest * (0.04 + 0.96 * share**0.7), c=GREY, label=label)
        for share in (0.1, 1)
        if (label := f"Strength {number(share * top, 2)}")
    ]
    if not analysis.no_network:
        keys.append(Line2D([], [], lw=widest / 2, c=BLUE, label="Clearly preferred"))
    return keys + network.draw_nodes(axes, picture)


def _draw_against_index(axes: Axes, analysis: Analysis) -> None:
    edges = analysis.edges.assign(raw=raw_index(analysis.edges)).dropna(subset="raw")
    edges = edges.sort_values(["raw", "strength"], ascending=False, kind="stable")
    rest = np.arange(MOST_POINTS // 3, len(edges))
    spaced = rest[evenly(min(2 * MOST_POINTS // 3, len(rest)), len(rest))] if len(rest) else rest
    edges = edges.iloc[np.r_[: min(MOST_POINTS // 3, len(edges)), spaced]]
    raw, colours = edges["raw"], _colours(analysis, edges)
    ends = edges["strength_lower"], edges["strength_upper"]
    axes.vlines(raw, *ends, colours.tolist(), lw=0.5, alpha=0.3)
    axes.scatter(raw, edges["strength"], s=5, c=colours, linewidths=0, zorder=3)
    top = 1.03 * max(raw.max(), edges["strength_upper"].max())
    axes.plot([0, top], [0, top], ":", color=INK, linewidth=0.9)
    # Square roots spread out the many weak pairs, and keep the zeros.
    scale = (lambda x: np.sign(x) * np.sqrt(np.abs(x)), lambda x: x * np.abs(x))
    ticks = [float(f"{top * share:.1g}") for share in (0, 0.06, 0.3, 0.7)]
    for set_scale, axis in (axes.set_xscale, axes.xaxis), (axes.set_yscale, axes.yaxis):
        set_scale("function", functions=scale)
        axis.set_ticks(ticks, [number(tick, 1) for tick in ticks])
    index = analysis.ties["strengths"]["index"]
    axes.set(xlim=(-top / 900, top), ylim=(-top / 900, top), ylabel="Strength")
    axes.set_xlabel(index.capitalize())
    axes.set_box_aspect(1)


@theme()
def inferred_network(analysis: Analysis, picture: Drawing) -> Figure:
    figure = blank(4.6 if len(picture.nodes) > 40 else 3.8)
    first, second = figure.subplots(1, 2, width_ratios=(2.1, 1))
    second.set_anchor("N")
    figure.legend(
        handles=_draw_strengths(first, analysis, picture), loc="outside lower left", ncols=5
    )
    _draw_against_index(second, analysis)
    first.set_title("(a) Network")
    second.set_title("(b) Against the raw index")
    return figure


@theme()
def index_and_strengths(matrix: matrices.Matrix) -> Figure:
    figure, (first, second), room = matrix_panels(matrix, ["Observed", "Inferred"])
    matrix.edges["raw"] = raw_index(matrix.edges)
    top = float(matrix.edges["strength"].max())
    matrices.draw_matrix(first, matrix, "raw", "Raw index", room, top)
    matrices.draw_matrix(second, matrix, "strength", "Strength", room, top)
    return figure


def gregariousness_columns(analysis: Analysis) -> list[str]:
    return list(analysis.ties["node_means"])


@theme()
def leaders(analysis: Analysis) -> Figure:
    """The strongest pairs, and the nodes from the most gregarious to the least."""
    edges = analysis.edges.query("status == 'observed'").nlargest(_LEADERS, "strength")
    names = gregariousness_columns(analysis)
    titles = ["The strongest pairs", *(name.replace("_", " ").capitalize() for name in names)]
    figure, (first, *rest) = panels(titles, 3.5)
    joint = " \N{RIGHTWARDS ARROW} " if analysis.ties["directed"] else " \N{EN DASH} "
    ends = {"mean": "strength", "lower": "strength_lower", "upper": "strength_upper"}
    table = pd.DataFrame({key: edges[column] for key, column in ends.items()})
    labels = [joint.join(end[:10] for end in pair) for pair in edges[["source", "target"]].values]
    draw_intervals(first, table.assign(face_value=raw_index(edges)), labels)
    for axes, name in zip(rest, names, strict=True):
        nodes = analysis.nodes.sort_values(name, ascending=False, kind="stable")
        nodes = nodes.iloc[np.unique(np.linspace(0, len(nodes) - 1, _LEADERS).round().astype(int))]
        ends = {"mean": name, "lower": f"{name}_lower", "upper": f"{name}_upper"}
        draw_intervals(axes, pd.DataFrame({k: nodes[c] for k, c in ends.items()}), [*nodes["node"]])
        axes.axvline(1, color=INK, linestyle=":", linewidth=0.9)
    shared_legend(figure, [first])
    return figure
