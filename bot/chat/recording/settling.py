"""What a line comes to: its draft goes through a list of checks, with the answers so far."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from bot.chat.recording import checks, corrections, counted, meaning, tanks, twins
from bot.chat.recording.case import NO, Case, Check, Choice, Doubt, Problem
from bot.chat.recording.drafts import LineId
from bot.wording import Phrase
from core.stock.ledger import TRANSFERS, Entry, Kind
from core.stock.stock_point import StockPoint


class Booking(NamedTuple):
    point: StockPoint
    entry: Entry
    order_id: int | None = None


@dataclass
class Outcome:
    case: Case
    is_stopped: bool = False
    doubt: Doubt | None = None
    """To be asked."""
    notes: dict[str, Phrase] = field(default_factory=dict)
    """By the topic whose answer they follow. A problem has none."""
    leans: bool = False
    """Other entries had a say in it."""

    @property
    def replaces(self) -> LineId | None:
        """A correction waits until it is recorded itself. More tanks need not."""
        awaits_tanks = self.doubt is not None and self.doubt.topic == tanks.REST
        return self.case.draft.replaces if awaits_tanks or not self.is_stopped else None

    def bookings(self) -> list[Booking]:
        """Its own entry first."""
        if self.is_stopped:
            return []
        case, draft, entry = self.case, self.case.draft, self.case.entry
        order = case.store.orders.find(draft.order) if draft.order else None
        names_it = order and order.point_id == case.point.id and entry.kind is Kind.RECEIPT
        bookings = [Booking(case.point, entry, draft.order if names_it else None)]
        if draft.brought:
            quantity, at, order_id = draft.brought
            bookings.append(Booking(case.point, Entry(Kind.RECEIPT, quantity, at, True), order_id))
        if entry.kind in TRANSFERS and draft.arrives:
            [kind], there = set(TRANSFERS) - {entry.kind}, checks.at_other_end(case)
            assert isinstance(there, Decimal)
            other = Entry(kind, there, draft.other_end_at or entry.at)
            bookings.append(Booking(case.other_ends[0], other))
        return bookings


def settle(case: Case) -> Outcome:
    outcome = understand(case)
    was_placed = counted.IN_COUNT in case.line.answers  # which holds again if the count's fall does
    outcome.leans = bool(case.draft.corrects or case.draft.completes or was_placed)
    blocking = () if case.line.has_passed else _UNLIKELY
    return _run(outcome, (*_PLACING, *blocking, *_AFTERWARDS), lean=True)


def understand(case: Case) -> Outcome:
    return _run(Outcome(case), _MEANING, lean=False)


def _run(outcome: Outcome, steps: Iterable[Check], lean: bool) -> Outcome:
    answers = outcome.case.line.answers
    for step in steps:
        if outcome.is_stopped or (found := step(outcome.case)) is None:
            continue
        if isinstance(found, Problem):
            outcome.notes[""], outcome.is_stopped = found.text, True
        else:
            outcome.leans |= lean
            key = answers.get(found.topic)
            choice = found.choice(key) or found.choice(key := found.assumed)
            if choice and key and found.topic and not lean:
                answers[found.topic] = key  # later entries must not change what it meant
            _follow(outcome, found, choice)
            if key == NO and outcome.is_stopped:
                outcome.leans = False  # left out for good
    return outcome


def _follow(outcome: Outcome, doubt: Doubt, choice: Choice | None) -> None:
    draft = choice.draft if choice else doubt.meanwhile
    if choice is None:
        outcome.doubt = doubt
    elif choice.note or draft is None:
        outcome.notes[doubt.topic] = choice.note or outcome.case.say("left_out")
    if draft is None:
        outcome.is_stopped = True
    else:
        outcome.case = outcome.case.with_draft(draft)


def _earlier(case: Case, report_id: int) -> list[Outcome]:
    """What the lines of another report mean."""
    book = case.books.get(report_id)
    if book is None:
        return []
    lines = (line for line in book.lines if not line.undone)
    return [understand(replace(case, report=book.report, line=n, draft=n.draft)) for n in lines]


def _correction(case: Case) -> Doubt | None:
    earlier = _earlier(case, case.draft.corrects) if case.draft.corrects else None
    if earlier is None:
        return None
    return corrections.instead_of(case, [o.case for o in earlier if not o.is_stopped])


def _other_tanks(case: Case) -> Doubt | None:
    for earlier in _earlier(case, case.draft.completes) if case.draft.completes else ():
        lacks_some = earlier.doubt is not None and earlier.doubt.topic == tanks.REST
        if lacks_some and earlier.case.point.id == case.point.id:
            return meaning.taken_as(tanks.together(case.draft, earlier.case))
    return None


_MEANING: tuple[Check, ...] = (
    meaning.forwarded,
    _correction,
    meaning.which_site,
    meaning.which_product,
    meaning.not_archived,
    meaning.own_calendar,
    meaning.convertible,
    meaning.which_kind,
    meaning.which_day,
    meaning.which_reading,
    meaning.convertible,
    _other_tanks,
    tanks.whole_store,
    meaning.before_or_after,
    meaning.which_other_end,
    checks.moves_something,
)
_PLACING = (counted.at_its_hour, counted.delivery_in_the_count, counted.use_in_the_count)
_UNLIKELY = (
    checks.within_capacity,
    twins.not_told_before,
    checks.is_there_to_send,
    checks.has_room,
)
_AFTERWARDS = (
    counted.jump,
    twins.arrived_later,
    twins.not_received_before,
    counted.other_end_in_the_count,
)
