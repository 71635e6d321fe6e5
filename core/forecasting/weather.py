"""How use follows the weather: a base, and so much for each point of a winter index."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from math import sqrt
from typing import Literal, NamedTuple

import numpy as np

from core.forecasting.history import Days, History
from core.stock.stock_point import StockPoint

OUTLOOK_DAYS = 7
"""An outlook fades toward the calendar, and from this many days ahead counts for nothing."""
LOW, HIGH = 0.5, 1.6
"""Of the use expected in a storm. About eight in ten of Madison's took between these."""
MARGIN = 1.25
"""Warnings allow for this much more. Going by the mean misses over half of the run-outs."""

_TURNOUTS_A_POINT = 0.3  # Madison's districts take 0.21, and New York's boroughs 0.41 to 0.45
_SUMMED_DAYS = 7  # a storm's salt is often booked on one date
_PRIOR_WEIGHT, _AMPLE = 60, 250  # in `Evidence.wintriness`, of which a winter has 250 to 500
_LEAST_SHARE_EXPLAINED, _LEAST_T = 0.15, 4
_FEWEST_WEEKS = 4


class Weather(NamedTuple):
    """Of one day. None is not known."""

    snowfall_cm: float | None = None
    precipitation_mm: float | None = None
    temperature_min_c: float | None = None
    temperature_max_c: float | None = None

    @property
    def winter_index(self) -> float | None:
        """√snow, and √precipitation on a day on which it can freeze on the road."""
        snow, wet, low, high = self
        if wet is None or low is None or high is None:
            return None if snow is None else sqrt(max(snow, 0))
        return sqrt(max(snow or 0, 0)) + (sqrt(max(wet, 0)) if low <= 0 and high <= 3 else 0)


@dataclass(frozen=True, slots=True)
class Response:
    per_point: float
    base: float
    usual_index: tuple[float, ...]
    """The mean of each month, from January."""
    source: Literal["own", "network", "surface"]

    def expected(self, index: float, day: date, days_ahead: int) -> float:
        trust = max(0.0, 1 - days_ahead / OUTLOOK_DAYS)
        faded = trust * index + (1 - trust) * self.usual_index[day.month - 1]
        return self.base + self.per_point * faded


@dataclass(frozen=True, slots=True)
class Evidence:
    """Sums over weeks of how use and the index left their month's mean.

    Within the month, so that what is merely sold more in winter does not seem to follow the snow.
    """

    turnout: float
    """In the stock point's unit. 0 without a surface."""
    usual_index: tuple[float, ...]
    weeks: float = 0.0
    wintriness: float = 0.0
    together: float = 0.0
    variety: float = 0.0
    mean_use: float = 0.0
    mean_index: float = 0.0

    @property
    def is_clear(self) -> bool:
        if self.together <= 0 or self.weeks < _FEWEST_WEEKS:
            return False
        share = min(0.999, self.together**2 / (self.wintriness * self.variety))
        t = sqrt(share * (self.weeks - 2) / (1 - share))
        return share >= _LEAST_SHARE_EXPLAINED and t >= _LEAST_T


def evidence(point: StockPoint, history: History, weather: Mapping[date, Weather]) -> Evidence:
    indices = {
        day: index for day, known in weather.items() if (index := known.winter_index) is not None
    }
    months = np.array([day.month - 1 for day in indices], dtype=int)
    totals = np.bincount(months, list(indices.values()), 12)
    usual = tuple((totals / np.maximum(np.bincount(months, minlength=12), 1)).tolist())
    turnout, days = float(point.turnout or 0), [history.day(n) for n in range(len(history.used))]
    if len(days) < _SUMMED_DAYS:
        return Evidence(turnout, usual)
    season = point.season_in_force
    x = _weekly(np.array([indices.get(day, np.nan) if day in season else np.nan for day in days]))
    y = _weekly(history.used)
    known = ~np.isnan(x + y)
    if not known.any():
        return Evidence(turnout, usual)
    month = np.array([day.month for day in days[_SUMMED_DAYS // 2 :][: len(x)]])[known]
    dx, dy = (_less_its_month(values[known], month) for values in (x, y))
    sums = (float(a @ b) / _SUMMED_DAYS for a, b in ((dx, dx), (dx, dy), (dy, dy)))
    means = (float(values[known].mean()) / _SUMMED_DAYS for values in (y, x))
    return Evidence(turnout, usual, int(known.sum()) / _SUMMED_DAYS, *sums, *means)


def responses(alike: Sequence[Evidence]) -> list[Response | None]:
    """Of stock points with one product. None for one that does not follow the weather."""
    clear = [e for e in alike if e.is_clear]
    by_surface = [e.together / e.wintriness / e.turnout for e in clear if e.turnout]
    by_use = [e.together / e.wintriness / e.mean_use for e in clear if e.wintriness >= _AMPLE]
    most_follow = 2 * len(by_use) > sum(e.wintriness >= _AMPLE for e in alike)
    usual_by_surface = float(np.median(by_surface)) if by_surface else None
    usual_by_use = float(np.median(by_use)) if most_follow else None
    return [_response(e, usual_by_surface, usual_by_use) for e in alike]


def _response(own: Evidence, by_surface: float | None, by_use: float | None) -> Response | None:
    """Its own evidence, drawn toward what its like have shown for as long as it has little."""
    turnout, prior = own.turnout, None
    if own.wintriness >= _AMPLE and not own.is_clear:
        return None
    if turnout:
        prior = turnout * (by_surface or _TURNOUTS_A_POINT)
    elif by_use and own.mean_use:
        prior = own.mean_use * by_use
    elif not own.is_clear:
        return None
    weight = 0 if prior is None else _PRIOR_WEIGHT
    per_point = (own.together + weight * (prior or 0)) / (own.wintriness + weight)
    if per_point <= 0:
        return None
    base = max(0.0, own.mean_use - per_point * own.mean_index)
    if own.wintriness >= weight:
        return Response(per_point, base, own.usual_index, "own")
    is_default = turnout and not by_surface
    return Response(per_point, base, own.usual_index, "surface" if is_default else "network")


def _weekly(values: Days) -> Days:
    return np.convolve(values, np.ones(_SUMMED_DAYS), "valid")


def _less_its_month(values: Days, month: Days) -> Days:
    months = month.astype(int)
    means = np.bincount(months, values) / np.maximum(np.bincount(months), 1)
    return np.asarray(values - means[months])
