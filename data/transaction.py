"""A transaction, or inside one a savepoint."""

from sqlite3 import Connection

# A deferred one would fail at its first write, had another process written meanwhile.
_WHOLE = ("BEGIN IMMEDIATE", "COMMIT", "ROLLBACK")
_PART = ("SAVEPOINT part", "RELEASE part", "ROLLBACK TO part")


class Transaction:
    def __init__(self, connection: Connection) -> None:
        self._sql = connection

    def __enter__(self) -> None:
        begin, self._commit, self._undo = _PART if self._sql.in_transaction else _WHOLE
        self._sql.execute(begin)

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure:
            self._roll_back()
            return
        try:
            self._sql.execute(self._commit)
        except BaseException:
            self._roll_back()
            raise

    def _roll_back(self) -> None:
        if self._sql.in_transaction:  # a full disk has already rolled everything back
            self._sql.execute(self._undo)
        if self._sql.in_transaction:
            self._sql.execute(self._commit)
