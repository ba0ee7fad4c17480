"""The engine that runs a program compiled by CmdStan.

cmdstanpy compiles it. The executable is started from here, because cmdstanpy's `sample` tells
its caller nothing of progress; stanio, on which cmdstanpy rests, writes and reads the files.
"""

import re
import subprocess
from collections import deque
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from likelynet.core.errors import UserError
from likelynet.stan.cmdstan_build import executable
from likelynet.stan.cmdstan_installation import require_installation
from likelynet.stan.interface import (
    SAMPLER_STATISTICS,
    ChainDraws,
    ChainRequest,
    EngineError,
    Progress,
)

_DIGITS_OF_A_DOUBLE = 17
_PROGRESS_LINE = re.compile(r"Iteration:\s*(\d+) / (\d+)")
#: CmdStan begins by repeating its arguments, one a line.
_ECHOED_ARGUMENT = re.compile(r"\s*\w+( = .*)?")


def version() -> str:
    return require_installation().version


def sample(request: ChainRequest, progress: Progress) -> ChainDraws:
    program = executable(request.program)
    with TemporaryDirectory(prefix="likelynet-") as scratch:
        folder = Path(scratch)
        try:
            _run([str(program), *_arguments(request, folder)], folder, progress)
        except OSError as error:
            raise UserError(f"Could not run CmdStan in {folder}: {error}.") from error
        return _read(folder / "draws.csv", request)


def _arguments(request: ChainRequest, folder: Path) -> list[str]:
    """CmdStan's command line for `request`. The files that it names are written to `folder`."""
    from stanio import write_stan_json

    write_stan_json(str(folder / "data.json"), request.data)
    words = ["data", "file=data.json", "random", f"seed={request.seed}"]
    if request.start is not None:
        write_stan_json(str(folder / "start.json"), request.start)
        words += ["init=start.json"]
    refresh = max(1, (request.warmup + request.draws) // 100)
    words += ["output", "file=draws.csv", f"sig_figs={_DIGITS_OF_A_DOUBLE}", f"refresh={refresh}"]
    words += ["method=sample", f"num_warmup={request.warmup}", f"num_samples={request.draws}"]
    words += ["adapt", f"engaged={int(request.warmup > 0)}", f"delta={request.adapt_delta}"]
    words += ["algorithm=hmc", "engine=nuts", f"max_depth={request.max_depth}"]
    if request.inverse_metric is not None:
        write_stan_json(str(folder / "metric.json"), {"inv_metric": request.inverse_metric})
        words += ["metric=diag_e", "metric_file=metric.json"]
    return words


def _run(command: list[str], folder: Path, progress: Progress) -> None:
    last_words: deque[str] = deque(maxlen=20)
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            for line in filter(None, map(str.rstrip, process.stdout or ())):
                if step := _PROGRESS_LINE.match(line):
                    last_words.clear()
                    progress(int(step[1]), int(step[2]))
                elif not _ECHOED_ARGUMENT.fullmatch(line):
                    last_words.append(line)
        except BaseException:
            process.kill()
            raise
    if process.returncode and any("iostream error" in line for line in last_words):
        raise _cut_short(folder)
    if process.returncode < 0:
        last_words.append(f"CmdStan was ended by signal {-process.returncode}.")
    if process.returncode:
        raise EngineError("\n".join(last_words) or f"CmdStan exited with {process.returncode}.")


def _read(path: Path, request: ChainRequest) -> ChainDraws:
    import stanio

    # The exit code alone does not vouch for the file. In a whole one, the timings come last.
    with path.open(encoding="utf-8", errors="replace") as lines:
        if not any("(Total)" in line for line in deque(lines, maxlen=3)):
            raise _cut_short(path.parent)
    with path.open(encoding="utf-8", errors="replace") as lines:
        names = next(line for line in lines if not line.startswith("#")).strip().split(",")
        # Turning text into numbers is most of the cost of reading.
        kept = [at for at, name in enumerate(names) if _is_wanted(name, request)]
        table = np.loadtxt(lines, delimiter=",", usecols=kept).reshape(request.draws, -1)
    columns = stanio.stan_variables(stanio.parse_header(",".join(names[at] for at in kept)), table)
    if not SAMPLER_STATISTICS.keys() <= columns.keys():
        raise EngineError("The program has no parameters to sample.")
    return ChainDraws(
        variables={name: value for name, value in columns.items() if not name.endswith("__")},
        statistics={ours: columns[theirs] for theirs, ours in SAMPLER_STATISTICS.items()},
    )


def _is_wanted(column: str, request: ChainRequest) -> bool:
    name = re.split("[.:]", column)[0]
    return request.wanted is None or name in request.wanted or name in SAMPLER_STATISTICS


def _cut_short(folder: Path) -> UserError:
    return UserError(
        f"CmdStan's output in {folder} was cut short. Is that disk full? TMPDIR can name another."
    )
