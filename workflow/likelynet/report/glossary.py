"""Plain words for the names in the result tables."""

from collections.abc import Mapping
from typing import Any

_METRICS = {
    "edges": "Number of ties",
    "degree_assortativity": "Assortativity by degree",
    "eigenvector": "Eigenvector centrality",
    "expected_degree": "Expected degree",
    "in_degree": "In-degree",
    "out_degree": "Out-degree",
    "nodf": "Nestedness (NODF)",
}
_DATA_PARAMETERS = {
    "alpha": "True-positive rate: chance of a positive, given a tie",
    "beta": "False-positive rate: chance of a positive, given no tie",
    "precision": "Share of a reporter's reports that are real ties",
    "mutuality": "Chance that a name is returned whatever the truth",
    "dispersion": "Variation between pairs beyond chance (0 is none)",
    "mu_alpha": "Centre of the reporters' true-positive rates, in log odds",
    "mu_beta": "Centre of the reporters' false-positive rates, in log odds",
    "sigma_alpha": "Spread of the reporters' true-positive rates, in log odds",
    "sigma_beta": "Spread of the reporters' false-positive rates, in log odds",
    "alpha_effect": "Change in the log odds of a true positive",
    "beta_effect": "Change in the log odds of a false positive",
    **dict.fromkeys(("eta", "eta_row", "eta_column"), "Propensity to be seen, as a share"),
}
_NETWORK_PARAMETERS = {
    "intercept": "Log odds of a tie when every covariate is 0",
    "effect": "Change in the log odds of a tie, per unit",
    "s": "A node's part in the log odds of its ties",
    "s_out": "A node's part in the log odds of its outgoing ties",
    "s_in": "A node's part in the log odds of its incoming ties",
    "network_ties": "Ties in a sampled network",
    "network_triangles": "Triangles in a sampled network",
    "network_degree_sd": "Spread of the degrees in a sampled network",
    "mu_s": "Centre of the nodes' terms",
    **dict.fromkeys(("sigma_s", "sigma_s_out", "sigma_s_in"), "Spread of the nodes' terms"),
}
_WEIGHTED_METRICS = {
    "degree": "Degree (sum of strengths)",
    "in_degree": "In-degree (strengths received)",
    "out_degree": "Out-degree (strengths given)",
    "index_correlation": "Correlation of the raw index with the true strengths",
}
_STRENGTH_PARAMETERS = {
    "intercept": "Log of a typical pair's rate or odds; for groups, against chance",
    "effect": "Change in the log of the strength, per unit",
    "gregariousness_sd": "Spread of the nodes' log gregariousness",
    "preference_cv": "Spread of the preferences that no term explains (0 is none)",
    "bout_length": "Mean length of a bout",
    "bout_cv": "Spread of the lengths of one pair's bouts",
    "bout_cv_between_pairs": "Spread of the pairs' mean lengths of a bout",
    "node_effect": "A node's part in the log of its strengths",
    "giver_effect": "A node's part in the log of the strengths that it gives",
    "receiver_effect": "A node's part in the log of the strengths that it receives",
}


def metric_name(metric: str, weighted: bool = False) -> str:
    if weighted and metric in _WEIGHTED_METRICS:
        return _WEIGHTED_METRICS[metric]
    if metric.startswith("assortativity["):
        return f"Assortativity by {metric[len('assortativity[') : -1]}"
    words = metric.replace("_", " ")
    return _METRICS.get(metric, words[:1].upper() + words[1:])


def _of_type(kind: int, types: int) -> str:
    if kind == 0:
        return "no tie"
    return {2: "a tie", 3: ("a weak tie", "a strong tie")[kind > 1]}.get(
        types, f"a tie of type {kind}"
    )


def _data_meaning(name: str, element: str, model: Mapping[str, Any]) -> str:
    rate = "Scale of the mean count" if model["data"].endswith("propensity") else "Mean count"
    if model["network"] == "multigraph" and name.startswith(("lambda", "alpha")) and not element:
        return {
            "lambda_0": f"{rate} with no edge",
            "lambda": f"{rate} added by each edge",
            "alpha": "Chance that each edge is detected",
        }.get(name, "")
    if element.isdigit() and name in ("lambda", "alpha"):
        what = rate if name == "lambda" else "Chance of a positive"
        return f"{what}, given {_of_type(int(element), model['edge_types'])}"
    return _DATA_PARAMETERS.get(name, "")


def _network_meaning(name: str, element: str, model: Mapping[str, Any]) -> str:
    if name == "rho":
        return f"Chance that a pair has {_of_type(int(element or 1), model['edge_types'])}"
    if name == "omega":
        return (
            "Chance of a tie between these groups" if element else "Mean number of edges of a pair"
        )
    return _NETWORK_PARAMETERS.get(name, "")


def parameter_meaning(parameter: str, model: Mapping[str, Any]) -> str:
    """Empty if the model has a user's Stan file, in which a name can mean anything."""
    if model.get("stan") or any(model[half].endswith(".stan") for half in ("data", "network")):
        return ""
    name, _, element = parameter.removesuffix("]").partition("[")
    if model.get("ties") == "strength":
        return _STRENGTH_PARAMETERS.get(name, "")
    return _data_meaning(name, element, model) or _network_meaning(name, element, model)
