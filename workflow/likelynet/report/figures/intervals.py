"""A panel of estimates with their credible intervals."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from likelynet.report.figures.lettering import lettering
from likelynet.report.figures.style import BLUE, INK, ORANGE


def draw_intervals(axes: Axes, table: pd.DataFrame, names: list[str]) -> None:
    """A line for each row's `lower` to `upper`, with its `mean` and any `face_value`."""
    places = np.arange(len(table))
    axes.hlines(places, table["lower"], table["upper"], color=BLUE, linewidth=1.6)
    axes.plot(table["mean"], places, "o", color=BLUE, markersize=4, label="Mean and 95% interval")
    if "face_value" in table and table["face_value"].notna().any():
        axes.plot(
            table["face_value"],
            places,
            "D",
            color=ORANGE,
            markersize=4,
            markeredgecolor=INK,
            markeredgewidth=0.4,
            zorder=1.5,
            label="Raw data at face value",
        )
    shown = lettering(names)
    axes.set_yticks(places, shown.texts, fontfamily=shown.families)
    axes.set_ylim(len(table) - 0.5, -0.5)
    axes.locator_params("x", nbins=4)
    axes.grid(axis="y", color="#EEEEEE")
