"""Takes messages in: each is handled once, and is on disk before its service is told so."""

import json
import logging
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from bot.chat.conversation import Conversation, tell_of_failure
from bot.chat.events import Event, Said
from bot.work.desk import Desk
from core.stock.addresses import Address
from data.faults import is_storage_fault, set_aside
from data.store import Store
from data.transaction import SavepointNeeded

log = logging.getLogger(__name__)
T = TypeVar("T")

Heard = tuple[Event, str]
"""An event, and a mark that is the same if it comes again."""


class Intake:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self._conversation = Conversation(desk.store)

    async def commit(self, arrivals: Sequence[T], read: Callable[[T], Heard | None]) -> None:
        """One transaction for the batch. Confirm the arrivals only after this returns."""

        def take_all() -> Conversation:
            conversation = self._conversation.copy()  # a try that is rolled back leaves no trace
            for arrival in arrivals:
                self._take(conversation, arrival, read)
            return conversation

        desk = self.desk
        try:
            self._conversation = await desk.write(partial(desk.store.without_savepoints, take_all))
        except SavepointNeeded:
            self._conversation = await desk.write(take_all)

    def _take(
        self, conversation: Conversation, arrival: T, read: Callable[[T], Heard | None]
    ) -> None:
        store, heard = self.desk.store, None
        try:
            with store.transaction():
                if heard := read(arrival):
                    self._hear(conversation, *heard)
        except Exception as error:  # whatever is wrong with this one, the others go on
            if is_storage_fault(error):
                raise
            now = self.desk.now()
            set_aside(store.sql, now, json.dumps(arrival, default=str), error)
            if heard:
                log.exception("Set aside a message from %s", heard[0].sender)
                store.marks.claim(heard[1], now)
                tell_of_failure(store, heard[0], now)
            else:
                log.warning("Set aside a malformed update: %r", error)

    def _hear(self, conversation: Conversation, event: Event, mark: str) -> None:
        store = self.desk.store
        if store.marks.has(mark):
            return
        if isinstance(event, Said):
            self.desk.heard_at(event.sent_at)
        now, changes = self.desk.now(), store.sql.total_changes
        conversation.hear(event, now)
        if store.sql.total_changes != changes:  # what left no trace needs no mark, and no disk
            store.marks.claim(mark, now)


def follow_move(store: Store, old: Address, new: Address) -> None:
    """A group has become a supergroup, with another id."""
    if group := store.people.at(old):
        store.people.set_address(group.id, new)
    store.outbox.move_chat(old, new)
