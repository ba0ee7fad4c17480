"""One candidate, fitted briefly to one fold and scored on what that left out."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from likelynet import inference
from likelynet.checks.choice import candidates
from likelynet.checks.choice.folds import planned
from likelynet.checks.null.permutation import network_evidence
from likelynet.checks.study_design import StudyDesign
from likelynet.core.arrays import Floats
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath, read_arrays, write_arrays
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch
from likelynet.posterior import Posterior

#: A forecast is a posterior mean, which needs far fewer draws than an interval does.
_WARMUP, _DRAWS, _R_HAT = 150, 150, 1.3
_LONGER = 4


@dataclass(frozen=True)
class Trial:
    #: Each node's part of the held-out deviance. Empty, if there was no forecast.
    deviance: Floats = field(default_factory=lambda: np.zeros(0))
    failure: str | None = None

    def save(self, path: StrPath, made_from: dict[str, Any]) -> None:
        write_arrays(path, {"deviance": self.deviance}, {"failure": self.failure, **made_from})

    @classmethod
    def load(cls, path: StrPath) -> Self:
        arrays, header = read_arrays(path)
        return cls(arrays["deviance"], header["failure"])


def _disagreement(posterior: Posterior) -> float:
    """The largest R-hat but for a few of the nodes', which so few draws raise by chance."""
    table = posterior.parameter_table
    r_hat, of_node = np.nan_to_num(table["r_hat"], nan=1), table["of_node"]
    return max(r_hat[~of_node].max(initial=1), np.quantile(np.append(r_hat[of_node], 1), 0.95))


def brief_fit(
    data: Measurements,
    settings: Settings,
    sampling: Settings,
    is_hopeless: Callable[[], bool] = lambda: False,
) -> tuple[Posterior, str | None]:
    """Two short chains, and the fault if they do not agree."""
    model = inference.build(data, settings)
    for times in 1, _LONGER:
        brief = {
            **sampling,
            "chains": 2,
            "warmup": times * min(sampling["warmup"], _WARMUP),
            "draws": min(sampling["draws"], _DRAWS),
            "thin": times,
            # CmdStan would take longer to compile than these chains take to run.
            "engine": "stanli",
        }
        chains = [inference.run_chain(model, brief, number) for number in (1, 2)]
        posterior = inference.merge(model, chains)
        r_hat = _disagreement(posterior)
        if r_hat <= _R_HAT:
            return posterior, None
        if times == 1 and is_hopeless():
            break
    return posterior, f"Its chains did not converge (R-hat {r_hat:.2f})."


def forecast(posterior: Posterior, design: StudyDesign, pairs: PairBatch) -> Floats:
    """The rates of pairs. A report is forecast as one by the average reporter."""
    own = posterior.model.design.pairs(pairs.source, pairs.target)
    if design.kind != "reports":
        return posterior.ties.predicted(own)
    on, off = (float(posterior.variables[rate].mean()) for rate in ("alpha", "beta"))
    return off + (on - off) * posterior.ties.type_probabilities(own)[1]


def run(data: Measurements, name: str, fold: int, sampling: Settings) -> Trial:
    """`fold` counts from 1."""
    folds = planned(data, sampling["seed"])
    design = folds.design
    if fold > folds.count or candidates.objection(design, name):
        return Trial()
    known, target = folds.cut(fold - 1)
    settings = candidates.settings_of(design, name)

    def has_no_ties_to_find() -> bool:
        if settings.get("ties") == "strength":
            return False
        return network_evidence(design.data, sampling["seed"])["evidence"] == "none"

    try:
        posterior, fault = brief_fit(known, settings, sampling, has_no_ties_to_find)
        rates = forecast(posterior, design, target.pairs)
    except UserError as error:
        return Trial(failure=str(error))
    if not np.isfinite(rates).all():
        return Trial(failure="Some of its forecasts were undefined.")
    return Trial(target.deviance(rates), fault)
