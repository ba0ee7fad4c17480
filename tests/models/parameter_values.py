"""Parameters as flat dicts of numbers: random ones, their priors, and Stan's density."""

import numpy as np
import pytest
from likelynet.inference.nuts.program import program_of
from likelynet.stan.stanli import Density
from scipy import stats
from scipy.special import expit, logit


def base(name):
    return name.partition("[")[0]


def as_arrays(model, theta):
    """`theta` as the package takes it."""
    return {
        p.name: np.array([theta[name] for name in p.names])
        if p.labels
        else np.float64(theta[p.name])
        for p in model.parameters
    }


def as_numbers(model, arrays):
    return {
        name: value
        for p in model.parameters
        if p.name in arrays
        for name, value in zip(p.names, np.ravel(arrays[p.name]).tolist(), strict=True)
    }


def _rate_feature(data, term, reporters):
    name, _, level = term.removesuffix(" (per sd)").partition("=")
    text = np.array([data.attributes[name][data.labels.index(who)] for who in reporters])
    if level:
        values = (text == level.replace("unknown", "")).astype(float)
        return values - values.mean()
    values = np.zeros(len(text))
    values[text != ""] = stats.zscore(text[text != ""].astype(float))
    return values


def with_derived(data, theta):
    """`theta`, with the nodes' parameters that partial pooling computes from the others."""
    theta = dict(theta)
    for name in "alpha", "beta", "s", "s_out", "s_in":
        owners = [key[len(name) + 3 : -1] for key in theta if base(key) == f"z_{name}"]
        if owners:
            z = np.array([theta[f"z_{name}[{owner}]"] for owner in owners])
            values = theta[f"mu_{name.partition('_')[0]}"] + theta[f"sigma_{name}"] * z
            for key in [key for key in theta if base(key) == f"{name}_effect"]:
                values += theta[key] * _rate_feature(data, key[len(name) + 8 : -1], owners)
            values = expit(values) if name in ("alpha", "beta") else values
            theta |= {f"{name}[{o}]": value for o, value in zip(owners, values, strict=True)}
    return theta


def random_values(model, rng, density=0.3, noise=0.1):
    """Values of every parameter, with ties at about `density` and false reports at `noise`."""
    theta = {}
    scale = model.measurements.size**2 if model.settings["data"].endswith("propensity") else 1
    scale /= 4 if scale > 1 and model.measurements.rows else 1
    for parameter in [p for p in model.parameters if not p.in_file]:
        size, name = len(parameter.names), parameter.name
        spread = rng.uniform(0.5, 1.5, size)
        values = {
            "alpha": np.sort(rng.uniform(0.55, 0.9, size)),
            "beta": noise * spread,
            "lambda": scale * spread * (np.resize([noise, 2, 8], size) if size > 1 else 2),
            "lambda_0": scale * noise * spread,
            "rho": density * spread if size == 1 else [1 - density, 0.7 * density, 0.3 * density],
            "omega": density * spread,
            "mu_alpha": spread,
            "mu_beta": logit(noise * spread),
            "mu_s": logit(density * spread) / 2,
            "intercept": logit(density * spread),
            "effect": rng.normal(0, 0.15, size),
        }.get(name, rng.normal(0, 0.5, size))
        if name.startswith(("sigma", "dispersion", "eta")):
            values = spread / (spread.sum() if name.startswith("eta") else 2)
        theta |= dict(zip(parameter.names, np.ravel(values).tolist(), strict=True))
    return with_derived(model.measurements, theta)


def _default_prior(model, parameter, name):
    """A parameter's distribution, which is None if flat."""
    data, kind = model.measurements, parameter.name
    if name in ("omega", "dispersion"):
        return stats.expon, 0, 1
    if kind in ("alpha", "beta", "rho", "omega") or parameter.simplex:
        return None
    if kind.startswith("lambda"):
        pairs = data.rows * (data.size - data.rows) if data.rows else data.size**2
        scale, half = 100, model.settings["data"]
        if half in ("negative_binomial", "overdispersed_propensity"):
            effort = model.design.stated.effort
            scale = float(f"{scale / np.median(effort[effort > 0]):.2g}")
        return stats.norm, 0, scale * (pairs if half.endswith("propensity") else 1)
    if kind == "effect":
        # Its scale follows the covariate's spread, and is declared with the parameter.
        return stats.norm, 0, float(parameter.prior[parameter.names.index(name)][10:-1])
    centre = round(-np.log(data.size), 2) if kind == "mu_beta" else 0
    scale = {"mu_alpha": 1.5, "mu_beta": 2, "mu_s": 2, "intercept": 10}.get(kind, 1)
    return stats.norm, centre, scale


def log_prior(model, theta, replaced=()):
    """The default priors, not normalised over their bounds, of all but the `replaced` names."""
    total = 0.0
    for parameter in [p for p in model.parameters if not p.in_file]:
        for name in parameter.names:
            if name not in replaced and (prior := _default_prior(model, parameter, name)):
                total += prior[0].logpdf(theta[name], *prior[1:])
    return total


class Program:
    """A model's Stan program, as a function of the parameters."""

    def __init__(self, model):
        program = program_of(model)
        self.model, self.density = model, Density(program.text, program.data)

    def point(self, theta):
        return self.density.unconstrain(self.model.space.free_values(as_arrays(self.model, theta)))

    def values(self, point):
        return as_numbers(self.model, self.density.constrain(point))

    def _log_jacobian(self, theta, fixed):
        """By finite differences, so that it owes nothing to the transforms' own formulas."""
        columns = []
        for parameter in [p for p in self.model.parameters if not p.in_file]:
            names = [name for name in parameter.names if name not in fixed]
            last = names.pop() if parameter.simplex and names else None
            for name in names:
                step = 1e-5 * abs(theta[name]) + 1e-8
                ends = [
                    theta | {name: theta[name] + by} | ({last: theta[last] - by} if last else {})
                    for by in (step, -step)
                ]
                columns.append((self.point(ends[0]) - self.point(ends[1])) / (2 * step))
        return -np.linalg.slogdet(columns)[1]

    def log_density(self, theta, fixed=()):
        """With respect to the parameters themselves, not Stan's unconstrained ones."""
        point = self.point(theta)
        for name, value in self.values(point).items():
            assert value == pytest.approx(theta[name], rel=1e-9, abs=1e-14), name
        value, gradient = self.density.with_gradient(point)
        assert np.isfinite(gradient).all()
        return value - self._log_jacobian(theta, fixed)
