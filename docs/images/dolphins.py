"""Draw the README's picture. After the default run: python docs/images/dolphins.py"""

from pathlib import Path

from likelynet.report.figures import matrices, network, style
from likelynet.report.figures.selection import drawing
from likelynet.results.analysis import Analysis

dolphins = Analysis("results/dolphins/three_types")
with style.theme():
    figure, (left, right) = style.panels(["What was counted", "What is inferred"], 3.0)
    matrices.draw_matrix(left, matrices.matrix_of(dolphins), "observed", "Times seen together")
    left.set(xlabel="Dolphin", ylabel="Dolphin")
    names = ["weak tie", "strong tie"]
    keys = network.draw_typed_network(right, drawing(dolphins), dolphins.type_columns, names)
    right.legend(handles=keys, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3)
    figure.savefig(Path(__file__).with_suffix(".png"), dpi=150)
