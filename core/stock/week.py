"""What happened at a stock point from a Monday to a Sunday, on its own calendar."""

from bisect import bisect_left
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from core.stock.counting import count_due_on
from core.stock.ledger import Kind, Ledger
from core.stock.stock_point import StockPoint
from core.terms.quantity import ZERO, exact


@dataclass(frozen=True, slots=True)
class Week:
    used: Decimal | None
    """None without data on any day."""
    unknown_days: int
    """Of the season, on which use is not known."""
    received: Decimal
    lost: Decimal
    days_at_zero: int
    counts_due: int
    counts_on_time: int
    counts: int
    entries: int


def last_monday(day: date) -> date:
    """The first day of the last whole week."""
    return day - timedelta(day.weekday() + 7)


def week_of(point: StockPoint, ledger: Ledger, monday: date, counted_from: date) -> Week:
    """No count is due before `counted_from`, or else before the ledger's first."""
    days = [monday + timedelta(n) for n in range(7)]
    start, end = point.site.moment(monday), point.site.moment(monday + timedelta(7))
    entries = [entry for entry in ledger.entries if start <= entry.at < end]
    counts = [entry.at for entry in entries if entry.kind is Kind.COUNT]
    first = next((point.site.day(e.at) for e in ledger.entries if e.kind is Kind.COUNT), date.max)
    deadlines = {
        day: due
        for day in days
        if day >= min(first, counted_from) and (due := count_due_on(point, day))
    }
    known = [ledger.use[day] for day in days if day in ledger.use]

    def total(kind: Kind) -> Decimal:
        return sum((entry.quantity for entry in entries if entry.kind is kind), ZERO)

    return Week(
        used=exact(max(0.0, sum(known))) if known else None,
        unknown_days=sum(day in point.season_in_force and day not in ledger.use for day in days),
        received=total(Kind.RECEIPT),
        lost=total(Kind.LOSS),
        days_at_zero=_days_at_zero(point, ledger, days),
        counts_due=len(deadlines),
        counts_on_time=sum(
            any(point.site.moment(day) <= at <= due for at in counts)
            for day, due in deadlines.items()
        ),
        counts=len(counts),
        entries=len(entries),
    )


def _days_at_zero(point: StockPoint, ledger: Ledger, days: list[date]) -> int:
    """Those on which it was reported empty, or had been and nothing else was reported."""
    balances = ledger.balances()

    def reported_before(day: date) -> int:
        return bisect_left(balances, day, key=lambda balance: point.site.day(balance[0].at))

    empty = 0
    for day in days:
        start, end = reported_before(day), reported_before(day + timedelta(1))
        latest = balances[start:end] or balances[max(0, start - 1) : start]
        empty += day in point.season_in_force and any(not stock for _, stock in latest)
    return empty
