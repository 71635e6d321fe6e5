"""How far use falls from its forecast, and how stock points pool what they have seen of that."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log

import numpy as np
from numpy.typing import NDArray

_BINS = 48
_MOST_EVIDENCE = 100
_GROWTH_DOUBT = 0.25
_UNSEEN_VARIANCE = 0.25  # a day is off by half, until there is anything to go by


@dataclass(frozen=True, slots=True)
class Spread:
    variance: float
    """Of one day's use, over the square of `daily`."""
    evidence: float
    """How many independent misses it rests on."""
    daily: float
    growth: float = 0.0
    """Of a common spread: 0 where use scatters as counts do, and 1 where in step with its size."""
    growth_doubt: float = _GROWTH_DOUBT
    """The variance of that."""

    def leaning_on(self, others: "Spread | None") -> "Spread":
        """Moved toward that of others, the more so the less evidence it has of its own."""
        variance, evidence = max(self.variance, _UNSEEN_VARIANCE), 1 / (1 + self.evidence)
        if others:
            # Small use scatters more. By how much is in doubt, so unlike sizes lend less.
            size = self.daily / others.daily
            variance = others.variance * size ** (others.growth - 1)
            evidence = 2 / (2 / others.evidence + others.growth_doubt * log(size) ** 2)
        whole = self.evidence + evidence
        deviation = (self.evidence * self.variance**0.5 + evidence * variance**0.5) / whole
        return Spread(deviation**2, whole, self.daily)


@dataclass(frozen=True, eq=False)
class Misses:
    """Use less forecast, in standard deviations. Their weights add up to 1."""

    sizes: NDArray[np.float64]
    weights: NDArray[np.float64]
    evidence: float

    def binned(self) -> "Misses":
        """Rising, with near sizes taken together, so that a long history takes no longer."""
        above = self.sizes - self.sizes.min()
        bins = (above * (_BINS / (above.max() + 1e-12))).astype(np.intp)
        weights, sums = (np.bincount(bins, w) for w in (self.weights, self.weights * self.sizes))
        filled = weights > 0
        return Misses(sums[filled] / weights[filled], weights[filled].astype(float), self.evidence)


def mixed(parts: Sequence[Misses]) -> Misses:
    """Each counts by its evidence."""
    evidence = sum(part.evidence for part in parts)
    sizes = np.concatenate([part.sizes for part in parts])
    weights = np.concatenate([part.weights * (part.evidence / evidence) for part in parts])
    return Misses(sizes, weights, evidence).binned()


def common_spread(spreads: Sequence[Spread]) -> Spread | None:
    """Its evidence says how alike they are: what they differ by beyond chance cannot be lent."""
    if len(spreads) < 2:
        return None
    variances, evidence, daily = np.array([(s.variance, s.evidence, s.daily) for s in spreads]).T
    typical = float(np.exp(np.log(daily).mean()))
    sizes, chance = np.log(daily / typical), float(np.mean(2 / evidence))
    growth, growth_doubt = _growth(sizes, np.log(variances) + sizes, chance)
    variances *= np.exp((1 - growth) * sizes)
    differences = float(np.log(variances).var(ddof=1))
    doubt = max(0.0, differences - chance) + 0.2 * differences / len(spreads)
    deviation = float(np.average(np.sqrt(variances), weights=np.minimum(evidence, 10)))
    lent = 2 / (doubt + 2 / min(_MOST_EVIDENCE, evidence.sum()))
    return Spread(deviation**2, lent, typical, growth, growth_doubt)


def _growth(
    sizes: NDArray[np.float64], scatter: NDArray[np.float64], chance: float
) -> tuple[float, float]:
    """The slope of one logarithm on the other (Taylor's law), starting from 0, and its doubt."""
    reach, rise = float(sizes @ sizes), float(sizes @ scatter)
    left = float(scatter.var()) * len(sizes) - rise**2 / (reach + 1e-12)
    noise = (left + chance) / (len(sizes) - 1)
    doubt = 1 / (reach / noise + 1 / _GROWTH_DOUBT)
    return min(max(doubt * rise / noise, 0), 1), doubt


def common_misses(seen: Sequence[tuple[Spread, Misses]], common: Spread) -> Misses:
    """In the deviations that each would now expect, so that one's surprise warns the others."""
    pooled = mixed(
        [
            Misses(
                m.sizes * (s.variance / s.leaning_on(common).variance) ** 0.5, m.weights, m.evidence
            )
            for s, m in seen
        ]
    )
    # The borrower is usually one of them, and must not count its own evidence twice.
    return Misses(pooled.sizes, pooled.weights, pooled.evidence * (1 - 1 / len(seen)))
