"""All the answers that an analysis has, for its page and for the terminal."""

from likelynet.report.answers import communities, effort, periods, regressions
from likelynet.report.figures.style import save, stamp
from likelynet.report.gallery import SCREEN_DPI, Picture
from likelynet.report.narration import Section
from likelynet.results.analysis import Analysis


def sections(analysis: Analysis) -> list[Section]:
    found = (part.section(analysis) for part in (periods, regressions, communities, effort))
    return [section for section in found if section]


def pictures(analysis: Analysis) -> dict[str, Picture]:
    """Drawn after the gallery's, which clears the folder of figures."""
    drawn = {}
    for name, part in {"regressions": regressions, "changes": periods}.items():
        if figure := part.figure(analysis):
            stem = analysis.folder / "figures" / name
            path = save(stamp(figure, analysis.cautions), stem, SCREEN_DPI, "svg")
            drawn[name] = Picture(path, part.CAPTION)
    return drawn


def method_sentences(analysis: Analysis) -> list[str]:
    parts = communities, regressions, periods
    return [part.METHOD for part in parts if part.findings(analysis)]


def findings(analysis: Analysis) -> list[str]:
    """A line or two on each question."""
    parts = communities, regressions, periods
    return [line for part in parts for line in part.findings(analysis)]
