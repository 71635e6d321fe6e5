"""Open questions, kept so that their buttons work after a restart."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from sqlite3 import Connection
from typing import Any

from core.stock.addresses import Address
from data.columns import moment_of, seconds


@dataclass(frozen=True, slots=True)
class Question:
    id: int
    person_id: int
    chat: Address
    report_id: int | None
    kind: str
    content: dict[str, Any]
    asked_at: datetime


class Questions:
    def __init__(self, connection: Connection) -> None:
        self._sql = connection

    def ask(
        self,
        person_id: int,
        chat: Address,
        kind: str,
        content: dict[str, Any],
        at: datetime,
        report_id: int | None = None,
    ) -> int:
        [(question_id,)] = self._sql.execute(
            "INSERT INTO questions (person_id, chat, report_id, kind, content, asked_at) "
            "VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
            (person_id, chat, report_id, kind, json.dumps(content), seconds(at)),
        )
        return int(question_id)

    def find(self, question_id: int) -> Question | None:
        return next(iter(self._where("id = ?", [question_id])), None)

    def open_for(self, person_id: int, chat: Address) -> list[Question]:
        """Oldest first."""
        return self._where("person_id = ? AND chat = ?", [person_id, chat])

    def about_report(self, report_id: int) -> list[Question]:
        return self._where("report_id = ?", [report_id])

    def close(self, question_id: int) -> None:
        self._sql.execute("DELETE FROM questions WHERE id = ?", (question_id,))

    def _where(self, condition: str, parameters: Sequence[Any]) -> list[Question]:
        rows = self._sql.execute(
            "SELECT id, person_id, chat, report_id, kind, content, asked_at FROM questions "
            f"WHERE {condition} ORDER BY id",
            parameters,
        )
        return list(map(_question, rows))


def _question(row: tuple[Any, ...]) -> Question:
    return Question(row[0], row[1], row[2], row[3], row[4], json.loads(row[5]), moment_of(row[6]))
