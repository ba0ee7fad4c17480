rule compile:
    """Compile the model's Stan program, if the engine is CmdStan."""
    input:
        measurements=measurements_to_fit,
        model=model_files,
    output:
        "results/.compiled/{dataset}/{model}.txt",
    log:
        "results/logs/{dataset}/{model}/compile.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/compile.tsv"
    conda:
        FITTING_ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory("compile"),
        runtime=minutes("compile"),
    params:
        stage=stage_command,
        model=model_settings,
    shell:
        "{params.stage:q} compile --measurements {input.measurements:q} --model {params.model:q}"
        " --out {output:q} 2>&1 | tee {log:q} >&2"


rule chain:
    """Sample one chain of the parameters."""
    input:
        measurements=measurements_to_fit,
        model=model_files,
        compiled=compiled_program,
    output:
        temp("results/{dataset}/{model}/chain{chain}.npz"),
    log:
        "results/logs/{dataset}/{model}/chain{chain}.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/chain{chain}.tsv"
    conda:
        FITTING_ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory("chain"),
        runtime=minutes("chain"),
    params:
        stage=stage_command,
        model=model_settings,
        sampling=sampling_settings,
        code=lambda wildcards: code.of_fit(STUDY.models[wildcards.model]),
    shell:
        "{params.stage:q} chain --measurements {input.measurements:q} --model {params.model:q}"
        " --sampling {params.sampling:q} --number {wildcards.chain} --out {output:q}"
        " --code {params.code:q} {input.compiled:q} 2>&1 | tee {log:q} >&2"


rule merge:
    """Join the chains."""
    input:
        measurements=measurements_to_fit,
        model=model_files,
        chains=expand(
            "results/{dataset}/{model}/chain{chain}.npz",
            chain=range(1, STUDY.sampling["chains"] + 1),
            allow_missing=True,
        ),
    output:
        posterior="results/{dataset}/{model}/posterior.nc",
    log:
        "results/logs/{dataset}/{model}/merge.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/merge.tsv"
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("merge"),
        runtime=minutes("merge"),
    params:
        stage=stage_command,
        model=model_settings,
        sampling=sampling_settings,
        folder=subpath(output.posterior, parent=True),
    shell:
        "{params.stage:q} merge --measurements {input.measurements:q} --model {params.model:q}"
        " --sampling {params.sampling:q} --folder {params.folder:q} {input.chains:q}"
        " 2>&1 | tee {log:q} >&2"


rule diagnose:
    """Summarise the parameters, and check that the chains converged."""
    input:
        posterior="results/{dataset}/{model}/posterior.nc",
        measurements="results/{dataset}/measurements.npz",
    output:
        parameters=report(
            "results/{dataset}/{model}/parameters.csv",
            category="{dataset}",
            subcategory="{model}",
            labels={"result": "parameters"},
        ),
        program="results/{dataset}/{model}/model.stan",
        diagnostics="results/{dataset}/{model}/diagnostics.json",
    log:
        "results/logs/{dataset}/{model}/diagnose.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/diagnose.tsv"
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("diagnose"),
        runtime=minutes("diagnose"),
    params:
        stage=stage_command,
        code=code_of("diagnose"),
        folder=subpath(input.posterior, parent=True),
        outputs=outputs_for("diagnose"),
    shell:
        "{params.stage:q} diagnose --folder {params.folder:q} --outputs {params.outputs:q}"
        " 2>&1 | tee {log:q} >&2"
