"""How a sweep is cut into chunks: runs of consecutive points that one process solves in order."""

import math

_FEWEST_CHUNKS = 12
_LONGEST_CURVE = 12


def chunk_size(points: int, curve: int = 1) -> int:
    """Large enough to share work between points, small enough to spread over the workers.

    It depends on the sweep alone, so that a rerun solves each point from the same neighbour. A
    `curve` of that many consecutive points is kept together, unless it is long.
    """
    return max(min(curve, _LONGEST_CURVE), min(math.isqrt(points), points // _FEWEST_CHUNKS))


def chunk_points(number: int, size: int, points: int) -> range:
    """The indexes of the points in the chunk with that `number`, counted from 0."""
    return range(number * size, min((number + 1) * size, points))


def all_chunks(size: int, points: int) -> list[range]:
    """Every chunk's points, in order."""
    return [chunk_points(number, size, points) for number in range(math.ceil(points / size))]
