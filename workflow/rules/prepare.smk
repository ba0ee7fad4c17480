rule download:
    """Find or fetch a dataset's files. They are no output, which Snakemake would delete on a rerun."""
    output:
        temp(touch("results/{dataset}/.downloaded")),
    log:
        "results/logs/{dataset}/download.log",
    benchmark:
        "results/benchmarks/{dataset}/download.tsv"
    localrule: True
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("download"),
        runtime=minutes("download"),
    params:
        stage=stage_command,
        dataset=as_json(lambda wildcards: STUDY.datasets[wildcards.dataset]),
        offline=lambda wildcards, output: str(STUDY.offline),
    shell:
        "{params.stage:q} download --dataset {params.dataset:q} --offline {params.offline:q}"
        " 2>&1 | tee {log:q} >&2"


rule prepare:
    """Read a raw file, or simulate a survey, into the X matrix."""
    input:
        raw_files,
        download_receipt,
    output:
        measurements="results/{dataset}/measurements.npz",
        facts="results/{dataset}/dataset.json",
    log:
        "results/logs/{dataset}/prepare.log",
    benchmark:
        "results/benchmarks/{dataset}/prepare.tsv"
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("prepare"),
        runtime=minutes("prepare"),
    params:
        stage=stage_command,
        dataset=as_json(lambda wildcards: STUDY.datasets[wildcards.dataset]),
        folder=subpath(output.measurements, parent=True),
        code=code_of("prepare"),
        unreadable=lambda wildcards: wildcards.dataset in ready().unreadable,
    shell:
        "{params.stage:q} prepare --dataset {params.dataset:q} --folder {params.folder:q}"
        " --code {params.code:q} 2>&1 | tee {log:q} >&2"
