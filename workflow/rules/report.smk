rule analysis_report:
    """Draw an analysis's figures and write its page."""
    input:
        "results/{dataset}/{model}/summary.json",
        "results/{dataset}/{model}/parameters.csv",
        "results/{dataset}/{model}/edges.csv",
        "results/{dataset}/{model}/nodes.csv",
        "results/{dataset}/{model}/networks.npz",
        "results/{dataset}/{model}/discrepancy.csv",
        "results/{dataset}/{model}/metrics.csv",
        "results/{dataset}/{model}/node_metrics.csv",
        "results/{dataset}/{model}/communities.csv",
        lambda wildcards: [
            f"results/{wildcards.dataset}/{wildcards.model}/{name}"
            for name in targets.answers(STUDY, wildcards.dataset)
        ],
        posterior="results/{dataset}/{model}/posterior.nc",
        measurements="results/{dataset}/measurements.npz",
    output:
        report(
            "results/{dataset}/{model}/report.html",
            category="{dataset}",
            subcategory="{model}",
            labels={"result": "report"},
        ),
        # Without `update`, Snakemake would empty the folder, the user's own files included.
        report(
            update(directory("results/{dataset}/{model}/figures")),
            patterns=["{name}.png"],
            category="{dataset}",
            subcategory="{model}",
            labels={"result": "figure: {name}"},
        ),
    log:
        "results/logs/{dataset}/{model}/report.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/report.tsv"
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("report"),
        runtime=minutes("report"),
    params:
        stage=stage_command,
        code=code_of("report"),
        folder=subpath(input.posterior, parent=True),
        outputs=outputs_for("report"),
    shell:
        "{params.stage:q} report --folder {params.folder:q} --outputs {params.outputs:q}"
        " 2>&1 | tee {log:q} >&2"
