"""What a table and a column are. `catalog` lists them."""

from dataclasses import dataclass
from enum import Enum, auto


class Holds(Enum):
    """What a column's cells hold, which decides how they are read and written."""

    TEXT = auto()
    CHOICE = auto()
    FLAG = auto()
    JSON = auto()
    WEEKDAYS = auto()
    DATES = auto()
    NUMBER = auto()
    AMOUNT = auto()  # of a resource, where 200% is 2
    SHARE = auto()  # 0.95 or 95%
    WORK_TIME = auto()  # "days" are working days, as in a scheduling program
    SUPPLY_TIME = auto()  # "days" are calendar days, as a supplier quotes them
    PER_PERIOD = auto()
    SPREAD = auto()  # a deviation per period, which grows with the period's square root
    REFERENCE = auto()
    ID_LIST = auto()
    AMOUNT_LIST = auto()
    LINK_LIST = auto()


TIMES = frozenset({Holds.WORK_TIME, Holds.SUPPLY_TIME})
RATES = frozenset({Holds.PER_PERIOD, Holds.SPREAD})
NUMERIC = TIMES | RATES | {Holds.NUMBER, Holds.AMOUNT, Holds.SHARE}


@dataclass(frozen=True, slots=True)
class Column:
    """A field of the instance as a column: its headers, its kind and its note."""

    field: str
    """A path in the record, such as `lead_time` or `options/gap`."""
    kind: Holds
    note: str
    synonyms: str = ""
    """Other headers, between commas. Those after a `|` count only if none before it is there."""
    refers_to: str = ""
    """The list of the instance whose ids it holds."""
    choices: tuple[str, ...] = ()
    in_template: bool = True
    stored_as: str = ""
    """The record's field, where its name would make a confusing header."""
    is_aside: bool = False
    """No field of the instance: it says how to read the others, as a price unit does."""

    @property
    def header(self) -> str:
        """The header that the template writes and messages use."""
        field = self.field.removeprefix("options/").removeprefix("reading/")
        field = field.removeprefix("calendar/")
        words = field.replace("/", " ").replace("_", " ")
        return "ID" if words == "id" else words.capitalize()


def aside(field: str, kind: Holds, synonyms: str = "") -> Column:
    """A column that exports have and the instance has not."""
    return Column(field, kind, "", synonyms, in_template=False, is_aside=True)


STATUS_COLUMNS = (
    aside("active", Holds.TEXT, "is active, enabled, in use"),
    aside(
        "inactive",
        Holds.TEXT,
        "disabled, blocked, obsolete, archived, deleted, discontinued, deletion flag, "
        "deletion indicator, is inactive, is obsolete, is deleted",
    ),
    aside(
        "status",
        Holds.TEXT,
        "state, item status, line status, bom status, activity status, task status, lifecycle",
    ),
)


@dataclass(frozen=True, slots=True, eq=False)
class TableSchema:
    """A table that an import knows: its names, its columns and where its rows go."""

    title: str
    note: str
    synonyms: str
    field: str
    """The list that its rows go to: of the instance, or of each row's owner."""
    columns: tuple[Column, ...]
    required: tuple[str, ...] = ("id",)
    telling: tuple[str, ...] = ()
    """One of these tells the table from others when the sheet's name does not."""
    replaces: tuple[str, ...] = ()
    """The owner's fields that its rows stand in for, if a schedule or JSON file gave those."""
    has_common_name: bool = False
    """Unrelated sheets often bear its name, so the name alone does not claim a sheet."""

    @property
    def owner(self) -> Column | None:
        """The column that names the material, activity or type that a row belongs to."""
        return self.columns[0] if self.columns[0].kind is Holds.REFERENCE else None

    def column(self, field: str) -> Column:
        """The column of a field, which must have one."""
        return next(column for column in self.columns if column.field == field)
