"""Which reading of a number is meant, and how an amount is shown."""

from datetime import datetime
from decimal import Decimal
from statistics import median

from bot.wording import Phrase, joined, say, say_about
from core.stock.conversion import PERCENT, Amount, in_stock_unit, in_tank
from core.stock.ledger import Entry, Kind
from core.stock.stock_point import StockPoint
from core.terms.quantity import ZERO
from core.terms.reasons import Reason
from core.terms.units import PIECES
from data.store import Store

_FACTOR = 20
_ENTRIES_RECALLED = 60


def plausible(
    store: Store, point: StockPoint, kind: Kind, at: datetime, quantities: list[Decimal]
) -> list[Decimal]:
    """Those that fit the store and lie within a factor of 20 of the stock or the usual movement."""
    usual = [store.on_hand(point, at)]
    if kind is not Kind.COUNT:
        recent = store.entries.latest(point.id, _ENTRIES_RECALLED)
        alike = [abs(s.entry.quantity) for s in recent if s.entry.kind is kind and not s.void]
        usual.append(median(alike) if alike else None)
    if kind is Kind.RECEIPT:
        usual += [order.outstanding for order in store.orders.open_at(point.id, at)]
    return [
        quantity
        for quantity in quantities
        if (point.capacity is None or quantity <= point.capacity)
        and not is_broken_piece(point, quantity)
        and any(size and size / _FACTOR <= quantity <= size * _FACTOR for size in usual)
    ]


def tank_numbers(point: StockPoint, amount: Amount, said: tuple[int, ...]) -> tuple[int, ...]:
    """For each term. Unnumbered ones are the tanks in turn, but a figure by itself is the total."""
    if not point.tanks or len(said) == len(amount):
        return said
    return tuple(range(1, len(amount) + 1)) if amount[1:] else ()


def converted(point: StockPoint, amount: Amount, said: tuple[int, ...]) -> Decimal | Reason:
    """As `in_stock_unit`, with a share or a depth being that of its own tank."""
    numbers = tank_numbers(point, amount, said)
    if not numbers or not point.tanks or not 0 < min(numbers) <= max(numbers) <= len(point.tanks):
        return in_stock_unit(point, amount)
    total = ZERO
    for number, term in zip(numbers, amount, strict=True):
        if isinstance(held := in_stock_unit(in_tank(point, number), (term,)), Reason):
            return held
        total += held
    return total


def name_of(entry: Entry) -> str:
    """Its kind, as sentences are keyed."""
    return f"returned_{entry.kind}" if entry.quantity < 0 else entry.kind.value


def described(point: StockPoint, entry: Entry) -> Phrase:
    return say_about(point, f"recording.kinds.{name_of(entry)}", quantity=abs(entry.quantity))


def is_broken_piece(point: StockPoint, quantity: Decimal) -> bool:
    return point.unit == PIECES and quantity != quantity.to_integral_value()


def with_origin(point: StockPoint, quantity: Decimal, amount: Amount) -> Phrase:
    """`420 t`, or after a conversion or a sum `420 t (350 m3)`."""
    if len(amount) == 1 and amount[0].unit in ("", point.unit):
        return say_about(point, "recording.amount", quantity=quantity)
    shown = ((round(n, 1) if unit == PERCENT else n, unit or point.unit) for n, unit in amount)
    terms = (say("recording.term", number=number, unit=unit) for number, unit in shown)
    typed = joined(" + ", terms)
    return say_about(point, "recording.converted", quantity=quantity, typed=typed)
