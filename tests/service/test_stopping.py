"""A signal stops the bot, whatever its tasks make of being cancelled."""

import asyncio
import signal

from bot.channels.link import Hub
from bot.cli import serve
from bot.settings import Settings
from bot.work.desk import Desk
from core.stock.people import Channel


class Stubborn:
    """A channel that swallows its first cancellation, as a library's `wait_for` can."""

    channel = Channel("stubborn")

    def __init__(self):
        self.story = []

    async def run(self, hub):
        signal.raise_signal(signal.SIGTERM)
        for answer in ("goes on", "stops"):
            try:
                await asyncio.sleep(60)
                self.story.append("is left alone")
            except asyncio.CancelledError:
                self.story.append(f"is cancelled and {answer}")


def test_stopping_insists_when_a_task_swallows_its_cancellation(store, monkeypatch):
    monkeypatch.setattr(serve, "_INSIST_AFTER_S", 0.01)
    link = Stubborn()
    asyncio.run(serve._until_stopped(Hub(Desk(store), print), [link], Settings.load()))
    assert link.story == ["is cancelled and goes on", "is cancelled and stops"]
