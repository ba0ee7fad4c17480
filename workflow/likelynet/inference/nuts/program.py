"""A model's Stan program: its components' code, its priors and the sum over pairs."""

from typing import Any

import numpy as np

from likelynet.data.pairs.batch import total
from likelynet.inference.nuts.power_sums_program import power_sums_program
from likelynet.models.likelihood.base import PairLikelihood
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.likelihood.power_sums import PowerSums
from likelynet.models.model import Model
from likelynet.stan.source import Program, Source, beside


def program_of(model: Model) -> Program:
    likelihood, sizes = likelihood_of(model), {"n": model.design.size, "T": model.types}
    if model.whole_program:
        data = model.network.stan_data(likelihood.split.explicit)
        return model.network.stan().program(sizes | data)
    declarations, known = model.space.stan()
    if isinstance(likelihood, PowerSums):
        body, data = power_sums_program(likelihood)
    else:
        body, data = _grouped_program(likelihood)
    # Sizes come before the declarations that use them, and priors before the likelihood.
    source = body.only("data") + declarations + body.without("data")
    title = model.description + (" Its weight is 0, to sample the prior." * model.prior_only)
    return source.program(sizes | known | data, title)


def _grouped_program(likelihood: PairLikelihood) -> tuple[Source, dict[str, Any]]:
    """The program, less the parameters' declarations and priors, and its data."""
    model = likelihood.model
    pairs, weight = likelihood.observed_classes
    if model.prior_only:
        pairs, weight = likelihood.split.explicit.take(slice(1)), np.zeros(1)
    slots = pairs.count.shape[1]
    data = {
        "U": len(pairs),
        "S": slots,
        "M": pairs.count.size,
        "weight": weight,
        "measurement_weight": np.tile(weight, slots),
        "weighted_x": (pairs.count.T * weight).ravel(),
        "x": pairs.count.T.ravel(),
        "effort": pairs.effort.T.ravel(),
        "pair_i": pairs.source + 1,
        "pair_j": pairs.target + 1,
        "end_i": np.tile(pairs.source + 1, slots),
        "end_j": np.tile(pairs.target + 1, slots),
        "log_constant": weight @ total(model.data.log_constant(pairs)),
    }
    source = beside(__file__, "pairs") + model.data.stan() + model.network.stan()
    data |= model.data.stan_data(pairs) | model.network.stan_data(pairs)
    return source + beside(__file__, "pairs_sum"), data
