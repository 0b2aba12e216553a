"""What a profile and a mapping say of a table's columns, ahead of what its headers suggest."""

from collections.abc import Iterator
from typing import NamedTuple

from api_schemas.readings import IGNORE, UNDECIDED, TableMapping
from services.importing.mapping import column_named, no_such_field, position_named
from services.importing.origins import quote
from services.importing.profiles import Profile, position_of, positions_by_key
from services.importing.tables.columns import NUMERIC, RATES, TIMES, Holds, TableSchema
from services.importing.tables.headers import EXACT, Heading, heading_for
from services.importing.tables.measures import parse_price_unit
from services.importing.tables.sheet import Raw


class Instructions(NamedTuple):
    """Either may be absent. The mapping outranks the profile."""

    profile: Profile | None
    entry: TableMapping | None
    dismissed: frozenset[int] = frozenset()
    """Columns whose cells show that they are not what their headers suggest."""

    def fixed_headings(self, table: TableSchema, cells: list[Raw]) -> dict[int, Heading | None]:
        """By position; None for a column that is not to be read."""
        mapped = dict(self._mapped(table, cells))
        fields = {heading.column.field for heading in mapped.values() if heading}
        profiled = {
            at: None if heading and heading.column.field in fields else heading
            for at, heading in self._profiled(table, cells).items()
        }
        return dict.fromkeys(self.dismissed) | profiled | mapped

    def with_units(
        self, table: TableSchema, cells: list[Raw], headings: dict[int, Heading]
    ) -> dict[int, Heading]:
        """The headings, each in the unit that the mapping gives it."""
        for name, unit in self.entry.units.items() if self.entry else ():
            at = position_named(name, cells)
            if at in headings and (heading := _in_unit(table, headings[at], unit)):
                headings[at] = heading._replace(basis="mapping", is_confirmed=True)
        return headings

    def defaults(self, table: TableSchema) -> dict[str, str]:
        """By field: what a blank cell or a missing column stands for."""
        given = self.profile.defaults if self.profile else {}
        given = given | (self.entry.defaults if self.entry else {})
        return {c.field: text for name, text in given.items() if (c := column_named(table, name))}

    def kept_positions(self, cells: list[Raw]) -> dict[str, int]:
        """The columns that go into the metadata, by their key there."""
        positions = positions_by_key(cells) if self.profile else {}
        return {
            key: at
            for key, headers in (self.profile.keep.items() if self.profile else ())
            for header in reversed(headers)
            if (at := position_of(header, positions)) is not None
        }

    def faults(
        self, table: TableSchema, cells: list[Raw], headings: dict[int, Heading]
    ) -> Iterator[str]:
        """Where the mapping does not fit this table."""
        entry = self.entry or TableMapping()
        chosen = {n: f for n, f in entry.columns.items() if f and f not in (IGNORE, UNDECIDED)}
        for name in dict.fromkeys((*chosen, *entry.units)):
            if position_named(name, cells) is None:
                yield f"the mapping names the column {quote(name)}, which is not here"
        fields = []
        for field in (*chosen.values(), *entry.defaults):
            if column := column_named(table, field):
                fields.append(column.field)
            else:
                yield f"in the mapping, {no_such_field(table, field)}"
        for field in sorted({f for f in fields if fields[: len(chosen)].count(f) > 1}):
            yield f"the mapping gives {field} to two columns; keep one"
        for name, unit in entry.units.items():
            at = position_named(name, cells)
            if at is not None and not (at in headings and headings[at].is_confirmed):
                yield f"the mapping's unit {quote(unit)} does not fit the column {quote(name)}"

    def _mapped(self, table: TableSchema, cells: list[Raw]) -> Iterator[tuple[int, Heading | None]]:
        for name, field in self.entry.columns.items() if self.entry else ():
            if field == UNDECIDED or (at := position_named(name, cells)) is None:
                continue
            if field is None or field == IGNORE:
                yield at, None
            elif column := column_named(table, field):
                heading = heading_for(table, column, str(cells[at])) or Heading(column, EXACT)
                yield at, heading._replace(rank=EXACT, basis="mapping")

    def _profiled(self, table: TableSchema, cells: list[Raw]) -> dict[int, Heading | None]:
        if self.profile is None:
            return {}
        ignored = [at for at, cell in enumerate(cells) if self.profile.ignores(str(cell))]
        fixed: dict[int, Heading | None] = dict.fromkeys(ignored)
        fixed |= dict.fromkeys(self.kept_positions(cells).values())
        positions = positions_by_key(cells)
        for field, headers in self.profile.columns.items():
            column, unit = table.column(field), self.profile.units.get(field)
            for rank, header in enumerate(headers):
                if (at := position_of(header, positions)) is not None and not fixed.get(at):
                    heading = heading_for(table, column, str(cells[at])) or Heading(column, EXACT)
                    if unit and not heading.unit:
                        heading = heading_for(table, column, "", unit) or heading
                    fixed[at] = heading._replace(rank=rank, remark="", basis="profile")
        return fixed


NONE = Instructions(None, None)


def _in_unit(table: TableSchema, heading: Heading, unit: str) -> Heading | None:
    """None if that is no unit of this kind of column."""
    column = heading.column
    if column.kind in TIMES | RATES and unit.removeprefix("per ") in ("period", "periods"):
        return Heading(column, EXACT)
    if column.kind is Holds.SHARE and unit == "share":
        return Heading(column, EXACT)
    given = heading_for(table, column, "", unit) if column.kind in NUMERIC else None
    if column.kind in TIMES and not (given and given.unit):
        return None
    takes_measure = column.field in ("quantity", "unit_cost", "price", "supplier_price")
    if given and given.remark and not (takes_measure and parse_price_unit(given.remark)):
        return None
    return given
