"""Finds the material, activity, type or resource that a cell names."""

import re
import unicodedata
from collections import defaultdict

from services.importing.findings import CellError, ImportFindings
from services.importing.origins import Origin, enumerate_some, quote
from services.importing.records import Record

_CODED = re.compile(r"\[([^\[\]]+)\] ([^\[\]]+)")


def split_code(text: str) -> tuple[str, str]:
    """`[CODE] Name` as its code and its name; any other text is a code alone."""
    coded = _CODED.fullmatch(text)
    return (coded[1].strip(), coded[2]) if coded else (text, "")


class Directory:
    """By id, else by name, else by either without regard to case, blanks and leading zeros."""

    def __init__(self, records: list[Record], findings: ImportFindings) -> None:
        self._findings = findings
        self._by_id: dict[str, Record] = {}
        self._by_name: dict[str, list[Record]] = defaultdict(list)
        self._loosely: dict[str, list[Record]] = defaultdict(list)
        for record in records:
            self.add(record)

    def __bool__(self) -> bool:
        return bool(self._by_id)

    def add(self, record: Record) -> None:
        """Make one more record known."""
        identifier, name = str(record.get("id")), record.get("name")
        self._by_id.setdefault(identifier, record)
        if isinstance(name, str):
            self._by_name[name].append(record)
        for key in {loose_key(split_code(identifier)[0]), loose_key(str(name or identifier))}:
            self._loosely[key].append(record)

    def named(self, name: str) -> list[Record]:
        """All the records with just this name, as the variants of a product have."""
        return self._by_name.get(name, [])

    def has_id(self, text: str) -> bool:
        """Whether `text` is exactly some record's id."""
        return text in self._by_id

    def knows(self, text: str) -> bool:
        """Whether `text` matches any record, even loosely. It gives no warning."""
        return text in self._by_id or loose_key(split_code(text)[0]) in self._loosely

    def find(self, text: str, origin: Origin, *, name_first: bool = False) -> Record | None:
        """The record that `text` names, or None. Raises CellError if several match."""
        if text in self._by_id and not (name_first and text in self._by_name):
            return self._by_id[text]
        if text not in self._by_name and (coded := self._by_id.get(split_code(text)[0])):
            return coded
        matches = self._by_name.get(text) or self._loosely.get(loose_key(text), [])
        matches = matches or self._loosely.get(loose_key(split_code(text)[0]), [])
        if len(matches) > 1:
            ids = enumerate_some([quote(record.get("id")) for record in matches])
            raise CellError(f"{quote(text)} could be any of {ids}; use the ID")
        if matches and text not in self._by_name:
            detail = "matched only by ignoring letter case, blanks or needless zeros."
            self._findings.warn("loose_match", detail, origin)
        return matches[0] if matches else None

    def id_of(self, text: str, origin: Origin) -> str:
        """An unknown one stays as it is, for the instance's own check to suggest the nearest."""
        record = self.find(text, origin)
        return text if record is None else str(record.get("id"))


def loose_key(text: str) -> str:
    """The text without regard to letter case, blanks and needless zeros."""
    folded = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    whole = folded.removesuffix(".0")  # as data frames write a column of numbers with gaps
    return whole.lstrip("0") if whole.isdigit() else folded
