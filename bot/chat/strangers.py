"""What someone without a role gets: a way in by invitation, or how to ask for one."""

from collections import Counter
from datetime import datetime

from bot.chat import welcome
from bot.chat.events import Event, Pressed, Said
from bot.chat.features import COMMANDS
from bot.chat.turn import RefusalError, Turn
from bot.wording import say
from core.stock.addresses import Address
from core.stock.people import Person
from core.terms.languages import language_of
from core.terms.names import name_key

_ANSWERS_AN_HOUR_EACH = 10
_ANSWERS_AN_HOUR_IN_ALL = 500
_MOST_WORDS_READ = 40


def stranger(event: Event) -> Person:
    language = language_of(event.language)
    return Person(0, event.sender_name, language=language, has_own_language=bool(language))


class Doorstep:
    """Rations its answers, since each is written to disk and takes a share of Telegram's limit."""

    def __init__(self) -> None:
        self._hour: datetime | None = None
        self._answered = Counter[Address]()

    def copy(self) -> "Doorstep":
        other = Doorstep()
        other._hour, other._answered = self._hour, self._answered.copy()
        return other

    def answer(self, turn: Turn[Event], command: tuple[str, str] | None) -> None:
        event = turn.event
        if event.may_be_forged:
            return  # the answer would go to whoever really has that number, and cost money
        name, words = command or ("", "")
        try:
            if isinstance(event, Pressed):
                raise RefusalError(say("conversation.not_yours"))
            ours = name in COMMANDS or name in welcome.COMMANDS
            if event.anonymous:
                if ours or _looks_like_report(turn, event):
                    raise RefusalError(say("conversation.anonymous"))
            elif name == "start" and words:
                welcome.join(turn, words)
            elif ours or not event.in_group:
                raise RefusalError(say("conversation.stranger", id=event.sender.place))
        except RefusalError:
            if self._may_answer(event.sender, turn.now):
                raise

    def _may_answer(self, sender: Address, now: datetime) -> bool:
        hour = now.replace(minute=0, second=0, microsecond=0)
        if hour != self._hour:
            self._hour, self._answered = hour, Counter()
        if (
            self._answered[sender] >= _ANSWERS_AN_HOUR_EACH
            or self._answered.total() >= _ANSWERS_AN_HOUR_IN_ALL
        ):
            return False
        self._answered[sender] += 1
        return True


def _looks_like_report(turn: Turn[Event], event: Said) -> bool:
    words = name_key(event.text).replace(":", " ").split()[:_MOST_WORDS_READ]
    return any(c.isdigit() for c in event.text) and turn.store.points.has_product_among(words)
