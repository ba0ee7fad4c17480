"""Draw an analysis's figures and write its report."""

from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath
from likelynet.report.analysis_page import write_report
from likelynet.results.analysis import Analysis


def run(folder: StrPath, outputs: Settings) -> None:
    write_report(Analysis(folder))
