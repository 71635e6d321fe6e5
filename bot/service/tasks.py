"""Runs a task: a slow turn of the conversation, or a piece of scheduled work."""

import json
import logging
from collections.abc import Callable
from datetime import datetime
from typing import Any

from bot.alerts import rounds
from bot.chat.conversation import SLOW_TURN, run_slow_turn, tell_of_failure
from bot.chat.events import load_event
from bot.chat.turn import Download, RefusalError, Turn, no_download, refused
from bot.schedule import chasing, housekeeping, learning, summaries
from bot.weather.learning import follow_outlook
from bot.work.work import Work
from core.terms.errors import InputError
from data.faults import is_storage_fault, set_aside
from data.store import Store
from data.tasks import Task

log = logging.getLogger(__name__)

_MOST_ATTEMPTS = 5  # then it may well be the task that brings the process down
_SCHEDULED: dict[str, Callable[[Work, dict[str, Any]], None]] = {
    rounds.ANNOUNCE: rounds.announce_round,
    "reminders": chasing.remind_operators,
    chasing.REMINDER_PAGE: chasing.send_reminders,
    "silent_sites": chasing.list_silent_sites,
    "late_orders": chasing.chase_late_orders,
    "outage": chasing.ask_to_send_again,
    "summaries": summaries.queue_summaries,
    "summary": summaries.send_summary,
    "estimates": learning.refresh_estimates,
    "outlook": follow_outlook,
    "backup": housekeeping.back_up,
    "prune": housekeeping.clear_out,
}


def run_task(store: Store, task: Task, now: datetime, download: Download = no_download) -> None:
    """Its writes and its end are one transaction. After a storage fault it is still queued."""
    try:
        if task.attempts >= _MOST_ATTEMPTS:
            raise RuntimeError(f"given up after {task.attempts} attempts")
        if task.kind == SLOW_TURN:
            work = run_slow_turn(store, now, task.content, download)
        else:
            _SCHEDULED[task.kind](work := Work(store, now), task.content)
        with store.transaction():
            _commit(work)
            store.tasks.finish(task.id)
    except Exception as error:
        if is_storage_fault(error):
            raise
        log.exception("Could not do the task %r", task.kind)
        with store.transaction():
            set_aside(store.sql, now, f"{task.kind} {json.dumps(task.content)}", error)
            if task.kind == SLOW_TURN:
                tell_of_failure(store, load_event(task.content), now)
            store.tasks.finish(task.id)


def _commit(work: Work) -> None:
    """What was checked before the write lock was taken can still be refused under it."""
    try:
        with work.store.transaction():
            work.commit()
    except (RefusalError, InputError) as refusal:
        if not isinstance(work, Turn):
            raise
        refused(work, refusal)
