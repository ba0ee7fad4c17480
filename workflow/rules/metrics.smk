rule metrics:
    """Compute network metrics with their uncertainty, and export the network."""
    input:
        "results/{dataset}/{model}/edges.csv",
        "results/{dataset}/{model}/nodes.csv",
        "results/{dataset}/{model}/networks.npz",
        "results/{dataset}/{model}/checks.json",
        posterior="results/{dataset}/{model}/posterior.nc",
        measurements="results/{dataset}/measurements.npz",
        functions=lambda wildcards: by_content(inputs.metric_files(STUDY.outputs)),
    output:
        report(
            "results/{dataset}/{model}/metrics.csv",
            category="{dataset}",
            subcategory="{model}",
            labels={"result": "metrics"},
        ),
        "results/{dataset}/{model}/node_metrics.csv",
        "results/{dataset}/{model}/network.graphml",
        "results/{dataset}/{model}/communities.csv",
        "results/{dataset}/{model}/answers.json",
    log:
        "results/logs/{dataset}/{model}/metrics.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/metrics.tsv"
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("metrics"),
        runtime=minutes("metrics"),
    params:
        stage=stage_command,
        code=code_of("metrics"),
        folder=subpath(input.posterior, parent=True),
        functions=metric_checksums,
        outputs=outputs_for("metrics"),
    shell:
        "{params.stage:q} metrics --folder {params.folder:q} --outputs {params.outputs:q}"
        " 2>&1 | tee {log:q} >&2"
