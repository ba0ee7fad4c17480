"""Every pairing of a data model with a network model that makes sense, and data to build it on."""

from importlib import import_module

from likelynet.models.catalogue import CATALOGUE, module_of
from models.surveys import survey

DATA_MODELS = {
    **{name: {"data": name} for name in CATALOGUE["data"]},
    "pooled_reporter": {"data": "reporter", "pooling": "partial"},
    "explained_reporter": {
        "data": "reporter",
        "pooling": "partial",
        "rate_covariates": ["group", "age"],
    },
}
NETWORK_MODELS = {
    **{
        name: {"network": name}
        for name in CATALOGUE["network"]
        if import_module(module_of("network", name)).MODEL.independent_pairs
    },
    "three_types": {"network": "random_graph", "edge_types": 3},
    "blocks": {"network": "blocks", "groups": "group"},
    "logistic": {
        "network": "logistic",
        "covariates": ["same(group)", "difference(age)", "pair(kinship)"],
    },
}
#: Model settings, by "data model-network model".
PAIRINGS = {
    f"{data}-{network}": DATA_MODELS[data] | NETWORK_MODELS[network]
    for data in DATA_MODELS
    for network in NETWORK_MODELS
    if not (data.endswith("reporter") and network == "three_types")
}


def usual_design(settings):
    """The options of `survey` that give the plainest data for a model."""
    if settings["data"] == "reporter":
        return {"shape": "arcs"}
    shape = "arcs" if settings.get("directed") else "pairs"
    in_trials = settings["data"] in ("binomial", "beta_binomial")
    return {"shape": shape} | ({"trials": 8} if in_trials else {"most": 12})


def programs():
    """{name: (measurements, model settings)}, which between them use every built-in Stan file."""
    cases = {name: (survey(**usual_design(s)), s) for name, s in PAIRINGS.items()}
    sparse = survey(60, "arcs", density=0.01)
    by_element = {"priors": {"lambda[0]": "gamma(2, 4)"}, "fixed": {"omega[a,b]": 0.1}}
    return cases | {
        "power_sums_uniform": (sparse, PAIRINGS["reporter-random_graph"]),
        "power_sums_cells": (sparse, PAIRINGS["reporter-blocks"]),
        "directed_configuration": (
            survey(shape="arcs", most=12),
            PAIRINGS["poisson-configuration"] | {"directed": True},
        ),
        "bipartite_propensity": (
            survey(shape="bipartite", most=12),
            PAIRINGS["propensity-random_graph"],
        ),
        "settings_by_element": (survey(most=12), PAIRINGS["poisson-blocks"] | by_element),
    }
