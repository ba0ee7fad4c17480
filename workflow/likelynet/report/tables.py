"""The tables of a report, as text."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from likelynet.core.wording import MISSING, chance, counted, estimate, fixed, number
from likelynet.report.glossary import metric_name, parameter_meaning
from likelynet.results.analysis import Analysis

_MOST_PARAMETERS = 60
_MOST_PAIRS = 15
_MOST_NODES = 10
_SKEWED = "A few sampled networks can pull a mean outside its interval."


@dataclass(frozen=True)
class PageTable:
    """A heading that starts with `#` is that of a column of numbers."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: list[str] = field(default_factory=list)
    title: str = ""


def _estimate_cells(row: Any) -> list[str]:
    mean, lower, upper = (estimate(value, row.sd) for value in (row.mean, row.lower, row.upper))
    return [mean, MISSING if lower == MISSING else f"{lower} to {upper}"]


def parameters(analysis: Analysis) -> PageTable:
    shared, model = analysis.shared_parameters, analysis.diagnostics["model"]
    rows = [
        [
            row.parameter,
            parameter_meaning(row.parameter, model),
            *_estimate_cells(row),
            fixed(row.ess_bulk),
            fixed(row.r_hat, 3),
        ]
        for row in shared.head(_MOST_PARAMETERS).itertuples()
    ]
    notes = [
        "Effective draws are the independent draws that the chains are worth: a few hundred "
        "suffice. R-hat compares the chains, and should be at most 1.01."
    ]
    if len(shared) > len(rows):
        notes.append(f"These are the first {len(rows)} of {len(shared):,} in parameters.csv.")
    data = analysis.measurements
    if (data.trials is not None or data.exposure is not None) and any(
        "Mean count" in row[1] for row in rows
    ):
        notes.append("Mean counts are for one unit of effort.")
    if len(analysis.effects) and analysis.weighted:
        notes.append("An effect of 0 is none, and one of 0.69 doubles a strength, or its odds.")
    elif len(analysis.effects):
        notes.append(
            "An effect is a change in the log odds of a tie: 0 is no effect, and 0.69 doubles "
            "the odds."
        )
    headings = ["Parameter", "Meaning", "#Mean", "#95% interval", "#Effective draws", "#R-hat"]
    return PageTable(headings, rows, notes)


def node_parameters(analysis: Analysis) -> PageTable:
    table = analysis.parameters
    columns = {
        name: table["mean"][table["parameter"].str.startswith(f"{name}[")]
        for name in analysis.node_parameters
    }
    if "precision" in analysis.ties["node_means"]:
        columns["precision"] = analysis.node_values("precision")
    rows = [
        [
            name,
            parameter_meaning(name, analysis.diagnostics["model"]),
            *map(number, means.agg(["mean", "min", "median", "max"])),
        ]
        for name, means in columns.items()
        if means.notna().any()
    ]
    headings = ["For each node", "Meaning", "#Mean", "#Least", "#Median", "#Most"]
    return PageTable(headings, rows, ["These summarise the nodes' own posterior means."])


def doubtful_pairs(analysis: Analysis) -> PageTable:
    """The pairs whose likeliest state is least sure, be the doubt over a tie or over its kind."""
    edges, kinds = analysis.edges, analysis.type_columns
    tie = edges[kinds].max(axis=1) if kinds else edges["probability"]
    sureness = tie.clip(lower=1 - edges["probability"])
    # Unobserved pairs share the network model's guess, and would crowd out the rest.
    measured = edges["status"] == "observed"
    doubtful = sureness[measured & (sureness < 0.9)]
    chosen = edges.loc[doubtful.nsmallest(_MOST_PAIRS).index]
    shown_kinds = [
        (c, n)
        for c, n in zip(kinds, analysis.type_names, strict=False)
        if (chosen[c] >= 0.01).any()
    ][:6]
    efforts = ["effort"] if "effort" in edges and edges["effort"][measured].nunique() > 1 else []
    rows = [
        [
            row["source"],
            row["target"],
            *(number(row[column]) for column in ("observed", *efforts)),
            chance(row["probability"]),
            *(chance(row[column]) for column, _ in shown_kinds),
        ]
        for row in chosen.to_dict("records")
    ]
    notes = []
    if len(doubtful) > len(rows):
        notes.append(f"These are the {len(rows)} least sure of {len(doubtful):,}; see edges.csv.")
    if kinds:
        notes.append("A sure tie is listed too if its kind is in doubt.")
    if (edges["status"] == "unobserved").any():
        notes.append(
            "Unobserved pairs are not listed, though they can count as in doubt: the network "
            "model alone gives their probability."
        )
    headings = [
        *(("From", "To") if analysis.ties["directed"] else ("Node", "Node")),
        "#Observed",
        *("#Effort" for _ in efforts),
        "#Probability of a tie",
        *(f"#{name.capitalize()}" for _, name in shown_kinds),
    ]
    return PageTable(headings, rows, notes)


def _is_skewed(row: Any) -> bool:
    return row.mean < row.lower - 1e-9 or row.mean > row.upper + 1e-9


def _remarks(row: Any) -> str:
    note = row.note if isinstance(row.note, str) else ""
    if isinstance(caution := getattr(row, "caution", None), str) and caution:
        note = f"Caution: {caution} {note}"
    if row.undefined > 0:
        note += f" Undefined on {fixed(row.undefined)} of {counted(row.networks, 'network')}."
    if _is_skewed(row):
        note += f" {_SKEWED}"
    return note.strip()


def metrics(analysis: Analysis) -> list[PageTable]:
    """A table for all ties, and one for each stronger kind."""
    tables = []
    for least, part in analysis.metrics.groupby("min_type") if len(analysis.metrics) else []:
        rows = [
            [
                metric_name(row.metric, analysis.weighted),
                *_estimate_cells(row),
                number(row.face_value),
                _remarks(row),
            ]
            for row in part.itertuples()
        ]
        headings = ["Metric", "#Mean", "#95% interval", "#Raw data", "Remarks"]
        filled = [c for c in range(5) if c < 3 or any(row[c] not in ("", MISSING) for row in rows)]
        title = ""
        if analysis.metrics["min_type"].nunique() > 1:
            stronger = " or more" if least < len(analysis.type_names) else ""
            kind = analysis.type_names[least - 1]
            title = "All ties" if least == 1 else f"Ties of the kind \u2018{kind}\u2019{stronger}"
        rows = [[row[c] for c in filled] for row in rows]
        tables.append(PageTable([headings[c] for c in filled], rows, title=title))
    return tables


def central_nodes(analysis: Analysis) -> list[PageTable]:
    """For each node metric, the nodes with the highest means."""
    tables = []
    for metric, leaders in analysis.leaders(_MOST_NODES).items():
        rows = [
            [row.node, *_estimate_cells(row), number(row.face_value), chance(row.top_probability)]
            for row in leaders.itertuples()
        ]
        side = " of its side" if analysis.ties["rows"] is not None else ""
        top = f"#Chance of the top {fixed(leaders['top_k'].max())}{side}"
        undefined = leaders["undefined"].max()
        notes = (
            [f"For some, undefined on up to {counted(undefined, 'network')}."] if undefined else []
        )
        if any(map(_is_skewed, leaders.itertuples())):
            notes.append(_SKEWED)
        headings = ["Node", "#Mean", "#95% interval", "#Raw data", top]
        tables.append(PageTable(headings, rows, notes, metric_name(metric, analysis.weighted)))
    return tables


def truth(analysis: Analysis) -> PageTable:
    """For simulated data, the known parameters beside their estimates."""
    means = dict(analysis.shared_parameters[["parameter", "mean"]].to_numpy())
    rows = []
    for name, value in analysis.measurements.provenance.get("truth", {}).items():
        if name in analysis.ties["node_means"]:
            rows.append(
                [
                    f"{name}, mean over nodes",
                    number(value),
                    number(analysis.ties["node_means"][name]),
                ]
            )
        elif name in means:
            rows.append([name, number(value), number(means[name])])
    return PageTable(["Parameter", "#Simulated", "#Estimated"], rows)


def provenance(analysis: Analysis) -> PageTable:
    facts, origin = analysis.diagnostics, analysis.measurements.provenance
    items = {
        "Input file": analysis.file_name,
        "SHA-256": origin.get("sha256"),
        "Dataset settings": origin.get("settings"),
        "Model settings": facts["model"],
        "Sampling settings": facts["sampling"],
    }
    rows = [
        [name, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)]
        for name, value in items.items()
        if value
    ]
    return PageTable(["Item", "Value"], rows)
