"""Models of strengths on every design, with made-up draws."""

from dataclasses import replace
from unittest import mock

import numpy as np
from likelynet import inference
from likelynet.data.occasions import Occasions
from likelynet.data.subsets import regrouped
from likelynet.models.strength.likelihood import StrengthLikelihood
from models.designs import designs_for
from models.surveys import from_counts, survey
from posterior.made_up import posterior_from

TERMS = {"covariates": ["same(group)", "difference(age)", "pair(kinship)"]}
DESIGNS = [(data, name) for data in ("poisson", "binomial") for name in designs_for({"data": data})]


def on_grid(data, settings):
    """The model, with its silent pairs summed on the grid however small it is."""
    with mock.patch.object(StrengthLikelihood, "_one_by_one", lambda _: False):
        return inference.build(data, {"ties": "strength"} | settings)


def case(data, design, size=14, **settings):
    options = dict(designs_for({"data": data})[design])
    settings |= {"data": data, "directed": options.pop("directed", False)}
    return survey(size, density=0.15, **options), settings


def timed(measure, counted, size=14):
    data = survey(size, density=0.3, exposure=30.0, most=6)
    time = data.count * np.random.default_rng(0).uniform(0.2, 2, len(data.count))
    return replace(data, count=time, measure=measure, bouts=data.count if counted else None)


def groups(table):
    """From [groups, nodes]."""
    group, member = np.nonzero(table)
    occasions = Occasions("groups", np.zeros(len(table), np.int64), ("",), None, group, member)
    return regrouped(from_counts({}, table.shape[1], occasions=occasions), group, member)


def some_theta(model, seed=0, intercept=-1.0):
    rng = np.random.default_rng(seed)
    theta = {
        p.name: rng.uniform(0.6, 1.4, None if p.labels is None else len(p.labels))
        for p in model.space.parameters
    }
    linear = np.r_[intercept, rng.normal(0, 0.3, len(model.terms.names))]
    return model.with_values(theta, linear, rng.normal(0, 0.8, len(model.role)))


def at_one_draw(model, theta, repeats=4000):
    """A posterior whose draws are all `theta`."""
    shaped = {name: np.broadcast_to(v, (1, repeats, *np.shape(v))) for name, v in theta.items()}
    return posterior_from(model, shaped)


def every_pair(model):
    design = model.design
    return design.pairs(*design.ends_within(np.zeros(design.size, np.int64)))
