import pytest
from likelynet.stan.cmdstan_installation import find_installation


@pytest.fixture(scope="session")
def installation(require):
    require(found := find_installation(), "CmdStan is not installed")
    return found


@pytest.fixture(scope="module")
def cache(installation, tmp_path_factory):
    """An empty folder for a file's compiled programs, with a space in its path."""
    folder = tmp_path_factory.mktemp("cmdstan") / "the cache"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LIKELYNET_CACHE", str(folder))
        yield folder
