"""Widening a chain's draws for the fact that one group shows many pairs at once.

The chain treats pairs as independent, and its node effects hold some luck: that of having been seen
in large groups. Each draw gives the groups random weights, and loses the luck that those imply.
"""

import numpy as np
from scipy import sparse

from likelynet.core.arrays import Floats, sum_by
from likelynet.inference.strength.information import Information
from likelynet.inference.strength.state import Density, State
from likelynet.models.strength.sightings import Sightings


def _influences(density: Density, typical: State, sightings: Sightings) -> Floats:
    """[linear numbers, groups]: how a group's weight moves each, beyond the chain's own spread."""
    information, seen = Information(density, typical), density.model.seen
    slopes = information.slopes @ information.covariances()
    pull = slopes * (information.passed_on * density.model.worth(seen))[:, None]
    together = sightings.groups_of(seen.source, seen.target).T @ pull
    # More sightings of a node raise what is expected of all its pairs, and more groups lower it.
    pull *= seen.total[:, None]
    ends = np.r_[seen.source, seen.target]
    by_node = np.array([sum_by(ends, np.tile(part, 2), sightings.size) for part in pull.T]).T
    members = sparse.csr_array((np.ones(len(sightings.group)), (sightings.group, sightings.member)))
    by_node = (by_node / sightings.seen.clip(1)[:, None])[: members.shape[1]]
    influences = together - members @ by_node
    influences -= influences.mean(0)
    allowed, found = information.weights @ slopes**2, (influences**2).sum(0)
    return (influences * np.sqrt(np.maximum(1 - allowed / np.maximum(found, 1e-300), 0))).T


def luck(
    density: Density, shared: Floats, effects: Floats, seeds: Floats, rng: np.random.Generator
) -> Floats:
    """[draws, linear numbers and node effects]: what to take from each draw."""
    sightings = density.model.sightings
    assert sightings is not None
    influences = _influences(density, State(shared.mean(0), effects.mean(0)), sightings)
    group, member, size = sightings.group, sightings.member, sightings.size
    # One more sighting of average surprise stands in for those that a rare node lacks.
    unseen = (sightings.mates**2).mean() + 1e-12
    spread = np.sqrt(sum_by(member, sightings.mates**2, size) + unseen)
    taken = np.empty((len(seeds), len(influences) + size), effects.dtype)
    for draw, seed in enumerate(seeds):
        surprise = sightings.weights(seed) - 1
        noise = sum_by(member, sightings.mates * surprise[group], size)
        noise = (noise + rng.normal(0, np.sqrt(unseen), size)) / spread
        share = sightings.luck / density.variances(shared[draw])
        noise *= np.sqrt(sightings.luck * (1 - share))
        # What all nodes gain together is the intercept's.
        noise -= np.average(noise, weights=sightings.seen)
        taken[draw] = np.r_[-influences @ surprise, share * effects[draw] - noise]
    return taken
