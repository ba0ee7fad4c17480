"""What changed between periods."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from likelynet.core.wording import chance, counted, fixed, listing, number
from likelynet.report.figures.intervals import draw_intervals
from likelynet.report.figures.lettering import lettering
from likelynet.report.figures.style import GREY, blank, theme
from likelynet.report.glossary import metric_name
from likelynet.report.narration import Section
from likelynet.report.tables import PageTable
from likelynet.results.analysis import Analysis
from likelynet.results.answers import record
from likelynet.results.verdicts import read_verdict

Comparison = dict[str, Any]

_MOST_SHOWN, _ACROSS = 12, 3
_MATCHED = {
    "effort": "with each pair's effort cut to the lesser of the two",
    "sightings": "with groups left out at random until the sightings are equal",
    "totals": "and, as the file states no effort, at equal totals, so that no overall rise or fall "
    "can show",
    "": "at whatever effort each had",
}
_STABILITY = {
    "jaccard": "the share of the ties in either that are in both",
    "correlation": "the correlation between a pair's two strengths",
}
METHOD = (
    "Each period was fitted alone, and metrics were compared among the nodes present in both, "
    "after thinning the data to equal effort where that was possible."
)
CAPTION = (
    "The later period's value less the earlier one's, with its 95% interval, for the same nodes at "
    "the same effort. The dashed line is no change."
)


def _stored(analysis: Analysis) -> dict[str, Any]:
    return record(analysis, "changes") if analysis.measurements.periods else {}


def _clear(row: dict[str, Any]) -> bool:
    return not row["lower"] <= 0 <= row["upper"]


def _finding(each: Comparison) -> str:
    opening = f"From {each['from']} to {each['to']}:"
    if "failure" in each:
        return f"{opening} not compared. {each['failure']}"
    moved = [
        f"{metric_name(row['metric']).lower()} {'rose' if row['mean'] > 0 else 'fell'}"
        for row in filter(_clear, each["metrics"])
    ]
    stable = each["stability"]
    return (
        f"{opening} {listing(moved) or 'no metric clearly changed'}. Corrected for noise, "
        f"{_STABILITY[stable['measure']]} is {fixed(stable['estimate'], 2)} (95% interval "
        f"{fixed(stable['lower'], 2)} to {fixed(stable['upper'], 2)}), where the raw data give "
        f"{fixed(stable['raw'], 2)}. {counted(each['changed_pairs'], 'pair')} more likely changed "
        "than not."
        + " A fit did not converge, so do not use these numbers yet."
        * (not each["converged"])
    )


def findings(analysis: Analysis) -> list[str]:
    stored = _stored(analysis)
    failed = [p for p in stored.get("periods", []) if "failure" in p]
    return [f"The period {p['name']} could not be analysed. {p['failure']}" for p in failed] + [
        _finding(each) for each in stored.get("comparisons", [])[:_MOST_SHOWN]
    ]


def _periods(analysis: Analysis, periods: list[dict[str, Any]]) -> PageTable:
    rows = []
    for period in periods:
        found = period.get("failure")
        if not found:
            verdict = read_verdict(analysis.folder / period["folder"])
            found = " ".join(f"{finding.headline}." for finding in verdict.findings)
        page = f"{period['folder']}/report.html" if "folder" in period else ""
        rows.append([period["name"], fixed(period["nodes"]), found, page])
    return PageTable(["Period", "#Nodes", "Verdict", "Its own report"], rows)


def _metrics(each: Comparison) -> PageTable:
    rows = [
        [
            metric_name(row["metric"]),
            *(number(row[key]) for key in ("before", "after", "mean")),
            f"{number(row['lower'])} to {number(row['upper'])}",
            "yes" * _clear(row),
        ]
        for row in each["metrics"]
    ]
    note = (
        f"Among the {counted(each['nodes'], 'node')} present in both, "
        f"{_MATCHED[each['matched_by']]}. That keeps {each['kept'][0]:.0%} of the first and "
        f"{each['kept'][1]:.0%} of the second, so the values can differ from the periods' own."
    )
    headings = ["Metric", f"#{each['from']}", f"#{each['to']}", "#Change", "#95% interval", "Clear"]
    return PageTable(headings, rows, [note])


def _pairs(each: Comparison) -> PageTable:
    rows = [
        [
            *(pair[key] for key in ("source", "target", "change")),
            chance(pair["probability"]),
            *(number(pair[key]) for key in ("index_before", "index_after")),
        ]
        for pair in each["changed"]
    ]
    notes = ["The likeliest changes. changed_pairs.csv has them all."]
    if each["stability"]["measure"] == "correlation":
        notes.append("A change is at least a doubling or a halving, beyond what all pairs share.")
    headings = ["Node", "Node", "Change", "#Probability", "#Raw index before", "#Raw index after"]
    return PageTable(headings, rows, notes)


def section(analysis: Analysis) -> Section | None:
    if not (stored := _stored(analysis)):
        return None
    opening = (
        "Each period was analysed with this page's model. The rest of the page pools them all."
    )
    parts: list[str | PageTable] = [opening, _periods(analysis, stored["periods"])]
    for each in stored["comparisons"][:_MOST_SHOWN]:
        parts += [_finding(each), *([] if "failure" in each else [_metrics(each), _pairs(each)])]
    if len(stored["comparisons"]) > _MOST_SHOWN:
        parts.append("changes.csv has the later periods too.")
    return Section("periods", "Changes", parts, ["changes"])


@theme()
def figure(analysis: Analysis) -> Figure | None:
    shown = _stored(analysis).get("comparisons", [])[:_MOST_SHOWN]
    rows = [
        row | {"step": f"{c['from']} → {c['to']}"} for c in shown for row in c.get("metrics", [])
    ]
    if not rows:
        return None
    metrics = list(pd.DataFrame(rows).groupby("metric", sort=False))
    down = -(-len(metrics) // _ACROSS)
    drawn = blank(0.2 + down * (0.65 + 0.18 * len(shown)))
    for place, (metric, table) in enumerate(metrics):
        axes, title = drawn.add_subplot(down, _ACROSS, place + 1), metric_name(str(metric))
        axes.axvline(0, color=GREY, linewidth=0.8, linestyle="--")
        draw_intervals(axes, table, list(table["step"]))
        axes.set_title(title[:40], fontfamily=lettering(title).families)
        axes.tick_params(labelleft=place % _ACROSS == 0 or len(table) < len(shown))
    return drawn
