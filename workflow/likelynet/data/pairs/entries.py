"""Looking up what was measured about any arc."""

from typing import Literal

import numpy as np

from likelynet.core.arrays import Floats, Ints, distinct, locate
from likelynet.core.errors import UserError
from likelynet.data.measurements import Measurements

Effort = Literal["trials", "exposure"]


class Entries:
    """The entries of `data`, indexed, with every mask and default applied on the way out."""

    def __init__(self, data: Measurements, effort: Effort) -> None:
        self.data = data
        self.kind = effort
        self.people = data.size + len(data.observers)
        arcs = data.source * data.size + data.target
        self.arcs = distinct(arcs)
        reporter = data.source if data.reporter is None else data.reporter
        keys = np.searchsorted(self.arcs, arcs) * self.people + reporter
        order = np.argsort(keys)
        self.keys = keys[order]
        given = data.trials if effort == "trials" else data.exposure
        efforts = np.where(data.observed, 1.0 if given is None else given, 0.0)
        # A last, empty entry lets a batch be gathered even where there are no entries.
        self.count = np.append(data.count[order], 0).astype(float)
        self.effort = np.append(efforts[order], 0)
        self.starts = np.searchsorted(self.keys, np.arange(len(self.arcs) + 1) * self.people)
        self.most_reports = int(np.diff(self.starts).max(initial=1))
        self.unlisted_exposure = self._common_exposure() if effort == "exposure" else 1.0

    def _common_exposure(self) -> float:
        data = self.data
        if data.exposure is None or not data.unlisted_observed:
            return 1.0
        exposures = np.unique(data.exposure[data.observed])
        if len(exposures) > 1:
            raise UserError("Exposure differs by pair, but the unlisted pairs have none.")
        return float(exposures[0]) if len(exposures) else 1.0

    def _who_was_asked(self, source: Ints, target: Ints) -> Ints:
        data = self.data
        if data.asked == "ends":
            return np.column_stack([source, target])
        if data.asked == "everyone":
            everyone = np.arange(self.people)
            asked = everyone if data.respondents is None else everyone[data.respondents]
            return np.tile(asked, (len(source), 1))
        return source[:, None]

    def _unlisted_effort(self, source: Ints, target: Ints) -> Floats:
        data = self.data
        if not data.unlisted_observed:
            return np.zeros(len(source))
        if data.trials is None:
            return np.full(len(source), self.unlisted_exposure)
        trials = self.unlisted_trials(source, target).astype(float)
        return trials if self.kind == "trials" else np.where(trials, self.unlisted_exposure, 0)

    def unlisted_trials(self, source: Ints, target: Ints) -> Ints:
        trials = np.full(len(source), self.data.unlisted_trials)
        if self.data.node_trials is not None:
            trials += self.data.node_trials[source] + self.data.node_trials[target]
        return trials

    def _listed_reports(self, source: Ints, target: Ints) -> tuple[Floats, Floats, Ints]:
        arc, found = locate(self.arcs, source * self.data.size + target)
        entry = self.starts[arc][:, None] + np.arange(self.most_reports)
        ends = self.starts[np.minimum(arc + 1, len(self.arcs))]
        entry[~found[:, None] | (entry >= ends[:, None])] = len(self.keys)
        return self.count[entry], self.effort[entry], np.append(self.keys, 0)[entry] % self.people

    def about(self, source: Ints, target: Ints, silent: bool) -> tuple[Floats, Floats, Ints]:
        """Count, effort and reporter, each [arcs, slots]. `silent`: as if nothing were listed."""
        data = self.data
        if data.asked == "listed":
            count, effort, who = self._listed_reports(source, target)
            effort *= not silent
        else:
            who = self._who_was_asked(source, target)
            effort = np.repeat(self._unlisted_effort(source, target)[:, None], who.shape[1], 1)
            count = np.zeros(who.shape)
            if not silent:
                arc, listed = locate(self.arcs, source * data.size + target)
                entry, found = locate(self.keys, arc[:, None] * self.people + who)
                found &= listed[:, None]
                count = np.where(found, self.count[entry], 0)
                effort = np.where(found, self.effort[entry], effort)
        if data.respondents is not None:
            answered = data.respondents[who]
            if not data.ordered and data.reporter is None and data.rows is None:
                answered |= data.respondents[target][:, None]
            effort *= answered
        return count * (effort > 0), effort, who
