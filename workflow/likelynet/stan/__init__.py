"""Engines turn a Stan program, its data, a seed and a start into one chain."""

from likelynet.core.errors import UserError
from likelynet.stan.interface import Engine


def choose_engine(name: str) -> tuple[str, Engine]:
    """The engine that the `engine` setting asks for, and its name."""
    from likelynet.stan import cmdstan, stanli

    if name != "stanli" and cmdstan.available():
        return "cmdstan", cmdstan
    if name == "cmdstan":
        raise UserError(
            "sampling.engine: CmdStan was not found. Set the CMDSTAN variable to its folder, or "
            "use `engine: stanli`, which needs no installation."
        )
    return "stanli", stanli
