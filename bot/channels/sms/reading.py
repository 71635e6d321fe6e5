"""From an SMS to the conversation's event. A letter is a press, and three words are commands."""

import re
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from bot.channels.intake import Heard
from bot.channels.sms.gateway import Sms
from bot.channels.sms.texts import lettered
from bot.chat.events import Event, Pressed, Said
from bot.chat.recording import question_behind
from bot.chat.recording.answers import PRESS_INSTEAD, TYPED_WITHIN
from bot.chat.recording.asking import DOUBT
from bot.language.keywords import is_answer
from core.stock.addresses import Address, phone_address
from data.letters import Button, Message
from data.outbox import Letter
from data.store import Store

_COMMANDS = ("undo", "status", "help")
_LETTERS_SEARCHED = 20
_THAI_LETTERS = str.maketrans("กขคงจ", "ABCDE")
_OLDEST = timedelta(days=30)  # a gateway's clock that is further off is not believed


class _Offer(NamedTuple):
    buttons: dict[str, Button]  # by letter
    awaits_a_letter: bool = False
    """It is a doubt about a report, and all that we have sent since is to ask for its letter."""

    def is_missed_by(self, sign: str) -> bool:
        """Another letter, or a choice's number, which must not pass for a count."""
        is_numbered = sign.isdecimal() and 0 < int(sign) <= len(self.buttons)
        return self.awaits_a_letter and (is_numbered or sign.isalpha())


def heard(store: Store, now: datetime, sms: Sms) -> Heard | None:
    """None for a number that nobody has."""
    address = phone_address(sms.sender)
    person = store.people.at(address) if address else None
    if address is None or person is None:
        return None
    origin: dict[str, Any] = {"sender": address, "sender_name": person.name, "chat": address}
    origin |= {"message_id": 0, "may_be_forged": True}
    text = sms.text.strip()
    letter = _letter_in(text, person.language)
    offer = _offer(store, now, address) if letter else _Offer({})
    event: Event
    if letter in offer.buttons:
        event = Pressed(press_id="", data=offer.buttons[letter].data, **origin)
    else:
        event = Said(
            text=_as_command(text, person.language),
            sent_at=sms.sent_at if sms.sent_at and now - _OLDEST <= sms.sent_at <= now else now,
            misses_the_choices=offer.is_missed_by(letter),
            **origin,
        )
    return event, f"sms {sms.id}"


def _as_command(text: str, language: str) -> str:
    """`status` may have a product after it, but no figure: `status salt 420` is a count."""
    first, _, rest = text.partition(" ")
    for name in _COMMANDS:
        if is_answer(text.rstrip("?"), name, language):
            return f"/{name}"
    is_status = is_answer(first, "status", language) and not any(c.isdigit() for c in rest)
    return f"/status {rest}" if is_status else text


def _letter_in(text: str, language: str) -> str:
    """Alone, or with a yes, a no or a thank you. A lone digit may be meant for one."""
    words = re.findall(r"[^\s.,:)!]+", text.upper())
    letters, rest = ([word for word in words if (len(word) == 1) is one] for one in (True, False))
    said = " ".join(rest)
    if len(letters) != 1 or (said and not letters[0].isalpha()):
        return ""
    is_all = not said or any(is_answer(said, kind, language) for kind in ("yes", "no", "polite"))
    return letters[0].translate(_THAI_LETTERS) if is_all else ""


def _offer(store: Store, now: datetime, chat: Address) -> _Offer:
    """Of the latest open question. One that a later question has buried must be recent."""
    is_buried, latest = False, store.outbox.latest_sent_to(chat, _LETTERS_SEARCHED)
    for place, sent in enumerate(sent for sent in latest if not _asks_for_a_letter(sent)):
        buttons = lettered(sent.content) if isinstance(sent.content, Message) else {}
        if not buttons or (is_buried and now - sent.created_at > TYPED_WITHIN):
            continue
        question_id = question_behind(buttons["A"].data)
        if question_id is None:
            return _Offer(buttons)
        if question := store.questions.find(question_id):
            return _Offer(buttons, awaits_a_letter=question.kind == DOUBT and not place)
        is_buried = True
    return _Offer({})


def _asks_for_a_letter(sent: Letter) -> bool:
    return isinstance(sent.content, Message) and sent.content.text == PRESS_INSTEAD
