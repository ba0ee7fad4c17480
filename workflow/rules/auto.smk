# `auto` in place of a list of models: candidates are tried on held-out data, and one is fitted.


rule auto_trial:
    """Fit one candidate to one fold, and score its forecast of what the fold left out."""
    input:
        measurements=measurements_to_fit,
        change=trial_change,
    output:
        temp("results/{dataset}/{model}/trial_{candidate}_{fold}.npz"),
    log:
        "results/logs/{dataset}/{model}/trial_{candidate}_{fold}.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/trial_{candidate}_{fold}.tsv"
    wildcard_constraints:
        model=one_of(STUDY.automatic),
        candidate=one_of(plan.CANDIDATES),
        fold=r"\d",
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("trial"),
        runtime=minutes("trial"),
    params:
        stage=stage_command,
        sampling=sampling_settings,
        code=lambda wildcards: code.of_fit(STUDY.models[wildcards.model]),
    shell:
        "{params.stage:q} trial --measurements {input.measurements:q}"
        " --candidate {wildcards.candidate:q} --number {wildcards.fold:q} --out {output:q}"
        " --sampling {params.sampling:q} --code {params.code:q} 2>&1 | tee {log:q} >&2"


rule auto_choose:
    """Test for a network, choose among the candidates, and fit the winner until it converges."""
    input:
        measurements=measurements_to_fit,
        model=model_files,
        trials=[
            f"results/{{dataset}}/{{model}}/trial_{candidate}_{fold}.npz"
            for candidate, fold in plan.TRIALS
        ],
    output:
        posterior="results/{dataset}/{model}/posterior.nc",
    log:
        "results/logs/{dataset}/{model}/choose.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/choose.tsv"
    wildcard_constraints:
        model=one_of(STUDY.automatic),
    conda:
        FITTING_ENVIRONMENT
    threads: STUDY.sampling["chains"]
    resources:
        mem_mb=memory("choose"),
        runtime=minutes("choose"),
    params:
        stage=stage_command,
        sampling=sampling_settings,
        code=lambda wildcards: code.of_fit(STUDY.models[wildcards.model]),
        folder=subpath(output.posterior, parent=True),
    shell:
        "{params.stage:q} choose --measurements {input.measurements:q} --cores {threads:q}"
        " --sampling {params.sampling:q} --folder {params.folder:q} --code {params.code:q}"
        " {input.trials:q} 2>&1 | tee {log:q} >&2"


ruleorder: auto_choose > merge


rule auto_table:
    """List each candidate's score."""
    input:
        diagnostics="results/{dataset}/{model}/diagnostics.json",
    output:
        report(
            "results/{dataset}/{model}/choice.csv",
            category="{dataset}",
            subcategory="{model}",
            labels={"result": "choice"},
        ),
    log:
        "results/logs/{dataset}/{model}/choice_table.log",
    benchmark:
        "results/benchmarks/{dataset}/{model}/choice_table.tsv"
    wildcard_constraints:
        model=one_of(STUDY.automatic),
    conda:
        "../../envs/analysis.yaml"
    threads: 1
    resources:
        mem_mb=memory("summary"),
        runtime=minutes("summary"),
    params:
        stage=stage_command,
        code=code_of("choice_table"),
        folder=subpath(input.diagnostics, parent=True),
    shell:
        "{params.stage:q} choice-table --folder {params.folder:q} 2>&1 | tee {log:q} >&2"
