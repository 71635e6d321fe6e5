"""Takes a message or a press to the code that answers it, if its sender may."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from typing import Any

from bot.chat import recording, sheets, weather, welcome
from bot.chat.events import Event, Pressed, Said, dump_event, load_event
from bot.chat.features import ACTIONS, COMMANDS, LISTENERS
from bot.chat.recording.answers import PRESS_INSTEAD
from bot.chat.strangers import Doorstep, stranger
from bot.chat.turn import Download, RefusalError, Turn, no_download, refused
from bot.chat.waiting import open_questions
from bot.wording import say
from bot.work.buttons import read_button
from bot.work.work import Work
from core.stock.people import Person
from core.terms.errors import InputError
from core.terms.languages import language_of
from core.terms.names import nearest_name
from data.store import Store

SLOW_TURN = "turn"
"""The kind of task that carries a slow turn's event."""
_MOST_SLOW_TURNS_IN_A_CHAT = 10
_COMMAND = re.compile(r"\s*/(\w+)(?:@(\w+))?(.*)", re.DOTALL)

_Step = Callable[[Turn[Any]], None]


class Conversation:
    def __init__(self, store: Store, doorstep: Doorstep | None = None) -> None:
        self._store = store
        self._doorstep = doorstep or Doorstep()

    def copy(self) -> "Conversation":
        """With its own copy of what it keeps outside the store."""
        return Conversation(self._store, self._doorstep.copy())

    def hear(self, event: Event, now: datetime) -> None:
        """Call it inside a transaction. Replies go to the outbox, and slow work to the tasks."""
        store = self._store
        command = _command(store, event)
        if command is not None and not command[0]:
            return  # for another bot
        person = _sender(store, event)
        turn = Turn(store, now, person or stranger(event), event)
        if (
            person
            and command
            and isinstance(event, Said)
            and (not event.in_group or _is_ours(command[0]))
        ):
            if event.edited and turn.was_answered():
                return  # a reaction comes as an edit that changes nothing
            turn.note_answered()
        try:
            with store.transaction():
                if person:
                    _answer(turn, person)
                else:
                    self._doorstep.answer(turn, command)
        except (RefusalError, InputError) as refusal:
            refused(turn, refusal)


def run_slow_turn(
    store: Store, now: datetime, stored: dict[str, Any], download: Download = no_download
) -> Work:
    """Works out the answer without writing. The caller commits what it returns."""
    event = load_event(stored)
    person = _sender(store, event)
    if person is None:  # removed since they asked
        return Work(store, now)
    turn = Turn(store, now, person, event, download)
    try:
        _route(turn)[0](turn)
    except (RefusalError, InputError) as refusal:
        return refused(turn, refusal)
    if isinstance(event, Pressed):
        turn.toast()
    return turn


def tell_of_failure(store: Store, event: Event, now: datetime) -> None:
    if person := _sender(store, event):
        turn = Turn(store, now, person, event)
        turn.reply(say("conversation.failed"))


def _sender(store: Store, event: Event) -> Person | None:
    """With the rights that the channel can carry."""
    person = store.people.at(event.sender)
    if person and not person.has_own_language and (language := language_of(event.language)):
        person = replace(person, language=language, has_own_language=True)
        store.people.set_language(person.id, language)
    if person and event.may_be_forged:
        person = person.as_operator()
    return person if person and person.grants else None


def _answer(turn: Turn[Event], person: Person) -> None:
    store, event = turn.store, turn.event
    for contact in person.contacts:
        if not contact.works and contact.address == event.sender and not event.in_group:
            store.people.set_works(event.sender, True)
    step, slow = _route(turn)
    if not slow:
        step(turn)
        if isinstance(event, Pressed):
            turn.toast()
    elif store.tasks.waiting_in(event.chat) < _MOST_SLOW_TURNS_IN_A_CHAT:
        store.tasks.add(SLOW_TURN, dump_event(event), event.chat)
    else:
        raise RefusalError(say("conversation.busy"))


def _route(turn: Turn[Event]) -> tuple[_Step, bool]:
    """What answers the event, and whether that is slow."""
    event = turn.event
    if isinstance(event, Pressed):
        verb, arguments = read_button(event.data)
        action = ACTIONS.get(verb)
        if action is None:
            raise RefusalError(say("conversation.old_button"))
        if not turn.person.is_among(action.who):
            raise RefusalError(say("conversation.not_yours"))
        return lambda turn: action.run(turn, arguments), action.slow
    if event.misses_the_choices:
        raise RefusalError(PRESS_INSTEAD)
    if command := _command(turn.store, event):
        return _route_command(turn, event, *command)
    if sheets.is_sheet(event):
        return sheets.receive, True
    return weather.receive_place if weather.is_a_place(turn) else _hear, False


def _hear(turn: Turn[Said]) -> None:
    """An open question is asked first whether this is its answer."""
    event = turn.event
    if event.edited and turn.was_answered("answer"):
        if not turn.was_answered():
            turn.reply(say("conversation.edited_answer"))
        return
    may_answer = not (event.edited or event.forwarded_from)
    for question in open_questions(turn) if may_answer else ():
        listener = LISTENERS.get(question.kind)
        if listener and turn.person.is_among(listener.who) and listener.hear(turn, question):
            turn.note_answered()
            turn.note_answered("answer")
            return
    recording.hear(turn)


def _route_command(turn: Turn[Event], event: Said, name: str, words: str) -> tuple[_Step, bool]:
    command = COMMANDS.get(name) or welcome.COMMANDS.get(name)
    if command is None and event.in_group:
        return lambda turn: None, False
    if command is None:
        near = nearest_name(name, [c.name for c in welcome.commands_of(turn.person)])
        key = "conversation.near_command" if near else "conversation.unknown_command"
        raise RefusalError(say(key, command=name[:32], near=near))
    if event.edited:
        raise RefusalError(say("conversation.edited_command"))
    if event.forwarded_from:
        raise RefusalError(say("conversation.forwarded_command"))
    if not turn.person.is_among(command.who):
        raise RefusalError(say("conversation.not_allowed", command=name))
    return lambda turn: command.run(turn, words), command.slow


def _is_ours(name: str) -> bool:
    return name in COMMANDS or name in welcome.COMMANDS


def _command(store: Store, event: Event) -> tuple[str, str] | None:
    """A command's name and the words after it. The name is empty if it is for another bot."""
    match = _COMMAND.match(event.text) if isinstance(event, Said) else None
    if match is None:
        return None
    name, addressee, words = match.groups()
    if addressee and addressee.lower() != (store.facts.get("bot_username") or "").lower():
        return ("", "") if event.in_group else (name.lower(), words.strip())
    return name.lower(), words.strip()
