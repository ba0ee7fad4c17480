"""Checks of a model of strengths, on replicates with the same nodes and fresh preferences."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from likelynet.checks.predictive import Histogram, compared, discrepancy
from likelynet.core.arrays import Floats, evenly, locate, sum_by
from likelynet.core.randomness import stream
from likelynet.models.parameters.parameter import Theta
from likelynet.models.strength.dyads import TOTAL, Dyads
from likelynet.models.strength.measures import shape_of
from likelynet.models.strength.model import StrengthModel
from likelynet.models.strength.surroundings import Surroundings
from likelynet.posterior import Posterior
from likelynet.posterior.strength.networks import NetworkDrawer
from likelynet.posterior.strength.simulation import replicate

#: By default, the replicates visit about this many pairs between them.
_PAIR_BUDGET = 2_000_000
_MOST_PATHS = 50_000_000
#: Counts that vary this many times more between occasions than chance would have are remarked on.
_BURSTY = 1.5
#: A missed pattern matters if the model, and not each pair's own data, gives this much strength.
_FROM_THE_MODEL = 0.1
#: Pairs that share a node are not independent, so a z score must pass this.
_CLEAR_Z = 4
_LARGER_COUNT = 3
_STRUCTURE = ["transitivity", "clustering", "modularity", "betweenness"]
_SPREAD = [*_STRUCTURE, "mean_strength", "social_differentiation", "index_correlation"]


def _transitivity(model: StrengthModel, seen: Dyads) -> float:
    size = model.design.size
    matrix = sparse.csr_array((np.ones(len(seen)), (seen.source, seen.target)), (size, size))
    matrix = (matrix + matrix.T).sign()
    degree = matrix.sum(1)
    if not 0 < (paths := degree @ (degree - 1)) <= _MOST_PATHS:
        return np.nan
    matrix = matrix.toarray() if matrix.nnz > size**2 / 20 else matrix
    return float(((matrix @ matrix) * matrix).sum() / paths)


def _reciprocity(model: StrengthModel, seen: Dyads) -> float:
    size = model.design.size
    arcs = np.sort(seen.source * size + seen.target)
    return float(locate(arcs, seen.target * size + seen.source)[1].mean()) if len(seen) else np.nan


def burstiness(model: StrengthModel) -> float | None:
    """How many times more a pair's events vary between blocks of occasions than by chance."""
    design, occasions = model.design, model.measurements.occasions
    if occasions is None or occasions.target is None or model.measure.kernel == TOTAL:
        return None
    events = occasions.bouts if model.counts_bouts else occasions.count
    if events is None or occasions.binary or not np.ptp(occasions.block):
        return None
    events, block = np.nan_to_num(events.astype(float)), occasions.block[occasions.occasion]
    pair = np.unique(design.keys(occasions.source, occasions.target), return_inverse=True)[1]
    table = sparse.coo_array((events, (pair, block))).tocsr()
    totals, effort = table.sum(1), getattr(occasions, design.entries.kind)
    if effort is None:
        # With no stated effort, a busy block is taken to be busy for every pair.
        share = table.sum(0) / totals.sum()
        squares, blocks = table.power(2) @ (1 / share.clip(1e-300)), (share > 0).sum()
    else:
        effort = sparse.coo_array((np.nan_to_num(effort.astype(float)), (pair, block))).tocsr()
        effort.eliminate_zeros()
        blocks = np.diff(effort.indptr)
        whole, effort.data = effort.sum(1), 1 / effort.data
        squares = table.power(2).multiply(effort).sum(1) * whole
    used = (totals >= 2) * (blocks - 1)
    if used.sum() < 50:
        return None
    return float((squares / totals.clip(1) - totals) @ (used > 0) / used.sum())


def _unmeasured(dyads: Dyads) -> Dyads:
    none = np.zeros(len(dyads))
    return replace(dyads, total=none, events=none, effort=none)


def _following_surroundings(posterior: Posterior, model: StrengthModel) -> float | None:
    """A z score of how far pairs with the same partners are stronger than the model expects."""
    if model.settings["network"] == "learned":
        return None
    design, surroundings = model.design, Surroundings(model.design)
    theta, column, pairs = model.as_sampled(_typical(posterior)), -1 - model.directed, design.listed
    if design.silent_count:
        pairs = design.pairs(*np.divmod(surroundings.keys, design.size))
        pairs = pairs.take(surroundings.features(pairs)[:, column] != 0)
    dyads, similarity = model.dyads(pairs), surroundings.features(pairs)[:, column]
    expected = model.expected(theta, dyads)
    before, after = (model.measure.mean(theta, d, expected) for d in (_unmeasured(dyads), dyads))
    residual, weight = after / before - 1, 1 - 1 / (1 + expected * dyads.effort / shape_of(theta))
    if not weight.any() or not np.ptp(similarity[weight > 0]):
        return None
    score = residual * (similarity - np.average(similarity, weights=weight))
    return float(score.sum() / np.linalg.norm(score))


def _typical(posterior: Posterior) -> Theta:
    return {name: np.median(draws, axis=0) for name, draws in posterior.thetas.variables.items()}


def _borrowed(posterior: Posterior, model: StrengthModel) -> float:
    """Roughly, the share of a seen pair's strength that comes from its nodes and terms."""
    theta, seen = _typical(posterior), model.seen
    expected = model.expected(theta, seen)
    nothing = replace(_unmeasured(seen), effort=seen.effort)
    prior, both = (
        model.measure.mean(theta, each, expected) * seen.effort for each in (nothing, seen)
    )
    chance = -np.expm1(model.measure.log_zero(theta, seen.effort, expected))
    # Each pair stands for those like it that were not seen.
    unseen = prior @ (1 / chance.clip(1e-300) - 1)
    return float((prior.sum() + unseen) / (both.sum() + unseen))


def _calmed(model: StrengthModel, new: Dyads, strength: Floats) -> Dyads:
    """A replicate with only as much chance in its larger counts as shared groups leave."""
    due = strength * new.effort
    kept = np.where(due > _LARGER_COUNT, model.worth(new) ** -0.5, 1)
    return replace(new, total=new.total + (1 - kept) * (due - new.total))


def _far_above(check: dict[str, float] | None) -> bool:
    return check is not None and check["observed"] > 2 * check["upper"] - check["mean"]


def _understated(why: str, what: str, metrics: list[str]) -> dict[str, Any]:
    text = f"This fit probably understates {what}: {why}."
    return {"text": text, "caution": f"Probably understated: {why}.", "metrics": metrics}


def _doubts(posterior: Posterior, model: StrengthModel, found: dict[str, Any]) -> list[dict]:
    doubts = []
    if _far_above(found["triangles"]) or (found["surroundings_z"] or 0) > _CLEAR_Z:
        words = "pairs with the same partners are stronger than the model expects"
        doubts.append(_understated(words, "modularity and transitivity", _STRUCTURE))
    if _far_above(found["reciprocity"]):
        words = "ties are returned more often than the model expects"
        doubts.append(_understated(words, "reciprocity", ["reciprocity"]))
    if doubts and _borrowed(posterior, model) < _FROM_THE_MODEL:
        doubts = []
    if (times := found["burstiness"]) and times > _BURSTY:
        occasions = model.measurements.occasions
        assert occasions is not None
        text = (
            f"A pair's events vary {times:.1f} times as much from one {occasions.blocked_by} to "
            "another as chance would make them. The intervals describe the time that was "
            f"observed. For the longer run they should be about {times**0.5:.1f} times as wide."
        )
        caution = "Too narrow for the longer run: pairs vary between occasions."
        doubts.append({"text": text, "caution": caution, "metrics": _SPREAD})
    stated = {name for key in ("fixed", "priors") for name in model.settings.get(key) or ()}
    if model.measure.kernel == TOTAL and "bout_length" not in stated:
        text = (
            "The intervals rest on the length of a bout, which totals show only roughly: they can "
            "be half or twice as wide as they should. Give each bout a row, or state their mean "
            "length with `fixed: {bout_length: LENGTH}` (--fixed bout_length=LENGTH)."
        )
        caution = "The interval rests on a guess at the length of a bout."
        doubts.append({"text": text, "caution": caution, "metrics": _SPREAD})
    return doubts


def run(posterior: Posterior, replicates: int | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """The columns of discrepancy.csv, and the content of checks.json."""
    model = posterior.model
    assert isinstance(model, StrengthModel)
    design, listed = model.design, model.once(NetworkDrawer).listed
    rng = stream(posterior.sampling["seed"], "replicates")
    count = replicates or min(posterior.size, 1000, max(100, _PAIR_BUDGET // len(listed)))
    # A total of uncounted bouts is put in whole typical bouts.
    unit = np.median(posterior.variables["bout_length"]) if model.measure.kernel == TOTAL else 1

    def events(seen: Dyads) -> Floats:
        return np.ceil(seen.events / unit)

    def partners(seen: Dyads) -> Floats:
        return sum_by(np.r_[seen.source, seen.target], np.ones(2 * len(seen)), design.size)

    def distance(theta: Any, seen: Dyads) -> float:
        mean = model.measure.mean(
            theta, _unmeasured(seen), model.expected(model.as_sampled(theta), seen)
        )
        expected = mean * seen.effort
        return discrepancy(seen.total, expected * seen.total.sum() / max(expected.sum(), 1e-300))

    # Groups make triangles and partners in batches, which replicates of single pairs do not.
    single = model.sightings is None
    scalars = {"triangles": _transitivity} if single and design.data.rows is None else {}
    scalars |= {"reciprocity": _reciprocity} if model.directed else {}
    silent = (design.possible_count - len(listed)) * design.silence_observed
    counts = Histogram(events(model.seen), (listed.effort > 0).sum() + silent)
    degrees = Histogram(partners(model.seen), design.size)
    draws, rows = evenly(count, posterior.size), []
    for theta in map(posterior.theta, draws):
        new, strength = replicate(model, theta, rng, listed)
        calmed, new = (each.take(new.total > 0) for each in (_calmed(model, new, strength), new))
        counts.add(events(new))
        degrees.add(partners(new))
        values = [statistic(model, new) for statistic in scalars.values()]
        rows.append([distance(theta, model.seen), distance(theta, calmed), *values])
    observed, replicated, *others = np.array(rows).T
    found: dict[str, Any] = dict.fromkeys(("triangles", "reciprocity", "r2", "r2_sd", "examples"))
    for (name, statistic), values in zip(scalars.items(), others, strict=True):
        if np.isfinite(seen := statistic(model, model.seen)) and np.isfinite(values).any():
            found[name] = compared(seen, values[np.isfinite(values)])
    found |= dict.fromkeys(("p_value", "p_value_marginal"), (replicated > observed).mean())
    found |= {
        "replicates": count,
        "unavailable": None,
        "count_histogram": counts.summary(),
        "degree_histogram": degrees.summary() if single else None,
        "burstiness": burstiness(model),
        "surroundings_z": _following_surroundings(posterior, model),
    }
    table = {"draw": draws, "observed": observed, "replicated": replicated}
    table |= {"replicated_marginal": replicated, "r2": np.full(count, np.nan)}
    return table, found | {"doubts": _doubts(posterior, model, found)}
