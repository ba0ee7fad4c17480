"""A model's settings with the text of the user's Stan files. It needs only the standard library."""

import hashlib
import json
from typing import Any

from likelynet.core.settings import Settings, with_defaults
from likelynet.models.user.files import read_user_files


def recipe_of(settings: Settings) -> dict[str, Any]:
    settings = with_defaults("model", settings)
    if settings["ties"] == "binary":  # as in the recipes that were stored before this key
        del settings["ties"]
    return settings | {"files": read_user_files(settings)}


def digest_of(recipe: Settings) -> str:
    return hashlib.sha256(json.dumps(recipe, sort_keys=True).encode()).hexdigest()


def sampler_module(settings: Settings) -> str:
    """Named and not imported, so that a job loads no sampler but its own."""
    if settings.get("ties") == "strength":
        return "likelynet.inference.strength.sampler"
    if settings.get("network") == "learned":
        return "likelynet.inference.gibbs.sampler"
    return "likelynet.inference.nuts.sampler"
