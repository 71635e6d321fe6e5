"""The delivery calendar: when an order can be placed, when it comes, and what it must cover."""

from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from core.stock.stock_point import StockPoint
from core.terms.calendar import EVERY_DAY, Weekdays

_DAY = timedelta(days=1)


class Cover(NamedTuple):
    """Days from the one on which an order is placed."""

    lead: int
    """Until it comes."""
    days: int
    """Until the next chance to order can bring more."""


class _Calendar(NamedTuple):
    """All that a cover depends on, which most stock points of a network have in common."""

    lead_days: int
    delivery_days: Weekdays
    order_days: Weekdays
    country: str

    @classmethod
    def of(cls, point: StockPoint) -> "_Calendar":
        return cls(point.lead_time_days, point.delivery_days, point.order_days, point.country)

    def due_on(self, day: date) -> date:
        return self.delivery_days.first_from(day + timedelta(self.lead_days), self.country)


def due_on(point: StockPoint, day: date) -> date:
    """The due day of an order placed in time on that day."""
    return _Calendar.of(point).due_on(day)


def due_at(point: StockPoint, moment: datetime) -> date:
    """The due day of an order placed at that moment."""
    local = moment.astimezone(point.site.zone)
    is_late = point.order_by is not None and local.time() > point.order_by
    return due_on(point, local.date() + _DAY if is_late else local.date())


def cover(point: StockPoint, day: date) -> Cover:
    """A chance to order is an order day on which a count tells what is needed."""
    return _cover(_Calendar.of(point), point.count_days, day)


def extra_wait_days(point: StockPoint, day: date) -> int:
    """By which its cover is longer than with orders and deliveries on every day."""
    if point.order_days == point.delivery_days == EVERY_DAY:
        return 0
    return _cover(_Calendar.of(point), EVERY_DAY, day).days - point.lead_time_days - 1


@lru_cache(maxsize=1024)
def _cover(calendar: _Calendar, count_days: Weekdays, day: date) -> Cover:
    order_days, country = calendar.order_days, calendar.country
    has_own_days = len(order_days.days) < 7
    due, chance = calendar.due_on(day), day
    while calendar.due_on(chance) <= due:
        counted = count_days.first_from(chance + _DAY, country)
        chance = order_days.first_from(chance + _DAY if has_own_days else counted, country)
    return Cover((due - day).days, (calendar.due_on(chance) - day).days)
