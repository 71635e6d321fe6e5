"""What a policy may know about demand: past daily use, and what people have announced."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

from core.forecasting.shared import NOTHING_SHARED, Shared
from core.stock.ledger import Kind, Ledger

Days = NDArray[np.float64]
"""One value a day, oldest first. NaN is a day without data."""

ExpectationKind = Literal["holiday", "price_rise", "price_drop", "storm"]
EXPECTATION_KINDS: tuple[ExpectationKind, ...] = get_args(ExpectationKind)

_NEIGHBOUR_DAYS = 28


@dataclass(frozen=True, slots=True)
class Expectation:
    """A holiday, price rise or storm that someone saw coming. It lapses after its last day."""

    kind: ExpectationKind
    first: date
    last: date
    turnouts: Decimal | None = None  # of a storm, over all its days
    winter_types: str = ""  # or a letter A–G for each of its days
    id: int = 0


@dataclass(frozen=True, eq=False)
class History:
    first: date
    used: Days
    planned: Mapping[date, float] = field(default_factory=dict)
    weather: Mapping[date, str] = field(default_factory=dict)
    holidays: frozenset[date] = frozenset()
    price_rises: frozenset[date] = frozenset()
    expectations: tuple[Expectation, ...] = ()
    outlook: Mapping[date, float] = field(default_factory=dict)
    """The use that the weather forecast suggests for coming days. No policy reads it."""
    shared: Shared = NOTHING_SHARED

    @classmethod
    def of(cls, use: Mapping[date, float]) -> "History":
        """From use by date; the days in between are unknown."""
        if not use:
            return cls(date.max, np.empty(0))
        days = np.fromiter(map(date.toordinal, use), np.intp, len(use))
        first = int(days.min())
        used = np.full(int(days.max()) - first + 1, np.nan)
        used[days - first] = np.fromiter(use.values(), float, len(use))
        return cls(date.fromordinal(first), used)

    @classmethod
    def learned_from(cls, ledger: Ledger) -> "History":
        """The ledger's use, fit for rates: never negative, and not lowered by an empty store."""
        history = cls.of(ledger.use)
        if (history.used < 0).any():
            _take_back_returns(history, ledger)
            _net_counting_error(history.used)
        if ledger.stocked_out:
            short = [(day - history.first).days for day in ledger.stocked_out]
            _raise_lower_bounds(history.used, short)
        return history

    def day(self, index: int) -> date:
        return self.first + timedelta(index)

    def before(self, day: date) -> "History":
        """Without the use of that day and later. Costs the same however long the history."""
        known = max(0, (day - self.first).days)
        return self if known >= len(self.used) else replace(self, used=self.used[:known])

    def window(self, day: date, days: int) -> Days:
        """Use on exactly that many days before `day`, as a copy."""
        window = np.full(days, np.nan)
        start = (day - self.first).days - days
        low, high = max(start, 0), min(start + days, len(self.used))
        if low < high:
            window[low - start : high - start] = self.used[low:high]
        return window

    def known(self, day: date, days: int) -> Days:
        """That window without its unknown days."""
        end = (day - self.first).days
        used = self.used[max(0, end - days) : max(0, end)]
        return used[~np.isnan(used)]

    def days_short(self, day: date, days: int) -> int:
        """How many more days it takes to reach back that far, with data on half of them."""
        reach = max(0, (day - self.first).days)
        return max(0, days - reach, (days + 1) // 2 - len(self.known(day, days)))

    def plan(self, first: date, days: int) -> Days:
        """Planned use on that many days from `first` on."""
        dates = map(date.fromordinal, range(first.toordinal(), first.toordinal() + days))
        return np.array([self.planned.get(day, np.nan) for day in dates])


def filled(used: Days) -> Days:
    """Each unknown day as the mean of its weekday, or else of all days. Row by row."""
    known = ~np.isnan(used)
    if known.all():
        return used
    weekday = np.arange(used.shape[-1]) % 7
    is_weekday = (weekday[:, None] == np.arange(7)).astype(float)
    totals, counts = np.where(known, used, 0) @ is_weekday, known @ is_weekday
    overall = totals.sum(-1, keepdims=True) / np.maximum(counts.sum(-1, keepdims=True), 1)
    usual = np.where(counts > 0, totals / np.maximum(counts, 1), overall)
    return np.where(known, used, usual[..., weekday])


def _take_back_returns(history: History, ledger: Ledger) -> None:
    """What came back had been taken out before, so it cancels the latest use and none to come."""
    used = history.used
    for entry in ledger.entries:
        if entry.kind is not Kind.USE or entry.quantity >= 0:
            continue
        # The entry's date is UTC's, and the site's own can be a day off.
        near = (entry.at.date() - history.first).days + np.array([0, -1, 1])
        day = next((n for n in near if 0 <= n < len(used) and used[n] < 0), None)
        if day is not None:
            owed, earlier = min(-used[day], -float(entry.quantity)), used[:day][::-1]
            cancelled = np.minimum(np.cumsum(np.fmax(earlier, 0)), owed)
            earlier -= np.diff(cancelled, prepend=0)
            used[day] += owed


def _net_counting_error(used: Days) -> None:
    """Cancels negative days against their neighbours, evenly on both sides, keeping the total.

    Dropping them instead would keep every error upward and none downward, and inflate the rate.
    """
    known = ~np.isnan(used)
    running = np.cumsum(used[known])
    running = np.clip(running, 0, max(running[-1], 0))
    rising = (np.maximum.accumulate(running) + np.minimum.accumulate(running[::-1])[::-1]) / 2
    used[known] = np.diff(rising, prepend=0)


def _raise_lower_bounds(used: Days, short: list[int]) -> None:
    """A day on which stock ran out counts as at least an ordinary day of the weeks before."""
    ordinary = used.copy()
    ordinary[short] = np.nan
    known = np.flatnonzero(~np.isnan(ordinary))
    if not len(known):
        return
    for index in short:
        end = int(np.searchsorted(known, index)) or _NEIGHBOUR_DAYS  # none before: those after
        neighbours = known[max(0, end - _NEIGHBOUR_DAYS) : end]
        used[index] = max(used[index], ordinary[neighbours].mean())
