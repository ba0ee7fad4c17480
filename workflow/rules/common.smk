# What ties the rules to the study. The logic is in likelynet.study.

import atexit
import json
import re
import sys
import time
from contextlib import contextmanager
from functools import cache

from snakemake.logging import logger

from likelynet.checks.choice import plan
from likelynet.core.errors import UserError
from likelynet.readers.files.sources import remote_files
from likelynet.study import terminal
from likelynet.study.config import loading
from likelynet.study.config.study import Study
from likelynet.study.planning import closing, code, freshness, inputs, killed_run
from likelynet.study.planning import launching, readiness, targets, workload
from likelynet.study.planning.insides import Insides

INSIDES = Insides(workflow)
RESULTS = INSIDES.results


@contextmanager
def without_traceback():
    try:
        yield
    except UserError as error:
        logger.error(f"Error: {error}")
        sys.exit(2)


def load_study():
    with without_traceback():
        chosen = loading.choose(config, INSIDES.command_line, INSIDES.config_files)
        config.clear()
        config.update(chosen)
        return Study.of(chosen)


STUDY = load_study()

# Of each rule whose jobs sample.
FITTING_ENVIRONMENT = (
    "../../envs/cmdstan.yaml"
    if launching.needs_condas_cmdstan(STUDY.sampling)
    else "../../envs/analysis.yaml"
)


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    dataset=one_of(STUDY.datasets),
    model=one_of(STUDY.models),
    collection=one_of(STUDY.collections),
    chain=r"[1-9]\d*",
    figure=r"[1-7]",


made_by_rule = INSIDES.made_by_rule


@cache
def ready():
    """What can run. It is found once, while Snakemake works out the jobs and before any starts."""
    if not INSIDES.is_main_process:
        return readiness.Readiness()
    with without_traceback():
        if INSIDES.uses_conda:
            launching.check_conda_folder(INSIDES.conda_folder, STUDY.sampling)
        found = readiness.assess(
            STUDY,
            may_download=INSIDES.executing,
            keep_going=INSIDES.keeps_going,
            made_by_rule=made_by_rule,
        )
        freshness.mark_change()
    # Draws are judged by what they were made from, with or without conda.
    INSIDES.ignore_new_environments({"compile", "chain", "merge", "trial", "choose"})
    for fault in found.faults.values():
        logger.warning(f"{fault}\nThe other analyses go on.")
    if INSIDES.executing:
        begin(found)
    else:
        for dataset in found.not_run:
            logger.warning(
                f"The optional dataset '{dataset}' is not at hand, so its jobs are left out."
                " A real run looks for it again."
            )
    return found


def begin(found):
    killed_run.take_over(RESULTS, INSIDES.jobs_are_local)
    INSIDES.lift_default_rate_limit()
    if display := terminal.current():
        display.begin(guessed_seconds)
    # Unlike `onsuccess`, this also speaks when there was nothing to do, and it speaks last.
    began = time.time()
    atexit.register(
        lambda: closing.close(STUDY, INSIDES, found.not_run, stored(), began)
    )


def guessed_seconds():
    for job in INSIDES.jobs_to_run(finished_too=True):
        known = job.stage in workload.STAGES
        seconds = needs(job.stage, job.wildcards).seconds if known else None
        yield job.rule, job.wildcards, seconds


def salvaged(wildcards):
    return in_place([str(closing.SALVAGED)] if closing.SALVAGED.exists() else [])


def stage_command(wildcards, output):
    """Snakemake does not track a function of `output`, so a study can move without a refit."""
    if INSIDES.uses_conda:
        return launching.stage_command_in_conda()
    return launching.stage_command()


def as_json(value):
    """A parameter that Snakemake tracks. `value` can be a function of the wildcards."""
    return lambda wildcards: json.dumps(value(wildcards) if callable(value) else value)


def outputs_for(stage):
    return as_json(inputs.outputs_of(stage, STUDY.outputs))


model_settings = as_json(lambda wildcards: STUDY.models[wildcards.model])
sampling_settings = as_json(STUDY.sampling)


def in_place(paths):
    """Files that stay where they are, whatever prefix `module` gives to the results."""
    return [local(path) for path in paths]


@cache
def stored():
    return freshness.Freshness(STUDY, RESULTS, ready().digests)


def unless(up_to_date):
    """An input that makes a job run, unless what it stored is up to date."""
    if not INSIDES.is_main_process:
        return []
    ready()
    change = local(str(freshness.CHANGE))
    return [ancient(change) if up_to_date() else change]


def by_content(paths):
    """The user's files, whose dates count for nothing unless a rule makes them."""
    return [
        local(path) if made_by_rule(path) else ancient(local(path)) for path in paths
    ]


def raw_files(wildcards):
    files = inputs.data_files(STUDY.datasets[wildcards.dataset])
    if wildcards.dataset in ready().unreadable:
        files = []  # so that this job fails with the reason, and not the whole run
    return by_content(files) + unless(lambda: stored().prepared(wildcards.dataset))


def download_receipt(wildcards):
    remote = remote_files(STUDY.datasets[wildcards.dataset])
    return [f"results/{wildcards.dataset}/.downloaded"] if remote else []


def has_draws(wildcards):
    analysis = wildcards.dataset, wildcards.model
    if chain := wildcards.get("chain"):
        return stored().sampled(*analysis, chain)
    return stored().fitted(*analysis)


def model_files(wildcards):
    files = inputs.own_programs(STUDY.models[wildcards.model]).values()
    return by_content(files) + unless(lambda: has_draws(wildcards))


def measurements_to_fit(wildcards):
    """Measurements that are prepared again, and come out the same, need no new fit."""
    path = f"results/{wildcards.dataset}/measurements.npz"
    raw = inputs.data_files(STUDY.datasets[wildcards.dataset])
    known = INSIDES.is_main_process and not any(map(made_by_rule, raw))
    return ancient(path) if known and has_draws(wildcards) else path


def compiled_program(wildcards):
    """Compiling again, as a resumed run does, must not cost the chains that are finished."""
    if not launching.compiles(STUDY.models[wildcards.model], STUDY.sampling):
        return []
    path = f"results/.compiled/{wildcards.dataset}/{wildcards.model}.txt"
    return ancient(path) if INSIDES.is_main_process and has_draws(wildcards) else path


def metric_checksums(wildcards):
    files = inputs.metric_files(STUDY.outputs)
    return inputs.checksums(path for path in files if not made_by_rule(path))


def code_of(stage):
    """A parameter that changes when an upgrade changes what the stage computes."""
    return lambda wildcards: code.of_stage(stage)


def each_analysis(name):
    return lambda wildcards: targets.of_analyses(STUDY, ready().not_run, name)


def everything(wildcards):
    return targets.everything(STUDY, ready().not_run)


def not_run(wildcards, output):
    """Untracked, as a failed download's wording can differ from one run to the next."""
    return json.dumps(ready().not_run)


def size_of(dataset):
    return ready().sizes.get(dataset) or workload.recorded_size(RESULTS, dataset)


def needs(stage, wildcards):
    """The memory and time of a stage. One that sees all of a dataset's models takes the most."""
    dataset = wildcards.get("dataset")
    if dataset is None:
        return workload.of_study(len(STUDY.datasets))
    models = [wildcards["model"]] if wildcards.get("model") else STUDY.analyses[dataset]
    return workload.of_dataset(
        stage,
        size_of(dataset) or workload.size_from_files(STUDY.datasets[dataset]),
        [STUDY.models[name] for name in models],
        STUDY.sampling,
        STUDY.outputs,
    )


def memory(stage):
    return lambda wildcards, attempt: needs(stage, wildcards).memory_at(attempt)


def minutes(stage):
    return lambda wildcards, attempt: attempt * needs(stage, wildcards).minutes


def trial_change(wildcards):
    name = f"trial_{wildcards.candidate}_{wildcards.fold}.npz"
    return unless(lambda: stored().made(wildcards.dataset, wildcards.model, name))
