"""Imports run one way, as the table in docs/architecture.md says, and never in a circle."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

from likelynet.study.planning.imports import imports_of, modules

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "workflow" / "likelynet"
PUBLIC = {"api", "exports", "tables", "resources"}


def layers():
    section = (ROOT / "docs/architecture.md").read_text().partition("## The package")[2]
    return re.findall(r"^\| `(\w+)/` \|", section.partition("\n## ")[0], re.MULTILINE)


def package_of(module):
    return module.partition(".")[2].partition(".")[0]


def test_the_top_level_is_the_table_and_the_public_modules():
    entries = {path.stem for path in PACKAGE.iterdir() if not path.name.startswith(("_", "py."))}
    assert entries == {*layers(), *PUBLIC}
    assert len(layers()) == 14


def test_a_package_imports_only_from_those_above_it():
    level = {name: place for place, name in enumerate(layers())}
    upward = [
        (module, other)
        for module in modules()
        if package_of(module) in level
        for other in imports_of(module)
        if level.get(package_of(other), 99) > level[package_of(module)]
    ]
    assert not upward


def test_no_modules_import_each_other_even_for_types():
    graph = {module: imports_of(module) - {module} for module in modules()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph) > 200


def test_the_tests_mirror_the_packages():
    assert all(any((ROOT / "tests" / name).glob("test_*.py")) for name in layers())
