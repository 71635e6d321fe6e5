"""What a check is given, and what it may answer."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from bot.chat.recording.books import Books
from bot.chat.recording.drafts import Draft, Line
from bot.chat.recording.quantities import converted, with_origin
from bot.wording import Phrase, say, say_about, shortened
from core.stock.conversion import Amount
from core.stock.ledger import Entry, Kind, replay
from core.stock.stock_point import StockPoint
from core.terms.names import name_key
from core.terms.quantity import LARGEST_QUANTITY
from core.terms.values import once
from data.columns import seconds
from data.entries import StoredEntry
from data.reports import Report
from data.store import Store

QUOTE_LENGTH = 80
MOST_CHOICES = 40
NO = "no"
REACH = timedelta(hours=24)
"""No check looks further than this from its entry, but for the count before."""


class Choice(NamedTuple):
    label: Phrase
    draft: Draft | None
    """None leaves the statement out."""
    note: Phrase | None = None


@dataclass(frozen=True)
class Doubt:
    topic: str
    question: Phrase
    choices: dict[str, Choice]
    """By keys that say what was meant, so that an answer outlasts an edit only where it fits."""
    decline: str = NO
    """The key of the last button, which is also a typed "no"."""
    assumed: str | None = None
    """The choice to take without asking."""
    meanwhile: Draft | None = None
    """What is recorded while the question is open."""
    shared: str = ""
    """Statements of one message that have this in common get one question."""

    def choice(self, key: str | None) -> Choice | None:
        if key == NO and NO not in self.choices:
            return Choice(say("recording.decline_button"), None)
        return self.choices.get(key or "")


class Problem(NamedTuple):
    """What no answer can mend."""

    text: Phrase


Check = Callable[["Case"], Doubt | Problem | None]


@dataclass(frozen=True)
class Case:
    """A draft, and the ledger as it would be without it."""

    store: Store
    books: Books
    report: Report
    line: Line
    draft: Draft
    known: dict[int, StockPoint] = field(default_factory=dict)

    @once
    def points(self) -> list[StockPoint]:
        for point_id in self.draft.point_ids:
            if point_id not in self.known:
                self.known[point_id] = self.store.points.get(point_id)
        return [self.known[point_id] for point_id in self.draft.point_ids]

    @once
    def point(self) -> StockPoint:
        return self.points[0]

    @once
    def amounts(self) -> dict[Decimal, Amount]:
        """The readings that can be converted, by what they come to."""
        usable: dict[Decimal, Amount] = {}
        for amount in self.draft.readings:
            quantity = converted(self.point, amount, self.draft.tanks)
            if isinstance(quantity, Decimal) and quantity <= LARGEST_QUANTITY:
                usable.setdefault(quantity, amount)
        return usable

    @once
    def entry(self) -> Entry:
        draft, quantity = self.draft, next(iter(self.amounts))
        is_return = draft.returned and draft.kinds[0] in (Kind.RECEIPT, Kind.USE)
        at = draft.moment(self.point)
        return Entry(draft.kinds[0], -quantity if is_return else quantity, at, draft.in_count)

    @property
    def amount(self) -> Phrase:
        return with_origin(self.point, *next(iter(self.amounts.items())))

    @once
    def other_ends(self) -> list[StockPoint]:
        return [
            other
            for site in self.draft.other_end[:MOST_CHOICES]
            for other in self.store.points.at_site(site)
            if name_key(other.product) == name_key(self.point.product) and other.id != self.point.id
        ]

    @once
    def nearby(self) -> list[StoredEntry]:
        return self.nearby_at(self.point)

    def nearby_at(self, point: StockPoint) -> list[StoredEntry]:
        replaced = self.books.line(self.draft.replaces) if self.draft.replaces else None
        own = {*self.line.entry_ids, *(replaced.entry_ids if replaced else ())}
        around = self.store.entries.around(point.id, self.entry.at, REACH)
        return [stored for stored in around if stored.id not in own] if own else around

    def earlier(self, entries: list[StoredEntry]) -> list[StoredEntry]:
        said_at = seconds(self.report.sent_at)
        place = (self.entry.at, said_at, self.report.id, self.draft.parts[0], 0)
        return [stored for stored in entries if stored.place < place]

    def on_hand_before(self, point: StockPoint) -> Decimal | None:
        nearby = self.nearby if point is self.point else self.nearby_at(point)
        return replay(point, (stored.entry for stored in self.earlier(nearby))).on_hand

    def say(self, key: str, **values: object) -> Phrase:
        text, unclear = (shortened(t, QUOTE_LENGTH) for t in (self.draft.text, self.draft.unclear))
        return say_about(self.point, f"recording.{key}", text=text, unclear=unclear, **values)

    def problem(self, why: Phrase) -> Problem:
        return Problem(self.say("not_recorded", why=why))

    def with_draft(self, draft: Draft) -> "Case":
        return self if draft is self.draft else replace(self, draft=draft)
