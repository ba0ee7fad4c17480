"""The free parameters that belong to no node, as a point with a prior."""

from itertools import pairwise
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.models.model import Model
from likelynet.models.parameters.parameter import Theta
from likelynet.models.parameters.priors import LOG_DENSITIES

_NUDGE = np.array([[0], [1e-6], [-1e-6]])


class SharedParameters:
    """A bounded one is sampled as a square root or an arcsine, which evens out its curvature."""

    def __init__(self, model: Model) -> None:
        pieces = [p for p in model.space.pieces if p.parameter.owners is None]
        free = [(p, index) for p in pieces if p.rule.fixed is None for index in p.elements]
        self.size = len(free)
        #: For each parameter: its free elements, and their coordinates.
        self.places: dict[str, tuple[list[int], list[int]]] = {}
        for axis, (piece, index) in enumerate(free):
            elements, axes = self.places.setdefault(piece.parameter.name, ([], []))
            elements.append(index)
            axes.append(axis)
        self._scalars = {p.parameter.name for p in pieces if p.parameter.labels is None}
        self._ordered = [(p.parameter.name, p.elements[0]) for p in pieces if p.parameter.ordered]
        lower, upper = (
            np.array([getattr(piece.rule, end) for piece, _ in free]) for end in ("lower", "upper")
        )
        self._two = np.flatnonzero(np.isfinite(lower) & np.isfinite(upper))
        self._one = np.flatnonzero(np.isfinite(lower) ^ np.isfinite(upper))
        self._end = np.where(np.isfinite(lower), lower, upper)
        self._span = np.where(np.isfinite(lower), 1.0, -1.0)
        self._span[self._two] = (upper - lower)[self._two]
        self._priors = []
        priors = [piece.rule.prior for piece, _ in free]
        for family in sorted({prior.family for prior in priors if prior}):
            axes = [axis for axis, prior in enumerate(priors) if prior and prior.family == family]
            arguments = np.array([p.arguments for p in priors if p and p.family == family]).T
            self._priors.append((np.array(axes), LOG_DENSITIES[family], arguments))

    def gathered(self, by_name: Theta) -> Floats:
        vector = np.zeros(self.size)
        for name, (elements, axes) in self.places.items():
            vector[axes] = by_name[name] if name in self._scalars else by_name[name][elements]
        return vector

    def point(self, theta: Theta) -> Floats:
        point = self.gathered(theta)
        for axes in self._one, self._two:
            point[axes] = np.sqrt((point - self._end)[axes] / self._span[axes])
        point[self._two] = np.arcsin(point[self._two])
        return point

    def unpack(self, point: Floats, theta: Theta) -> tuple[dict[str, Any], Floats, float, Floats]:
        """`theta` at `point`, the values' slopes, and the log prior of the point with its slope.

        The log prior is not finite where the point breaks the bounds or the order.
        """
        one, two = self._one, self._two
        values = point + _NUDGE * np.minimum(np.abs(point) + 1e-9, 1)
        width, log_prior = values[1] - values[2], np.zeros(values.shape)
        if len(one):
            log_prior[:, one] = np.log(values[:, one])
            values[:, one] = self._end[one] + self._span[one] * values[:, one] ** 2
        if len(two):
            sine = np.sin(values[:, two])
            log_prior[:, two] = np.log(sine) + np.log(np.cos(values[:, two]))
            values[:, two] = self._end[two] + self._span[two] * sine**2
        for axes, log_density, arguments in self._priors:
            log_prior[:, axes] += log_density(values[:, axes], *arguments)
        moved = dict(theta)
        for name, (elements, at) in self.places.items():
            if name in self._scalars:
                moved[name] = values[0, at[0]]
            else:
                moved[name] = theta[name].copy()
                moved[name][elements] = values[0, at]
        ordered = [moved[n] if n in self._scalars else moved[n][i] for n, i in self._ordered]
        allowed = all(low < high for low, high in pairwise(ordered)) and (point[two] < 2).all()
        return (
            moved,
            (values[1] - values[2]) / width,
            log_prior[0].sum() if allowed else -np.inf,
            (log_prior[1] - log_prior[2]) / width,
        )
