"""The faults and warnings of one import, gathered so that all are reported at once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

from api_schemas.faults import Fault, InvalidInputError, Notice
from api_schemas.jobs.imports import IncompleteMaterial
from services.importing.account import Account
from services.importing.origins import Origin, describe

MAX_FAULTS = 1000
ASSUMPTIONS = frozenset(
    {"lead_time_missing", "made_not_bought", "holding_rate_assumed", "cost_assumed"}
)
"""Warnings of a figure that the files lack and the plan rests on. They are listed first."""


class CellError(ValueError):
    """A value cannot be read. Whoever knows its place reports it."""


class ImportFindings:
    """Collects faults and warnings, each with its place in a file."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.incomplete_materials: list[IncompleteMaterial] = []
        self.account = Account()
        self._held: list[tuple[Origin, str]] | None = None
        self._refused: set[tuple[Origin, str]] = set()
        self._faulty_rows: set[Origin] = set()
        self._warnings: dict[tuple[str, str], list[Origin]] = defaultdict(list)

    def refuse(self, origin: Origin, detail: str) -> None:
        """Note a fault and go on. Raises InvalidInputError at the `MAX_FAULTS`th."""
        if self._held is not None:
            self._held.append((origin, detail))
            return
        self._faulty_rows.add(origin.at_row(origin.row))
        if (origin, detail) not in self._refused:
            self._refused.add((origin, detail))
            self.faults.append(origin.fault(detail))
        if len(self.faults) >= MAX_FAULTS:
            rest = f"reading stopped after {MAX_FAULTS:,} faults; mend those and try again"
            raise InvalidInputError([*_by_place(self.faults), Origin(origin.file).fault(rest)])

    def ask(self, origin: Origin, fields: Iterable[str], detail: str) -> None:
        """Refuse a column that could be one of `fields`, for the user to settle."""
        self.account.questions[origin.whole_column()] = list(fields)
        self.refuse(origin, detail)

    @contextmanager
    def holding(self, faults: list[tuple[Origin, str]] | None) -> Iterator[None]:
        """Put the block's faults in `faults` and do not report them; with None, report them."""
        before, self._held = self._held, faults
        try:
            yield
        finally:
            self._held = before

    def leave_out(self, code: str, reason: str, *rows: Origin) -> None:
        """Warn of rows that are not used, and list them in their table's reading."""
        if rows:
            self.warn(code, reason, *rows)
            self.account.left_out[reason].extend(rows)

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
        ordered = sorted(self._warnings.items(), key=lambda item: item[0][0] not in ASSUMPTIONS)
        return [
            Notice(
                code=code,
                detail=f"{describe(origins)}: {detail}" if origins else detail,
                pointers=list(dict.fromkeys(pointers[o] for o in origins if o in pointers)),
            )
            for (code, detail), origins in ordered
        ]


def _by_place(faults: list[Fault]) -> list[Fault]:
    def position(fault: Fault) -> tuple[str, str, int]:
        place = fault.place
        return (place.file, place.sheet or "", place.row or 0) if place else ("", "", 0)

    return sorted(faults, key=position)
