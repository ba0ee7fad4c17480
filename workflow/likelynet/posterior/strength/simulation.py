"""Fresh preferences for the same nodes, and their measurements with the real effort."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from likelynet.core.arrays import Floats, Ints, distinct, locate
from likelynet.core.errors import UserError
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.blocks import NodeClasses
from likelynet.data.subsets import regrouped
from likelynet.models.parameters.parameter import Theta
from likelynet.models.strength.dyads import Dyads
from likelynet.models.strength.likelihood import likelihood_of
from likelynet.models.strength.model import StrengthModel
from likelynet.posterior.networks import Network
from likelynet.posterior.strength.networks import WHOLE, NetworkDrawer, weighted

_HALVINGS = 30
_MOST_BLOCKS = 200_000
#: The true associations of simulated groups are those of a study this many times as long.
LONG_RUN = 200


def _silent_hits(model: StrengthModel, theta: Theta, rng: np.random.Generator) -> Dyads:
    """The silent pairs that a new study would see, found without visiting the others."""
    design, likelihood, measure = model.design, likelihood_of(model), model.measure
    places = (model.effects(theta) + likelihood.shift).reshape(-1, design.size)
    width = 1.0
    while True:
        bands = np.ceil(places / width)
        classes = NodeClasses(design, [likelihood.classes.of_node, *bands])
        if classes.cell_count <= max(_MOST_BLOCKS, 16 * likelihood.classes.cell_count):
            break
        width *= 2
    cells = classes.cells()
    examples = model.dyads(cells.examples, silent=True)
    first, second = model.ends(examples)
    # No pair of a cell is expected to show more than one at the top of both its bands.
    room = (bands * width - places).ravel()
    top = model.expected(theta, examples) * np.exp(room[first] + room[second])
    bound = -measure.log_zero(theta, examples.effort, top) * (1 if model.sightings is None else 2)
    keys = distinct(cells.propose(bound, rng))
    keys = keys[~locate(likelihood.keys, keys)[1]]
    dyads = model.dyads(design.pairs(*np.divmod(keys, design.size), silent=True), silent=True)
    proposed = -np.expm1(-bound[cells.find(dyads.source, dyads.target)[0]])
    seen = -np.expm1(measure.log_zero(theta, dyads.effort, model.expected(theta, dyads)))
    return dyads.take(rng.random(len(dyads)) * proposed < seen)


def _first_events(
    model: StrengthModel, theta: Theta, dyads: Dyads, rng: np.random.Generator
) -> Floats:
    """The effort up to each pair's first event, given that it has one."""
    expected, log_zero = model.expected(theta, dyads), model.measure.log_zero
    level = np.log1p(rng.random(len(dyads)) * np.expm1(log_zero(theta, dyads.effort, expected)))
    first = np.zeros(len(dyads))
    for halving in range(1, _HALVINGS + 1):
        later = first + dyads.effort / 2**halving
        first = np.where(log_zero(theta, later, expected) > level, later, first)
    return first


def replicate(
    model: StrengthModel, theta: Theta, rng: np.random.Generator, listed: Dyads
) -> tuple[Dyads, Floats]:
    """New measurements of `listed` and of any other pair that is now seen, and their strengths.

    `listed` is every possible pair, or those that the likelihood lists.
    """
    theta, measure = model.as_sampled(theta), model.measure
    parts = [
        (listed, measure.simulate(theta, listed.effort, model.expected(theta, listed), None, rng))
    ]
    if len(listed) < model.design.possible_count:
        hits = _silent_hits(model, theta, rng)
        first, expected = _first_events(model, theta, hits, rng), model.expected(theta, hits)
        parts.append((hits, measure.simulate(theta, hits.effort, expected, first, rng)))
    strength, total, events = np.hstack([drawn for _, drawn in parts])
    dyads = Dyads.joined([dyads for dyads, _ in parts])
    return replace(dyads, total=total, events=events if model.counts_bouts else total), strength


def _as_measurements(model: StrengthModel, new: Dyads) -> Measurements:
    design, data = model.design, model.design.data
    kind = design.entries.kind
    changes: dict[str, Any] = {}
    several = design.two_ways or data.reporter is not None or data.respondents is not None
    if several and len(new) < design.possible_count:
        raise UserError("So large a network cannot be simulated from several reports of a pair.")
    if several:
        changes = dict.fromkeys(("reporter", "respondents", "asked", "combine", "trials"))
        changes |= {"exposure": None, "observers": (), "unlisted_observed": False}
    else:
        stated = design.keys(design.stated.source, design.stated.target)
        new = new.take((new.total > 0) | locate(stated, design.keys(new.source, new.target))[1])
        if kind == "trials":
            changes["exposure"] = None
        elif data.trials is not None:
            changes["trials"] = np.ceil(new.total).astype(np.int64) + 1
    if several or getattr(data, kind) is not None:
        changes[kind] = new.effort.astype(np.int64 if kind == "trials" else float)
    whole = (new.total == np.round(new.total)).all()
    return replace(
        data,
        source=new.source,
        target=new.target,
        count=new.total.astype(np.int64 if whole else float),
        bouts=new.events.astype(np.int64) if model.counts_bouts else None,
        measure=data.measure if whole or data.measure != "count" else "duration",
        observed=new.effort > 0,
        ordered=model.directed,
        occasions=None,
        notes=(),
        warnings=(),
        provenance={"simulated": True},
        **changes,
    )


def _groups(
    sizes: Ints, seen: Floats, together: Floats, rng: np.random.Generator
) -> sparse.csr_array:
    """[groups, nodes]. Each forms around one node, who is joined by those that it is often with."""
    size, group = len(seen), np.repeat(np.arange(len(sizes)), sizes - 1)
    leader = rng.choice(size, len(sizes), p=seen / seen.sum())
    steps = (together / together.sum(1, keepdims=True)).cumsum()
    member = np.searchsorted(steps, leader[group] + rng.random(len(group))).clip(0, size**2 - 1)
    places = np.r_[np.arange(len(sizes)), group], np.r_[leader, member % size]
    return sparse.csr_array((np.ones(len(places[0])), places), (len(sizes), size)).sign()


def _simulate_groups(
    model: StrengthModel, theta: Theta, rng: np.random.Generator
) -> tuple[Measurements, Network]:
    sightings, size = model.sightings, model.design.size
    assert sightings is not None
    if model.design.possible_count > WHOLE:
        raise UserError(f"Groups are simulated only for networks of up to {WHOLE:,} pairs.")
    drawn = model.once(NetworkDrawer)(theta, rng, 0)
    assert drawn.weight is not None
    ends, together = (drawn.source, drawn.target), np.eye(size) * 1e-30
    either = sightings.seen[drawn.source] + sightings.seen[drawn.target]
    together[ends] = together[ends[::-1]] = drawn.weight / (1 + drawn.weight) * either
    shared = np.zeros((size, size))
    for _ in range(LONG_RUN):
        table = _groups(sightings.sizes, sightings.seen, together, rng)
        shared += (table.T @ table).toarray()
    either = shared.diagonal()[drawn.source] + shared.diagonal()[drawn.target] - shared[ends]
    group, member = _groups(sightings.sizes, sightings.seen, together, rng).nonzero()
    data = regrouped(model.measurements, group.astype(np.int64), member.astype(np.int64))
    truth = weighted(model, ends, shared[ends] / either.clip(1))
    return replace(data, provenance={"simulated": True}), truth


def simulate(
    model: StrengthModel, theta: Theta, rng: np.random.Generator
) -> tuple[Measurements, Network]:
    """In a large network, the truth holds only the pairs that were seen, then or now."""
    if model.sightings is not None:
        return _simulate_groups(model, theta, rng)
    new, strength = replicate(model, theta, rng, model.once(NetworkDrawer).listed)
    return _as_measurements(model, new), weighted(model, (new.source, new.target), strength)
