"""The share of each reporter's reports that are true."""

import numpy as np

from likelynet.core.arrays import Floats, evenly, sum_by
from likelynet.models.data.reporter import Reporter
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.model import Model
from likelynet.models.parameters.draws import Draws
from likelynet.models.parameters.parameter import Theta


def _normalised(totals: Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        return totals / totals.sum(0)


def _prior_shares(model: Model, theta: Theta) -> Floats:
    """[types, reporters]: the network model's mean probabilities over each reporter's pairs."""
    split = likelihood_of(model).split
    assert isinstance(model.data, Reporter)
    shares = np.exp(model.network.log_probability(theta, split.explicit))
    if not model.design.silence_observed:
        row, slot = np.nonzero(split.explicit.effort)
        shares = np.broadcast_to(shares, (model.types, len(split.explicit)))
        people = model.design.entries.people
        own = np.array([sum_by(split.explicit.reporter[row, slot], s[row], people) for s in shares])
        return _normalised(own[:, model.data.reporters])
    if shares.shape[1] < len(split.explicit):
        return shares  # one value for every pair
    of_cells = model.type_probabilities(theta, split.cells.examples, prior=True)
    totals = np.array(
        [
            split.node_totals(e, c)
            for e, c in zip(shares * split.explicit.possible, of_cells, strict=True)
        ]
    )
    asked = model.design.data.asked
    if asked == "everyone":
        return _normalised(totals.sum((1, 2))[:, None])
    by_node = totals[:, 0] if model.directed and asked is None else totals.sum(1)
    return _normalised(by_node[:, model.data.reporters])


def precision(model: Model, thetas: Draws) -> dict[str, Floats]:
    """The column `precision` over nodes and observers, if the model has reporters."""
    if not isinstance(reporter := model.data, Reporter):
        return {}
    draws = evenly(min(len(thetas), 1000), len(thetas))
    summed = np.zeros(len(reporter.reporters))
    for theta in map(thetas.__getitem__, draws):
        reports = _prior_shares(model, theta) * -np.expm1(reporter.log_miss(theta))
        summed += 1 - reports[0] / reports.sum(0)
    column = np.full(model.design.entries.people, np.nan)
    column[reporter.reporters] = summed / len(draws)
    return {"precision": column}
