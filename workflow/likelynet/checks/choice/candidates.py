"""The few models that suit a study's design."""

from typing import Any

from likelynet.checks.choice.plan import CANDIDATES
from likelynet.checks.study_design import StudyDesign
from likelynet.data.pairs.batch import total

#: Above zero, one kind of tie gives a variance below the mean. Well past that, the ties are graded,
#: or so plain that no prior is needed to find them.
_MOST_DISPERSION = 1.5


def objection(design: StudyDesign, name: str) -> str | None:
    """Why a candidate is not worth a trial."""
    own = CANDIDATES[name]
    if own.get("ties") == "strength":
        return "A report says yes or no, and has no strength." if design.kind == "reports" else None
    if design.kind == "durations":
        return "It takes separate events, and these are lengths of time."
    if design.data.cap and own.get("network") != "learned":
        return "It would take a name left off a full list as a denial."
    both_ends = design.kind == "reports" and design.directed and design.data.asked == "ends"
    if both_ends and own.get("network") != "learned":
        return "It would take a name that is returned out of courtesy for a tie."
    if own.get("network") != "learned" or design.kind == "reports":
        return None
    if design.kind == "groups":
        return "It would take the triangles that any group makes for structure."
    stated = design.pairs().stated
    counts = total(stated.count)[stated.nonzero]
    if counts.var() > _MOST_DISPERSION * counts.mean():
        return "It is for faint yes-or-no ties, and these counts vary too widely for that."
    return None


def settings_of(design: StudyDesign, name: str) -> dict[str, Any]:
    """Only the keys that differ from the defaults, as a user would write them."""
    settings: dict[str, Any] = {"data": "binomial"} if design.effort == "trials" else {}
    if design.kind == "reports":
        settings = {"data": "reporter", "pooling": "partial"}
        if design.data.asked == "everyone" and name == "ties":
            # Each says enough to stand alone, where pooling only makes the sampler struggle.
            settings = {"data": "reporter", "bounds": {"alpha": [0, 1]}}
    return settings | CANDIDATES[name] | ({"directed": True} if design.directed else {})
