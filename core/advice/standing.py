"""Where a stock point stands at a moment: the figures behind every status, prompt and chart."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from math import inf

from core.advice.levels import levels_for, levels_on
from core.advice.room import certain_use
from core.advice.suggestion import Suggestion, suggest_order
from core.forecasting.expectations import by_the_weather, storm_use
from core.forecasting.history import History
from core.forecasting.weather import Response
from core.policies.policy import Levels, NoLevels
from core.stock.deliveries import due_at, due_on
from core.stock.ledger import Kind, Ledger
from core.stock.orders import Order
from core.stock.stock_point import StockPoint
from core.stock.tanker import left_after
from core.terms.quantity import ZERO
from core.terms.reasons import because

RATE_WINDOWS_DAYS = (7, 28)
"""A whole week, so that no weekday weighs more; four where last week has no data."""
_LAST_BUSY_HOUR = 20


@dataclass(frozen=True)
class Standing:
    point: StockPoint
    at: datetime
    ledger: Ledger
    history: History
    open_orders: tuple[Order, ...] = ()
    last_order_on: date | None = None
    response: Response | None = None
    """To the weather, where `history` has an outlook."""
    tanker_holds: tuple[Decimal, ...] = ()
    """The other products' loads on the tanker that would bring its order."""

    @cached_property
    def day(self) -> date:
        return self.point.site.day(self.at)

    @property
    def in_season(self) -> bool:
        return self.day in self.point.season_in_force

    @property
    def on_hand(self) -> Decimal | None:
        return self.ledger.on_hand

    @property
    def counted_at(self) -> datetime | None:
        return self.ledger.last_count.at if self.ledger.last_count else None

    @property
    def on_order(self) -> Decimal:
        return sum((order.outstanding for order in self.open_orders), ZERO)

    @property
    def orders_on_time(self) -> list[Order]:
        return [order for order in self.open_orders if order.due >= self.day]

    @cached_property
    def due_if_ordered(self) -> date:
        """Of an order placed now or, where orders have their days, at the next chance."""
        point = self.point
        day = point.order_days.first_from(self.day, point.country)
        return due_at(point, self.at) if day == self.day else due_on(point, day)

    @property
    def position(self) -> Decimal | None:
        return None if self.on_hand is None else self.on_hand + self.on_order

    @cached_property
    def levels(self) -> Levels | NoLevels:
        return levels_for(self.point, self.history, self.day, self.due_if_ordered, self._day_gone)

    def levels_ahead(self, day: date) -> Levels | NoLevels:
        """A learning policy's are not known beforehand, so today's stand in for them."""
        if self.point.learns and self.in_season and day in self.point.season_in_force:
            return self.levels
        return levels_on(self.point, self.history, day)

    @cached_property
    def suggestion(self) -> Suggestion:
        free = left_after(self.point.compartments, self.tanker_holds)
        point = replace(self.point, compartments=free) if self.tanker_holds else self.point
        found = suggest_order(point, self.levels, self.position, self.last_order_on, self.on_hand)
        if not (found.due and self.tanker_holds):
            return found
        if not free:
            return Suggestion(True, ZERO, (found.reasons[0], because("order.tanker_is_full")))
        return replace(found, reasons=(*found.reasons, because("order.shares_tanker")))

    @property
    def room(self) -> Decimal | None:
        """For an order placed now, on its due day."""
        point, on_hand = self.point, self.on_hand or ZERO
        if point.capacity is None:
            return None
        use = certain_use(point, self.history, self.day, self.due_if_ordered, self._day_gone)
        return max(ZERO, point.capacity - max(ZERO, on_hand - use) - self.on_order)

    @cached_property
    def last_reported(self) -> datetime | None:
        """Use up to here is in the figure on hand. Later use has to be estimated."""
        told = (e.at for e in reversed(self.ledger.entries) if e.kind in (Kind.COUNT, Kind.USE))
        return next(told, None)

    @property
    def _day_gone(self) -> float:
        """The share of today's use that the figure on hand may hold, at most."""
        if self.last_reported is None or self.point.site.day(self.last_reported) < self.day:
            return 0.0
        hour = (self.last_reported - self.point.site.moment(self.day)) / timedelta(hours=1)
        return min(1.0, hour / _LAST_BUSY_HOUR)

    @cached_property
    def daily_use(self) -> float | None:
        """The recent rate of use. Today is not over, so it can raise the rate but not lower it."""
        for days in RATE_WINDOWS_DAYS:
            known = self.history.known(self.day, days)
            if len(known):
                total, today = float(known.sum()), self.ledger.use.get(self.day, 0)
                return max(total / len(known), (total + today) / (len(known) + 1))
        return None

    def use_expected(self, day: date) -> float:
        """By the weather, or else at the recent rate with any storm announced on top."""
        if (by_weather := by_the_weather(self.history, day)) is not None:
            return by_weather
        return (self.daily_use or 0.0) + storm_use(self.point, self.history, day, day)

    @property
    def days_of_cover(self) -> float | None:
        """How long the stock on hand lasts at the recent rate. None without stock or use known."""
        if self.on_hand is None or not self.daily_use:
            return None
        return float(self.on_hand) / self.daily_use


def on_one_tanker(standings: Sequence[Standing]) -> list[Standing]:
    """Of one site and supplier. What is ordered goes first, then what would run out first."""
    due = standings[0].due_if_ordered
    holds = [o.outstanding for standing in standings for o in standing.open_orders if o.due == due]
    shared = []
    for standing in sorted(standings, key=_lasts):
        shared.append(standing := replace(standing, tanker_holds=tuple(holds)))
        holds += [standing.suggestion.quantity] if standing.suggestion.quantity else []
    return shared


def _lasts(standing: Standing) -> tuple[float, float, int]:
    """In days, or else as a share of R."""
    position, levels = float(standing.position or 0), standing.levels
    low = float(levels.reorder_point) if isinstance(levels, Levels) else 0
    days = position / standing.daily_use if standing.daily_use else inf
    return days, position / (low or inf), standing.point.id
