"""What a report says of `network: learned`."""

import math
from typing import Any

from likelynet.core.wording import chance, counted, listing, number
from likelynet.report.narration import Narration, Section
from likelynet.report.tables import PageTable

_MOST_UNSEEN, _WORTH_LISTING = 15, 0.1
#: A kind of term that changes the odds by less than this factor is not said to matter.
_NOTICEABLE = 1.1
_MEANINGS = {
    "degrees": "How many other ties the two nodes have, and how alike they are in that",
    "shared partners": "The partners that they share, and the ties between their partners",
    "groups": "Whether the rest of the data put them in one group",
    "reciprocity": "Whether the opposite tie is there",
}


def _matters(lesson: dict[str, Any]) -> bool:
    return lesson["lower"] > 0 and lesson["mean"] > math.log(_NOTICEABLE)


def _odds(log_odds: float) -> str:
    return number(math.exp(log_odds), 2)


class LearnedNarration(Narration):
    method = (
        "the measurement model of Young, Cantwell and Newman (2021) with a learned prior on the "
        "network"
    )
    sampled = (
        "the ties by Gibbs sampling, and the shared parameters by Hamiltonian steps on a "
        "pseudo-likelihood, which makes the posterior approximate"
    )
    can_diverge = False
    unobserved_pair = "its probability comes from the ties around it"

    def assumptions(self) -> list[str]:
        return [
            "Ties depend on each other as the prior learned. Given the ties, the errors of "
            "different pairs are independent, and as likely where ties are expected as elsewhere."
        ]

    def estimates(self) -> list[str]:
        return [
            "Each tie's probability is the mean, over sampled networks, of its probability given "
            "the parameters and the other ties.",
            *super().estimates()[1:],
        ]

    def _lessons(self) -> list[str | PageTable]:
        lessons = sorted(self.analysis.ties["learned"], key=lambda lesson: -lesson["mean"])
        found = [each for each in lessons if _matters(each)]
        others = [each["kind"] for each in lessons if not _matters(each)]
        if found:
            words = (
                f"Where ties fall is told by {listing([each['kind'] for each in found])}. Through "
                f"{found[0]['kind']}, a typical tie had {_odds(found[0]['mean'])} times the odds "
                "of a pair picked at random, before its own measurement was counted."
            )
            words += f" No clear part was found for {listing(others)}." if others else ""
        else:
            words = f"No clear part was found for {listing(others)}: ties fall much as at random."
        rows = [
            [
                each["kind"][:1].upper() + each["kind"][1:]
                if each["kind"] in _MEANINGS
                else each["kind"],
                _MEANINGS.get(each["kind"], "A covariate that you gave"),
                _odds(each["mean"]),
                f"{_odds(each['lower'])} to {_odds(each['upper'])}",
            ]
            for each in lessons
        ]
        note = (
            "A factor of 1 is no effect. The kinds overlap, so each is what it adds to the others."
        )
        headings = ["Kind", "Meaning", "#Factor in the odds", "#95% interval"]
        return [words, PageTable(headings, rows, [note])]

    def _unseen(self) -> list[str | PageTable]:
        edges = self.analysis.edges
        seen = edges["observed"] > 0
        unseen = self.analysis.ties["expected_edges"] - edges["probability"][seen].sum()
        likely = edges[~seen & (edges["probability"] >= _WORTH_LISTING)]
        words = (
            f"About {counted(max(unseen, 0), 'tie')} went unseen. A tie is more likely than not "
            f"for {counted((likely['probability'] > 0.5).sum(), 'pair')} with no count."
        )
        if likely.empty:
            return [f"{words} None reaches a probability of {_WORTH_LISTING}."]
        rows = [
            [
                row.source,
                row.target,
                "yes" if row.status == "observed" else "no",
                chance(row.probability),
            ]
            for row in likely.nlargest(_MOST_UNSEEN, "probability").itertuples()
        ]
        ends = ["From", "To"] if self.analysis.ties["directed"] else ["Node", "Node"]
        note = "These are the likeliest. edges.csv has the rest."
        return [words, PageTable([*ends, "Measured", "#Probability of a tie"], rows, [note])]

    def sections(self) -> list[Section]:
        return [
            Section("learned", "What the prior learned", self._lessons()),
            Section("unseen", "Likely ties that were never seen", self._unseen()),
        ]
