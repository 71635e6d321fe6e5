"""The amounts of use that a cover may bring, and how likely each is."""

from dataclasses import dataclass

import numpy as np

from core.forecasting.history import Days
from core.forecasting.outlook import Outlook
from core.forecasting.shared import Shared
from core.forecasting.spread import Misses, mixed

_GRID = np.linspace(0, 1, 64) ** 1.5
_BELOW = 1 - np.geomspace(1, 1e-3, 12)  # where a store is certain to run out
_GAMMA_EVIDENCE = 50  # in misses; far less for lumps, which it describes poorly
_LEAST_SHAPE, _MOST_SHAPE = 0.5, 1e4
_LEAST_BLUR = 0.15  # in deviations
_UPSET, _UPSET_EVIDENCE = 0.15, 30  # a share of the use, where so many misses have been seen
_FULL_UNREST = 0.2  # from which on all of that is allowed for
_TAIL = 0.6
_LUMP_DOUBT, _LUMP_EVIDENCE = 0.2, 35  # a share of a typical lump, until so many misses are seen
_SURPRISE_CHANCE, _SURPRISE_WIDTH = 0.1, 3


@dataclass(frozen=True, eq=False)
class Prospects:
    mean: float
    deviation: float
    amounts: Days
    """Rising, from 0 to far above any likely use."""
    excess: Days
    """E(use − amount)⁺ for each of them."""


def prospects(view: Outlook, shared: Shared, mean: float, days: int) -> Prospects:
    """Its own misses, its product's, and a gamma distribution for as long as those are few."""
    record = view.record
    spread = record.spread.leaning_on(shared.spread)
    deviation = spread.daily * (spread.variance * days * (1 + days / view.known_days)) ** 0.5
    deviation *= view.busyness.size
    records = [misses for misses in (record.misses, shared.misses) if misses]
    seen = mixed(records) if records else None
    evidence = max(spread.evidence, seen.evidence if seen else 0)
    shape = (mean / deviation) ** 2
    gamma = _gamma(shape, _GAMMA_EVIDENCE * min(1, shape) ** 3)
    misses = mixed([seen, gamma]) if seen else gamma
    centres = np.maximum(0, mean + deviation * misses.sizes)

    # The future is none of them exactly. Each is the centre of a Laplace distribution, and one
    # time in ten of one three times as wide.
    # Use that has been upset before is doubted as a whole, and less as its record grows.
    upset = _UPSET * min(
        (_UPSET_EVIDENCE / evidence) ** (2 / 3), (record.unrest / _FULL_UNREST) ** 3
    )
    blur = np.hypot(upset * mean, _LEAST_BLUR * deviation)
    if seen:
        blur = np.hypot(blur, deviation * _beyond_the_record(seen, misses.sizes))
    if seen and record.has_lumps:
        doubt = record.lumpiness**2 * _LUMP_DOUBT * min(1, _LUMP_EVIDENCE / spread.evidence)
        blur = np.hypot(blur, deviation * doubt * _larger_lumps(seen, misses.sizes))
    blur = np.minimum(blur, centres / 3 + deviation / 1000)

    low, high = max(0, centres[0] - 4 * blur[0]), centres[-1] + 20 * blur[-1]
    amounts = np.concatenate((low * _BELOW if low else (), low + (high - low) * _GRID))
    above, blur = centres[:, None] - amounts, blur[:, None]
    wide = np.exp(-np.minimum(np.abs(above) / (_SURPRISE_WIDTH * blur), 100))
    tails = (1 - _SURPRISE_CHANCE) * wide * wide * wide + _SURPRISE_CHANCE * _SURPRISE_WIDTH * wide
    excess = misses.weights @ (np.maximum(above, 0) + blur * tails / 2)
    return Prospects(mean, deviation, amounts, excess)


def _beyond_the_record(seen: Misses, sizes: Days) -> Days:
    """A blur for each size. The further the record stands out, the further it can be broken."""
    share = np.minimum(seen.weights[::-1].cumsum(), min(0.3, 1 / seen.evidence))
    weights, largest = share - np.concatenate(([0], share[:-1])), seen.sizes[::-1]
    mean_excess = weights @ largest / share[-1] - largest[np.flatnonzero(weights)[-1]]
    return np.asarray(_TAIL * mean_excess * (sizes / max(largest[0], 1)).clip(0, 1))


def _larger_lumps(seen: Misses, sizes: Days) -> Days:
    """A few winters can pass without a large storm, so a tame record is doubted too."""
    above = np.maximum(seen.sizes, 0)
    typical = seen.weights @ above**2 / (seen.weights @ above + 1e-12)
    return np.asarray(np.clip(sizes / 2, 0, typical))


def _gamma(shape: float, evidence: float) -> Misses:
    shape = min(max(shape, _LEAST_SHAPE), _MOST_SHAPE)
    deviation = shape**0.5
    low, high = max(0, shape - 4 * deviation), shape + 4.5 * deviation + 10
    roots = low**0.5 + (high**0.5 - low**0.5) * (np.arange(32) + 0.5) / 32
    logs = (2 * shape - 1) * np.log(roots) - roots**2
    weights = np.exp(logs - logs.max())
    return Misses((roots**2 - shape) / deviation, weights / weights.sum(), evidence)
