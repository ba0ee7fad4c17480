"""The Stan program and data of the power-sum likelihood."""

from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints, classify
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.models.likelihood.power_sums import PowerSums
from likelynet.stan.source import Source, beside

#: The node at one end of some pairs, its yeses about each, and its trials.
End = tuple[Ints, Floats, Floats]


def _ends(pairs: PairBatch) -> list[End]:
    ends = []
    for node in pairs.source, pairs.target:
        theirs = pairs.reporter == node[:, None]
        ends.append((node, total(pairs.count * theirs), total(pairs.effort * theirs)))
    return ends


def power_sums_program(form: PowerSums) -> tuple[Source, dict[str, Any]]:
    model, split, reporter = form.model, form.split, form.reporter
    explicit, cells = split.explicit, split.cells
    pairs = explicit.joined(cells.examples)
    first, pair_class = classify(len(pairs), model.network.features(pairs))
    trials = form.over_silent_pairs(*form.trials)
    ends = _ends(explicit)
    for node, _, asked in ends:
        trials += np.bincount(node, asked, len(trials))
    data = {
        "U": len(first),
        "weight": np.bincount(pair_class, np.r_[explicit.possible, split.remaining]),
        "K": form.terms,
        "log_constant": explicit.log_choose.sum(),
        "reports": reporter.reports,
        "silences": trials[reporter.reporters] - reporter.reports,
        **reporter.stan_data(pairs.take(first)),
        **model.network.stan_data(pairs.take(first)),
    }
    uniform = (
        len(first) == len(cells) == len(cells.kinds) == 1
        and all(np.array_equal(trials, form.answered) for trials in form.trials)
        and all(asked.max(initial=0) <= 1 for _, _, asked in ends)
    )
    data |= _uniform_data(form, ends) if uniform else _cells_data(form, ends, pair_class + 1)
    source = beside(__file__, "power_sums_head") + reporter.rates_stan() + model.network.stan()
    tail = "power_sums_uniform" if uniform else "power_sums_cells"
    return source + beside(__file__, "power_sums_base", tail), data


def _uniform_data(form: PowerSums, ends: list[End]) -> dict[str, Any]:
    size, place, possible = (
        len(form.reporter.reporters),
        form.reporter.place,
        form.split.explicit.possible,
    )
    not_asked, impossible = 2 * size, 2 * size + 1
    data = {
        "share": form.split.cells.share[0],
        "absent": len(form.answered) - size,
        "E": len(possible),
    }
    for name, (node, yeses, trials) in zip("ij", ends, strict=True):
        said = np.where(trials > 0, place[node] + size * (yeses > 0), not_asked)
        data[f"said_{name}"] = np.where(possible, said, impossible) + 1
        data[f"quiet_{name}"] = np.where(form.answered[node], place[node], not_asked) + 1
    return data


def _cells_data(form: PowerSums, ends: list[End], pair_class: Ints) -> dict[str, Any]:
    split = form.split
    explicit, cells, kinds = split.explicit, split.cells, split.cells.kinds
    quiet = [(kinds.members, np.zeros(len(t)), t[kinds.members]) for t in form.trials]
    node, yeses, trials = map(np.concatenate, zip(*ends, *quiet, strict=True))
    reporter = form.reporter.place[node] * (trials > 0)
    first, state = classify(len(node), [reporter, yeses, trials])
    said, quiet_states = np.split(state + 1, [2 * len(explicit)])
    said_i, said_j = said.reshape(2, -1)[:, explicit.possible]
    quiet_out, quiet_in = quiet_states.reshape(2, -1)
    cell_class = pair_class[len(explicit) :]
    rank = np.argsort(kinds.members) + 1
    return {
        "V": len(first),
        "state_reporter": reporter[first] + 1,
        "state_yes": yeses[first],
        "state_no": (trials - yeses)[first],
        "E": len(said_i),
        "said_class": pair_class[: len(explicit)][explicit.possible],
        "said_i": said_i,
        "said_j": said_j,
        "C": len(kinds),
        "kind_start": kinds.start + 1,
        "kind_stop": kinds.start + kinds.size + 1,
        "quiet_out": quiet_out,
        "quiet_in": quiet_in,
        "B": len(cells),
        "cell_from": cells.a + 1,
        "cell_to": cells.b + 1,
        "cell_class": cell_class,
        "cell_share": cells.share,
        "cell_own": cells.own.astype(float),
        "F": int(split.in_cell.sum()),
        "quiet_class": cell_class[split.cell_of[split.in_cell]],
        "quiet_i": rank[explicit.source[split.in_cell]],
        "quiet_j": rank[explicit.target[split.in_cell]],
    }
