"""Orders of directed graphs whose nodes are numbered from 0."""

from collections.abc import Sequence


def topological_order(edges: Sequence[Sequence[int]]) -> list[int]:
    """The nodes, each before all of `edges[node]` (Kahn's algorithm).

    Nodes on a cycle, or that one leads to, are left out. An edge to −1 leads nowhere.
    """
    waiting = [0] * len(edges) + [1]  # the extra slot takes −1, and never reaches 0
    for targets in edges:
        for target in targets:
            waiting[target] += 1
    order = [node for node, count in enumerate(waiting) if not count]
    for node in order:
        for target in edges[node]:
            waiting[target] -= 1
            if not waiting[target]:
                order.append(target)
    return order
