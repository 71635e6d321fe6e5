"""`/order`, `/cancel` and `/close`."""

import re
from decimal import Decimal

from bot.alerts.prompt_messages import passed_on
from bot.chat.events import Said
from bot.chat.lookup import order_number, point_named
from bot.chat.ordering.beyond_room import place_or_ask
from bot.chat.ordering.placing import end, order_in_scope, require_open
from bot.chat.turn import RefusalError, Turn
from bot.language.reading import unit_called
from bot.wording import lines, say, say_about
from core.stock.orders import OrderState
from core.stock.people import SUPERVISORS
from core.stock.stock_point import StockPoint
from core.terms.names import name_key
from core.terms.quantity import LARGEST_QUANTITY, exact
from core.terms.units import KNOWN_UNITS, convert, unit_named

_ORDER = re.compile(r"(?P<where>.*?)\s*(?<!\S)(?P<number>[-−+]?[\d.,]*\d)\s*(?P<unit>[^\s\d]\S*)?")
_DECIMAL = re.compile(r"\d{1,15}([.,]\d{1,6})?")
_THOUSANDS = re.compile(r"(?!0)\d{1,3}[.,]\d{3}")


def order(turn: Turn[Said], words: str) -> None:
    match = _ORDER.fullmatch(" ".join(words.split()))
    if match is None or _is_only_a_name(turn, words):
        raise RefusalError(say("orders.usage"))
    point = point_named(turn, match["where"], SUPERVISORS)
    called = unit_called(match["unit"] or "", turn.person.language)
    is_own = name_key(match["unit"] or "") == name_key(point.unit)
    unit = called if called in KNOWN_UNITS and not is_own else match["unit"]
    quantity = _in_own_unit(point, _number(match["number"]), unit)
    place_or_ask(turn, point, quantity, from_prompt=False)


def cancel(turn: Turn[Said], words: str) -> None:
    _end(turn, words, OrderState.CANCELLED, "orders.cancel_usage")


def close(turn: Turn[Said], words: str) -> None:
    _end(turn, words, OrderState.CLOSED, "orders.close_usage")


def _end(turn: Turn[Said], words: str, state: OrderState, usage: str) -> None:
    order_id, rest = order_number(turn, words)
    if order_id is None or rest:
        raise RefusalError(say(usage))
    point, found = order_in_scope(turn, order_id, SUPERVISORS)
    require_open(point, found, turn.at)
    turn.reply(lines(end(turn, point, found, state), passed_on(turn.store, point)))


def _is_only_a_name(turn: Turn[Said], words: str) -> bool:
    """`/order Pier gasohol 95` has no quantity, though it ends in a number."""
    typed = name_key(words).split()
    grants = turn.person.grants_as(SUPERVISORS)
    try:
        points = turn.store.points.select(" ".join(typed[:-1]), grants)
    except ValueError:
        return False
    names = (name for point in points for name in (point.site.name, point.product, *point.aliases))
    return any(name_key(name).split()[-2:] == typed[-2:] for name in names)


def _number(text: str) -> Decimal:
    if _THOUSANDS.fullmatch(text):
        whole, fraction = re.sub("[.,]", "", text), Decimal(text.replace(",", "."))
        raise RefusalError(say("orders.two_readings", typed=text, whole=whole, fraction=fraction))
    quantity = Decimal(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else None
    if not quantity or quantity > LARGEST_QUANTITY:
        raise RefusalError(say("orders.bad_quantity", typed=text[:30]))
    return quantity


def _in_own_unit(point: StockPoint, amount: Decimal, typed_unit: str | None) -> Decimal:
    units = {name_key(unit): unit for unit in (*KNOWN_UNITS, point.unit)}
    unit = units.get(name_key(unit_named(typed_unit) if typed_unit else point.unit))
    quantity = convert(amount, unit, point.unit, point.density) if unit else None
    if quantity is None or not exact(quantity, places=6):
        raise RefusalError(say_about(point, "orders.bad_unit", typed=(typed_unit or "")[:30]))
    return exact(quantity, places=6)
