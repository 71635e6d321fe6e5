"""The figures of a weekly summary, a row a stock point, and the workbook of them all."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

from core.advice.ahead import next_levels, next_order
from core.advice.glance import Glance
from core.advice.standing import Standing
from core.policies.policy import Levels
from core.stock.account import Account, account
from core.stock.orders import Order, OrderState
from core.stock.stock_point import StockPoint
from core.stock.week import Week, week_of
from data.sheets.export.writing import Export, workbook_of
from data.store import Store

_WEEK = timedelta(days=7)
_MONTH = timedelta(days=30)
_ORDERS_AHEAD_DAYS = 14


@dataclass(frozen=True, slots=True)
class WeeklyRow:
    glance: Glance
    today: date
    week: Week
    week_before: Week
    orders_placed: int
    open_orders: tuple[Order, ...]
    next_order: tuple[date, Decimal] | None
    rise: tuple[date, Decimal, Decimal] | None
    """The day within a week on which R goes up, with the new R and S."""
    uncapped_target: Decimal | None
    month: Account
    """Of the last 30 days."""

    @property
    def point(self) -> StockPoint:
        return self.glance.point

    @property
    def late_orders(self) -> list[Order]:
        return [order for order in self.open_orders if order.due < self.today]


def weekly_row(
    store: Store, point: StockPoint, monday: date, now: datetime, for_supplier: bool = False
) -> WeeklyRow:
    """A supplier does not see the orders that were placed with another."""

    def seen(orders: Sequence[Order]) -> tuple[Order, ...]:
        return tuple(o for o in orders if not for_supplier or o.supplier_id == point.supplier_id)

    standing, site = store.standing(point, now, _MONTH.days - 28), point.site
    ledger = standing.ledger
    installed = site.day(store.facts.time("created_at") or now)
    placed = store.orders.placed_between(point.id, site.moment(monday), site.moment(monday + _WEEK))
    return WeeklyRow(
        Glance.at(standing),
        standing.day,
        week_of(point, ledger, monday, installed),
        week_of(point, ledger, monday - _WEEK, installed),
        sum(order.state is not OrderState.CANCELLED for order in seen(placed)),
        seen(standing.open_orders),
        next_order(standing, _ORDERS_AHEAD_DAYS),
        _rise(standing),
        standing.levels.uncapped_target if isinstance(standing.levels, Levels) else None,
        account(ledger, now - _MONTH, now),
    )


def workbook(rows: Sequence[WeeklyRow]) -> bytes:
    cells = (list(_cells(row).values()) for row in rows)
    return workbook_of([Export("week", list(_cells(rows[0])), cells)])


def _rise(standing: Standing) -> tuple[date, Decimal, Decimal] | None:
    day, levels = next_levels(standing, _WEEK.days) or (standing.day, None)
    if not isinstance(levels, Levels):
        return None
    before = standing.levels
    if isinstance(before, Levels) and levels.reorder_point <= before.reorder_point:
        return None
    return day, levels.reorder_point, levels.target_level


def _cells(row: WeeklyRow) -> dict[str, object]:
    glance, point, week = row.glance, row.point, row.week
    due, quantity = row.next_order or (None, None)
    rises_on, next_low, next_high = row.rise or (None, None, None)
    return {
        "site": point.site.name,
        "product": point.product,
        "unit": point.unit,
        "condition": glance.condition.replace("_", " "),
        "on_hand": glance.on_hand,
        "on_order": glance.on_order,
        "reorder_point": glance.reorder_point,
        "target_level": glance.target_level,
        "uncapped_target": row.uncapped_target,
        "used": week.used,
        "used_week_before": row.week_before.used,
        "days_of_unknown_use": week.unknown_days,
        "received": week.received,
        "received_week_before": row.week_before.received,
        "lost": week.lost,
        "unexplained_30_days": row.month.unexplained,
        "days_at_zero": week.days_at_zero,
        "counts_due": week.counts_due,
        "counts_on_time": week.counts_on_time,
        "orders_placed": row.orders_placed,
        "orders_open": len(row.open_orders),
        "orders_late": len(row.late_orders),
        "next_order_on": due,
        "next_order": quantity,
        "levels_rise_on": rises_on,
        "next_reorder_point": next_low,
        "next_target_level": next_high,
    }
