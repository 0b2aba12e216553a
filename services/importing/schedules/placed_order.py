"""Links that keep tasks in order where the file does so by dates alone.

A date holds a task back, but does not move when earlier work is late. So a task that is placed by
date follows the work that ends before it, and keeps its distance to the work that it overlaps.
"""

import heapq
import math
from collections import defaultdict
from fractions import Fraction
from itertools import groupby

from api_schemas.limits import MAX_LINKS
from services.importing.findings import ImportFindings
from services.importing.origins import refusal
from services.importing.schedules.network import ActivityNetwork, Edge, forward_pass
from services.importing.schedules.working_time import WorkingTime

# With this share of its tasks placed by date, a schedule's links are not its whole logic.
_BAR_CHART = Fraction(1, 3)


def keep_placed_order(
    network: ActivityNetwork, time: WorkingTime, findings: ImportFindings
) -> None:
    """Link each placed task to earlier work. No link moves a task from where the file has it.

    In a schedule that is otherwise linked, only work that has no successor counts as earlier.
    """
    starts = {node.task.key: start for node, start in forward_pass(network)}
    placed = [key for key in starts if network[key].is_placed]
    earlier = set(starts)
    if len(placed) < _BAR_CHART * len(network):
        earlier -= {edge.predecessor for node in network.values() for edge in node.edges}
    sweep = _Sweep(network, starts)
    linked, room = [], MAX_LINKS
    for moment, group in groupby(_in_time_order(network, starts) if placed else [], starts.get):
        assert moment is not None
        has_relay = False
        for key in group:
            node = network[key]
            if node.is_placed:
                known = {edge.predecessor for edge in node.edges}
                edges = [edge for edge in sweep.edges(moment) if edge.predecessor not in known]
                node.edges += edges
                linked += [time.origin_of(node.task)] * bool(edges)
                has_relay |= key in earlier and not known
                if (room := room - len(edges)) < 0:
                    raise refusal(time.file, _TOO_MANY)
            if key in earlier:
                sweep.open[key] = False
        if has_relay:
            sweep.relay(moment)
    if linked:
        findings.warn("order_kept", _KEPT, *linked)


_KEPT = (
    "placed by date and not by links. Links were added that keep the file's order: each waits for "
    "the work before it, and so moves when that is late. If they do not depend on that work, "
    "set Keep task order to no in Settings."
)
_TOO_MANY = "too many tasks are placed by date; link them, or set Keep task order to no in Settings"


class _Sweep:
    """The work that a task placed at some moment must be linked to, as time goes forward."""

    def __init__(self, network: ActivityNetwork, starts: dict[int, Fraction]) -> None:
        self._network, self._starts = network, starts
        self.open: dict[int, bool] = {}
        """Work whose finish no placed task follows yet, and whether one follows its start."""

    def edges(self, moment: Fraction) -> list[Edge]:
        edges = []
        for key, start_is_followed in self.open.items():
            if self._finish(key) <= moment:
                edges.append(Edge(key, "FS", Fraction(0)))
            elif self._starts[key] < moment and not start_is_followed:
                edges.append(Edge(key, "SS", Fraction(math.floor(moment - self._starts[key]))))
        implied = {
            link.predecessor
            for edge in edges
            for link in self._network[edge.predecessor].edges
            if link.type == "FS" and link.lag >= 0
        }
        return [edge for edge in edges if edge.predecessor not in implied]

    def relay(self, moment: Fraction) -> None:
        """Later tasks follow one that was placed at `moment`, and so all that it follows."""
        self.open = {
            key: self._starts[key] < moment
            for key in self.open
            if self._finish(key) > moment or self._starts[key] == moment
        }

    def _finish(self, key: int) -> Fraction:
        return self._starts[key] + self._network[key].duration


def _in_time_order(network: ActivityNetwork, starts: dict[int, Fraction]) -> list[int]:
    """By start, then length, but never before a predecessor: links along it make no cycle."""
    successors = defaultdict(list)
    waiting = {key: len(node.edges) for key, node in network.items()}
    for key, node in network.items():
        for edge in node.edges:
            successors[edge.predecessor].append(key)
    ready = sorted((starts[key], network[key].duration, key) for key in starts if not waiting[key])
    order = []
    while ready:
        order.append(heapq.heappop(ready)[2])
        for key in successors[order[-1]]:
            waiting[key] -= 1
            if not waiting[key]:
                heapq.heappush(ready, (starts[key], network[key].duration, key))
    return order
