"""Numbers typed or saved as text: `1.234,50 €`, `(1,200)`, `95%`, `3 wks`."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from services.importing.findings import CellError
from services.importing.origins import quote

Mark = Literal[".", ","]

CURRENCY_CODES = frozenset(
    re.findall(
        r"\w+",
        "aed ars aud bgn brl cad chf clp cny cop czk dkk egp eur gbp hkd huf idr ils inr jpy krw "
        "mxn myr ngn nok nzd php pln qar rmb ron rub sar sek sgd thb try twd uah usd vnd zar "
        "kr zł kč",
    )
)
_SIGNS = {"€": "eur", "£": "gbp", "₹": "inr", "₩": "krw", "₽": "rub", "₺": "try", "₪": "ils"}
_CURRENCY = rf"(?:[a-z]{{0,2}}\$|[¥{''.join(_SIGNS)}]|{'|'.join(sorted(CURRENCY_CODES))})\.?"
_WRITTEN = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<inner_sign>[-+]?) ?"
    r"(?P<digits>[.,]?\d(?:[\d.,']| (?=\d))*)(?P<exponent>e[-+]?\d{1,3})?(?P<last_sign>-?)"
    rf" ?(?P<after>{_CURRENCY}(?![a-z]))? ?(?P<suffix>.*)",
    re.ASCII,
)
_PUNCTUATION = str.maketrans({"−": "-", "–": "-", "’": "'"})
# Thousands in threes, or the Indian way in twos before the last three.
_GROUPED = r"(?:\d*|[1-9]\d{{0,2}}(?:{0}\d{{3}})+|[1-9]\d?(?:{0}\d\d)+{0}\d{{3}})(?:{1}\d*)?"
_FORMS: dict[Mark, re.Pattern[str]] = {
    ".": re.compile(_GROUPED.format("[,' ]", r"\.")),
    ",": re.compile(_GROUPED.format("[.' ]", ",")),
}
_LONGEST = 100


class Written(NamedTuple):
    """A number as it was typed, before its decimal mark is settled."""

    readings: dict[Mark, Decimal]
    """Its value under each decimal mark that it fits."""
    currency: str
    suffix: str

    @property
    def is_ambiguous(self) -> bool:
        """Whether its value depends on the decimal mark, as that of `1,234` does."""
        return len(set(self.readings.values())) > 1

    @property
    def mark(self) -> Mark | None:
        """The decimal mark that this number proves its author uses."""
        return next(iter(self.readings)) if len(self.readings) == 1 else None


@lru_cache(maxsize=4096)
def parse_number(text: str) -> Written:
    """Split text such as `1.234,50 €` into its parts. Raises CellError if it is no number."""
    clean = unicodedata.normalize("NFKC", text).translate(_PUNCTUATION).casefold()
    clean = " ".join(clean.removeprefix("'").split())
    if owed := re.fullmatch(rf"({_CURRENCY})? ?\((.*)\)", clean):
        clean = f"-{owed[1] or ''}{owed[2].strip()}"
    match = _WRITTEN.fullmatch(clean) if len(clean) <= _LONGEST else None
    if match is None:
        raise CellError(f"{quote(text)} is not a number")
    is_round_price = match["digits"].endswith((",", "."))  # 12,- is twelve and no cents
    signs = match["sign"] + match["inner_sign"] + ("" if is_round_price else match["last_sign"])
    readings: dict[Mark, Decimal] = {}
    for mark, form in _FORMS.items():
        if len(signs) <= 1 and form.fullmatch(match["digits"]):
            digits = re.sub(rf"[^\d{mark}]", "", match["digits"]).replace(",", ".")
            readings[mark] = Decimal(signs + digits + (match["exponent"] or ""))
    if not readings:
        raise CellError(f"{quote(text)} is not a number; check its separators")
    currency = (match["before"] or match["after"] or "").rstrip(".")
    return Written(readings, _SIGNS.get(currency, currency), match["suffix"])


def currency_among(words: list[str]) -> str:
    """The currency that a header names, if that is unambiguous."""
    codes = (_SIGNS.get(word, word) for word in words)
    return next((code for code in codes if code in CURRENCY_CODES or code in "$¥"), "")


def same_currency(one: str, other: str) -> bool:
    """Signs that several currencies share agree with each of them."""
    families = (
        {"$", "usd", "cad", "aud", "nzd", "sgd", "hkd", "mxn", "brl", "ars", "clp", "cop", "twd"},
        {"¥", "jpy", "cny", "rmb"},
        {"kr", "sek", "nok", "dkk"},
        {"zł", "pln"},
        {"kč", "czk"},
    )
    pair = {"$" if code.endswith("$") else code for code in (one, other)}
    shared_sign = pair & {"$", "¥", "kr", "zł", "kč", "rmb"}
    return len(pair) == 1 or (bool(shared_sign) and any(pair <= family for family in families))
