"""Runs the Telegram channel, and looks it over for `doctor`."""

import asyncio
import logging
from functools import partial

from telegram import Bot
from telegram.error import TelegramError

from bot.channels.link import CATCH_UP_S, TEST_TEXT, Hub
from bot.channels.pacing import Pace
from bot.channels.sender import Sender
from bot.channels.telegram.client import cause_of, connected, downloader, log_in, make_bot
from bot.channels.telegram.delivery import deliver
from bot.channels.telegram.inbox import Inbox
from bot.channels.telegram.polling import poll
from bot.chat import menus
from bot.chat.staffing import invitation_link
from bot.settings import Settings
from bot.work.desk import Desk
from bot.work.findings import Finding
from core.stock.addresses import TELEGRAM
from core.stock.people import ADMIN_GRANT, Channel
from core.terms.errors import InputError

log = logging.getLogger(__name__)

_ANSWER_WITHIN_S = 15


class TelegramLink:
    channel, listens = Channel(TELEGRAM), True

    def __init__(self, settings: Settings, pace: Pace | None = None) -> None:
        if bool(settings.webhook_url) != bool(settings.webhook_listen):
            raise InputError(
                "A webhook needs both DEPOTBOT_WEBHOOK_URL and DEPOTBOT_WEBHOOK_LISTEN."
            )
        self._settings, self._pace = settings, pace or Pace()
        self.secrets = [settings.token, settings.token.rpartition(":")[2]]

    async def run(self, hub: Hub) -> None:
        settings, desk = self._settings, hub.desk
        async with connected(settings) as bot, asyncio.TaskGroup() as group:
            link = await desk.write(partial(_introduce, desk, bot))
            log.info("Serving @%s from %s", bot.username, settings.database)
            if link:
                hub.show(
                    f"There is no admin yet. Open this link in Telegram to become one:\n{link}"
                )
            inbox, hub.download = Inbox(desk, bot.id), downloader(bot)
            if settings.webhook_url:
                from bot.channels.telegram.webhook import listen  # aiohttp is slow to import

                group.create_task(listen(bot, inbox, settings, hub.caught_up))
            else:
                group.create_task(poll(bot, inbox, hub.caught_up))
            asyncio.get_running_loop().call_later(CATCH_UP_S, hub.caught_up.set)
            sender = Sender(
                TELEGRAM, partial(deliver, bot), hub, self._pace, follow_up=menus.keep_current
            )
            await sender.run()

    async def examine(self, test_to: str) -> list[Finding]:
        try:
            bot = make_bot(self._settings)
            try:
                async with asyncio.timeout(_ANSWER_WITHIN_S):
                    await log_in(bot)
                    found = [Finding("ok", "token", f"It belongs to @{bot.username}.")]
                    found.append(await self._connection(bot))
                    if test_to.removeprefix("-").isdecimal() and not test_to.startswith("00"):
                        await bot.send_message(test_to, TEST_TEXT)
                        found.append(Finding("ok", "test", f"Sent to {test_to}."))
                    return found
            finally:
                await bot.shutdown()
        except InputError as error:
            return [Finding("fault", "token", str(error))]
        except (TelegramError, TimeoutError) as error:
            cause = cause_of(error) if isinstance(error, TelegramError) else "no answer"
            return [Finding("fault", "connection", f"Cannot reach Telegram: {cause}")]

    async def _connection(self, bot: Bot) -> Finding:
        webhook, ours = await bot.get_webhook_info(), self._settings.webhook_url
        if webhook.url and webhook.url != ours:
            text = "Another program has set a webhook for this token, and gets the messages."
        elif webhook.url and webhook.last_error_message and webhook.pending_update_count:
            text = f"Telegram cannot reach the webhook: {webhook.last_error_message}"
        else:
            return Finding("ok", "connection", "Telegram answers.")
        return Finding("fault", "connection", text)


def _introduce(desk: Desk, bot: Bot) -> str | None:
    """Returns the first admin's link, while there is none."""
    store = desk.store
    store.facts.set("bot_username", bot.username)
    menus.queue_default(store, TELEGRAM, desk.now())
    store.invitations.revoke_those_of(None)
    return None if store.people.admins() else invitation_link(store, ADMIN_GRANT, None, desk.now())
