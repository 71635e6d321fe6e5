"""The estimates that stock points share, stored so that a message need not read the network."""

import json
from dataclasses import asdict, replace
from datetime import date
from functools import lru_cache
from sqlite3 import Connection
from typing import NamedTuple

import numpy as np

from core.forecasting.history import History
from core.forecasting.network import Learned, shared_with, subjects_of
from core.forecasting.shared import Shared
from core.forecasting.spread import Misses, Spread
from core.stock.stock_point import StockPoint
from data.marks import Facts

_MADE_FROM = "estimates_made_from"


class Edition(NamedTuple):
    """All that makes estimates stale."""

    day: str
    last_import: int


class Estimates:
    def __init__(self, connection: Connection) -> None:
        self._sql, self._facts = connection, Facts(connection)
        self.instead: Learned | None = None
        """Stands in for what is stored, for a look at an earlier week."""

    def added_to(self, history: History, point: StockPoint) -> History:
        if point.policy_in_force != "auto":
            return history
        if self.instead is not None:
            return replace(history, shared=shared_with(point, self.instead))
        query = "SELECT content FROM estimates WHERE unit = ? AND product = ?"
        for subject in subjects_of(point):
            if row := self._sql.execute(query, subject).fetchone():
                return replace(history, shared=_read(row[0]))
        return history

    def edition_due(self, day: date) -> Edition:
        [(report_id,)] = self._sql.execute("SELECT max(id) FROM reports WHERE person_id IS NULL")
        return Edition(day.isoformat(), report_id or 0)

    def edition(self) -> Edition | None:
        stored = self._facts.get(_MADE_FROM)
        return Edition(*json.loads(stored)) if stored else None

    def save(self, learned: Learned, edition: Edition) -> bool:
        """In place of the earlier ones. True if they differ from those."""
        rows = {(*subject, _written(shared)) for subject, shared in learned.items()}
        self._facts.set(_MADE_FROM, json.dumps(edition))
        if rows == set(self._sql.execute("SELECT * FROM estimates")):
            return False
        self._sql.execute("DELETE FROM estimates")
        self._sql.executemany("INSERT INTO estimates VALUES (?, ?, ?)", rows)
        return True


def _written(shared: Shared) -> str:
    return json.dumps(asdict(shared), default=np.ndarray.tolist)


@lru_cache(maxsize=64)  # by its text, so it cannot go stale
def _read(content: str) -> Shared:
    fields = json.loads(content)
    fields.update(season=np.array(fields["season"]), weekdays=np.array(fields["weekdays"]))
    if spread := fields["spread"]:
        fields["spread"] = Spread(**spread)
    if misses := fields["misses"]:
        sizes, weights = np.array(misses["sizes"]), np.array(misses["weights"])
        fields["misses"] = Misses(sizes, weights, misses["evidence"])
    return Shared(**fields)
