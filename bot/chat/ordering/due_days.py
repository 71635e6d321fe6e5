"""When an order comes: its supplier confirms the day, or they or a supervisor move it."""

from datetime import date, timedelta

from bot.chat.events import Event, Pressed, Said
from bot.chat.lookup import id_argument, order_number
from bot.chat.ordering.notices import about, follow_up, redraw, sheet_of, supplier_buttons, tell
from bot.chat.ordering.placing import order_in_scope, require_open, too_late
from bot.chat.turn import RefusalError, Turn
from bot.language.dates import day_ahead
from bot.wording import lines, say
from bot.work.audience import deciders, operators, suppliers
from bot.work.buttons import button, in_rows
from core.stock.orders import Order, OrderState
from core.stock.people import SUPERVISORS, SUPPLIERS, Roles
from core.stock.stock_point import StockPoint

_DAYS_OFFERED = (-2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 10, 14)  # from the day due
_FURTHEST = timedelta(days=730)


def move(turn: Turn[Said], words: str) -> None:
    number, when = order_number(turn, words)
    if number is None or not when:
        raise RefusalError(say("orders.due_usage"))
    point, before = _open_order(turn, number, SUPERVISORS | SUPPLIERS)
    due = day_ahead(when, point.site.day(turn.at), turn.person.language)
    if due is None:
        raise RefusalError(say("orders.no_day", typed=when[:40]))
    order = _set_due(turn, point, before, due)
    is_supervisor = turn.person.is_among(SUPERVISORS, point)
    turn.reply(
        lines(
            about(point, order, "orders.now_due"),
            None if point.delivery_days.include(due, point.country) else say("orders.unusual_day"),
            too_late(turn, turn.store.points.get(point.id)) if is_supervisor else None,
        )
    )


def confirm(turn: Turn[Pressed], arguments: list[str]) -> None:
    point, before = _open_order(turn, id_argument(arguments), SUPPLIERS)
    try:
        due = date.fromisoformat(arguments[1])
    except (IndexError, ValueError):
        raise RefusalError(say("conversation.old_button")) from None
    order = _set_due(turn, point, before, due)
    turn.replace(about(point, order, "orders.confirmed"), supplier_buttons(order))


def confirm_all(turn: Turn[Pressed], arguments: list[str]) -> None:
    store, (point, first) = turn.store, order_in_scope(turn, id_argument(arguments), SUPPLIERS)
    for order in store.orders.in_batch(first.batch):
        is_ahead = order.due >= point.site.day(turn.now)
        if order.state is OrderState.OPEN and is_ahead and not order.confirmed:
            store.orders.confirm(order, order.due, turn.at, turn.person.name)
    turn.replace(*sheet_of(store, redraw(store, first)))


def offer_dates(turn: Turn[Pressed], arguments: list[str]) -> None:
    point, order = _open_order(turn, id_argument(arguments), SUPPLIERS)
    today = point.site.day(turn.now)
    days = [max(order.due, today) + timedelta(offset) for offset in _DAYS_OFFERED]
    choices = [
        button(say("orders.date_button", day=day), "due", order.id, day)
        for day in days
        if day >= today and point.delivery_days.include(day, point.country)
    ]
    turn.keeps_pressed = bool(arguments[1:])  # a list of orders keeps its other buttons
    turn.replace(about(point, order, "orders.which_date"), in_rows(choices))


def _set_due(turn: Turn[Event], point: StockPoint, before: Order, due: date) -> Order:
    store, today = turn.store, point.site.day(turn.at)
    if not today <= due <= today + _FURTHEST:
        raise RefusalError(say("orders.past_date", due=due))
    is_firm = turn.person.is_among(SUPPLIERS, point)
    if due == before.due and (before.confirmed or not is_firm):
        return before
    order = store.orders.confirm(before, due, turn.at, turn.person.name, is_firm)
    if due == before.due:  # a plain confirmation is no news; /orders shows it
        redraw(store, order)
        return order
    news = about(point, order, "orders.moved", by=turn.person.name, was=before.due)
    follow_up(turn, point, order, news)
    site = store.points.get(point.id)
    people = [*deciders(store, site, turn.now), *operators(store, site, turn.now)]
    tell(turn, people, news, suppliers(store, point))
    return order


def _open_order(turn: Turn[Event], order_id: int | None, roles: Roles) -> tuple[StockPoint, Order]:
    point, order = order_in_scope(turn, order_id, roles)
    require_open(point, order, turn.at)
    return point, order
