"""The compiled likelihood, with each pair's own strength integrated out.

A pair's log likelihood is `log_zero`, that of a zero, plus `log_hit` if it is not one. `mean` is
its expected events for a unit of effort, or with trials its expected odds. All compiled code that
calls other compiled code is in this file, because numba's cache notices no change in another.
"""

import math

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.compiled import compiled
from likelynet.models.strength.dyads import EVENTS, TRIALS

COLUMNS = 6
#: The columns of a table of pairs. The grid has counted each pair as a silent one, with
#: GRID_EFFORT and GRID_SCALE. ALIKE marks those for which that was the right `log_zero`.
VALUE, EFFORT, SCALE, GRID_EFFORT, GRID_SCALE, ALIKE = range(COLUMNS)

#: The grid on which silent pairs are summed. Node effects cannot pass REACH.
STEP, REACH, TAPS = 0.25, 16.0, 6
POINTS = int(2 * REACH / STEP) + TAPS
ORIGIN = -REACH - STEP * (TAPS // 2 - 1)
#: Past this many bouts, their number is taken to be normal.
_MANY_BOUTS = 500


@compiled
def _stirling(x: float) -> float:
    square = 1 / (x * x)
    return (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / x


@compiled
def log_rising(x: float, steps: float) -> float:
    """lgamma(x + steps) - lgamma(x), which keeps its digits when x is huge."""
    if x < 8:
        return math.lgamma(x + steps) - math.lgamma(x)
    end = x + steps
    main = (x - 0.5) * math.log1p(steps / x) + steps * (math.log(end) - 1)
    return main + _stirling(end) - _stirling(x)


@compiled
def bouts(shape: float, weight: float, chance: float) -> tuple[float, float, float]:
    """The number of bouts N in a total, where P(N) ~ (shape)_N weight^N / (N! (N - 1)!).

    Returns the log of the sum over N, the mean of N, and its quantile at `chance` if that is > 0.
    """
    peak = (weight - 1 + math.sqrt((weight - 1) ** 2 + 4 * shape * weight)) / 2 + 0.5
    top = peak if peak > _MANY_BOUTS else max(1.0, math.floor(peak + 0.5))
    log_top = log_rising(shape, top) + top * math.log(weight) - 2 * math.lgamma(top) - math.log(top)
    if peak > _MANY_BOUTS:
        variance = 1 / (1 / (top + 0.5) + 1 / (top - 0.5) - 1 / (shape + top - 0.5))
        normal = 4.91 * (chance**0.14 - (1 - chance) ** 0.14)
        drawn = top + normal * math.sqrt(variance)
        return log_top + math.log(2 * math.pi * variance) / 2, top, drawn
    summed, moment, term, number = 1.0, top, 1.0, top
    while term > 1e-10:
        term *= (shape + number) * weight / ((number + 1) * number)
        number += 1
        summed, moment = summed + term, moment + term * number
    term, number = 1.0, top
    while term > 1e-10 and number > 1:
        number -= 1
        term *= (number + 1) * number / ((shape + number) * weight)
        summed, moment = summed + term, moment + term * number
    left = chance * summed - term
    while left > 0 and term > 1e-14:
        term *= (shape + number) * weight / ((number + 1) * number)
        number, left = number + 1, left - term
    return log_top + math.log(summed), moment / summed, number


@compiled
def many_bouts(shape: float, weight: Floats, chance: Floats) -> tuple[Floats, Floats]:
    """The mean and the quantile of `bouts`, which are 0 where the weight is."""
    mean, drawn = np.zeros(len(weight)), np.zeros(len(weight))
    for pair in range(len(weight)):
        if weight[pair] > 0:
            _, mean[pair], drawn[pair] = bouts(shape, weight[pair], chance[pair])
    return mean, drawn


@compiled
def log_zero(kind: int, shape: float, effort: float, mean: float) -> float:
    if effort == 0:
        return 0.0
    if kind == TRIALS:
        return log_rising(shape / mean, shape) - log_rising(shape / mean + effort, shape)
    return -shape * math.log1p(effort * mean / shape)


@compiled
def log_hit(
    kind: int, shape: float, length: float, value: float, effort: float, mean: float
) -> float:
    """For a count, this leaves out `log_rising(shape, value)` and what the data alone fix."""
    if kind == TRIALS:
        return -log_rising(shape / mean + effort - value, value)
    share = effort * mean / (shape + effort * mean)
    if kind == EVENTS:
        return value * math.log(share)
    if not share * value / length > 0:
        return -np.inf
    return bouts(shape, share * value / length, 0.0)[0] - value / length


@compiled(inline="always")
def _term(kind: int, shape: float, length: float, table: Floats, row: int, both: float) -> float:
    value, effort, mean = table[row, VALUE], table[row, EFFORT], table[row, SCALE] * both
    term = log_hit(kind, shape, length, value, effort, mean) if value > 0 else 0.0
    if table[row, ALIKE]:
        return term
    counted = log_zero(kind, shape, table[row, GRID_EFFORT], table[row, GRID_SCALE] * both)
    return term + log_zero(kind, shape, effort, mean) - counted


@compiled
def pair_terms(
    kind: int, shape: float, length: float, table: Floats, ends: Ints, factor: Floats
) -> Floats:
    """What each listed pair adds to the grid's sum. `factor` is exp(node effect)."""
    terms = np.empty(len(table))
    for row in range(len(table)):
        both = factor[ends[row, 0]] * factor[ends[row, 1]]
        terms[row] = _term(kind, shape, length, table, row, both)
    return terms


@compiled
def sum_rising(shape: float, values: Floats, times: Floats) -> float:
    summed = 0.0
    for index in range(len(values)):
        summed += times[index] * log_rising(shape, values[index])
    return summed


@compiled(inline="always")
def _taps(place: float, weights: Floats) -> int:
    """Fill in Lagrange's weights for the grid points around `place`, and return the first."""
    position = (min(max(place, -REACH), REACH) + REACH) / STEP
    first = int(position)
    t = position - first
    a, b, c, d, e, f = t + 2, t + 1, t, t - 1, t - 2, t - 3
    ab, cd, ef = a * b, c * d, e * f
    weights[0], weights[1], weights[2] = -b * cd * ef / 120, a * cd * ef / 24, -ab * d * ef / 12
    weights[3], weights[4], weights[5] = ab * c * ef / 12, -ab * cd * f / 24, ab * cd * e / 120
    return first


@compiled
def spread(places: Floats, kinds: Ints, count: int) -> tuple[Floats, Floats, Ints]:
    """Each class of nodes as masses on the grid; the same for each node paired with itself; and
    the range of points that each class touches."""
    mass, own = np.zeros((count, POINTS)), np.zeros((count, 2 * POINTS))
    span, weights = np.zeros((count, 2), np.int64), np.empty(TAPS)
    span[:, 0] = POINTS
    for node in range(len(places)):
        first, kind = _taps(places[node], weights), kinds[node]
        span[kind, 0], span[kind, 1] = min(span[kind, 0], first), max(span[kind, 1], first + TAPS)
        for p in range(TAPS):
            mass[kind, first + p] += weights[p]
            for q in range(TAPS):
                own[kind, 2 * first + p + q] += weights[p] * weights[q]
    return mass, own, span


@compiled
def pair_masses(mass: Floats, own: Floats, span: Ints, cells: Ints) -> Floats:
    """[cells, points]: the pairs of each cell, as masses at the sum of their two places."""
    masses = np.zeros((len(cells), 2 * POINTS))
    for cell in range(len(cells)):
        a, b = cells[cell]
        for p in range(span[a, 0], span[a, 1]):
            for q in range(span[b, 0], span[b, 1]):
                masses[cell, p + q] += mass[a, p] * mass[b, q]
        if a == b:
            masses[cell] = (masses[cell] - own[a]) / 2
    return masses


@compiled
def zero_table(kind: int, shape: float, effort: Floats, scale: Floats, wanted: Floats) -> Floats:
    """[cells, points]: `log_zero` at each sum of two places, wherever `wanted` is not 0."""
    table = np.zeros(wanted.shape)
    for cell in range(len(effort)):
        for point in range(wanted.shape[1]):
            if wanted[cell, point] != 0:
                mean = scale[cell] * math.exp(2 * ORIGIN + STEP * point)
                table[cell, point] = log_zero(kind, shape, effort[cell], mean)
    return table


@compiled(fastmath=True)
def _felt(
    table: Floats, mass: Floats, span: Ints, cell_of: Ints, first: int, weights: Floats
) -> float:
    """The sum of a tabled function over the pairs of one node with all the masses."""
    summed = 0.0
    for kind in range(len(cell_of)):
        cell = cell_of[kind]
        if cell >= 0:
            low, high = span[kind, 0], span[kind, 1]
            others = mass[kind, low:high]
            for p in range(TAPS):
                values, inner = table[cell, first + p + low : first + p + high], 0.0
                for q in range(high - low):
                    inner += values[q] * others[q]
                summed += weights[p] * inner
    return summed


@compiled
def node_sums(table: Floats, places: Floats, kinds: Ints, cell_of: Ints) -> Floats:
    """For each node, the sum of a tabled function over its pairs with all other nodes."""
    mass, _, span = spread(places, kinds, len(cell_of))
    sums, weights = np.empty(len(places)), np.empty(TAPS)
    for node in range(len(places)):
        first, kind = _taps(places[node], weights), kinds[node]
        mass[kind, first : first + TAPS] -= weights
        sums[node] = _felt(table, mass, span, cell_of[kind], first, weights)
        mass[kind, first : first + TAPS] += weights
    return sums


@compiled
def sweep(
    law: tuple[int, float, float],
    listed: tuple[Floats, Floats, Ints, Ints, Ints],
    grid: tuple[Floats, Floats, Ints, Ints],
    effects: Floats,
    proposed: Floats,
    needed: Floats,
) -> Floats:
    """Give each node in turn its proposed effect, if the log likelihood gains more than `needed`.

    Updates `effects` and the pairs' terms in place. Returns 1 for each node that moved.
    """
    kind, shape, length = law
    table, terms, starts, rows, partners = listed
    zeros, shift, kinds, cell_of = grid
    mass, _, span = spread(effects + shift, kinds, len(cell_of))
    factor, moved = np.exp(effects), np.zeros(len(effects))
    fresh, old, new = np.empty(len(effects) + 1), np.empty(TAPS), np.empty(TAPS)
    for node in range(len(effects)):
        if abs(proposed[node] + shift[node]) >= REACH:
            continue
        gain, own, begin = 0.0, math.exp(proposed[node]), starts[node]
        for at in range(begin, starts[node + 1]):
            term = _term(kind, shape, length, table, rows[at], own * factor[partners[at]])
            fresh[at - begin] = term
            gain += term - terms[rows[at]]
        group = kinds[node]
        before = _taps(effects[node] + shift[node], old)
        after = _taps(proposed[node] + shift[node], new)
        for p in range(TAPS):
            mass[group, before + p] -= old[p]
        gain += _felt(zeros, mass, span, cell_of[group], after, new)
        gain -= _felt(zeros, mass, span, cell_of[group], before, old)
        if gain > needed[node]:
            effects[node], factor[node], moved[node] = proposed[node], own, 1
            for at in range(begin, starts[node + 1]):
                terms[rows[at]] = fresh[at - begin]
            span[group, 0] = min(span[group, 0], after)
            span[group, 1] = max(span[group, 1], after + TAPS)
            before, old[:] = after, new
        for p in range(TAPS):
            mass[group, before + p] += old[p]
    return moved
