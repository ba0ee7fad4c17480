"""What to measure next."""

from likelynet.core.wording import chance, fixed, number
from likelynet.report.glossary import metric_name
from likelynet.report.narration import Section
from likelynet.report.tables import PageTable
from likelynet.results.analysis import Analysis
from likelynet.results.answers import record

_TITLE = "What to measure next"
_METHOD = (
    "Each sampled network was measured again in simulation, with the effort that each pair had. "
    "This assumes that the model is right, that the network stays as it is, and that new errors "
    "are independent of the old, as those of a person who is asked twice may not be."
)


def _about(share: float) -> str:
    return f"about {5 * round(share * 20)}%" if share >= 0.025 else "hardly at all"


def section(analysis: Analysis) -> Section | None:
    if not (found := record(analysis, "answers").get("effort")):
        return None
    if found["settled"]:
        return Section(
            "next", _TITLE, ["No tie is in doubt, so more of the same would add little."]
        )
    value = "strength" if analysis.weighted else "tie"
    names = {"degree": "A node's degree", "pair": f"A pair's {value}"}
    rows = [
        [names.get(n, metric_name(n)), _about(share)] for n, share in found["narrowing"].items()
    ]
    notes = [_METHOD] + ["Only the pairs that the data list are counted."] * (
        not found["every_pair"]
    )
    effort = "Sightings" if found["in_groups"] else "Mean effort of its pairs"
    nodes = [[n["node"], fixed(n["times_average"], 1), number(n["effort"])] for n in found["nodes"]]
    shown = number if analysis.weighted else chance
    pairs = [
        [
            p["source"],
            p["target"],
            fixed(p["times_average"], 1),
            number(p["effort"]),
            shown(p["estimate"]),
        ]
        for p in found["pairs"]
    ]
    gain = (
        "The gain is the variance that the same added effort would remove, over that for the "
        f"average node or pair. The median of the last column is {number(found['median_effort'])}."
    )
    estimate = "#Strength" if analysis.weighted else "#Probability"
    parts: list[str | PageTable] = [
        PageTable(["Interval", "Would narrow by"], rows, notes, "With twice the effort"),
        PageTable(["Node", "#Gain", f"#{effort}"], nodes, [gain], "Who would repay more watching"),
        PageTable(["Node", "Node", "#Gain", "#Effort", estimate], pairs, [], "Which pairs would"),
    ]
    return Section("next", _TITLE, parts)
