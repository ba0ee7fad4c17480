"""Whether the draws can be trusted, and what to do if not."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats
from likelynet.models.model import Model
from likelynet.posterior.estimators import summarise

R_HAT = 1.01
#: Of a model's many parameters of nodes, this share may pass R_HAT by chance, up to R_HAT_AT_WORST.
BY_CHANCE, R_HAT_AT_WORST = 0.01, 1.05
ESS_PER_CHAIN = 100
_LONGER = "Raise `warmup` and `draws` under `sampling`."


#: [chains, draws] of one number, by its name in parameters.csv.
DrawsOf = Callable[[str], Floats]


@dataclass(frozen=True)
class SamplerFindings:
    """What only the sampler can see in its chains. Any problem means no convergence."""

    problems: list[str] = field(default_factory=list)
    figures: dict[str, Any] = field(default_factory=dict)


def parameter_table(model: Model, variables: Mapping[str, NDArray]) -> dict[str, Any]:
    """The columns of parameters.csv, and `of_node`."""
    names, parts, of_node = [], [], []
    for parameter in model.parameters:
        if parameter.checked and parameter.name in variables:
            draws = variables[parameter.name]
            own = parameter.element_names(draws.shape[2:])
            names += own
            of_node += [parameter.owners is not None] * len(own)
            parts.append(summarise(draws.reshape(*draws.shape[:2], -1)))
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    return {"parameter": names, **columns, "of_node": np.array(of_node)}


def _separate_modes(name: str, draws: Floats) -> str | None:
    """Words for chains that each keep to one of several ranges of a parameter."""
    low, high = np.quantile(draws, [0.1, 0.9], axis=1)
    order = np.argsort(low)
    breaks = np.flatnonzero(low[order][1:] > np.maximum.accumulate(high[order])[:-1]) + 1
    if not len(breaks):
        return None
    places = [
        f"near {draws[group].mean():.3g} in chain{'s' * (len(group) > 1)} "
        + ", ".join(map(str, sorted(group + 1)))
        for group in np.split(order, breaks)
    ]
    return (
        f"The chains settled in different modes: {name} is {'; '.join(places)}. All chains are "
        "kept, but their shares are not the modes' probabilities. Rule out a mode that makes no "
        "sense with `priors` or `bounds`, or try another model."
    )


def _disagreement(table: dict[str, Any], draws_of: DrawsOf) -> str | None:
    r_hat, of_node = table["r_hat"], table["of_node"]
    high = r_hat > R_HAT
    by_chance = (high & of_node).sum() <= BY_CHANCE * of_node.sum()
    if by_chance and not (high & ~of_node).any() and not (r_hat > R_HAT_AT_WORST).any():
        return None
    worst_first = np.argsort(-np.nan_to_num(r_hat))
    for name in [table["parameter"][row] for row in worst_first[:10]]:
        if modes := _separate_modes(name, draws_of(name)):
            return modes
    worst = worst_first[0]
    return (
        f"The chains disagree: R-hat is above {R_HAT} for {high.sum()} of {len(high)} parameters, "
        f"and {r_hat[worst]:.3f} for {table['parameter'][worst]}. {_LONGER}"
    )


def _problems(table: dict[str, Any], draws_of: DrawsOf) -> list[str]:
    chains, problems = len(draws_of(table["parameter"][0])), [_disagreement(table, draws_of)]
    sizes = np.fmin(table["ess_bulk"], table["ess_tail"])
    needed = ESS_PER_CHAIN * chains
    if np.isnan(sizes).all() or not np.isfinite(table["mean"]).all():
        problems.append("The draws never move, or are undefined. Check the model and its priors.")
    elif np.nanmin(sizes) < needed:
        problems.append(
            f"{table['parameter'][np.nanargmin(sizes)]} has only {np.nanmin(sizes):.0f} effective "
            f"draws, where {needed} are needed. {_LONGER}"
        )
    if chains < 2:
        problems.append("One chain cannot show that there is one mode. Set `chains` to 4.")
    return [problem for problem in problems if problem]


def diagnose(table: dict[str, Any], draws_of: DrawsOf, sampler: SamplerFindings) -> dict[str, Any]:
    problems = _problems(table, draws_of) + sampler.problems
    return {
        "converged": not problems,
        "max_r_hat": float(np.fmax.reduce(table["r_hat"])),
        "min_ess_bulk": float(np.fmin.reduce(table["ess_bulk"])),
        "min_ess_tail": float(np.fmin.reduce(table["ess_tail"])),
        # summary.json has these three keys whatever the sampler.
        **{"divergences": 0, "max_depth_share": 0.0, "approximation_error": 0.0},
        **sampler.figures,
        "problems": problems,
    }
