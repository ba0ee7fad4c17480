"""Density, reporting rates and precision against the size of each dataset."""

import math
import string

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from likelynet.report.figures import style
from likelynet.report.figures.lettering import lettering, symbol

_TITLES = {
    "density": "Density of ties (± 2 sd)",
    "mean_alpha": f"True-positive rate, mean {symbol('alpha')}",
    "mean_beta": f"False-positive rate, mean {symbol('beta')}",
    "mean_precision": "Mean precision of a report",
    "alpha": f"True-positive rate {symbol('alpha')}",
    "beta": f"False-positive rate {symbol('beta')}",
    "lambda[0]": f"Count rate with no tie, {symbol('lambda[0]')}",
    "lambda[1]": f"Count rate with a tie, {symbol('lambda[1]')}",
    "mean_degree": "Mean degree",
}
_LOGARITHMIC = ("density", "mean_beta", "beta")
_MOST_PANELS = 4
_MARKERS = "os^DvP"


@style.theme()
def across_datasets(table: pd.DataFrame) -> Figure:
    """`table` is study.csv. A fit that did not converge has a hollow mark."""
    fitted = table[table["nodes"].notna()]
    shown = [name for name in _TITLES if name in fitted][:_MOST_PANELS]
    if not shown:
        figure = style.blank(1.5)
        style.say_empty(figure.subplots(), "None of the datasets was fitted.")
        return figure

    figure = style.blank(2.5 * math.ceil(len(shown) / 2))
    models = list(dict.fromkeys(fitted["model"]))
    marks = {
        model: (colour, _MARKERS[index % len(_MARKERS)])
        for index, (model, colour) in enumerate(
            zip(models, style.colours(len(models)), strict=True)
        )
    }
    for index, (name, letter) in enumerate(zip(shown, string.ascii_lowercase, strict=False)):
        axes = figure.add_subplot(math.ceil(len(shown) / 2), 2, index + 1)
        axes.set(title=f"({letter}) {_TITLES[name]}", xlabel="Nodes")
        _draw(axes, fitted, name, marks)

    handles = [Line2D([], [], color=c, marker=m, linestyle="") for c, m in marks.values()]
    if not fitted["converged"].all():
        handles.append(Line2D([], [], color=style.INK, marker="o", mfc="white", linestyle=""))
        models.append("not converged")
    names = lettering(models)
    figure.legend(
        handles, names.texts, loc="outside lower center", ncols=4, prop={"family": names.families}
    )
    total, missing = table["dataset"].nunique(), len(set(table["dataset"]) - set(fitted["dataset"]))
    return style.stamp(figure, [f"{missing} of the {total} datasets not run"] if missing else [])


def _draw(axes: Axes, fitted: pd.DataFrame, name: str, marks: dict[str, tuple[str, str]]) -> None:
    for (model, converged), rows in fitted.groupby(["model", "converged"]):
        colour, marker = marks[model]
        axes.errorbar(
            rows["nodes"],
            rows[name],
            yerr=2 * rows[f"{name}_sd"] if f"{name}_sd" in rows else None,
            fmt=marker,
            color=colour,
            markerfacecolor=colour if converged else "white",
            markersize=4,
            elinewidth=0.8,
        )
    for axis, column in (axes.xaxis, "nodes"), (axes.yaxis, name):
        least, most = fitted[column].min(), fitted[column].max()
        if column in ("nodes", *_LOGARITHMIC) and most > 8 * least > 0:
            axes.set(**{f"{axis.axis_name}scale": "log"})
            axis.set_major_locator(LogLocator(subs=(1, 3)))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())
