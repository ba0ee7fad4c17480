"""A pytest plugin that keeps each file's tests on one xdist worker, so its fixtures run once.

The longest groups go first, so that no worker is left alone with one at the end.
"""

import pytest

LONGEST = ["tests/study/clusters/test_conda.py", "default_run", "workflow"]


def group_of(item):
    return item.get_closest_marker("xdist_group").args[0]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if not item.get_closest_marker("xdist_group"):
            group = "default_run" if "default_run" in item.fixturenames else None
            item.add_marker(pytest.mark.xdist_group(group or item.nodeid.partition("::")[0]))
    slow = [group_of(item) for item in items if item.get_closest_marker("slow")]
    order = list(dict.fromkeys([*LONGEST, *slow, *map(group_of, items)]))
    items.sort(key=lambda item: order.index(group_of(item)))
