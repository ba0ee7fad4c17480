"""Try each model on its data without sampling, so that a misfit is refused before any job."""

from typing import Any

from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.study.stages import prepare
from likelynet.study.stages.trying import try_model


def run(dataset: Settings | None, candidates: Settings) -> dict[str, Any]:
    """What is wrong with the data, or their size and what is wrong with each model.

    With no dataset, only the models' own settings are tried.
    """
    found: dict[str, Any] = {"misfits": {}}
    try:
        measurements = None if dataset is None else prepare.measure(dataset)
    except UserError as error:
        return found | {"unreadable": str(error)}
    for name, model in candidates.items():
        try:
            try_model(model, measurements)
        except UserError as error:
            found["misfits"][name] = str(error)
    if measurements is not None:
        found["size"] = [measurements.size, len(measurements.count)]
        found["digest"] = measurements.digest
    return found
