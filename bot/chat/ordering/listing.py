"""`/orders`: the open orders in one's scope, or one order with all that happened to it."""

from datetime import date
from decimal import Decimal

from bot.chat.events import Said
from bot.chat.lookup import order_number, points_named
from bot.chat.ordering.notices import about, supplier_buttons
from bot.chat.ordering.placing import order_in_scope
from bot.chat.turn import Turn
from bot.wording import Phrase, lines, say, say_about
from core.stock.orders import Order, OrderState
from core.stock.people import ANYONE, SUPPLIERS
from core.stock.stock_point import StockPoint
from data.orders import OrderChange

_MOST_LISTED = 100


def orders(turn: Turn[Said], words: str) -> None:
    order_id, rest = order_number(turn, words)
    if order_id and not rest:
        _detail(turn, *order_in_scope(turn, order_id, ANYONE))
        return
    in_scope = turn.store.orders.within(turn.person.grants, only_open=True)
    points = {order.point_id: turn.store.points.get(order.point_id) for order in in_scope}
    if words:
        points = {point.id: point for point in points_named(turn, words)}
    found = sorted((o for o in in_scope if o.point_id in points), key=lambda o: (o.due, o.id))
    if not found:
        turn.reply(say("orders.none"))
        return
    left_out = len(found) - _MOST_LISTED
    turn.reply(
        lines(
            say("orders.list", n=len(found)),
            [_line(turn, points[order.point_id], order) for order in found[:_MOST_LISTED]],
            "",
            say("orders.more", n=left_out) if left_out > 0 else None,
            say("orders.detail_hint", id=found[0].id),
        )
    )


def _line(turn: Turn[Said], point: StockPoint, order: Order) -> Phrase:
    is_late = order.due < point.site.day(turn.now)
    timing = "late" if is_late else "confirmed" if order.confirmed else "due"
    return about(
        point,
        order,
        "orders.part_line" if order.received else "orders.line",
        when=say(f"orders.timing.{timing}", due=order.due),
    )


def _detail(turn: Turn[Said], point: StockPoint, order: Order) -> None:
    changes = [_change(point, change) for change in turn.store.orders.changes(order.id)]
    can_answer = order.state is OrderState.OPEN and turn.person.is_among(SUPPLIERS, point)
    turn.reply(
        lines(about(point, order, "orders.detail"), "", changes),
        supplier_buttons(order) if can_answer else (),
    )


def _change(point: StockPoint, change: OrderChange) -> Phrase:
    is_date = change.change in ("confirmed", "moved")
    return say_about(
        point,
        f"orders.changes.{change.change}",
        at=change.at.astimezone(point.site.zone),
        by=change.by,
        detail=date.fromisoformat(change.detail) if is_date else Decimal(change.detail),
    )
