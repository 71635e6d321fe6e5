"""How use differs between the days of the week, from Monday on, and on holidays."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.forecasting.history import Days
from core.forecasting.known_use import KnownUse
from core.forecasting.shared import Factors

_JUDGED_DAYS = 182
_AROUND_HOLIDAY = np.ones(29)


def own_weekdays(known: KnownUse, borrowed: Factors) -> Factors:
    """The borrowed factors, moved toward its own by as much as chance cannot explain."""
    used, weekday = known.used[-_JUDGED_DAYS:], known.days[-_JUDGED_DAYS:] % 7
    days = np.bincount(weekday, minlength=7)
    seen = np.count_nonzero(days)
    if len(used) < 2 * seen or seen < 2 or not used.any():
        return borrowed
    used = used * (days @ borrowed / used.sum())
    means = np.bincount(weekday, used, 7) / np.maximum(days, 1)
    within = ((used - means[weekday]) ** 2).sum() / (len(used) - seen)
    between = float(days @ (means - borrowed) ** 2) / (seen - 1)
    return np.asarray(borrowed + beyond_chance(between, within) * (days > 0) * (means - borrowed))


def own_holiday(used: Days, shape: Factors, is_holiday: NDArray[np.bool_]) -> float | None:
    """Against the ordinary days around them, damped likewise. None where too few were seen."""
    if len(used) < len(_AROUND_HOLIDAY):
        return None
    around, worth = (np.convolve(d * ~is_holiday, _AROUND_HOLIDAY, "same") for d in (used, shape))
    expected = shape * around / np.maximum(worth, 1e-9)
    if np.count_nonzero(expected[is_holiday]) < 2:
        return None
    change = float(used[is_holiday].sum() / expected[is_holiday].sum()) - 1
    variance = ((used - expected) ** 2).sum() / (expected**2).sum()
    # Holidays come in runs of three days or more, which count as one.
    return 1 + change * beyond_chance(change**2, 3 * variance / np.count_nonzero(is_holiday))


def in_common(members: Sequence[Factors], borrowed: Factors) -> Factors:
    """The borrowed factors, moved toward the members' mean as far as the members agree."""
    if len(members) < 2:
        return borrowed
    mean, within = np.mean(members, axis=0), float(np.var(members, axis=0, ddof=1).mean())
    between = len(members) * float(((mean - borrowed) ** 2).mean())
    return np.asarray(borrowed + beyond_chance(between, within) * (mean - borrowed))


def beyond_chance(spread: float, by_chance: float) -> float:
    return float(1 - by_chance / spread) if spread > by_chance else 0.0
