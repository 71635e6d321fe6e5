"""A statement on its way to the ledger."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from bot.language.statement import Statement
from core.stock.conversion import Amount
from core.stock.ledger import Kind, placed_on
from core.stock.stock_point import StockPoint
from core.terms.names import name_key
from core.terms.values import value

SECOND = timedelta(seconds=1)


class LineId(NamedTuple):
    report: int
    line: int


@value
class Draft:
    """Its meaning is settled once each tuple is down to one item, and nothing is in doubt."""

    text: str
    said_at: datetime
    point_ids: tuple[int, ...]
    kinds: tuple[Kind, ...]
    readings: tuple[Amount, ...]
    parts: tuple[int, ...]
    other_end: tuple[str, ...] = ()
    days: tuple[date, ...] = ()
    clock: time | None = None
    earlier_today: time | None = None
    unclear: str = ""
    vague: bool = False
    has_verb: bool = False
    order: int | None = None
    returned: bool = False
    tanks: tuple[int, ...] = ()
    is_part: bool = False
    is_recalled: bool = False
    forwarded: bool = False
    days_elsewhere: dict[date, tuple[date, ...]] = field(default_factory=dict)
    """What `days` are at a site that has another date today."""
    corrects: int = 0
    """The report that it may put right."""
    completes: int = 0
    """The report that gave the other tanks."""

    # The rest is never said, but follows from the answers and the ledger.
    at: datetime | None = None
    in_count: bool = False
    replaces: LineId | None = None
    brought: tuple[Decimal, datetime, int | None] | None = None
    """The delivery that a count showed: its quantity, time and order."""
    arrives: bool = True
    """Whether a transfer is booked at its other end too."""
    other_end_at: datetime | None = None

    def moment(self, point: StockPoint) -> datetime:
        """When it was said, or for another day as in a history sheet."""
        if self.at:
            return self.at
        if not self.days or (self.clock is None and self.days[0] == point.site.day(self.said_at)):
            return self.said_at
        if self.clock is not None:
            return min(self.said_at, point.site.moment(self.days[0], self.clock))
        at = placed_on(point, self.kinds[0], self.days[0])
        if self.kinds == (Kind.COUNT,) and self.parts[0] % 2:  # after all that day's movements
            at = placed_on(point, Kind.USE, self.days[0]) + SECOND
        return min(self.said_at, at)


@dataclass
class Line:
    """A statement as it was said, and all that has been said about it since."""

    id: int
    draft: Draft
    answers: dict[str, str] = field(default_factory=dict)
    """The key of a choice, by the topic of its doubt."""
    undone: bool = False
    is_replaced: bool = False

    # The rest is what came of it last.
    entry_ids: list[int] = field(default_factory=list)
    """Void ones too. The first is its own, and not a transfer's other end or a count's delivery."""
    has_passed: bool = False
    """It has been recorded as it reads now, so no later entry casts doubt on it."""
    replaces: LineId | None = None
    leans_on: list[tuple[int, datetime]] = field(default_factory=list)


def draft_of(statement: Statement, points: Sequence[StockPoint], said_at: datetime) -> Draft:
    """For those of the sender's stock points that fit its words, which may be none."""
    fitting = [
        point
        for point in points
        if (not statement.sites or name_key(point.site.name) in statement.sites)
        and (not statement.products or name_key(point.product) in statement.products)
    ]
    ids = [point.id for point in fitting if not point.archived] or [p.id for p in fitting[:1]]
    return Draft(
        *(statement.text, said_at, tuple(ids), statement.kinds),
        *(statement.quantity.readings, statement.parts, tuple(sorted(statement.other_end))),
        *(statement.when.days, statement.when.clock, statement.earlier_today),
        unclear=statement.unclear,
        vague=statement.quantity.vague,
        has_verb=statement.has_verb,
        order=statement.order,
        returned=statement.returned,
        tanks=statement.tanks,
        is_part=statement.is_part,
        is_recalled=statement.is_recalled,
    )
