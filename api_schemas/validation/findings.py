"""Collects the faults and warnings of one reading."""

import difflib
import reprlib
import unicodedata
from collections.abc import Collection, Sequence

from api_schemas.faults import Fault, InvalidInputError, Notice
from api_schemas.limits import MAX_FAULTS, MAX_WARNING_POINTERS

# Stands in for an id that could not be read. No real id is empty.
UNREAD_ID = ""

_brief = reprlib.Repr()
_brief.maxstring = 80
_brief.maxlevel = 2


def show(value: object) -> str:
    """A user's value for a message: short, on one line, and in JSON's words."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, int) and value.bit_length() > 128:
        return "a number of more than 38 digits"
    return _brief.repr(value)


def child(pointer: str, key: object) -> str:
    """The JSON Pointer one step further in."""
    step = str(key).encode(errors="replace").decode()
    return f"{pointer}/{step.replace('~', '~0').replace('/', '~1')}"


class Findings:
    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.warnings: list[Notice] = []
        self._comparisons_left = 100_000

    def fault(self, pointer: str, detail: str) -> None:
        if len(self.faults) == MAX_FAULTS:
            more = f"There are more faults than these {MAX_FAULTS:,}. Mend them and send it again."
            raise InvalidInputError([*self.faults, Fault(pointer="", detail=more)])
        self.faults.append(Fault(pointer=pointer, detail=detail))

    def refuse_if_faulty(self) -> None:
        if self.faults:
            raise InvalidInputError(self.faults)

    def warn(self, code: str, detail: str, pointers: Sequence[str]) -> None:
        """One warning for all the places, or none if there is no place."""
        if pointers:
            count = f" ({len(pointers):,} places)" if len(pointers) > 1 else ""
            shown = list(pointers[:MAX_WARNING_POINTERS])
            self.warnings.append(Notice(code=code, detail=detail + count, pointers=shown))

    def nearest(self, word: str, names: Collection[str], likeness: float = 0.6) -> str | None:
        """The name most like the word. Gives up once hints have cost too much."""
        if len(names) > self._comparisons_left:
            return None
        self._comparisons_left -= len(names)
        plain = {_plain(name): name for name in names}
        matches = difflib.get_close_matches(_plain(word), plain, 1, likeness)
        return plain[matches[0]] if matches else None


def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name.strip()[:40]).casefold()
