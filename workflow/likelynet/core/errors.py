"""The error for a user's mistake, and help with wording it."""

from collections.abc import Iterable
from difflib import get_close_matches


class UserError(ValueError):
    """A mistake that the user can mend. The command line prints it and exits with 2."""


def nearest(word: object, choices: Iterable[str]) -> str:
    """A sentence that offers the choice closest to `word`, then the others."""
    options = list(choices)
    if not options:
        return "There is nothing to choose from."
    closest = get_close_matches(str(word), options, n=1, cutoff=0)[0]
    listed = ", ".join(options[:40]) + (", ..." if len(options) > 40 else "")
    return f"Did you mean '{closest}'?" + (f" The choices are: {listed}." if options[1:] else "")
