"""Shuffling events by swapping their ends, which keeps every node's total."""

from typing import NamedTuple

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.compiled import compiled


class Room(NamedTuple):
    """Where an event can go. A cell is a pair of nodes, in one stratum if `layered`."""

    size: int
    undirected: bool
    layered: bool
    #: Whether a cell's effort is a number of trials, and so the most events that it can hold.
    bounded: bool
    #: The cells that have their own effort, in order. Any other has its two classes'.
    keys: Ints
    efforts: Floats
    class_of: Ints
    class_efforts: Floats
    compartment: Ints


@compiled
def _cell(room: Room, stratum: int, one: int, other: int) -> int:
    if room.undirected and one > other:
        one, other = other, one
    return (stratum * room.layered * room.size + one) * room.size + other


@compiled
def _effort(room: Room, cell: int, one: int, other: int) -> float:
    if one == other or room.compartment[one] != room.compartment[other]:
        return 0.0
    row = np.searchsorted(room.keys, cell)
    if row < len(room.keys) and room.keys[row] == cell:
        return room.efforts[row]
    return room.class_efforts[room.class_of[one], room.class_of[other]]


@compiled
def shuffled(
    room: Room, stratum: Ints, first: Ints, second: Ints, sweeps: int, seed: int
) -> tuple[Ints, Ints, Floats]:
    """The events' ends, and their cells' efforts, after reversible swaps within sorted strata.

    They leave unchanged the distribution, given the totals, of Poisson counts whose rate is the
    product of two nodes' effects, or if `bounded` of binomial counts whose odds are.
    """
    np.random.seed(seed)
    first, second, events = first.copy(), second.copy(), len(first)
    bounds = np.searchsorted(stratum, np.arange(stratum[-1] + 2))
    effort, held = np.empty(events), {-1: 0}
    for a in range(events):
        cell = _cell(room, stratum[a], first[a], second[a])
        effort[a] = _effort(room, cell, first[a], second[a])
        if room.bounded:
            held[cell] = held.get(cell, 0) + 1
    for _ in range(sweeps * events):
        a = int(np.random.random() * events)
        s = stratum[a]
        b = bounds[s] + int(np.random.random() * (bounds[s + 1] - bounds[s]))
        u, v, w, x = first[a], second[a], first[b], second[b]
        if room.undirected and np.random.random() < 0.5:
            w, x = x, w
        if u == w or v == x:
            continue
        new_a, new_b = _cell(room, s, u, x), _cell(room, s, w, v)
        effort_a, effort_b = _effort(room, new_a, u, x), _effort(room, new_b, w, v)
        old_a, old_b = _cell(room, s, u, v), _cell(room, s, w, x)
        gained, lost = effort_a * effort_b, effort[a] * effort[b]
        if room.bounded:
            gained = (effort_a - held.get(new_a, 0)) * (effort_b - held.get(new_b, 0))
            lost = (effort[a] - held[old_a] + 1) * (effort[b] - held[old_b] + 1)
        if gained <= 0 or (gained < lost and np.random.random() * lost >= gained):
            continue
        second[a], first[b], second[b], effort[a], effort[b] = x, w, v, effort_a, effort_b
        if room.bounded:
            for cell in (old_a, old_b):
                held[cell] -= 1
                if not held[cell]:
                    del held[cell]
            for cell in (new_a, new_b):
                held[cell] = held.get(cell, 0) + 1
    return first, second, effort
