"""Users' labels and parameters' names as a figure can show them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

_BASE_FAMILY = "DejaVu Sans"
_LONGEST = 22
_GREEK = {"alpha": "α", "beta": "β", "lambda": "λ", "rho": "ρ", "omega": "ω", "eta": "η"}  # noqa: RUF001
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True)
class Lettering:
    """Texts, and the font families that between them hold every character."""

    texts: list[str]
    families: list[str]


@cache
def _characters(path: str) -> frozenset[str]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):  # matplotlib's list of fonts can be out of date
        return frozenset()
    return frozenset(map(chr, font.get_charmap())) if font.scalable else frozenset()


def _upright_fonts() -> list[font_manager.FontEntry]:
    fonts = [
        font
        for font in font_manager.fontManager.ttflist
        if font.style == "normal" and font.weight == 400 and "Last Resort" not in font.name
    ]
    return sorted(fonts, key=lambda font: (font.name != _BASE_FAMILY, font.name, font.fname))


def _shortened(label: str) -> str:
    line = " ".join(label.split())
    half = _LONGEST // 2
    # Long ids tend to differ at their ends.
    return line if len(line) <= _LONGEST else f"{line[:half]}…{line[1 - half :]}"


def lettering(labels: Iterable[str]) -> Lettering:
    """Labels on one short line. A character that no installed font has is shown by its code."""
    texts = [_shortened(label) for label in labels]
    missing = set("".join(texts))
    families = [_BASE_FAMILY]
    for font in _upright_fonts():
        if not missing:
            break
        if missing & _characters(font.fname):
            missing -= _characters(font.fname)
            families.append(font.name)
    codes = {ord(character): f"<{ord(character):X}>" for character in missing}
    return Lettering([text.translate(codes) for text in texts], list(dict.fromkeys(families)))


def symbol(parameter: str) -> str:
    """`lambda[0]` as the paper prints it. Other names stay as they are."""
    match = re.fullmatch(r"([a-z]+)(?:\[(\d+)\])?", parameter)
    if not match or match[1] not in _GREEK:
        return parameter
    return _GREEK[match[1]] + (match[2] or "").translate(_SUBSCRIPTS)
