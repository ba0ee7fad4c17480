rule networks:
    """Compute the edge probabilities, and sample networks."""
    input:
        posterior="results/{dataset}/{model}/posterior.nc",
        measurements="results/{dataset}/measurements.npz",
    output:
        "results/{dataset}/{model}/edges.csv",
        "results/{dataset}/{model}/nodes.csv",
        "results/{dataset}/{model}/networks.npz",
        "results/{dataset}/{model}/ties.json",
    log:
        "results/logs/{dataset}/{model}/networks.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/networks.tsv"
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("networks"),
        runtime=minutes("networks"),
    params:
        stage=stage_command,
        code=code_of("networks"),
        folder=subpath(input.posterior, parent=True),
        outputs=outputs_for("networks"),
    shell:
        "{params.stage:q} networks --folder {params.folder:q} --outputs {params.outputs:q}"
        " 2>&1 | tee {log:q} >&2"
