"""What is wrong, or probably wrong, with an input, and where."""

from collections.abc import Iterable

from pydantic import BaseModel, Field

from api_schemas.readings import TableReading


class Place(BaseModel):
    """A spot in an imported file."""

    file: str = Field(description="The file's name.")
    sheet: str | None = Field(default=None, description="The sheet's name, in a workbook.")
    row: int | None = Field(default=None, description="The row, from 1 as a spreadsheet shows it.")
    column: str | None = Field(default=None, description="The column's header.")


class Fault(BaseModel):
    """One reason why an input is refused."""

    pointer: str = Field(description="JSON Pointer to the place; empty for the whole document.")
    detail: str = Field(description="What is wrong there and how to mend it.")
    place: Place | None = Field(
        default=None,
        exclude_if=lambda place: place is None,
        description="For an imported file: where in it.",
    )


class Notice(BaseModel):
    """A warning: the input was taken, but look at this."""

    code: str = Field(description="Stable name of the kind of warning.")
    detail: str = Field(description="What was noticed and what was done about it.")
    pointers: list[str] = Field(description="JSON Pointers to the places in the instance.")


class InvalidInputError(ValueError):
    """An input was refused; `errors` lists every fault, and `readings` an import's tables."""

    def __init__(self, errors: Iterable[Fault], readings: Iterable[TableReading] = ()) -> None:
        self.errors = list(errors)
        self.readings = list(readings)
        super().__init__(self.errors)

    def __str__(self) -> str:
        # A fault with a place begins its detail with that place in words.
        return "\n".join(
            fault.detail if fault.place else f"{fault.pointer or '/'}: {fault.detail}"
            for fault in self.errors
        )
