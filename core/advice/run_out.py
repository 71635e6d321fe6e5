"""Whether stock lasts until help can come. It looks at dates, where R looks at the position."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import ROUND_FLOOR, Decimal
from itertools import pairwise

from core.advice.standing import Standing
from core.forecasting.weather import MARGIN
from core.policies.policy import Levels
from core.stock.stock_point import Site
from core.terms.quantity import ZERO

_DAY = timedelta(days=1)
_ALWAYS_WORSE = timedelta(days=2)
_NEVER_WORSE = timedelta(hours=12)
_FURTHEST_DAYS = 366


@dataclass(frozen=True, slots=True)
class RunOut:
    at: datetime
    order_due: date | None
    """Of the order that comes too late. None where a new order would."""

    def is_clearly_worse_than(self, warned: "RunOut", now: datetime) -> bool:
        """Two days sooner, or in half the time that was left, or help comes two days later."""
        sooner = warned.at - max(self.at, now)
        if sooner >= max(_NEVER_WORSE, min(_ALWAYS_WORSE, (warned.at - now) / 2)):
            return True
        if self.order_due and warned.order_due:
            return self.order_due - warned.order_due >= _ALWAYS_WORSE
        return bool(warned.order_due and not self.order_due and self.at > now)


def expected_course(
    standing: Standing, until: datetime, pace: float = 1.0
) -> list[tuple[datetime, float]]:
    """The corners of the stock's expected line, from its last report on. It may pass below 0.

    Use goes on as expected, times `pace`. An order arrives
    on its due day. An overdue one is not counted on, since nobody knows when it will come.
    """
    if standing.on_hand is None:
        return []
    point, stock = standing.point, float(standing.on_hand)
    at = max(standing.last_reported or standing.at, standing.at - timedelta(_FURTHEST_DAYS))
    course = [(at, stock)]
    season, arriving = point.season_in_force, defaultdict[datetime, Decimal](Decimal)
    for order in standing.orders_on_time:
        arriving[_arrival(standing, order.due)] += order.outstanding
    for end in _steps(point.site, at, until, arriving):
        if (day := point.site.day(at)) in season:
            stock -= pace * standing.use_expected(day) * ((end - at) / _DAY)
        course.append((at := end, stock))
        if at in arriving:
            stock = max(stock, 0.0) + float(arriving[at])
            course.append((at, stock))
    return course


def run_out(standing: Standing, pace: float = 1.0) -> RunOut | None:
    """When stock ends, if that is before an open order is due or, with none, a new one."""
    if not standing.in_season:
        return None
    late = [order.due for order in standing.open_orders if order.due < standing.day]
    dues = sorted(order.due for order in standing.orders_on_time)
    lead_time = standing.due_if_ordered - standing.day
    horizon = _arrival(standing, dues[-1]) if dues else standing.at + lead_time
    course = expected_course(standing, horizon, pace * (MARGIN if standing.response else 1))
    for (start, before), (end, after) in pairwise(course):
        if after < 0 <= before:
            at = start + (end - start) * (before / (before - after))
            too_late = [due for due in dues if _arrival(standing, due) >= at]
            return RunOut(at, min([*late, *too_late], default=None))
    return None


def is_put_off(standing: Standing, warned: RunOut) -> bool:
    """Whether the stock itself, by a delivery or a count, now clearly outlasts that warning."""
    until = max(warned.at, standing.at) + _NEVER_WORSE
    course = expected_course(replace(standing, open_orders=()), until)
    return bool(course) and course[-1][1] >= 0


def can_spare(standing: Standing) -> Decimal:
    """What it can give away, in whole units, and still have more than its own R on hand."""
    course = expected_course(standing, standing.at)
    if not course or not isinstance(standing.levels, Levels) or run_out(standing):
        return ZERO
    surplus = Decimal(course[-1][1]) - standing.levels.reorder_point
    whole = surplus.to_integral_value(ROUND_FLOOR)
    return max(ZERO, whole - 1 if whole == surplus else whole)


def _arrival(standing: Standing, due: date) -> datetime:
    """At the time of day of the morning count, since the hour of a delivery is not known."""
    point = standing.point
    return max(point.site.moment(due, point.count_by), standing.at + timedelta(seconds=1))


def _steps(
    site: Site, start: datetime, until: datetime, arrivals: Iterable[datetime]
) -> list[datetime]:
    """Each midnight and arrival after the start, and then the end."""
    first, last = site.day(start), site.day(until)
    days = range(1, min((last - first).days, 2 * _FURTHEST_DAYS) + 1)
    midnights = [site.moment(first + timedelta(n)) for n in days]
    return sorted({step for step in (*midnights, *arrivals, until) if start < step <= until})
