"""Where a chain starts, and its first guess at the posterior's scales."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.inference.nuts.modes import rival_modes
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.model import Model
from likelynet.stan.interface import EngineError
from likelynet.stan.source import Program
from likelynet.stan.stanli import Density

SEARCHES = 20
#: Beyond this many parameters, the curvature costs more than it saves in warm-up.
_MOST_CURVATURES = 5000
_NEWTON_SWEEPS = 8


@dataclass(frozen=True)
class Start:
    values: dict[str, Any]
    inverse_metric: Floats


def _rough_point(model: Model, density: Density, rng: np.random.Generator) -> Floats:
    values = model.space.free_values(likelihood_of(model).rough_values(rng))
    if len(values) < len(density.names):
        values = density.constrain(rng.uniform(-3, 3, density.size)) | values
    return density.unconstrain(values)


def _slope_and_variance(density: Density, point: Floats, axis: int) -> tuple[float, float]:
    """Along one axis, the log density's slope and the inverse of its curvature."""
    moved = point.copy()
    moved[axis] += 1e-5
    with suppress(EngineError):
        here, there = (density.with_gradient(at)[1][axis] for at in (point, moved))
        if np.isfinite(here - there):
            return here, 1 / max((here - there) / 1e-5, 0.5)
    return 0, 1


def _variances(density: Density, point: Floats, known: Floats) -> Floats:
    variances, unknown = np.nan_to_num(known, nan=1.0), np.flatnonzero(np.isnan(known)).tolist()
    for axis in unknown if len(unknown) <= _MOST_CURVATURES else ():
        variances[axis] = _slope_and_variance(density, point, axis)[1]
    return variances


def _jitter(variances: Floats, rng: np.random.Generator) -> Floats:
    """Twice the posterior's spread, so that agreement between chains means something."""
    return rng.normal(0, np.minimum(2 * np.sqrt(variances), 1))


def _a_heavy_mode(model: Model, density: Density, number: int, rng: np.random.Generator) -> Floats:
    """One of the heaviest modes that dispersed searches find, so that rivals each get chains."""
    points, failure = [], EngineError("the log density is not finite at any starting point")
    for _ in range(SEARCHES):
        try:
            points.append(_rough_point(model, density, rng))
        except EngineError as error:
            failure = error
    if not points:
        raise failure
    rivals = rival_modes(model, density, points) or points
    return rivals[(number - 1) % len(rivals)]


def _usable(model: Model, density: Density, rng: np.random.Generator) -> Floats:
    for _ in range(SEARCHES):
        with suppress(EngineError):
            point = _rough_point(model, density, rng)
            if np.isfinite(density.with_gradient(point)[0]):
                return point
    return _rough_point(model, density, rng)


def _from_reporters(
    model: Model, density: Density, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """A start and variances for the reporter model, whose mode lies far from its typical draws."""
    values = model.space.free_values(likelihood_of(model).rough_values(rng))
    spread = model.space.free_variances(model.data.spread())
    known = np.hstack([spread.get(n, np.full(np.size(values[n]), np.nan)) for n in density.names])
    names = np.repeat(density.names, [np.size(values[name]) for name in density.names])
    shared = {p.sampled for p in model.space.pieces if p.parameter in model.network.parameters()}
    axes = [] if model.network.by_node else np.flatnonzero(np.isin(names, list(shared))).tolist()
    point = density.unconstrain(values)
    # Newton steps suit the network's density to the reporters' rates.
    for axis in axes * _NEWTON_SWEEPS:
        slope, variance = _slope_and_variance(density, point, axis)
        point[axis] += np.clip(slope * variance, -0.5, 0.5)
    variances = _variances(density, point, known)
    point[axes] += _jitter(variances[axes], rng)
    # The density is the slowest direction, as every reporter's rates must follow it.
    variances[axes] *= 1.5
    return point, variances


def choose_start(model: Model, program: Program, number: int, rng: np.random.Generator) -> Start:
    """The start of chain `number`, counted from 1."""
    density = Density(program.text, program.data)
    unknown = np.full(density.size, np.nan)
    if model.prior_only:
        point, variances = _usable(model, density, rng), np.ones(density.size)
    elif model.data.spread() and not model.recipe["files"]:
        point, variances = _from_reporters(model, density, rng)
    else:
        point = _a_heavy_mode(model, density, number, rng)
        variances = _variances(density, point, unknown)
        with suppress(EngineError):
            moved = point + _jitter(variances, rng)
            point = moved if np.isfinite(density.with_gradient(moved)[0]) else point
    values = density.constrain(point)
    return Start({name: values[name] for name in density.names}, variances)
