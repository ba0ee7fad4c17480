"""The look that all figures share, and how they are saved."""

import string
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from likelynet.core.storage import atomic

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, PINK = "#0072B2", "#E69F00", "#009E73", "#CC79A7"
SKY, VERMILION, YELLOW, BLACK = "#56B4E9", "#D55E00", "#F0E442", "#000000"
PALETTE = (BLUE, ORANGE, GREEN, BLACK, SKY, VERMILION, YELLOW, PINK)
INK, GREY = "#222222", "#8A8A8A"
SHADES = sns.color_palette("mako_r", as_cmap=True)
SIGNED_SHADES = sns.blend_palette([VERMILION, "white", BLUE], as_cmap=True)
PRECISION_SHADES = sns.color_palette("viridis", as_cmap=True)

PAGE_WIDTH = 7.2  # inches: two columns of a journal
PRINT_DPI = 300
_NO_DATE = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}

_SETTINGS: dict[Any, Any] = {
    **sns.axes_style("ticks"),
    **sns.plotting_context("paper"),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 9,
    "axes.titley": 1.0,
    "axes.labelsize": 8.5,
    "xtick.labelsize": 7.5,
    "ytick.labelsize": 7.5,
    "xtick.major.size": 3,
    "ytick.major.size": 3,
    "legend.fontsize": 7.5,
    "legend.title_fontsize": 7.5,
    "legend.frameon": False,
    "font.family": "DejaVu Sans",
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "svg.hashsalt": "likelynet",
    "figure.constrained_layout.w_pad": 0.07,
    "figure.constrained_layout.h_pad": 0.05,
    "text.parse_math": False,  # a label such as $x^$ is text
}


@contextmanager
def theme() -> Iterator[None]:
    """Our settings, whatever the user's matplotlibrc says. It also works as a decorator."""
    with matplotlib.style.context(["default", _SETTINGS]):
        yield


def blank(height: float, width: float = PAGE_WIDTH) -> Figure:
    """A figure that pyplot does not track, so it needs no display and no closing."""
    figure = Figure(figsize=(width, height), layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def panels(
    titles: Sequence[str], height: float, stacked: bool = False, **grid: Any
) -> tuple[Figure, list[Axes]]:
    """A row or a stack of panels, lettered if there are several."""
    figure = blank(height)
    shape = (len(titles), 1) if stacked else (1, len(titles))
    row = list(figure.subplots(*shape, squeeze=False, **grid).flat)
    letter(row, titles)
    return figure, row


def letter(row: Sequence[Axes], titles: Sequence[str]) -> None:
    for axes, mark, title in zip(row, string.ascii_lowercase, titles, strict=False):
        axes.set_title(f"({mark}) {title}" if len(titles) > 1 else title)


def colours(count: int) -> list[Any]:
    if count <= len(PALETTE):
        return list(PALETTE[:count])
    return list(sns.color_palette("viridis", count))


def say_empty(axes: Axes, reason: str) -> None:
    axes.text(0.5, 0.5, reason, ha="center", va="center", color=INK, transform=axes.transAxes)
    axes.set_axis_off()


def stamp(figure: Figure, cautions: Sequence[str]) -> Figure:
    """Write above a figure what its reader must know even if it travels without its page."""
    if cautions:
        figure.suptitle(". ".join(cautions), color=VERMILION, fontsize=9, fontweight="bold")
    return figure


@theme()
def save(figure: Figure, stem: Path | str, dpi: int = PRINT_DPI, vector: str = "pdf") -> Path:
    """Write `stem`.png and `stem`.pdf (or .svg), the same bytes each time, and return the first."""
    if engine := figure.get_layout_engine():
        # Laying out costs more than drawing, so do it once for both formats.
        engine.execute(figure)
        figure.set_layout_engine(None)
    for suffix in vector, "png":
        with atomic(f"{stem}.{suffix}") as scratch:
            figure.savefig(scratch, dpi=dpi, metadata=_NO_DATE.get(suffix))
    return Path(f"{stem}.png")
