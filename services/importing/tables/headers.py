"""Which column a header means, and the unit it gives its cells."""

import difflib
import re
import unicodedata
from fractions import Fraction
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from services.importing.tables.catalog import TABLES
from services.importing.tables.columns import NUMERIC, RATES, TIMES, Column, Holds, TableSchema
from services.importing.tables.numbers import currency_among
from services.importing.tables.units import CLOCK_WORDS, WrittenUnit, parse_unit, unit_among

HEADER_SEARCH_ROWS = 30
EXACT, SYNONYM, LAST_RESORT = range(3)

_LONGEST_HEADER = 200
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_WORD = re.compile(r"[^\W_]+|[%#$€£¥₹]|/(?= ?(?:unit|pc|piece|ea|assembly|\d))")
_SPELLINGS = {
    "#": "number",
    "/": "per",
    "no": "number",
    "nr": "number",
    "num": "number",
    "qty": "quantity",
    "minimum": "min",
    "maximum": "max",
    "percent": "%",
    "pct": "%",
    "desc": "description",
    **dict.fromkeys(("sd", "stdev", "stddev", "sigma", "deviation"), "std"),
}
_FILLERS = CLOCK_WORDS | {"in", "per", "a", "%", "unit", "units", "each", "ea", "pcs", "project"}
_FILLERS |= {"required", "optional", "saved", "late", "s", "sec", "seconds", "dev"}
_SCALES = {
    **dict.fromkeys(("k", "000", "000s", "1000s", "thousand", "thousands", "teur"), Fraction(1000)),
    **dict.fromkeys(("million", "millions", "mio", "mn"), Fraction(10**6)),
    **dict.fromkeys(("cent", "cents", "pence"), Fraction(1, 100)),
}


class Heading(NamedTuple):
    """A header as understood: its column, how well it matched, and its cells' unit."""

    column: Column
    rank: int
    unit: WrittenUnit | None = None
    percent: bool = False
    currency: str = ""
    remark: str = ""
    """Words in brackets that were not understood, and may change what the numbers mean."""
    scale: Fraction = Fraction(1)
    basis: Literal["header", "profile", "mapping"] = "header"
    is_confirmed: bool = False
    """A mapping gives its unit, so its values are not questioned."""


def words_of(text: str) -> list[str]:
    """A header's words in lower case, with camel case split and spellings made uniform."""
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text[:_LONGEST_HEADER])
    )
    return [_SPELLINGS.get(word, word) for word in _WORD.findall(spaced.casefold())]


def key_of(words: list[str]) -> str:
    """The form in which headers are compared: no blanks and no plural."""
    return "".join(words).removesuffix("s")


def match_header(table: TableSchema, text: str) -> tuple[Heading, ...]:
    """The columns of a table that a header may mean."""
    return _match(table.title, text) if len(text) <= _LONGEST_HEADER else ()


def heading_for(table: TableSchema, column: Column, text: str, unit: str = "") -> Heading | None:
    """The header as this column, in `unit` or else its own. None if `unit` does not fit it."""
    if unit:
        words = words_of(unit)
        return _qualified(column, EXACT, words, " ".join(w for w in words if not _is_qualifier(w)))
    known = (heading for heading in match_header(table, text) if heading.column is column)
    words = [word for word in words_of(text) if len(word) > 1 or not word.isalpha()]
    inside = words_of(" ".join(_BRACKETS.findall(text)))
    scale = " ".join(word for word in inside if word in _SCALES)
    qualifiers = [word for word in words if word != "min"] + inside
    return (
        next(known, None) or _qualified(column, EXACT, qualifiers, scale) or Heading(column, EXACT)
    )


def keys_of(text: str) -> set[str]:
    """A header as profiles compare it: whole, and without a unit or a mark in brackets."""
    inside = words_of(" ".join(_BRACKETS.findall(text[:_LONGEST_HEADER])))
    plain = _BRACKETS.sub(" ", text) if all(map(_is_qualifier, inside)) else text
    return {key_of(words_of(form)) for each in (text, plain) for form in (each, each.casefold())}


def is_known_header(text: str) -> bool:
    """Whether `text` could head a column of any table."""
    return any(match_header(table, text) for table in TABLES)


def nearest_header(table: TableSchema, text: str) -> str | None:
    """The header that `text` may be a misspelling of, for "did you mean"."""
    headers = {key_of(words_of(column.header)): column.header for column in table.columns}
    near = difflib.get_close_matches(
        key_of(words_of(_BRACKETS.sub("", text[:_LONGEST_HEADER]))), headers, 1, 0.8
    )
    return headers[near[0]] if near else None


@lru_cache(maxsize=8192)
def _match(title: str, text: str) -> tuple[Heading, ...]:
    known = _known_headers(title)
    # Camel case is split into words, so odd capitals get a second try without.
    for spelling in (text, text.casefold()):
        words, outside = words_of(spelling), words_of(_BRACKETS.sub(" ", spelling))
        for core in (words, *_without_qualifiers(outside)):
            rest = [word for word in words if word not in core] if len(core) > 1 else words
            remark = " ".join(w for w in words if w not in core and not _is_qualifier(w))
            headings = (
                _qualified(column, rank, rest, remark)
                for column, rank in known.get(key_of(core), ())
            )
            # "Duration unit" heads the units of the durations, not the durations.
            names_units = outside[len(core) :] in (["unit"], ["units"])
            fitting = (h for h in headings if h and not (names_units and h.column.kind in TIMES))
            if found := tuple(fitting):
                return found
    return ()


def _without_qualifiers(words: list[str]) -> list[list[str]]:
    """`annual holding cost per unit`, with ever more taken off its ends."""
    cores = [words]
    while len(cores[-1]) > 1 and _is_qualifier(cores[-1][-1]):
        cores.append(cores[-1][:-1])
    if words and words[0] in ("annual", "yearly", "monthly", "weekly", "daily"):
        cores += [core[1:] for core in cores]
    return cores


def _is_qualifier(word: str) -> bool:
    return word in _FILLERS or bool(currency_among([word]) or parse_unit(word))


def _qualified(column: Column, rank: int, words: list[str], remark: str) -> Heading | None:
    # Among words that are not understood, as in "w/o transit", a lone letter is no unit.
    unit = unit_among([word for word in words if len(word) > 1 or not remark])
    if column.kind in TIMES and not unit and {"sec", "seconds"} & set(words):
        unit = WrittenUnit("second")
    if column.field.startswith("calendar/"):
        unit = None
    percent = "%" in words
    if column.field == "annual_holding_rate" and unit and unit.base == "year":
        unit = None
    if unit and column.kind not in TIMES | RATES:
        return None
    if percent and column.kind not in (Holds.SHARE, Holds.AMOUNT):
        return None
    if column.kind not in NUMERIC:
        return Heading(column, rank)
    scale = _SCALES.get(remark) if "per" not in words[: -len(remark.split()) or None][-1:] else None
    if scale and column.kind not in TIMES:
        return Heading(column, rank, unit, percent, currency_among(words), "", scale)
    return Heading(column, rank, unit, percent, currency_among(words), remark)


@cache
def _known_headers(title: str) -> dict[str, list[tuple[Column, int]]]:
    table = next(table for table in TABLES if table.title == title)
    known: dict[str, list[tuple[Column, int]]] = {}
    for column in table.columns:
        ranks = (f"{column.header},{column.field}", *column.synonyms.split("|"))
        for rank, headers in enumerate(ranks):
            for key in {key_of(words_of(header)) for header in headers.split(",")} - {""}:
                meanings = known.setdefault(key, [])
                if all(column is not other for other, _ in meanings):
                    meanings.append((column, rank))
    return known
