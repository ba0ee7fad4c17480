"""Which form of the likelihood a model takes: grouped, power sums or all pairs."""

from likelynet.models.likelihood import plan, power_sums
from likelynet.models.likelihood.base import PairLikelihood
from likelynet.models.likelihood.grouped import GroupedLikelihood
from likelynet.models.model import Model


def likelihood_of(model: Model) -> PairLikelihood:
    """Made once for each model, as it takes a pass over the data."""
    return model.once(_choose)


def _choose(model: Model) -> PairLikelihood:
    if not model.independent_pairs:
        raise TypeError(f"The pairs of this model depend on each other. {model.description}")
    design, types = model.design, model.types
    if model.prior_only:
        why = "A prior-only run can draw dense networks"
    elif power_sums.applies(model):
        return power_sums.PowerSums(model, model.refinement)
    elif model.network.by_node or (model.data.by_node and design.silence_observed):
        why = "This model has parameters that belong to nodes"
    else:
        return GroupedLikelihood(model, plan.grouped(design, types, model.network.traits()))
    return GroupedLikelihood(model, plan.every_pair(design, types, why))
