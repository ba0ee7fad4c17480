"""Each regression as sentences, a table and a panel of a figure."""

import textwrap
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from likelynet.core.wording import number
from likelynet.report.figures.intervals import draw_intervals
from likelynet.report.figures.lettering import lettering
from likelynet.report.figures.style import GREY, panels, theme
from likelynet.report.narration import Section
from likelynet.report.tables import PageTable
from likelynet.results.analysis import Analysis
from likelynet.results.answers import record

_MOST_PANELS = 12
_AXES = {"linear": "Effect", "log": "Effect on the log scale", "log odds": "Effect in log odds"}
METHOD = (
    "Regressions on pairs were fitted to each pair's measurements and effort, with a random effect "
    "for each node. Regressions on nodes were pooled by Rubin's rules over networks drawn given "
    "their variables."
)
_OPENING = (
    "Effects are estimated from each pair's measurements and effort, with an effect for each node, "
    "and the intervals carry the doubt about the network. They are associations, not causes."
)
CAPTION = "Each term's effect for one unit, with its 95% interval. The dashed line is no effect."


def _stored(analysis: Analysis) -> list[dict[str, Any]]:
    return record(analysis, "regressions").get("regressions", [])


def findings(analysis: Analysis) -> list[str]:
    return [f"`{each['formula']}`: {' '.join(each['sentences'])}" for each in _stored(analysis)]


def section(analysis: Analysis) -> Section | None:
    if not (stored := _stored(analysis)):
        return None
    parts: list[str | PageTable] = [_OPENING]
    for each, sentences in zip(stored, findings(analysis), strict=True):
        rows = [
            [e["term"], number(e["mean"]), f"{number(e['lower'])} to {number(e['upper'])}"]
            for e in each["effects"]
        ]
        headings = ["Term", f"#{_AXES[each.get('scale', 'linear')]}", "#95% interval"]
        parts += [sentences, PageTable(headings, rows)]
    return Section("regressions", "Regressions", parts, ["regressions"])


@theme()
def figure(analysis: Analysis) -> Figure | None:
    if not (shown := [each for each in _stored(analysis) if each["effects"]][-_MOST_PANELS:]):
        return None
    heights = [0.2 + 0.2 * (len(each["effects"]) - 1) for each in shown]
    titles = [textwrap.shorten(each["formula"], 80, placeholder=" …") for each in shown]
    drawn, stack = panels(titles, sum(heights) + 0.75 * len(shown), True, height_ratios=heights)
    for axes, each in zip(stack, shown, strict=True):
        effects = pd.DataFrame(each["effects"][1:])
        axes.axvline(0, color=GREY, linewidth=0.8, linestyle="--")
        draw_intervals(axes, effects, list(effects["term"]))
        axes.set_xlabel(_AXES[each["scale"]])
        axes.set_title(axes.get_title("left"), fontfamily=lettering(each["formula"]).families)
    return drawn
