"""Sheets sent in the chat, between their preview and their import."""

from dataclasses import dataclass
from datetime import datetime
from sqlite3 import Connection

from data.columns import seconds

_KEPT_FOR_EACH = 10


@dataclass(frozen=True, slots=True)
class Upload:
    person_id: int
    name: str
    content: bytes
    caption: str


class Uploads:
    def __init__(self, connection: Connection) -> None:
        self._sql = connection

    def keep(self, upload: Upload, at: datetime) -> int:
        [(upload_id,)] = self._sql.execute(
            "INSERT INTO uploads VALUES (NULL, ?, ?, ?, ?, ?) RETURNING id",
            (upload.person_id, upload.name, upload.content, upload.caption, seconds(at)),
        )
        self._sql.execute(
            "DELETE FROM uploads WHERE id IN "
            "(SELECT id FROM uploads WHERE person_id = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
            (upload.person_id, _KEPT_FOR_EACH),
        )
        return int(upload_id)

    def find(self, upload_id: int) -> Upload | None:
        query = "SELECT person_id, name, content, caption FROM uploads WHERE id = ?"
        row = self._sql.execute(query, (upload_id,)).fetchone()
        return Upload(*row) if row else None

    def drop(self, upload_id: int) -> None:
        self._sql.execute("DELETE FROM uploads WHERE id = ?", (upload_id,))
