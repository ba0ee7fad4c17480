"""The workflow among other Snakemake workflows and tools."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
import yaml
from clean_room import new_environment, run
from likelynet import inference
from likelynet.core import settings
from likelynet.data import simulated_survey
from likelynet.inference.nuts.program import program_of
from likelynet.study.planning import code, workload


def readme_example(checkout, language, word):
    readme = (checkout / "config" / "README.md").read_text(encoding="utf-8")
    blocks = re.findall(rf"```{language}\n(.*?)```", readme, re.DOTALL)
    return next(block for block in blocks if word in block)


@pytest.mark.slow
@pytest.mark.xdist_group("workflow")
def test_another_workflow_imports_this_one_as_the_readme_shows(workspace, undisturbed, checkout):
    config = yaml.safe_load((workspace / "config/config.yaml").read_text())
    config["datasets"] = {"dolphins": config["datasets"]["pod"]}
    config |= {"models": {"two_types": {}}, "analyses": {"dolphins": ["two_types"]}}
    workspace.write("config/config.yaml", yaml.safe_dump({"likelynet": config, "theirs": 1}))
    example = readme_example(checkout, "python", "module").replace(
        "path/to/likelynet", str(checkout)
    )
    workspace.write("Snakefile", f'configfile: "config/config.yaml"\n{example}')
    workspace.snakefile = workspace / "Snakefile"

    output = workspace.run("strongest", "likelynet_all")
    assert "Open inferred/results/index.html" in output
    assert workspace.numbers("inferred/results/dolphins/two_types") == undisturbed.numbers()
    assert len((workspace / "strongest.csv").read_text().splitlines()) == 5
    assert not (workspace / "results").exists()


@pytest.mark.slow
def test_a_users_own_config_runs_only_the_users_analyses(workspace, checkout):
    workspace.write("config/config.yaml", (checkout / "config/config.yaml").read_text())
    workspace.configure("mine.yaml")
    workspace.snakefile = checkout / "Snakefile"
    jobs = workspace.plan("--configfile", "mine.yaml")
    assert {job.partition("/")[0] for job in jobs} == {"pod", "index"}


@pytest.mark.slow
def test_the_users_rules_can_make_a_dataset_and_build_on_the_results(workspace):
    workspace.write(
        "mine.smk",
        """
rule clean:
    input: "data/dolphins.csv"
    output: "clean.csv"
    shell: f"head -n {config['custom']['lines']} {{input:q}} > {{output:q}}"

rule size:
    input: "results/{dataset}/dataset.json"
    output: "results/{dataset}/{model}/size.txt"
    log: "results/logs/{dataset}/{model}/size.log"
    shell: "grep entries {input:q} > {output:q}"
""",
    )
    workspace.configure(
        datasets={"pod": {"path": "clean.csv"}},
        custom_rules=["mine.smk"],
        custom_targets=["results/{dataset}/{model}/size.txt"],
        custom={"lines": 6},
    )
    assert "pod/two/size" in workspace.plan()
    workspace.run("results/pod/two/size.txt")
    assert '"entries": 5' in (workspace / "results/pod/two/size.txt").read_text()


@pytest.mark.slow
def test_snakemake_alone_can_plan_the_default_run(checkout, tmp_path):
    host = new_environment(tmp_path / "host", "snakemake")
    (tmp_path / "config").mkdir()
    shutil.copy(checkout / "config/config.yaml", tmp_path / "config")
    shutil.copytree(checkout / "data", tmp_path / "data")
    command = [host / "snakemake", "--snakefile", checkout / "Snakefile", "--dry-run", "--cores", 1]
    plan = run(*command, "--config", "offline=true", cwd=tmp_path, LIKELYNET_DATA="").stdout
    for output in "simulated_school/reporters/chain4.npz", "figure5.png", "comparison.csv":
        assert output in plan
    assert "figure6.png" not in plan  # the simulated school never stands in for Add Health


@pytest.mark.slow
def test_every_rule_has_a_log_a_benchmark_resources_and_an_environment(workspace):
    workspace.write(
        "Snakefile",
        f"""
import os
include: {str(workspace.snakefile)!r}
for rule_ in workflow.rules:
    if rule_.shellcmd:
        assert rule_.log and rule_.benchmark, rule_.name
        assert {{"mem_mb", "runtime"}} <= set(rule_.resources.keys()), rule_.name
        assert os.path.isfile(os.path.join(str(rule_.basedir), rule_.conda_env)), rule_.name
        print(rule_.shellcmd)
""",
    )
    workspace.snakefile = workspace / "Snakefile"
    fields = set(re.findall(r"\{(.*?)\}", workspace.run("--list-rules")))
    numbers = {"wildcards.chain", "wildcards.figure"}
    assert len(fields) > 10 and all(field.endswith(":q") for field in fields - numbers)


@pytest.mark.slow
def test_a_retry_asks_for_more(workspace):
    def asked(attempt):
        output = workspace.run("--dry-run", "--attempt", str(attempt))
        chain = output.partition("rule chain:")[2]
        return [int(re.search(rf"\b{name}=(\d+)", chain)[1]) for name in ("mem_mb", "runtime")]

    assert asked(2) == [2 * amount for amount in asked(1)]


@pytest.mark.parametrize("stage", ["chain", "merge", "networks", "check", "report"])
def test_resources_grow_with_the_data_and_faster_where_all_pairs_are_evaluated(stage):
    def needs(nodes, **model):
        rest = [settings.resolve(section, {}) for section in ("sampling", "outputs")]
        size = workload.Size(nodes, 5 * nodes)
        return workload.of_dataset(stage, size, [settings.resolve("model", model)], *rest)

    small, large = needs(500, data="reporter"), needs(25_000, data="reporter")
    assert small.megabytes < large.megabytes < 50 * small.megabytes
    assert small.minutes < large.minutes
    assert needs(500, data="propensity").megabytes > needs(500).megabytes


def test_the_catalogues_files_are_there(checkout):
    usage = yaml.safe_load((checkout / ".snakemake-workflow-catalog.yml").read_text())["usage"]
    assert usage["software-stack-deployment"]["conda"] and usage["report"]
    assert (checkout / "workflow/Snakefile").is_file()
    assert {"snakemake", "workflow"} <= set(
        re.findall(r"\w+", (checkout / "README.md").read_text().lower())
    )


@pytest.mark.parametrize(
    "model",
    [
        {"data": "poisson", "edge_types": 3},
        {"data": "propensity", "network": "configuration"},
        {"data": "negative_binomial", "network": "multigraph"},
        {"data": "beta_binomial"},
        {"data": "reporter"},
        {"data": "reporter", "pooling": "partial", "likelihood": "pairs"},
    ],
    ids=str,
)
def test_every_stan_file_that_a_model_reads_is_in_its_checksum(model, monkeypatch):
    survey = simulated_survey.survey({"nodes": 100, "alpha": 0.8, "precision": 0.5, "seed": 1})
    if model["data"] != "reporter":
        survey = replace(survey, combine="max", trials=3 * survey.count, unlisted_trials=3)
    model, opened, read_text = settings.resolve("model", model), set(), Path.read_text

    def recording(path, *arguments, **options):
        opened.add(path.resolve())
        return read_text(path, *arguments, **options)

    monkeypatch.setattr(Path, "read_text", recording)
    program_of(inference.build(survey, model))
    programs = {path for path in opened if path.suffix == ".stan"}
    assert programs and programs <= code.files_of_fit(model)
