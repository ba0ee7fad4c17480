"""Numbers as a reader wants them."""

import math

MISSING = "\N{EN DASH}"


def fixed(value: float | None, decimals: int = 0) -> str:
    """With thousands marked, and no sign on a zero."""
    if value is None or not math.isfinite(value):
        return MISSING
    return f"{value:z,.{decimals}f}".replace("-", "\N{MINUS SIGN}")


def number(value: float | None, digits: int = 3) -> str:
    """To `digits` significant digits, but with every digit before the point."""
    if value is None or not math.isfinite(value) or value == round(value):
        return fixed(value)
    if abs(value) < 1e-5:
        return f"{value:.{digits - 1}e}".replace("-", "\N{MINUS SIGN}")
    return fixed(value, max(0, digits - 1 - math.floor(math.log10(abs(value)))))


def estimate(value: float | None, spread: float | None) -> str:
    """With enough digits to tell apart values that differ by a part of `spread`."""
    if value is None or not spread or not math.isfinite(value * spread) or not value:
        return number(value)
    return number(value, min(9, max(3, math.ceil(math.log10(abs(value / spread))) + 1)))


def chance(value: float | None) -> str:
    """A probability, never rounded to a certainty."""
    if value is None or not math.isfinite(value):
        return MISSING
    return "< 0.01" if value < 0.01 else "> 0.99" if value > 0.99 else f"{value:.2f}"


def equals_chance(name: str, value: float) -> str:
    """`p = 0.14`, or `p < 0.01`, on one line."""
    text = chance(value)
    return (f"{name} {text}" if text[0] in "<>" else f"{name} = {text}").replace(" ", "\xa0")


def counted(count: float, noun: str) -> str:
    return f"{fixed(count)} {noun}{'' if round(count) == 1 else 's'}"


def listing(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
