"""From a command's words or a button's arguments to stock points within the person's scope."""

import re
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from functools import partial

from bot.chat.events import Event
from bot.chat.turn import RefusalError, Turn
from bot.language.keywords import KnownNames, leading
from bot.wording import say
from core.stock.people import ANYONE, Roles
from core.stock.selection import SelectionError
from core.stock.stock_point import StockPoint
from core.terms.quantity import LARGEST_QUANTITY, exact

_MOST_CANDIDATES, _MOST_WORDS = 8, 12
_ORDER_NUMBER = re.compile(r"#? ?(\d+)(?:-[^\W\d]+|[.,:])?(?!\S)")
_LONGEST_ID = 18  # digits that fit SQLite's integers


def points_named(
    turn: Turn[Event], words: str, roles: Roles = ANYONE, *, archived_too: bool = False
) -> list[StockPoint]:
    """At least one. What lies outside the scope is refused as if it did not exist."""
    grants = turn.person.grants_as(roles)
    select = partial(turn.store.points.select, grants=grants, archived_too=archived_too)
    try:
        points = select(words)
    except SelectionError as error:
        if names := bare_names(turn, words):
            with suppress(SelectionError):
                return select(names)
        key = "conversation.did_you_mean" if error.candidates else "conversation.nothing_named"
        raise RefusalError(say(key, typed=error.typed[:80], candidates=error.candidates)) from error
    if not points:
        raise RefusalError(say("conversation.no_points"))
    return points


def bare_names(turn: Turn[Event], words: str) -> str:
    """The names among the words, without their endings and the small words around them.

    Someone else's site is no form of one's own, as `Bergen` could be of `Berg`.
    """
    points = turn.store.points
    names = {
        word for word in words.split()[:_MOST_WORDS] if points.at_site(word, archived_too=True)
    }
    for point in points.within(turn.person.grants, archived_too=True):
        names |= {point.site.name, *point.site.former_names, point.site.region, point.supplier}
        names |= {point.product, *point.aliases, *point.former_names}
    return KnownNames(names).within(words, turn.person.language)


def with_english_kind(turn: Turn[Event], words: str) -> str:
    """`region Geel` for `regio Geel`."""
    kind, name = leading("kinds", words, turn.person.language)
    return f"{kind} {name}".strip()


def order_number(turn: Turn[Event], words: str) -> tuple[int | None, str]:
    """From `12`, `#12`, `order no. 12` or `12-es` at the start, with the words after it."""
    words = leading("before_order_number", words, turn.person.language)[1]
    typed = _ORDER_NUMBER.match(words)
    if typed is None:
        return None, words
    rest = leading("before_order_number", words[typed.end() :].strip(), turn.person.language)[1]
    return whole_number(typed[1]), rest


def point_named(
    turn: Turn[Event], words: str, roles: Roles = ANYONE, *, archived_too: bool = False
) -> StockPoint:
    first, *others = points = points_named(turn, words, roles, archived_too=archived_too)
    if others:
        names = [f"{point.site.name} {point.product}" for point in points[:_MOST_CANDIDATES]]
        more = ["…"] if len(points) > _MOST_CANDIDATES else []
        raise RefusalError(say("conversation.which_one", candidates=names + more))
    return first


def point_in_scope(turn: Turn[Event], point_id: int, roles: Roles = ANYONE) -> StockPoint:
    point = turn.store.points.find(point_id)
    if point is None or not turn.person.is_among(roles, point):
        raise RefusalError(say("conversation.not_yours"))
    return point


def whole_number(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) <= _LONGEST_ID else None


def id_argument(arguments: list[str], index: int = 0) -> int:
    """A button's argument that must be a whole number."""
    number = whole_number(arguments[index]) if index < len(arguments) else None
    if number is None:
        raise RefusalError(say("conversation.old_button"))
    return number


def quantity_argument(arguments: list[str], index: int) -> Decimal:
    try:
        quantity = Decimal(arguments[index])
        if 0 < quantity <= LARGEST_QUANTITY and quantity == exact(quantity, places=6):
            return quantity
    except (IndexError, InvalidOperation):
        pass
    raise RefusalError(say("conversation.old_button"))
