"""The same load, told twice: sent again, or reported by the next shift or from the other end."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from bot.chat.recording.case import REACH, Case, Choice, Doubt
from bot.chat.recording.checks import at_other_end
from bot.chat.recording.drafts import LineId
from bot.chat.recording.meaning import taken_as
from bot.wording import Phrase, say, say_about
from core.stock.ledger import TRANSFERS, Kind
from core.stock.stock_point import StockPoint
from core.terms.quantity import ZERO
from core.terms.reasons import Reason
from data.entries import StoredEntry

TWIN, ARRIVAL = "twin", "arrival"
SAME, LATER = "same ", "later "
"""How the keys begin of the answers that name the first report of the load."""

_ALIKE, _ROUGHLY = Decimal("0.02"), Decimal("0.25")
_RESENT_WITHIN = timedelta(minutes=10)
_A_SHIFT = timedelta(hours=12)
_ARRIVALS = (Kind.RECEIPT, Kind.TRANSFER_IN)


def not_told_before(case: Case) -> Doubt | None:
    entry = case.entry
    if entry.kind is Kind.COUNT or (entry.kind is Kind.USE and not case.draft.is_recalled):
        return None
    kinds = _ARRIVALS if entry.kind in _ARRIVALS else (entry.kind,)
    alike = [stored for stored in case.nearby if stored.entry.kind in kinds]
    twin = _nearest(case, (stored for stored in alike if _is_twin(case, stored)))
    twin = twin or _told_from_the_other_end(case, alike)
    same = _still_the_same(case, alike) or (twin and f"{SAME}{twin.report_id}")
    if not same:
        return None
    question = case.amount  # never asked if the twin is known only from the answer
    if twin:
        key = "transferred" if (twin.entry.kind, entry.kind) == _ARRIVALS[::-1] else "twice"
        question = _twin_question(case, key, case.point, twin)
    choices = {"yes": Choice(case.say("another_button", amount=case.amount), case.draft)}
    if twin and (count := _counted_on_its_way(case, twin)):
        label = case.say("later_button", count=count.entry.quantity)
        choices[f"{LATER}{twin.id}"] = Choice(label, case.draft)
    choices[same] = Choice(say("recording.same_button"), None, case.say("counted_once"))
    return Doubt(TWIN, question, choices, decline=same)


def arrived_later(case: Case) -> Doubt | None:
    """A transfer that was still on the road at a count. The report of its arrival takes over."""
    answer = case.line.answers.get(TWIN, "")
    sent = _live(case, answer.removeprefix(LATER), case.point) if answer.startswith(LATER) else None
    line = case.books.holding(sent.report_id, sent.id) if sent else None
    if sent is None or line is None or case.entry.kind not in _ARRIVALS:
        return None
    [departure] = case.store.entries.by_id(line.entry_ids[:1])
    arrival = replace(
        case.draft,
        kinds=(Kind.TRANSFER_IN,),
        other_end=(case.store.points.get(departure.point_id).site.name,),
        other_end_at=departure.entry.at,
        replaces=LineId(sent.report_id, line.id),
    )
    return taken_as(arrival)


def not_received_before(case: Case) -> Doubt | None:
    """If the receiver has reported it already, their receipt was this transfer."""
    draft, entry = case.draft, case.entry
    if entry.kind is not Kind.TRANSFER_OUT or isinstance(there := at_other_end(case), Reason):
        return None
    other, answer = case.other_ends[0], case.line.answers.get(ARRIVAL, "")
    receipts = [s for s in case.nearby_at(other) if s.entry.kind is Kind.RECEIPT]
    receipts = [s for s in receipts if abs(s.entry.at - entry.at) <= REACH]
    twin = _nearest(case, (s for s in receipts if _is_near(there, s, _ALIKE)))
    if answer.startswith(SAME) and (told := _live(case, answer.removeprefix(SAME), other)):
        twin = told
    elif twin is None or _has_arrived(case, other):
        return None
    line = case.books.holding(twin.report_id, twin.id)
    as_one = replace(draft, arrives=False)  # an imported receipt stays what it is
    if line:
        at = min(entry.at, twin.entry.at)
        as_one = replace(draft, replaces=LineId(twin.report_id, line.id), other_end_at=at)
    same = answer if twin.void else f"{SAME}{twin.id}"
    choices = {
        "yes": Choice(case.say("another_button", amount=case.amount), draft),
        same: Choice(say("recording.same_button"), as_one, case.say("counted_once")),
    }
    question = _twin_question(case, "received_there", other, twin)
    return Doubt(ARRIVAL, question, choices, same, meanwhile=replace(draft, arrives=False))


def _is_twin(case: Case, stored: StoredEntry) -> bool:
    entry, other = case.entry, stored.entry
    apart = abs(entry.at - other.at)
    if stored.report_id == case.report.id and stored.part > case.draft.parts[0]:
        return False
    if other.kind in TRANSFERS or entry.kind in TRANSFERS:
        return apart <= REACH and _is_near(entry.quantity, stored, _ALIKE)
    counts = (s.report_id for s in case.nearby if s.entry.kind is Kind.COUNT)
    if other.in_count and stored.report_id in counts:  # only worked out from a count
        return apart <= _A_SHIFT and _is_near(entry.quantity, stored, _ROUGHLY)
    if _is_for_a_filled_order(case, stored):
        return _is_near(entry.quantity, stored, _ALIKE)
    if _is_their_own(case, stored):
        day_of = case.point.site.day
        is_told_again = day_of(other.at) == day_of(entry.at) != day_of(case.draft.said_at)
        is_told_again |= case.draft.is_recalled and apart <= _A_SHIFT
        is_told_again &= stored.report_id != case.report.id
        return other.quantity == entry.quantity and (apart <= _RESENT_WITHIN or is_told_again)
    return apart <= _A_SHIFT and _is_near(entry.quantity, stored, _ALIKE)


def _is_their_own(case: Case, stored: StoredEntry) -> bool:
    report = case.report
    return stored.person_id == report.person_id if stored.person_id else stored.by == report.author


def _is_for_a_filled_order(case: Case, stored: StoredEntry) -> bool:
    filled = case.store.orders.filled_by(stored.id) if case.draft.order else []
    return any(order.id == case.draft.order and not order.outstanding for order in filled)


def _told_from_the_other_end(case: Case, alike: list[StoredEntry]) -> StoredEntry | None:
    """Each end weighs for itself, and one may add up what the other tells load by load."""
    entry, entries = case.entry, case.store.entries
    if entry.kind not in TRANSFERS:
        return None
    theirs = [
        stored
        for stored in alike
        if stored.entry.kind is entry.kind
        and abs(stored.entry.at - entry.at) <= REACH
        and not _is_their_own(case, stored)
        and (line := case.books.holding(stored.report_id, stored.id))
        and entries.by_id(line.entry_ids[:1])[0].point_id == case.other_ends[0].id
    ]
    total = sum((stored.entry.quantity for stored in theirs), ZERO)
    if abs(entry.quantity - total) <= _ROUGHLY * total:
        return _nearest(case, theirs)
    return _nearest(case, (s for s in theirs if _is_near(entry.quantity, s, _ROUGHLY)))


def _counted_on_its_way(case: Case, twin: StoredEntry) -> StoredEntry | None:
    """The last count since a transfer was booked here, if this tells of its arrival."""
    line = case.books.holding(twin.report_id, twin.id)
    if twin.entry.kind is not Kind.TRANSFER_IN or line is None or line.entry_ids[0] == twin.id:
        return None
    since = (s for s in reversed(case.earlier(case.nearby)) if s.place > twin.place)
    return next((stored for stored in since if stored.entry.kind is Kind.COUNT), None)


def _nearest(case: Case, entries: Iterable[StoredEntry]) -> StoredEntry | None:
    return min(entries, key=lambda stored: abs(stored.entry.at - case.entry.at), default=None)


def _has_arrived(case: Case, other: StockPoint) -> bool:
    """Then a receipt that comes later is the one to be asked about."""
    booked = case.store.entries.by_id(case.line.entry_ids)
    is_there = any(stored.point_id == other.id and not stored.void for stored in booked)
    return is_there and not case.line.answers.get(ARRIVAL, "").startswith(SAME)


def _is_near(quantity: Decimal, stored: StoredEntry, share: Decimal) -> bool:
    return abs(quantity - stored.entry.quantity) <= share * abs(stored.entry.quantity)


def _twin_question(case: Case, key: str, point: StockPoint, twin: StoredEntry) -> Phrase:
    at, quantity = twin.entry.at.astimezone(point.site.zone), abs(twin.entry.quantity)
    values = {"at": at, "quantity": quantity, "by": twin.by, "amount": case.amount}
    return say_about(point, f"recording.checks.{key}", **values)


def _still_the_same(case: Case, alike: list[StoredEntry]) -> str | None:
    """That it is the same load stays true if the first report is corrected, but not if undone."""
    answer = case.line.answers.get(TWIN, "")
    if not answer.startswith(SAME):
        return None
    book = case.books.get(report_id := int(answer.removeprefix(SAME)))
    is_corrected = book is not None and any(n.is_replaced and not n.undone for n in book.lines)
    return answer if is_corrected or any(s.report_id == report_id for s in alike) else None


def _live(case: Case, entry_id: str, point: StockPoint) -> StoredEntry | None:
    """The entry that an answer names, though this very line may have taken its place."""
    [stored] = case.store.entries.by_id([int(entry_id)])
    line = case.books.holding(stored.report_id, stored.id)
    is_live = not stored.void or (line is not None and line.is_replaced and not line.undone)
    return stored if is_live and stored.point_id == point.id else None
