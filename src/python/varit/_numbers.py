"""The library's numbers, which come as text."""
from __future__ import annotations

import math
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Union

from ._errors import warn

Exact = Union[Fraction, Decimal]


def exact(text: str) -> Exact:
    """A Fraction for an integer or p/q, and a Decimal for what may have been rounded."""
    numerator, _, denominator = text.partition("/")
    if numerator.lstrip("-").isdigit():
        # Decimal has no limit on the digits of a string, as int has.
        return Fraction(int(Decimal(numerator)), int(Decimal(denominator or 1)))
    return Decimal(text)


def nearest(number: Exact) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def is_out_of_range(number: Exact) -> bool:
    if (isinstance(number, Decimal) and not number.is_finite()) or number == 0:
        return False
    return not sys.float_info.min <= abs(nearest(number)) < math.inf


def as_float(number: Exact, name: str) -> float:
    if is_out_of_range(number):
        warn(f"{name} is out of the range of a float; exact({name!r}) has it whole")
    return nearest(number)
