"""The season: a factor for each week of the year, kept as far as the years agree on it.

The same steps lead from no season to the network's, from that to a product's, and from that to a
stock point's own.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.forecasting.history import Days
from core.forecasting.known_use import LOOKBACK_DAYS, Indices, KnownUse
from core.forecasting.shared import WEEKS, Factors

_YEARS = LOOKBACK_DAYS // (7 * WEEKS) + 1
_LOWEST = 0.05
_FEWEST_WEEKS = 8
_STRENGTH_DOUBT = 0.3  # by how much stock points differ in the strength of one season
_ONE_YEAR_TRUST = 0.8
_TINY = 1e-12


def smoother(weeks: float) -> Days:
    """How near each week of the year is to each other, from 1 down, on a bell of that width."""
    apart = (np.arange(WEEKS)[:, None] - np.arange(WEEKS) + WEEKS // 2) % WEEKS - WEEKS // 2
    return np.asarray(np.exp(-0.5 * (apart / weeks) ** 2))


_SMOOTHERS = [smoother(weeks) for weeks in (5, 1.5, 0.3)]


def week_of_year(days: Indices) -> Indices:
    """From 0. A week runs from Monday, and belongs where its Thursday falls."""
    thursdays = days // 7 * 7 + 3
    return np.minimum((thursdays % 365.2425).astype(np.intp) // 7, WEEKS - 1)


@dataclass(frozen=True, eq=False)
class Years:
    """A row for each year back from today, and a column for each week. A mean week is about 1."""

    used: Days
    usual: Days
    """What a week would have taken without any season: the mean of the year around it."""

    @classmethod
    def of(cls, known: KnownUse, weekdays: Factors, season: Factors) -> "Years":
        """`season` makes up for the weeks of the year that are missing."""
        first = int(known.days[0]) // 7
        week = known.days // 7 - first
        used, days = np.bincount(week, known.used), np.bincount(week, weekdays[known.days % 7])
        weeks = np.arange(len(used))
        column = week_of_year(7 * (first + weeks))
        start = np.maximum(np.minimum(weeks - WEEKS // 2, len(used) - WEEKS), 0)
        totals = np.zeros((2, len(used) + 1))
        np.cumsum((used, days * season[column]), axis=1, out=totals[:, 1:])
        around = totals[:, np.minimum(start + WEEKS, len(used))] - totals[:, start]
        usual = days * around[0] / np.maximum(around[1], _TINY)
        cell = ((known.today - 1) // 7 - first - weeks) // WEEKS * WEEKS + column
        mean_week = 7 * totals[0, -1] / len(known)
        used, usual = (np.bincount(cell, a, _YEARS * WEEKS) for a in (used, usual))
        return cls(used.reshape(-1, WEEKS) / mean_week, usual.reshape(-1, WEEKS) / mean_week)

    @classmethod
    def together(cls, members: Sequence["Years"]) -> "Years":
        """The erratic count for less, whatever their size."""
        weights = [1 / (1 + ((m.used - m.usual) ** 2).sum() / m.used.sum()) for m in members]
        used = np.tensordot(weights, [member.used for member in members], 1)
        return cls(used, np.tensordot(weights, [member.usual for member in members], 1))


def scaled(season: Factors, years: Years, strength: float = 1) -> Factors:
    """A borrowed season, made stronger or weaker, down to none, as far as these years show."""
    seen = years.usual > 0
    if np.count_nonzero(seen) >= _FEWEST_WEEKS:
        usual, expected = years.usual[seen], (years.usual * season)[seen]
        flat = usual * (expected.sum() / usual.sum())
        swing, actual = expected - flat, years.used[seen] - flat
        if (size := swing @ swing) > _TINY:
            fitted = swing @ actual / size
            misses = actual - fitted * swing
            # Neighbouring weeks miss alike, and so count as fewer.
            noise = (misses @ misses + 2 * max(0, misses[1:] @ misses[:-1])) / (len(misses) - 2)
            trust = _STRENGTH_DOUBT**2 / (_STRENGTH_DOUBT**2 + 2 * noise / size)
            strength += trust * (min(max(fitted, 0), 2) - strength)
    return np.maximum(1 + strength * (season - 1), np.minimum(season, 1) / 2)


def refined(season: Factors, years: Years, is_pooled: bool = False, least: float = 0) -> Factors:
    """With what the years have in common beyond it: by seasons, by months and by single weeks.

    One year of one stock point shows no season, since a trend would look the same. One year of
    several does, where it stands out from the scatter between weeks. `least` is the agreement
    that is taken for granted.
    """
    count = np.count_nonzero(years.usual, axis=0)
    seen = np.flatnonzero(count)
    compared = min(1.0, 2 * (count.sum() / len(seen) - 1))  # half a year seen twice will do
    if not compared and not is_pooled:
        return season
    expected = years.usual * season
    excess, broader, change = years.used - expected, np.zeros_like(expected), np.zeros(WEEKS)
    for bell in _SMOOTHERS:
        shares = excess @ bell / (expected @ bell + _TINY)
        band, broader = (shares - broader) * np.sqrt(expected), shares
        agreement = compared * _agreement(band, count, bell) if compared else 0.0
        if is_pooled:
            agreement += (1 - compared) * _standing_out(band, excess, expected, bell)
        if (agreement := max(agreement, least)) > 0:
            trust = count * agreement / (count * agreement + 1 - agreement + _TINY)
            change += trust * (band * np.sqrt(expected)).sum(0) / (expected.sum(0) + _TINY)
    season = np.maximum(season * (1 + change), _LOWEST)[seen]
    season /= season.mean()
    return season if len(seen) == WEEKS else np.interp(range(WEEKS), seen, season, period=WEEKS)


def _agreement(band: Days, count: Indices, bell: Days) -> float:
    """The correlation between years, less its standard error."""
    squares = (band**2).sum(axis=0)
    common = (band.sum(axis=0) ** 2 - squares).sum() / (squares @ (count - 1) + _TINY)
    by_chance = np.sqrt(bell[0].sum() / (count @ (count - 1) / 2))
    return float(min(1, common - by_chance * (1 - max(common, 0) ** 2)))


def _standing_out(band: Days, excess: Days, expected: Days, bell: Days) -> float:
    steps = np.diff(excess / np.sqrt(expected + _TINY))[expected[:, 1:] * expected[:, :-1] > 0]
    by_chance = steps @ steps * (bell[0] ** 2).sum() / bell[0].sum() ** 2
    return float(_ONE_YEAR_TRUST * max(0, 1 - by_chance / ((band**2).sum() + _TINY)))
