"""The stock sheet's columns as they are typed, and those that matter to a stock point."""

import re
from collections.abc import Sequence
from functools import cache

from bot.chat.turn import RefusalError
from bot.language.lexemes import folded
from bot.wording import ENGLISH, as_text, say
from core.stock.stock_point import FUEL_POLICIES, StockPoint
from core.terms.names import name_key, nearest_name
from core.terms.reasons import Reason
from core.terms.units import CUBIC_METRES_IN
from data.sheets.network.settings import SETTINGS, called

_LONGEST_NAME_WORDS = 5
_BEFORE_A_FIGURE = re.compile(r"([\u0e01-\u0e4e]+)(\d.*)")
_BY_POLICY = {
    "fixed": ("reorder_point", "target_level"),
    "seasonal": ("surface_m2", "spread_g_m2"),
    "consignment": ("cycle_days",),
    "auto": ("service_level",),
    **dict.fromkeys(FUEL_POLICIES, ("min_safety_stock",)),
}
_ALWAYS = ("capacity", "lead_days", "order_multiple", "supplier", "delivery_days", "count_by")
_LIQUID = ("tanks", "compartments")
_LAST = ("count_days", "unit_price", "region", "policy")


def words_of(text: str, language: str) -> list[str]:
    """Thai needs no space between a column and its figure."""
    words: list[str] = []
    for word in text.replace("=", " ").split():
        glued = _BEFORE_A_FIGURE.fullmatch(word)
        words += glued.groups() if glued and _key(glued[1]) in _columns(language) else [word]
    return words


def column_at(words: Sequence[str], language: str) -> tuple[str, str] | None:
    """The column that the words begin with, and the rest of them."""
    for end in range(min(len(words), _LONGEST_NAME_WORDS), 0, -1):
        if name := _columns(language).get(_key(" ".join(words[:end]))):
            return name, " ".join(words[end:])
    return None


def column_and_value(text: str, language: str) -> tuple[str, str]:
    words = words_of(text, language)
    found = column_at(words, language)
    if found is None or not found[1]:
        near = column_near(words[0], language) if words else None
        key = "upkeep.near_column" if near else "upkeep.no_column"
        raise RefusalError(say(key, typed=text[:60], near=near))
    return found


def column_near(word: str, language: str) -> Reason | None:
    near = nearest_name(_key(word), _columns(language))
    return called(_columns(language)[near]) if near else None


def mattering_to(point: StockPoint) -> list[str]:
    is_liquid = point.unit in CUBIC_METRES_IN and not point.surface_m2
    stand_ins = _BY_POLICY["fixed"] if point.learns else ()
    liquid = _LIQUID if is_liquid else ()
    own = _BY_POLICY[point.policy_in_force]
    return [*own, *stand_ins, *_ALWAYS, *liquid, *_LAST]


@cache
def _columns(language: str) -> dict[str, str]:
    """By their own names, and by what replies and buttons call them in that language."""
    labelled = {*_ALWAYS, *_LIQUID, *_LAST, *(n for names in _BY_POLICY.values() for n in names)}
    labels = labelled if language != ENGLISH else ()
    return {
        **{_key(as_text(say(f"settings.labels.{name}"), language)): name for name in labels},
        **{_key(as_text(called(name), language)): name for name in SETTINGS},
        **{_key(name): name for name in SETTINGS},
    }


def _key(text: str) -> str:
    return folded(name_key(text)).replace("’", "'").removesuffix(":")
