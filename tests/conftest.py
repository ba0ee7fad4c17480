import os
from pathlib import Path

import pytest
from hypothesis import settings

pytest_plugins = ["default_run", "fitted_cases", "workspaces"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def require():
    """Skip a test that lacks something on a user's machine, and fail it in CI."""

    def check(present, reason):
        if not present:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)

    return check


@pytest.fixture(scope="session")
def shared_file(require):
    """Find by name a data file that is not ours to ship."""

    def find(name):
        folder = os.environ.get("LIKELYNET_DATA")
        found = sorted(Path(folder).resolve().rglob(name)) if folder else []
        require(found, f"{name} is not in a folder named by LIKELYNET_DATA")
        return found[0]

    return find
