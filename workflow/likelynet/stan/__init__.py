"""Engines turn a Stan program, its data, a seed and a start into one chain."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:  # the Snakefile imports this package, and may lack NumPy
    from likelynet.stan.interface import Engine


def choose_engine(name: str) -> tuple[str, "Engine"]:
    """The engine that the `engine` setting asks for, and its name.

    `auto` is stanli, since CmdStan is no faster and must compile first (docs/installation.md).
    """
    if name == "cmdstan":
        from likelynet.stan import cmdstan

        cmdstan.version()  # refuses here if there is none
        return name, cmdstan
    from likelynet.stan import stanli

    return "stanli", stanli
