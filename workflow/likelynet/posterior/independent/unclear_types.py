"""The caution for measurements that hardly tell the edge types apart."""

from collections.abc import Iterator

import numpy as np

from likelynet.core.arrays import evenly
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.model import Model
from likelynet.models.parameters.draws import Draws
from likelynet.models.parameters.parameter import Theta

#: The share of the entropy of the edge types that the measurements should remove.
_LEAST_INFORMATION = 0.1


def _types_are_unclear(model: Model, theta: Theta) -> bool:
    """Whether an edge type has no pairs, or the measurements hardly tell the types apart."""
    pairs, weight = likelihood_of(model).observed_classes
    after, before = (model.type_probabilities(theta, pairs, prior) for prior in (False, True))
    members = after @ weight
    if model.network.copies:
        members = np.array([members[0], members[1:].sum()])
    doubt_after, doubt_before = (
        -(chances * np.log(np.maximum(chances, 1e-300))).sum(0) @ weight
        for chances in (after, before)
    )
    return members.min() < 0.5 or doubt_after > (1 - _LEAST_INFORMATION) * doubt_before


def unclear_types(model: Model, thetas: Draws) -> Iterator[str]:
    # A whole program does not say what the probabilities were before the data.
    if model.data.by_reporter or model.whole_program:
        return
    some = evenly(min(200, len(thetas)), len(thetas))
    if (unclear := np.mean([_types_are_unclear(model, thetas[d]) for d in some])) >= 0.1:
        kinds = 2 if model.network.copies else model.types
        remedy = "Use fewer `edge_types`" if kinds > 2 else "Check your `priors`, try another model"
        yield (
            f"In {unclear:.0%} of the draws, one edge type has no pairs or the types look alike: "
            f"the measurements show no clear sign of {kinds} kinds of pair. The types' labels, and "
            "so the edge probabilities, then come from the priors: a complete network looks like "
            f"an empty one. {remedy}, or give a known rate under `fixed`."
        )
