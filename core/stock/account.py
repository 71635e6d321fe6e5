"""A stock point's account over a period: what came, what went, and what that is worth.

Use that only a count reveals is spread evenly over the time since the count before. So the stock
is known at every moment, and one period closes as the next one opens.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import pairwise

from core.stock.ledger import Interval, Kind, Ledger, without_slips
from core.stock.stock_point import StockPoint
from core.terms.quantity import ZERO, exact
from core.terms.units import CUBIC_METRES_IN, convert

Prices = Sequence[tuple[datetime, Decimal | None]]
"""Each from its moment on, oldest first. The first also counts for all before."""

_GAP_SHARE, _GAP_LITRES = Decimal("0.01"), Decimal(500)


@dataclass(frozen=True)
class Account:
    opening: Decimal | None
    """None if it has never been counted."""
    received: Decimal
    transferred_in: Decimal
    transferred_out: Decimal
    lost: Decimal
    used: Decimal
    closing: Decimal | None
    unexplained: Decimal
    """The use that counts show beyond the use reported, where any was reported."""
    value: Decimal | None


def account(ledger: Ledger, start: datetime, end: datetime, prices: Prices = ()) -> Account:
    """The ledger must reach to the counts on either side of the period, where there are any."""
    moved = {kind: _moved(ledger, kind, start, end) for kind in Kind}
    unexplained = (use for interval, use in _revealed_in(ledger, start, end) if _is_told(interval))
    return Account(
        opening=_stock_at(ledger, start),
        received=moved[Kind.RECEIPT],
        transferred_in=moved[Kind.TRANSFER_IN],
        transferred_out=moved[Kind.TRANSFER_OUT],
        lost=moved[Kind.LOSS],
        used=_used(ledger, start, end),
        closing=_stock_at(ledger, end),
        unexplained=sum(unexplained, ZERO),
        value=_value(ledger, start, end, prices),
    )


def is_suspect(point: StockPoint, period: Account) -> bool:
    """After the US rule for underground tanks, 40 CFR 280.43: 1% of the flow, and 500 L."""
    slack = convert(_GAP_LITRES, "L", point.unit) if point.unit in CUBIC_METRES_IN else None
    return period.unexplained > _GAP_SHARE * abs(period.used) + (slack or ZERO)


def _moved(ledger: Ledger, kind: Kind, start: datetime, end: datetime) -> Decimal:
    return sum((e.quantity for e in ledger.entries if e.kind is kind and start <= e.at < end), ZERO)


def _used(ledger: Ledger, start: datetime, end: datetime) -> Decimal:
    revealed = (use for _, use in _revealed_in(ledger, start, end))
    return sum(revealed, _moved(ledger, Kind.USE, start, end))


def _revealed_in(ledger: Ledger, start: datetime, end: datetime) -> list[tuple[Interval, Decimal]]:
    return [
        (interval, _revealed(interval, end) - _revealed(interval, start))
        for interval in ledger.intervals
        if interval.closing.at > start and interval.opening.at <= end
    ]


def _revealed(interval: Interval, by: datetime) -> Decimal:
    first, last = interval.opening.at, interval.closing.at
    if by >= last or by <= first:
        return interval.unreported_use if by >= last else ZERO
    places = 3 if interval.unreported_use % 1 else 0  # whole pieces stay whole
    return exact(interval.unreported_use * Decimal((by - first) / (last - first)), places)


def _is_told(interval: Interval) -> bool:
    told = (e.kind is Kind.USE and e.quantity >= 0 for e in interval.movements)
    return any(told) and not interval.is_jump


def _stock_at(ledger: Ledger, at: datetime) -> Decimal | None:
    """From the first count, forward or back."""
    entries = without_slips(ledger.entries)
    first = next((n for n, entry in enumerate(entries) if entry.kind is Kind.COUNT), None)
    if first is None:
        return None
    stock = entries[first].quantity - sum(entry.change for entry in entries[:first])
    stock += sum(e.change for e in entries if e.kind is not Kind.COUNT and e.at < at)
    return stock - sum(_revealed(interval, at) for interval in ledger.intervals)


def _value(ledger: Ledger, start: datetime, end: datetime, prices: Prices) -> Decimal | None:
    value = ZERO
    for first, last in pairwise([start, *(at for at, _ in prices[1:] if start < at < end), end]):
        begun = [price for at, price in prices if at <= first] or [price for _, price in prices[:1]]
        if not begun or (price := begun[-1]) is None:
            return None
        value += price * _used(ledger, first, last)
    return exact(value)
