"""The examples and limits of docs/formats.md are true."""

import re

import pytest
from likelynet.checks.inspection import describe
from likelynet.core import limits
from likelynet.core.resources import WORKFLOW
from likelynet.core.settings import schema

PAGE = (WORKFLOW.parent / "docs" / "formats.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", schema("dataset")["properties"]["format"]["enum"][1:])
def test_each_format_has_an_example_that_reads(read, name):
    example = re.search(rf"### `{name}`\n\n```text\n(.*?)```", PAGE, re.DOTALL)[1]
    found = describe(read(example, format=name))
    assert len(example.splitlines()) == 5
    assert {"Ana", "Bo", "Cy"} <= set(found["labels"])
    assert found["nonzero_pairs"] > 1


def test_the_stated_limits_are_the_real_ones():
    for name, limit in vars(limits).items():
        if name.isupper() and isinstance(limit, int):
            assert f"{limit:,}" in PAGE
