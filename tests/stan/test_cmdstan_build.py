import subprocess
import sys
import threading
import time

import pytest
from likelynet.core.errors import UserError
from likelynet.stan import choose_engine, cmdstan, cmdstan_build
from likelynet.stan.cmdstan_build import executable
from likelynet.stan.cmdstan_installation import find_installation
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
        "import sys; from likelynet.stan import cmdstan, cmdstan_installation as where;"
        "print(where.find_installation(), {'cmdstanpy', 'pandas', 'filelock'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "None set()\n"


def test_the_newest_built_release_is_used_unless_one_is_named(home, monkeypatch):
    older = install(home, "2.36.0")
    install(home, "2.100.1")
    install(home, "2.101.0", built=False)
    assert cmdstan.version() == "2.100.1"
    monkeypatch.setenv("CMDSTAN", str(older))
    assert cmdstan.version() == "2.36.0"


def test_an_old_or_missing_cmdstan_is_explained(home, monkeypatch):
    install(home, "2.21.0")
    assert find_installation() is None
    with pytest.raises(UserError, match=r"~/\.cmdstan.*install_cmdstan.*stanli"):
        choose_engine("cmdstan")
    monkeypatch.setenv("CMDSTAN", str(home / "nowhere"))
    with pytest.raises(UserError, match="nowhere, which CMDSTAN names"):
        executable(PROGRAM)


def test_the_engine_does_not_depend_on_what_is_installed(home):
    install(home, "2.36.0")
    chosen = [choose_engine(name)[0] for name in ("auto", "stanli", "cmdstan")]
    assert chosen == ["stanli", "stanli", "cmdstan"]


def test_a_cmdstan_under_a_space_is_explained(home, monkeypatch):
    monkeypatch.setenv("CMDSTAN", str(install(home / "my tools", "2.36.0")))
    with pytest.raises(UserError, match="has a space"):
        choose_engine("cmdstan")


def test_a_program_that_waited_for_the_first_is_not_compiled_again(home, monkeypatch):
    install(home, "2.36.0")
    monkeypatch.setenv("LIKELYNET_CACHE", str(home / "cache"))
    compiled, began = [], {program: threading.Event() for program in ("first", "second")}

    def slowly(program, installation, folder):
        compiled.append(program)
        began[program].set()
        time.sleep(0.5)
        (folder / "model").touch()
        return folder / "model"

    monkeypatch.setattr(cmdstan_build, "_compile", slowly)
    jobs = []
    for program, after in ("first", None), ("second", "first"), ("second", "second"):
        assert after is None or began[after].wait(60)
        jobs.append(threading.Thread(target=executable, args=(program,)))
        jobs[-1].start()
    for job in jobs:
        job.join()
    assert compiled == ["first", "second"]


def test_a_mistake_in_the_program_comes_in_stans_words(cache):
    with pytest.raises(EngineError, match=r"(?s)^Semantic error.*line 2.*y.* not in scope"):
        executable("parameters { real x; }\nmodel { y ~ normal(x, 1); }")


def test_a_failed_compilation_is_not_kept(cache, monkeypatch):
    monkeypatch.setenv("MAKE", "false")
    for _ in range(2):
        with pytest.raises(EngineError, match=r"(?s)failed to compile.*stanli"):
            executable(PROGRAM)


def test_a_cache_that_cannot_be_written_is_explained(installation, tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("LIKELYNET_CACHE", str(tmp_path / "a file"))
    with pytest.raises(UserError, match="LIKELYNET_CACHE"):
        executable(PROGRAM)
