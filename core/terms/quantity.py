"""Quantities are exact decimals, so that 0.7 and 0.1 received close an order of 0.8.

Statistics work in floats, and come back through `exact`.
"""

from decimal import ROUND_HALF_UP, Decimal

ZERO, _ONE = Decimal(0), Decimal(1)
LARGEST_QUANTITY = Decimal(10) ** 12
"""Far above any store, and low enough that sums stay exact. Readers of input refuse more."""


def exact(value: float | Decimal, places: int = 2) -> Decimal:
    """A computed value as a quantity, rounded half up and without trailing zeros."""
    number = value if isinstance(value, Decimal) else Decimal(str(value))
    return Decimal(plain(number.quantize(_ONE.scaleb(-places), ROUND_HALF_UP)))


def level(value: float | Decimal) -> Decimal:
    """An estimated R or S. From 1000 on, decimals would only be noise."""
    return exact(value, places=0 if value >= 1000 else 2)


def plain(quantity: Decimal) -> str:
    """Digits with at most a decimal point: `8200`, `412.5`. No reader can take it two ways."""
    return format(quantity.normalize(), "f") if quantity else "0"


def json_number(quantity: Decimal) -> int | float:
    """A quantity for JSON or a spreadsheet cell; whole ones stay whole."""
    return int(quantity) if quantity == quantity.to_integral_value() else float(quantity)
