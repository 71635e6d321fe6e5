"""Learns what stock points can lend each other: first as a network, and then by product.

Only those that count in the same unit make a network.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from core.forecasting.expectations import is_holiday
from core.forecasting.history import History
from core.forecasting.known_use import KnownUse
from core.forecasting.outlook import outlook
from core.forecasting.shared import NOTHING_SHARED, Factors, Shared
from core.forecasting.spread import Misses, Spread, common_misses, common_spread
from core.forecasting.weekdays import in_common, own_holiday
from core.forecasting.yearly import Years, refined, scaled, week_of_year
from core.stock.deliveries import cover
from core.stock.stock_point import StockPoint
from core.terms.names import name_key

_MOST_LENDERS, _MOST_OF_A_PRODUCT = 1000, 40
_FEWEST_DAYS, _A_YEAR_DAYS = 7, 51 * 7  # the last week of a year may not be whole yet
_FEW_PRODUCTS = 5  # that could well agree by chance
_NETWORK_AGREEMENT = 0.6


class Subject(NamedTuple):
    unit: str
    product: str = ""
    """Its name's key; empty for the whole network."""


Learned = Mapping[Subject, Shared]


def subjects_of(point: StockPoint) -> tuple[Subject, Subject]:
    """The closer first."""
    return Subject(point.unit, name_key(point.product)), Subject(point.unit)


def shared_with(point: StockPoint, learned: Learned) -> Shared:
    return next((learned[s] for s in subjects_of(point) if s in learned), NOTHING_SHARED)


def learned_on(day: date) -> date:
    """Only whole weeks are learned from, so all the days of a week get the same estimates."""
    return day - timedelta(day.weekday())


def enough_of(oldest_first: Iterable[StockPoint]) -> list[StockPoint]:
    """More would add time and little else. Common products go first, and none crowds out all."""
    products, sizes = defaultdict[Subject, list[StockPoint]](list), Counter[Subject]()
    for point in oldest_first:
        product, _ = subjects_of(point)
        sizes[product] += 1
        if sizes[product] <= _MOST_OF_A_PRODUCT:
            products[product].append(point)
    turns = [(n // 4, p) for own, _ in sizes.most_common() for n, p in enumerate(products[own])]
    return [point for _, point in sorted(turns, key=lambda turn: turn[0])[:_MOST_LENDERS]]


@dataclass(frozen=True, eq=False)
class _Lender:
    years: Years | None
    """None with less than a year."""
    weekdays: Factors
    holiday: float | None
    seen: tuple[Spread, Misses] | None


def learn(network: Iterable[tuple[StockPoint, History]], day: date) -> Learned:
    """From use before that day's week. Each history is read once, and not kept."""
    units = defaultdict[str, dict[Subject, list[_Lender]]](dict)
    points = Counter[Subject]()
    for point, history in network:
        product, _ = subjects_of(point)
        points[product] += 1
        if lender := _lender(point, history, learned_on(day)):
            units[point.unit].setdefault(product, []).append(lender)
    learned = {}
    for unit, products in units.items():
        season, strength = _common_season(list(products.values()))
        whole = _of_network(list(products.values()), 1 + strength * (season - 1))
        if len(products) > 1:
            learned[Subject(unit)] = whole
        for product, own in products.items():
            if points[product] > 1:
                learned[product] = _of_product(own, whole, season, strength)
    return learned


def _lender(point: StockPoint, history: History, day: date) -> _Lender | None:
    known = KnownUse.before(day, history, point.season_in_force)
    if len(known) < _FEWEST_DAYS or not known.used.any():
        return None
    view, holiday = outlook(known, NOTHING_SHARED, cover(point, day).days), None
    if point.country or history.holidays or history.expectations:
        dates = map(date.fromordinal, (known.days + 1).tolist())
        holidays = np.array([is_holiday(point, history, each) for each in dates])
        shape = view.season[week_of_year(known.days)] * view.weekdays[known.days % 7]
        holiday = own_holiday(known.used, shape, holidays)
    years = (
        Years.of(known, view.weekdays, view.season) if known.oldest_days >= _A_YEAR_DAYS else None
    )
    seen = (view.record.spread, view.record.misses.binned()) if view.record.misses else None
    return _Lender(years, view.weekdays, holiday, seen)


def _years(lenders: Iterable[_Lender]) -> Years | None:
    years = [lender.years for lender in lenders if lender.years]
    return Years.together(years) if years else None


def _common_season(products: Sequence[Sequence[_Lender]]) -> tuple[Factors, float]:
    """And how much of it a product has, judged by how well the others foretell each one's."""
    own = [years for lenders in products if (years := _years(lenders))]
    if len(own) < 2:
        return NOTHING_SHARED.season, 0.0
    used, usual = np.array([y.used for y in own]), np.array([y.usual for y in own])
    many = len(own) / (len(own) + _FEW_PRODUCTS)
    whole = Years(used.sum(axis=0), usual.sum(axis=0))
    season = refined(NOTHING_SHARED.season, whole, True, _NETWORK_AGREEMENT * many)
    used, usual = used.sum(axis=1), usual.sum(axis=1)
    others = (used.sum(axis=0) - used + 1e-9) / (usual.sum(axis=0) - usual + 1e-9) - 1
    slope = (others * (used - usual)).sum() / ((usual * others**2).sum() + 1e-12)
    return season, many * min(max(float(slope), 0), 1)


def _of_network(products: Sequence[Sequence[_Lender]], season: Factors) -> Shared:
    everyone = [lender for lenders in products for lender in lenders]
    if len(products) <= _FEW_PRODUCTS:
        return Shared(season, lenders=len(everyone))
    weekdays = [np.mean([lender.weekdays for lender in own], axis=0) for own in products]
    holidays = [np.mean(found, axis=0) for own in products if (found := _holidays(own))]
    return Shared(
        season,
        in_common(weekdays, NOTHING_SHARED.weekdays),
        float(in_common(holidays, np.ones(1))[0]),
        common_spread([lender.seen[0] for lender in everyone if lender.seen]),
        lenders=len(everyone),
    )


def _of_product(own: Sequence[_Lender], whole: Shared, season: Factors, strength: float) -> Shared:
    years, seen = _years(own), [lender.seen for lender in own if lender.seen]
    spread = common_spread([spread for spread, _ in seen])
    return replace(
        whole,
        season=refined(scaled(season, years, strength), years, True) if years else whole.season,
        weekdays=in_common([lender.weekdays for lender in own], whole.weekdays),
        holiday=float(in_common(_holidays(own), np.array([whole.holiday]))[0]),
        spread=spread or whole.spread,
        misses=common_misses(seen, spread) if spread else None,
        lenders=len(own),
        is_of_product=True,
    )


def _holidays(lenders: Iterable[_Lender]) -> list[Factors]:
    return [np.array([lender.holiday]) for lender in lenders if lender.holiday is not None]
