"""From settings to a model."""

from likelynet.core.settings import Settings, with_defaults
from likelynet.data.measurements import Measurements
from likelynet.models.model import Model
from likelynet.models.pairing import components
from likelynet.models.recipe import recipe_of
from likelynet.models.strength import settings as strengths
from likelynet.models.user.files import read_user_files


def check_settings(settings: Settings) -> None:
    """Refuse model settings that make no sense on any data."""
    settings = with_defaults("model", settings)
    if strengths.wanted(settings):
        strengths.check(settings)
        return
    strengths.refuse_if_needed(settings)
    components(settings)
    read_user_files(settings)


def from_recipe(measurements: Measurements, recipe: Settings, refinement: int = 0) -> Model:
    """Every model is made here. A recipe can be a stored one, which lacks the newer keys."""
    if strengths.wanted(recipe):
        from likelynet.models.strength.model import StrengthModel

        return StrengthModel(measurements, recipe, refinement)
    strengths.refuse_if_needed(recipe)
    return Model(measurements, recipe, refinement)


def from_settings(measurements: Measurements, settings: Settings) -> Model:
    return from_recipe(measurements, recipe_of(settings))
