"""Refusing a model before anything is sampled."""

from likelynet import inference
from likelynet.checks.choice.plan import is_automatic
from likelynet.checks.study_design import StudyDesign
from likelynet.core.settings import Settings
from likelynet.data.measurements import Measurements
from likelynet.models.building import check_settings


def try_model(model: Settings, measurements: Measurements | None) -> None:
    """With no measurements, only its own settings are tried."""
    if is_automatic(model):
        if measurements is not None:
            StudyDesign.of(measurements).require_repetition()
    elif measurements is None:
        check_settings(model)
    else:
        inference.build(measurements, model)
