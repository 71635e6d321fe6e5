"""Asks after what should have come: counts, deliveries, and messages lost in an outage."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any

from bot.schedule.due import SILENCE_GRACE
from bot.wording import Phrase, lines, say, say_about
from bot.work.audience import by_reader, deciders, operators
from bot.work.work import Work
from core.stock.counting import count_is_missing
from core.stock.orders import Order
from core.stock.people import REPORTERS, SUPERVISORS, Person, Role
from core.stock.stock_point import StockPoint
from data.letters import Message
from data.outbox import Priority

REMINDER_PAGE = "reminder_page"
_REMINDED_AT_ONCE = 200
_MOST_LISTED = 60
_MOST_PRODUCTS_NAMED = 30


def remind_operators(work: Work, slot: dict[str, Any]) -> None:
    """Queues them in pages, since one transaction for all would hold up every reply."""
    shares = defaultdict(list)
    for point in _uncounted(work, slot):
        for reader in operators(work.store, point, work.now):
            shares[reader.id].append(point.id)
    readers = list(shares.items())
    for start in range(0, len(readers), _REMINDED_AT_ONCE):
        page = {"day": slot["day"], "readers": readers[start : start + _REMINDED_AT_ONCE]}
        work.at_commit(partial(work.store.tasks.add, REMINDER_PAGE, page))


def send_reminders(work: Work, page: dict[str, Any]) -> None:
    for reader_id, point_ids in page["readers"]:
        person = work.store.people.find(reader_id)
        theirs = work.store.points.each(point_ids)
        points = [point for point in theirs if person and person.is_among(REPORTERS, point)]
        if not (person and points):
            continue  # they have lost the role since
        reader = person.in_role(Role.OPERATOR)
        asks = [
            say_about(at_site[0], "chasing.reminder", products=_products(at_site))
            for at_site in _by_site(points)
        ]
        text = lines(_listed(asks), say_about(points[0], "chasing.reminder_how"))
        _send_about_silence(work, reader, text, points, page["day"], Priority.BULK)


def list_silent_sites(work: Work, slot: dict[str, Any]) -> None:
    for reader, points in by_reader(
        _uncounted(work, slot), partial(deciders, work.store, now=work.now)
    ).items():
        sites = [_silent_line(work, at_site) for at_site in _by_site(points)]
        text = lines(say("chasing.silent", n=len(sites)), _listed(sites))
        _send_about_silence(work, reader, text, points, slot["day"], Priority.ALERT)


def chase_late_orders(work: Work, content: dict[str, Any]) -> None:
    """On the morning after the day due, and then once a week."""
    store = work.store
    late = []
    for order in store.orders.within(only_open=True):
        point = store.points.get(order.point_id)
        days_late = (point.site.day(work.now) - order.due).days
        mark = f"late {order.id} {order.due} week {(days_late - 1) // 7}"
        if (
            point.site.timezone == content["timezone"]
            and days_late > 0
            and not store.marks.has(mark)
        ):
            work.at_commit(partial(store.marks.claim, mark, work.now))
            late.append((point, order))
    readers = by_reader(
        late, lambda item: operators(store, item[0], work.now) + deciders(store, item[0], work.now)
    )
    for reader, theirs in readers.items():
        concerns = [point.id for point, _ in theirs]
        message = Message(_late_text(work, reader, theirs))
        work.send(reader, message, topic="late", concerns=concerns)


def ask_to_send_again(work: Work, outage: dict[str, Any]) -> None:
    since, until = (datetime.fromisoformat(outage[end]) for end in ("since", "until"))
    kept = timedelta(hours=outage.get("kept_hours", 24))
    active = (p for p in work.store.points.each() if p.site.day(until) in p.season_in_force)
    for reader, (point, *_) in by_reader(
        active, partial(operators, work.store, now=work.now)
    ).items():
        zone = point.site.zone
        text = say(
            "chasing.outage",
            since=since.astimezone(zone),
            kept_from=(until - kept).astimezone(zone),
            example=point.site.day(since).isoformat(),
        )
        work.send(reader, Message(text), Priority.BULK)


def _uncounted(work: Work, slot: dict[str, Any]) -> Iterator[StockPoint]:
    store, day = work.store, date.fromisoformat(slot["day"])
    return (
        point
        for point in store.points.counted_by(slot["timezone"], time.fromisoformat(slot["count_by"]))
        if count_is_missing(point, store.entries.last_counted(point.id, work.now), work.now, day)
    )


def _send_about_silence(
    work: Work,
    reader: Person,
    text: Phrase,
    points: list[StockPoint],
    day: str,
    priority: Priority,
) -> None:
    next_day = points[0].site.moment(date.fromisoformat(day) + timedelta(days=1))
    concerns = [point.id for point in points]
    expiry = next_day + SILENCE_GRACE  # a late count_by is escalated after midnight
    work.send(
        reader, Message(text), priority, topic="silence", concerns=concerns, expires_at=expiry
    )


def _silent_line(work: Work, at_site: list[StockPoint]) -> Phrase:
    counted = [at for p in at_site if (at := work.store.entries.last_counted(p.id, work.now))]
    return say_about(
        at_site[0],
        "chasing.silent_site" if counted else "chasing.never_counted",
        products=_products(at_site),
        day=at_site[0].site.day(max(counted)) if counted else None,
    )


def _late_text(work: Work, reader: Person, late: list[tuple[StockPoint, Order]]) -> Phrase:
    point, order = late[0]
    has_several_sites = len(work.store.points.sites(reader.grants_as(REPORTERS), limit=2)) > 1
    where = f"{point.site.name} " if has_several_sites else ""
    orders = [
        say_about(p, "chasing.late", id=o.id, quantity=o.outstanding, due=o.due) for p, o in late
    ]
    return lines(
        _listed(orders),
        say_about(point, "chasing.late_how", where=where, quantity=order.outstanding),
        say("chasing.late_supervisor", id=order.id)
        if reader.is_among(SUPERVISORS, point)
        else None,
    )


def _by_site(points: Iterable[StockPoint]) -> Iterable[list[StockPoint]]:
    sites = defaultdict(list)
    for point in points:
        sites[point.site.id].append(point)
    return sites.values()


def _products(points: list[StockPoint]) -> list[Phrase | str]:
    return _listed([point.product for point in points], _MOST_PRODUCTS_NAMED)


def _listed(items: Sequence[Phrase | str], most: int = _MOST_LISTED) -> list[Phrase | str]:
    more = [say("chasing.more", n=len(items) - most)] if len(items) > most else []
    return [*items[:most], *more]
