"""The reorder point that serves a given share of demand, or that costs least. For `auto`.

Demand that finds no stock is lost, and never made up.
"""

from dataclasses import dataclass
from math import exp, pi

import numpy as np

from core.forecasting.prospects import Prospects

_EDGES = np.linspace(0, 1, 13) ** 2  # close together near R, where the losses are
_WIDTHS = np.diff(_EDGES)
_STEPS = np.append((_EDGES[1:] + _EDGES[:-1]) / 2, 1)
_OVERLAP_POWER = 0.9  # at 1, a unit would be held for all of the lead time


@dataclass(frozen=True, slots=True)
class Rhythm:
    """How orders follow each other."""

    lead_days: int
    review_days: int
    """The rest of the cover: the days that only this order can serve."""
    review_use: float
    span: float
    """How far above R an order can take the position."""
    fills_up: bool
    """Whether every order takes it that far, as up to S. Whole loads land anywhere."""


def for_service(cover: Prospects, rhythm: Rhythm, allowed_loss: float) -> float:
    """The lowest R at which the expected loss in the review days is no more than allowed."""
    amounts, span = cover.amounts, rhythm.span
    # What the lead time loses is lost whatever is ordered. Steady use puts its due share of an
    # excess in the review days. A lump falls in them seldom, and then nearly whole.
    shape, share = (cover.mean / cover.deviation) ** 2, rhythm.review_use / cover.mean
    late = (shape * share + 1) / (shape + 1)
    early = max(1 - late, 1e-9)
    loss = share / late * (cover.excess - early * np.interp(amounts / early, amounts, cover.excess))
    # Losses fall off exponentially, so their logarithms interpolate well.
    log_loss = np.log(np.maximum.accumulate(np.maximum(loss, allowed_loss * 1e-9)[::-1])[::-1])
    at_top = _at_top(cover, rhythm)
    chances = np.append(_WIDTHS * (1 - at_top), at_top)
    chances[0] += _at_bottom(cover, rhythm)
    expected = np.exp(np.interp(amounts[:, None] + _STEPS * span, amounts, log_loss)) @ chances
    return float(np.interp(np.log(allowed_loss), np.log(expected[::-1]), amounts[::-1]))


def for_costs(cover: Prospects, rhythm: Rhythm, holding_over_shortage: float) -> float:
    """The R at which one more unit costs as much to hold as it saves in lost demand.

    The textbook sets a shortage against holding for one review, as if demand waited. Lost, it
    leaves the orders on their way to pile up, so holding counts for most of the lead time too.
    """
    rounding = min(rhythm.span, _lump(cover, rhythm))
    daily = cover.mean / (rhythm.lead_days + rhythm.review_days)
    days = rhythm.review_days + (rhythm.span - rounding) / daily
    holding = holding_over_shortage * days * (1 + rhythm.lead_days / days) ** _OVERLAP_POWER
    chances = -np.diff(cover.excess) / np.diff(cover.amounts)
    middles = (cover.amounts[1:] + cover.amounts[:-1]) / 2
    amount = float(np.interp(holding / (holding + 1), chances[::-1], middles[::-1]))
    return max(0.0, amount - rounding * (1 + _at_top(cover, rhythm)) / 2)


def _lump(cover: Prospects, rhythm: Rhythm) -> float:
    """The use in a review, as an average unit of use meets it."""
    days = rhythm.lead_days + rhythm.review_days
    return cover.mean * rhythm.review_days / days + cover.deviation**2 / cover.mean


def _at_top(cover: Prospects, rhythm: Rhythm) -> float:
    """The share of the time spent at S: a lump takes the position below R at once."""
    lump = _lump(cover, rhythm)
    return lump / (lump + 2 * rhythm.span) if rhythm.fills_up else 0.0


def _at_bottom(cover: Prospects, rhythm: Rhythm) -> float:
    """Likewise just above R, where even steps down from S end in every other cycle.

    The scatter of a cycle's use smooths that out, as it does a wrapped normal distribution.
    """
    if not rhythm.fills_up:
        return 0.0
    scatter = cover.deviation**2 * rhythm.span / cover.mean / rhythm.review_use**2
    return exp(-2 * pi**2 * scatter) * min(1, rhythm.review_use / rhythm.span) / 2
