"""What a report says that depends on the kind of model. This class speaks of the paper's kind."""

from dataclasses import dataclass, field

from likelynet.checks.verdict import missed_features
from likelynet.core.wording import counted, equals_chance, fixed, listing, number
from likelynet.report.tables import PageTable
from likelynet.results.analysis import Analysis


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    #: Paragraphs and tables, in order.
    parts: list[str | PageTable]
    #: Names among the gallery's pictures.
    pictures: list[str] = field(default_factory=list)


class Narration:
    method = "the Bayesian method of Young, Cantwell and Newman (2021)"
    sampled = "the parameters with the No-U-Turn sampler"
    #: Whether the sampler has divergent transitions to count.
    can_diverge = True
    unobserved_pair = "it gets the network model's probability"

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis

    def assumptions(self) -> list[str]:
        if self.analysis.diagnostics["model"].get("stan"):
            return []
        return ["Given the parameters, each pair is independent of the others."]

    def estimates(self) -> list[str]:
        """For the methods paragraph: how the ties were estimated, and what was found."""
        ties, ends = self.analysis.ties, self.analysis.tie_interval
        interval = f" (95% interval {fixed(ends[0])} to {fixed(ends[1])})" if ends else ""
        return [
            "Each tie's probability is the mean over draws of its probability given the "
            "parameters.",
            f"The expected number of ties was {number(ties['expected_edges'])}{interval} among "
            f"{counted(ties['possible_pairs'], 'possible pair')}.",
        ]

    def checks(self) -> list[str]:
        """For the methods paragraph."""
        checks = self.analysis.checks
        if checks.get("unavailable") or self.analysis.prior_only:
            return ["The fit of the model to the data was not checked."]
        missed = missed_features(checks)
        return [
            f"A posterior-predictive test on {counted(checks['replicates'], 'replicate dataset')} "
            f"gave {equals_chance('p', checks['p_value'])}, and "
            f"{equals_chance('p', checks['p_value_marginal'])} with the predictions recomputed "
            "for each replicate.",
            *([f"The replicates did not reproduce {listing(missed)}."] if missed else []),
        ]

    def sections(self) -> list[Section]:
        """Sections that only this kind of model has. They follow the network."""
        return []
