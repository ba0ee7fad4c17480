"""What was assumed and what was done, in sentences whose numbers all come from the results."""

from likelynet.core.version import __version__
from likelynet.core.wording import counted, fixed, number
from likelynet.report.answers.sections import method_sentences
from likelynet.report.choice_section import choice_sentences, null_sentences
from likelynet.report.narration import Narration
from likelynet.results.analysis import Analysis


def _nodes(analysis: Analysis) -> str:
    size, rows = analysis.ties["nodes"], analysis.ties["rows"]
    if rows is not None:
        return f"a bipartite network of {fixed(rows)} by {counted(size - rows, 'node')}"
    kind = "a directed" if analysis.ties["directed"] else "an undirected"
    return f"{kind} network of {counted(size, 'node')}"


def _has_unobserved(analysis: Analysis) -> bool:
    listed = (analysis.edges["status"] == "unobserved").any()
    return listed or not analysis.measurements.unlisted_observed


def assumptions(narration: Narration) -> list[str]:
    analysis = narration.analysis
    data, ties, status = analysis.measurements, analysis.ties, analysis.edges["status"]
    origin = f"{analysis.file_name} was read as" if analysis.file_name else "The data are"
    sentences = [f"{origin} measurements of {_nodes(analysis)}.", *analysis.diagnostics["notes"]]
    sentences += narration.assumptions()
    if _has_unobserved(analysis):
        unobserved = int((status == "unobserved").sum())
        count = f" ({counted(unobserved, 'pair')})" if ties["edges_complete"] else ""
        sentences.append(f"An unobserved pair is not a zero: {narration.unobserved_pair}{count}.")
    if data.compartment is not None or len(data.impossible):
        sentences.append("An impossible pair has probability 0, and no part in the density.")
    return sentences


def _design(analysis: Analysis) -> list[str]:
    """What a reader must know of effort and gaps."""
    edges, sentences = analysis.edges, []
    effort = edges.loc[edges["status"] == "observed", "effort"] if "effort" in edges else None
    allowed = analysis.diagnostics.get("allows_for_effort")
    if allowed is False:
        sentences.append("The model did not use the effort that the data state.")
    if allowed and effort is not None and effort.nunique() > 1:
        sentences.append(
            f"The model allowed for effort, which ran from {number(effort.min())} to "
            f"{number(effort.max())} among the pairs."
        )
    if _has_unobserved(analysis):
        sentences.append("Unobserved pairs were treated as missing, and not as zeros.")
    return sentences


def _sampling(narration: Narration) -> list[str]:
    facts = narration.analysis.diagnostics
    sampling, thin = facts["sampling"], facts["chains"][0].get("thin", 1)
    kept = f" (one iteration in {thin})" if thin > 1 else ""
    evidence = (
        f"largest R-hat {fixed(facts['max_r_hat'], 3)}, smallest bulk effective sample size "
        f"{fixed(facts['min_ess_bulk'])}"
    )
    if narration.can_diverge:
        evidence += f", {counted(facts['divergences'], 'divergent transition')}"
    return [
        f"We sampled {narration.sampled} ({facts['engine']} "
        f"{facts['engine_version']}), in {counted(sampling['chains'], 'chain')} of "
        f"{fixed(sampling['draws'])} draws{kept} after {fixed(sampling['warmup'])} warm-up "
        f"iterations, with seed {sampling['seed']}.",
        f"The chains {'passed' if facts['converged'] else 'did not pass'} the convergence checks "
        f"({evidence}).",
    ]


def paragraph(narration: Narration) -> str:
    analysis, facts = narration.analysis, narration.analysis.diagnostics
    data = "simulated measurements" if analysis.simulated else "the measurements"
    if analysis.prior_only:
        data = "the priors alone, ignoring the measured values,"
    priors = "; ".join(f"{name}: {text}" for name, text in facts["priors"].items())
    sentences = [
        f"We inferred {_nodes(analysis)} from {data} by {narration.method}, "
        f"as implemented in likelynet {__version__}.",
        *null_sentences(analysis),
        *choice_sentences(analysis),
        facts["description"],
        *_design(analysis),
        f"The priors were as follows. {priors}." if priors else "",
        *_sampling(narration),
        *narration.estimates(),
    ]
    if len(analysis.metrics) or len(analysis.node_metrics):
        tables = [table for table in (analysis.metrics, analysis.node_metrics) if len(table)]
        used = {int(count) for table in tables for count in table["networks"].unique() if count}
        if used:
            span = "" if len(used) == 1 else f"{fixed(min(used))} to "
            sentences.append(
                f"Metrics were computed on {span}{counted(max(used), 'sampled network')}."
            )
    sentences += method_sentences(analysis)
    sentences += [*narration.checks(), "Intervals are central 95% credible intervals."]
    return " ".join(filter(None, sentences))
