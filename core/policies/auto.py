"""`auto`: the least stock that serves the service level's share of demand, for any product.

With a holding cost and a shortage cost, it is the stock at which their sum is least.
"""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from core.forecasting.expectations import day_factor
from core.forecasting.fill_rate import Rhythm, for_costs, for_service
from core.forecasting.history import History
from core.forecasting.known_use import LOOKBACK_DAYS, KnownUse
from core.forecasting.outlook import Outlook, outlook
from core.forecasting.prospects import Prospects, prospects
from core.forecasting.shared import Shared
from core.policies.policy import Levels, NoLevels, Policy, short_of_history
from core.stock.deliveries import cover
from core.stock.stock_point import StockPoint
from core.terms.quantity import ZERO, exact, level
from core.terms.reasons import Reason, because
from core.terms.season import ALL_YEAR

SERVICE_LEVEL = Decimal("0.995")
_FEWEST_DAYS, _FEWEST_AMONG_ITS_LIKE, _ENOUGH_DAYS = 7, 3, 28
_CYCLE_DAYS = 7
_OFF_PEAK = 0.7
_WORTH_SAYING = 0.05  # by which a borrowed factor differs from 1


def levels(point: StockPoint, history: History, day: date) -> Levels | NoLevels:
    known = KnownUse.before(day, history, point.season_in_force)
    has_stand_in = point.reorder_point is not None and point.target_level is not None
    days_needed = _days_needed(point, known)
    if days_needed and has_stand_in:
        return short_of_history(days_needed)
    fewest = _FEWEST_AMONG_ITS_LIKE if history.shared.misses and known.used.any() else _FEWEST_DAYS
    if len(known) < fewest:
        return short_of_history(fewest - len(known))
    if has_stand_in and not known.used.any():
        return NoLevels((because("auto.no_use_yet", n=len(known)),), days_needed=1)
    low, target, reasons = ZERO, ZERO, [because("auto.no_use", n=len(known))]
    if known.used.any():
        low, target, reasons = _learned(point, history, day, known)
    if days_needed:
        reasons.insert(0, because("auto.first_estimate", n=days_needed))
    return Levels(low, target, tuple(reasons), days_needed=days_needed)


def _days_needed(point: StockPoint, known: KnownUse) -> int:
    """October says nothing of January, so a product with a season has to be seen through one."""
    a_year = 0 if point.season_in_force == ALL_YEAR else 365 - known.oldest_days
    return max(0, _ENOUGH_DAYS - len(known), a_year)


def _learned(
    point: StockPoint, history: History, day: date, known: KnownUse
) -> tuple[Decimal, Decimal, list[Reason]]:
    (lead, days), cycle, shared = cover(point, day), _cycle_days(point), history.shared
    borrows_holiday = shared.holiday != 1 and point.holiday_factor == _UNSET_HOLIDAY_FACTOR
    if borrows_holiday:
        point = replace(point, holiday_factor=exact(max(shared.holiday, 0.01), 3))
    view = outlook(known, shared, days)
    usual = view.forecast(days + cycle)
    factors = [day_factor(point, history, day + timedelta(n)) for n in range(days)]
    forecast = usual[:days] * np.maximum(factors, 1e-3)
    coming = prospects(view, shared, float(forecast.sum()), days)
    later = float(usual[days:].mean()) if cycle else 0.0
    daily = exact(later, 1 if later >= 100 else 3)
    smallest = float(max(point.load_size or 0, point.min_order or 0))
    span = max(cycle * later, smallest)
    rhythm = Rhythm(lead, days - lead, float(forecast[lead:].sum()), span, span > smallest)
    low, aim = _reorder_point(point, view, coming, rhythm)
    target = level(low + daily * cycle)

    plain = exact(usual[:days].sum())
    rate = float(usual[:days].mean())
    reasons = [
        because("auto.forecast", daily=rate, window=view.window_days, n=days, forecast=plain)
    ]
    if (expected := exact(coming.mean)) != plain:
        special = sum(factor != 1 for factor in factors)
        reasons.append(because("levels.special_days", n=special, forecast=expected))
    reasons += _borrowed(shared, borrows_holiday)
    reasons.append(because("auto.errors", miss=coming.deviation))
    if view.busyness.often < _OFF_PEAK:
        reasons.append(because("auto.off_peak", percent=round(100 * view.busyness.often)))
    key = "auto.in_loads" if point.order_multiple else "auto.each_order_day"
    ending = because("auto.target" if cycle else key, r=low, cycle=cycle, daily=daily, s=target)
    return low, target, [*reasons, aim, ending]


def _cycle_days(point: StockPoint) -> int:
    """A week, unless loads or order days set the rhythm."""
    has_rhythm = point.order_multiple or len(point.order_days.days) < 7
    return point.cycle_days or (0 if has_rhythm else _CYCLE_DAYS)


def _reorder_point(
    point: StockPoint, view: Outlook, coming: Prospects, rhythm: Rhythm
) -> tuple[Decimal, Reason]:
    aim: dict[str, Decimal]
    if point.holding_cost and point.shortage_cost:
        ratio = float(point.holding_cost / point.shortage_cost)
        low = level(for_costs(coming, rhythm, ratio / min(1, view.busyness.often)))
        key, aim = "auto.costs", {"holding": point.holding_cost, "shortage": point.shortage_cost}
    else:
        share, lumpiness = point.service_level or SERVICE_LEVEL, view.record.lumpiness
        # The promise is for the whole year. Lumps keep it with the least stock where each week
        # may lose the same amount, and steady use where each may lose the same share.
        typical = view.daily * rhythm.review_days
        use = rhythm.review_use ** (1 - lumpiness) * typical**lumpiness
        low = level(for_service(coming, rhythm, float(1 - share) * use / view.busyness.often))
        key, aim = "auto.service", {"percent": share * 100}
    expected = exact(coming.mean)
    values = {"forecast": expected, "safety": abs(low - expected), "r": low, **aim}
    return low, because(key + ("_more" if low >= expected else "_less"), **values)


def _borrowed(shared: Shared, holiday: bool) -> list[Reason]:
    borrows = {
        "season": np.abs(shared.season - 1).max() > _WORTH_SAYING,
        "weekdays": np.abs(shared.weekdays - 1).max() > _WORTH_SAYING,
        "holidays": holiday,
        "spread": shared.spread is not None,
    }
    what = [because(f"auto.lent.{name}") for name, is_lent in borrows.items() if is_lent]
    key = "auto.from_product" if shared.is_of_product else "auto.from_network"
    return [because(key, n=shared.lenders, what=what)] if what else []


_UNSET_HOLIDAY_FACTOR = StockPoint.__dataclass_fields__["holiday_factor"].default
POLICY = Policy(levels, lambda point: LOOKBACK_DAYS)
