"""The figures that any analysis gets, whatever its model."""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from likelynet.report.figures import chains, checks, histograms, matrices, network
from likelynet.report.figures.intervals import draw_intervals
from likelynet.report.figures.selection import Drawing
from likelynet.report.figures.style import blank, letter, panels, theme
from likelynet.results.analysis import Analysis

MOST_MARGINALS = 3
MOST_EFFECTS = 30
_LEADERS = 10


def shared_legend(figure: Figure, row: list[Axes]) -> None:
    keys: dict[str, Artist] = {}
    for axes in row:
        handles, names = axes.get_legend_handles_labels()
        keys |= dict(zip(names, handles, strict=True))
    if keys:
        figure.legend(keys.values(), keys, loc="outside lower center", ncols=len(keys))


@theme()
def inferred_network(analysis: Analysis, picture: Drawing) -> Figure:
    """The network, beside the spread of the edge probabilities and of any precision."""
    with_precision = picture.precision is not None
    figure = blank(4.6 if len(picture.nodes) > 40 else 3.8)
    mosaic = "ab;ac" if with_precision else "ab;a."
    grid = figure.subplot_mosaic(
        mosaic if len(picture.nodes) > 40 or with_precision else "ab", width_ratios=(2.6, 1)
    )
    if analysis.type_columns:
        keys = network.draw_typed_network(
            grid["a"], picture, analysis.type_columns, analysis.type_names
        )
    else:
        keys = network.draw_network(grid["a"], picture)
    if keys:
        figure.legend(handles=keys, loc="outside lower left", ncols=5)
    grid["a"].set_title("(a) Network")
    histograms.draw_probabilities(grid["b"], analysis)
    grid["b"].set_title("(b) Edge probabilities")
    if picture.precision is not None:
        histograms.draw_precision(
            grid["c"], analysis.node_values("precision").to_numpy(), picture.precision
        )
        grid["c"].set_title("(c) Precision")
    return figure


def matrix_panels(matrix: matrices.Matrix, titles: list[str]) -> tuple[Figure, list[Axes], int]:
    """Two panels side by side, or stacked if the matrix is wide; and how many labels fit."""
    shape = len(matrix.rows) / len(matrix.columns)
    longest = min(max(map(len, matrix.labels)), 22)
    if shape > 0.6:
        return *panels(titles, 3.1 + 0.03 * longest * (len(matrix.rows) <= 32)), 32
    return *panels(titles, 1.6 + 0.09 * longest + 10 * max(shape, 0.15), stacked=True), 64


@theme()
def data_and_probabilities(matrix: matrices.Matrix) -> Figure:
    figure, (first, second), room = matrix_panels(matrix, ["Observed", "Inferred"])
    matrices.draw_matrix(first, matrix, "observed", "Count", room)
    matrices.draw_matrix(second, matrix, "probability", "Probability of a tie", room)
    return figure


@theme()
def residuals(analysis: Analysis, matrix: matrices.Matrix) -> Figure:
    figure, (first, second), room = matrix_panels(matrix, ["Residuals", "Their distribution"])
    matrices.draw_matrix(first, matrix, "residual", "Predicted minus observed", room)
    histograms.draw_residuals(second, analysis)
    return figure


@theme()
def discrepancy(analysis: Analysis) -> Figure:
    facts, table = analysis.checks, analysis.discrepancy
    titles = [
        "Counts" + ("" if facts["r2"] is None else f", R² = {facts['r2']:.2f}"),
        f"p = {facts['p_value']:.3f}",
        f"Marginal p = {facts['p_value_marginal']:.3f}",
    ]
    figure, row = panels(titles, 2.4)
    checks.draw_predicted(row[0], facts["examples"])
    checks.draw_discrepancy(row[1], table, "replicated")
    checks.draw_discrepancy(row[2], table, "replicated_marginal")
    return figure


@theme()
def distributions(analysis: Analysis) -> Figure:
    facts = analysis.checks | {
        f"fresh {k}": v for k, v in analysis.checks.get("structure", {}).items()
    }
    count = "Count"
    if analysis.weighted:
        count = analysis.ties["strengths"]["events"].capitalize()
    spreads = {
        "count_histogram": ("Counts", 1.1, count, "Measurements"),
        "degree_histogram": ("Degrees", 1.4, "Degree in the raw data", "Nodes"),
    }
    shares = {
        "reciprocity": ("Reciprocity", 0.6, "Share of reports returned"),
        "triangles": ("Triangles", 0.6, "Transitivity of the raw data"),
        "fresh triangles": ("Triangles", 0.6, "Triangles in the raw data"),
        "fresh spread": ("Totals", 0.6, "Spread of the nodes' totals"),
    }
    shown: dict[str, Any] = {k: v for k, v in (spreads | shares).items() if facts.get(k)}
    titles = [panel[0] for panel in shown.values()]
    if len(shown) > 3:
        figure = blank(4.8)
        upper, lower = figure.subfigures(2, 1, squeeze=False, height_ratios=(3, 2))[:, 0]
        row = [*upper.subplots(1, 2), *lower.subplots(1, len(shown) - 2)]
        letter(row, titles)
    else:
        widths = [panel[1] for panel in shown.values()] if len(shown) > 2 else None
        figure, row = panels(titles, 2.8, width_ratios=widths)
    for axes, (key, (_, _, *labels)) in zip(row, shown.items(), strict=True):
        draw = checks.draw_histogram_check if key in spreads else checks.draw_share_check
        draw(axes, facts[key], *labels)
    shared_legend(figure, row)
    return figure


def least_settled(analysis: Analysis) -> list[str]:
    """The parameters to plot: the first shared ones, or the worst if the fit did not converge."""
    table = analysis.shared_parameters.query("sd > 0")
    if table.empty or not analysis.diagnostics["converged"]:
        table = analysis.parameters.query("sd > 0").nlargest(MOST_MARGINALS, "r_hat")
    return list(table["parameter"][:MOST_MARGINALS])


@theme()
def sampling(analysis: Analysis) -> Figure:
    names = least_settled(analysis)
    figure = blank(2.2)
    widths = [2, *(1 for _ in names)]
    first, *rest = figure.subplots(1, len(widths), width_ratios=widths, squeeze=False)[0]
    chains.draw_log_probability(first, analysis.log_probability)
    for axes, name in zip(rest, names, strict=True):
        chains.draw_marginal(axes, name, analysis.posterior.draws_of(name))
    return figure


@theme()
def effects(analysis: Analysis) -> Figure:
    table = analysis.effects.head(MOST_EFFECTS)
    figure = blank(0.9 + 0.25 * len(table))
    axes = figure.subplots()
    draw_intervals(axes, table, [name[len("effect[") : -1] for name in table["parameter"]])
    axes.axvline(0, color="black", linestyle=":", linewidth=0.9)
    what = "log of the strength" if analysis.weighted else "log odds of a tie"
    axes.set_xlabel(f"Change in the {what}")
    return figure


@theme()
def centrality(analysis: Analysis, names: dict[str, str]) -> Figure:
    """The leading nodes by each metric in `names`, which gives the panels' titles."""
    leaders = analysis.leaders(_LEADERS)
    figure, row = panels(list(names.values()), 1.2 + 0.17 * max(len(leaders[m]) for m in names))
    for axes, metric in zip(row, names, strict=True):
        draw_intervals(axes, leaders[metric], list(leaders[metric]["node"]))
    shared_legend(figure, row)
    return figure
