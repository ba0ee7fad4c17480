"""Exact steps on what belongs to reporters, given the ties: rates, full lists and echoes."""

from typing import Any

import numpy as np

from likelynet.core.arrays import Bools, Floats, Ints, locate
from likelynet.core.compiled import compiled
from likelynet.models.data.reporter import RATES
from likelynet.models.learned.evidence import Terms
from likelynet.models.learned.reports import ReportEvidence
from likelynet.models.parameters.parameter import Constraint, Theta


@compiled
def _draw_rates(
    z: Floats,
    centre: Floats,
    sigma: float,
    names: Floats,
    chances: Floats,
    kept: Floats,
    rng: np.random.Generator,
) -> Floats:
    """Metropolis steps on each reporter's standard score. The others are [reporters, lists]."""
    z = z.copy()
    for person in range(len(z)):
        named = names[person].sum()
        width = 2.4 / np.sqrt(1 + sigma**2 * named * (1 - named / max(chances[person].sum(), 1)))
        best = 0.0
        for step in range(4):
            # One step is from the prior, which suits the many who say little.
            tried = rng.standard_normal()
            if step != 1:
                tried = z[person] + (step > 0) * width * tried
            rate = 1 / (1 + np.exp(-centre[person] - sigma * tried))
            value = named * np.log(rate)
            for part in range(names.shape[1]):
                missed = chances[person, part] - names[person, part]
                if missed > 0:
                    value += missed * np.log1p(-rate * kept[person, part])
            prior_ratio = (step != 1) * (z[person] ** 2 - tried**2) / 2
            if step == 0 or value - best + prior_ratio > -rng.exponential():
                z[person], best = tried, value
    return z


@compiled
def _draw_kept(
    kept: Floats,
    full: Ints,
    length: Floats,
    rates: Floats,
    missed: Floats,
    rng: np.random.Generator,
) -> Floats:
    """Metropolis steps on log(kept). `rates` and `missed` are [the ways to miss a name, lists]."""
    kept = kept.copy()
    for place in full:
        here, best = np.log(kept[place]), 0.0
        for step in range(4):
            tried = -abs(here + (step > 0) * rng.normal() * 1.8 / np.sqrt(length[place]))
            chance, value = np.exp(tried), length[place] * tried
            for way in range(len(rates)):
                if missed[way, place]:
                    value += missed[way, place] * np.log1p(-rates[way, place] * chance)
            if step == 0 or value - best > -rng.exponential():
                here, best = tried, value
        kept[place] = np.exp(here)
    return kept


@compiled
def _trade(
    z: Floats,
    centre: Floats,
    sigma: float,
    kept: Floats,
    full: Bools,
    hits: Floats,
    others: Floats,
    rates: Floats,
    missed: Floats,
    rng: np.random.Generator,
) -> None:
    """A full list shows only alpha times `kept`. So alpha is drawn anew, and that product held.

    The arrays after `sigma` end in [reporters, lists]. `hits` are the names of ties, and `others`
    the rest. `rates` and `missed` begin with the ways to miss a name, alpha's first.
    """
    for person in np.flatnonzero(full.sum(1)):
        tried, old = rng.standard_normal(), rates[0, person, 0]
        new, change = 1 / (1 + np.exp(-centre[person] - sigma * tried)), 0.0
        for part in range(full.shape[1]):
            before = kept[person, part]
            if not full[person, part]:
                change += hits[person, part] * np.log(new / old)
                change += missed[0, person, part] * (np.log1p(-new) - np.log1p(-old))
                continue
            after = before * old / new
            change += others[person, part] * np.log(old / new) if after <= 1 else -np.inf
            for way in range(1, len(rates)):
                rate = rates[way, person, part]
                change += missed[way, person, part] * np.log(
                    (1 - rate * after) / (1 - rate * before)
                )
        if change > -rng.exponential():
            z[person] = tried
            for place in np.flatnonzero(full[person]):
                kept[person, place] *= old / new


def _accepted(rule: Constraint, old: float, new: float, rng: np.random.Generator) -> float:
    """`new` was drawn as if the prior were flat."""
    if rule.fixed is not None or not rule.lower < new < rule.upper:
        return old
    ratio = rule.prior.log_density(new) - rule.prior.log_density(old) if rule.prior else 0
    return new if ratio > -rng.exponential() else old


class ReporterSteps:
    def __init__(self, evidence: ReportEvidence) -> None:
        self.evidence, self.data = evidence, evidence.data
        self._full = np.flatnonzero(evidence.full)
        self._rules = {
            (piece.parameter.name, index): piece.rule
            for piece in evidence.model.space.pieces
            if piece.parameter.owners is None
            for index in piece.elements
        }

    def draw(
        self, theta: Theta, ties: Ints, terms: Terms, tied: Bools, rng: np.random.Generator
    ) -> dict[str, Any]:
        """`terms` are those of the visited pairs, and `tied` says which of them are ties."""
        evidence, theta = self.evidence, dict(theta)
        hits, chances = terms.totals(tied.astype(float), evidence.size)
        seen = {
            "alpha": (hits, chances),
            "beta": (evidence.own_names(theta) - hits, evidence.chances - chances),
        }
        for rate in RATES:
            self._draw_rate(theta, rate, *seen[rate], rng)
        theta |= self.data.derive(theta)
        if len(self._full):
            self._draw_full_lists(theta, seen, rng)
        if self.data.mutuality:
            theta["echo"] = self._draw_echoes(theta, ties, rng)
        return theta

    def _centre(self, theta: Theta, rate: str) -> Floats:
        explained = self.data.features @ theta[f"{rate}_effect"] if self.data.terms else 0
        return np.full(len(self.data.reporters), theta[f"mu_{rate}"]) + explained

    def _draw_full_lists(self, theta: dict[str, Any], seen: Theta, rng: Any) -> None:
        evidence, shape = self.evidence, (len(self.data.reporters), self.evidence.per_reporter)
        own = [theta[rate].repeat(evidence.per_reporter) for rate in RATES]
        rates = np.array([*own, np.full(evidence.size, theta.get("mutuality", 0.0))])
        missed = np.array([*(seen[rate][1] - seen[rate][0] for rate in RATES), evidence.unreturned])
        kept = _draw_kept(theta["kept"], self._full, evidence.names, rates, missed, rng)
        z, hits = theta["z_alpha"].copy(), seen["alpha"][0]
        lists = (each.reshape(shape) for each in (kept, evidence.full, hits, evidence.names - hits))
        ways = (each.reshape(-1, *shape) for each in (rates, missed))
        _trade(z, self._centre(theta, "alpha"), theta["sigma_alpha"], *lists, *ways, rng)
        theta |= {"kept": kept, "z_alpha": z}
        theta |= self.data.derive(theta)

    def _draw_rate(
        self, theta: dict[str, Any], rate: str, names: Floats, chances: Floats, rng: Any
    ) -> None:
        features, size = self.data.features, len(self.data.reporters)
        mu, sigma, effect = f"mu_{rate}", f"sigma_{rate}", f"{rate}_effect"
        centre = self._centre(theta, rate)
        lists = (each.reshape(size, -1) for each in (names, chances, theta["kept"]))
        z = _draw_rates(theta[f"z_{rate}"], centre, theta[sigma], *lists, rng)
        # The population is drawn again with the rates held still. That is the step which mixes
        # where reporters say much; the shared step holds z still, for where they say little.
        gap, spread = theta[sigma] * z, theta[sigma]
        new = theta[mu] + gap.mean() + rng.normal() * spread / np.sqrt(size)
        new = _accepted(self._rules[mu, 0], theta[mu], new, rng)
        gap, theta[mu] = gap - (new - theta[mu]), new
        for index, column in enumerate(features.T):
            old, precision = theta[effect][index], column @ column
            new = old + column @ gap / precision + rng.normal() * spread / np.sqrt(precision)
            theta[effect] = theta[effect].copy()
            theta[effect][index] = new = _accepted(self._rules[effect, index], old, new, rng)
            gap -= (new - old) * column
        if size > 1:
            new = np.sqrt(gap @ gap / rng.chisquare(size - 1))
            theta[sigma] = _accepted(self._rules[sigma, 0], spread, new, rng)
        theta[f"z_{rate}"] = gap / theta[sigma] if spread > 1e-9 else z

    def _draw_echoes(self, theta: Theta, ties: Ints, rng: np.random.Generator) -> Ints:
        evidence = self.evidence
        lists = evidence.lists.ravel()[evidence.mirrored]
        tied = locate(ties, evidence.split.keys[evidence.mirrored // evidence.lists.shape[1]])[1]
        own = evidence.rates(theta)[tied.astype(np.int64), lists]
        echo = (1 - own) * theta["mutuality"] * theta["kept"][lists] * own[::-1]
        point = rng.random(own.shape[1]) * (own.prod(0) + echo.sum(0))
        return (point < echo[0]) + 2 * ((point >= echo[0]) & (point < echo.sum(0)))
