"""Says what has changed in the ledger: to whoever caused it, to authors, and to other ends."""

from dataclasses import dataclass, field

from bot.chat.events import Event
from bot.chat.recording.asking import Asked, ask
from bot.chat.recording.books import Book
from bot.chat.recording.case import Case, Doubt
from bot.chat.recording.quantities import described, name_of
from bot.chat.turn import Turn
from bot.wording import Phrase, lines, say, say_about
from bot.work.audience import deciders, once_each, operators
from bot.work.buttons import Buttons, button
from core.stock.ledger import Entry, Kind, without_slips
from core.stock.orders import OrderState
from core.stock.people import REPORTERS
from core.stock.stock_point import StockPoint
from core.terms.values import value
from data.entries import StoredEntry
from data.letters import Message


@value
class Added:
    id: int
    point: StockPoint
    entry: Entry
    case: Case
    is_own: bool
    """Else it is a transfer's other end, or the delivery that a count showed."""
    is_new: bool
    is_today: bool
    """On its site's calendar."""

    @property
    def is_other_end(self) -> bool:
        return self.point.id != self.case.point.id


@dataclass
class Changes:
    """To one report, in one turn."""

    book: Book
    is_edit: bool = False
    added: dict[int, Added] = field(default_factory=dict)  # by entry
    voided: list[StoredEntry] = field(default_factory=list)
    voided_elsewhere: list[StoredEntry] = field(default_factory=list)
    doubts: dict[int, Doubt | None] = field(default_factory=dict)
    notes: dict[int, Phrase] = field(default_factory=dict)  # by line
    remarks: list[Phrase] = field(default_factory=list)

    def add(self, added: Added) -> None:
        self.added.pop(added.id, None)
        self.added[added.id] = added

    def has_own_entry(self, line_id: int) -> bool:
        return any(added.is_own and added.case.line.id == line_id for added in self.added.values())

    def take_back(self, stored: StoredEntry, is_other_end: bool) -> None:
        """What came and went within the turn is no news."""
        added = self.added.pop(stored.id, None)
        if not (added and added.is_new):
            (self.voided_elsewhere if is_other_end else self.voided).append(stored)


def tell(turn: Turn[Event], own: Changes, others: list[Changes]) -> None:
    """One reply for what was recorded, and one for each question."""
    store, person = turn.store, turn.person
    told = [*(changes for changes in others if changes.book.report.person_id == person.id), own]
    text: list[Phrase] = []
    asked: list[Asked] = []
    for changes in told:
        text += _entry_lines(turn, changes)
        if changes.book.report.person_id == person.id:
            asked += ask(store, changes.book, changes.doubts, turn.event.chat, turn.now)
    text += [*_stocks(turn, told), *own.notes.values(), *own.remarks]
    if text or not asked:
        turn.replace(lines(text or [say("recording.no_change")]), _undo_button(own))
    else:
        first = asked.pop(0)
        turn.replace(first.text, first.buttons, topic=first.topic)
    for question in asked:
        turn.reply(question.text, question.buttons, topic=question.topic)
    for changes in (*others, own):
        _tell_other_ends(turn, changes)
        if changes.book.report.person_id != person.id:
            _tell_author(turn, changes)


def tell_site(turn: Turn[Event], point: StockPoint, text: Phrase) -> None:
    """Its operators, or with none whoever decides for it."""
    people = operators(turn.store, point, turn.now) or deciders(turn.store, point, turn.now)
    for person in once_each(people, [turn.person]):
        turn.send(person, Message(text))


def about_entry(point: StockPoint, entry: Entry, key: str, **more: object) -> Phrase:
    return say_about(point, f"recording.{key}", what=described(point, entry), **more)


def on_hand(turn: Turn[Event], point: StockPoint) -> Phrase:
    stock = turn.store.on_hand(point, max(turn.now, turn.at))
    key = "never_counted" if stock is None else "on_hand" if stock else "none_on_hand"
    return say_about(point, f"recording.{key}", on_hand=stock)


def _tell_author(turn: Turn[Event], changes: Changes) -> None:
    store, report = turn.store, changes.book.report
    author = store.people.find(report.person_id or 0)
    if author is None:
        return
    chat = report.chat or author.address
    if text := _entry_lines(turn, changes):
        news = lines(say("recording.changed_by", by=turn.person.name), text)
        turn.send(author, Message(news, _undo_button(changes)))
    for question in ask(store, changes.book, changes.doubts, chat, turn.now):
        turn.send(author, Message(question.text, question.buttons), to=chat, topic=question.topic)


def _tell_other_ends(turn: Turn[Event], changes: Changes) -> None:
    by = turn.person.name
    for stored in changes.voided_elsewhere:
        point = turn.store.points.get(stored.point_id)
        tell_site(turn, point, about_entry(point, stored.entry, "other_end.undone", by=by))
    for added in changes.added.values():
        if added.is_other_end and added.is_new:
            values = {"quantity": added.entry.quantity, "other": added.case.point.site.name}
            key, by = f"recording.other_end.{added.entry.kind}", changes.book.report.author
            tell_site(turn, added.point, say_about(added.point, key, by=by, **values))


def _entry_lines(turn: Turn[Event], changes: Changes) -> list[Phrase]:
    points, key = turn.store.points, "replaced" if changes.is_edit else "undone"
    gone, come = [], []
    for stored in changes.voided:
        gone.append(about_entry(points.get(stored.point_id), stored.entry, key))
    for added in changes.added.values():
        if not (added.is_other_end and changes.has_own_entry(added.case.line.id)):
            come += _recorded(turn, added)
    return come + gone if changes.is_edit else gone + come


def _recorded(turn: Turn[Event], added: Added) -> list[Phrase]:
    point, entry, case = added.point, added.entry, added.case
    if added.is_own:
        amount = case.amount
    else:
        amount = say_about(point, "recording.amount", quantity=entry.quantity)
    ends = [case.point] if added.is_other_end else case.other_ends
    line = say_about(
        point,
        f"recording.done.{name_of(entry)}",
        amount=amount,
        other=ends[0].site.name if ends else "",
    )
    if not added.is_today:
        line = say("recording.dated", line=line, day=point.site.day(entry.at))
    if entry.kind is not Kind.RECEIPT:
        return [line]
    orders = turn.store.orders.filled_by(added.id)
    keys = {OrderState.OPEN: "order_open", OrderState.RECEIVED: "order_done"}
    filled = [
        case.say(keys.get(order.state, "order_ended"), id=order.id, outstanding=order.outstanding)
        for order in orders
    ]
    if added.is_own and case.draft.order not in (None, *(order.id for order in orders)):
        filled.append(case.say("order_not_awaited", id=case.draft.order))
    return [line, *filled]


def _stocks(turn: Turn[Event], told: list[Changes]) -> list[Phrase]:
    """Where the reply does not end in today's count, and which count holds a movement."""
    moved, notes = {}, []
    all_added: list[Added] = []
    for changes in told:
        all_added += changes.added.values()
        for stored in changes.voided:
            moved[stored.point_id] = turn.store.points.get(stored.point_id)
    for added in all_added:
        point, entry = added.point, added.entry
        if added.is_other_end:
            continue
        if entry.kind is Kind.COUNT and added.is_today:
            moved.pop(point.id, None)
            continue
        moved[point.id] = point
        if added.is_own and added.is_today and entry.at < added.case.draft.said_at:
            later = without_slips(s.entry for s in added.case.nearby if s.entry.at > entry.at)
            if count := next((e for e in later if e.kind is Kind.COUNT), None):
                notes.append(added.case.say("in_the_count", count=count.quantity))
    if not moved:
        return notes
    visible = (point for point in moved.values() if turn.person.is_among(REPORTERS, point))
    return [*(on_hand(turn, point) for point in visible), *notes]


def _undo_button(changes: Changes) -> Buttons:
    ids, report_id = changes.added.keys(), changes.book.report.id
    if not ids:
        return []
    return [[button(say("recording.undo_button"), "undo", report_id, min(ids), max(ids))]]
