rule compare:
    """Compare the models of a dataset by PSIS-LOO."""
    input:
        posteriors=lambda wildcards: targets.of_dataset(
            STUDY, wildcards.dataset, "posterior.nc"
        ),
        diagnostics=lambda wildcards: targets.of_dataset(
            STUDY, wildcards.dataset, "diagnostics.json"
        ),
        measurements="results/{dataset}/measurements.npz",
        change=lambda wildcards: unless(lambda: stored().compared(wildcards.dataset)),
    output:
        report(
            "results/{dataset}/model_comparison.csv",
            category="{dataset}",
            labels={"result": "model comparison"},
        ),
    log:
        "results/logs/{dataset}/compare.log",
    benchmark:
        "results/benchmarks/{dataset}/compare.tsv"
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("compare"),
        runtime=minutes("compare"),
    params:
        stage=stage_command,
        code=code_of("compare"),
        outputs=outputs_for("compare"),
    shell:
        "{params.stage:q} compare --out {output:q} --outputs {params.outputs:q} {input.posteriors:q}"
        " 2>&1 | tee {log:q} >&2"
