"""What kind of study made the measurements. The null test and the choice of a model follow it."""

from dataclasses import dataclass, replace
from typing import Literal, Self

from likelynet.core.errors import UserError
from likelynet.core.wording import counted, listing
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.design import PairDesign
from likelynet.data.pairs.entries import Effort
from likelynet.data.symmetry import asymmetry, unmasked

Kind = Literal["counts", "trials", "groups", "durations", "reports"]

_KINDS = {
    "counts": "counts of events",
    "trials": "successes in a known number of trials",
    "groups": "sightings of groups",
    "durations": "lengths of time",
    "reports": "people's reports of ties",
}


def _kind(data: Measurements, has_direction: bool) -> Kind:
    if data.measure != "count":
        return "durations"
    if data.occasions is not None and data.occasions.kind == "groups":
        return "groups"
    most = 1 if data.trials is None else data.trials
    count = data.count * unmasked(data)
    yes_or_no = data.exposure is None and bool((count <= most).all())
    surveyed = data.cap or data.respondents is not None or count.max(initial=0) <= 1
    if yes_or_no and (data.reporter is not None or (has_direction and surveyed)):
        return "reports"
    if data.cap:
        raise UserError(
            "`cap` says that these are names in a survey, but some counts are above 1. If they "
            "are ranks or ratings, add `binarize` (--binarize)."
        )
    if data.bouts is not None and (data.bouts != data.count).any():
        return "durations"
    return "trials" if data.trials is not None and data.exposure is None else "counts"


@dataclass(frozen=True)
class StudyDesign:
    data: Measurements
    kind: Kind
    #: Whether a tie has a direction. Two people who may name each other report on one tie.
    directed: bool

    @classmethod
    def of(cls, data: Measurements) -> Self:
        has_direction = data.ordered and not data.combine and asymmetry(data) is not None
        kind = _kind(data, has_direction)
        mutual = kind == "reports" and data.reporter is None
        return cls(data, kind, has_direction and not mutual)

    @property
    def effort(self) -> Effort:
        bounded = self.kind in ("trials", "groups", "reports")
        return "trials" if bounded else "exposure"

    @property
    def has_reporters(self) -> bool:
        return self.kind == "reports" or self.data.reporter is not None

    def pairs(self, data: Measurements | None = None) -> PairDesign:
        """These measurements, or a part of them, by pair."""
        data = self.data if data is None else data
        return PairDesign(data, self.directed, self.effort, self.has_reporters, durations=True)

    def part(self, data: Measurements) -> Measurements:
        """A part of data that are symmetric as a whole need not be so itself."""
        symmetric = data.ordered and not (self.directed or self.has_reporters or data.combine)
        return replace(data, combine="sum") if symmetric and asymmetry(data) else data

    def require_repetition(self) -> None:
        """Without it, noise cannot be told from ties."""
        data, stated = self.data, self.pairs().stated
        if not stated.nonzero.any():
            raise UserError("Every measurement is zero or masked, so there is nothing to analyse.")
        if self.kind == "durations":
            return
        if self.effort == "trials":
            once = stated.effort.sum(1).max() <= 1
        else:
            once = data.count.max() <= 1 and data.exposure is None and data.occasions is None
        if once:
            raise UserError(
                "Each pair has one yes-or-no measurement, which cannot tell an error from a tie. "
                "Give counts, repeated `trials`, or reports from both ends. If the error rates "
                "are known from elsewhere, name them to `likelynet fit --data binomial --fixed`."
            )

    def in_words(self) -> list[str]:
        data, occasions = self.data, self.data.occasions
        shape = "directed" if self.directed else "undirected"
        features = [f"The network is {shape if data.rows is None else 'bipartite'}"]
        if self.kind == "groups":
            features.append("a pair's effort is the number of groups that held either")
        elif data.trials is None and data.exposure is None:
            features.append("effort was not stated, so it is taken as equal")
        elif self.kind != "reports":
            features.append(f"each pair has its own {self.effort}")
        if data.cap:
            each = f" of each {data.cap_by}" if data.cap_by else ""
            features.append(f"a list could hold {counted(data.cap, 'name')}{each}")
        if data.respondents is not None and (silent := int((~data.respondents).sum())):
            features.append(f"{silent:,} did not answer")
        if occasions is not None and occasions.present is not None:
            features.append("a pair counts only while both were present")
        sentences = [
            f"The data were taken as {_KINDS[self.kind]}, among {counted(data.size, 'node')}.",
            f"{listing(features)}.",
        ]
        if self.kind == "reports" and data.reporter is None:
            sentences.append("Naming someone and being named by them are two reports of one tie.")
        return sentences
