"""What a supplier asks of a whole purchase order. Terms for one line are in its offers."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Supplier:
    """Amounts are in the plan's currency. There is no fee on an order worth `free_from` or more."""

    name: str
    delivery_fee: float = 0.0
    free_from: float | None = None
    minimum_value: float = 0.0

    @property
    def ties_items(self) -> bool:
        """Whether what is best for one item depends on what else is ordered with it."""
        return bool(self.delivery_fee or self.minimum_value)

    def fee_for(self, value: float) -> float:
        is_free = self.free_from is not None and reaches(value, self.free_from)
        return 0.0 if is_free else self.delivery_fee


def least_reaching(amount: float) -> float:
    """A sum of binary fractions can fall a hair short of the amount that it stands for."""
    return amount * (1 - 1e-9)


def reaches(value: float, amount: float) -> bool:
    return value >= least_reaching(amount)
