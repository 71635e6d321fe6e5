"""What an adapter tells the conversation."""

from dataclasses import KW_ONLY, asdict
from datetime import datetime
from typing import Any, Literal

from core.stock.addresses import Address
from core.terms.values import value


@value
class _From:
    _: KW_ONLY
    sender: Address
    sender_name: str
    chat: Address
    message_id: int
    thread_id: int | None = None
    language: str = ""  # of their app, as a tag like `nl-BE`
    may_be_forged: bool = False

    @property
    def in_group(self) -> bool:
        return self.chat != self.sender


@value
class Said(_From):
    """A message. An edited one keeps the time at which it was first sent."""

    _: KW_ONLY
    text: str  # or a caption
    sent_at: datetime
    edited: bool = False
    anonymous: bool = False
    replies_to_bot: bool = False
    attachment: Literal["", "photo", "voice", "sticker", "document", "other"] = ""
    file_id: str = ""
    file_name: str = ""
    file_size: int = 0
    album: str = ""
    location: tuple[float, float] | None = None  # degrees north and east
    forwarded_from: datetime | None = None  # when it was first written
    is_our_own: bool = False  # forwarded from the bot itself
    misses_the_choices: bool = False  # meant as the letter of a button, but none has it

    @property
    def said_at(self) -> datetime:
        return min(self.sent_at, self.forwarded_from or self.sent_at)


@value
class Pressed(_From):
    """A button under the bot's message `message_id`. Its data can be forged: check the scope."""

    _: KW_ONLY
    press_id: str
    data: str


Event = Said | Pressed


_TIMES = ("sent_at", "forwarded_from")


def dump_event(event: Event) -> dict[str, Any]:
    stored = asdict(event)
    return stored | {name: stored[name].isoformat() for name in _TIMES if stored.get(name)}


def load_event(stored: dict[str, Any]) -> Event:
    stored = stored | {name: Address(stored[name]) for name in ("sender", "chat")}
    stored |= {name: datetime.fromisoformat(stored[name]) for name in _TIMES if stored.get(name)}
    return Pressed(**stored) if "press_id" in stored else Said(**stored)
