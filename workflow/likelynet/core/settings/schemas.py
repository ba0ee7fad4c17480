"""The schemas in workflow/schemas/."""

from functools import cache
from typing import Any

from likelynet.core.resources import WORKFLOW


@cache
def schema(section: str) -> dict[str, Any]:
    """The schema of a `dataset`, `model`, `sampling`, `outputs` or the whole `config`."""
    import yaml

    text = (WORKFLOW / "schemas" / f"{section}.schema.yaml").read_text(encoding="utf-8")
    return yaml.load(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
