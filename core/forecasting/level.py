"""The level of use, apart from season and weekdays, and how it would have forecast the past."""

from dataclasses import dataclass

import numpy as np

from core.forecasting.history import Days
from core.forecasting.known_use import LOOKBACK_DAYS, Indices, KnownUse
from core.forecasting.shared import Factors

_HALF_LIVES_DAYS = np.array([3, 10, 30, 90, 365])
_GROWTH = 2 ** (np.arange(LOOKBACK_DAYS) / _HALF_LIVES_DAYS[:, None])
_JUDGED_DAYS = 730
_SHARPNESS = 16  # at most: a mean that missed by 2% more than the best gets half its weight
_QUIET_SHARE = 0.1  # of the mean, below which a quiet spell does not take the level


@dataclass(frozen=True, eq=False)
class Trials:
    """Forecasts as they would have been made, each for whole periods of measurement."""

    days: int
    """That each spans, at least. A short history is judged on less than a cover."""
    starts: Indices
    ends: Indices
    levels: Days
    misses: Days
    """Use less forecast, over the root of its days."""
    worth: Days
    """They overlap, so each is only a share of an independent trial."""


@dataclass(frozen=True, eq=False)
class Level:
    daily: float
    window_days: int
    """That most of it rests on."""
    trials: Trials | None
    """None until there are two measurements."""


def level_of(known: KnownUse, shape: Factors, cover_days: int) -> Level:
    """Moving averages, blended by how well each forecast. `shape` has a factor for each day."""
    size, growth = len(known), _GROWTH[:, : len(known)]
    means = (known.used * growth).cumsum(axis=1) / (shape * growth).cumsum(axis=1)
    total, usual = (np.concatenate(([0], days.cumsum())) for days in (known.used, shape))
    mean = float(total[-1] / usual[-1])

    edges, days = known.period_edges(), max(1, min(cover_days, size // 6))
    starts = edges[1:][edges[1:] <= size - days]
    if not len(starts):
        return Level(mean, size, None)
    ends = starts + days if len(edges) > size else edges[np.searchsorted(edges, starts + days)]
    worth = np.minimum(edges[2 : len(starts) + 2] - starts, days) / days
    actual, spans = total[ends] - total[starts], usual[ends] - usual[starts]
    earlier = means.take(starts - 1, axis=1)
    # A forecast from a few days is bound to miss by more, and says that much less of the future.
    exposure = (ends - starts) * (1 + (ends - starts) / starts)

    last = slice(int(np.searchsorted(starts, starts[-1] - _JUDGED_DAYS)), None)
    squares = (actual[last] - earlier[:, last] * spans[last]) ** 2 @ (worth / exposure)[last]
    evidence = float(worth[last].sum())
    variances = squares / evidence / mean**2 + 1e-12
    trust = (variances.min() / variances) ** min(_SHARPNESS, evidence / 2)
    # Before any evidence, steady use is followed closely, and lumps are averaged over long.
    trust *= _HALF_LIVES_DAYS ** (min(1, variances.min() / days) - 0.25)
    trust /= trust.sum()

    levels, floor = trust @ earlier, _QUIET_SHARE * mean
    misses = (actual - levels * spans) / np.sqrt(exposure)
    return Level(
        max(float(trust @ means[:, -1]), floor),
        min(2 * int(_HALF_LIVES_DAYS[trust.argmax()]), size),
        Trials(days, starts, ends, np.maximum(levels, floor), misses, worth),
    )
