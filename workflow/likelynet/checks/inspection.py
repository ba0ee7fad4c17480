"""What was read from a file, for a person to check before any fit."""

import textwrap
from typing import Any

import numpy as np

from likelynet import inference
from likelynet.checks.choice.commands import recommended
from likelynet.core.arrays import Ints, distinct, locate
from likelynet.core.errors import UserError
from likelynet.data.measurements import Measurements
from likelynet.data.symmetry import as_pairs, asymmetry
from likelynet.models.catalogue import CATALOGUE
from likelynet.readers.request import printable, quoted

_BAR = 30
_WIDTH = 100
#: Past this many entries, trying every model would take several times as long as reading.
_MOST_TO_TRY = 300_000


def _pair_keys(data: Measurements) -> Ints:
    return np.minimum(data.source, data.target) * data.size + np.maximum(data.source, data.target)


def _counts(data: Measurements) -> Ints:
    """The entries' counts, joined by pair if `combine` asks for that."""
    if not (data.ordered and data.combine in ("sum", "max")):
        return data.count
    keys, pair = np.unique(_pair_keys(data), return_inverse=True)
    counts = np.zeros(len(keys), data.count.dtype)
    (np.add if data.combine == "sum" else np.maximum).at(counts, pair, data.count)
    return counts


def _histogram(counts: Ints) -> list[dict[str, int]]:
    """The counts above zero: singly up to 8, and then in bins that double."""
    largest = int(np.ceil(counts.max(initial=0)))
    highs = list(range(1, min(largest, 8) + 1))
    while highs and highs[-1] < largest:
        highs.append(min(2 * highs[-1], largest))
    sizes = np.bincount(np.searchsorted(highs, counts[counts > 0]), minlength=len(highs))
    return [
        {"low": low + 1, "high": high, "measurements": int(size)}
        for low, high, size in zip([0, *highs], highs, sizes, strict=False)
    ]


def _pair_count(data: Measurements, group: Ints) -> int:
    """How many pairs have both nodes in one group."""
    sizes = np.bincount(group)
    if data.rows is None:
        return int(sizes @ (sizes - 1)) // 2
    rows = np.bincount(group[: data.rows], minlength=len(sizes))
    return int(rows @ (sizes - rows))


def _impossible_count(data: Measurements, pairs: int) -> int:
    if data.compartment is None:
        return len(data.impossible)
    first, second = data.compartment[data.impossible].T
    return pairs - _pair_count(data, data.compartment) + int((first == second).sum())


def _unobserved_count(data: Measurements) -> int | None:
    """The possible pairs of which nothing was measured. None where that depends on the model."""
    from likelynet.data.pairs.design import PairDesign
    from likelynet.data.pairs.entries import Effort

    if data.reporter is not None or data.ordered:
        return None
    effort: Effort = "exposure" if data.trials is None else "trials"
    design = PairDesign(data, False, effort, False, durations=True)
    stated = design.stated
    if not design.silence_observed:
        return design.possible_count - int(stated.observed.sum())
    unseen = 0
    if data.node_trials is not None and (idle := data.node_trials == 0).any():
        apart = np.where(idle, design.compartment, data.size + np.arange(data.size))
        unseen = _pair_count(data, apart)
        unseen -= int((apart[data.impossible[:, 0]] == apart[data.impossible[:, 1]]).sum())
    return unseen + int((stated.possible & ~stated.observed).sum())


def _arcs(data: Measurements) -> dict[str, Any]:
    if not data.ordered:
        return {"arcs": None, "mutual_pairs": None, "reciprocity": None}
    arcs = distinct((data.source * data.size + data.target)[data.count > 0])
    source, target = np.divmod(arcs, data.size)
    returned = int(locate(arcs, target * data.size + source)[1].sum())
    share = returned / len(arcs) if len(arcs) else None
    return {"arcs": len(arcs), "mutual_pairs": returned // 2, "reciprocity": share}


def _occasions(data: Measurements) -> dict[str, Any] | None:
    if (found := data.occasions) is None:
        return None
    blocks = {"blocks": len(found.blocks), "blocked_by": found.blocked_by}
    return {"kind": found.kind, "count": found.size, **blocks}


def _period(data: Measurements) -> dict[str, Any]:
    data = as_pairs(data) if asymmetry(data) is None else data
    return {"nodes": data.size, "total": data.count.sum().item()}


def suitable_models(data: Measurements) -> dict[str, dict[str, Any]]:
    """For each built-in data model on a random graph: whether it takes the data, or why not."""

    def objection(name: str, directed: bool) -> str | None:
        try:
            inference.build(data, {"data": name, "directed": directed})
        except UserError as error:
            return str(error)
        return None

    verdicts = {}
    for name in CATALOGUE["data"]:
        reason = objection(name, False)
        needs_direction = bool(reason) and data.ordered and not objection(name, True)
        verdicts[name] = {"suits": not reason, "suits_if_directed": needs_direction, "why": reason}
    return verdicts


def describe(data: Measurements) -> dict[str, Any]:
    difference = asymmetry(data)
    by_pair = difference is None and not (data.ordered and data.combine)
    seen = as_pairs(data) if by_pair else data
    counts = _counts(seen)
    pairs = _pair_count(data, np.zeros(data.size, np.int64))
    tied = distinct(_pair_keys(seen)[seen.count > 0])
    return {
        "warnings": list(data.warnings),
        "file": data.provenance.get("file"),
        "format": data.provenance.get("format"),
        "nodes": data.size,
        "sides": None if data.rows is None else [data.rows, data.size - data.rows],
        "isolates": data.size - len(distinct(np.concatenate(np.divmod(tied, data.size)))),
        "pairs": pairs,
        "nonzero_pairs": len(tied),
        "unobserved_pairs": _unobserved_count(seen),
        "impossible_pairs": _impossible_count(data, pairs),
        "total": counts.sum().item(),
        "measure": data.measure,
        "bouts": None if seen.bouts is None else int(seen.bouts.sum()),
        "histogram": _histogram(counts),
        "symmetric": difference is None,
        "asymmetry": difference,
        "combine": data.combine if data.ordered else None,
        **_arcs(data),
        "effort": [name for name in ("trials", "exposure") if getattr(data, name) is not None],
        "occasions": _occasions(data),
        "periods": {name: _period(part) for name, part in data.periods.items()},
        "cap": data.cap,
        "cap_by": data.cap_by,
        "reporters": None if data.reporter is None else len(distinct(data.reporter)),
        "asked": data.asked,
        "non_respondents": 0 if data.respondents is None else int((~data.respondents).sum()),
        "attributes": list(data.attributes),
        "pair_columns": list(data.pair_columns),
        "notes": list(data.notes),
        "models": suitable_models(data) if len(data.count) <= _MOST_TO_TRY else None,
        "recommended": recommended(data, checked=len(data.count) <= _MOST_TO_TRY),
        "labels": list(data.labels),
    }


def _directions(found: dict[str, Any]) -> str:
    if not found["arcs"]:
        return "none"
    if found["symmetric"] and not found["combine"]:
        how = "equal both ways" if found["mutual_pairs"] else "no pair has a count both ways"
        return f"{how}, so each pair has one count (reciprocity {found['reciprocity']:.2f})"
    joined = f"; joined by `combine: {found['combine']}`" if found["combine"] else ""
    return (
        f"{found['arcs']:,} arcs, {found['mutual_pairs']:,} pairs mutual, "
        f"reciprocity {found['reciprocity']:.2f}{joined}"
    )


def _total(found: dict[str, Any]) -> str:
    total = f"{round(found['total'], 3):,}"
    if found["measure"] == "count":
        return total
    return f"{total} units of time" + (f", in {found['bouts']:,} bouts" if found["bouts"] else "")


def _occasions_in_words(kind: str, count: int, blocks: int, blocked_by: str | None) -> str:
    if kind == "values" and blocks == count:
        return f"{count:,}, by {blocked_by}"
    return f"{count:,} {kind}" + (f", in {blocks:,} blocks by {blocked_by}" if blocked_by else "")


def _facts(found: dict[str, Any]) -> dict[str, str]:
    def listing(*parts: tuple[int | None, str]) -> str:
        return ", ".join(f"{number:,} {what}" for number, what in parts if number)

    sides = " ({:,} rows by {:,} columns)".format(*found["sides"]) if found["sides"] else ""
    nodes = listing((found["isolates"], "isolated"), (found["non_respondents"], "did not answer"))
    masked = listing(*((found[f"{kind}_pairs"], kind) for kind in ("unobserved", "impossible")))
    reporters = found["reporters"]
    by = f" of each {found['cap_by']}" if found["cap_by"] else ""
    return {
        "File": found["file"],
        "Format": found["format"],
        "Nodes": f"{found['nodes']:,}{sides}" + (nodes and f"; {nodes}"),
        "Labels": quoted(found["labels"], 6),
        "Pairs": f"{found['pairs']:,}; {found['nonzero_pairs']:,} non-zero"
        + (masked and f", {masked}"),
        "Total": _total(found),
        "Directions": _directions(found),
        "Effort": " and ".join(found["effort"]) or "not stated, so taken as equal",
        "Occasions": found["occasions"] and _occasions_in_words(**found["occasions"]),
        "Periods": "; ".join(
            f"{name} ({part['nodes']:,} nodes, total {round(part['total'], 3):,})"
            for name, part in found["periods"].items()
        ),
        "Cap": found["cap"] and f"{found['cap']} names" + by,
        "Reporters": reporters and f"{reporters:,} (asked: {found['asked']})",
        "Attributes": ", ".join(found["attributes"]),
        "Covariates": ", ".join(found["pair_columns"]),
    }


def _bars(histogram: list[dict[str, int]]) -> list[str]:
    tallest = max(item["measurements"] for item in histogram)
    lines = []
    for item in histogram:
        low, high, size = item["low"], item["high"], item["measurements"]
        name = str(low) if low == high else f"{low}-{high}"
        lines.append(f"  {name:>13} {size:>10,} {'#' * -(-_BAR * size // tallest)}".rstrip())
    return lines


def _bullet(sentence: str) -> str:
    return textwrap.fill(
        sentence,
        _WIDTH,
        initial_indent="  - ",
        subsequent_indent="    ",
        break_long_words=False,
        break_on_hyphens=False,
    )


def _models(verdicts: dict[str, dict[str, Any]] | None, with_reasons: bool) -> list[str]:
    if verdicts is None:
        return ["The data are too large to try every model. A fit says first if one does not suit."]
    suited = [name for name, verdict in verdicts.items() if verdict["suits"]]
    directed = [name for name, verdict in verdicts.items() if verdict["suits_if_directed"]]
    lines = [f"Data models that suit: {', '.join(suited) or 'none, as the options stand'}"]
    if directed:
        lines.append(f"With a directed network (--directed): {', '.join(directed)}")
    by_reason: dict[str, list[str]] = {}
    for name, verdict in verdicts.items():
        if verdict["why"] and (with_reasons or name in directed[:1]):
            by_reason.setdefault(verdict["why"].replace(f"`data: {name}`", "it"), []).append(name)
    return lines + [_bullet(f"Not {', '.join(names)}: {why}") for why, names in by_reason.items()]


def as_text(found: dict[str, Any]) -> str:
    sections = [[f"{name:<11} {value}" for name, value in _facts(found).items() if value]]
    if found["warnings"]:
        sections.insert(0, ["Warnings", *map(_bullet, found["warnings"])])
    if found["histogram"]:
        title = (
            "Counts above zero" if found["measure"] == "count" else "Times above zero, rounded up"
        )
        sections.append([title, *_bars(found["histogram"])])
    if found["notes"]:
        sections.append(["Ignored or assumed", *map(_bullet, found["notes"])])
    sections.append(_models(found["models"], with_reasons=not found["recommended"]))
    if found["recommended"]:
        sections.append(["To analyse it:", f"    {found['recommended']}"])
    text = "\n\n".join("\n".join(lines) for lines in sections)
    return "\n".join(map(printable, text.split("\n")))
