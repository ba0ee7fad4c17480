rule index:
    """Write the page to open first."""
    input:
        lambda wildcards: targets.of_index(STUDY, ready().not_run),
        salvaged,
    output:
        page="results/index.html",
    log:
        "results/logs/index.log",
    benchmark:
        "results/benchmarks/index.tsv"
    localrule: True
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("index"),
        runtime=minutes("index"),
    params:
        stage=stage_command,
        code=code_of("index"),
        results=subpath(output.page, ancestor=1),
        analyses=as_json(
            lambda wildcards: STUDY.analyses_of(
                targets.running(STUDY, ready().not_run)
            )
        ),
        across=as_json(
            lambda wildcards: targets.across_analyses(STUDY, ready().not_run)
        ),
        left_out=lambda wildcards: list(ready().not_run),
        not_run=not_run,
    shell:
        "{params.stage:q} index --results {params.results:q} --analyses {params.analyses:q}"
        " --across {params.across:q} --not-run {params.not_run:q}"
        " 2>&1 | tee {log:q} >&2"
