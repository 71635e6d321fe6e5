"""The work that one message or press sets off."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Generic, TypeVar
from zlib import crc32

from bot.chat.events import Event, Pressed, Said
from bot.wording import Phrase, lines, say, worded
from bot.work.buttons import Buttons
from bot.work.work import Work
from core.stock.people import Person
from core.terms.errors import InputError, ReasonError
from data.letters import File, Message, Toast
from data.outbox import Priority
from data.questions import Question

_TOAST_LIFE = timedelta(seconds=30)

Download = Callable[[str], bytes]
E_co = TypeVar("E_co", bound=Event, covariant=True)


class RefusalError(Exception):
    """Undoes the turn's work and tells its person why."""

    def __init__(self, why: Phrase) -> None:
        super().__init__(why)
        self.why = why


def no_download(file_id: str) -> bytes:
    raise RefusalError(say("conversation.download_failed"))


@dataclass
class Turn(Work, Generic[E_co]):
    person: Person
    event: E_co
    download: Download = no_download  # works in slow turns only
    keeps_pressed: bool = field(default=False, init=False)
    """The message whose button was pressed stays as it is."""
    _toasted: bool = field(default=False, init=False)
    _may_have_questions: bool = field(default=True, init=False)

    @property
    def at(self) -> datetime:
        """When its person acted. A press comes without a time, but is never old."""
        return self.event.sent_at if isinstance(self.event, Said) else self.now

    def questions_to_answer(self) -> list[Question]:
        """Oldest first. If it has found none, it does not look for any that it asks itself."""
        if not self._may_have_questions:
            return []
        asked = self.store.questions.open_for(self.person.id, self.event.chat)
        self._may_have_questions = bool(asked)
        return asked

    def note_answered(self, as_what: str = "") -> None:
        self.store.marks.claim(self._mark(as_what), self.now)

    def was_answered(self, as_what: str = "") -> bool:
        """This message with this very text, or with any text if it was answered as something."""
        return self.store.marks.has(self._mark(as_what))

    def is_first_of_its_album(self) -> bool:
        album = self.event.album if isinstance(self.event, Said) else ""
        return not album or self.store.marks.claim(f"album {self.event.chat} {album}", self.now)

    @property
    def _has_a_message_to_edit(self) -> bool:
        """A button that is pressed by sending its letter has none."""
        return isinstance(self.event, Pressed) and self.event.message_id > 0

    def _mark(self, as_what: str) -> str:
        event = self.event
        text = crc32(event.text.encode()) if isinstance(event, Said) else ""
        return f"said {event.chat} {event.message_id} {self.at.timestamp():.0f} {as_what or text}"

    def reply(
        self,
        text: Phrase,
        buttons: Buttons = (),
        *,
        file: File | None = None,
        topic: str | None = None,
        private: bool = False,
    ) -> None:
        """What is private, as is any file but a picture, is never shown to a group."""
        event = self.event
        if event.in_group and (private or (file and not file.is_picture)):
            self.send(self.person, Message(text, buttons, file), Priority.REPLY, to=event.sender)
            text, buttons, file = say("conversation.privately"), (), None
        quoted = event.message_id if event.in_group and not isinstance(event, Pressed) else None
        message = Message(text, buttons, file, event.thread_id, quoted)
        self.send(self.person, message, Priority.REPLY, to=event.chat, topic=topic)

    def replace(self, text: Phrase, buttons: Buttons = (), *, topic: str | None = None) -> None:
        """Edits the message whose button was pressed. After a typed message, it replies."""
        event, message = self.event, Message(text, buttons)
        if not self._has_a_message_to_edit or self.keeps_pressed:
            self.reply(text, buttons, topic=topic)
            return
        self.at_commit(
            lambda: self.store.outbox.add(
                event.chat, self.person, message, self.now, topic=topic, replaces=event.message_id
            )
        )

    def toast(self, text: Phrase | None = None) -> None:
        """Answers a press with a passing note that only the presser sees. Else it replies."""
        event = self.event
        if not isinstance(event, Pressed) or not self._has_a_message_to_edit:
            if text:
                self.reply(text)
        elif not self._toasted:
            self._toasted = True
            toast, lane = Toast(event.press_id, text), event.chat.aside("toasts")
            expiry = self.now + _TOAST_LIFE
            self.at_commit(
                lambda: self.store.outbox.add(lane, self.person, toast, self.now, expires_at=expiry)
            )


def refused(turn: Turn[Event], refusal: RefusalError | InputError) -> Turn[Event]:
    """A turn that does nothing but give the reason."""
    answer = Turn(turn.store, turn.now, turn.person, turn.event)
    if isinstance(refusal, RefusalError):
        answer.toast(refusal.why)
        return answer
    # It may list many problems, too much for a toast.
    answer.reply(
        worded(*refusal.reasons) if isinstance(refusal, ReasonError) else lines(str(refusal))
    )
    if isinstance(turn.event, Pressed):
        answer.toast()
    return answer
