"""Slow work that has been asked for and not yet done."""

import json
from dataclasses import dataclass
from sqlite3 import Connection
from typing import Any


@dataclass(frozen=True, slots=True)
class Task:
    id: int
    kind: str
    content: dict[str, Any]
    chat_id: int | None  # where someone waits for it; None for the schedule's
    attempts: int


class Tasks:
    def __init__(self, connection: Connection) -> None:
        self._sql = connection

    def add(self, kind: str, content: dict[str, Any], chat_id: int | None = None) -> None:
        self._sql.execute(
            "INSERT INTO tasks (kind, content, chat_id) VALUES (?, ?, ?)",
            (kind, json.dumps(content), chat_id),
        )

    def heads(self) -> list[Task]:
        """The oldest task of each chat, and the oldest of each kind of the schedule's."""
        oldest = "SELECT min(id) FROM tasks GROUP BY coalesce(chat_id, kind)"
        rows = self._sql.execute(f"SELECT * FROM tasks WHERE id IN ({oldest}) ORDER BY id")
        return [Task(id, kind, json.loads(content), *rest) for id, kind, content, *rest in rows]

    def waiting_in(self, chat_id: int) -> int:
        [(count,)] = self._sql.execute("SELECT count(*) FROM tasks WHERE chat_id = ?", (chat_id,))
        return int(count)

    def note_attempt(self, task_id: int) -> None:
        self._sql.execute("UPDATE tasks SET attempts = attempts + 1 WHERE id = ?", (task_id,))

    def finish(self, task_id: int) -> None:
        self._sql.execute("DELETE FROM tasks WHERE id = ?", (task_id,))
