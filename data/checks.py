"""The queue of stock points to check against their levels.

Whatever changes a stock point joins it in the same transaction, in whichever process. So a
reading is answered before any policy runs, and a crash in between loses no prompt.
"""

from collections.abc import Iterable
from sqlite3 import Connection


class Checks:
    def __init__(self, connection: Connection) -> None:
        self._sql = connection

    def request(self, point_ids: Iterable[int], *, bulk: bool = False) -> None:
        """Bulk checks wait for the others, and their prompts go out together at the end."""
        self._sql.executemany(
            f"INSERT INTO checks VALUES (?, {bulk:d}) "
            "ON CONFLICT DO UPDATE SET bulk = min(bulk, excluded.bulk)",
            zip(point_ids),
        )

    def request_for_timezone(self, timezone: str) -> None:
        self._sql.execute(
            "INSERT INTO checks SELECT p.id, 1 FROM stock_points p JOIN sites s "
            "ON s.id = p.site_id WHERE s.timezone = ? ON CONFLICT DO NOTHING",
            (timezone,),
        )

    def next(self) -> tuple[int, bool] | None:
        """The id of the stock point whose turn it is, and whether that is a bulk check."""
        row = self._sql.execute("SELECT * FROM checks ORDER BY bulk LIMIT 1").fetchone()
        return (row[0], bool(row[1])) if row else None

    def awaits(self, point_ids: Iterable[int]) -> bool:
        """Whether a message has changed one of them since it was last checked."""
        query = "SELECT 1 FROM checks WHERE point_id = ? AND NOT bulk"
        return any(self._sql.execute(query, (point_id,)).fetchone() for point_id in point_ids)

    def done(self, point_id: int) -> None:
        self._sql.execute("DELETE FROM checks WHERE point_id = ?", (point_id,))
