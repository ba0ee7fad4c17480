rule check:
    """Compare the measurements with replicates drawn from the fit."""
    input:
        posterior="results/{dataset}/{model}/posterior.nc",
        measurements="results/{dataset}/measurements.npz",
    output:
        "results/{dataset}/{model}/discrepancy.csv",
        "results/{dataset}/{model}/checks.json",
    log:
        "results/logs/{dataset}/{model}/check.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/check.tsv"
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("check"),
        runtime=minutes("check"),
    params:
        stage=stage_command,
        code=code_of("check"),
        folder=subpath(input.posterior, parent=True),
        outputs=outputs_for("check"),
    shell:
        "{params.stage:q} check --folder {params.folder:q} --outputs {params.outputs:q}"
        " 2>&1 | tee {log:q} >&2"
