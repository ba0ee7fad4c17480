"""New measurements from the data model, with the effort and masks of the real ones."""

from dataclasses import replace
from typing import Protocol

import numpy as np

from likelynet.core.arrays import Floats, Ints, choose_rows, classify, locate
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.blocks import PairPartition
from likelynet.data.pairs.design import PairDesign
from likelynet.models.likelihood.base import Rates
from likelynet.models.model import Model
from likelynet.models.parameters.parameter import Theta

#: Where a zero is likelier than this, drawing again until a count is not zero takes too long.
_MOSTLY_ZERO = 0.9


class Bulk(Protocol):
    """A model, and its way with the silent pairs."""

    model: Model
    split: PairPartition

    def false_report_rates(self, theta: Theta) -> list[Rates]: ...


def hits(
    split: PairPartition, rates: list[Rates], rng: np.random.Generator
) -> tuple[PairBatch, Floats]:
    """The silent pairs that Poisson processes hit, and the chance that each had of being hit."""
    cells = split.cells
    pairs = split.silent_pairs(np.concatenate([cells.propose(h, rng, a, b) for h, a, b in rates]))
    cell = cells.find(pairs.source, pairs.target)[0]
    rate = np.zeros(len(pairs))
    for by_cell, by_source, by_target in rates:
        source = 1 if by_source is None else by_source[pairs.source]
        rate += by_cell[cell] * source * (1 if by_target is None else by_target[pairs.target])
    return pairs, -np.expm1(-rate)


def _invert(model: Model, theta: Theta, pairs: PairBatch, slot: Ints, left: Floats) -> Ints:
    """The count above zero at which each slot's probabilities on a non-tie add up to `left`."""
    counts, rows, value = np.ones(len(pairs), np.int64), np.arange(len(pairs)), 0
    trials = model.design.entries.kind == "trials"
    while len(rows):
        value += 1
        some, chosen = pairs.take(rows), (np.arange(len(rows)), slot[rows])
        tried = np.minimum(value, some.effort) if trials else value * (some.effort > 0)
        mass = np.exp(model.data.log_probability(theta, some.with_counts(tried))[0][chosen])
        counts[rows], left[rows] = value, left[rows] - mass
        # Rounding can leave a trace that no count accounts for.
        exhausted = some.effort[chosen] <= value if trials else (mass == 0) & (value > 10_000)
        rows = rows[(left[rows] > 1e-15) & ~exhausted]
    return counts


def _given_not_all_zero(
    model: Model, theta: Theta, pairs: PairBatch, log_zero: Floats, rng: np.random.Generator
) -> Ints:
    """Counts on non-ties, given that each pair has one above zero."""
    rows, none = np.arange(len(pairs)), np.zeros(len(pairs), np.int64)
    is_first = np.exp(log_zero.cumsum(1) - log_zero) * -np.expm1(log_zero)
    first = choose_rows(is_first.T / total(is_first), rng)
    counts = model.data.simulate(theta, pairs, none, rng)
    counts[np.arange(counts.shape[1]) < first[:, None]] = 0
    above_zero = -np.expm1(log_zero[rows, first])
    while len(again := rows[(counts[rows, first] == 0) & (above_zero > 1 - _MOSTLY_ZERO)]):
        redrawn = model.data.simulate(theta, pairs.take(again), none[again], rng)
        counts[again, first[again]] = redrawn[np.arange(len(again)), first[again]]
    rest = rows[counts[rows, first] == 0]
    left = rng.random(len(rest)) * above_zero[rest]
    counts[rest, first[rest]] = _invert(model, theta, pairs.take(rest), first[rest], left)
    return counts


def measure(
    bulk: Bulk,
    theta: Theta,
    explicit: Ints,
    tied: PairBatch,
    types: Ints,
    rng: np.random.Generator,
) -> tuple[Ints, PairBatch, Ints]:
    """Measure a network: the explicit pairs' types, and the silent ties with theirs.

    Returns the explicit pairs' counts; then the silent pairs that now have one, and their counts.
    """
    model, split, design = bulk.model, bulk.split, bulk.model.design
    counts = model.data.simulate(theta, split.explicit, explicit, rng)
    if not len(split.cells):
        return counts, tied, counts[:0]
    of_ties = model.data.simulate(theta, tied, types, rng)
    seen = total(of_ties) > 0
    proposed, chance = hits(split, bulk.false_report_rates(theta), rng)
    log_zero = model.data.log_probability(theta, proposed)[0]
    false = rng.random(len(proposed)) * chance < -np.expm1(total(log_zero))
    ties = design.keys(tied.source, tied.target)
    false &= ~locate(ties, design.keys(proposed.source, proposed.target))[1]
    proposed = proposed.take(false)
    of_false = _given_not_all_zero(model, theta, proposed, log_zero[false], rng)
    return counts, tied.take(seen).joined(proposed), np.vstack([of_ties[seen], of_false])


def nonzero_pairs(
    split: PairPartition, counts: Ints, silent: PairBatch, silent_counts: Ints
) -> PairBatch:
    """What `measure` returns, as one batch."""
    pairs = split.explicit.with_counts(counts).joined(silent.with_counts(silent_counts))
    return pairs.take(pairs.nonzero)


def _uncombined(design: PairDesign, pairs: PairBatch) -> tuple[Floats, Ints]:
    """Counts and reporters by direction, which `combine` turns back into the pairs' counts."""
    if design.combine is None:
        return pairs.count, pairs.reporter
    _, effort, reporter = design.slots(pairs.source, pairs.target, silent=False)
    if design.combine == "sum" and design.entries.kind == "trials":
        return np.clip(pairs.count - (effort.cumsum(1) - effort), 0, effort), reporter
    return pairs.count * (np.arange(effort.shape[1]) == effort.argmax(1)[:, None]), reporter


def as_measurements(design: PairDesign, pairs: PairBatch) -> Measurements:
    data = design.data
    count, reporters = _uncombined(design, pairs)
    row, slot = np.nonzero(count)
    source, target = design.arcs(pairs, row, slot, count.shape[1])
    # Where an entry exists already, it comes first and keeps its effort.
    columns = {
        "source": np.r_[data.source, source],
        "target": np.r_[data.target, target],
        "observed": np.r_[data.observed, np.ones(len(row), bool)],
    }
    if data.reporter is not None:
        columns["reporter"] = np.r_[data.reporter, reporters[row, slot]]
    if data.trials is not None:
        columns["trials"] = np.r_[data.trials, design.entries.unlisted_trials(source, target)]
    if data.exposure is not None:
        columns["exposure"] = np.r_[
            data.exposure, np.full(len(row), design.entries.unlisted_exposure)
        ]
    identity = [columns[name] for name in ("source", "target", "reporter") if name in columns]
    first, entry = classify(len(identity[0]), identity)
    counts = np.zeros(len(first), np.int64)
    counts[entry[len(data.source) :]] = count[row, slot]
    kept = {name: values[first] for name, values in columns.items()}
    return replace(data, **kept, count=counts, notes=(), provenance={"simulated": True})
