"""What a count holds already: a delivery that it shows, or a movement that is told after it."""

from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from bot.chat.recording.case import NO, Case, Choice, Doubt
from bot.chat.recording.checks import at_other_end
from bot.chat.recording.drafts import SECOND, Draft
from bot.chat.recording.meaning import taken_as
from bot.wording import say
from core.policies.policy import Levels
from core.stock.ledger import JUMP_SHARE, SLIP_WITHIN, TRANSFERS, Entry, Kind, replay, without_slips
from core.stock.stock_point import StockPoint
from core.terms.quantity import ZERO, plain
from data.entries import StoredEntry

JUMP, IN_COUNT = "jump", "in_count"
TOLD_WITHIN = timedelta(hours=1)

_LIKE_THE_FALL = Decimal("0.1")
_TAKINGS = (Kind.USE, Kind.LOSS, Kind.TRANSFER_OUT)
_MOST_ORDERS_OFFERED = 3
_HALF_A_DAY = timedelta(hours=12)


class _Counted(NamedTuple):
    entry: Entry
    rise: Decimal
    """Above the stock that the entries before it left."""
    before: datetime
    """Just before it, and before any slip that it replaces."""
    held: list[Entry]
    """The movements that are known to be in it."""


def at_its_hour(case: Case) -> Doubt | None:
    """`received 100 at 6`, sent after the count at 7, is already in that count."""
    draft, site = case.draft, case.point.site
    clock = draft.earlier_today
    if clock is None or draft.at or case.entry.kind is Kind.COUNT:
        return None
    moment = site.moment(site.day(draft.said_at), clock)
    may_be_the_evening = clock.hour < 12 and moment + _HALF_A_DAY <= draft.said_at
    counts = (s.entry.at for s in case.nearby if s.entry.kind is Kind.COUNT)
    is_counted = not may_be_the_evening and any(moment < at < draft.said_at for at in counts)
    return taken_as(replace(draft, at=moment) if is_counted else draft)


def delivery_in_the_count(case: Case) -> Doubt | None:
    """A receipt that explains a count which rose, unless its sender said that none came."""
    entry = case.entry
    counted = _count_just_before(case) if entry.kind is Kind.RECEIPT else None
    if counted is None or counted.rise <= 0:
        return None
    told = sum((e.quantity for e in counted.held if e.kind is Kind.RECEIPT), ZERO)
    tolerance = _tolerance(case)
    if tolerance is None or counted.rise + told <= tolerance:
        return None
    slack = max(tolerance, entry.quantity / 2)
    if entry.quantity - counted.rise > slack:
        return None
    if told:  # one of several loads: what is left of the rise must hold most of it
        explains_it = entry.quantity <= 2 * counted.rise
    else:
        explains_it = counted.rise - entry.quantity <= slack
    return _in_it_or_on_top(case, counted, "receipt", "in" if explains_it else None)


def use_in_the_count(case: Case) -> Doubt | None:
    """The day's sales, sent after the dip. So too a load that has left, or a spill."""
    counted = _count_just_before(case) if case.entry.kind in _TAKINGS else None
    if counted and abs(case.entry.quantity + counted.rise) <= _LIKE_THE_FALL * -counted.rise:
        return _in_it_or_on_top(case, counted, "use", None)
    return None


def other_end_in_the_count(case: Case) -> Doubt | None:
    """A count there, within the hour, has risen or fallen by what this transfer moved."""
    draft, entry = case.draft, case.entry
    if entry.kind not in TRANSFERS or not draft.arrives or draft.other_end_at:
        return None
    moved, there = at_other_end(case), case.other_ends[0]
    counted = _count_before(case, there, case.nearby_at(there))
    if counted is None or not isinstance(moved, Decimal):
        return None
    shown = counted.rise if entry.kind is Kind.TRANSFER_OUT else -counted.rise
    is_shown = abs(moved - shown) <= _LIKE_THE_FALL * shown
    return taken_as(replace(draft, other_end_at=counted.before)) if is_shown else None


def jump(case: Case) -> Doubt | None:
    """A count well above the expected stock suggests a delivery that nobody reported."""
    draft, count = case.draft, case.entry
    if count.kind is not Kind.COUNT:
        return None
    earlier = [stored.entry for stored in case.earlier(case.nearby)]
    later = (stored.entry for stored in case.nearby[len(earlier) :])
    final = without_slips([count, *later])[0]
    counted = _last_count(case.point, [*earlier, Entry(Kind.COUNT, final.quantity, count.at)])
    if counted is None or counted.rise <= 0:
        return None
    tolerance = _tolerance(case)
    if tolerance is None or counted.rise <= tolerance:
        return None
    orders = case.store.orders.open_at(case.point.id, count.at)[:_MOST_ORDERS_OFFERED]
    loads: dict[Decimal, int] = {order.outstanding: order.id for order in reversed(orders)}
    loads.setdefault(counted.rise, 0)
    keys = [f"{plain(quantity)} {plain(counted.rise)} {id}" for quantity, id in loads.items()]
    answer = case.line.answers.get(JUMP, NO)
    if answer != NO and abs(Decimal(answer.split()[1]) - counted.rise) <= tolerance:
        keys.append(answer)
    elif final is not count:
        return taken_as(draft)  # the count that replaces it is asked about instead
    choices = {key: _delivery(case, key, counted.before) for key in keys}
    choices[NO] = Choice(say("recording.no_jump_button"), draft, say("recording.no_jump"))
    question = case.say("jump", rise=counted.rise, expected=final.quantity - counted.rise)
    return Doubt(JUMP, question, choices, meanwhile=draft)


def _delivery(case: Case, key: str, at: datetime) -> Choice:
    quantity, order_id = Decimal(key.split()[0]), int(key.split()[2])
    key = "jump_order_button" if order_id else "jump_button"
    label = case.say(key, quantity=quantity, id=order_id)
    return Choice(label, replace(case.draft, brought=(quantity, at, order_id or None)))


def _count_just_before(case: Case) -> _Counted | None:
    if case.entry.quantity <= 0 or case.entry.at != (case.draft.at or case.draft.said_at):
        return None
    return _count_before(case, case.point, case.nearby)


def _count_before(case: Case, point: StockPoint, nearby: list[StoredEntry]) -> _Counted | None:
    earlier = case.earlier(nearby)
    last = next((s for s in reversed(earlier) if s.entry.kind is Kind.COUNT), None)
    if last is None or case.entry.at - last.entry.at > TOLD_WITHIN:
        return None
    counted = _last_count(point, [s.entry for s in earlier[: earlier.index(last) + 1]])
    if counted is None or last.report_id == case.report.id:
        return None
    line = case.books.holding(last.report_id, last.id) if counted.rise > 0 else None
    return None if line and line.answers.get(JUMP) == NO else counted


def _last_count(point: StockPoint, entries: list[Entry]) -> _Counted | None:
    """They end in a count. None if the stock before it is not known."""
    *before, count = without_slips(entries)
    ledger = replay(point, before)
    if (on_hand := ledger.on_hand) is None:
        return None
    since = before[-1].at
    first = next(
        e.at
        for e in entries
        if e.kind is Kind.COUNT
        and e is not before[-1]
        and e.at >= since
        and count.at - e.at <= SLIP_WITHIN
    )
    held = [entry for entry in ledger.since_count if entry.in_count]
    return _Counted(count, count.quantity - on_hand, first - SECOND, held)


def _in_it_or_on_top(case: Case, counted: _Counted, kind: str, assumed: str | None) -> Doubt:
    count, amount = counted.entry.quantity, case.amount
    in_it: Draft = replace(case.draft, at=counted.before, in_count=True)
    left = max(ZERO, count + case.entry.change)
    choices = {
        "in": Choice(case.say("in_count_button", count=count), in_it),
        "after": Choice(case.say("after_count_button", left=left), case.draft),
    }
    question = case.say(f"in_count.{kind}", amount=amount, count=count, change=abs(counted.rise))
    return Doubt(IN_COUNT, question, choices, assumed=assumed)


def _tolerance(case: Case) -> Decimal | None:
    if case.point.capacity:
        return JUMP_SHARE * case.point.capacity
    levels = case.store.standing(case.point, case.entry.at).levels
    return JUMP_SHARE * levels.target_level if isinstance(levels, Levels) else None
