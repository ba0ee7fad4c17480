"""report.html: one analysis, for a reader who has none of the other files."""

from likelynet.report import choice_section, gallery, methods, tables
from likelynet.report.answers import sections as answers
from likelynet.report.answers.colours import community_colours
from likelynet.report.explorer import explorer_data
from likelynet.report.figures.selection import drawing
from likelynet.report.learned_narration import LearnedNarration
from likelynet.report.narration import Narration
from likelynet.report.pages import network_library, write_page
from likelynet.report.strength_narration import StrengthNarration
from likelynet.results.analysis import Analysis


def _title(analysis: Analysis) -> str:
    folder = analysis.folder.resolve()
    if analysis.in_study:
        title = f"{folder.parent.name}: {folder.name}"
    else:
        title = analysis.file_name or folder.name
    if period := analysis.measurements.provenance.get("period"):
        title += f", {period}"
    return f"{title} (simulated data)" if analysis.simulated else title


def _narration(analysis: Analysis) -> Narration:
    if analysis.weighted:
        return StrengthNarration(analysis)
    learned = analysis.diagnostics["model"].get("network") == "learned"
    return (LearnedNarration if learned else Narration)(analysis)


def write_report(analysis: Analysis) -> None:
    facts, network = analysis.diagnostics, drawing(analysis, colours=community_colours(analysis))
    narration = _narration(analysis)
    write_page(
        analysis.folder / "report.html",
        "report.html",
        title=_title(analysis),
        description=facts["description"],
        simulated=analysis.simulated,
        findings=analysis.verdict.findings,
        choice=choice_section.content(analysis),
        sections=narration.sections() + answers.sections(analysis),
        unchecked=analysis.checks.get("unavailable"),
        pictures=gallery.draw_all(analysis, network) | answers.pictures(analysis),
        explorer=explorer_data(analysis, network),
        omissions=network.omissions,
        network_library=network_library(),
        parameters=tables.parameters(analysis),
        node_parameters=tables.node_parameters(analysis),
        truth=tables.truth(analysis),
        metrics=tables.metrics(analysis),
        central_nodes=tables.central_nodes(analysis),
        doubtful=tables.doubtful_pairs(analysis),
        assumptions=methods.assumptions(narration),
        priors=tables.PageTable(["Parameter", "Prior"], list(facts["priors"].items())),
        methods=methods.paragraph(narration),
        provenance=tables.provenance(analysis),
    )
