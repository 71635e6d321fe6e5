"""Empties a channel's part of the outbox: replies first, and each chat in order by itself."""

import asyncio
import logging
import time
from collections import Counter, defaultdict
from collections.abc import Awaitable, Callable
from datetime import datetime
from functools import partial
from typing import NamedTuple

from bot.alerts.undelivered import give_up, give_up_on, is_overdue, note_delay, still_holds
from bot.channels.faults import MovedError, PassingError, UndeliverableError, UnreachableError
from bot.channels.intake import follow_move
from bot.channels.link import Hub
from bot.channels.pacing import Pace
from bot.work.desk import wait_for
from core.stock.addresses import Address
from data.faults import set_aside
from data.outbox import Letter, Priority
from data.store import Store

log = logging.getLogger(__name__)

MOST_CONNECTIONS = 32
LONGEST_PAUSE_S = 15
_LONGEST_STEP_ASIDE_S = 600
_FULL_LOOK_S = 5.0
_WAIT_FOR_CHECK_S = 0.05
_LOOK_WHILE_PACED_S = 0.02
_HEAD_START_S = 0.002  # sends that all start at once would each open a connection


class Sent(NamedTuple):
    message_id: int | None = None
    has_more_parts: bool = False


Deliver = Callable[[Letter, int], Awaitable[Sent]]
"""Sends that part of a letter, counted from 0, or raises one of `bot.channels.faults`."""
FollowUp = Callable[[Store, Letter, datetime], None]
"""Runs in the transaction that marks a letter as sent."""


def pause_after(failures: int, longest_s: float = LONGEST_PAUSE_S) -> float:
    """Twice as long with each failure in a row."""
    return float(min(longest_s, 2 ** min(failures, 12) / 4))


class Sender:
    def __init__(
        self,
        channel: str,
        deliver: Deliver,
        hub: Hub,
        pace: Pace,
        at_once: int = MOST_CONNECTIONS,
        follow_up: FollowUp | None = None,
    ) -> None:
        desk, self._caught_up = hub.desk, hub.caught_up
        self._channel, self._deliver, self._desk, self._pace = channel, deliver, desk, pace
        self._outbox, self._follow_up = desk.store.outbox, follow_up
        self._bell = desk.bell()
        self._queues: dict[Priority, dict[Address, None]] = {priority: {} for priority in Priority}
        self._busy: set[Address] = set()  # chats with a letter on its way, or resting after one
        self._failures, self._parts_sent = Counter[int](), Counter[int]()  # by letter
        self._stepped_aside: dict[Address, dict[int, float]] = defaultdict(dict)  # until when
        self._trouble = ""
        self._connections = asyncio.Semaphore(at_once)
        self._last_id = self._rewrites = 0
        self._looked_at = -_FULL_LOOK_S

    async def run(self) -> None:
        async with asyncio.TaskGroup() as group:
            while True:
                await self._connections.acquire()
                serving = group.create_task(self._serve(await self._next_letter()))
                await asyncio.wait([serving], timeout=_HEAD_START_S)

    async def _next_letter(self) -> Letter:
        while True:
            self._look()
            priority = next((p for p, queue in self._queues.items() if queue), None)
            if priority not in (None, Priority.REPLY) and not self._caught_up.is_set():
                await asyncio.sleep(_WAIT_FOR_CHECK_S)
            elif priority is None:
                await wait_for(self._bell)
            elif wait_s := self._pace.wait_for_any(priority, time.monotonic()):
                await asyncio.sleep(min(wait_s, _LOOK_WHILE_PACED_S))
            else:
                chat = next(iter(self._queues[priority]))
                for queue in self._queues.values():
                    queue.pop(chat, None)
                for letter in self._outbox.pending_in(chat, 1, self._waiting_in(chat)):
                    self._busy.add(chat)
                    self._pace.note_request(time.monotonic())
                    return letter

    def _look(self) -> None:
        """At new rows only, unless an older one may have become pending again."""
        now, outbox = time.monotonic(), self._outbox
        seen, self._last_id = self._last_id, outbox.last_id()
        if outbox.rewrites != self._rewrites or now - self._looked_at > _FULL_LOOK_S:
            seen, self._rewrites, self._looked_at = 0, outbox.rewrites, now
        if seen >= self._last_id:
            return
        for chat, priority in outbox.waiting_chats(self._channel, seen):
            if chat not in self._busy:
                self._queues[priority][chat] = None

    def _waiting_in(self, chat: Address) -> list[int]:
        now = time.monotonic()
        letters = {id: at for id, at in self._stepped_aside.pop(chat, {}).items() if at > now}
        if letters:
            self._stepped_aside[chat] = letters
        return list(letters)

    async def _serve(self, letter: Letter) -> None:
        try:
            rest_s = await self._send(letter)
        finally:
            self._connections.release()
        await asyncio.sleep(rest_s)
        self._busy.discard(letter.chat)
        if (priority := self._outbox.priority_in(letter.chat)) is not None:
            self._queues[priority][letter.chat] = None
            self._bell.set()

    async def _send(self, letter: Letter) -> float:
        """Returns how long the chat must rest."""
        desk, chat = self._desk, letter.chat
        is_too_early = letter.priority is not Priority.REPLY and not self._caught_up.is_set()
        if is_too_early or desk.store.checks.awaits(letter.concerns):
            return _WAIT_FOR_CHECK_S  # a message or its check may yet withdraw this alert
        try:
            if letter.message_id is None and not still_holds(desk.store, letter, desk.now()):
                await desk.write(partial(self._outbox.drop, letter.id))
            else:
                sent = await self._deliver(letter, self._parts_sent[letter.id])
                self._note_trouble("")
                if sent.has_more_parts:
                    self._parts_sent[letter.id] += 1
                    return self._pace.rest_after_send(chat, time.monotonic())
                await desk.write(partial(self._mark_sent, letter, sent.message_id))
        except PassingError as error:
            if is_overdue(letter, desk.now()):
                await desk.write(lambda: note_delay(desk.store, letter, desk.now()))
            return self._try_again_after(letter, error)
        except MovedError as moved:
            await desk.write(partial(follow_move, desk.store, chat, moved.to))
        except Exception as error:  # a fault of ours must not stop the letters behind it either
            await desk.write(partial(self._give_up, letter, error))
        del self._failures[letter.id], self._parts_sent[letter.id]
        return 0 if chat.is_aside else self._pace.rest_after_send(chat, time.monotonic())

    def _mark_sent(self, letter: Letter, message_id: int | None) -> None:
        self._outbox.mark_sent(letter, message_id)
        if self._follow_up:
            self._follow_up(self._desk.store, letter, self._desk.now())

    def _try_again_after(self, letter: Letter, error: PassingError) -> float:
        """A send that timed out may have arrived. Better twice than never."""
        self._note_trouble(str(error))
        self._failures[letter.id] += 1
        failures = self._failures[letter.id]
        if error.may_be_the_letter and failures > 1:
            wait_s = error.wait_s or pause_after(failures, _LONGEST_STEP_ASIDE_S)
            self._stepped_aside[letter.chat][letter.id] = time.monotonic() + wait_s
            return pause_after(1)
        return error.wait_s or pause_after(failures)

    def _note_trouble(self, cause: str) -> None:
        if cause and not self._trouble:
            log.warning("Cannot send by %s, and will keep trying: %s", self._channel, cause)
        self._trouble = cause

    def _give_up(self, letter: Letter, error: Exception) -> None:
        store, now = self._desk.store, self._desk.now()
        if isinstance(error, UnreachableError) and not letter.chat.is_aside:
            log.warning("Cannot reach %s: %s", letter.chat, error)
            give_up_on(store, letter.chat, now)
            return
        cause = error if isinstance(error, UndeliverableError) else repr(error)
        log.error("Set aside a message to %s: %s", letter.chat, cause)
        set_aside(store.sql, now, ascii(letter.content), error)
        give_up(store, letter, now)
