"""The seven figures of Young, Cantwell and Newman (2021), drawn from our own results."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from likelynet.core.arrays import Floats
from likelynet.core.errors import UserError
from likelynet.posterior.networks import Network, Networks
from likelynet.report.figures import chains, checks, histograms, matrices, network
from likelynet.report.figures.selection import drawing
from likelynet.report.figures.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PINK,
    blank,
    panels,
    stamp,
    theme,
)
from likelynet.results.analysis import Analysis

_MARKED_PAIRS = {("9", "10"): ORANGE, ("1", "8"): PINK}


def _finished(figure: Figure, analysis: Analysis) -> Figure:
    if analysis.simulated:
        raise UserError(
            f"{analysis.folder} holds simulated data, which cannot stand in for the paper's."
        )
    return stamp(figure, analysis.cautions)


@theme()
def counts(dolphins: Analysis) -> Figure:
    """Figure 1."""
    titles = "Counts by pair", "Distribution of the counts"
    figure, (left, right) = panels(titles, 3.1)
    matrices.draw_matrix(left, matrices.matrix_of(dolphins), "observed", "Times seen together")
    left.set(xlabel="Dolphin", ylabel="Dolphin")
    histograms.draw_counts(right, dolphins.edges["observed"].to_numpy(float))
    right.set_xlabel("Times seen together")
    return _finished(figure, dolphins)


def _pairs_of(sample: Network, labels: Sequence[str]) -> set[frozenset[str]]:
    ends = zip(sample.source, sample.target, strict=True)
    return {frozenset((labels[i], labels[j])) for i, j in ends}


def contrasting_samples(dolphins: Analysis) -> list[set[frozenset[str]]]:
    """The first sampled network with the doubtful marked tie, and the first without it."""
    doubtful, labels = frozenset(list(_MARKED_PAIRS)[1]), dolphins.measurements.labels
    samples = [
        _pairs_of(sample, labels) for sample in Networks.load(dolphins.folder / "networks.npz")
    ]
    holding = next((ties for ties in samples if doubtful in ties), samples[0])
    return [holding, next((ties for ties in samples if doubtful not in ties), samples[-1])]


def _draw_sample(axes: Axes, ties: set[frozenset[str]], labels: list[str], points: Floats) -> None:
    ends = sorted(sorted(map(labels.index, pair)) for pair in ties)
    network.draw_lines(axes, points, ends, 0.9, GREY)
    for pair, colour in _MARKED_PAIRS.items():
        present = frozenset(pair) in ties
        line = points[[labels.index(label) for label in pair]].T
        axes.plot(
            *line, "-" if present else ":", color=colour, lw=2.6 if present else 1.2, zorder=1
        )
    network.draw_numbered_nodes(axes, points, labels, size=11)


@theme()
def samples_and_probabilities(dolphins: Analysis) -> Figure:
    """Figure 2."""
    figure = blank(3.6)
    grid = figure.subplot_mosaic("ac;bc", width_ratios=(1, 1.25))
    points, matrix = drawing(dolphins, aspect=2).points, matrices.matrix_of(dolphins)
    for name, ties in zip("ab", contrasting_samples(dolphins), strict=True):
        _draw_sample(grid[name], ties, matrix.labels, points)
    matrices.draw_matrix(grid["c"], matrix, "probability", "Probability of a tie")
    grid["c"].set(xlabel="Dolphin", ylabel="Dolphin", anchor="N")
    grid["a"].set_title("(a) Two sampled networks")
    grid["c"].set_title("(b) Edge probabilities")
    keys = []
    for pair, colour in _MARKED_PAIRS.items():
        matrices.mark_pair(grid["c"], matrix, pair, colour)
        probability = matrix.values("probability")[tuple(map(matrix.labels.index, pair))]
        name = f"Pair {pair[0]}\N{EN DASH}{pair[1]}: probability {probability:.2f}"
        keys.append(Line2D([], [], color=colour, linewidth=2.6, label=name))
    keys.append(Line2D([], [], color=INK, linestyle=":", label="Absent from this sample"))
    figure.legend(handles=keys, loc="outside lower center", ncols=3)
    return _finished(figure, dolphins)


@theme()
def sampling(dolphins: Analysis) -> Figure:
    """Figure 3."""
    figure = blank(3.5)
    left, right = figure.subfigures(1, 2, width_ratios=(1, 1.15), squeeze=False)[0]
    chains.draw_log_probability(left.subplots(), dolphins.log_probability)
    names = "lambda[0]", "lambda[1]", "rho"
    chains.draw_pair_plot(right, {name: dolphins.posterior.draws_of(name) for name in names})
    right.legend(handles=chains.keys(len(dolphins.log_probability)), loc="upper right")
    for part, title in (left, "(a) Log probability"), (right, "(b) Parameters"):
        part.suptitle(title, x=0.02, ha="left", fontsize=9)
    return _finished(figure, dolphins)


def _draw_predicted(axes: Axes, analysis: Analysis) -> None:
    checks.draw_predicted(axes, analysis.checks["examples"])
    checks.write_in_corner(axes, f"R² = {analysis.checks['r2']:.2f}")


def _draw_discrepancy(axes: Axes, analysis: Analysis) -> None:
    checks.draw_discrepancy(axes, analysis.discrepancy, "replicated")
    checks.write_in_corner(axes, f"p = {analysis.checks['p_value']:.3f}")


@theme()
def two_type_fit(dolphins: Analysis) -> Figure:
    """Figure 4."""
    figure, (left, right) = panels(["Replicated against observed counts", "Discrepancy"], 3.2)
    _draw_predicted(left, dolphins)
    _draw_discrepancy(right, dolphins)
    return _finished(figure, dolphins)


def type_boundaries(rates: Floats, shares: Floats) -> Floats:
    """The counts at which each Poisson type becomes more probable than the one before."""
    return (np.diff(rates) - np.diff(np.log(shares))) / np.diff(np.log(rates))


@theme()
def three_type_fit(dolphins: Analysis) -> Figure:
    """Figure 5."""
    titles = "Replicated against observed counts", "Inferred ties"
    figure, (left, right) = panels(titles, 3.2, width_ratios=(1, 1.15))
    _draw_predicted(left, dolphins)
    means = dolphins.parameters.set_index("parameter")["mean"]
    rates, shares = (
        np.array([means[f"{name}[{k}]"] for k in range(3)]) for name in ("lambda", "rho")
    )
    low, high = left.get_xlim()
    left.set_ylim(top=high * 1.08)  # room for the names of the ranges
    cuts = [low, *type_boundaries(rates, shares), high]
    for k, (name, colour) in enumerate([("No tie", ORANGE), ("Weak", GREY), ("Strong", BLUE)]):
        left.axvspan(cuts[k], cuts[k + 1], color=colour, alpha=0.14, linewidth=0, zorder=0)
        left.text(
            (cuts[k] + cuts[k + 1]) / 2,
            0.98,
            name,
            transform=left.get_xaxis_transform(),
            ha="center",
            va="top",
            fontsize=7.5,
            rotation=0 if k else 90,
        )
    names = ["weak tie", "strong tie"]
    keys = network.draw_typed_network(right, drawing(dolphins), dolphins.type_columns, names)
    right.legend(handles=keys, loc="upper center", bbox_to_anchor=(0.5, 0.02), ncols=3)
    return _finished(figure, dolphins)


@theme()
def school_fit(school: Analysis) -> Figure:
    """Figure 6."""
    figure = blank(3.4, width=3.5)
    axes = figure.subplots()
    _draw_discrepancy(axes, school)
    return _finished(figure, school)


@theme()
def school_network(school: Analysis) -> Figure:
    """Figure 7."""
    figure = blank(8.0)
    grid = figure.subplot_mosaic("aa;bc", height_ratios=(3.4, 1))
    keys = network.draw_network(grid["a"], drawing(school))
    grid["a"].legend(handles=keys, loc="upper center", bbox_to_anchor=(0.5, 0.01), ncols=3)
    histograms.draw_probabilities(grid["b"], school)
    precision = school.node_values("precision").to_numpy()
    histograms.draw_precision(grid["c"], precision, precision)
    grid["a"].set_title("(a) Friendships, with each student sized and shaded by precision")
    grid["b"].set_title("(b) Edge probabilities")
    grid["c"].set_title("(c) Precision")
    grid["c"].set(xlabel="Share of a student's nominations that are real", ylabel="Students")
    return _finished(figure, school)
