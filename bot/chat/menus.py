"""The command menu that each person's app shows."""

from datetime import datetime
from zlib import crc32

from bot.chat.welcome import commands_of
from bot.wording import say
from core.stock.addresses import Address
from core.stock.people import Grant, Person, Role
from data.letters import Menu
from data.outbox import Letter, Priority
from data.store import Store

_OPERATOR = Person(0, "", (Grant(Role.OPERATOR),))
_LANE = "menus"


def queue_default(store: Store, channel: str, now: datetime) -> None:
    """An operator's, so that most people need none of their own."""
    store.outbox.drop_topic("menu")
    lane = Address.of(channel, "").aside(_LANE)
    store.outbox.add(lane, None, _menu(_OPERATOR), now, Priority.BULK, topic="menu")


def keep_current(store: Store, sent: Letter, now: datetime) -> None:
    """Follows a reply, since Telegram takes no menu for a chat that has not begun."""
    chat = sent.chat
    if sent.priority is not Priority.REPLY or chat.is_group or chat.is_aside:
        return
    fact, reader = f"menu:{chat.place}", store.people.at(chat) or _OPERATOR
    has = store.facts.get(fact)
    is_default = all(grant.role is Role.OPERATOR for grant in reader.grants) and (
        not reader.has_own_language or reader.language == store.facts.get("language")
    )
    if is_default and not has:
        return
    names = " ".join(command.name for command in commands_of(reader))
    if (needs := f"{reader.language} {crc32(names.encode())}") != has:
        store.facts.set(fact, needs)
        store.outbox.add(chat.aside(_LANE), reader, _menu(reader, chat.place), now, Priority.BULK)


def _menu(person: Person, place: str = "") -> Menu:
    return Menu([(c.name, say(f"commands.{c.name}")) for c in commands_of(person)], place)
