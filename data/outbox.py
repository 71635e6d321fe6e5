"""Everything that the bot sends waits here, written in the transaction that caused it.

A row holds what a message should say. Rewriting a row that has been sent makes it pending again,
and the sender then edits the message.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum
from sqlite3 import Connection
from typing import Any, NamedTuple

from data.columns import moment_of, seconds


class Priority(IntEnum):
    REPLY = 0
    ALERT = 1
    BULK = 2


class Button(NamedTuple):
    label: str
    data: str


@dataclass(frozen=True, slots=True)
class File:
    name: str
    content: bytes

    @property
    def is_picture(self) -> bool:
        return self.name.endswith(".png")


@dataclass(frozen=True, slots=True)
class Message:
    """Text in Telegram's HTML, where no tag spans lines. With a file, it is the caption."""

    text: str
    buttons: Sequence[Sequence[Button]] = ()
    file: File | None = None
    thread_id: int | None = None
    reply_to: int | None = None


@dataclass(frozen=True, slots=True)
class Toast:
    """The passing answer to a press, which also stops the button's spinner."""

    press_id: str
    text: str = ""


@dataclass(frozen=True, slots=True)
class Menu:
    """A chat's command menu, as (command, description)."""

    commands: Sequence[Sequence[str]]


Content = Message | Toast | Menu


@dataclass(frozen=True, slots=True)
class Letter:
    id: int
    chat_id: int
    priority: Priority
    content: Content
    topic: str | None
    concerns: list[int]
    expires_at: datetime | None
    message_id: int | None
    version: int


class Outbox:
    def __init__(self, connection: Connection) -> None:
        self._sql = connection
        self.rewritten = False  # tells the sender to look beyond the newest rows

    def add(
        self,
        chat_id: int,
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
        [(letter_id,)] = self._sql.execute(
            "INSERT INTO outbox (chat_id, priority, content, file, topic, concerns, created_at, "
            "expires_at, message_id) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            (
                *(chat_id, priority.value, _dump(content)),
                content.file.content if isinstance(content, Message) and content.file else None,
                *(topic, json.dumps(list(concerns)) if concerns else None, seconds(now)),
                *(expires_at and seconds(expires_at), replaces),
            ),
        )
        return int(letter_id)

    def rewrite(self, letter_id: int, message: Message) -> None:
        self._rewrite("id = ?", letter_id, message)

    def rewrite_topic(self, topic: str, message: Message) -> None:
        self._rewrite("topic = ?", topic, message)

    def drop(self, letter_id: int) -> None:
        self._sql.execute("DELETE FROM outbox WHERE id = ?", (letter_id,))

    def drop_unsent(self, letter_id: int) -> None:
        self._sql.execute("DELETE FROM outbox WHERE id = ? AND message_id IS NULL", (letter_id,))

    def drop_topic(self, topic: str) -> None:
        """What has not gone out yet no longer needs to."""
        self._sql.execute("DELETE FROM outbox WHERE topic = ? AND message_id IS NULL", (topic,))

    def forget_chat(self, chat_id: int) -> None:
        """Nothing more is sent there, and nothing sent there is edited."""
        self._sql.execute("DELETE FROM outbox WHERE chat_id = ?", (chat_id,))

    def mark_sent(self, letter: Letter, message_id: int | None) -> None:
        """If it was rewritten on its way, it stays pending, now as an edit."""
        self._sql.execute(
            "UPDATE outbox SET message_id = ?, pending = version != ?, file = NULL, "
            "expires_at = NULL WHERE id = ?",
            (message_id, letter.version, letter.id),
        )

    def move_chat(self, old_id: int, new_id: int) -> None:
        """Sent messages cannot be edited under the new id, so they are forgotten."""
        self._sql.execute("DELETE FROM outbox WHERE chat_id = ? AND message_id", (old_id,))
        self._sql.execute("UPDATE outbox SET chat_id = ? WHERE chat_id = ?", (new_id, old_id))
        self.rewritten = True

    def waiting_chats(self, after_id: int = 0) -> list[tuple[int, Priority, int]]:
        """(chat, most urgent priority, last id) of the pending letters after that id."""
        index = "NOT INDEXED" if after_id else "INDEXED BY outbox_pending"
        rows = self._sql.execute(
            f"SELECT chat_id, min(priority), max(id) FROM outbox {index} "
            "WHERE pending AND id > ? GROUP BY chat_id ORDER BY min(id)",
            (after_id,),
        )
        return [(chat_id, Priority(priority), last) for chat_id, priority, last in rows]

    def priority_in(self, chat_id: int) -> Priority | None:
        """Of the most urgent letter that is pending there."""
        [(priority,)] = self._sql.execute(
            "SELECT min(priority) FROM outbox WHERE pending AND chat_id = ?", (chat_id,)
        )
        return None if priority is None else Priority(priority)

    def pending_in(self, chat_id: int, limit: int = -1) -> list[Letter]:
        """Oldest first."""
        rows = self._sql.execute(
            "SELECT id, priority, content, file, topic, concerns, expires_at, message_id, version "
            "FROM outbox WHERE pending AND chat_id = ? ORDER BY id LIMIT ?",
            (chat_id, limit),
        )
        return [
            Letter(
                *(letter_id, chat_id, Priority(priority), _load(content, file), topic),
                json.loads(concerns or "[]"),
                moment_of(expires_at) if expires_at else None,
                *rest,
            )
            for letter_id, priority, content, file, topic, concerns, expires_at, *rest in rows
        ]

    def backlog(self) -> tuple[int, datetime | None]:
        """How many messages have not gone out, and since when the oldest has waited."""
        [(count, oldest)] = self._sql.execute(
            "SELECT count(*), min(created_at) FROM outbox WHERE pending AND message_id IS NULL"
        )
        return count, moment_of(oldest) if oldest else None

    def _rewrite(self, condition: str, parameter: int | str, message: Message) -> None:
        rows = self._sql.execute(f"SELECT id, content FROM outbox WHERE {condition}", (parameter,))
        for letter_id, old in rows.fetchall():
            new = json.dumps(json.loads(old) | {"text": message.text, "buttons": message.buttons})
            if new != old:
                self._sql.execute(
                    "UPDATE outbox SET content = ?, pending = 1, version = version + 1 "
                    "WHERE id = ?",
                    (new, letter_id),
                )
                self.rewritten = True


def _dump(content: Content) -> str:
    if isinstance(content, Toast):
        return json.dumps({"press_id": content.press_id, "text": content.text})
    if isinstance(content, Menu):
        return json.dumps({"commands": content.commands})
    stored: dict[str, Any] = {"text": content.text, "buttons": content.buttons}
    extras = {
        "file": content.file and content.file.name,
        "thread_id": content.thread_id,
        "reply_to": content.reply_to,
    }
    return json.dumps(stored | {name: value for name, value in extras.items() if value})


def _load(text: str, file: bytes | None) -> Content:
    stored = json.loads(text)
    if "press_id" in stored:
        return Toast(**stored)
    if "commands" in stored:
        return Menu(**stored)
    return Message(
        stored["text"],
        [[Button(*button) for button in row] for row in stored["buttons"]],
        None if file is None else File(stored["file"], file),
        stored.get("thread_id"),
        stored.get("reply_to"),
    )
