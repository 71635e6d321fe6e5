"""Long polling that commits first. The library's own loop confirms first, and so loses readings."""

import asyncio

from telegram import Bot
from telegram.error import NetworkError

from bot.service.routine import note_contact
from bot.telegram.client import persistently
from bot.telegram.intake import Intake
from bot.telegram.updates import ALLOWED_UPDATES, Update

_LONG_POLL_S = 25
_BATCH = 100


async def poll(bot: Bot, intake: Intake, caught_up: asyncio.Event) -> None:
    await persistently("reach Telegram", bot.delete_webhook)
    offset = None
    while True:
        wait_s = _LONG_POLL_S if caught_up.is_set() else 0
        updates = await persistently("fetch messages", _Fetch(bot, offset, wait_s))
        if updates:
            await intake.commit(updates)
        await note_contact(intake.desk)
        # The next call's offset confirms this batch. It is never kept for longer, because ids
        # start again lower after a quiet week, and an old offset would confirm those unseen.
        ids = [u["update_id"] for u in updates if isinstance(u.get("update_id"), int)]
        offset = max(ids) + 1 if ids else None
        if len(updates) < _BATCH:
            caught_up.set()
        if updates and not ids:
            await asyncio.sleep(1)  # they cannot be confirmed, and would come back at once


class _Fetch:
    def __init__(self, bot: Bot, offset: int | None, wait_s: int) -> None:
        self._bot, self._offset, self._wait_s = bot, offset, wait_s

    async def __call__(self) -> list[Update]:
        # A retry may come a week later. Without an offset the batch comes again, and is known.
        offset, self._offset = self._offset, None
        arguments = {"timeout": self._wait_s, "limit": _BATCH, "allowed_updates": ALLOWED_UPDATES}
        updates = await self._bot.do_api_request(
            "getUpdates", arguments | {"offset": offset}, read_timeout=self._wait_s + 10
        )
        if not isinstance(updates, list):
            raise NetworkError("the answer is not a list of updates")
        return [update for update in updates if isinstance(update, dict)]
