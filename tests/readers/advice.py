"""Follow the commands that a question offers, as a user who pastes them would."""

import shlex

import pytest
from likelynet import readers
from likelynet.cli.inspect import command
from likelynet.cli.options import resolved
from likelynet.readers.request import Question


def inspected(path, options=""):
    """What `likelynet inspect PATH OPTIONS` reads."""
    values = command.make_context("inspect", [str(path), *shlex.split(options)]).params
    return readers.read(path, resolved("dataset", values))


def offered(path, options=""):
    """The options of each command that is offered, with what that command reads."""
    with pytest.raises(Question) as caught:
        inspected(path, options)
    lines = [line.strip() for line in str(caught.value).splitlines()]
    commands = [shlex.split(line) for line in lines if line.startswith("likelynet inspect ")]
    assert commands
    assert {words[2] for words in commands} == {str(path)}
    return {shlex.join(words[3:]): inspected(path, shlex.join(words[3:])) for words in commands}
