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


rule periods:
    """Analyse each period of a dataset, and compare each with the next."""
    input:
        posterior="results/{dataset}/{model}/posterior.nc",
        measurements="results/{dataset}/measurements.npz",
        functions=lambda wildcards: by_content(inputs.metric_files(STUDY.outputs)),
    output:
        report(
            "results/{dataset}/{model}/changes.csv",
            category="{dataset}",
            subcategory="{model}",
            labels={"result": "changes"},
        ),
        "results/{dataset}/{model}/changed_pairs.csv",
        "results/{dataset}/{model}/changes.json",
    log:
        "results/logs/{dataset}/{model}/periods.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/periods.tsv"
    conda:
        FITTING_ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory("periods"),
        runtime=minutes("periods"),
    params:
        stage=stage_command,
        code=code_of("analysis"),
        folder=subpath(input.posterior, parent=True),
        functions=metric_checksums,
        outputs=outputs_for("periods"),
    shell:
        "{params.stage:q} periods --folder {params.folder:q} --outputs {params.outputs:q}"
        " 2>&1 | tee {log:q} >&2"
