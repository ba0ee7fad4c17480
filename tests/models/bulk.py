"""Making small data take the linear-time paths, which they would not by themselves."""

from contextlib import contextmanager

import pytest
from likelynet import inference
from likelynet.data.pairs import design
from likelynet.models.likelihood import plan, power_sums
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.posterior.independent import edges


@contextmanager
def as_if_large(terms=None):
    """`terms`, if given, is the length of every power series."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plan, "FEW_PAIRS", 0)
        patch.setattr(design, "SMALL", 0)
        patch.setattr(edges, "SMALL", 0)
        if terms:
            patch.setattr(power_sums, "DENSE", float("inf"))
            patch.setattr(power_sums.PowerSums, "terms", terms)
        yield


def has_bulk_path(options, settings):
    """Whether a `survey` has silent pairs that the model promises not to take one by one."""
    all_listed = options.get("exposure") == "by pair" or options.get("asked") == "listed"
    if all_listed or not options.get("unlisted_observed", True):
        return False
    if settings["network"] == "configuration" or settings["data"].endswith("propensity"):
        return False
    by_ends = options.get("asked") != "everyone" and options.get("trials") != "by node"
    return settings["data"] != "reporter" or (settings["network"] != "multigraph" and by_ends)


def build_in_bulk(data, settings):
    """Call under `as_if_large`."""
    model = inference.build(data, settings)
    assert likelihood_of(model).split.remaining.sum() > 0, "every pair was taken one by one"
    return model
