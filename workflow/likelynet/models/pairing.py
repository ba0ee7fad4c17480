"""Finding a model's components by name, and refusing pairings that make no sense."""

from importlib import import_module
from typing import Any

from likelynet.core.errors import UserError, nearest
from likelynet.core.settings import Settings, with_defaults
from likelynet.models.catalogue import CATALOGUE, is_file, module_of
from likelynet.models.components import DataModel, NetworkModel

_COMPONENT_KEYS = {
    "pooling": "data: reporter",
    "rate_covariates": "data: reporter",
    "groups": "network: blocks",
    "covariates": "network: logistic` or `network: learned",
}
_WHOLE_PROGRAM_KEYS = {"stan", "stan_data", "directed", "edge_types"}


def _find(role: str, name: str) -> Any:
    if not is_file(name) and name not in CATALOGUE[role]:
        raise UserError(
            f"{role}: there is no {role} model '{name}'. {nearest(name, CATALOGUE[role])} "
            "The name of your own file must end in .stan."
        )
    return import_module(module_of(role, name)).MODEL


def _changed(settings: Settings) -> list[str]:
    defaults = with_defaults("model", {})
    return [key for key, value in settings.items() if value and value != defaults.get(key)]


def components(settings: Settings) -> tuple[type[DataModel], type[NetworkModel]]:
    """The classes that `settings` name, if they make sense together."""
    if "stan" in settings:
        if extra := [key for key in _changed(settings) if key not in _WHOLE_PROGRAM_KEYS]:
            raise UserError(f"`stan` names a whole program, so `{extra[0]}` has no effect on it.")
        from likelynet.models.user.whole import GeneratedTies, NoDataModel

        return NoDataModel, GeneratedTies
    data, network = _find("data", settings["data"]), _find("network", settings["network"])
    for key, owner in _COMPONENT_KEYS.items():
        if key not in data.keys + network.keys and settings.get(key) not in (None, [], "none"):
            raise UserError(f"`{key}` has no effect on this model. It belongs to `{owner}`.")
    if settings.get("stan_data") and not (
        is_file(settings["data"]) or is_file(settings["network"])
    ):
        raise UserError("`stan_data` is for your own Stan files, and this model names none.")
    if settings["edge_types"] > 2 and not network.many_types:
        reason = "counts parallel edges" if network.copies else "gives the probability of one tie"
        raise UserError(
            f"`network: {settings['network']}` {reason}, so `edge_types` must stay 2. Several "
            "types need `network: random_graph`."
        )
    data.check(settings)
    network.check(settings)
    return data, network
