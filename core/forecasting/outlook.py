"""What use the coming days may bring, judged by how past forecasts missed. For `auto`.

Quantities are in the stock point's unit.
"""

from dataclasses import dataclass

import numpy as np

from core.forecasting.busyness import Busyness, busyness
from core.forecasting.history import Days
from core.forecasting.known_use import LOOKBACK_DAYS, KnownUse
from core.forecasting.level import Trials, level_of
from core.forecasting.shared import Factors, Shared
from core.forecasting.spread import Misses, Spread
from core.forecasting.weekdays import own_weekdays
from core.forecasting.yearly import Years, refined, scaled, week_of_year

_DAYS_APART = np.abs((np.arange(LOOKBACK_DAYS) + 182.6) % 365.25 - 182.6)  # in the calendar
_SEASON_DAYS = 56  # before which its own use says nothing of a season
_LEAST_FACTOR = 0.01
_GROWTH_POWER = 0.6  # misses grow more slowly than use does
_NEAR_TRIALS = 4  # after that many covers, a miss has lost half its weight
_FAR_WEIGHT = 0.002
_PERSISTENCE = 0.2  # a long cover misses by more than its days would apart
_LEAST_VARIANCE = 1e-8
_FLAT_VARIANCE = 0.01  # use that never varied may be one total, between two far counts
_SLIGHT_LUMPINESS = 0.05


@dataclass(frozen=True, eq=False)
class Record:
    """How its own forecasts have missed. For steady use, brought to that of the coming cover."""

    spread: Spread
    misses: Misses | None = None
    lumpiness: float = 0.0
    """0 for steady use, and 1 where misses are as large as use itself."""
    unrest: float = 0.0
    """The size of misses too large for a normal distribution, as a share of the use."""

    @property
    def has_lumps(self) -> bool:
        """Enough to be worth allowing for."""
        return self.lumpiness > _SLIGHT_LUMPINESS


@dataclass(frozen=True, eq=False)
class Outlook:
    today: int
    known_days: int
    daily: float
    """The level of use, on an average day of the year."""
    window_days: int
    season: Factors
    weekdays: Factors
    record: Record
    busyness: Busyness

    def forecast(self, days: int) -> Days:
        """From today on."""
        coming = self.today + np.arange(days)
        return self.daily * self.season[week_of_year(coming)] * self.weekdays[coming % 7]


def outlook(known: KnownUse, shared: Shared, cover_days: int) -> Outlook:
    """It takes some use on record."""
    weekdays = np.maximum(own_weekdays(known, shared.weekdays), _LEAST_FACTOR)
    season, years = shared.season, None
    if known.oldest_days > _SEASON_DAYS:
        years = Years.of(known, weekdays, season)
        season = refined(scaled(season, years), years)
    weeks, coming = week_of_year(known.days), week_of_year(known.today + np.arange(cover_days))
    level = level_of(known, season[weeks] * weekdays[known.days % 7], cover_days)
    now = level.daily * float(season[coming].mean())
    record = Record(Spread(0, 0, now))
    if level.trials:
        record = _record(known, level.trials, season[weeks], now, cover_days)
    busy = Busyness()
    if record.has_lumps:
        busy = busyness(season, years, coming, record.lumpiness)
        weekdays += record.lumpiness**2 * (1 - weekdays)  # the day of a lump is luck
    return Outlook(
        known.today, len(known), level.daily, level.window_days, season, weekdays, record, busy
    )


def _record(known: KnownUse, trials: Trials, season: Days, now: float, cover_days: int) -> Record:
    starts, ends, worth = trials.starts, trials.ends, trials.worth
    running = season.cumsum()
    then = trials.levels * (running[ends - 1] - running[starts - 1]) / (ends - starts)
    mean = float(known.used.mean())  # which a first storm raises, where no forecast had it
    size = max(float(worth @ then**2), mean**2 * float(worth.sum()))
    lumps = float(worth @ trials.misses**2) / size / trials.days
    lumpiness = min(1.0, lumps)
    # Steady use misses by more when it is high. Lumps come more often then, and are no larger.
    daily = now ** (1 - lumpiness) * mean**lumpiness
    misses = trials.misses * (now / then) ** (_GROWTH_POWER * (1 - lumpiness)) / daily
    misses *= (cover_days / trials.days) ** (_PERSISTENCE / 2)

    # Steady use is judged by the last days and the same days of other years. Lumps are too rare
    # for that, so the lumpier the use, the more all days count alike.
    apart = _DAYS_APART[known.days[starts[-1]] - known.days[starts]]
    near = np.exp2(-apart / (_NEAR_TRIALS * max(2.0, float(np.mean(ends - starts)))))
    weights = worth * (near + _FAR_WEIGHT + lumpiness**2)
    weights /= weights.sum()
    variance = float(weights @ misses**2)
    evidence = float(worth.sum()) / (1 + lumps)  # days without a lump tell little
    if variance < _LEAST_VARIANCE:
        return Record(Spread(_FLAT_VARIANCE, evidence, daily))
    squares, shares = misses**2 / cover_days, worth / worth.sum()
    beyond_normal = max(0.0, float(shares @ squares**2 - 3 * (shares @ squares) ** 2))
    shape = Misses(misses / variance**0.5, weights, evidence)
    return Record(Spread(variance, evidence, daily), shape, lumpiness, beyond_normal**0.25)
