"""The ledger's rows."""

import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import starmap
from sqlite3 import Connection
from typing import Any, NamedTuple

from core.stock.ledger import Entry, Kind
from core.stock.people import Grant
from core.terms.quantity import plain
from core.terms.values import value
from data.checks import Checks
from data.columns import moment_of, seconds
from data.fills import Fills
from data.reports import Report, Reports
from data.stock_points import EVERYTHING, scope_condition

_IN_ORDER = "e.at, e.said_at, e.report_id, e.part, e.id"
_INSERT = "INSERT INTO entries (point_id, kind, quantity, at, report_id"
_LAST_COUNT = (
    "SELECT max(at) FROM entries INDEXED BY counts_in_force "
    "WHERE point_id = ?1 AND kind = 'count' AND voided_at IS NULL"
)
_FROM_A_COUNT = (
    "e.point_id = ?1 AND e.voided_at IS NULL "
    f"AND e.at BETWEEN coalesce(({_LAST_COUNT} AND at <= min(?2, ?3)), ?2) AND ?3"
)
"""In force at stock point ?1 from ?2 to ?3, and back to the count before that."""
_KINDS = {kind.value: kind for kind in Kind}


@value
class StoredEntry:
    id: int
    point_id: int
    report_id: int
    part: int
    entry: Entry
    by: str
    void: bool
    person_id: int | None
    said_at: int  # in seconds; 0 for an import's
    order_id: int | None

    @property
    def place(self) -> tuple[datetime, int, int, int, int]:
        """Sorts as the ledger is replayed."""
        return self.entry.at, self.said_at, self.report_id, self.part, self.id


class RawEntry(NamedTuple):
    """As stored, to compare with a sheet's many rows."""

    at: int
    kind: str
    quantity: str
    id: int
    import_id: int  # its report's; 0 for a message


class Entries(Reports):
    def __init__(self, connection: Connection, fills: Fills, checks: Checks) -> None:
        super().__init__(connection)
        self._fills, self._checks = fills, checks

    def add(
        self,
        report: Report,
        point_id: int,
        entry: Entry,
        part: int = 0,
        order_id: int | None = None,
    ) -> int:
        """`part` orders a report's entries of equal time. `order_id` is the order that it names."""
        said_at = seconds(report.sent_at) if report.person_id else 0
        entry_id = self._sql.execute(
            f"{_INSERT}, part, said_at, in_count, order_id) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                *(point_id, str(entry.kind), plain(entry.quantity), seconds(entry.at), report.id),
                *(part, said_at, entry.in_count, order_id),
            ),
        ).lastrowid
        if entry.kind is Kind.RECEIPT:
            self._refill("id = ?", entry_id)
        self._checks.request([point_id], bulk=report.person_id is None)
        assert entry_id is not None
        return entry_id

    def add_in_bulk(self, report: Report, rows: Iterable[tuple[int, str, str, int]]) -> None:
        """As `add`, for (stock point id, kind, plain quantity, seconds) in their final order."""
        self._sql.executemany(f"{_INSERT}, part) VALUES (?, ?, ?, ?, {report.id:d}, 0)", rows)
        self._refill("report_id = ?", report.id)
        touched = "SELECT DISTINCT +point_id FROM entries WHERE report_id = ?"
        self._checks.request([id for (id,) in self._sql.execute(touched, [report.id])], bulk=True)

    def void(self, entries: Iterable[StoredEntry], at: datetime, by: str) -> None:
        """Takes entries out of force."""
        ids = {stored.id: stored.point_id for stored in entries}
        among = "id IN (SELECT value FROM json_each(?))"
        self._sql.execute(
            f"UPDATE entries SET voided_at = ?, voided_by = ? WHERE {among} AND voided_at IS NULL",
            (seconds(at), by, listed := json.dumps(list(ids))),
        )
        self._refill(among, listed)
        self._checks.request(set(ids.values()))

    def _refill(self, changed: str, parameter: object) -> None:
        """A receipt that names an order may push out any that came since that was placed."""
        named = "SELECT ordered_at FROM orders WHERE id = order_id"
        rows = self._sql.execute(
            f"SELECT point_id, min(min(at, coalesce(({named}), at))) FROM entries "
            f"WHERE {changed} AND kind = 'receipt' GROUP BY +point_id",
            (parameter,),
        )
        for point_id, since in rows.fetchall():
            self._fills.refresh(point_id, moment_of(since))

    def in_force(
        self, point_id: int, since: datetime | None, until: datetime | None
    ) -> list[Entry]:
        """Oldest first, reaching out to the counts that enclose the period, for `replay`.

        `until` is a hard end. With None on either side, the period is open there.
        """
        start, end = seconds(since) if since else -(2**62), seconds(until) if until else 2**62
        rows = self._sql.execute(
            "SELECT kind, quantity, at, in_count FROM entries e "
            f"WHERE {_FROM_A_COUNT} ORDER BY {_IN_ORDER}",
            (point_id, start, end),
        )
        return list(starmap(_entry, rows.fetchall()))

    def around(self, point_id: int, at: datetime, reach: timedelta) -> list[StoredEntry]:
        """Those in force within that reach, and back to the count before it."""
        period = seconds(at - reach), seconds(at + reach)
        return list(self._stored(_FROM_A_COUNT, [point_id, *period]))

    def between(self, point_id: int, start: datetime, end: datetime) -> Iterator[StoredEntry]:
        """Those in force, up to but not at the end."""
        condition = "e.point_id = ? AND e.at >= ? AND e.at < ? AND e.voided_at IS NULL"
        return self._stored(condition, [point_id, seconds(start), seconds(end)])

    def raw(self, point_id: int, first: int, last: int) -> list[RawEntry]:
        """Those in force between two times in seconds."""
        rows = self._sql.execute(
            "SELECT e.at, e.kind, e.quantity, e.id, iif(r.person_id IS NULL, r.id, 0) "
            "FROM entries e JOIN reports r ON r.id = e.report_id "
            "WHERE e.point_id = ? AND e.at BETWEEN ? AND ? AND e.voided_at IS NULL",
            (point_id, first, last),
        )
        return list(map(RawEntry._make, rows))

    def by_id(self, ids: Sequence[int]) -> list[StoredEntry]:
        return list(self._stored("e.id IN (SELECT value FROM json_each(?))", [json.dumps(ids)]))

    def last_counted(self, point_id: int, until: datetime) -> datetime | None:
        [(at,)] = self._sql.execute(f"{_LAST_COUNT} AND at <= ?2", (point_id, seconds(until)))
        return None if at is None else moment_of(at)

    def of_report(self, report_id: int) -> list[StoredEntry]:
        """Those still in force."""
        return list(self._stored("e.report_id = ? AND e.voided_at IS NULL", [report_id]))

    def latest(self, point_id: int, limit: int) -> list[StoredEntry]:
        """Newest first, void ones too."""
        newest_first = f"{_IN_ORDER.replace(',', ' DESC,')} DESC LIMIT {limit:d}"
        return list(self._stored("e.point_id = ?", [point_id], newest_first))

    def within(self, grants: Sequence[Grant] = EVERYTHING) -> Iterator[StoredEntry]:
        """Oldest first, void ones too."""
        return self._stored(*_in_scope(grants))

    def number_within(self, grants: Sequence[Grant]) -> int:
        scope, parameters = _in_scope(grants)
        [(number,)] = self._sql.execute(f"SELECT count(*) FROM entries e WHERE {scope}", parameters)
        return int(number)

    def _stored(
        self, condition: str, parameters: Sequence[Any], order: str = _IN_ORDER
    ) -> Iterator[StoredEntry]:
        rows = self._sql.execute(
            "SELECT e.kind, e.quantity, e.at, e.in_count, e.id, e.point_id, e.report_id, e.part, "
            "r.author, e.voided_at IS NOT NULL, r.person_id, e.said_at, e.order_id "
            f"FROM entries e JOIN reports r ON r.id = e.report_id WHERE {condition} "
            f"ORDER BY {order}",
            parameters,
        )
        for row in rows:
            entry_id, point_id, report_id, part, by, void, person, said_at, named = row[4:]
            entry = _entry(*row[:4])
            yield StoredEntry(
                entry_id, point_id, report_id, part, entry, by, bool(void), person, said_at, named
            )


def _entry(kind: str, quantity: str, at: int, in_count: int) -> Entry:
    return Entry(_KINDS[kind], Decimal(quantity), moment_of(at), in_count == 1)


def _in_scope(grants: Sequence[Grant]) -> tuple[str, list[int]]:
    condition, parameters = scope_condition(grants)
    return f"e.point_id IN (SELECT id FROM stock_points p WHERE {condition})", parameters
