"""The faults and warnings of one import, gathered so that all are reported at once."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from api_schemas.faults import Fault, InvalidInputError, Notice
from api_schemas.jobs.imports import IncompleteMaterial
from services.importing.origins import Origin, describe

MAX_FAULTS = 1000


class CellError(ValueError):
    """A value cannot be read. Whoever knows its place reports it."""


class ImportFindings:
    """Collects faults and warnings, each with its place in a file."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.incomplete_materials: list[IncompleteMaterial] = []
        self._faulty_rows: set[Origin] = set()
        self._warnings: dict[tuple[str, str], list[Origin]] = defaultdict(list)

    def refuse(self, origin: Origin, detail: str) -> None:
        """Note a fault and go on. Raises InvalidInputError at the `MAX_FAULTS`th."""
        self._faulty_rows.add(origin.at_row(origin.row))
        self.faults.append(origin.fault(detail))
        if len(self.faults) >= MAX_FAULTS:
            rest = f"reading stopped after {MAX_FAULTS:,} faults; mend those and try again"
            raise InvalidInputError([*_by_place(self.faults), Origin(origin.file).fault(rest)])

    def has_refused(self, origin: Origin) -> bool:
        """Whether the row of `origin` has a fault already."""
        return origin.at_row(origin.row) in self._faulty_rows

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Note why a file is refused and go on to the next."""
        try:
            yield
        except InvalidInputError as error:
            self.faults += [fault for fault in error.errors if fault not in self.faults]

    def raise_faults(self) -> None:
        """Raise InvalidInputError with all faults so far, if any, by file, sheet and row."""
        if self.faults:
            raise InvalidInputError(_by_place(self.faults))

    def warn(self, code: str, detail: str, *origins: Origin) -> None:
        """Warnings with the same words become one, which names all their places."""
        self._warnings[code, detail].extend(origins)

    def notices(self, pointers: Mapping[Origin, str]) -> list[Notice]:
        """The warnings, each pointing to the fields that its places went into."""
        return [
            Notice(
                code=code,
                detail=f"{describe(origins)}: {detail}" if origins else detail,
                pointers=list(dict.fromkeys(pointers[o] for o in origins if o in pointers)),
            )
            for (code, detail), origins in self._warnings.items()
        ]


def _by_place(faults: list[Fault]) -> list[Fault]:
    def position(fault: Fault) -> tuple[str, str, int]:
        place = fault.place
        return (place.file, place.sheet or "", place.row or 0) if place else ("", "", 0)

    return sorted(faults, key=position)
