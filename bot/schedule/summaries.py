"""Monday's summaries. Each reader's is a task of its own, so that one fault loses no other's."""

from functools import partial
from typing import Any

from bot.reports.summary import WeeklyReport
from bot.work.work import Work
from core.stock.people import SUPERVISORS, SUPPLIERS, Role
from data.letters import Message
from data.outbox import Priority


def queue_summaries(work: Work, content: dict[str, Any]) -> None:
    today = work.now.astimezone(work.store.zone).date()
    for person in work.store.people.holding(SUPERVISORS | SUPPLIERS):
        if person.in_role(Role.SUPERVISOR).reachable and not person.is_away(today):
            work.at_commit(partial(work.store.tasks.add, "summary", {"reader": person.id}))


def send_summary(work: Work, content: dict[str, Any]) -> None:
    store, reader = work.store, work.store.people.find(content["reader"])
    if reader is None:
        return
    scopes = (store.points.within(reader.grants_as(roles)) for roles in (SUPERVISORS, SUPPLIERS))
    report, reader = WeeklyReport(store, work.now, *scopes), reader.in_role(Role.SUPERVISOR)
    if report.has_news:
        for text, file in report.messages(reader.language, as_one=not reader.has_buttons):
            message = Message(text, file=file)
            work.send(reader, message, Priority.BULK, expires_at=report.next_monday)
