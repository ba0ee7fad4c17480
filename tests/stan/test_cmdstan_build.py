import os
import subprocess
import sys

import pytest
from likelynet.core.errors import UserError
from likelynet.stan import cmdstan
from likelynet.stan.cmdstan_build import executable
from likelynet.stan.interface import EngineError

PROGRAM = "parameters { real x; } model { x ~ normal(0, 1); }"


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("CMDSTAN", raising=False)
    return tmp_path


def install(home, version, built=True):
    folder = home / ".cmdstan" / f"cmdstan-{version}"
    (folder / "bin").mkdir(parents=True)
    (folder / "makefile").write_text(f"CMDSTAN_VERSION := {version}\n")
    if built:
        (folder / "bin" / "stanc").touch()
    return folder


def test_asking_for_an_absent_cmdstan_imports_nothing_heavy(home):
    code = (
        "import sys; from likelynet.stan import cmdstan;"
        "print(cmdstan.available(), {'cmdstanpy', 'pandas', 'filelock'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False set()\n"


def test_the_newest_built_release_is_used_unless_one_is_named(home, monkeypatch):
    older = install(home, "2.36.0")
    install(home, "2.100.1")
    install(home, "2.101.0", built=False)
    assert cmdstan.version() == "2.100.1"
    monkeypatch.setenv("CMDSTAN", str(older))
    assert cmdstan.version() == "2.36.0"


def test_an_old_or_missing_cmdstan_is_explained(home, monkeypatch):
    install(home, "2.21.0")
    assert not cmdstan.available()
    with pytest.raises(UserError, match=r"~/\.cmdstan.*install_cmdstan.*stanli"):
        cmdstan.version()
    monkeypatch.setenv("CMDSTAN", str(home / "nowhere"))
    with pytest.raises(UserError, match="nowhere, which CMDSTAN names"):
        executable(PROGRAM)


@pytest.mark.slow
def test_chains_that_start_together_compile_once_and_see_a_whole_file(compilations):
    code = (
        "from likelynet.stan.cmdstan_build import executable;"
        f"path = executable({PROGRAM!r}); print(path, path.stat().st_size)"
    )
    jobs = [
        subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True)
        for _ in range(4)
    ]
    seen = {job.communicate()[0] for job in jobs}
    path = executable(PROGRAM)
    assert seen == {f"{path} {path.stat().st_size}\n"}
    assert compilations() == 1


def test_an_edited_program_is_compiled_anew(compilations):
    first, edited = executable(PROGRAM), executable(PROGRAM.replace("0, 1", "0, 2"))
    assert first != edited
    assert executable(PROGRAM) == first
    assert compilations() == 2


def test_a_mistake_in_the_program_comes_in_stans_words(compilations):
    with pytest.raises(EngineError, match=r"(?s)^Semantic error.*line 2.*y.* not in scope"):
        executable("parameters { real x; }\nmodel { y ~ normal(x, 1); }")
    assert compilations() == 0


def test_a_failed_compilation_is_not_cached(compilations, monkeypatch):
    working = os.environ["MAKE"]
    monkeypatch.setenv("MAKE", "false")
    with pytest.raises(EngineError, match=r"(?s)Failed to compile.*stanli"):
        executable(PROGRAM)
    monkeypatch.setenv("MAKE", working)
    assert executable(PROGRAM).stat().st_size > 0


def test_a_cache_that_cannot_be_written_is_explained(compilations, tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("LIKELYNET_CACHE", str(tmp_path / "a file"))
    with pytest.raises(UserError, match="LIKELYNET_CACHE"):
        executable(PROGRAM)
