# What ties the rules to the study. The logic is in likelynet.study.

import atexit
import json
import os
import re
import sys
import time
from contextlib import contextmanager
from functools import cache

from snakemake.logging import logger

from likelynet.core.errors import UserError
from likelynet.readers.files.sources import remote_files
from likelynet.study.config import loading
from likelynet.study.config.study import Study
from likelynet.study.planning import closing, code, freshness, inputs, killed_run
from likelynet.study.planning import launching, readiness, targets, workload


@contextmanager
def without_traceback():
    try:
        yield
    except UserError as error:
        logger.error(f"Error: {error}")
        sys.exit(2)


def load_study():
    """Under `module`, the command line and the config files are the importing workflow's."""
    own = workflow.modifier.is_main_snakefile()
    command_line = workflow.config_settings.overwrite_config if own else {}
    with without_traceback():
        chosen = loading.choose(
            config, command_line, workflow.configfiles if own else ()
        )
        config.clear()
        config.update(chosen)
        return Study.of(chosen)


STUDY = load_study()

# Where results/ really is, since `module` can put a prefix before it.
RESULTS = str(workflow.modifier.modify_path("results"))


FITTING_ENVIRONMENT = "../../envs/analysis.yaml"


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    dataset=one_of(STUDY.datasets),
    model=one_of(STUDY.models),
    collection=one_of(STUDY.collections),
    chain=r"[1-9]\d*",
    figure=r"[1-7]",


def made_by_rule(path):
    return any(each.is_producer(path) for each in workflow.rules)


@cache
def ready():
    """What can run. It is found once, while Snakemake works out the jobs and before any starts."""
    if not workflow.is_main_process:
        return readiness.Readiness()
    executing = workflow.executor_plugin is not None and not workflow.dryrun
    with without_traceback():
        found = readiness.assess(
            STUDY,
            may_download=executing,
            keep_going=executing and workflow.execution_settings.keep_going,
            made_by_rule=made_by_rule,
        )
        freshness.mark_change()
    for fault in found.faults.values():
        logger.warning(f"{fault}\nThe other analyses go on.")
    # Unlike `onsuccess`, this also speaks when there was nothing to do, and it speaks last.
    if executing:
        killed_run.take_over(RESULTS, workflow.local_exec)
        atexit.register(close, found, time.time())
        lift_default_rate_limit()
    else:
        for dataset in found.not_run:
            logger.warning(
                f"The optional dataset '{dataset}' is not at hand, so its jobs are left out."
                " A real run looks for it again."
            )
    return found


def lift_default_rate_limit():
    """Under a rate limit, each finished job leaves a timer that wakes the scheduler for good.

    After some hundred jobs they take a whole core. A local run never nears the default limit.
    """
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if workflow.local_exec and limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduling_settings.max_jobs_per_timespan = None


def close(found, began):
    """Say how the run ended. Under --keep-going, first write the pages of what did finish."""
    if workflow.scheduler is None:
        return
    logs = {}
    for job in workflow.dag.needrun_jobs():
        logs.setdefault(job.wildcards_dict.get("dataset"), []).extend(job.log)
    errors = {name: closing.failure(logs[name], began) for name in logs if name}
    failed = {name: error or closing.UNFINISHED for name, error in errors.items()}
    index = os.path.join(RESULTS, "index.html")
    wanted = any(index in job.output for job in workflow.dag.jobs)
    if failed and wanted and workflow.execution_settings.keep_going:
        written = closing.salvage(STUDY, RESULTS, found.not_run | failed)
    else:
        written = wanted and not logs
    closing.remove_stale_comparisons(STUDY, stored())
    for line in closing.last_words(STUDY, RESULTS, found.not_run, errors, written):
        print(line, file=sys.stderr)


def salvaged(wildcards):
    return in_place([str(closing.SALVAGED)] if closing.SALVAGED.exists() else [])


def stage_command(wildcards, output):
    """Snakemake does not track a function of `output`, so a study can move without a refit."""
    in_conda = any(
        method.item_to_choice() == "conda"
        for method in workflow.deployment_settings.deployment_method
    )
    return launching.stage_command(in_conda)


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
    if not workflow.is_main_process:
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
    known = workflow.is_main_process and not any(map(made_by_rule, raw))
    return ancient(path) if known and has_draws(wildcards) else path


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
    models = [wildcards.model] if wildcards.get("model") else STUDY.analyses[dataset]
    return workload.of_dataset(
        stage,
        size_of(dataset) or workload.size_from_files(STUDY.datasets[dataset]),
        [STUDY.models[name] for name in models],
        STUDY.sampling,
        STUDY.outputs,
    )


def memory(stage):
    return lambda wildcards, attempt: attempt * needs(stage, wildcards).megabytes


def minutes(stage):
    return lambda wildcards, attempt: attempt * needs(stage, wildcards).minutes
