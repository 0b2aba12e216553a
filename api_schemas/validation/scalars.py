"""The other ways in which people write a number, an id, a flag or a choice.

Each function returns the clean value, or raises ValueError with what to write instead.
"""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from numbers import Integral, Real

from api_schemas.instance import WEEKDAYS
from api_schemas.validation.findings import show

NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def to_number(value: object) -> float:
    if isinstance(value, str):
        if not NUMBER.fullmatch(value.strip()):
            raise ValueError(
                f"must be a number, not {show(value)}. Write it like 1234.5: a decimal point, "
                "no unit and no thousands separator."
            )
    elif isinstance(value, bool) or not isinstance(value, float | Real | Decimal):
        raise ValueError(f"must be a number, not {show(value)}.")
    try:
        number = float(value)
    except (OverflowError, ValueError):
        number = math.inf
    if not math.isfinite(number):
        raise ValueError(f"must be a finite number, not {show(value)}.")
    return number


def to_count(value: object) -> int:
    number = to_number(value)
    if not number.is_integer():
        raise ValueError(f"must be a whole number, not {show(value)}.")
    return int(number)


def to_text(value: object) -> str:
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise ValueError(f"must be text, not {show(value)}.")
    number = to_number(value)
    if isinstance(value, Integral):
        return str(value)
    if abs(number) >= 2**53:
        raise ValueError("has too many digits to be read as a number. Put it in quotes.")
    return str(int(number) if number.is_integer() else number)


def to_flag(value: object) -> bool:
    word = str(value).strip().lower() if isinstance(value, str) else show(value)
    if word not in FLAGS:
        raise ValueError(f"must be true or false, not {show(value)}.")
    return FLAGS[word]


def to_choice(value: object, choices: Sequence[str]) -> str:
    for choice in choices:
        short = choice[:3] if choice in WEEKDAYS else choice
        if isinstance(value, str) and value.strip().lower() in (choice.lower(), short):
            return choice
    raise ValueError(f"must be one of {', '.join(choices)}; not {show(value)}.")


def round_safely(number: float, *, down: bool) -> tuple[int, bool]:
    """The whole number on the safe side, and whether that is more than floating-point noise."""
    nearest = round(number)
    if math.isclose(number, nearest, rel_tol=1e-14, abs_tol=1e-9):
        return nearest, False
    return (math.floor(number) if down else math.ceil(number)), True
