"""Random numbers that are looked up by a key and a counter, and so come in no order.

Each source of chance has its own key, made from its id. Every plan therefore meets the same
draws, on any number of threads, and adding a material changes nothing for the others.
"""

import math
from collections.abc import Iterable
from hashlib import blake2b

import numpy as np

from solver_core.compiler import inner, kernel
from solver_core.model.arrays import Floats, Ints

# The constants of SplitMix64 (Steele, Lea and Flood, 2014), with Stafford's thirteenth mix.
_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIX = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIX = np.uint64(0x94D049BB133111EB)


def keys_of(*purpose: object, names: Iterable[object]) -> Ints:
    """A key for each name. Keys for another purpose, such as another seed, are unrelated."""
    texts = (repr((purpose, name)).encode() for name in names)
    digests = b"".join(blake2b(text, digest_size=8).digest() for text in texts)
    return np.frombuffer(digests, "<i8").astype(np.int64)


@inner
def _scramble(key: int, counter: int) -> np.uint64:
    bits = np.uint64(key) + np.uint64(counter) * _STEP
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST_MIX
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND_MIX
    return bits ^ (bits >> np.uint64(31))


@inner
def uniform(key: int, counter: int) -> float:
    """Strictly between 0 and 1."""
    return (float(np.int64(_scramble(key, counter) >> np.uint64(12))) + 0.5) * 2.0**-52


@inner
def gamma(key: int, counter: int, mean: float, std: float) -> float:
    """By Marsaglia and Tsang's method (2000)."""
    if mean == 0 or std <= 1e-9 * mean:
        return mean
    own, used = int(np.int64(_scramble(key, counter))), 0
    shape, scale = (mean / std) ** 2, std * std / mean
    if shape < 1:
        scale *= uniform(own, -1) ** (1 / shape)
        shape += 1
    middle = shape - 1 / 3
    spread = 1 / math.sqrt(9 * middle)
    while True:
        x, y, test = 2 * uniform(own, used) - 1, 2 * uniform(own, used + 1) - 1, used + 2
        used += 3
        radius = x * x + y * y
        if radius >= 1:
            continue
        normal = x * math.sqrt(-2 * math.log(radius) / radius)
        cube, square, draw = (1 + spread * normal) ** 3, normal * normal, uniform(own, test)
        if cube > 0 and (
            draw < 1 - 0.0331 * square * square
            or math.log(draw) < square / 2 + middle * (1 - cube + math.log(cube))
        ):
            return scale * middle * cube


@inner
def triangular(draw: float, least: float, likeliest: float, most: float) -> float:
    """The value that the share `draw` of a triangular distribution stays below."""
    width = most - least
    rising = draw * width < likeliest - least
    root = math.sqrt(
        width * (draw * (likeliest - least) if rising else (1 - draw) * (most - likeliest))
    )
    return least + root if rising else most - root


@kernel
def uniforms(key: int, first: int, step: int, count: int) -> Floats:
    """The draws at the counters `first`, `first + step` and so on."""
    draws = np.empty(count)
    for index in range(count):
        draws[index] = uniform(key, first + step * index)
    return draws


@kernel
def gammas(key: int, first: int, count: int, mean: float, std: float) -> Floats:
    """The draws at so many counters from `first` on."""
    draws = np.empty(count)
    for index in range(count):
        draws[index] = gamma(key, first + index, mean, std)
    return draws
