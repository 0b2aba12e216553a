"""One step of the dynamic program: the least cost at one end of a span, for each of its times.

Every shape is written for one direction. The other is the same step with time running backwards.
In all of them `out[k] = min over j of incoming[j] + cost(τ)`, where τ = j − k + shift.
"""

import math
from typing import NamedTuple

import numpy as np

from solver_core.compiler import inner, kernel, lean_kernel
from solver_core.model.arrays import Floats, Ints, Record, Records
from solver_core.network.time_network import RAMP, ROOT, TABLE, shortfall_cost

NARROW = 24
"""Up to this many choices a vectorised loop over them beats a sliding window."""


class Scratch(NamedTuple):
    """Room for the longest window, or for the sum of two."""

    incoming: Floats
    out: Floats
    crossings: Floats
    candidates: Ints
    result: Floats
    belief: Floats


@kernel
def make_scratch(points: Records) -> Scratch:
    """Room for a step between any two of these points."""
    size = 1
    for index in range(len(points)):
        size = max(size, 2 * (points[index].hi - points[index].lo + 1))
    room = np.empty((5, size))
    return Scratch(room[0], room[1], room[2], np.empty(size, np.int64), room[3], room[4])


@inner
def least(values: Floats) -> float:
    """`values.min()`, as a loop that vectorises."""
    smallest = math.inf
    for index in range(len(values)):
        smallest = min(smallest, values[index])
    return smallest


@inner
def place_of_least(values: Floats) -> int:
    """`values.argmin()`"""
    best = 0
    for index in range(len(values)):
        if values[index] < values[best]:
            best = index
    return best


@inner
def add_to(target: Floats, values: Floats, weight: float) -> None:
    """`target += weight * values`"""
    for index in range(len(target)):
        target[index] += weight * values[index]


@inner
def copy_to(target: Floats, values: Floats, weight: float, reverse: bool) -> None:
    """`target[:] = weight * values`, in reverse order if asked."""
    last = len(target) - 1
    if reverse:
        for index in range(len(target)):
            target[index] = weight * values[np.uint64(last - index)]
    else:
        for index in range(len(target)):
            target[index] = weight * values[index]


@inner
def fill(target: Floats, value: float) -> None:
    """`target[:] = value`"""
    for index in range(len(target)):
        target[index] = value


@inner
def lower_to(target: Floats, values: Floats, extra: float) -> None:
    """`target[:] = minimum(target, values + extra)`"""
    for index in range(len(target)):
        target[index] = min(target[index], values[index] + extra)


@inner
def _without_shortfall(incoming: Floats, out: Floats, shift: int) -> None:
    """τ ≤ 0 costs nothing: a running minimum, which also replaces `incoming`."""
    smallest = math.inf
    for j in range(len(incoming)):
        smallest = min(smallest, incoming[j])
        incoming[j] = smallest
    begin = min(max(shift, 0), len(out))
    end = min(max(shift + len(incoming), begin), len(out))
    fill(out[:begin], math.inf)
    copy_to(out[begin:end], incoming[begin - shift :], 1.0, False)
    fill(out[end:], smallest)


@inner
def _any_shape(span: Record, tables: Floats, incoming: Floats, out: Floats, shift: int) -> None:
    most = min(span.free - span.least, shift + len(incoming) - 1)
    for short in range(max(0, shift - len(out) + 1), most + 1):
        begin = max(0, shift - short)
        end = min(len(out), shift - short + len(incoming))
        cost = shortfall_cost(span, tables, short)
        lower_to(out[begin:end], incoming[begin + short - shift :], cost)


@inner
def _ramp(span: Record, incoming: Floats, out: Floats, shift: int, queue: Ints) -> None:
    """A sliding-window minimum. The queue holds the j that no later one beats, best first."""
    front = back = j = 0
    for k in range(len(out)):
        while j < len(incoming) and j - k + shift <= span.free - span.least:
            while back > front:
                rival = queue[back - 1]
                if incoming[rival] < incoming[j] + span.slope * (j - rival):
                    break
                back -= 1
            queue[back] = j
            back += 1
            j += 1
        while front < back and queue[front] - k + shift < 0:
            front += 1
        if front < back:
            out[k] = min(out[k], incoming[queue[front]] + span.slope * (queue[front] - k + shift))


@inner
def _root(span: Record, incoming: Floats, out: Floats, shift: int, scratch: Scratch) -> None:
    """The lower envelope of shifted square roots, in linear time. `incoming` never rises.

    As k falls, candidates enter with τ = 0. The root is concave, so a newer candidate gains cost
    faster than an older, and once overtaken stays so. The stack holds the candidates that are
    still best somewhere, newest on top, each with the k at which the one below overtakes it.
    """
    stack, crossings = scratch.candidates, scratch.crossings
    slope, floor, base = span.slope, span.floor, math.sqrt(span.floor)
    top = -1
    j = len(incoming) - 1
    for k in range(min(len(out), len(incoming) + shift) - 1, -1, -1):
        while j >= 0 and j - k + shift >= 0:
            if j == 0 or incoming[j] < incoming[j - 1]:
                crossing = -math.inf
                while top >= 0:
                    lead = min(max((incoming[j] - incoming[stack[top]]) / slope, 1e-100), 1e100)
                    root = max(0.0, (stack[top] - j - lead * lead) / (2 * lead))
                    crossing = j + shift - (root * root - floor)
                    if top == 0 or crossing > crossings[top]:
                        break
                    top -= 1
                top += 1
                stack[top], crossings[top] = j, crossing
            j -= 1
        while top > 0 and k <= crossings[top]:
            top -= 1
        if top >= 0:
            cost = slope * (math.sqrt(stack[top] - k + shift + floor) - base)
            out[k] = min(out[k], incoming[stack[top]] + cost)


@inner
def step(
    span: Record, tables: Floats, incoming: Floats, out: Floats, shift: int, scratch: Scratch
) -> None:
    """Fill `out`, with infinity where the span allows no j. `incoming` is overwritten."""
    if span.closed:
        fill(out, math.inf)
    else:
        _without_shortfall(incoming, out, shift)
    if span.kind == ROOT:
        _root(span, incoming, out, shift, scratch)
    elif span.kind == RAMP and span.free - span.least > NARROW:
        _ramp(span, incoming, out, shift, scratch.candidates)
    elif span.kind in (RAMP, TABLE) or span.closed:
        _any_shape(span, tables, incoming, out, shift)


@lean_kernel
def send(
    span: Record,
    tables: Floats,
    forward: bool,
    incoming: Floats,
    incoming_lo: int,
    weight: float,
    target: Floats,
    target_lo: int,
    scratch: Scratch,
) -> None:
    """Carry `weight × incoming` across the span to its head, or back to its tail, into `target`."""
    loaded = scratch.incoming[: len(incoming)]
    copy_to(loaded, incoming, weight, not forward)
    if forward:
        step(span, tables, loaded, target, span.free + incoming_lo - target_lo, scratch)
    else:
        out = scratch.out[: len(target)]
        shift = span.free + (target_lo + len(target)) - (incoming_lo + len(incoming))
        step(span, tables, loaded, out, shift, scratch)
        copy_to(target, out, 1.0, True)
