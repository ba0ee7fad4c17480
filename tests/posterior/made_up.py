"""Posteriors of made-up draws, on every path by which the package handles silent pairs."""

from contextlib import contextmanager

import numpy as np
from likelynet import inference
from likelynet.core.settings import with_defaults
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.posterior import Posterior
from models.bulk import as_if_large, build_in_bulk, has_bulk_path
from models.catalogue import PAIRINGS
from models.designs import case, designs_for
from models.parameter_values import as_arrays
from models.reference import Dense

PATHS = [
    ("poisson-random_graph", "undirected"),
    ("poisson-three_types", "bipartite, masked"),
    ("poisson-multigraph", "combine sum, masked"),
    ("poisson-logistic", "exposure by pair"),
    ("negative_binomial-blocks", "directed, masked"),
    ("binomial-logistic", "trials by node"),
    ("binomial-blocks", "combine both, masked"),
    ("binomial-random_graph", "combine max"),
    ("binomial-random_graph", "trials by pair, summed"),
    ("beta_binomial-random_graph", "directed, both ends asked"),
    ("propensity-configuration", "bipartite"),
    ("reporter-random_graph", "nominations"),
    ("reporter-random_graph", "non-respondents"),
    ("reporter-random_graph", "directed"),
    ("reporter-blocks", "nominations, masked"),
    ("reporter-blocks", "ends asked of arcs"),
    ("reporter-blocks", "bipartite, masked"),
    ("reporter-logistic", "trials by pair"),
    ("pooled_reporter-random_graph", "ends asked of both arcs"),
    ("reporter-multigraph", "outside observers"),
    ("reporter-configuration", "ends asked of arcs"),
    ("reporter-blocks", "listed observers"),
]


@contextmanager
def on_path(pairing, design, size=18):
    """The model, in linear time wherever it can be, and the dense reference."""
    data, settings = case(pairing, design, size, density=0.1)
    in_bulk = has_bulk_path(designs_for(PAIRINGS[pairing])[design], settings)
    with as_if_large(terms=40):
        yield (build_in_bulk if in_bulk else inference.build)(data, settings), Dense(data, settings)


def posterior_from(model, variables, **statistics):
    """`variables` are [chains, draws, ...]."""
    chains, draws = next(iter(variables.values())).shape[:2]
    calm = {"diverging": np.zeros((chains, draws), bool), "tree_depth": np.full((chains, draws), 3)}
    sampling = with_defaults("sampling", {"chains": chains, "draws": draws})
    facts = [{"number": number + 1, "approximation_error": 0.0} for number in range(chains)]
    findings = inference.sampler_of(model).findings(calm | statistics, facts, sampling)
    return Posterior(model, variables, calm | statistics, sampling, facts, [], findings)


def posterior_of(model, thetas):
    arrays = [as_arrays(model, theta) for theta in thetas]
    reported = [p.name for p in model.parameters if p.reported]
    return posterior_from(model, {name: np.array([[a[name] for a in arrays]]) for name in reported})


def dense_counts(model, dense, replicate):
    """What `simulation.measure` returned, as a count for each of the reference's measurements."""
    keys = zip(dense.source.tolist(), dense.target.tolist(), dense.reporter.tolist(), strict=True)
    place, x = {key: at for at, key in enumerate(keys)}, np.zeros(len(dense.x), int)
    of_explicit, silent, of_silent = replicate
    for pairs, counts in (likelihood_of(model).split.explicit, of_explicit), (silent, of_silent):
        row, slot = np.nonzero(counts)
        source, target = model.design.arcs(pairs, row, slot, counts.shape[1])
        made = zip(
            source.tolist(), target.tolist(), pairs.reporter[row, slot].tolist(), strict=True
        )
        at = [place[key] for key in made]
        assert not x[at].any() and len(set(at)) == len(at), "a measurement was made twice"
        x[at] = counts[row, slot]
    return x
