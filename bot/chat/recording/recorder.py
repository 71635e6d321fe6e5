"""Brings the ledger in line with what lines come to, and then the lines that lean on those."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime

from bot.chat.events import Event
from bot.chat.recording import guide
from bot.chat.recording.asking import questions_about
from bot.chat.recording.books import Book, Books
from bot.chat.recording.case import REACH, Case
from bot.chat.recording.counted import TOLD_WITHIN
from bot.chat.recording.drafts import SECOND, Line, LineId
from bot.chat.recording.replies import Added, Changes, tell
from bot.chat.recording.settling import Booking, Outcome, settle
from bot.chat.turn import Turn
from core.stock.ledger import Entry, Kind
from core.stock.stock_point import StockPoint
from data.entries import StoredEntry

_MOST_ROUNDS = 4  # of lines that lean on lines that changed


class Recorder:
    def __init__(self, turn: Turn[Event], known: Iterable[StockPoint] = ()) -> None:
        self.turn, self.books = turn, Books(turn.store)
        self._known = {point.id: point for point in known}
        self._changes: dict[int, Changes] = {}
        self._since: dict[int, datetime] = {}  # the earliest change, by stock point
        self._counts: set[tuple[int, datetime]] = set()  # those that changed

    def changes(self, book: Book) -> Changes:
        if book.report.id not in self._changes:
            self._changes[book.report.id] = Changes(book)
        return self._changes[book.report.id]

    def case(self, book: Book, line: Line) -> Case:
        return Case(self.turn.store, self.books, book.report, line, line.draft, self._known)

    def run(self, book: Book, lines: Iterable[Line], topic: str = "") -> None:
        """`topic` is that of the answer which is the reason for it."""
        ids = {line.id for line in lines}
        for question in questions_about(self.turn.store, book):
            if ids.intersection(asked := question.content["lines"]):
                ids.update(asked)  # one question for several stands or falls with them all
        for line in sorted(book.lines, key=lambda line: line.draft.parts[0]):
            if line.id in ids:
                self._settle(book, line, topic)

    def withdraw(self, book: Book, line: Line) -> None:
        """Before the line is edited, so that the other lines do not meet its old figures."""
        self._book(book, line, [], None)
        for point_id in line.draft.point_ids:
            self._touch(point_id, line.draft.said_at)

    def finish(self, own: Book) -> None:
        for _ in range(_MOST_ROUNDS):
            if not self._since:
                break
            for book, lines in self._leaning(own):
                self.run(book, lines)
        changes, others = self.changes(own), self._changes.copy()
        del others[own.report.id]
        tell(self.turn, changes, list(others.values()))
        for changed in self._changes.values():
            self.books.save(changed.book)
        if counted := [a.point.id for a in changes.added.values() if a.entry.kind is Kind.COUNT]:
            guide.move_on(self.turn, counted)
        elif undone := [s.point_id for s in changes.voided if s.entry.kind is Kind.COUNT]:
            guide.go_back(self.turn, undone)

    def _settle(self, book: Book, line: Line, topic: str) -> None:
        changes = self.changes(book)
        changes.doubts[line.id] = None
        if line.undone:
            self.withdraw(book, line)
            line.leans_on = []
            self._replace(line, None)
            return
        outcome = settle(self.case(book, line))
        case = outcome.case
        line.has_passed |= not outcome.is_stopped
        line.leans_on = _places(case) if outcome.leans else []
        self._replace(line, outcome.replaces)
        self._book(book, line, [] if line.is_replaced else outcome.bookings(), outcome)
        if not line.is_replaced:
            changes.doubts[line.id] = outcome.doubt
        elif changes.is_edit:
            changes.notes[line.id] = case.say("was_replaced")
        for key in {topic, ""}.intersection(outcome.notes):
            changes.notes[line.id] = outcome.notes[key]

    def _replace(self, line: Line, target: LineId | None) -> None:
        before, line.replaces = line.replaces, target
        for line_id in filter(None, (before, target)) if before != target else ():
            book, other = self.books.get(line_id.report), self.books.line(line_id)
            if book and other:
                other.is_replaced = line_id == target
                self.run(book, [other])

    def _book(self, book: Book, line: Line, wanted: list[Booking], outcome: Outcome | None) -> None:
        """Entries that are right already stay."""
        turn, changes, entries = self.turn, self.changes(book), self.turn.store.entries
        part = outcome.case.draft.parts[0] if outcome else 0
        held = self._void_surplus(book, line, wanted, part, outcome) if line.entry_ids else {}
        for n, (point, entry, order_id) in enumerate(wanted):
            assert outcome is not None
            is_own, kept = n == 0, held.get(n)
            entry_id = (
                kept.id if kept else entries.add(book.report, point.id, entry, part, order_id)
            )
            if kept is None:
                line.entry_ids.insert(0 if is_own else len(line.entry_ids), entry_id)
                self._note(point.id, entry)
            if kept is None or changes.is_edit:
                is_today = point.site.day(entry.at) == point.site.day(turn.now)
                changes.add(Added(entry_id, point, entry, outcome.case, is_own, not kept, is_today))

    def _void_surplus(
        self, book: Book, line: Line, wanted: list[Booking], part: int, outcome: Outcome | None
    ) -> dict[int, StoredEntry]:
        """Returns the entries that stay, by their place among the wanted."""
        turn, changes, entries = self.turn, self.changes(book), self.turn.store.entries
        in_force = (stored for stored in entries.by_id(line.entry_ids) if not stored.void)
        held = {(s.point_id, s.entry, s.part, s.order_id): s for s in in_force}
        keys = [(point.id, entry, part, order_id) for point, entry, order_id in wanted]
        if surplus := [stored for key, stored in held.items() if key not in keys]:
            entries.void(surplus, turn.now, turn.person.name)
            own_point = entries.by_id(line.entry_ids[:1])[0].point_id
            for stored in surplus:
                if not (outcome and outcome.is_stopped and outcome.doubt):  # its question says so
                    changes.take_back(stored, is_other_end=stored.point_id != own_point)
                self._note(stored.point_id, stored.entry)
        return {n: held[key] for n, key in enumerate(keys) if key in held}

    def _note(self, point_id: int, entry: Entry) -> None:
        self._touch(point_id, entry.at)
        if entry.kind is Kind.COUNT and entry.at < self.turn.now:
            self._counts.add((point_id, entry.at))

    def _touch(self, point_id: int, at: datetime) -> None:
        self._since[point_id] = min(at, self._since.get(point_id, at))

    def _leaning(self, own: Book) -> list[tuple[Book, list[Line]]]:
        """Those that said so, and any movement that was told soon after a count that changed."""
        entries = self.turn.store.entries
        found: dict[int, set[int]] = defaultdict(set)
        since, counts, self._since, self._counts = self._since, self._counts, {}, set()
        for point_id, at in since.items():
            for book in filter(None, map(self.books.get, entries.watching(point_id, at - REACH))):
                leaning = (n for n in book.lines if point_id in dict(n.leans_on))
                found[book.report.id].update(line.id for line in leaning)
        for point_id, at in counts:
            for stored in list(entries.between(point_id, at, at + TOLD_WITHIN + SECOND)):
                is_told = stored.person_id and stored.entry.kind is not Kind.COUNT
                if is_told and (line := self.books.holding(stored.report_id, stored.id)):
                    found[stored.report_id].add(line.id)
        if not found:
            return []
        books = filter(None, map(self.books.get, sorted(found)))
        return [
            (book, [line for line in book.lines if line.id in found[book.report.id]])
            for book in books
            if book is not own
        ]


def _places(case: Case) -> list[tuple[int, datetime]]:
    points = (*case.draft.point_ids, *(end.id for end in case.other_ends))
    at = case.draft.moment(case.point)
    return [(point_id, at) for point_id in points]
