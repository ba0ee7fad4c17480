"""Which settings `ties: strength` takes, and which measure they and the data call for."""

from likelynet.core.errors import UserError
from likelynet.core.settings import Settings, with_defaults
from likelynet.data.measurements import Measurements

MEASURES = ("poisson", "binomial", "duration", "proportion")
_NETWORKS = ("random_graph", "logistic", "blocks", "learned")
_KEYS = {"ties", "data", "network", "directed", "groups", "covariates", "likelihood"}
_KEYS |= {"priors", "bounds", "fixed", "files"}
_ALREADY = "It already allows for uneven nodes and for pairs that differ."


def wanted(settings: Settings) -> bool:
    return settings.get("ties") == "strength"


def refuse_if_needed(settings: Settings) -> None:
    """For a model of yes-or-no ties."""
    if settings["data"] in ("duration", "proportion"):
        raise UserError(f"`data: {settings['data']}` needs `ties: strength`.")


def check(settings: Settings) -> None:
    for key, known in ("data", MEASURES), ("network", _NETWORKS):
        if settings[key] not in known:
            raise UserError(
                f"`ties: strength` does not take `{key}: {settings[key]}`. {_ALREADY} Leave "
                f"`{key}` out, or choose among {', '.join(known)}."
            )
    defaults = with_defaults("model", {})
    for key, value in settings.items():
        if key not in _KEYS and value and value != defaults.get(key):
            raise UserError(f"`{key}` has no effect with `ties: strength`. Leave it out.")
    for network, key in ("logistic", "covariates"), ("blocks", "groups"):
        if settings["network"] == network and not settings.get(key):
            raise UserError(f"`network: {network}` needs `{key}`.")
    for key in "priors", "bounds", "fixed":
        for name in settings.get(key, {}):
            if name.partition("[")[0].endswith("_effect"):
                raise UserError(
                    f"{key}.{name}: the nodes' effects are drawn from one distribution. Set its "
                    "spread, `gregariousness_sd`."
                )


def measure_name(data: Measurements, settings: Settings) -> tuple[str, str]:
    """The measure, and why if it is not the one named. The default yields to what the data hold."""
    named, timed = settings["data"], data.measure != "count"
    if data.cap:
        raise UserError(
            "`ties: strength` cannot allow for a `cap` on the names given. Use `data: reporter` "
            "with `network: learned`, or set `cap: 0` to ignore it."
        )
    if named == "binomial" and timed:
        raise UserError(f"`data: binomial` takes whole counts. Use `data: {data.measure}`.")
    if named == "proportion" and data.exposure is None:
        raise UserError(
            "`data: proportion` needs the time for which each pair was watched, as the dataset's "
            "`exposure`. Without it, nothing says how far a proportion can be trusted."
        )
    if named == "proportion" and (data.count > data.exposure).any():
        raise UserError(
            "`data: proportion` needs times that are no longer than their exposure. If the two are "
            "in different units, use `data: duration`."
        )
    if named != "poisson":
        return named, ""
    if timed:
        return data.measure, ""
    if data.bouts is not None and (data.bouts != data.count).any():
        return "duration", "The records come in unbroken runs, so they are modelled as durations."
    if data.trials is not None and data.exposure is None:
        return "binomial", "The effort is given as trials, so a strength is a share of the trials."
    return named, ""
