"""Orders and groupings of graphs held in arrays."""

import numpy as np

from solver_core.compiler import kernel
from solver_core.model.arrays import Ints


@kernel
def depth_first_order(first: Ints, before: Ints) -> Ints:
    """Nodes, each after `before[first[node] : first[node + 1]]`. The graph has no cycle.

    Validation has its own sort, which needs no NumPy and finds cycles. This one keeps each chain
    together and follows the instance's order, on which the choice among equal plans depends.
    """
    count = len(first) - 1
    order = np.empty(count, np.int64)
    stack = np.empty(count, np.int64)
    cursor = first.copy()
    seen = np.zeros(count, np.bool_)
    placed = 0
    for root in range(count):
        if seen[root]:
            continue
        seen[root] = True
        stack[0] = root
        depth = 0
        while depth >= 0:
            node = stack[depth]
            if cursor[node] == first[node + 1]:
                order[placed] = node
                placed += 1
                depth -= 1
                continue
            earlier = before[cursor[node]]
            cursor[node] += 1
            if not seen[earlier]:
                seen[earlier] = True
                depth += 1
                stack[depth] = earlier
    return order


@kernel
def group_by(keys: Ints, count: int) -> tuple[Ints, Ints]:
    """`members[first[key] : first[key + 1]]` are the places of a key, in order.

    Negative keys are left out.
    """
    first = np.zeros(count + 1, np.int64)
    for key in keys:
        if key >= 0:
            first[key + 1] += 1
    for key in range(count):
        first[key + 1] += first[key]
    cursor = first.copy()
    members = np.empty(first[count], np.int64)
    for place in range(len(keys)):
        if keys[place] >= 0:
            members[cursor[keys[place]]] = place
            cursor[keys[place]] += 1
    return first, members
