"""Works out each stock point's response to the weather, and has those that follow it checked."""

from collections import defaultdict
from datetime import datetime
from typing import Any

from bot.work.work import Work
from core.forecasting.weather import Evidence, Response, evidence, responses
from core.terms.names import name_key
from data.store import Store

LEARNT_FOR = "responses_learnt_for"


def follow_outlook(work: Work, content: dict[str, Any]) -> None:
    """After a fetch. The responses are worked out again daily, and when the network changes."""
    store = work.store
    sizes = sum(point.id + int(point.surface_m2 or 0) for point in store.points.located())
    edition = f"{work.now:%Y-%m-%d} {store.entries.last_import()} {sizes}"
    if store.facts.get(LEARNT_FOR) != edition:
        found = _responses(store, work.now)
        work.at_commit(lambda: store.weather.keep_responses(found))
        work.at_commit(lambda: store.facts.set(LEARNT_FOR, edition))
    work.at_commit(lambda: store.checks.request(store.weather.followers(), bulk=True))


def _responses(store: Store, now: datetime) -> dict[int, Response]:
    """By the ids of the stock points that follow the weather."""
    products = defaultdict[str, dict[int, Evidence]](dict)
    for point in store.points.located():
        today = point.site.day(now)
        past = {day: was for day, was in store.weather.of_point(point.id).items() if day < today}
        history = store.history(point, now).before(today)
        products[name_key(point.product)][point.id] = evidence(point, history, past)
    return {
        point_id: response
        for alike in products.values()
        for point_id, response in zip(alike, responses(list(alike.values())), strict=True)
        if response
    }
