"""The answer to a question, by a button or typed."""

import re
from copy import deepcopy
from datetime import timedelta

from bot.chat.events import Event, Pressed, Said
from bot.chat.lookup import id_argument
from bot.chat.recording import words
from bot.chat.recording.asking import DOUBT
from bot.chat.recording.books import Book, draft_of_format_001
from bot.chat.recording.case import NO, Doubt
from bot.chat.recording.counted import JUMP
from bot.chat.recording.meaning import KIND, READING, TYPED
from bot.chat.recording.recorder import Recorder
from bot.chat.recording.settling import settle, understand
from bot.chat.turn import RefusalError, Turn
from bot.chat.waiting import bare_amounts, is_for_us, read_for
from bot.language.keywords import is_answer
from bot.wording import as_text, say
from core.stock.conversion import in_stock_unit
from core.stock.people import REPORTERS
from core.terms.names import name_key
from core.terms.reasons import Reason
from data.questions import Question

TYPED_WITHIN = timedelta(minutes=30)
PRESS_INSTEAD = say("recording.press_instead")
_WORD = re.compile(r"[^\s,.:!()]+")
_FORMAT_001 = ("draft", "jump")


def press(turn: Turn[Pressed], arguments: list[str]) -> None:
    """Only its asker knows what was meant, so only they may answer."""
    question = turn.store.questions.find(id_argument(arguments))
    if question is None or question.kind not in (DOUBT, *_FORMAT_001):
        raise RefusalError(say("recording.answered"))
    if question.person_id != turn.person.id:
        raise RefusalError(say("conversation.not_yours"))
    choices = question.content["keys" if question.kind == DOUBT else "choices"]
    index = id_argument(arguments, 1) if arguments[1:] else None
    if index is not None and index >= len(choices):
        raise RefusalError(PRESS_INSTEAD)
    if question.kind == DOUBT:
        answer(turn, question, choices[-1 if index is None else index])
    else:
        _answer_in_format_001(turn, question, index)


def typed(turn: Turn[Said], question: Question) -> bool:
    """Yes, no, a product's name or a figure, where that can only answer this question."""
    event, keys = turn.event, question.content["keys"]
    recent = [
        other
        for other in turn.questions_to_answer()
        if other.kind == DOUBT and turn.now - other.asked_at <= TYPED_WITHIN
    ]
    if question not in recent or not is_for_us(turn) or _has_moved_on(turn, question):
        return False
    is_yes, is_no = (is_answer(event.text, word, turn.person.language) for word in ("yes", "no"))
    if is_yes or is_no:
        is_clear = is_no or (
            (len(keys) == 2 or keys[0] == "yes") and question.content["topic"] != JUMP
        )
        if recent[1:] or not is_clear:
            raise RefusalError(PRESS_INSTEAD)
        key = keys[-1] if is_no else keys[0]
    else:
        key = _typed_out(turn, question)
    if key:
        answer(turn, question, key)
    return bool(key)


def answer(turn: Turn[Event], question: Question, key: str) -> None:
    recorder, topic = Recorder(turn), question.content["topic"]
    book = _book_of(recorder, question)
    lines = list(filter(None, map(book.line, question.content["lines"])))
    for line in lines:
        line.answers[topic] = key
        points = understand(recorder.case(book, line)).case.points
        if key != NO and not any(turn.person.is_among(REPORTERS, point) for point in points):
            raise RefusalError(say("conversation.not_yours"))
    if topic == KIND and lines:
        words.settled(turn, points[0], lines[0].draft, key)
    recorder.run(book, lines, topic)
    recorder.finish(book)


def _has_moved_on(turn: Turn[Said], question: Question) -> bool:
    """They have reported something else since, so that what they type now is not about this."""
    latest = turn.store.entries.latest_report_in_force(turn.person.id)
    if latest is None or latest.id <= (question.report_id or 0):
        return False
    return latest.sent_at >= question.asked_at.replace(microsecond=0)


def _typed_out(turn: Turn[Said], question: Question) -> str | None:
    topic, recorder = question.content["topic"], Recorder(turn)
    book = recorder.books.get(question.report_id or 0)
    line = book.line(question.content["lines"][0]) if book else None
    if book is None or line is None:
        return None
    if topic not in ("product", READING):
        return _labelled(turn, settle(recorder.case(book, deepcopy(line))).doubt)
    points = understand(recorder.case(book, line)).case.points
    reading = read_for(turn, points)
    if topic == READING:
        amounts = bare_amounts(reading)
        quantity = in_stock_unit(points[0], amounts[0]) if len(amounts) == 1 else None
        return None if quantity is None or isinstance(quantity, Reason) else f"{TYPED}{quantity}"
    is_a_name = not reading.statements and not reading.mood and len(turn.event.text.split()) <= 4
    named = [point.id for point in points if {name_key(point.product)} == reading.products]
    return str(named[0]) if is_a_name and len(named) == 1 else None


def _labelled(turn: Turn[Said], doubt: Doubt | None) -> str | None:
    """The words of one button, or several of them with its first."""
    typed = _WORD.findall(name_key(turn.event.text))
    labels = {
        key: _WORD.findall(name_key(as_text(choice.label, turn.person.language)))
        for key in ((*doubt.choices, doubt.decline) if doubt and typed[1:] else ())
        if doubt and (choice := doubt.choice(key))
    }
    fitting = [
        key for key, words in labels.items() if words[0] == typed[0] and {*typed} <= {*words}
    ]
    return fitting[0] if len(fitting) == 1 else None


def _book_of(recorder: Recorder, question: Question) -> Book:
    """The question is closed."""
    recorder.turn.store.questions.close(question.id)
    book = recorder.books.get(question.report_id or 0)
    if book is None:
        raise RefusalError(say("conversation.old_button"))
    return book


def _answer_in_format_001(turn: Turn[Event], question: Question, index: int | None) -> None:
    """Each of its choices held a whole draft, with the checks that had been overruled."""
    recorder = Recorder(turn)
    book, stored = _book_of(recorder, question), question.content["choices"][index or 0]["draft"]
    if index is None:
        key = "no_jump" if question.kind == "jump" else "left_out"
        turn.replace(say(f"recording.{key}", text=stored["text"][:80]))
        return
    line = book.add(draft_of_format_001(stored, book.report))
    if not any(turn.person.is_among(REPORTERS, p) for p in recorder.case(book, line).points):
        raise RefusalError(say("conversation.not_yours"))
    overruled = set(stored["confirmed"])
    line.has_passed = bool(overruled - {"day", "correction"})
    line.answers |= {"correction": "yes"} if "correction" in overruled else {}
    line.answers |= {"day": stored["days"][0]} if "day" in overruled else {}
    recorder.run(book, [line])
    recorder.finish(book)
