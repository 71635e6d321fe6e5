"""How ready a stock point has to be for lumps of use, such as storms, at this time of year."""

from typing import NamedTuple

import numpy as np

from core.forecasting.known_use import Indices
from core.forecasting.shared import WEEKS, Factors
from core.forecasting.weekdays import beyond_chance
from core.forecasting.yearly import Years, smoother

_BROADLY = smoother(3) / smoother(3)[0].sum()
_OFF_SEASON_SHARE = 0.1  # that a month without lumps so far is still allowed for
_HELD_WEEKS = 8  # of mean use, which is about how long spare stock waits for lumps to take it
_SIZE_POWER = 0.15  # busy weeks bring more lumps, and so at times several in one cover
_TWO_YEARS = np.arange(2 * WEEKS + 1)
_TINY = 1e-6


class Busyness(NamedTuple):
    often: float = 1.0
    """How much more often lumps are expected than in the weeks on record."""
    size: float = 1.0
    """How much a cover with lumps takes, against those on record."""


def busyness(season: Factors, years: Years | None, coming: Indices, lumpiness: float) -> Busyness:
    """For the coming weeks of the year. The steadier the use, the more its forecast says it all.

    Stock that is bought as the season ends stays until the next one. So each week counts as no
    busier than the time for which its stock will be held, and the peak makes up for that.
    """
    weights = years.usual.sum(axis=0) if years else np.ones(WEEKS)
    weights = weights / weights.sum()
    often = _OFF_SEASON_SHARE + (1 - _OFF_SEASON_SHARE) * _how_often(season, years)
    often /= often @ weights
    running = np.concatenate(([0], often, often)).cumsum()
    held = np.interp(running[:WEEKS] + _HELD_WEEKS, running, _TWO_YEARS) - _TWO_YEARS[:WEEKS]
    ready = np.minimum(often, _HELD_WEEKS / held)
    ready *= often / ready @ weights
    now, with_lumps = float(ready[coming].mean()), float(ready * often @ weights)
    return Busyness(now**lumpiness, (now / with_lumps) ** (_SIZE_POWER * lumpiness))


def _how_often(season: Factors, years: Years | None) -> Factors:
    """The season is wary of single weeks, and so too flat for lumps. Broad swings show sooner."""
    borrowed = _BROADLY @ season
    if not years or not years.usual[1:].any():
        return np.asarray(borrowed)
    usual = years.usual.sum(axis=0)
    reach = _BROADLY @ usual + _TINY
    own = (_BROADLY @ years.used.sum(axis=0) + _TINY * borrowed) / reach
    noise = ((years.used - years.usual * own) ** 2).sum() / usual.sum()
    by_chance = noise * (_BROADLY**2 @ usual) / reach**2
    trust = beyond_chance(usual @ (own - 1) ** 2, usual @ by_chance)
    return np.asarray(borrowed + trust * (own - borrowed))
