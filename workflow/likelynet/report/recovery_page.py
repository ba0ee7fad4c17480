"""The calibration plot and the page of a recovery run."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator
from scipy.stats import binom

from likelynet.core.wording import MISSING, counted, fixed, listing, number
from likelynet.report.figures import style
from likelynet.report.pages import write_page
from likelynet.report.tables import PageTable

Rows = Sequence[dict[str, Any]]

#: Intervals fall short if their coverage is below the first, and less likely than the second.
_POOR_COVERAGE, _BY_CHANCE = 0.9, 0.02


@style.theme()
def calibration_plot(bins: Rows) -> Figure:
    figure = style.blank(4.8, 4.4)
    if not bins:
        style.say_empty(figure.subplots(), "No recovery was run")
        return figure
    top, bottom = figure.subplots(2, sharex=True, height_ratios=[3.5, 1])
    claimed, found, error, pairs, low, high = (
        np.array([row[name] for row in bins])
        for name in ("probability", "frequency", "frequency_se", "pairs", "low", "high")
    )
    bars = np.minimum(2 * error, [found, 1 - found]).clip(0)
    top.plot([0, 1], [0, 1], "--", color=style.GREY, linewidth=1, label="perfect calibration")
    top.errorbar(
        claimed, found, bars, fmt="o", color=style.BLUE, label="found, ± 2 standard errors"
    )
    top.set(ylabel="Share that are true ties", xlim=(-0.03, 1.03), ylim=(-0.03, 1.03))
    top.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)
    bottom.bar(low, pairs, high - low, align="edge", color=style.GREY, ec="white", lw=0.3, log=True)
    bottom.set(xlabel="Edge probability", ylabel="Pairs", ylim=(0.7, None))
    bottom.yaxis.set_major_formatter("{x:,.0f}")
    bottom.minorticks_off()
    return figure


@style.theme()
def strength_plot(bins: Rows) -> Figure:
    figure = style.blank(4, 4.4)
    axes = figure.subplots()
    if not bins:
        style.say_empty(axes, "No recovery was run")
        return figure
    estimate, truth = ([row[name] for row in bins] for name in ("strength", "truth"))
    axes.loglog(estimate, estimate, "--", color=style.GREY, linewidth=1)
    axes.loglog(estimate, truth, "o", color=style.BLUE)
    axes.set(xlabel="Estimated strength", ylabel="Mean true strength")
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(LogLocator(subs=(1, 3)))
        axis.set_major_formatter("{x:g}")
    axes.minorticks_off()
    return figure


def strength_finding(scores: Rows) -> str:
    model, raw = scores
    return (
        f"The estimated strengths have a correlation of {fixed(model['correlation'], 2)} with the "
        f"true ones, and the raw index has {fixed(raw['correlation'], 2)}. Their root mean square "
        f"errors are {number(model['rmse'], 2)} and {number(raw['rmse'], 2)}."
    )


def _strength_table(scores: Rows) -> PageTable:
    rows = [[row["method"], fixed(row["correlation"], 3), number(row["rmse"])] for row in scores]
    return PageTable(["Method", "#Correlation with the truth", "#Root mean square error"], rows)


def coverage_finding(coverage: Rows) -> str:
    short = [
        f"{row['parameter']} ({row['coverage_95']:.0%})"
        for row in coverage
        if row["coverage_95"] < _POOR_COVERAGE
        and binom.cdf(round(row["coverage_95"] * row["intervals"]), row["intervals"], 0.95)
        < _BY_CHANCE
    ]
    if short:
        return f"The 95% intervals missed the truth too often for {listing(short)}."
    return "No parameter's 95% intervals missed the truth clearly more often than they should."


def score_finding(scores: Rows) -> str:
    model, *shortcuts = scores
    best = min(shortcuts, key=lambda row: row["brier"])
    excess, error = best["brier_excess"], best["brier_excess_se"]
    verdict = "not clearly different from"
    if abs(excess) > 2 * error:
        verdict = "better than" if excess > 0 else "worse than"
    return (
        f"By Brier score, the edge probabilities ({number(model['brier'])}) are {verdict} the best "
        f"shortcut, “{best['method']}” ({number(best['brier'])}). Calling a tie above probability "
        f"0.5 finds {_percent(model['recall'])} of the true ties, and "
        f"{_percent(model['precision'])} of the ties called are true."
    )


def _percent(share: float) -> str:
    return MISSING if np.isnan(share) else f"{share:.1%}".replace(".0%", "%")


def _coverage_table(coverage: Rows) -> PageTable:
    headings = ["Parameter", "#Intervals", "#Truth in 95%", "#Truth in 50%", "#Mean truth"]
    rows = [
        [
            row["parameter"],
            fixed(row["intervals"]),
            *(_percent(row[name]) for name in ("coverage_95", "coverage_50")),
            number(row["truth"]),
            *(number(row[name], 2) for name in ("bias", "rmse")),
        ]
        for row in coverage
    ]
    return PageTable([*headings, "#Bias", "#Root mean square error"], rows)


def _score_table(scores: Rows) -> PageTable:
    rows = [
        [
            row["method"],
            number(row["brier"]),
            *(fixed(row[name], 3) for name in ("f1", "precision", "recall")),
        ]
        for row in scores
    ]
    return PageTable(["Method", "#Brier score", "#F1", "#Precision", "#Recall"], rows)


def write(
    folder: Path,
    about: str,
    cautions: list[str],
    repeats: int,
    tables: dict[str, Rows],
    weighted: bool = False,
) -> None:
    """Write calibration.png and recovery.html. With no repeats, the page has the cautions alone."""
    coverage, scores = tables["coverage"], tables["scores"]
    finding, plot, table = score_finding, calibration_plot, _score_table
    if weighted:
        finding, plot, table = strength_finding, strength_plot, _strength_table
    write_page(
        folder / "recovery.html",
        "recovery.html",
        about=about,
        weighted=weighted,
        cautions=cautions,
        datasets=counted(repeats, "dataset"),
        findings=[coverage_finding(coverage), finding(scores)] if repeats else [],
        plot=style.save(plot(tables["calibration"]), folder / "calibration"),
        coverage=_coverage_table(coverage),
        scores=table(scores),
    )
