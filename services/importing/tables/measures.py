"""Units of measure as ERP systems spell them, and the factors between them."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple


class Measure(NamedTuple):
    """So many of a dimension's base unit. A unit that is not known is a dimension of its own."""

    dimension: str
    size: Fraction


_INCH, _POUND = Fraction("0.0254"), Fraction("0.45359237")
_SIZES: dict[str, dict[str, Fraction | int]] = {
    "count": {
        "unit pc pce piece ea each no nos nr number st stk stück item u un": 1,
        "pair pr": 2,
        "dozen doz dz": 12,
        "hundred": 100,
        "gross": 144,
        "thousand": 1000,
    },
    "length": {
        "mm millimeter millimetre": Fraction(1, 1000),
        "cm centimeter centimetre": Fraction(1, 100),
        "dm decimeter decimetre": Fraction(1, 10),
        "m lm mtr meter metre lfm": 1,
        "km kilometer kilometre": 1000,
        "in inch inche": _INCH,
        "ft lf foot feet": 12 * _INCH,
        "yd yard": 36 * _INCH,
    },
    "area": {
        "mm2": Fraction(1, 10**6),
        "cm2": Fraction(1, 10**4),
        "m2 sqm qm squaremeter squaremetre": 1,
        "in2 sqin squareinch": _INCH**2,
        "ft2 sf sqft squarefoot squarefeet": (12 * _INCH) ** 2,
        "yd2 sy sqyd squareyard": (36 * _INCH) ** 2,
    },
    "volume": {
        "ml cm3 milliliter millilitre": Fraction(1, 10**6),
        "cl": Fraction(1, 10**5),
        "l lt ltr dm3 liter litre": Fraction(1, 1000),
        "m3 cbm cubicmeter cubicmetre": 1,
        "ft3 cf cuft cubicfoot cubicfeet": (12 * _INCH) ** 3,
        "yd3 cy cuyd cubicyard": (36 * _INCH) ** 3,
    },
    # "Ton" and "gallon" are left out: each has two sizes.
    "mass": {
        "mg milligram": Fraction(1, 10**6),
        "g gr gram": Fraction(1, 1000),
        "kg kilo kilogram": 1,
        "t to mt tonne metricton": 1000,
        "oz ounce": _POUND / 16,
        "lb pound": _POUND,
    },
}
_MEASURES = {
    word: Measure(dimension, Fraction(size))
    for dimension, sizes in _SIZES.items()
    for words, size in sizes.items()
    for word in words.split()
}
_PACK = re.compile(r"(?:pack|box|bag|case|set)of([1-9]\d{0,8})")
_PRICE_UNIT = re.compile(
    r"(?:per|/)? ?([1-9]\d{0,2}(?:[.,' ]000)+|[1-9]\d{0,8})?(?:[.,]00?)? ?(.*)"
)


@lru_cache(maxsize=1024)
def parse_measure(text: str) -> Measure:
    """Such as `mm`, `Nos`, `m²` or `Pack of 6`."""
    word = re.sub(r"[\s.^]|\(s\)", "", unicodedata.normalize("NFKC", text).casefold())
    if pack := _PACK.fullmatch(word):
        return Measure("count", Fraction(pack[1]))
    singular = re.sub(r"(?<=x)es$|s$", "", word)
    return _MEASURES.get(word) or _MEASURES.get(singular) or Measure(singular, Fraction(1))


def is_measure(text: str) -> bool:
    """Whether this is a unit of measure whose size is known."""
    return parse_measure(text).dimension in _SIZES


def is_piece(text: str) -> bool:
    """Whether this is one of the words for a single piece."""
    return parse_measure(text) == _MEASURES["piece"]


def factor_between(unit: str, other: str) -> Fraction | None:
    """How many of `other` make one `unit`; None if they do not measure the same thing."""
    given, wanted = parse_measure(unit), parse_measure(other)
    return given.size / wanted.size if given.dimension == wanted.dimension else None


def parse_price_unit(text: str) -> tuple[int, str] | None:
    """What a price is for, such as `1000`, `per 100 kg` or `kg`: a count, and a unit or none."""
    match = _PRICE_UNIT.fullmatch(text.casefold())
    if not match or not (is_measure(match[2]) if match[2] else match[1]):
        return None
    return int(re.sub(r"\D", "", match[1] or "1")), match[2]
