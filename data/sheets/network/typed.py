"""Settings that are typed in the chat, with the checks of a stock sheet."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from core.stock.stock_point import StockPoint
from core.terms.errors import ReasonError
from core.terms.reasons import Reason, because
from core.terms.units import KNOWN_UNITS
from data.sheets.cells.numbers import NumberReader, TwoNumbersError
from data.sheets.cells.text import CellError, name_of
from data.sheets.network.changes import warnings
from data.sheets.network.network import Network
from data.sheets.network.settings import SETTINGS, called
from data.sheets.network.stock_sheet import change
from data.sheets.network.value_words import is_word_for, with_unit_symbol, without_currency
from data.sheets.words.lexicon import unit_of
from data.store import Store

_PRICES = ("unit_price", "holding_cost", "shortage_cost")


class Saved(NamedTuple):
    point: StockPoint
    warnings: list[Reason]


def value_of(column: str, typed: str) -> object:
    """None brings the default back."""
    try:
        if is_word_for("default", typed):
            return None
        return SETTINGS[column].parse(_as_a_cell(column, typed), NumberReader(""))
    except TwoNumbersError as error:
        reason = because("upkeep.two_readings", name=called(column), typed=typed[:80])
        raise ReasonError(reason) from error
    except CellError as error:
        cell = because("values.typed", name=called(column), typed=typed[:80])
        raise ReasonError(error.about(cell)) from error


def _as_a_cell(column: str, typed: str) -> str:
    if column in _PRICES:
        return without_currency(typed)
    if SETTINGS[column].check:
        return with_unit_symbol(typed)
    return unit_typed(typed) if column == "unit" else typed


def unit_typed(text: str) -> str:
    """`L` for `ลิตร`, so that it can be converted. Any other word is a unit of its own."""
    return unit if (unit := unit_of(text)) in KNOWN_UNITS else text


def name_typed(text: str) -> str:
    try:
        return name_of(text)
    except CellError as error:
        raise ReasonError(error.about(f"“{text[:40]}”")) from error


def save_typed(
    store: Store, site: str, product: str, typed: Mapping[str, str], now: datetime
) -> Saved:
    """Adds the stock point, or gives it those settings."""
    known = store.points.within(archived_too=True)
    network = Network(known, store.zone)
    given = {column: value_of(column, text) for column, text in typed.items()}
    change(network, name_typed(site), name_typed(product), given, store)
    found = list(warnings(known, network.points()))
    for point in network.changed():
        network.put(store.save_point(point, now))
    return Saved(network.find(name_typed(site), name_typed(product)), found)
