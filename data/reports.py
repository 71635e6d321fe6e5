"""What was said: each message or import that made entries, or may yet."""

from collections.abc import Iterable
from datetime import datetime
from sqlite3 import Connection

from core.stock.addresses import Address
from core.terms.values import value
from data.columns import moment_of, seconds

_MOST_WATCHING = 20


@value
class Report:
    """A message, or without a person an import."""

    id: int
    sent_at: datetime
    author: str
    person_id: int | None = None
    chat: Address | None = None
    message_id: int | None = None
    text: str = ""
    lines: str | None = None
    """JSON of its statements and the answers about them. Format 001 kept none."""


class Reports:
    def __init__(self, connection: Connection) -> None:
        self._sql = connection

    def open_report(
        self,
        sent_at: datetime,
        author: str,
        person_id: int | None = None,
        chat: Address | None = None,
        message_id: int | None = None,
        text: str = "",
    ) -> Report:
        source = (author, person_id, chat, message_id, text)
        report_id = self._sql.execute(
            "INSERT INTO reports (sent_at, author, person_id, chat, message_id, text) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            (seconds(sent_at), *source),
        ).lastrowid
        return Report(report_id or 0, sent_at, *source)

    def report(self, report_id: int) -> Report | None:
        return self._report("id = ?", report_id)

    def report_of_message(self, chat: Address, message_id: int, sent_at: datetime) -> Report | None:
        """The time is part of the key, since message ids start again with a new bot token."""
        condition = "chat = ? AND message_id = ? AND sent_at = ?"
        return self._report(condition, chat, message_id, seconds(sent_at))

    def latest_report_in_force(self, person_id: int, before: int = 2**62) -> Report | None:
        """One with an entry or an open question, or that told again of what is recorded."""
        recorded = "SELECT 1 FROM entries WHERE report_id = reports.id AND voided_at IS NULL"
        asked = "SELECT 1 FROM questions WHERE report_id = reports.id"
        leans = "SELECT 1 FROM watches WHERE report_id = reports.id"
        condition = f"person_id = ? AND id < ? AND EXISTS ({recorded} UNION {asked} UNION {leans})"
        return self._report(condition, person_id, before)

    def last_import(self) -> int:
        [(report_id,)] = self._sql.execute("SELECT max(id) FROM reports WHERE person_id IS NULL")
        return int(report_id or 0)

    def keep_report(self, report_id: int, text: str, lines: str) -> None:
        update = "UPDATE reports SET text = ?, lines = ? WHERE id = ?"
        self._sql.execute(update, (text, lines, report_id))

    def watch(self, report_id: int, places: Iterable[tuple[int, datetime]]) -> None:
        """The stock points and times at which what it comes to leans on other entries."""
        self._sql.execute("DELETE FROM watches WHERE report_id = ?", (report_id,))
        rows = [(point_id, seconds(at), report_id) for point_id, at in places]
        self._sql.executemany("INSERT OR IGNORE INTO watches VALUES (?, ?, ?)", rows)

    def watching(self, point_id: int, since: datetime) -> list[int]:
        """The ids of reports, oldest first."""
        rows = self._sql.execute(
            "SELECT report_id FROM watches WHERE point_id = ? AND at >= ? ORDER BY at LIMIT ?",
            (point_id, seconds(since), _MOST_WATCHING),
        )
        return [report_id for (report_id,) in rows]

    def _report(self, condition: str, *parameters: object) -> Report | None:
        row = self._sql.execute(
            "SELECT id, sent_at, author, person_id, chat, message_id, text, lines FROM reports "
            f"WHERE {condition} ORDER BY id DESC LIMIT 1",
            parameters,
        ).fetchone()
        if row is None:
            return None
        report_id, sent_at, author, person_id, chat, *rest = row
        return Report(
            report_id, moment_of(sent_at), author, person_id, chat and Address(chat), *rest
        )
