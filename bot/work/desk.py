"""What the loops of `serve` share: the store, the clock, and a way to wake each other."""

import asyncio
import logging
import sqlite3
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import TypeVar

from data.faults import is_storage_fault
from data.store import Store

log = logging.getLogger(__name__)

T = TypeVar("T")
Clock = Callable[[], datetime]

_WAIT_FOR_LOCK_MS = 20  # longer waits are awaited, so that the event loop goes on
_LONGEST_PAUSE_S = 2.0
_WORTH_LOGGING_AFTER = 8  # tries; a brief lock is no news
_LOOK_AGAIN_S = 1.0  # another process may have written
_HEARTBEAT = timedelta(minutes=1)
_LARGEST_SKEW = timedelta(hours=1)


def system_clock() -> datetime:
    return datetime.now(UTC)


class Desk:
    def __init__(self, store: Store, clock: Clock = system_clock) -> None:
        self.store, self._clock = store, clock
        store.is_live = True
        self._latest_heard = datetime.min.replace(tzinfo=UTC)
        self._bells: list[asyncio.Event] = []
        self._is_stalled = False
        self.no_backlog = asyncio.Event()
        """Clear while more updates are waiting at Telegram than one fetch brings."""
        self.no_backlog.set()
        store.sql.execute(f"PRAGMA busy_timeout = {_WAIT_FOR_LOCK_MS}")

    def now(self) -> datetime:
        """Never before the last message, which a slow clock would leave in the future, unseen."""
        now = self._clock()
        return self._latest_heard if now < self._latest_heard < now + _LARGEST_SKEW else now

    def heard_at(self, sent_at: datetime) -> None:
        if self._latest_heard < sent_at < self._clock() + _LARGEST_SKEW:
            self._latest_heard = sent_at

    def is_stale(self, heartbeat: str) -> bool:
        last = self.store.facts.time(heartbeat)
        return last is None or abs(self.now() - last) >= _HEARTBEAT

    async def write(self, change: Callable[[], T]) -> T:
        """Makes the change in one transaction, waiting out a locked database or a full disk."""
        tries = 0
        while True:
            try:
                with self.store.transaction():
                    result = change()
            except sqlite3.Error as error:
                if not is_storage_fault(error):
                    raise
                tries += 1
                if tries == _WORTH_LOGGING_AFTER and not self._is_stalled:
                    log.warning("Cannot write (%s). Nothing is confirmed until that ends.", error)
                    self._is_stalled = True
                await asyncio.sleep(min(_LONGEST_PAUSE_S, 0.01 * 2 ** min(tries, 10)))
                continue
            if self._is_stalled:
                log.info("The database can be written again.")
                self._is_stalled = False
            self.ring()
            return result

    def ring(self) -> None:
        for bell in self._bells:
            bell.set()

    def bell(self) -> asyncio.Event:
        """One for each loop. It is rung after every write."""
        self._bells.append(asyncio.Event())
        return self._bells[-1]


async def wait_for(bell: asyncio.Event) -> None:
    await wait_briefly(bell)
    bell.clear()


async def wait_briefly(event: asyncio.Event) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(_LOOK_AGAIN_S):
            await event.wait()
