"""One repeat: a truth drawn from the fit, data simulated from it, and a new fit to those."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from likelynet import inference
from likelynet.checks.recovery.coverage import TIES, Estimates, estimates
from likelynet.checks.recovery.scoring import Outcomes
from likelynet.checks.recovery.strengths import StrengthOutcomes, recovered
from likelynet.core.arrays import Floats, distinct, evenly, locate
from likelynet.core.randomness import stream
from likelynet.core.settings import Settings
from likelynet.data.measurements import Measurements
from likelynet.models.building import from_recipe
from likelynet.models.model import Model
from likelynet.models.network.learned import STATISTICS
from likelynet.models.parameters.draws import Draws
from likelynet.models.parameters.parameter import Theta
from likelynet.posterior import Posterior
from likelynet.posterior.independent.edges import pair_means
from likelynet.posterior.independent.simulation import simulate
from likelynet.posterior.networks import Network

#: In a large network, this many pairs stand for all the silent ones that are not ties.
SILENT_SAMPLE = 20_000
_MOST_DRAWS = 1000
_NETWORKS = 200
_MOST_OWN_ROWS = 20


@dataclass(frozen=True)
class Repeat:
    converged: bool
    estimates: dict[str, Estimates]
    outcomes: Outcomes | StrengthOutcomes


def refit(
    model: Model,
    theta: Theta,
    sampling: Settings,
    rng: np.random.Generator,
    simulator: Callable[..., tuple[Measurements, Network]] | None = None,
) -> tuple[Posterior, Network]:
    """The posterior from data simulated at `theta`, and the network behind those data."""
    measurements, network = (simulator or partial(simulate, model))(theta, rng)
    again = from_recipe(measurements, model.recipe, model.refinement)
    sampling = {**sampling, "seed": int(rng.integers(2**31))}
    chains = [inference.run_chain(again, sampling, n + 1) for n in range(sampling["chains"])]
    return inference.merge(again, chains), network


def outcomes(posterior: Posterior, truth: Network, rng: np.random.Generator) -> Outcomes:
    """Every listed pair and every true tie, and a weighted sample of the other possible pairs."""
    design = posterior.model.design
    listed = design.listed.take(design.listed.possible)
    ties = distinct(design.keys(truth.source, truth.target))
    keys = distinct(np.r_[design.keys(listed.source, listed.target), ties])
    weight: Floats = np.ones(len(keys))
    if others := design.possible_count - len(keys):
        sample = design.keys(*design.random_silent(SILENT_SAMPLE, rng))
        sample = sample[~locate(ties, sample)[1]]
        keys = np.r_[keys, sample]
        weight = np.r_[weight, np.full(len(sample), others / max(len(sample), 1))]
    pairs = design.pairs(*np.divmod(keys, design.size))
    if posterior.model.independent_pairs:
        some = evenly(min(_MOST_DRAWS, posterior.size), posterior.size)
        thetas = Draws({name: draws[some] for name, draws in posterior.thetas.variables.items()})
        types = pair_means(posterior.model, thetas, pairs).probabilities
    else:
        types = posterior.ties.type_probabilities(pairs)
    return Outcomes.of(pairs, locate(ties, keys)[1], weight, types[1:].sum(0))


def run_repeat(posterior: Posterior, number: int) -> Repeat:
    """Its result depends on the seed and `number` alone."""
    rng = stream(posterior.sampling["seed"], "recovery", number)
    theta = posterior.theta(int(rng.integers(posterior.size)))
    again, truth = refit(posterior.model, theta, posterior.sampling, rng, posterior.ties.simulate)
    found: dict[str, Any] = {}
    # Simulated groups are not made from the model's parameters, which so have no true values.
    for parameter in again.parameters if "luck" not in theta else []:
        if parameter.name in STATISTICS:
            continue
        whole = estimates(again.thetas.variables[parameter.name], theta[parameter.name])
        # The elements of a short vector, such as the mean counts, each mean something else.
        if parameter.owners is None and 1 < len(parameter.names) <= _MOST_OWN_ROWS:
            found |= {name: whole[:, [index]] for index, name in enumerate(parameter.names)}
        else:
            found[parameter.name] = whole
    if truth.weight is not None:
        more, scored = recovered(again, truth, rng)
        return Repeat(again.diagnostics["converged"], more | found, scored)
    edges = np.array([len(network.source) for network in again.sample_networks(_NETWORKS)])
    found[TIES] = estimates(edges, len(truth.source))
    return Repeat(again.diagnostics["converged"], found, outcomes(again, truth, rng))
