"""The top of a report, for the terminal."""

import textwrap

from likelynet.core.storage import StrPath
from likelynet.readers.request import printable
from likelynet.report.answers.sections import findings
from likelynet.results.analysis import Analysis

_WIDTH = 100


def _wrapped(text: str, opening: str = "") -> str:
    plain = printable(text.replace("\xa0", " "))
    return textwrap.fill(plain, _WIDTH, initial_indent=opening, subsequent_indent="    ")


def as_text(folder: StrPath) -> str:
    analysis = Analysis(folder)
    lines = []
    if notes := analysis.diagnostics["notes"]:
        lines += ["Ignored or assumed", *(_wrapped(note, "  - ") for note in notes), ""]
    for finding in analysis.verdict.findings:
        headline = finding.headline.upper() if finding.level == "bad" else finding.headline
        lines.append(_wrapped(f"{headline}. {finding.detail}"))
        lines.extend(_wrapped(advice, "  - ") for advice in finding.advice)
    return "\n".join([*lines, *map(_wrapped, findings(analysis))])
