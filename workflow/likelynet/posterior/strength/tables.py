"""edges.csv, nodes.csv and ties.json for strengths."""

from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, evenly, sum_by
from likelynet.core.randomness import stream
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.design import SMALL
from likelynet.models.strength.likelihood import likelihood_of
from likelynet.models.strength.model import StrengthModel
from likelynet.posterior.nodes import node_table
from likelynet.posterior.strength.networks import NetworkDrawer
from likelynet.posterior.strength.pairs import PairStrengths, silent_sums
from likelynet.posterior.ties import TieTables

#: A pair is clearly preferred if its `probability` is above this, and avoided if below 1 - this.
CLEAR = 0.95
_DRAWS_FOR_SILENT_SUMS = 100


def _rows(model: StrengthModel) -> PairBatch:
    """Every pair of a small network. Else those seen or masked, or with surroundings."""
    design = model.design
    if design.pair_count <= SMALL:
        return design.listed
    keys = np.union1d(design.keys(design.stated.source, design.stated.target), model.terms.keys)
    return design.pairs(*np.divmod(keys, design.size))


def _edges(strengths: PairStrengths, pairs: PairBatch, seed: int) -> dict[str, Any]:
    model = strengths.model
    dyads, labels = model.dyads(pairs), np.array(model.measurements.labels, object)
    found = strengths.summaries(dyads, stream(seed, "strengths"))
    undefined = np.where(pairs.observed, 0, np.nan)
    observed, expected = dyads.total + undefined, found["strength"] * dyads.effort + undefined
    status = np.array(["impossible", "unobserved", "observed"], object)
    return {
        "source": labels[pairs.source],
        "target": labels[pairs.target],
        "observed": observed,
        "probability": found["probability"],
        "predicted": expected,
        "residual": expected - observed,
        "status": status[pairs.possible.astype(int) + pairs.observed],
        "probability_0": 1 - found["probability"],
        "probability_1": found["probability"],
        "effort": dyads.effort,
        "reports": (pairs.count > 0).sum(1),
        **{name: found[name] for name in ("strength", "strength_lower", "strength_upper")},
        "preference": np.where(pairs.possible, found["preference"], np.nan),
    }


def _degrees(
    strengths: PairStrengths, pairs: PairBatch, strength: Floats, rng: np.random.Generator
) -> Floats:
    """For each node effect, the expected sum of its strengths."""
    model, thetas = strengths.model, strengths.thetas
    ends = np.concatenate(model.ends(model.dyads(pairs)))
    degrees = sum_by(ends, np.tile(strength, 2), len(model.role))
    if pairs.possible.sum() == model.design.possible_count:
        return degrees
    likelihood, design = likelihood_of(model), model.design
    rest = likelihood.listed.take(
        ~np.isin(likelihood.keys, design.keys(pairs.source, pairs.target))
    )
    ends = np.concatenate(model.ends(rest))
    degrees += sum_by(ends, np.tile(strengths.mean(rest), 2), len(degrees))
    some = evenly(min(_DRAWS_FOR_SILENT_SUMS, len(thetas)), len(thetas))
    for theta in map(thetas.__getitem__, some):
        degrees += silent_sums(model, theta, rng)[0] / len(some)
    return degrees


def _gregariousness(strengths: PairStrengths) -> dict[str, Floats]:
    drawn = np.array(
        [strengths.gregariousness(strengths.thetas[d]) for d in strengths.used], np.float32
    )
    values = np.vstack([drawn.mean(0, dtype=float), np.quantile(drawn, [0.025, 0.975], axis=0)])
    roles = ("giving_", "receiving_") if strengths.model.directed else ("",)
    return {
        f"{role}gregariousness{suffix}": column
        for role, part in zip(roles, np.split(values, len(roles), axis=1), strict=True)
        for suffix, column in zip(("", "_lower", "_upper"), part, strict=True)
    }


def tables(strengths: PairStrengths, seed: int) -> TieTables:
    model, design = strengths.model, strengths.model.design
    pairs = _rows(model)
    edges, estimates = _edges(strengths, pairs, seed), _gregariousness(strengths)
    degrees = _degrees(strengths, pairs, edges["strength"], stream(seed, "silent pairs"))
    outward, inward = np.split(degrees, 2) if model.directed else (degrees, 0 * degrees)
    chance = edges["probability"][pairs.possible]
    summary = {
        "nodes": design.size,
        "possible_pairs": design.possible_count,
        # These count the rows of edges.csv, and a tie is a preference above 1.
        "expected_edges": chance.sum(),
        "likely_edges": (chance > 0.5).sum(),
        "doubtful_pairs": ((chance >= 0.1) & (chance <= 0.9)).sum(),
        "directed": model.directed,
        "rows": model.measurements.rows,
        "edge_types": 2,
        "edges_complete": len(chance) == design.possible_count,
        "silent_pairs_listed": True,
        "node_means": {n: v.mean() for n, v in estimates.items() if n.endswith("gregariousness")},
        "strengths": {
            "unit": model.measure.unit,
            "index": model.measure.index,
            "events": model.measure.events,
            "groups": model.sightings is not None,
            "mean": degrees.sum() / 2 / design.possible_count,
            "preferred_pairs": (chance > CLEAR).sum(),
            "avoided_pairs": (chance < 1 - CLEAR).sum(),
            "listed_pairs": len(chance),
        },
    }
    nodes = node_table(design, outward, inward, estimates)
    return TieTables(edges, nodes, summary, 2 * model.once(NetworkDrawer).size)
