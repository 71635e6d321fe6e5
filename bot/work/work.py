"""One piece of work, and what it has to say.

Work on a thread reads only, and leaves its writes to `at_commit`, so that it holds the write lock
just at its end. All other work runs inside a transaction, and writes as it goes.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from core.stock.addresses import Address
from core.stock.people import Person
from data.letters import Message
from data.outbox import Priority
from data.store import Store


@dataclass
class Work:
    store: Store
    now: datetime
    _writes: list[Callable[[], object]] = field(default_factory=list, init=False)

    def send(
        self,
        reader: Person,
        message: Message,
        priority: Priority = Priority.ALERT,
        *,
        to: Address | None = None,
        topic: str | None = None,
        concerns: Sequence[int] = (),
        expires_at: datetime | None = None,
    ) -> None:
        """As `Outbox.add`, by default to the reader's best address."""
        self.at_commit(
            lambda: self.store.outbox.add(
                to or reader.address,
                reader,
                message,
                self.now,
                priority,
                topic=topic,
                concerns=concerns,
                expires_at=expires_at,
            )
        )

    def at_commit(self, write: Callable[[], object]) -> None:
        """Inside a transaction, that is now."""
        self._writes.append(write)
        if self.store.sql.in_transaction:
            self.commit()

    def commit(self) -> None:
        """Call it inside a transaction."""
        while self._writes:
            self._writes.pop(0)()
