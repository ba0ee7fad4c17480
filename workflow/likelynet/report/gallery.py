"""Which figures a report has, and their captions."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

from likelynet.core.folder import FIGURES
from likelynet.report.answers.colours import CAPTION
from likelynet.report.figures import overview, strengths
from likelynet.report.figures.matrices import Matrix, matrix_of
from likelynet.report.figures.selection import LINES_A_NODE, Drawing
from likelynet.report.figures.style import save, stamp
from likelynet.report.glossary import metric_name
from likelynet.results.analysis import Analysis

#: Sharp on a dense screen and small enough to mail. The SVG is for print: a PDF with embedded
#: fonts would double the time of a report.
SCREEN_DPI = 200
_DISTRIBUTIONS = [
    "The data against the central 95% of the replicates. About one point in twenty may fall",
    "outside by chance. A run of them shows a feature that the model misses.",
]

Drawn = Iterator[tuple[str, Figure, list[str]]]


@dataclass(frozen=True)
class Picture:
    path: Path
    caption: str


def _matrix_remarks(analysis: Analysis, matrix: Matrix) -> list[str]:
    remarks = ["Grey cells have no value: the diagonal, and unobserved or impossible pairs."]
    if analysis.ties["directed"]:
        remarks.append("Ties run from the row to the column.")
    if analysis.ties["rows"] is not None:
        remarks.append("Nodes are sorted by expected degree.")
    if matrix.cropped:
        remarks.append(
            f"The matrix holds {len(matrix.labels)} well-connected nodes of the "
            f"{len(analysis.nodes):,}."
        )
    if not analysis.ties["edges_complete"]:
        remarks.append("Pairs with no count that edges.csv leaves out are white.")
    return remarks


def _drawing_remarks(network: Drawing) -> list[str]:
    return [CAPTION] * (network.colours is not None) + network.omissions


def _ties(analysis: Analysis, network: Drawing, matrix: Matrix) -> Drawn:
    lines = (
        "The ties that are more likely than not, each as its likeliest kind. The kind is in doubt "
        "where none reaches a probability of two thirds."
        if analysis.type_columns
        else "A tie is wider and darker the more probable it is."
    )
    caption = [f"(a) {lines}", *_drawing_remarks(network), "(b) Pairs near 0 or 1 are settled."]
    if not analysis.ties["silent_pairs_listed"]:
        caption.append("Only the pairs in edges.csv are counted.")
    if network.precision is not None:
        caption.append(
            "(c) Precision is the share of a node's reports that are real ties. It sets the size "
            f"{'and shade ' * (network.colours is None)}of the nodes in (a)."
        )
    yield "network", overview.inferred_network(analysis, network), caption
    caption = ["(a) Each pair's measurements, added up. (b) The probability that it has a tie."]
    yield (
        "matrices",
        overview.data_and_probabilities(matrix),
        caption + _matrix_remarks(analysis, matrix),
    )


def _strengths(analysis: Analysis, network: Drawing, matrix: Matrix) -> Drawn:
    caption = [
        "(a) A tie is wider the stronger it is. Only the strongest ties of pairs that were seen or",
        f"are probably preferred are drawn, up to {LINES_A_NODE} for each node.",
        *_drawing_remarks(network),
        "(b) Each pair's strength and 95% interval against its raw index, on square-root scales.",
        "A pair lies off the diagonal as far as its own data are too few to be trusted.",
    ]
    if len(analysis.edges) > strengths.MOST_POINTS:
        caption.append("The pairs with the highest index are shown, and a sample of the rest.")
    yield "network", strengths.inferred_network(analysis, network), caption
    caption = [f"(a) The {analysis.ties['strengths']['index']}. (b) The strength, on one scale."]
    remarks = _matrix_remarks(analysis, matrix)
    yield "matrices", strengths.index_and_strengths(matrix), caption + remarks
    caption = [
        "The strongest pairs, and nodes picked evenly from the most gregarious to the least."
    ]
    yield "leaders", strengths.leaders(analysis), caption
    yield "distributions", overview.distributions(analysis), _DISTRIBUTIONS


def _checks(analysis: Analysis, matrix: Matrix) -> Drawn:
    if analysis.checks.get("unavailable"):
        return
    caption = [
        "A replicate is a dataset simulated from the model. (a) If the model fits, replicated",
        "counts gather along the diagonal. (b) A discrepancy measures how far counts lie from",
        "their predictions; p is the share of draws above the diagonal, and near 0 it shows",
        "misfit. It leans toward 1, since the predictions were tuned to the data. (c) The same,",
        "with each replicate judged by predictions tuned to itself, which is fairer.",
    ]
    yield "discrepancy", overview.discrepancy(analysis), caption
    fresh = ["The last panels' replicates measure fresh networks from the network model."]
    caption = _DISTRIBUTIONS + fresh * bool(analysis.checks.get("structure"))
    yield "distributions", overview.distributions(analysis), caption
    caption = ["Blue pairs were seen less than predicted, and orange ones more."]
    caption += ["A block or stripe of one colour is structure that the model misses."]
    if not analysis.ties["edges_complete"]:
        caption.append("The distribution is that of the pairs in edges.csv.")
    yield (
        "residuals",
        overview.residuals(analysis, matrix),
        caption + _matrix_remarks(analysis, matrix),
    )


def _estimates(analysis: Analysis) -> Drawn:
    which = (
        "some parameters" if analysis.diagnostics["converged"] else "the least settled parameters"
    )
    caption = [
        f"The log probability of the draws, and the distributions of {which}, with a colour for",
        "each chain. Chains that agree lie level with one another and give the same shapes.",
    ]
    yield "chains", overview.sampling(analysis), caption
    if len(analysis.effects):
        caption = ["The effects of the covariates, with their 95% intervals."]
        if len(analysis.effects) > overview.MOST_EFFECTS:
            caption.append(f"Only the first {overview.MOST_EFFECTS} are drawn.")
        yield "effects", overview.effects(analysis), caption
    if names := {
        metric: metric_name(metric, analysis.weighted) for metric in list(analysis.leaders(1))[:2]
    }:
        caption = ["The leading nodes. Where intervals overlap widely, their order is not settled."]
        yield "centrality", overview.centrality(analysis, names), caption


def draw_all(analysis: Analysis, network: Drawing) -> dict[str, Picture]:
    """Write the analysis's figures/ folder."""
    folder, matrix = analysis.folder / "figures", matrix_of(analysis)
    for name in FIGURES:  # an earlier model's figure must not pass for this one's
        for suffix in "png", "svg":
            (folder / f"{name}.{suffix}").unlink(missing_ok=True)
    parts = [_ties(analysis, network, matrix), _checks(analysis, matrix), _estimates(analysis)]
    if analysis.weighted:
        parts[:2] = [_strengths(analysis, network, matrix)]
    return {
        name: Picture(
            save(stamp(figure, analysis.cautions), folder / name, SCREEN_DPI, "svg"),
            " ".join(caption),
        )
        for part in parts
        for name, figure, caption in part
    }
