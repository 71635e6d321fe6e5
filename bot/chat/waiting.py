"""What the bot is waiting for someone to type. That is one thing at most, in each chat."""

from collections.abc import Sequence

from bot.chat.events import Event, Said
from bot.chat.turn import Turn
from bot.language.reading import read_message
from bot.language.statement import Reading
from core.stock.conversion import Amount
from core.stock.stock_point import StockPoint
from data.questions import Question


def wait_for(turn: Turn[Event], kind: str, **content: object) -> int:
    """The `Listener` of that kind is offered their next messages first."""
    stop_waiting(turn)
    content["waits"] = True
    return turn.store.questions.ask(turn.person.id, turn.event.chat, kind, content, turn.now)


def stop_waiting(turn: Turn[Event], kind: str = "") -> None:
    """For that, or else for whatever it is."""
    for question in turn.store.questions.open_for(turn.person.id, turn.event.chat):
        if _is_a_wait(question) and kind in ("", question.kind):
            turn.store.questions.close(question.id)


def open_questions(turn: Turn[Event]) -> list[Question]:
    """The latest, and then the wait if that is older. The others have their buttons."""
    asked = turn.questions_to_answer()
    return [*asked[-1:], *filter(_is_a_wait, asked[:-1])]


def _is_a_wait(question: Question) -> bool:
    """Format 001 had only the one for `/count`, and did not mark it."""
    return bool(question.content.get("waits")) or question.kind == "guide"


def is_for_us(turn: Turn[Said]) -> bool:
    """In a group, a word that could be an answer is chatter unless it is a reply."""
    return turn.event.replies_to_bot or not turn.event.in_group


def read_for(turn: Turn[Said], points: Sequence[StockPoint]) -> Reading:
    now = turn.event.sent_at.astimezone(points[0].site.zone)
    return read_message(turn.event.text, points, now, language=turn.person.language)


def is_bare(reading: Reading) -> bool:
    """One figure, perhaps with its unit, and nothing else."""
    if len(reading.statements) != 1 or reading.unread or reading.products:
        return False
    [only] = reading.statements
    named = only.sites or only.when.days or only.tanks
    return not (named or only.has_verb or only.unclear or only.mood)


def bare_amounts(reading: Reading) -> tuple[Amount, ...]:
    """The readings of a message that is one bare figure."""
    quantity = reading.statements[0].quantity if is_bare(reading) else None
    return quantity.readings if quantity and not quantity.vague else ()
