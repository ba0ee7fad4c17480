"""Warnings about a posterior that is well sampled, but does not mean what it seems to."""

from collections.abc import Iterator

from likelynet.models.model import Model
from likelynet.posterior.diagnostics import DrawsOf

#: In standard deviations. The mean is 1 from a limit that cuts off a far tail, 1.3 from one that
#: cuts a normal at its peak, and 1.7 from the ends of a flat posterior.
_PRESSED = 1.2


def pressed_limits(model: Model, draws_of: DrawsOf) -> Iterator[str]:
    """Single numbers that pile up at a limit which the user set, perhaps by a prior's range."""
    settings = model.settings
    chosen = {*settings.get("priors", ()), *settings.get("bounds", ())}
    for piece in model.space.pieces:
        parameter, rule = piece.parameter, piece.rule
        if not (piece.scalar and rule.fixed is None and parameter.reported):
            continue
        name = parameter.names[piece.elements[0]]
        if not chosen & {name, parameter.name}:
            continue
        draws = draws_of(name)
        least, most = parameter.bounds or parameter.domain
        for limit, narrowed in (rule.lower, rule.lower > least), (rule.upper, rule.upper < most):
            if narrowed and abs(draws.mean() - limit) < _PRESSED * draws.std():
                yield (
                    f"{name} presses against {limit:g}, a limit that comes from your `bounds` or "
                    "from the range of your prior. The results depend on that limit."
                )
