"""How much memory a request can take, told from its bytes before anything is parsed."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Self

from api_schemas.limits import MAX_LINKS

MIB = 2**20
# JSON of this size takes some tens of milliseconds to check.
LARGE_BYTES = 256 * 1024

# The most that checking was measured to take, in bytes. benchmarks/burst.py tries them.
_COPIES = 4
_COPIES_OF_WIDE_TEXT = 12  # one emoji makes Python keep four bytes for every character
_PER_VALUE = 85
_PER_CONTAINER = 100
_PER_MODEL = 550  # even a bare id in a list of links becomes a model
_MOST_MODELS = MAX_LINKS * 11 // 10
_JSON_OF_A_ROW = 400


class Weight(NamedTuple):
    """The bytes that some work goes through, and the most memory that it takes for that."""

    size: int
    memory: int

    def plus(self, other: Self) -> "Weight":
        """The weight of both."""
        return Weight(self.size + other.size, self.memory + other.memory)


def weigh_json(pieces: Iterable[bytes]) -> Weight:
    """Of parsing and checking it. Many small values take far more than one long text."""
    size = commas = colons = containers = 0
    is_narrow = True
    for piece in pieces:
        size += len(piece)
        commas += piece.count(b",")
        colons += piece.count(b":")
        containers += piece.count(b"{") + piece.count(b"[")
        is_narrow = is_narrow and piece.isascii() and b"\\u" not in piece and b"\0" not in piece
    memory = (
        size * (_COPIES if is_narrow else _COPIES_OF_WIDE_TEXT)
        + (commas + colons) * _PER_VALUE
        + containers * _PER_CONTAINER
        + min(commas + containers, _MOST_MODELS) * _PER_MODEL
    )
    return Weight(size, memory)


def weigh_files(pieces: Iterable[bytes]) -> Weight:
    """Of repacking uploaded files, which only a worker reads."""
    size = sum(map(len, pieces))
    return Weight(size, _COPIES * size)


def pieces_of(body: bytes) -> Iterator[bytes]:
    """Counting in one piece holds the interpreter lock too briefly to delay other requests."""
    return (body[start : start + MIB] for start in range(0, len(body), MIB))


def weigh_rows(rows: int) -> Weight:
    """Of going through a sweep's rows, which are never all held at once."""
    return Weight(rows * _JSON_OF_A_ROW, rows * _JSON_OF_A_ROW)
