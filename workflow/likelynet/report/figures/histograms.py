"""Panels that show how a quantity is spread over the pairs or the nodes."""

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullLocator, StrMethodFormatter

from likelynet.core.arrays import Floats
from likelynet.report.figures.network import precision_scale
from likelynet.report.figures.style import BLUE, INK, PRECISION_SHADES, say_empty
from likelynet.results.analysis import Analysis

_BINS = 20


def _draw_bars(axes: Axes, counts: Floats, edges: Floats, value: str, unit: str) -> None:
    middles = (edges[1:] + edges[:-1]) / 2
    sns.histplot(x=middles, weights=counts, bins=list(edges), color=BLUE, alpha=1, ax=axes)
    if counts.max() > 200 and counts.max() > 30 * np.median(counts[counts > 0]):
        axes.set(yscale="log", ylim=(0.6, counts.max() * 2))
        axes.yaxis.set_minor_locator(NullLocator())
        unit += " (log scale)"
    else:
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.set(xlabel=value, ylabel=unit)


def draw_counts(axes: Axes, counts: Floats) -> None:
    """A bar for each whole number, so for small counts only."""
    edges = np.arange(counts.max() + 2) - 0.5
    _draw_bars(axes, np.histogram(counts, edges)[0], edges, "Observed count", "Pairs")


def probability_counts(analysis: Analysis) -> tuple[Floats, Floats]:
    """How many possible pairs fall in each bin of probability, and the bins' edges."""
    edges = analysis.edges
    listed = edges["probability"][edges["status"] != "impossible"].to_numpy(float)
    counts, bins = np.histogram(listed.clip(0, 1), _BINS, (0, 1))
    if analysis.ties["silent_pairs_listed"]:  # so all the other pairs are improbable
        counts[0] += analysis.ties["possible_pairs"] - len(listed)
    return counts, bins


def draw_probabilities(axes: Axes, analysis: Analysis) -> None:
    _draw_bars(axes, *probability_counts(analysis), "Probability of a tie", "Pairs")


def draw_precision(axes: Axes, precision: Floats, drawn: Floats) -> None:
    """The bars take the shades of the `drawn` nodes' precisions, and so serve as their key."""
    known = precision[np.isfinite(precision)]
    counts, edges = np.histogram(known, _BINS, (0, 1) if np.ptp(known) < 1e-3 else None)
    _draw_bars(axes, counts, edges, "Precision of a node's reports", "Nodes")
    shades = PRECISION_SHADES(precision_scale(drawn)((edges[1:] + edges[:-1]) / 2))
    for bar, shade in zip(axes.patches, shades, strict=True):
        bar.set_facecolor(shade)


def draw_residuals(axes: Axes, analysis: Analysis) -> None:
    edges = analysis.edges
    residual = edges["residual"][edges["status"] == "observed"].to_numpy(float)
    residual = residual[np.isfinite(residual)]
    if not len(residual):
        return say_empty(axes, "No pair has a residual")
    reach = float(np.abs(residual).max()) or 1.0
    counts, bins = np.histogram(residual, 25, (-reach, reach))
    _draw_bars(axes, counts, bins, "Predicted minus observed", "Pairs")
    axes.axvline(0, color=INK, linestyle=":", linewidth=0.9)
    axes.locator_params("x", nbins=5)
