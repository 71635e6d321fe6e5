"""Starts the loops that make up the running bot."""

import asyncio
import gc
import sys
from collections.abc import Sequence

from bot.channels.link import CATCH_UP_S, Hub, Link
from bot.chat.recording import books
from bot.language.keywords import is_answer
from bot.service.routine import run_checks, run_schedule
from bot.service.workers import run_workers
from bot.settings import WEATHER_URL, Settings
from bot.wording import LANGUAGES, as_text, say

_BETWEEN_LANGUAGES_S = 0.05
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def share_the_interpreter() -> None:
    """A reply gives up the GIL at every query, and would wait 5 ms for it behind a chart."""
    sys.setswitchinterval(0.0005)
    gc.freeze()  # else every full collection walks all that was imported, and stops every thread
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


async def serve(hub: Hub, links: Sequence[Link], settings: Settings) -> None:
    """Runs until it is cancelled."""
    desk = hub.desk

    def note_set_up() -> None:
        desk.store.people.set_channels(link.channel for link in links)
        desk.store.facts.set("language", settings.language)

    await desk.write(note_set_up)
    async with asyncio.TaskGroup() as group:
        for link in links:
            group.create_task(link.run(hub))
        # Counts sent during downtime come first, or they would be asked for and prompted against.
        # But one channel that is down must not keep the others waiting.
        if len(links) > 1 or not settings.token:
            wait_s = CATCH_UP_S if settings.token else 0
            asyncio.get_running_loop().call_later(wait_s, hub.caught_up.set)
        await hub.caught_up.wait()
        group.create_task(run_checks(desk))
        if settings.value(WEATHER_URL):
            from bot.weather.fetching import keep_fresh
            from bot.weather.open_meteo import Feed

            group.create_task(keep_fresh(Feed(settings), desk))
        group.create_task(run_schedule(desk))
        group.create_task(run_workers(desk, lambda file_id: hub.download(file_id)))
        books.warm_up()
        for language in {settings.language, *desk.store.people.languages()}.intersection(LANGUAGES):
            await asyncio.sleep(_BETWEEN_LANGUAGES_S)
            _load(language)


def _load(language: str) -> None:
    """Else the first message in it would wait a fifth of a second for its words."""
    is_answer(as_text(say("locale.name"), language), "yes", language)
