"""Cutting a study into a part to fit and a part to forecast.

One occasion makes a pair's count and its neighbours' together, so only leaving out whole occasions
is fair to every model. The other ways are for data that have none.
"""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property

import numpy as np

from likelynet.checks.choice.absence import allowing_for_absence
from likelynet.checks.choice.plan import MOST_FOLDS
from likelynet.checks.choice.scoring import Target
from likelynet.checks.study_design import StudyDesign
from likelynet.core.arrays import Bools, Ints, distinct, locate
from likelynet.core.errors import UserError
from likelynet.core.randomness import stream
from likelynet.core.wording import counted
from likelynet.data.measurements import Measurements
from likelynet.data.subsets import during
from likelynet.data.symmetry import as_pairs

#: Whole days are left out if each holds less than this share of the records. A trial on half of
#: the data or less would favour models that are too simple for all of it.
_LARGEST_BLOCK = 0.5
_MOST_HIDDEN = 200_000
_RARE = 0.02


class Folds(ABC):
    #: How many there are, and what each leaves out.
    count: int = MOST_FOLDS
    words: str
    #: Whether one occasion can lie behind both what is fitted and what is forecast.
    shares_occasions = False

    def __init__(self, design: StudyDesign, seed: int) -> None:
        self.design, self.data, self.seed = design, design.data, seed

    def rng(self) -> np.random.Generator:
        """The same for every fold, so that their parts do not overlap."""
        return stream(self.seed, "folds")

    @abstractmethod
    def parts(self, fold: int) -> tuple[Measurements, Measurements]:
        """What to fit and what to forecast. Folds count from 0."""

    def cut(self, fold: int) -> tuple[Measurements, Target]:
        known, later = map(self.design.part, self.parts(fold))
        pairs = self.design.pairs(known), self.design.pairs(later)
        present_only = isinstance(self, _Occasions)
        return known, Target.of(*pairs, self.rng(), present_only)


def _runs(sizes: Ints) -> Ints:
    """Cut items into runs of about equal size: for each item, its run."""
    middle = (np.cumsum(sizes) - sizes / 2) / sizes.sum()
    run = np.minimum(middle * MOST_FOLDS, MOST_FOLDS - 1).astype(np.int64)
    used = distinct(run[sizes > 0])
    return np.searchsorted(used, run).clip(max=len(used) - 1)


class _Occasions(Folds):
    def __init__(self, design: StudyDesign, seed: int) -> None:
        super().__init__(design, seed)
        occasions = self.data.occasions
        assert occasions is not None
        records = np.bincount(occasions.occasion, minlength=occasions.size)
        blocks = np.bincount(occasions.block[occasions.occasion], minlength=len(occasions.blocks))
        if blocks.max() < _LARGEST_BLOCK * blocks.sum():
            self.fold_of = _runs(blocks)[occasions.block]
            self.words = f"whole occasions, by {occasions.blocked_by}"
        else:
            self.fold_of = _runs(records)
            self.words = f"a run of {'groups' if occasions.kind == 'groups' else 'occasions'}"
        self.count = int(self.fold_of.max()) + 1

    def parts(self, fold: int) -> tuple[Measurements, Measurements]:
        return during(self.data, self.fold_of != fold), during(self.data, self.fold_of == fold)


class _Respondents(Folds):
    words = "all the answers of some respondents"

    def __init__(self, design: StudyDesign, seed: int) -> None:
        super().__init__(design, seed)
        data = self.data
        everyone = np.ones(data.size + len(data.observers), bool)
        self.answered: Bools = everyone if data.respondents is None else data.respondents
        who = data.source if data.reporter is None else data.reporter
        spoke = np.bincount(who[data.count > 0], minlength=len(everyone)) > 0
        order = np.lexsort((self.rng().random(len(everyone)), ~(spoke & self.answered)))
        self.count = min(MOST_FOLDS, int((spoke & self.answered).sum()))
        self.fold_of = np.argsort(order) % self.count

    def parts(self, fold: int) -> tuple[Measurements, Measurements]:
        held, data = self.fold_of == fold, replace(self.data, occasions=None)
        known, later = (replace(data, respondents=self.answered & part) for part in (~held, held))
        return known, later


class _Totals(Folds):
    shares_occasions = True

    @cached_property
    def totals(self) -> Measurements:
        """With one entry for a pair that the file lists both ways."""
        data = replace(self.data, occasions=None)
        return data if self.design.directed or data.combine else as_pairs(data)


class _Events(_Totals):
    words = "a random share of each pair's events"

    def parts(self, fold: int) -> tuple[Measurements, Measurements]:
        data, rng = self.totals, self.rng()
        events = data.count if data.bouts is None else data.bouts
        shares = rng.multinomial(events.astype(np.int64), [1 / self.count] * self.count)
        held = shares[:, fold]
        if data.bouts is None:
            return replace(data, count=data.count - held), replace(data, count=held)
        lengths = rng.standard_gamma(shares)
        time = data.count * (lengths[:, fold] / lengths.sum(1).clip(1e-300))
        known = replace(data, count=data.count - time, bouts=data.bouts - held)
        return known, replace(data, count=time, bouts=held)


class _Trials(_Totals):
    words = "some of each pair's trials"

    def __init__(self, design: StudyDesign, seed: int) -> None:
        super().__init__(design, seed)
        assert self.data.trials is not None
        self.count = min(MOST_FOLDS, int(self.data.trials.max()))

    def parts(self, fold: int) -> tuple[Measurements, Measurements]:
        data, rng = self.totals, self.rng()
        assert data.trials is not None
        successes, left = data.count.astype(np.int64), data.trials
        for each in range(fold + 1):
            trials = (data.trials + each) // self.count
            held = rng.hypergeometric(successes, left - successes, trials)
            successes, left = successes - held, left - trials
        unlisted = (data.unlisted_trials + fold) // self.count

        def part(count: Ints, trials: Ints, unlisted: int) -> Measurements:
            seen = data.observed & (trials > 0)
            return replace(
                data, count=count, observed=seen, trials=trials, unlisted_trials=unlisted
            )

        known = part(data.count - held, data.trials - trials, data.unlisted_trials - unlisted)
        return known, part(held, trials, unlisted)


class _HiddenPairs(_Totals):
    words = "some of the pairs"

    def _hidden(self, fold: int) -> tuple[Ints, Ints]:
        pairs, rng = self.design.pairs(self.totals), self.rng()
        listed, silent = pairs.listed, pairs.silent_count * pairs.silence_observed
        one_in = max(self.count, silent // _MOST_HIDDEN)
        chosen = listed.take(rng.permutation(len(listed)) % one_in == fold)
        others = pairs.random_silent(silent // one_in, stream(self.seed, "hidden", fold))
        keys = np.r_[pairs.keys(chosen.source, chosen.target), pairs.keys(*others)]
        return np.divmod(distinct(keys), pairs.size)

    def cut(self, fold: int) -> tuple[Measurements, Target]:
        known, whole = self.parts(fold)
        pairs = self.design.pairs(known), self.design.pairs(whole)
        return known, Target.of_hidden(*pairs, *self._hidden(fold))

    def parts(self, fold: int) -> tuple[Measurements, Measurements]:
        data, (source, target) = self.totals, self._hidden(fold)
        if data.ordered and not self.design.directed:
            source, target = np.r_[source, target], np.r_[target, source]
        hidden = np.sort(source * data.size + target)
        kept = ~locate(hidden, data.source * data.size + data.target)[1]
        added = dict(zip(("source", "target"), np.divmod(hidden, data.size), strict=True))
        columns = {
            name: np.r_[values[kept], added.get(name, np.zeros(len(hidden), values.dtype))]
            for name in ("source", "target", "count", "observed", "trials", "exposure", "bouts")
            if (values := getattr(data, name)) is not None
        }
        return replace(data, **columns), data


def _without_repeated_reports(data: Measurements) -> Measurements:
    """A few names that were given twice do not turn a survey into counts of events."""
    has_effort = data.trials is not None or data.exposure is not None
    if data.reporter is None or has_effort or data.occasions or data.measure != "count":
        return data
    if not 0 < (repeated := int((data.count > 1).sum())) <= _RARE * (data.count > 0).sum():
        return data
    note = f"{counted(repeated, 'repeated report')} counted once, as under `binarize`."
    settings = data.provenance.get("settings", {}) | {"binarize": True}
    provenance = data.provenance | {"settings": settings}
    count = np.minimum(data.count, 1)
    return replace(data, count=count, notes=(*data.notes, note), provenance=provenance)


def planned(data: Measurements, seed: int) -> Folds:
    """The folds, with the study's design, or a UserError if no model can be chosen."""
    data = allowing_for_absence(_without_repeated_reports(data))
    design = StudyDesign.of(data)
    design.require_repetition()
    if design.has_reporters:
        folds: Folds = _Respondents(design, seed)
        if folds.count < 2:
            raise UserError("Only one reporter reported anything, so nothing can be left out.")
        return folds
    if data.occasions is not None and (folds := _Occasions(design, seed)).count > 1:
        return folds
    if design.kind == "counts" or (data.measure != "count" and data.bouts is not None):
        return _Events(design, seed)
    if design.kind == "trials" and data.node_trials is None:
        folds = _Trials(design, seed)
        if folds.count > 2:  # one trial alone cannot be fitted
            return folds
    return _HiddenPairs(design, seed)
