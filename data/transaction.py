"""A transaction, and its parts: with a savepoint, or without one while none needs undoing."""

from sqlite3 import Connection

from data.faults import is_storage_fault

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


class SavepointNeeded(BaseException):
    """No `Exception`, so that nothing handles it before the whole transaction is rolled back."""


class BarePart:
    """A part without a savepoint. It can fail by itself only until its first write."""

    def __init__(self, connection: Connection) -> None:
        self._sql = connection

    def __enter__(self) -> None:
        self._changes = self._sql.total_changes

    def __exit__(self, _: object, failure: BaseException | None, __: object) -> None:
        is_its_own = isinstance(failure, Exception) and not is_storage_fault(failure)
        if is_its_own and self._sql.total_changes != self._changes:
            raise SavepointNeeded from failure
