"""Everything that the bot sends waits here, written in the transaction that caused it.

A row holds what a message should say. Rewriting a row that has been sent makes it pending again,
and the sender then edits the message.
"""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum
from sqlite3 import Connection

from core.stock.addresses import Address
from core.stock.people import Person
from data.columns import moment_of, seconds
from data.letters import Content, Message, dump_content, load_content
from data.people import DEFAULT_LANGUAGE
from data.phrases import dumped


class Priority(IntEnum):
    REPLY = 0
    ALERT = 1
    BULK = 2


_PRIORITIES = {priority.value: priority for priority in Priority}


@dataclass(frozen=True, slots=True)
class Letter:
    id: int
    chat: Address
    priority: Priority
    content: Content
    topic: str | None
    concerns: list[int]
    created_at: datetime
    expires_at: datetime | None
    message_id: int | None
    version: int
    reader_id: int | None
    language: str


class Outbox:
    def __init__(self, connection: Connection) -> None:
        self._sql = connection
        self.rewrites = 0  # when it changes, a sender looks beyond the newest rows

    def add(
        self,
        chat: Address,
        reader: Person | None,
        content: Content,
        now: datetime,
        priority: Priority = Priority.REPLY,
        *,
        topic: str | None = None,
        concerns: Sequence[int] = (),
        expires_at: datetime | None = None,
        replaces: int | None = None,
    ) -> int:
        """`topic` names it for `rewrite_topic` and `drop_topic`. `concerns` are the stock points
        of an alert that must reach somebody. `replaces` is the id of a message to edit."""
        letter_id = self._sql.execute(
            "INSERT INTO outbox (chat, reader_id, language, priority, content, file, topic, "
            "concerns, created_at, expires_at, message_id) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                *(chat, reader.id or None if reader else None),
                reader.language if reader and reader.has_own_language else None,
                *(int(priority), dump_content(content)),
                content.file.content if isinstance(content, Message) and content.file else None,
                *(topic, json.dumps(list(concerns)) if concerns else None, seconds(now)),
                *(expires_at and seconds(expires_at), replaces),
            ),
        ).lastrowid
        assert letter_id is not None
        return letter_id

    def rewrite(self, letter_id: int, message: Message) -> None:
        self._rewrite("id = ?", letter_id, message)

    def rewrite_topic(self, topic: str, message: Message) -> None:
        self._rewrite("topic = ?", topic, message)

    def redirect(self, letter_id: int, chat: Address) -> None:
        self._sql.execute("UPDATE outbox SET chat = ? WHERE id = ?", (chat, letter_id))
        self.rewrites += 1

    def drop(self, letter_id: int) -> None:
        self._sql.execute("DELETE FROM outbox WHERE id = ?", (letter_id,))

    def drop_unsent(self, letter_id: int) -> None:
        self._sql.execute("DELETE FROM outbox WHERE id = ? AND message_id IS NULL", (letter_id,))

    def drop_topic(self, topic: str) -> None:
        """What has not gone out yet no longer needs to."""
        self._sql.execute("DELETE FROM outbox WHERE topic = ? AND message_id IS NULL", (topic,))

    def forget_chat(self, chat: Address) -> None:
        """Nothing more is sent there, and nothing sent there is edited."""
        self._sql.execute("DELETE FROM outbox WHERE chat = ?", (chat,))

    def mark_sent(self, letter: Letter, message_id: int | None) -> None:
        """If it was rewritten on its way, it stays pending, now as an edit."""
        self._sql.execute(
            "UPDATE outbox SET message_id = ?, pending = version != ?, file = NULL, "
            "expires_at = NULL WHERE id = ?",
            (message_id, letter.version, letter.id),
        )

    def move_chat(self, old: Address, new: Address) -> None:
        """Sent messages cannot be edited at the new address, so they are forgotten."""
        self._sql.execute("DELETE FROM outbox WHERE chat = ? AND message_id", (old,))
        self._sql.execute("UPDATE outbox SET chat = ? WHERE chat = ?", (new, old))
        self.rewrites += 1

    def last_id(self) -> int:
        """Every later letter has a higher one."""
        [(last,)] = self._sql.execute("SELECT max(id) FROM outbox")
        return int(last or 0)

    def waiting_chats(self, channel: str = "", after_id: int = 0) -> list[tuple[Address, Priority]]:
        """Those with pending letters after that id, each with the most urgent one's priority."""
        index = "NOT INDEXED" if after_id else "INDEXED BY outbox_pending"
        rows = self._sql.execute(
            f"SELECT chat, min(priority) FROM outbox {index} "
            "WHERE pending AND id > ? AND instr(chat, ?) = 1 GROUP BY chat ORDER BY min(id)",
            (after_id, channel),
        )
        return [(Address(chat), _PRIORITIES[priority]) for chat, priority in rows]

    def priority_in(self, chat: Address) -> Priority | None:
        """Of the most urgent letter that is pending there."""
        [(priority,)] = self._sql.execute(
            "SELECT min(priority) FROM outbox WHERE pending AND chat = ?", (chat,)
        )
        return None if priority is None else Priority(priority)

    def pending_in(
        self, chat: Address, limit: int = -1, but_not: Collection[int] = ()
    ) -> list[Letter]:
        """Oldest first."""
        others = f" AND o.id NOT IN ({', '.join(map(str, but_not))})" if but_not else ""
        return self._letters(f"pending AND chat = ?{others} ORDER BY o.id LIMIT ?", chat, limit)

    def latest_sent_to(self, chat: Address, limit: int) -> list[Letter]:
        return self._letters("chat = ? AND message_id ORDER BY o.id DESC LIMIT ?", chat, limit)

    def find(self, letter_id: int) -> Letter | None:
        return next(iter(self._letters("o.id = ?", letter_id)), None)

    def backlog(self) -> tuple[int, datetime | None]:
        """How many messages have not gone out, and since when the oldest has waited."""
        [(count, oldest)] = self._sql.execute(
            "SELECT count(*), min(created_at) FROM outbox WHERE pending AND message_id IS NULL"
        )
        return count, moment_of(oldest) if oldest else None

    def _letters(self, condition: str, *parameters: object) -> list[Letter]:
        rows = self._sql.execute(
            "SELECT o.id, chat, priority, content, file, topic, concerns, created_at, expires_at, "
            f"message_id, version, reader_id, coalesce(p.language, o.language, {DEFAULT_LANGUAGE}) "
            f"FROM outbox o LEFT JOIN people p ON p.id = reader_id WHERE {condition}",
            parameters,
        )
        return [
            Letter(
                *(letter_id, Address(chat), Priority(priority), load_content(content, file), topic),
                json.loads(concerns) if concerns else [],
                moment_of(made),
                moment_of(ends) if ends else None,
                *rest,
            )
            for letter_id, chat, priority, content, file, topic, concerns, made, ends, *rest in rows
        ]

    def _rewrite(self, condition: str, parameter: int | str, message: Message) -> None:
        rows = self._sql.execute(f"SELECT id, content FROM outbox WHERE {condition}", (parameter,))
        for letter_id, old in rows.fetchall():
            changed = {"text": dumped(message.text), "buttons": dumped(message.buttons)}
            if (new := json.dumps(json.loads(old) | changed)) != old:
                self._sql.execute(
                    "UPDATE outbox SET content = ?, pending = 1, version = version + 1 "
                    "WHERE id = ?",
                    (new, letter_id),
                )
                self.rewrites += 1
