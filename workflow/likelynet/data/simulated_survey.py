"""A friendship survey simulated from known parameters, in time linear in its nominations."""

import numpy as np

from likelynet.core.arrays import Ints, distinct, locate
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.measurements import Measurements

_NOMINATIONS_A_STUDENT = 2340 / 521  # as in Add Health community 38
_FALSE_RATE_SHAPE = 4.0  # students' false-positive rates vary by about half their mean


def survey(settings: Settings) -> Measurements:
    """Student i names a friend with probability alpha[i], and anyone else with beta[i]."""
    size, alpha, precision = settings["nodes"], settings["alpha"], settings["precision"]
    nominations = settings.get("nominations", round(_NOMINATIONS_A_STUDENT * size))
    arcs = size * (size - 1)
    if nominations > arcs / 2:
        raise UserError(f"`nominations` can be at most {arcs // 2} for {size} simulated students.")
    rho = precision * nominations / (alpha * arcs)
    beta = (1 - precision) * nominations / ((1 - rho) * arcs)
    if beta >= 0.5:
        raise UserError("So many `nominations` would make a false one as likely as not.")

    rng = np.random.default_rng(settings["seed"])
    # Scaled beta distributions with these means, within the model's beta < 1/2 < alpha.
    alphas = 0.5 + 0.5 * rng.beta(4 * (2 * alpha - 1), 4 * (2 - 2 * alpha), size)
    betas = 0.5 * rng.beta(_FALSE_RATE_SHAPE, _FALSE_RATE_SHAPE * (0.5 / beta - 1), size)

    first, second = np.divmod(_random_arcs(np.full(size, rho), rng), size)
    first, second = first[first < second], second[first < second]
    ties = np.sort(np.r_[first * size + second, second * size + first])
    true = ties[rng.random(len(ties)) < alphas[ties // size]]
    false = _random_arcs(betas, rng)
    source, target = np.divmod(distinct(np.r_[true, false[~locate(ties, false)[1]]]), size)

    truth = {"rho": rho, "alpha": float(alphas.mean()), "beta": float(betas.mean())}
    return Measurements(
        labels=tuple(str(node + 1) for node in range(size)),
        source=source,
        target=target,
        count=np.ones(len(source), np.int64),
        observed=np.ones(len(source), bool),
        ordered=True,
        notes=(
            f"These data are simulated, not observed: {size} students with {len(first)} true "
            f"friendships (rho {rho:.3g}, mean alpha {truth['alpha']:.3g}, mean beta "
            f"{truth['beta']:.3g}).",
        ),
        provenance={
            "simulated": True,
            "truth": truth,
            "true_edges": len(first),
            "format": "simulated",
            "settings": {"simulate": dict(settings)},
        },
    )


def _random_arcs(rates: np.ndarray, rng: np.random.Generator) -> Ints:
    """Each arc from node i, independently with probability rates[i], as source * size + target."""
    size = len(rates)
    # An arc that is hit a Poisson(-log(1 - rate)) number of times is hit with probability `rate`.
    source = np.repeat(np.arange(size), rng.poisson(-np.log1p(-rates) * (size - 1)))
    other = rng.integers(size - 1, size=len(source))
    return distinct(source * size + other + (other >= source))
