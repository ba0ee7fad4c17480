rule summary:
    """Gather an analysis's verdict and provenance."""
    input:
        "results/{dataset}/{model}/diagnostics.json",
        "results/{dataset}/{model}/ties.json",
        "results/{dataset}/{model}/checks.json",
        "results/{dataset}/{model}/metrics.csv",
        posterior="results/{dataset}/{model}/posterior.nc",
        facts="results/{dataset}/dataset.json",
    output:
        report(
            "results/{dataset}/{model}/summary.json",
            category="{dataset}",
            subcategory="{model}",
            labels={"result": "summary"},
        ),
    log:
        "results/logs/{dataset}/{model}/summary.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/summary.tsv"
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("summary"),
        runtime=minutes("summary"),
    params:
        stage=stage_command,
        code=code_of("summary"),
        folder=subpath(input.posterior, parent=True),
        outputs=outputs_for("summary"),
    shell:
        "{params.stage:q} summary --folder {params.folder:q} --outputs {params.outputs:q}"
        " 2>&1 | tee {log:q} >&2"
