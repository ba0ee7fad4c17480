rule recover:
    """Simulate data from the fit, fit them again, and score the result."""
    input:
        posterior="results/{dataset}/{model}/posterior.nc",
        measurements="results/{dataset}/measurements.npz",
    output:
        report(
            "results/{dataset}/{model}/recovery/recovery.html",
            category="{dataset}",
            subcategory="{model}",
            labels={"result": "recovery"},
        ),
        "results/{dataset}/{model}/recovery/coverage.csv",
        "results/{dataset}/{model}/recovery/scores.csv",
        "results/{dataset}/{model}/recovery/calibration.csv",
        "results/{dataset}/{model}/recovery/calibration.png",
    log:
        "results/logs/{dataset}/{model}/recovery.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/recovery.tsv"
    conda:
        FITTING_ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory("recovery"),
        runtime=minutes("recovery"),
    params:
        stage=stage_command,
        code=code_of("recovery"),
        folder=subpath(input.posterior, parent=True),
        outputs=outputs_for("recovery"),
    shell:
        "{params.stage:q} recovery --folder {params.folder:q} --outputs {params.outputs:q}"
        " 2>&1 | tee {log:q} >&2"
