"""Keeps the estimates that stock points share up to date: daily, and after an import."""

from datetime import datetime, timedelta
from typing import Any

from bot.work.work import Work
from core.forecasting.history import History
from core.forecasting.known_use import LOOKBACK_DAYS
from core.forecasting.network import Learned, enough_of, learn, learned_on
from core.stock.stock_point import StockPoint
from data.estimates import Edition
from data.store import Store


def queue_if_stale(store: Store, now: datetime) -> None:
    """Call it inside a transaction."""
    due = _due(store, now)
    mark = f"estimates {due.day} {due.last_import}"
    if store.estimates.edition() != due and store.marks.claim(mark, now):
        store.tasks.add("estimates", {})


def refresh_estimates(work: Work, content: dict[str, Any]) -> None:
    store = work.store
    due, stored = _due(store, work.now), store.estimates.edition()
    if stored == due:
        return
    borrowers = _borrowers(store)
    if not borrowers:
        return
    learned = _learned(store, borrowers, work.now)

    def save() -> None:
        # A new day's estimates wait for the morning's check, and wake nobody at midnight.
        is_of_import = not stored or stored.last_import != due.last_import
        if store.estimates.save(learned, due) and is_of_import:
            store.checks.request(borrowers, bulk=True)

    work.at_commit(save)


def bring_up_to(store: Store, at: datetime, now: datetime) -> None:
    """For a command, which cannot count on a running bot. An earlier week gets its own."""
    week, this_week = (learned_on(moment.astimezone(store.zone).date()) for moment in (at, now))
    if week < this_week:
        store.estimates.instead = _learned(store, _borrowers(store), at)
    elif store.estimates.edition() != _due(store, now):
        refresh_estimates(work := Work(store, now), {})
        with store.transaction():
            work.commit()


def _due(store: Store, now: datetime) -> Edition:
    return store.estimates.edition_due(now.astimezone(store.zone).date())


def _borrowers(store: Store) -> dict[int, str]:
    """The unit of each, by its id."""
    return {p.id: p.unit for p in store.points.each() if p.policy_in_force == "auto"}


def _learned(store: Store, borrowers: dict[int, str], at: datetime) -> Learned:
    day, units = at.astimezone(store.zone).date(), set(borrowers.values())
    first = day - timedelta(LOOKBACK_DAYS + 7)

    def history(point: StockPoint) -> History:
        used = History.learned_from(store.ledger(point, first, at))
        return store.day_notes.added_to(used, point.id, first)

    lenders = enough_of(point for point in store.points.oldest_first() if point.unit in units)
    return learn(((point, history(point)) for point in lenders), day)
