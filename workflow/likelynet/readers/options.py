"""An option that cannot be applied is an error. None is ever ignored."""

from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from likelynet.core.errors import UserError, nearest
from likelynet.core.settings import schema
from likelynet.readers.request import Request

_TABLE = "delimiter decimal header skip sheet "
_TIMED = _TABLE + "occasion presence "
_GROUPS = _TIMED + "group_id "
_PAIRS = "count measure trials exposure reporter asked where unlisted bipartite transpose "
#: The keys that only some formats use.
_USES = {
    name: set(keys.split())
    for name, keys in {
        "edgelist": _TABLE + _PAIRS + "source target nobody separator occasion presence",
        "matrix": _TABLE
        + "row_labels margins measure exposure trials unlisted bipartite transpose",
        "roster": _TABLE + "source members trials where nobody separator occasion",
        "groups": _GROUPS + "members where nobody separator",
        "sightings": _GROUPS + "individual source target where nobody separator",
        "incidence": _GROUPS + "row_labels margins members where transpose",
        "contacts": _TIMED + "time window source target trials where bipartite nobody",
        "ucinet": "decimal measure exposure sheet asked trials unlisted bipartite transpose",
        "graph": "decimal occasion " + _PAIRS,
    }.items()
}
_NEEDS = {
    "node_id": "nodes",
    "cap_by": "cap",
    "pair_table": "pair_columns",
    "pair_default": "pair_columns",
}


def given(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that differ from their defaults, checked as far as the Python API needs."""
    keys, chosen = schema("dataset")["properties"], {}
    for name, value in settings.items():
        if name not in keys:
            raise UserError(f"There is no dataset key '{name}'. {nearest(name, keys)}")
        value = str(value) if isinstance(value, PurePath) else value
        if value is None or value in ([], (), {}) or value == keys[name].get("default"):
            continue
        if value not in keys[name].get("enum", [value]):
            raise UserError(f"`{name}` cannot be '{value}'. {nearest(value, keys[name]['enum'])}")
        if keys[name].get("type") == "array":
            value = list(value) if isinstance(value, list | tuple) else [value]
        chosen[name] = value
    for name, needed in _NEEDS.items():
        if name in chosen and needed not in chosen and f"{needed}_sheet" not in chosen:
            raise UserError(f"`{name}` needs `{needed}` as well.")
    if len(chosen.get("lifespan", "ab")) != 2:
        raise UserError(
            "`lifespan` needs two node attributes: the first and the last time present."
        )
    if chosen.get("window", 1) <= 0 or chosen.get("skip", 0) < 0:
        raise UserError("`window` must be above 0, and `skip` at least 0.")
    if isinstance(chosen.get("nodes"), Mapping):
        raise UserError("Outside the workflow `nodes` must be a path. Download the file first.")
    return chosen


def require_applicable(request: Request) -> None:
    chosen = request["format"]
    for name in request.settings:
        formats = [other for other, keys in _USES.items() if name in keys]
        if formats and chosen not in formats:
            raise request.error(
                f"`{name}` does not apply to the format {chosen}, only to {', '.join(formats)}. "
                "Leave it out, or set `format`."
            )
