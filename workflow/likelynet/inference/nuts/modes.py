"""Finding the posterior's modes, and weighing them against each other."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.models.model import Model
from likelynet.stan.interface import EngineError
from likelynet.stan.stanli import Density

#: A mode whose log mass is this far below the largest holds too little to give a chain to.
RIVAL_DEPTH = 4.0
#: Beyond this many parameters, weighing the modes would cost more than sampling.
_MOST_WEIGHED = 400
#: A flat direction is taken to end about where the widest default prior does.
_LEAST_CURVATURE = 0.01
#: The highest mode has the benefit of the doubt: this much log mass for each parameter.
_LAPLACE_ERROR = 0.1
_STEP = 1e-6
_MOST_HOPS, _HOPS_TRIED = 10, 8


class Mode(NamedTuple):
    height: float
    point: Floats


def _height(density: Density, point: Floats) -> tuple[float, Floats]:
    with suppress(EngineError):
        height, slope = density.with_gradient(point)
        if np.isfinite(height) and np.isfinite(slope).all():
            return height, slope
    return -np.inf, np.zeros(len(point))


def _climb(density: Density, point: Floats, held: Sequence[int] = ()) -> Mode:
    """The mode near `point`, with the `held` coordinates kept as they are."""
    if not held:
        with suppress(EngineError):
            return Mode(*density.climb(point))

    # Stan's optimiser holds nothing, and gives up at a very narrow mode, often the best one.
    from scipy.optimize import minimize

    def depth(at: Floats) -> tuple[float, Floats]:
        height, slope = _height(density, at)
        return -height, -slope

    bounds = [(x, x) if axis in held else (None, None) for axis, x in enumerate(point)]
    found = minimize(depth, point, jac=True, bounds=bounds, options={"maxiter": 200})
    return Mode(-found.fun, found.x)


def _point(model: Model, density: Density, theta: dict[str, Any]) -> Floats:
    """`theta` supplies every parameter, except those of a user's file."""
    return density.unconstrain(theta | model.space.free_values(model.space.inside(theta)))


def _theta(model: Model, density: Density, point: Floats) -> dict[str, Any]:
    return model.space.fixed_values() | density.constrain(point)


def _axes(model: Model, density: Density, theta: dict[str, Any], name: str) -> list[int]:
    """The unconstrained coordinates of a parameter."""
    here, there = (_point(model, density, theta | {name: theta[name] + by}) for by in (0, 1e-3))
    return np.flatnonzero(here != there).tolist()


def _without_mimics(model: Model, density: Density, point: Floats) -> Floats:
    """A place to climb from, found with the parameters that can stand in for ties held low."""
    theta = _theta(model, density, point)
    theta |= {name: theta[name] / 10 for name in model.data.mimics}
    held = [axis for name in model.data.mimics for axis in _axes(model, density, theta, name)]
    return _climb(density, _point(model, density, theta), held).point


def _hop(model: Model, density: Density, modes: list[Mode]) -> None:
    """Add the modes next to the highest, for as long as that leads higher."""
    for _ in range(_MOST_HOPS):
        best = max(modes, key=lambda mode: mode.height)
        theta = _theta(model, density, best.point)
        points = [_point(model, density, theta | move) for move in model.data.hops(theta)]
        points.sort(key=lambda point: -_height(density, point)[0])
        nearby = [_climb(density, point) for point in points[:_HOPS_TRIED]]
        modes += nearby
        if all(mode.height < best.height + 0.1 for mode in nearby):
            return


def _log_volume(model: Model, density: Density, mode: Floats) -> float:
    """By Laplace's approximation, up to a constant."""
    slopes = np.array([_height(density, mode + _STEP * axis)[1] for axis in np.eye(len(mode))])
    hessian = (_height(density, mode)[1] - slopes) / _STEP
    curvatures, directions = np.linalg.eigh((hessian + hessian.T) / 2)
    variances = 1 / np.maximum(np.abs(curvatures), _LEAST_CURVATURE)
    volume = 0.5 * np.log(variances).sum()
    # At a mode, pooled terms have too wide a scale and too small standard scores. This adds what
    # one EM step on the scale gains.
    squares = mode**2 + directions**2 @ variances
    for name in [p.name for p in model.parameters if p.name.startswith("z_")]:
        if axes := _axes(model, density, _theta(model, density, mode), name):
            ratio = squares[axes].mean()
            volume += len(axes) / 2 * (ratio - 1 - np.log(ratio))
    return volume


def _spread_out(places: Floats) -> list[Floats]:
    """The first place, then each time the one farthest from those already taken."""
    taken, gaps = [], np.full(len(places), np.inf)
    for _ in places:
        taken.append(places[gaps.argmax()])
        gaps = np.minimum(gaps, np.linalg.norm(places - taken[-1], axis=1))
    return taken


def rival_modes(model: Model, density: Density, points: Sequence[Floats]) -> list[Floats]:
    """The modes near `points` that may hold a fair part of the posterior, heaviest first.

    They are weighed by mass: under a wide prior, a low and broad mode can outweigh the highest.
    """
    found = [_climb(density, point) for point in points]
    with suppress(EngineError):
        for point in points[::4] if model.data.mimics else ():
            found.append(_climb(density, _without_mimics(model, density, point)))
    with suppress(EngineError):
        _hop(model, density, found)
    modes = {round(height, 1): point for height, point in found if np.isfinite(height)}
    if len(modes) < 2:
        return list(modes.values())
    heights, places = np.array(list(modes)), np.array(list(modes.values()))
    masses = heights.copy()
    if density.size <= _MOST_WEIGHED:
        masses += [_log_volume(model, density, place) for place in places]
    allowance = RIVAL_DEPTH + _LAPLACE_ERROR * density.size * (heights == heights.max())
    order = np.argsort(-masses)
    return _spread_out(places[order[(masses > masses.max() - allowance)[order]]])
