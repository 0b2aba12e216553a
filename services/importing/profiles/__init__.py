"""The exports of other programs, each described by a TOML file in this folder."""

import tomllib
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import cache
from importlib.resources import files

from pydantic import BaseModel, ConfigDict

from services.importing.tables.headers import key_of, keys_of, words_of
from services.importing.tables.sheet import Raw


class Profile(BaseModel):
    """One export of one program. Headers that it does not name are matched as in any table."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    system: str
    name: str
    is_erp: bool = False
    """It lists a whole company's items, and the user's own tables outrank it."""
    signatures: list[list[str]]
    """A header row with all the headers of one of these is this export."""
    sheet: dict[str, str] = {}
    """So is a sheet whose name has one of these in it, and which has that header."""
    table: str = ""
    refusal: str = ""
    """In place of a table: why it cannot be read, and what to send."""
    left_out: str = ""
    """In place of a table: why a plan does not use it."""
    columns: dict[str, list[str]] = {}
    """By field, its headers. Of several, each row's first filled cell counts."""
    ignore: list[str] = []
    """Headers that mean something else than they seem to; * stands for any text."""
    units: dict[str, str] = {}
    defaults: dict[str, str] = {}
    zero_is_blank: list[str] = []
    rewrite: dict[str, list[tuple[str, str]]] = {}
    """By field: regular expressions, and what replaces them in its cells."""
    takes_first_bill: bool = False
    """Of an item's several bills, the system itself uses the first."""
    plans_without_lead_time: bool = False
    """The system itself takes 0 for an item that has none."""
    has_bands: bool = False
    """A row without a name heads a group of activities."""
    metadata: str = ""
    """The key of a material's metadata under which the `keep` cells go, for writing back."""
    keep: dict[str, list[str]] = {}
    """By `key`, or by `list/key` for child rows: its headers."""

    @property
    def title(self) -> str:
        """Such as "Odoo bills of materials"."""
        return f"{self.system} {self.name}"

    def ignores(self, header: str) -> bool:
        """Whether the column is known to be none of our fields."""
        text = header.casefold().replace("_", " ")
        return any(fnmatchcase(text, each.casefold().replace("_", " ")) for each in self.ignore)


@cache
def load_profiles() -> tuple[Profile, ...]:
    """Every export of every file. What stands above a file's exports holds for each of them."""
    profiles = []
    for path in sorted(files(__name__).iterdir(), key=lambda path: path.name):
        if path.name.endswith(".toml"):
            shared = tomllib.loads(path.read_text(encoding="utf-8"))
            exports = shared.pop("export")
            profiles += [Profile(**shared | export) for export in exports]
    return tuple(profiles)


def positions_by_key(cells: Sequence[Raw]) -> dict[str, int]:
    """Where each header stands, for `position_of`."""
    headers = [(at, cell) for at, cell in enumerate(cells) if isinstance(cell, str) and cell]
    return {key: at for at, cell in reversed(headers) for key in keys_of(cell)}


def position_of(header: str, positions: dict[str, int]) -> int | None:
    """The column that has a profile's header, however it is capitalised or spaced."""
    return positions.get(_key(header))


def find_profile(cells: Sequence[Raw], title: str = "") -> Profile | None:
    """The export that this header row belongs to; of several, the one with most evidence."""
    positions = positions_by_key(cells)
    fits = [
        (len(signature), profile)
        for profile in load_profiles()
        for signature in (
            *profile.signatures,
            *([h] for s, h in profile.sheet.items() if s in title),
        )
        if all(_key(header) in positions for header in signature)
    ]
    return max(fits, key=lambda fit: fit[0])[1] if fits else None


@cache
def _key(header: str) -> str:
    return key_of(words_of(header))
