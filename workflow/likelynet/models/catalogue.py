"""The built-in components. Each is the `MODEL` of models/data/NAME.py or models/network/NAME.py.

It needs only the standard library, since the Snakefile sizes its jobs from it.
"""

from typing import Literal, NamedTuple


class Entry(NamedTuple):
    #: How many of its parameters each node has.
    node_parameters: int = 0
    #: Whether the likelihood takes every pair one by one. `maybe`: that depends on the data.
    every_pair: Literal["no", "maybe", "yes"] = "no"


CATALOGUE = {
    "data": {
        "poisson": Entry(),
        "binomial": Entry(),
        "reporter": Entry(node_parameters=2),
        "propensity": Entry(node_parameters=1, every_pair="yes"),
        "negative_binomial": Entry(),
        "beta_binomial": Entry(),
        "overdispersed_propensity": Entry(node_parameters=1, every_pair="yes"),
    },
    "network": {
        "random_graph": Entry(),
        "configuration": Entry(node_parameters=2, every_pair="yes"),
        "blocks": Entry(),
        "multigraph": Entry(),
        "logistic": Entry(every_pair="maybe"),
        "learned": Entry(),
    },
}
_USERS_OWN = Entry(every_pair="maybe")


def is_file(name: str) -> bool:
    return name.lower().endswith(".stan")


def entry(role: str, name: str) -> Entry:
    return CATALOGUE[role].get(name, _USERS_OWN)


def module_of(role: str, name: str) -> str:
    return f"likelynet.models.user.{role}" if is_file(name) else f"likelynet.models.{role}.{name}"
