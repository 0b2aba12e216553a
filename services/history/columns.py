"""The tables of history, and the headers by which their columns are known."""

import re
import unicodedata
from typing import NamedTuple


class HistoryTable(NamedTuple):
    """A kind of history. Its fields are keys of `HEADERS`."""

    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...]

    @property
    def fields(self) -> tuple[str, ...]:
        """All of them."""
        return self.required + self.optional


PURCHASES = HistoryTable("Purchases", ("ordered", "received", "item"), ("supplier", "status"))
DURATIONS = HistoryTable("Durations", ("planned", "actual", "activity"), ("status", "complete"))
CONFIRMATIONS = HistoryTable("Confirmations", ("confirmed",), ("project_type", "project", "status"))
TABLES = (PURCHASES, DURATIONS, CONFIRMATIONS)

_ID = "(id|code|no|number|nr|ref|reference)"
_ON = "( date| on| at)?"
_TIME = "(duration|time|hours|days|weeks)"
_DOUBTFUL_RECEIPT = "delivery date|date of delivery"

HEADERS: dict[str, tuple[str, ...]] = {
    "item": (
        f"(item|material|product|part|article) {_ID}|sku|internal reference",
        "item|material|product|part|article",
        "(item|material|product|part|article) (name|description)",
    ),
    "supplier": (
        "supplier|vendor|partner id",
        "(supplier|vendor) name",
        f"(supplier|vendor) {_ID}",
    ),
    "ordered": (
        f"(po|order) (sent|placed|issued)( to (vendor|supplier))?{_ON}"
        "|confirmation date|date approve",
        f"(date )?ordered{_ON}|(order|po|purchase|purchase order) date|date of order",
        "date order|order deadline|(transaction|document) date",
    ),
    "received": (
        f"(date )?(received|arrived){_ON}|(goods |actual )?receipt( date)?|date of receipt|gr date"
        "|(actual )?arrival( date)?|effective date|actual delivery( date)?",
        f"(date )?delivered( to \\w+)?{_ON}",
        _DOUBTFUL_RECEIPT,
    ),
    "confirmed": (
        f"(date |order |project )?(confirmed|signed|won|booked|awarded){_ON}"
        "|(confirmation|contract|booking|award) date",
        "(sales )?order date|date order",
    ),
    "project_type": (f"(project|house|product) type( {_ID})?", "type|model"),
    "project": (f"(project|order|job|contract)( {_ID})?", "(project|job) name"),
    "activity": (f"(activity|task) {_ID}", "activity|task|operation|(activity|task) name", "name"),
    "planned": (
        f"(bl project|bl1|baseline) {_TIME}",
        f"(planned|original|estimated|expected|plan)( {_TIME})?",
    ),
    "actual": (f"(actual|real)( {_TIME})?",),
    "status": ("((order|po|activity|task|project) )?(status|state)",),
    "complete": ("((duration|activity) )?(percent )?complete",),
}
"""By field: patterns for a header's words, from the surest to the least sure."""

_CHILD = re.compile(r"^[^/]*lines?/| \((items|lines)\)$", re.IGNORECASE)
_BRACKETS = re.compile(r"[(\[].*?[)\]]")


def rank(field: str, header: str) -> int | None:
    """How surely the header names the field, from 0 for the surest; None if it does not."""
    text = _words(header)
    return next((at for at, form in enumerate(HEADERS[field]) if re.fullmatch(form, text)), None)


def may_be_a_promise(header: str) -> bool:
    """Many systems call the date that the supplier promised a delivery date."""
    return bool(re.fullmatch(_DOUBTFUL_RECEIPT, _words(header)))


def is_of_lines(header: str) -> bool:
    """Whether the column is of an order's lines, as Odoo and ERPNext mark that."""
    return bool(_CHILD.search(header))


def _words(header: str) -> str:
    bare = _BRACKETS.sub(" ", _CHILD.sub("", unicodedata.normalize("NFKC", header[:200])))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare)
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))
