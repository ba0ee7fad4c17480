"""Which groups exist."""

from collections import Counter
from typing import Any

import pandas as pd

from likelynet.core.wording import chance, counted, equals_chance, fixed
from likelynet.metrics.catalogue import MOST_CATEGORIES
from likelynet.report.narration import Section
from likelynet.report.tables import PageTable
from likelynet.results.analysis import Analysis
from likelynet.results.answers import found_communities, record

_MOST_ROWS, _MOST_MEMBERS, _MOST_ATTRIBUTES = 15, 12, 3
_SURE = 0.8
_CHANCE = {
    "networks": "networks with the same degrees",
    "groups": "groups of the same sizes with their members shuffled",
}
METHOD = (
    "Communities were sought as a consensus of the Leiden algorithm over sampled networks, and "
    "their modularity was tested against a null that keeps the nodes' degrees or sightings."
)


def _comparison(test: dict[str, Any]) -> str:
    return (
        f"Modularity is {fixed(test['modularity'], 2)}, against {fixed(test['by_chance'], 2)} for "
        f"{_CHANCE[test['tested']]} ({equals_chance('p', test['p_value'])})."
    )


def _finding(analysis: Analysis) -> str:
    """Empty if communities were not looked for."""
    test, table = record(analysis, "answers").get("communities"), found_communities(analysis)
    if not test:
        return ""
    if table is None and test["evidence"] != "none":
        return "No communities are shown, since the data give no evidence of a network at all."
    if table is None:
        return (
            "No communities were found: the best division is no stronger than the degrees alone "
            f"would give. {_comparison(test)}"
        )
    count = table["community"].max()
    groups = f"{fixed(count)} communit{'y' if count == 1 else 'ies'}"
    opening = (
        "The network divides into" if test["evidence"] == "clear" else "There is weak evidence of"
    )
    return f"{opening} {groups}. {_comparison(test)}"


def findings(analysis: Analysis) -> list[str]:
    return list(filter(None, [_finding(analysis)]))


def _mostly(values: list[str]) -> str:
    value, times = Counter(values).most_common(1)[0]
    return f"{value or 'unknown'} ({times / len(values):.0%})"


def _members(analysis: Analysis, table: pd.DataFrame) -> PageTable:
    attributes = analysis.measurements.attributes
    names = [
        n
        for n, values in attributes.items()
        if 2 <= len(set(values)) <= min(MOST_CATEGORIES, len(values) / 2)
    ]
    names, rows = names[:_MOST_ATTRIBUTES], []
    for number, members in list(table[table["community"] > 0].groupby("community"))[:_MOST_ROWS]:
        surest = members.sort_values("certainty", ascending=False, kind="stable")["node"]
        more = len(members) - _MOST_MEMBERS
        rows.append(
            [
                str(number),
                fixed(len(members)),
                chance(members["certainty"].mean()),
                *(_mostly([attributes[name][node] for node in members.index]) for name in names),
                ", ".join(surest.head(_MOST_MEMBERS))
                + (f" and {fixed(more)} more" if more > 0 else ""),
            ]
        )
    notes = ["communities.csv has every node."]
    if alone := int((table["community"] == 0).sum()):
        notes.append(
            f"Community 0 holds the {counted(alone, 'node')} that most likely have no tie."
        )
    headings = ["#Community", "#Nodes", "#Mean certainty", *(f"Commonest {name}" for name in names)]
    return PageTable([*headings, "Members, the surest first"], rows, notes)


def section(analysis: Analysis) -> Section | None:
    if not (opening := _finding(analysis)):
        return None
    if (table := found_communities(analysis)) is None:
        why = "Any network can be divided, so do not report the division in communities.csv."
        return Section("communities", "Communities", [f"{opening} {why}"])
    sure = (table["certainty"] >= _SURE).sum()
    networks = counted(record(analysis, "answers")["communities"]["networks"], "sampled network")
    method = (
        f"This is the consensus of the Leiden algorithm over {networks}. A node's certainty is the "
        f"share of them that put it in its community, and is at least {_SURE} for {fixed(sure)} of "
        f"the {counted(len(table), 'node')}."
    )
    return Section("communities", "Communities", [opening, method, _members(analysis, table)])
