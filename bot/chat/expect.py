"""`/expect`: a storm, a holiday or a price rise ahead."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import partial

from bot.chat.events import Event, Pressed, Said
from bot.chat.feature import Action, Command, Feature
from bot.chat.lookup import id_argument, points_named
from bot.chat.turn import RefusalError, Turn
from bot.language.announcements import Announcement, read_announcement
from bot.wording import Phrase, lines, say, say_about
from bot.work.buttons import button
from core.forecasting.expectations import turnouts_by_type
from core.forecasting.history import Expectation
from core.stock.people import SUPERVISORS
from core.stock.stock_point import FUEL_POLICIES, StockPoint
from core.terms.quantity import exact

_STORM_NOTICE_DAYS, _LONGEST_DAYS = 21, 31
_MOST_TURNOUTS = 100
_MOST_DEPOTS_STUDIED = 10
_MOST_LISTED = 20


def expect(turn: Turn[Said], words: str) -> None:
    mine = points_named(turn, "", SUPERVISORS)
    if not words:
        _list(turn, mine)
        return
    names = {name for point in mine for name in (point.site.name, point.site.region) if name}
    read = partial(read_announcement, words, names=sorted(names), language=turn.person.language)
    said = read(mine[0].site.day(turn.now))
    if said.kind is None:
        raise RefusalError(say("expect.no_kind"))
    if said.bad_date:
        raise RefusalError(say("expect.no_such_day", typed=said.bad_date[:40]))
    points = _affected(said, points_named(turn, said.place, SUPERVISORS))
    today = points[0].site.day(turn.now)
    said = read(today)  # "tomorrow" is that of those sites
    assert said.kind is not None
    expectation = Expectation(said.kind, *_period(said, today))
    if said.kind == "storm":
        expectation = _sized(turn, said, expectation, points)
    elif said.turnouts or said.winter_types:
        raise RefusalError(say("expect.only_storms"))
    turn.at_commit(lambda: _note(turn, expectation, points))


def withdraw(turn: Turn[Pressed], arguments: list[str]) -> None:
    for expectation, points in _ahead(turn, points_named(turn, "", SUPERVISORS)).items():
        if expectation.id == id_argument(arguments):
            turn.store.day_notes.withdraw(expectation.id, [point.id for point in points])
            turn.replace(say("expect.withdrawn", what=_described(expectation)))
            return
    raise RefusalError(say("expect.gone"))


def _affected(said: Announcement, points: list[StockPoint]) -> list[StockPoint]:
    if said.kind == "storm":
        found = [point for point in points if point.turnout]
    else:
        found = [point for point in points if point.policy_in_force in (*FUEL_POLICIES, "auto")]
    if not found:
        raise RefusalError(say("expect.no_surface" if said.kind == "storm" else "expect.no_effect"))
    return found


def _period(said: Announcement, today: date) -> tuple[date, date]:
    """A storm without a day starts today."""
    if not said.days and said.kind != "storm":
        raise RefusalError(say("expect.no_day"))
    first, *rest = said.days or [today]
    length = (rest[0] - first).days + 1 if rest else said.length
    if rest[1:] or (length is not None and (length < 1 or said.length not in (None, length))):
        raise RefusalError(say("expect.bad_days"))
    length = length or len(said.winter_types) or 1
    if length > _LONGEST_DAYS:
        raise RefusalError(say("expect.too_long", days=_LONGEST_DAYS))
    if (today - first).days >= length:
        raise RefusalError(say("expect.past", day=first + timedelta(length - 1)))
    if (first - today).days > (days := _STORM_NOTICE_DAYS if said.kind == "storm" else 366):
        raise RefusalError(say("expect.too_far", days=days))
    return first, first + timedelta(length - 1)


def _sized(
    turn: Turn[Said], said: Announcement, storm: Expectation, points: list[StockPoint]
) -> Expectation:
    days, types, turnouts = (storm.last - storm.first).days + 1, said.winter_types, said.turnouts
    types = types * days if len(types) == 1 else types
    if types and len(types) != days:
        raise RefusalError(say("expect.types_and_days", days=days))
    if turnouts and said.is_daily:
        turnouts *= days
    if types and turnouts is None:
        studied = points[:_MOST_DEPOTS_STUDIED]
        rates = turnouts_by_type((p, turn.store.history(p, turn.now)) for p in studied)
        turnouts = exact(sum(rates[letter] for letter in types), places=1)
    if turnouts is None or not Decimal("0.1") <= turnouts <= _MOST_TURNOUTS:
        raise RefusalError(say("expect.no_size", most=_MOST_TURNOUTS))
    return replace(storm, turnouts=turnouts, winter_types=types)


def _note(turn: Turn[Said], expectation: Expectation, points: list[StockPoint]) -> None:
    """Sent twice, a storm does not count twice."""
    ahead = _ahead(turn, points)
    known = {p.id for e, theirs in ahead.items() if replace(e, id=0) == expectation for p in theirs}
    points = [point for point in points if point.id not in known]
    if not points:
        raise RefusalError(say("expect.known"))
    adds = any(
        other.turnouts and expectation.turnouts and replace(other, id=0) != expectation
        for other in ahead
        if other.first <= expectation.last and expectation.first <= other.last
    )
    noted = turn.store.day_notes.expect(expectation, [p.id for p in points], turn.person.name)
    text = say_about(points[0], "expect.noted", n=len(points), what=_described(noted))
    undo = button(say("expect.undo_button"), "unexpect", noted.id)
    turn.reply(lines(text, say("expect.adds") if adds else None), [[undo]])


def _list(turn: Turn[Said], points: list[StockPoint]) -> None:
    site = points[0].site
    first = site.day(turn.now) + timedelta(days=7)
    days = {"first": first, "last": first + timedelta(days=2)}
    ahead = sorted(_ahead(turn, points).items(), key=lambda item: item[0].first)[:_MOST_LISTED]
    listed = [say_about(ps[0], "expect.line", n=len(ps), what=_described(e)) for e, ps in ahead]
    turn.reply(
        lines(
            say("expect.usage", place=site.region or site.name, **days),
            ["", say("expect.listed"), *listed] if listed else None,
        ),
        [
            [button(say("expect.withdraw_button", what=_described(e)), "unexpect", e.id)]
            for e, _ in ahead
        ],
    )


def _ahead(turn: Turn[Event], points: list[StockPoint]) -> dict[Expectation, list[StockPoint]]:
    found = defaultdict(list)
    for point in points:
        for expectation in turn.store.day_notes.expectations(point.id, point.site.day(turn.now)):
            found[expectation].append(point)
    return found


def _described(expectation: Expectation) -> Phrase:
    first, last = expectation.first, expectation.last
    when = say("expect.day" if first == last else "expect.days", first=first, last=last)
    return say(f"expect.kinds.{expectation.kind}", turnouts=expectation.turnouts, when=when)


FEATURE = Feature(
    commands=(Command("expect", expect, SUPERVISORS, slow=True),),
    actions=(Action("unexpect", withdraw, SUPERVISORS),),
)
