"""Panels that draw a network as nodes and lines."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize, to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from likelynet.core.arrays import Floats
from likelynet.report.answers.colours import community_key
from likelynet.report.figures.lettering import lettering
from likelynet.report.figures.selection import Drawing
from likelynet.report.figures.style import BLUE, GREY, INK, ORANGE, PRECISION_SHADES, SKY

_LABELLED_UP_TO = 40
_ARROWS_UP_TO = 400


def _frame(axes: Axes, points: Floats) -> None:
    axes.update_datalim(np.r_[points - 0.35, points + 0.35])
    axes.margins(0.02)
    axes.autoscale_view()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def draw_lines(
    axes: Axes, points: Floats, ends: Any, width: Any, colour: Any, directed: bool = False
) -> None:
    """A line for each row of `ends`, with an arrowhead if it is directed and there is room."""
    segments = points[np.asarray(ends, int).reshape(-1, 2)]
    axes.add_collection(LineCollection(list(segments), linewidths=width, colors=colour, zorder=1))
    if directed and 0 < len(segments) <= _ARROWS_UP_TO:
        # The heads stand two thirds along, clear of the nodes and of the opposite arc's head.
        start, step = segments[:, 0], segments[:, 1] - segments[:, 0]
        along = 0.14 * step / np.maximum(np.hypot(*step.T), 1e-9)[:, None]
        across, tip = 0.4 * along[:, ::-1] * [1, -1], start + 0.7 * step
        heads = np.stack([tip - along + across, tip, tip - along - across], axis=1)
        axes.add_collection(LineCollection(list(heads), linewidths=width, colors=colour, zorder=1))


def _write_labels(
    axes: Axes, points: Floats, labels: Sequence[str], lift: float, **style: Any
) -> None:
    shown = lettering(labels)
    style |= {"ha": "center", "va": "center", "fontfamily": shown.families}
    for text, (x, y) in zip(shown.texts, points, strict=True):
        axes.annotate(text, (x, y), (0, lift), textcoords="offset points", **style)


def draw_numbered_nodes(
    axes: Axes, points: Floats, labels: Sequence[str], size: float = 13
) -> None:
    """Circles, `size` points across, with labels of one or two characters inside."""
    axes.scatter(
        points[:, 0], points[:, 1], s=size**2, c="white", edgecolors=INK, linewidths=0.7, zorder=2
    )
    _write_labels(axes, points, labels, -0.4, fontsize=0.56 * size)
    _frame(axes, points)


def precision_scale(precision: Floats) -> Normalize:
    """The range of the shades, which the network shares with the histogram that is its key."""
    low, high = np.nanmin(precision), np.nanmax(precision)
    return Normalize(low, high) if high - low > 1e-3 else Normalize(0, 1)


def draw_nodes(axes: Axes, network: Drawing) -> list[Line2D]:
    count, labels = len(network.nodes), list(network.nodes["node"])
    area = float(np.clip(14_000 / count, 4, 70))
    style: dict[str, Any] = {"edgecolors": INK, "linewidths": 0.25, "zorder": 2}
    keys, colours = [], network.colours
    if colours is not None:
        keys = [
            Line2D([], [], ls="", marker="o", color=c, label=n) for n, c in community_key(colours)
        ]
    if network.second_side is not None:
        for side, marker, colour, name in (0, "s", ORANGE, "rows"), (1, "o", SKY, "columns"):
            points = network.points[network.second_side == side]
            fill = colour if colours is None else colours[network.second_side == side]
            axes.scatter(points[:, 0], points[:, 1], s=area, c=fill, marker=marker, **style)
            colour = colour if colours is None else GREY
            keys.append(
                Line2D([], [], ls="", marker=marker, color=colour, label=f"Nodes in {name}")
            )
    elif (precision := network.precision) is not None:
        scaled = np.ma.filled(precision_scale(precision)(precision), np.nan)
        shades = PRECISION_SHADES.with_extremes(bad="white")(scaled) if colours is None else colours
        sizes = area * (0.25 + 1.3 * np.nan_to_num(scaled, nan=0.2))
        axes.scatter(network.points[:, 0], network.points[:, 1], s=sizes, c=shades, **style)
    elif colours is None and count <= _LABELLED_UP_TO and max(map(len, labels)) <= 2:
        draw_numbered_nodes(axes, network.points, labels)
        return keys
    else:
        fill = SKY if colours is None else colours
        axes.scatter(network.points[:, 0], network.points[:, 1], s=area, c=fill, **style)
    if count <= _LABELLED_UP_TO:
        halo = [withStroke(linewidth=2, foreground="white")]
        _write_labels(axes, network.points, labels, 9, fontsize=7, path_effects=halo)
    _frame(axes, network.points)
    return keys


def type_colours(count: int) -> list[Any]:
    return [GREY, BLUE] if count == 2 else list(sns.color_palette("crest", count))


def draw_network(axes: Axes, network: Drawing) -> list[Line2D]:
    """Ties as wide and as dark as they are probable. Returns the entries of a legend."""
    scale = float(np.clip(30 / np.sqrt(len(network.edges) + 1), 0.3, 1.4))

    def look(probability: Floats) -> tuple[Floats, Floats]:
        return scale * (0.25 + 1.1 * probability), to_rgba_array(
            "#444444", 0.28 + 0.62 * probability
        )

    if len(network.edges):
        width, colour = look(network.edges["probability"].to_numpy(float))
        draw_lines(axes, network.points, network.edges[["i", "j"]], width, colour, network.directed)
    levels = np.array([0.1, 0.5, 1.0])
    keys = [
        Line2D([], [], linewidth=width, color=colour, label=f"Probability {level:g}")
        for level, width, colour in zip(levels, *look(levels), strict=True)
    ]
    return keys + draw_nodes(axes, network)


def draw_typed_network(
    axes: Axes, network: Drawing, columns: list[str], names: list[str]
) -> list[Line2D]:
    """The probable ties, each as its likeliest kind. Returns the entries of a legend."""
    edges = network.edges[network.edges["probability"] > 0.5]
    chances = edges[columns].to_numpy(float)
    kind, sure = chances.argmax(axis=1), chances.max(axis=1) >= 2 / 3
    present = np.unique(kind[sure])
    scale = float(np.clip(20 / np.sqrt(len(edges) + 1), 0.3, 1))
    widths = scale * np.linspace(0.8, 2.8, len(present))
    looks = [
        (sure & (kind == k), width, colour, names[k].capitalize())
        for k, width, colour in zip(present, widths, type_colours(len(present)), strict=True)
    ]
    looks.append((~sure, 1.6 * scale, ORANGE, "Kind in doubt"))
    keys = []
    for rows, width, colour, name in looks:
        if rows.any():
            ends = edges[["i", "j"]][rows]
            draw_lines(axes, network.points, ends, width, colour, network.directed)
            keys.append(Line2D([], [], linewidth=width, color=colour, label=name))
    return keys + draw_nodes(axes, network)
