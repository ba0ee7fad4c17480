"""Labels that may be slips of typing, or not labels at all. The labels are never changed."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from likelynet.core.arrays import Ints
from likelynet.readers import words
from likelynet.readers.request import Request, quoted

#: Among more labels than this, many true names are one letter apart.
_MOST_LABELS = 2000
_SHORTEST, _LONGEST = 4, 40
_OFTEN = 3
_UNUSUAL = re.compile(r"[;|,/&+]|\0-")
_SEPARATORS = re.compile(r" *[;|,/&+] *")
_SPLIT_FORMATS = ("edgelist", "roster", "groups", "sightings")
_ROUNDED = re.compile(r"[1-9]([.,][0-9]+)?E\+[0-9][0-9]")
_CODE = re.compile(r"-(1|[789]+)")


def note_lookalikes(labels: Sequence[str], request: Request) -> None:
    folded = list(map(words.folded, labels))
    if len(set(folded)) == len(labels):
        return
    alike = defaultdict(list)
    for key, label in zip(folded, labels, strict=True):
        alike[key].append(label)
    if clashes := [group for group in alike.values() if len(group) > 1]:
        shown = "; ".join(quoted(group) for group in clashes[:10])
        request.note(
            "These labels differ only in case, spacing or a final stop, and were kept as "
            f"different nodes: {shown}{'; ...' if clashes[10:] else ''}."
        )


def _shortened(label: str) -> set[str]:
    """Labels one slip apart share one of these. Those with digits are codes, and have none."""
    if not _SHORTEST <= len(label) <= _LONGEST or any(map(str.isdigit, label)):
        return set()
    return {label, *(label[:at] + label[at + 1 :] for at in range(len(label)))}


def note_near_misses(labels: Sequence[str], columns: Sequence[Ints], request: Request) -> None:
    """Report a label that is written once, and is a letter away from one that is written often."""
    if len(labels) > _MOST_LABELS or request.known is not None:
        return
    mentions = np.concatenate(columns)
    times = np.bincount(mentions[mentions >= 0], minlength=len(labels))
    common = {
        form: labels[node]
        for node in np.flatnonzero(times >= _OFTEN).tolist()
        for form in _shortened(labels[node])
    }
    slips = sorted(
        (labels[node], min(like))
        for node in np.flatnonzero(times == 1).tolist()
        if (like := [common[form] for form in _shortened(labels[node]) if form in common])
    )
    shown = [
        f"{quoted([rare])} (like {quoted([usual])})"
        for rare, usual in slips
        if words.folded(rare) != words.folded(usual)
    ]
    if shown:
        request.note(
            "These labels occur once, may be mistyped, and were kept as nodes of their own: "
            f"{', '.join(shown[:10])}{', ...' if shown[10:] else ''}."
        )


def warn_of_non_labels(labels: Sequence[str], request: Request) -> None:
    """Labels that look like lists of others, like ids that a spreadsheet rounded, or like codes."""
    if not _UNUSUAL.search("\0".join(["", *labels])):
        return
    known = set(labels)
    lists = [
        label
        for label in labels
        if len(parts := _SEPARATORS.split(label)) > 1
        and (known.issuperset(parts) or (re.search("[;|]", label) and not known.isdisjoint(parts)))
    ]
    if lists and request["separator"] is None and request["format"] in _SPLIT_FORMATS:
        request.warn(
            f"Labels such as {quoted(lists, 3)} look like lists of nodes, and were each kept as "
            "one. Give the mark between them as `separator`, or set that to none."
        )
    if rounded := list(filter(_ROUNDED.fullmatch, labels)):
        request.warn(
            f"Labels such as {quoted(rounded, 3)} look like long ids that a spreadsheet has "
            "rounded, which merges different nodes. Export the column as text, or list them "
            "under `nobody`."
        )
    codes = list(filter(_CODE.fullmatch, labels))
    if codes and len(codes) <= 3 and request.known is None:
        request.warn(
            f"{quoted(codes)} was kept as a node, but looks like a code for no one. If it is, list "
            "it under `nobody`. If not, give a `nodes` table."
        )
