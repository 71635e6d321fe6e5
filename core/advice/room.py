"""The room that use will have made by the time that an order comes."""

from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from core.forecasting.expectations import storm_use
from core.forecasting.history import History
from core.stock.stock_point import StockPoint
from core.terms.calendar import public_holidays
from core.terms.quantity import ZERO, exact

WINDOW_DAYS, _FEWEST_DAYS = 28, 14
_LUMPY = 0.5  # the deviation of a day's use, over its mean
_CAUTION = 0.7  # of the quietest day


def certain_use(
    point: StockPoint, history: History, day: date, due: date, day_gone: float = 0.0
) -> Decimal:
    """What is as good as sure to go before the due day begins.

    `day_gone` is the share of today's use that the stock figure holds already.
    """
    if point.capacity is None or due <= day:
        return ZERO
    usual = _quiet_day(point, history, day)
    if not usual and not history.expectations:
        return ZERO
    days = [day + timedelta(n) for n in range((due - day).days)]
    uses = [
        storm_use(point, history, on, on) + (0.0 if _is_holiday(point, on) else usual)
        for on in days
    ]
    total = sum(uses) - day_gone * uses[0]
    return exact(np.floor(total) if total >= 100 else total)


def _quiet_day(point: StockPoint, history: History, day: date) -> float:
    """Nothing for lumpy use, or for road salt, which a thaw stops however steady it has been."""
    if point.surface_m2:
        return 0.0
    known = history.known(day, WINDOW_DAYS)
    if len(known) < _FEWEST_DAYS or known.std() > _LUMPY * known.mean():
        return 0.0
    return _CAUTION * float(known.min())


def _is_holiday(point: StockPoint, day: date) -> bool:
    return bool(point.country) and day in public_holidays(point.country, day.year)
