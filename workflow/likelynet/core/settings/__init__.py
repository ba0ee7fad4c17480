"""Settings and their defaults, which the schemas define once for config, command line and API."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from likelynet.core.settings.schemas import schema as schema

Settings = Mapping[str, Any]


def with_defaults(section: str, values: Settings) -> dict[str, Any]:
    """`values`, completed. A key with no default stays absent."""
    keys = schema(section)["properties"]
    defaults = {name: deepcopy(key["default"]) for name, key in keys.items() if "default" in key}
    return defaults | dict(values)


def resolve(section: str, values: Settings, where: str = "") -> dict[str, Any]:
    """`values`, checked and completed. `where` is their place in a config, for the message."""
    from likelynet.core.settings.validation import validated

    return with_defaults(section, validated(values, schema(section), where))
