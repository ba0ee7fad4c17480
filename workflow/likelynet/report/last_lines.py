"""The verdicts with which a run ends. Like the Snakefile, it needs Snakemake alone."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from likelynet.checks.verdict import Verdict
from likelynet.core.errors import UserError
from likelynet.core.storage import read_json
from likelynet.core.wording import fixed
from likelynet.readers.request import printable
from likelynet.results.verdicts import read_verdict

#: Beyond this many analyses, the verdicts are counted.
MOST_LISTED = 12
_MOST_NAMED = 3


def verdict_lines(results: Path, analyses: Iterable[tuple[str, str]]) -> list[str]:
    verdicts: dict[str, Verdict] = {}
    problems: dict[str, list[str]] = {}
    warnings: dict[str, list[str]] = {}
    for dataset, model in analyses:
        name, folder = f"{dataset}/{model}", results / dataset / model
        with suppress(UserError):  # this run may have stopped short of that file
            diagnostics = read_json(folder / "diagnostics.json")
            for warning in diagnostics.get("warnings", []):
                warnings.setdefault(warning, []).append(dataset)
            if not diagnostics["converged"]:
                problems[name] = diagnostics["problems"]
            elif _judged_since_fitted(folder):
                verdicts[name] = read_verdict(folder)
    lines = _listed(verdicts) if len(verdicts) <= MOST_LISTED else _counted(verdicts)
    for name, advice in problems.items():
        lines.append(f"NOT CONVERGED: {name}. Do not use its numbers yet.")
        lines.extend(f"  {each}" for each in advice)
    lines.extend(f"WARNING: {_some(names)}. {text}" for text, names in warnings.items())
    return [printable(line.replace("\xa0", " ")) for line in lines]


def _judged_since_fitted(folder: Path) -> bool:
    """A run that asks for the draws alone leaves the summary of the fit before."""
    summary, diagnostics = (
        read_json(folder / f"{name}.json") for name in ("summary", "diagnostics")
    )
    return summary["chains"] == diagnostics["chains"]


def _heading(verdict: Verdict) -> str:
    return verdict.fit.headline.upper() if verdict.fit.level == "bad" else verdict.fit.headline


def _listed(verdicts: dict[str, Verdict]) -> list[str]:
    lines = []
    for name, verdict in verdicts.items():
        lines.append(f"{name}: {_heading(verdict)}. {verdict.network.headline}.")
        lines.extend(f"  {doubt}" for doubt in verdict.doubts)
    return lines


def _counted(verdicts: dict[str, Verdict]) -> list[str]:
    headings = {name: _heading(verdict) for name, verdict in verdicts.items()}
    groups = {
        heading: [name for name in headings if headings[name] == heading]
        for heading, _ in Counter(headings.values()).most_common()
    }
    groups["Read with care"] = [name for name, verdict in verdicts.items() if verdict.doubts]
    return [
        f"{heading}: {fixed(len(names))} of {fixed(len(verdicts))} analyses ({_some(names)})."
        for heading, names in groups.items()
        if names
    ]


def _some(names: list[str]) -> str:
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - _MOST_NAMED
    return ", ".join(distinct[:_MOST_NAMED]) + (f" and {fixed(more)} more" if more > 0 else "")
