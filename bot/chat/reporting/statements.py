"""`/statement [MONTH] [PLACE]`."""

from datetime import date, datetime, time, timedelta

from bot.chat.events import Said
from bot.chat.lookup import points_named
from bot.chat.turn import RefusalError, Turn
from bot.language.dates import NoMonthError, month_named
from bot.reports.statement import Statement
from bot.wording import lines, say, say_about
from core.stock.people import SUPERVISORS, SUPPLIERS, ScopeKind
from core.stock.stock_point import StockPoint

_MOST_LISTED = 6
_MOST_WORDS, _LONGEST_MONTH = 20, 6


def statement(turn: Turn[Said], text: str) -> None:
    today, language = turn.now.astimezone(turn.store.zone).date(), turn.person.language
    month, place = _month_in(turn, text, today)
    if month > today:
        raise RefusalError(say("statement.not_begun", month=month))
    found = Statement(turn.store, _points(turn, place, month), month, turn.person)
    if not found.accounts:
        raise RefusalError(say("statement.none", month=month))
    listed = [
        say_about(
            point,
            "statement.line" if figures.value is None else "statement.priced_line",
            used=figures.used,
            value=figures.value,
        )
        for point, _, figures in found.accounts
    ]
    key = "statement.so_far" if month == today.replace(day=1) else "statement.title"
    caption = lines(say(key, month=month), listed if len(listed) <= _MOST_LISTED else None)
    turn.reply(caption, file=found.workbook(language))


def _points(turn: Turn[Said], place: str, month: date) -> list[StockPoint]:
    """A supplier's include those that have gone to another since the month began."""
    store, roles = turn.store, SUPERVISORS | SUPPLIERS
    suppliers = [g.scope_id for g in turn.person.grants if g.kind is ScopeKind.SUPPLIER]
    lost = store.supplies.lost_by(suppliers, datetime.combine(month, time.min, store.zone))
    if place or not lost:
        return points_named(turn, place, roles, archived_too=True)
    kept = store.points.within(turn.person.grants_as(roles), archived_too=True)
    return list({point.id: point for point in (*kept, *map(store.points.get, lost))}.values())


def _month_in(turn: Turn[Said], text: str, today: date) -> tuple[date, str]:
    """Its first day, by default last month's, and the other words."""
    words = text.split()
    is_a_site = turn.store.points.at_site(text, turn.person.grants, archived_too=True)
    for start in range(0 if is_a_site else min(len(words), _MOST_WORDS)):
        for end in range(min(len(words), start + _LONGEST_MONTH), start, -1):
            typed = " ".join(words[start:end])
            try:
                month = month_named(typed, today, turn.person.language)
            except NoMonthError:
                raise RefusalError(say("statement.no_month", typed=typed)) from None
            if month:
                return month, " ".join(words[:start] + words[end:])
    return (today.replace(day=1) - timedelta(days=1)).replace(day=1), text
