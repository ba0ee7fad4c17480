rule regress:
    """Run the study's regressions on an analysis."""
    input:
        posterior="results/{dataset}/{model}/posterior.nc",
        measurements="results/{dataset}/measurements.npz",
    output:
        report(
            "results/{dataset}/{model}/regressions.csv",
            category="{dataset}",
            subcategory="{model}",
            labels={"result": "regressions"},
        ),
        "results/{dataset}/{model}/regressions.json",
    log:
        "results/logs/{dataset}/{model}/regress.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/regress.tsv"
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("regress"),
        runtime=minutes("regress"),
    params:
        stage=stage_command,
        code=code_of("regress"),
        folder=subpath(input.posterior, parent=True),
        outputs=as_json(
            inputs.outputs_of("regress", STUDY.outputs)
            | {"only_dataset": len(STUDY.datasets) == 1}
        ),
    shell:
        "{params.stage:q} regress --folder {params.folder:q} --outputs {params.outputs:q}"
        " 2>&1 | tee {log:q} >&2"
