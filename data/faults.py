"""Tells a failing disk, which is waited out, from work that can never be done."""

import sqlite3
from datetime import datetime

from data.columns import seconds

_STORAGE_FAULTS = {
    *(sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR),
    *(sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_NOMEM),
    *(sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_PROTOCOL),
}
_LONGEST_KEPT = 20_000
_MOST_KEPT = 200


def is_storage_fault(error: BaseException) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _STORAGE_FAULTS


def set_aside(sql: sqlite3.Connection, at: datetime, content: str, error: BaseException) -> None:
    """Keeps the latest failures for `depotbot doctor` and whoever mends them."""
    cause = f"{type(error).__name__}: {error}".encode(errors="replace").decode()
    [(latest,)] = sql.execute(
        "INSERT INTO set_aside VALUES (NULL, ?, ?, ?) RETURNING id",
        (seconds(at), content[:_LONGEST_KEPT], cause[:_LONGEST_KEPT]),
    )
    sql.execute("DELETE FROM set_aside WHERE id <= ?", (latest - _MOST_KEPT,))


def set_aside_since(sql: sqlite3.Connection, since: datetime) -> list[str]:
    """The errors, oldest first."""
    rows = sql.execute("SELECT error FROM set_aside WHERE at >= ? ORDER BY id", (seconds(since),))
    return [error for (error,) in rows]
