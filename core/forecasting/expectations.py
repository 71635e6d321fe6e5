"""What a storm, a holiday or a price rise does to the expected use."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

import numpy as np

from core.forecasting.history import Expectation, History
from core.stock.stock_point import StockPoint
from core.terms.calendar import long_holidays

TURNOUTS_A_DAY = {"A": 0.0, "B": 0.1, "C": 0.3, "D": 1.4, "E": 2.0, "F": 3.0, "G": 4.0}
"""By winter type, for sites without weather in their history. A to D come close to the monthly
use of the salt paper's Table 4 on its Table 3's days. E to G are our assumption."""
_FEWEST_DAYS_OF_A_TYPE = 5


def storm_use(point: StockPoint, history: History, first: date, last: date) -> float:
    """The extra use from `first` through `last`, in the stock point's unit."""
    return sum(use_in_storm(point, storm, first, last) for storm in history.expectations)


def use_in_storm(point: StockPoint, storm: Expectation, first: date, last: date) -> float:
    """Its turnouts are shared among its days by their winter types, or else evenly."""
    if not storm.turnouts or not point.turnout or last < storm.first:
        return 0.0
    weights = [TURNOUTS_A_DAY[letter] for letter in storm.winter_types]
    if not any(weights):
        weights = [1.0] * ((storm.last - storm.first).days + 1)
    within = weights[max(0, (first - storm.first).days) : (last - storm.first).days + 1]
    return float(storm.turnouts * point.turnout) * sum(within) / sum(weights)


def by_the_weather(history: History, day: date) -> float | None:
    """The use that the outlook gives for that day, unless someone has announced a storm for it."""
    return None if _is_announced(history, "storm", day) else history.outlook.get(day)


def turnouts_by_type(past: Iterable[tuple[StockPoint, History]]) -> dict[str, float]:
    """The mean on those depots' own days of each type. A harder type never takes less."""
    seen = defaultdict(list)
    for point, history in past:
        turnout = float(point.turnout or 0)
        for day, letter in history.weather.items():
            index = (day - history.first).days
            if turnout and 0 <= index < len(history.used) and not np.isnan(history.used[index]):
                seen[letter].append(history.used[index] / turnout)
    rates, milder = {}, 0.0
    for letter, assumed in TURNOUTS_A_DAY.items():
        is_known = len(seen[letter]) >= _FEWEST_DAYS_OF_A_TYPE
        rates[letter] = milder = max(milder, float(np.mean(seen[letter])) if is_known else assumed)
    return rates


def is_holiday(point: StockPoint, history: History, day: date) -> bool:
    if day in history.holidays or _is_announced(history, "holiday", day):
        return True
    return bool(point.country) and day in long_holidays(point.country, day.year)


def is_price_rise(history: History, day: date) -> bool:
    return day in history.price_rises or _is_announced(history, "price_rise", day)


def day_factor(point: StockPoint, history: History, day: date) -> float:
    """What a day's usual use is multiplied by."""
    factor = float(point.holiday_factor) if is_holiday(point, history, day) else 1.0
    if _is_announced(
        history, "price_drop", day
    ):  # drivers wait, as much as they hurry before a rise
        factor *= max(0.0, 2 - float(point.price_rise_factor))
    return factor * float(point.price_rise_factor) if is_price_rise(history, day) else factor


def _is_announced(history: History, kind: str, day: date) -> bool:
    announced = history.expectations  # mostly none, and this is asked of every day ahead
    return bool(announced) and any(e.kind == kind and e.first <= day <= e.last for e in announced)
