"""A posterior from chains that belong together, or from a folder."""

from collections.abc import Sequence

import numpy as np

from likelynet.core.errors import UserError
from likelynet.core.storage import StrPath
from likelynet.inference.chain import Chain
from likelynet.inference.samplers import sampler_of
from likelynet.models.building import from_recipe
from likelynet.models.model import Model
from likelynet.posterior import Posterior
from likelynet.posterior.stored import Fit, read_fit


def _check(model: Model, chains: Sequence[Chain]) -> None:
    def shared(chain: Chain) -> dict:
        return {key: value for key, value in chain.facts["sampling"].items() if key != "chains"}

    seeds: set[int] = set()
    for position, chain in enumerate(chains, 1):
        facts, fault = chain.facts, None
        if facts.get("data") != model.measurements.digest:
            fault = "was fitted to other data"
        elif facts["model"] != model.digest:
            fault = "was fitted with another model"
        elif facts["seed"] in seeds:
            fault = "repeats the seed of an earlier chain, and so its draws"
        elif shared(chain) != shared(chains[0]):
            fault = "has other sampling settings than the first"
        if fault:
            raise UserError(f"Chain {position} {fault}. Delete its file and run again.")
        seeds.add(facts["seed"])


def merge(model: Model, chains: Sequence[Chain]) -> Posterior:
    _check(model, chains)
    refinement = max(chain.facts["refinement"] for chain in chains)
    if refinement != model.refinement:
        model = from_recipe(model.measurements, model.recipe, refinement)
    first = chains[0]
    variables = {name: np.stack([c.variables[name] for c in chains]) for name in first.variables}
    statistics = {name: np.stack([c.statistics[name] for c in chains]) for name in first.statistics}
    common = ("data", "model", "sampling")
    facts = [{k: v for k, v in chain.facts.items() if k not in common} for chain in chains]
    sampling = first.facts["sampling"] | {"chains": len(chains)}
    return _judged(Fit(model, variables, statistics, sampling, facts, [c.latent for c in chains]))


def load(folder: StrPath) -> Posterior:
    return _judged(read_fit(folder))


def _judged(fit: Fit) -> Posterior:
    findings = sampler_of(fit.model).findings(fit.statistics, fit.chains, fit.sampling)
    return Posterior(*fit, findings)
