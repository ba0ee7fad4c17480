"""Choosing a model's sampler, and running one chain with it."""

import time
from importlib import import_module
from typing import cast

from likelynet.core.settings import Settings, with_defaults
from likelynet.core.version import __version__
from likelynet.data.measurements import Measurements
from likelynet.inference.chain import Chain
from likelynet.inference.sampler import Sampler, Say
from likelynet.models.building import from_settings
from likelynet.models.model import Model
from likelynet.models.recipe import sampler_module


def sampler_of(model: Model) -> Sampler:
    return cast(Sampler, import_module(sampler_module(model.recipe)))


def build(measurements: Measurements, settings: Settings) -> Model:
    """The model that `settings` describe, or a UserError if it cannot be fitted to these data."""
    model = from_settings(measurements, settings)
    sampler_of(model).check(model)
    return model


def run_chain(model: Model, sampling: Settings, number: int, say: Say = lambda _: None) -> Chain:
    began, sampling = time.perf_counter(), with_defaults("sampling", sampling)
    chain = sampler_of(model).sample(model, sampling, number, say)
    chain.facts.setdefault("refinement", model.refinement)
    chain.facts.update(
        number=number,
        data=model.measurements.digest,
        model=model.digest,
        sampling=dict(sampling),
        likelynet_version=__version__,
        seconds=round(time.perf_counter() - began, 3),
    )
    return chain
