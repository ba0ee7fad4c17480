"""The result files that a study asks for, given the datasets that could not be had."""

from collections.abc import Mapping

from likelynet.report.paper.contents import FIGURES
from likelynet.study.config.study import Study

NotRun = Mapping[str, str]

_FIGURES = {figure.number: (figure.dataset, figure.model) for figure in FIGURES}
_FIGURE_INPUTS = (
    *("posterior.nc", "edges.csv", "nodes.csv", "networks.npz"),
    *("discrepancy.csv", "checks.json", "summary.json", "diagnostics.json", "parameters.csv"),
)


def running(study: Study, not_run: NotRun) -> list[str]:
    return [dataset for dataset in study.datasets if dataset not in not_run]


def of_dataset(study: Study, dataset: str, name: str) -> list[str]:
    return [f"results/{dataset}/{model}/{name}" for model in study.analyses[dataset]]


def of_analyses(study: Study, not_run: NotRun, name: str) -> list[str]:
    return [path for each in running(study, not_run) for path in of_dataset(study, each, name)]


def of_collection(study: Study, not_run: NotRun, collection: str) -> list[str]:
    members = [dataset for dataset in study.collections[collection] if dataset not in not_run]
    return [path for dataset in members for path in of_dataset(study, dataset, "summary.json")]


def answers(study: Study, dataset: str) -> list[str]:
    """The files of an analysis that only some studies ask for."""
    regressions = ["regressions.csv"] * bool(study.outputs.get("regressions"))
    return regressions + ["changes.csv"] * ("period" in study.datasets[dataset])


def of_figure(number: int) -> list[str]:
    dataset, model = _FIGURES[number]
    return [f"results/{dataset}/{model}/{name}" for name in _FIGURE_INPUTS]


def paper_figures(study: Study, not_run: NotRun) -> list[int]:
    analyses = study.analyses_of(running(study, not_run))
    return [number for number, analysis in _FIGURES.items() if study.paper and analysis in analyses]


def paper_analyses(study: Study, not_run: NotRun) -> list[tuple[str, str]]:
    return list(dict.fromkeys(_FIGURES[number] for number in paper_figures(study, not_run)))


def of_paper_comparison(study: Study, not_run: NotRun) -> list[str]:
    analyses = paper_analyses(study, not_run)
    return [f"results/{dataset}/{model}/summary.json" for dataset, model in analyses]


def across_analyses(study: Study, not_run: NotRun) -> list[str]:
    """The comparisons, tables and figures that this study makes, as paths within results/."""
    figures = paper_figures(study, not_run)
    compared = [name for name in running(study, not_run) if len(study.analyses[name]) > 1]
    return [
        *(f"{name}/model_comparison.csv" for name in compared if study.outputs["comparison"]),
        *(f"{name}/study.csv" for name in study.collections),
        *(f"paper/figure{number}.png" for number in figures),
        *(["paper/comparison.csv"] if figures else []),
    ]


def of_index(study: Study, not_run: NotRun) -> list[str]:
    return [
        *of_analyses(study, not_run, "summary.json"),
        *(of_analyses(study, not_run, "report.html") if study.outputs["report"] else []),
        *(f"results/{path}" for path in across_analyses(study, not_run)),
    ]


def everything(study: Study, not_run: NotRun) -> list[str]:
    """Every file that a user is promised, so that one that is deleted is made again."""
    analysis_files = (
        *("posterior.nc", "parameters.csv", "model.stan", "edges.csv", "nodes.csv", "networks.npz"),
        *("discrepancy.csv", "metrics.csv", "node_metrics.csv", "network.graphml"),
        "communities.csv",
    )
    custom = (
        pattern.replace("{dataset}", dataset).replace("{model}", model)
        for pattern in study.custom_targets
        for dataset, model in study.analyses_of(running(study, not_run))
    )
    return [
        "results/index.html",
        *of_index(study, not_run),
        *(path for name in analysis_files for path in of_analyses(study, not_run, name)),
        *(
            f"results/{dataset}/{model}/choice.csv"
            for dataset, model in study.analyses_of(running(study, not_run))
            if model in study.automatic
        ),
        *(
            path
            for dataset in running(study, not_run)
            for name in answers(study, dataset)
            for path in of_dataset(study, dataset, name)
        ),
        *(f"results/paper/figure{number}.pdf" for number in paper_figures(study, not_run)),
        *dict.fromkeys(custom),
    ]
