"""The append-only ledger, and the one function that derives stock and use from it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from enum import StrEnum

from core.stock.stock_point import StockPoint
from core.terms.quantity import ZERO
from core.terms.values import value

JUMP_SHARE = Decimal("0.1")
"""A count above the expected stock by more than this share of the store suggests a delivery."""
JUMP_MEMORY = timedelta(days=28)
"""A store of unknown size is taken to be as large as its highest count over this long."""
SLIP_WITHIN = timedelta(minutes=30)
"""A count that another follows this soon, with no entry between, was a slip."""

MOVEMENT_TIME = time(12)
_DAY = timedelta(days=1)


class Kind(StrEnum):
    COUNT = "count"
    RECEIPT = "receipt"
    USE = "use"
    LOSS = "loss"
    TRANSFER_IN = "transfer_in"
    TRANSFER_OUT = "transfer_out"


TRANSFERS = (Kind.TRANSFER_OUT, Kind.TRANSFER_IN)
_ADDS_STOCK = (Kind.RECEIPT, Kind.TRANSFER_IN)


@value
class Entry:
    kind: Kind
    quantity: Decimal
    """Below 0, a receipt is a return to the supplier and use is a return from the road."""
    at: datetime
    in_count: bool = False
    """Told after a count that already holds it. It stands just before that count."""

    @property
    def change(self) -> Decimal:
        """What a movement does to the stock. Meaningless for a count."""
        return self.quantity if self.kind in _ADDS_STOCK else -self.quantity


@value
class Ledger:
    """What a stock point's entries add up to. Dates are the site's own."""

    entries: tuple[Entry, ...]
    last_count: Entry | None
    since_count: tuple[Entry, ...]
    use: dict[date, float]
    """A missing day is unknown, not zero. Counting error can make a day negative."""
    stocked_out: frozenset[date]
    """Days leading up to an empty store, on which demand may have been more than use."""
    intervals: tuple["Interval", ...] = ()

    @property
    def on_hand(self) -> Decimal | None:
        if self.last_count is None:
            return None
        stock = self.last_count.quantity
        for entry in self.since_count:
            stock += entry.change
        return max(ZERO, stock)

    def balances(self) -> list[tuple[Entry, Decimal]]:
        """On hand after each entry, from the first count on."""
        balances, stock = [], None
        for entry in without_slips(self.entries):
            if entry.kind is Kind.COUNT:
                stock = entry.quantity
            elif stock is None:
                continue
            else:
                stock += entry.change
            balances.append((entry, max(ZERO, stock)))
        return balances


@dataclass(slots=True)
class Interval:
    """From one count to the next."""

    opening: Entry
    closing: Entry
    movements: list[Entry]
    unreported_use: Decimal
    is_jump: bool = False
    """A delivery must have come that nobody reported, so its use is not known."""


def replay(point: StockPoint, entries: Iterable[Entry]) -> Ledger:
    """Stock and use from the entries in force, given oldest first."""
    entries = tuple(entries)
    intervals: list[Interval] = []
    movements: list[Entry] = []
    last_count = None
    count = Kind.COUNT  # looking a member up is slow, and this is the daily check's inner loop
    for entry in without_slips(entries):
        if entry.kind is not count:
            movements.append(entry)
            continue
        if last_count:
            expected = last_count.quantity
            for movement in movements:
                expected += movement.change
            intervals.append(Interval(last_count, entry, movements, expected - entry.quantity))
        last_count, movements = entry, []
    _mark_jumps(point, intervals)
    use, stocked_out = _daily_use(point, entries, intervals)
    since_count = tuple(movements) if last_count else ()
    return Ledger(entries, last_count, since_count, use, stocked_out, tuple(intervals))


def without_slips(entries: Iterable[Entry]) -> list[Entry]:
    """The half hour runs from the first count, or a gauge's steady stream would be one slip."""
    kept: list[Entry] = []
    first, count = None, Kind.COUNT
    for entry in entries:
        if entry.kind is not count:
            first = None
        elif first and entry.at - first <= SLIP_WITHIN:
            kept.pop()
        else:
            first = entry.at
        kept.append(entry)
    return kept


def _daily_use(
    point: StockPoint, entries: Iterable[Entry], intervals: list[Interval]
) -> tuple[dict[date, float], frozenset[date]]:
    """Reported use stays on its day, unless a count showed it first. The rest is spread evenly."""
    use: dict[date, float] = {}
    stocked_out: set[date] = set()
    spread: set[int] = set()
    zone, used = point.site.zone, Kind.USE
    end = intervals[0].opening.at.astimezone(zone).date() if intervals else date.min
    for interval in intervals:
        first, end = end, interval.closing.at.astimezone(zone).date()
        if interval.is_jump:
            continue
        total = interval.unreported_use
        for entry in interval.movements:
            if entry.in_count and entry.kind is used:
                total += entry.quantity
                spread.add(id(entry))
        length = end - first
        days = [first] if length <= _DAY else [first + timedelta(n) for n in range(length.days)]
        share = float(total) / len(days)
        for day in days:
            use[day] = use.get(day, 0.0) + share
        if not interval.closing.quantity:
            stocked_out.update(days)
    for entry in entries:
        if entry.kind is used and id(entry) not in spread:
            day = entry.at.astimezone(zone).date()
            use[day] = use.get(day, 0.0) + float(entry.quantity)
    return use, frozenset(stocked_out)


def placed_on(point: StockPoint, kind: Kind, day: date) -> datetime:
    """An entry with a date and no time: a count is at `count_by`, and a movement at noon."""
    return point.site.moment(day, point.count_by if kind is Kind.COUNT else MOVEMENT_TIME)


def store_size(point: StockPoint) -> Decimal | None:
    """The capacity or, without one, the highest S that the settings give."""
    if point.capacity:
        return point.capacity
    if point.level_table and point.policy_in_force == "seasonal":
        highest = max(target for _, target in point.level_table.levels.values())
        return point.in_own_unit(highest, point.level_table.measure)
    return point.target_level


def _mark_jumps(point: StockPoint, intervals: list[Interval]) -> None:
    size = store_size(point)
    for index, interval in enumerate(intervals):
        if interval.unreported_use < ZERO:
            tolerance = JUMP_SHARE * (size or _highest_recent_count(intervals, index))
            if interval.unreported_use < -tolerance and index + 1 < len(intervals):
                _claim_late_receipt(interval, intervals[index + 1], tolerance)
            interval.is_jump = interval.unreported_use < -tolerance


def _claim_late_receipt(jump: Interval, following: Interval, tolerance: Decimal) -> None:
    """A delivery texted just after the count that includes it would otherwise pass for use."""
    for receipt in (e.quantity for e in following.movements if e.kind is Kind.RECEIPT):
        explains_jump = jump.unreported_use + receipt >= -tolerance
        never_showed_up = following.unreported_use - receipt >= -tolerance
        if explains_jump and never_showed_up:
            jump.unreported_use += receipt
            following.unreported_use -= receipt
            return


def _highest_recent_count(intervals: list[Interval], index: int) -> Decimal:
    closing = intervals[index].closing
    highest = closing.quantity
    while index >= 0 and intervals[index].opening.at >= closing.at - JUMP_MEMORY:
        highest = max(highest, intervals[index].opening.quantity)
        index -= 1
    return highest
