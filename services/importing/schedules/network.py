"""A schedule's activities and links in exact workdays, before any rounding."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from api_schemas.graphs import topological_order
from api_schemas.instance import LinkType
from services.importing.schedules.model import FileTask


class Edge(NamedTuple):
    """A precedence link into a node, with its minimum lag in workdays."""

    predecessor: int
    type: LinkType
    lag: Fraction


@dataclass(slots=True)
class TaskNode:
    """An activity with its incoming links. Times are in workdays."""

    task: FileTask
    duration: Fraction
    earliest_start: Fraction = Fraction(0)
    edges: list[Edge] = field(default_factory=list)
    deadline: Fraction | None = None
    is_placed: bool = False
    """A date sets its start, and no link does."""
    uses: dict[int, float] = field(default_factory=dict)
    """Amounts of crews and materials, by the resource's key."""


ActivityNetwork = dict[int, TaskNode]
Measure = Callable[[Fraction], Fraction | int]


def forward_pass(
    network: ActivityNetwork, measure: Measure = Fraction
) -> Iterator[tuple[TaskNode, Fraction]]:
    """Each node with its earliest start; none if there is a cycle, which is reported later.

    A caller may raise a node's `earliest_start` when it is yielded, and its successors follow.
    The solver's forward pass cannot serve here: it takes whole periods of a checked instance,
    and this one measures what rounding to them changes. A test holds the two together.
    """
    order = _predecessors_first(network)
    if len(order) < len(network):
        return
    starts: dict[int, Fraction] = {}
    for key in order:
        node = network[key]
        start = Fraction(measure(node.earliest_start))
        for edge in node.edges:
            moment = starts[edge.predecessor] + measure(edge.lag)
            if edge.type[0] == "F":
                moment += measure(network[edge.predecessor].duration)
            start = max(start, moment - (measure(node.duration) if edge.type[1] == "F" else 0))
        yield node, start
        starts[key] = max(start, Fraction(measure(node.earliest_start)))


def _predecessors_first(network: ActivityNetwork) -> list[int]:
    keys = list(network)
    position = {key: at for at, key in enumerate(keys)}
    successors: list[list[int]] = [[] for _ in keys]
    for key, node in network.items():
        for edge in node.edges:
            successors[position[edge.predecessor]].append(position[key])
    return [keys[at] for at in topological_order(successors)]


def finish_of(network: ActivityNetwork, measure: Measure = Fraction) -> Fraction | None:
    """The makespan with every time passed through `measure`; None if empty or cyclic."""
    finishes = (start + measure(node.duration) for node, start in forward_pass(network, measure))
    return max(finishes, default=None)
