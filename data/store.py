"""One connection to the database, with everything that is kept in it."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta, tzinfo
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Self, TypeVar

from core.advice.levels import lookback_days
from core.advice.standing import RATE_WINDOWS_DAYS, Standing, on_one_tanker
from core.forecasting.history import History
from core.stock.ledger import JUMP_MEMORY, Ledger, replay, store_size
from core.stock.stock_point import StockPoint
from data.checks import Checks
from data.database import open_database
from data.day_notes import DayNotes
from data.entries import Entries
from data.estimates import Estimates
from data.fills import Fills
from data.invitations import Invitations
from data.marks import Facts, Marks
from data.orders import Orders
from data.outbox import Outbox
from data.people import People
from data.prices import Prices
from data.prompts import Prompts
from data.questions import Questions
from data.scopes import Scopes
from data.site_words import SiteWords
from data.stock_points import StockPoints
from data.supplies import Supplies
from data.tasks import Tasks
from data.transaction import BarePart, Transaction
from data.uploads import Uploads
from data.warnings import Announcements, Warnings
from data.weather import WeatherRecord

if TYPE_CHECKING:
    from sqlite_utils import Database

T = TypeVar("T")


class Store:
    """For one thread. Write only inside `transaction`, and never `await` there."""

    is_live = False
    """Its moments are all the present. An order dated later was then placed by a clock that has
    since been set back, and counts."""

    def __init__(self, path: Path, zone: tzinfo, now: datetime | None = None) -> None:
        self.path, self.zone = path, zone
        self.sql = sql = open_database(path)
        self._has_savepoints = True
        self.checks = Checks(sql)
        self.scopes = Scopes(sql)
        self.points = StockPoints(sql, zone, self.checks, self.scopes)
        fills = Fills(sql, self.points)
        self.orders = Orders(sql, self.checks, fills)
        self.entries = Entries(sql, fills, self.checks)
        self.weather = WeatherRecord(sql)
        self.day_notes = DayNotes(sql, self.checks, self.weather)
        self.estimates = Estimates(sql)
        self.prices, self.supplies = Prices(sql), Supplies(sql)
        self.site_words = SiteWords(sql)
        self.people = People(sql, self.scopes)
        self.invitations = Invitations(sql)
        self.prompts = Prompts(sql)
        self.warnings = Warnings(sql)
        self.announcements = Announcements(sql)
        self.questions = Questions(sql)
        self.uploads = Uploads(sql)
        self.outbox = Outbox(sql)
        self.tasks = Tasks(sql)
        self.marks = Marks(sql)
        self.facts = Facts(sql)
        if not self.facts.time("created_at"):
            self.facts.set_time("created_at", now or datetime.now(UTC))
        if self.facts.get("fills_are_stale"):  # left by a migration
            with self.transaction():
                fills.refresh_all()
                self.facts.forget("fills_are_stale")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.sql.close()

    @cached_property
    def db(self) -> "Database":
        """The tables as objects, to look into them. The running bot does without, and so without
        the pandas that sqlite-utils imports."""
        from sqlite_utils import Database

        return Database(self.sql, execute_plugins=False)

    def transaction(self) -> AbstractContextManager[None]:
        """All or nothing. Inside another, only its own part is rolled back."""
        return Transaction(self.sql) if self._has_savepoints else BarePart(self.sql)

    def without_savepoints(self, change: Callable[[], T]) -> T:
        """Call it inside a transaction. It is quicker, as a savepoint copies each page written.

        On `SavepointNeeded`, roll that transaction back and make the change the ordinary way.
        """
        self._has_savepoints = False
        try:
            return change()
        finally:
            self._has_savepoints = True

    def ledger(
        self, point: StockPoint, first: date | None = None, until: datetime | None = None
    ) -> Ledger:
        """Stock as of `until`, and use from the day `first` on. None leaves that end open."""
        since = None
        if first:
            # Whether a count is a jump depends on the counts before it, so read further back.
            margin = timedelta(days=1) if store_size(point) else JUMP_MEMORY
            since = point.site.moment(first) - margin
        return replay(point, self.entries.in_force(point.id, since, until))

    def save_point(self, point: StockPoint, now: datetime) -> StockPoint:
        """With what follows: a new price or supplier, and open orders' tolerance."""
        row = self.sql.execute("SELECT supplier_id FROM stock_points WHERE id = ?", (point.id,))
        [before], saved = row.fetchone() or [None], self.points.save(point)
        if before and before != saved.supplier_id:
            self.supplies.end(saved.id, before, now)
        self.prices.follow(saved, now)
        self.orders.follow_tolerance(saved)
        return saved

    def is_in_use(self, point: StockPoint) -> bool:
        """Whether any quantity is stored in its unit."""
        query = "SELECT 1 FROM entries WHERE point_id = ?1 UNION ALL "
        query += "SELECT 1 FROM orders WHERE point_id = ?1"
        return self.sql.execute(query, (point.id,)).fetchone() is not None

    def on_hand(self, point: StockPoint, at: datetime) -> Decimal | None:
        """Reads no further back than the last count."""
        return replay(point, self.entries.in_force(point.id, at, at)).on_hand

    def standing(self, point: StockPoint, at: datetime, days_back: int = 0) -> Standing:
        """Its ledger reaches as far back as the policy needs, and `days_back` days further."""
        own = self._standing(point, at, days_back)
        sharing = self.points.sharing_tanker(point)
        if not sharing:
            return own
        together = on_one_tanker([own, *(self._standing(other, at) for other in sharing)])
        return next(standing for standing in together if standing.point is point)

    def _standing(self, point: StockPoint, at: datetime, days_back: int = 0) -> Standing:
        days = max(*RATE_WINDOWS_DAYS, lookback_days(point)) + days_back
        first = point.site.day(at) - timedelta(days)
        ledger = self.ledger(point, first, at)
        ordered_at = self.orders.last_placed_at(point.id, None if self.is_live else at)
        history, (response, outlook) = (
            self._history(point, ledger, first),
            self.weather.outlook(point, at),
        )
        return Standing(
            point,
            at,
            ledger,
            replace(history, outlook=outlook) if outlook else history,
            tuple(self.orders.open_at(point.id, at, later_ones_too=self.is_live)),
            point.site.day(ordered_at) if ordered_at else None,
            response,
        )

    def history(self, point: StockPoint, until: datetime) -> History:
        """All that is known of its use, for calibration and backtests."""
        return self._history(point, self.ledger(point, None, until), date.min)

    def _history(self, point: StockPoint, ledger: Ledger, first: date) -> History:
        noted = self.day_notes.added_to(History.learned_from(ledger), point.id, first)
        return self.estimates.added_to(noted, point)
