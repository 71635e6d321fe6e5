"""Keeps the outlook fresh, in the background. Where the feed fails, a site keeps its last one."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator
from datetime import timedelta
from functools import partial
from itertools import islice

from bot.weather.open_meteo import Feed, FeedError, Outlooks
from bot.wording import say
from bot.work.desk import Desk
from bot.work.work import Work
from data.letters import Message

log = logging.getLogger(__name__)

FAULT = "weather_fault"
_EVERY, _AFTER_A_FAULT_S, _LOOK_S = timedelta(hours=3), 900, 5
_FIRST_PAST_DAYS, _PAST_DAYS = 92, 7
_SITES_A_TRANSACTION = 20


async def refresh(feed: Feed, desk: Desk) -> Outlooks:
    """Fetches and keeps the outlook now, and returns all of it."""
    return {site: days async for answer in _kept(feed, desk) for site, days in answer.items()}


async def _kept(feed: Feed, desk: Desk) -> AsyncIterator[Outlooks]:
    """Each answer is stored before the next is asked for: all together take 30 kB a site.

    A site that is new, or has missed a week, gets as much of the past as the service has.
    """
    store, now = desk.store, desk.now()
    sites = store.points.located_sites()
    week_ago = timedelta(_PAST_DAYS)
    has_gaps = any(not store.weather.has_been_fetched(s, s.day(now) - week_ago) for s in sites)

    def keep(answer: Outlooks, start: int) -> None:
        for site in islice(answer, start, start + _SITES_A_TRANSACTION):
            store.weather.keep_fetched(site, answer[site], now)

    async for answer in feed.answers(sites, _FIRST_PAST_DAYS if has_gaps else _PAST_DAYS, now):
        for start in range(0, len(answer), _SITES_A_TRANSACTION):
            await desk.write(partial(keep, answer, start))
            await asyncio.sleep(0)
        yield answer
    if sites:
        await desk.write(partial(store.facts.forget, FAULT))


async def keep_fresh(feed: Feed, desk: Desk) -> None:
    """At the start, every three hours, and soon after a site gets its place."""
    fetched_at, places, retry_at = None, "", 0.0
    while True:
        now, places_now = desk.now(), desk.store.points.places_digest()
        is_due = fetched_at is None or abs(now - fetched_at) >= _EVERY or places != places_now
        if is_due and time.monotonic() >= retry_at:
            try:
                if sum([len(answer) async for answer in _kept(feed, desk)]):
                    await desk.write(partial(desk.store.tasks.add, "outlook", {}))
                fetched_at, places = now, places_now
            except FeedError as error:
                await desk.write(partial(_report, desk, str(error)))
                retry_at = time.monotonic() + _AFTER_A_FAULT_S
        await asyncio.sleep(_LOOK_S)


def _report(desk: Desk, cause: str) -> None:
    """Once for each spell of trouble, and once a day at most if it comes and goes."""
    store, now = desk.store, desk.now()
    is_news = not store.facts.get(FAULT)
    store.facts.set(FAULT, cause)
    if is_news:
        log.warning("%s It is tried again every quarter of an hour.", cause)
    if is_news and store.marks.claim(f"{FAULT} {now.date()}", now):
        for admin in store.people.admins():
            if admin.reachable and not admin.is_away(now.astimezone(store.zone).date()):
                Work(store, now).send(admin, Message(say("weather.feed_is_down")))
