"""The optimiser counts money and volume in powers of ten that make a typical item's about 1.

Its tolerances then mean the same in any currency, and in litres or cubic metres.
"""

from collections.abc import Iterable
from statistics import median_low
from typing import NamedTuple, Self

from planner.domain import Problem


class Units(NamedTuple):
    """The exponent of each unit."""

    money: int = 0
    volume: int = 0

    @classmethod
    def of(cls, problem: Problem) -> Self:
        prices = (item.lowest_price or item.stockout_cost for item in problem.items)
        return cls(_exponent(prices), _exponent(item.volume for item in problem.items))


def scaled(amount: float, exponent: int) -> float:
    """amount ÷ 10^exponent. It moves the decimal point, so 2,810 ÷ 1,000 is 2.81 to the bit."""
    decimal = f"{amount:.14e}"
    if not abs(float(decimal) - amount) <= 4e-16 * amount:
        return amount / 10.0**exponent
    digits, power = decimal.split("e")
    return float(f"{digits}e{int(power) - exponent}")


def _exponent(amounts: Iterable[float]) -> int:
    typical = median_low([amount for amount in amounts if amount > 0] or [1.0])
    return int(f"{typical:.12e}".split("e")[1])
