"""What a report says of a model of strengths."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from likelynet.checks.strength_findings import interval
from likelynet.checks.verdict import missed_features
from likelynet.core.wording import chance, counted, equals_chance, listing, number
from likelynet.posterior.strength.tables import CLEAR
from likelynet.report.figures.strengths import raw_index
from likelynet.report.narration import Narration, Section
from likelynet.report.tables import PageTable

_MOST_PAIRS = 12


class StrengthNarration(Narration):
    method = "a Bayesian hierarchical model of tie strengths"
    sampled = "the parameters by Metropolis-within-Gibbs, with the pairs' strengths integrated out"
    can_diverge = False
    unobserved_pair = "its strength is what its two nodes and any terms suggest"

    @property
    def facts(self) -> dict[str, Any]:
        return self.analysis.ties["strengths"]

    def assumptions(self) -> list[str]:
        sentences = [
            "Strengths stayed the same throughout the study, and what was recorded was real.",
            "Gregariousness is log-normal among the nodes, and preference gamma among the pairs.",
        ]
        if self.facts["groups"]:
            sentences.append(
                "Different groups are independent sightings. If one group was recorded again and "
                "again, keep one record of it, or the intervals are too narrow."
            )
        else:
            sentences.append("Given the strengths, each event is independent of the others.")
        if self.analysis.diagnostics["model"]["network"] == "learned":
            sentences.append(
                "A pair's surroundings are read from the other pairs' data and taken as known, so "
                "the intervals of their effects are too narrow."
            )
        return sentences

    def estimates(self) -> list[str]:
        facts = self.facts
        sentences = ["Each pair's strength was then drawn given the parameters and its own data."]
        if facts["groups"]:
            sentences.append(
                "To allow for one group showing many pairs, all pairs of a draw shared a Bayesian "
                "bootstrap of the groups, and the likelihood was scaled for the lesser variance "
                "that groups of these sizes leave."
            )
        sentences.append(f"Social differentiation was {interval(facts['social_differentiation'])}.")
        if facts["index_correlation"]["mean"] is not None:
            sentences.append(
                f"The estimated correlation between the {facts['index']} and the true strengths "
                f"was {interval(facts['index_correlation'])}."
            )
        return sentences

    def checks(self) -> list[str]:
        checks = self.analysis.checks
        missed = missed_features(checks)
        return [
            f"A posterior-predictive test on {counted(checks['replicates'], 'replicate dataset')} "
            f"with fresh preferences gave {equals_chance('p', checks['p_value'])}.",
            *([f"The replicates did not reproduce {listing(missed)}."] if missed else []),
            *(doubt["text"] for doubt in checks["doubts"]),
        ]

    def _table(self, title: str, edges: pd.DataFrame, score: Callable) -> PageTable:
        chosen = edges.loc[score(edges).nlargest(_MOST_PAIRS).index]
        rows = [
            [
                *(row.source, row.target, number(row.observed), number(row.effort)),
                *(number(row.raw, 2), number(row.strength, 2)),
                f"{number(row.strength_lower, 2)} to {number(row.strength_upper, 2)}",
                *(number(row.preference, 2), chance(row.probability)),
            ]
            for row in chosen.assign(raw=raw_index(chosen)).itertuples()
        ]
        ends = ("From", "To") if self.analysis.ties["directed"] else ("Node", "Node")
        numbers = "Observed,Effort,Raw index,Strength,95% interval,Preference,Chance above 1"
        headings = [*ends, *(f"#{name}" for name in numbers.split(","))]
        return PageTable(headings, rows, [], title if rows else "")

    def sections(self) -> list[Section]:
        facts, edges = self.facts, self.analysis.edges.query("status != 'impossible'")
        gregarious = (
            "how many companions an individual keeps, apart from how often it was seen"
            if facts["groups"]
            else "how much a node is seen with others in all, be it sociable, common or conspicuous"
        )
        listed = "" if self.analysis.ties["edges_complete"] else " in edges.csv"
        parts: list[str | PageTable] = [
            f"A pair's strength is what its {facts['index']} would be after endless observation. "
            f"Gregariousness is {gregarious}, where 1 is typical. Preference is the strength over "
            "what the two nodes' gregariousness explains: at 2, a pair is together twice as much.",
        ]
        watched = edges.query("status == 'observed'")
        strongest = self._table("The strongest pairs", watched, lambda e: e["strength"])
        if self.analysis.no_network:
            none = "These data show no preferences: strong pairs are those of gregarious nodes."
            return [Section("bonds", "Strengths", [*parts, none, strongest], ["leaders"])]
        parts += [
            f"Of the {counted(facts['listed_pairs'], 'pair')}{listed}, "
            f"{number(facts['preferred_pairs'])} are clearly preferred, and "
            f"{number(facts['avoided_pairs'])} clearly weaker than gregariousness explains. That "
            "need not be liking or avoidance: sharing a place or a season does the same.",
            strongest,
            self._table(
                "The clearest preferences",
                edges[edges["probability"] > CLEAR],
                lambda e: e["strength_lower"] / e["strength"] * e["preference"],
            ),
        ]
        if self.analysis.diagnostics["model"]["network"] == "learned":
            unseen = edges[~(edges["observed"] > 0)]
            title = "The strongest pairs that were never seen"
            parts.append(self._table(title, unseen, lambda e: e["strength"]))
        return [Section("bonds", "Bonds and preferences", parts, ["leaders"])]
