"""All that we take from Snakemake beyond its documented interface, which has no hook for any of it.

Any release may change these, so pyproject.toml bounds Snakemake on both sides, and the tests run
the oldest and the locked release.
"""

import re
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

_STAGE = re.compile(r"\{params\.stage:q\} ([\w-]+)")


class PlannedJob(NamedTuple):
    rule: str
    #: None for a rule of the user's.
    stage: str | None
    wildcards: dict[str, str]
    logs: list[str]


def _stage_of(job: Any) -> str | None:
    found = _STAGE.search(job.rule.shellcmd or "")
    return found[1] if found else None


class Insides:
    def __init__(self, workflow: Any) -> None:
        """Make it while our Snakefile is read, which under `module` is not the whole time."""
        self._workflow = workflow
        # Under `module`, the command line and the config files are the importing workflow's.
        own = workflow.modifier.is_main_snakefile()
        self.command_line = workflow.config_settings.overwrite_config if own else {}
        self.config_files = workflow.configfiles if own else ()
        #: Where results/ really is, since `module` can put a prefix before it.
        self.results = str(workflow.modifier.modify_path("results"))

    @property
    def is_main_process(self) -> bool:
        """A job on a cluster reads the Snakefile again, in a process that is not."""
        return self._workflow.is_main_process

    @property
    def executing(self) -> bool:
        return self._workflow.executor_plugin is not None and not self._workflow.dryrun

    @property
    def keeps_going(self) -> bool:
        return self.executing and self._workflow.execution_settings.keep_going

    @property
    def jobs_are_local(self) -> bool:
        return self._workflow.local_exec

    @property
    def got_to_its_jobs(self) -> bool:
        return self._workflow.scheduler is not None

    @property
    def uses_conda(self) -> bool:
        methods = self._workflow.deployment_settings.deployment_method
        return any(method.item_to_choice() == "conda" for method in methods)

    @property
    def conda_folder(self) -> str:
        return str(self._workflow.persistence.conda_env_path)

    def made_by_rule(self, path: str) -> bool:
        return any(rule.is_producer(path) for rule in self._workflow.rules)

    def jobs_to_run(self, finished_too: bool = False) -> Iterator[PlannedJob]:
        for job in list(self._workflow.dag.needrun_jobs(exclude_finished=not finished_too)):
            yield PlannedJob(job.rule.name, _stage_of(job), job.wildcards_dict, list(job.log))

    def wants(self, path: str) -> bool:
        return self._maker_of(path) is not None

    def conda_environment_of(self, path: str) -> str | None:
        """The folder of the environment in which `path` is made."""
        return self._maker_of(path).conda_env.address if self.uses_conda else None

    def _maker_of(self, path: str) -> Any:
        return next((job for job in self._workflow.dag.jobs if path in job.output), None)

    def ignore_new_environments(self, stages: Collection[str]) -> None:
        """Snakemake reruns a job whose conda environment has changed, or only moved."""
        records = self._workflow.persistence
        changed = records.software_stack_changed

        def changed_and_matters(job: Any, file: Any = None) -> Any:
            if _stage_of(job) in stages:
                return () if file is None else False
            return changed(job, file=file)

        records.software_stack_changed = changed_and_matters

    def lift_default_rate_limit(self) -> None:
        """Under a rate limit, each finished job leaves a timer that wakes the scheduler for good.

        After some hundred jobs they take a whole core. A local run never nears the default limit.
        """
        scheduling = self._workflow.scheduling_settings
        limit = scheduling.max_jobs_per_timespan
        if self.jobs_are_local and limit and (limit.max_jobs, limit.timespan) == (100, 1):
            scheduling.max_jobs_per_timespan = None
