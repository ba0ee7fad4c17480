rule paper_figure:
    """Draw one of the paper's figures, by running its notebook."""
    input:
        lambda wildcards: targets.of_figure(int(wildcards.figure)),
    output:
        png=report(
            "results/paper/figure{figure}.png",
            category="The paper",
            labels={"result": "figure {figure}"},
        ),
        pdf="results/paper/figure{figure}.pdf",
        notebook="results/paper/figure{figure}.ipynb",
    log:
        "results/logs/paper/figure{figure}.log",
    benchmark:
        "results/benchmarks/paper/figure{figure}.tsv"
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("paper-figure"),
        runtime=minutes("paper-figure"),
    params:
        stage=stage_command,
        code=code_of("paper"),
        results=subpath(output.png, ancestor=2),
    shell:
        "{params.stage:q} paper-figure --number {wildcards.figure} --results {params.results:q}"
        " 2>&1 | tee {log:q} >&2"


rule paper_comparison:
    """Set each of the paper's numbers beside the computed one."""
    input:
        lambda wildcards: targets.of_paper_comparison(STUDY, ready().not_run),
    output:
        table=report(
            "results/paper/comparison.csv",
            category="The paper",
            labels={"result": "comparison"},
        ),
    log:
        "results/logs/paper/comparison.log",
    benchmark:
        "results/benchmarks/paper/comparison.tsv"
    localrule: True
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("paper-comparison"),
        runtime=minutes("paper-comparison"),
    params:
        stage=stage_command,
        code=code_of("paper"),
        results=subpath(output.table, ancestor=2),
        analyses=as_json(
            lambda wildcards: targets.paper_analyses(STUDY, ready().not_run)
        ),
        not_run=not_run,
    shell:
        "{params.stage:q} paper-comparison --results {params.results:q}"
        " --analyses {params.analyses:q} --not-run {params.not_run:q}"
        " 2>&1 | tee {log:q} >&2"
