rule study_table:
    """Make one table and one figure across the datasets of an entry."""
    input:
        lambda wildcards: targets.of_collection(
            STUDY, ready().not_run, wildcards.collection
        ),
        salvaged,
    output:
        table=report(
            "results/{collection}/study.csv",
            category="{collection}",
            labels={"result": "table"},
        ),
        png=report(
            "results/{collection}/study.png",
            category="{collection}",
            labels={"result": "figure"},
        ),
        pdf="results/{collection}/study.pdf",
    log:
        "results/logs/{collection}/study.log",
    benchmark:
        "results/benchmarks/{collection}/study.tsv"
    localrule: True
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("study"),
        runtime=minutes("study"),
    params:
        stage=stage_command,
        code=code_of("study"),
        folder=subpath(output.table, parent=True),
        analyses=as_json(
            lambda wildcards: STUDY.analyses_of(
                STUDY.collections[wildcards.collection]
            )
        ),
        not_run=not_run,
    shell:
        "{params.stage:q} study --folder {params.folder:q} --analyses {params.analyses:q}"
        " --not-run {params.not_run:q}"
        " 2>&1 | tee {log:q} >&2"
