"""Any message that is no command, sheet or answer: perhaps a report, or an edit of one."""

import re
from dataclasses import replace
from functools import partial

from bot.chat.events import Said
from bot.chat.recording import context, editing
from bot.chat.recording.case import QUOTE_LENGTH
from bot.chat.recording.drafts import Draft, draft_of
from bot.chat.recording.recorder import Recorder
from bot.chat.recording.scope import other_sites, points_in_play
from bot.chat.turn import Turn
from bot.language.reading import read_message
from bot.language.statement import Reading, Statement
from bot.wording import Phrase, lines, say, say_about, shortened
from core.stock.people import REPORTERS
from core.stock.stock_point import StockPoint
from core.terms.names import name_key
from data.reports import Report

_MOST_STATEMENTS = 100
_FEW = 10
_CONFIRMATION = re.compile(r"^\s*(?:✅ (?P<site>[^:\n]+): |↩️ |❓ |❗ )")


def hear(turn: Turn[Said]) -> None:
    store, event = turn.store, turn.event
    earlier = None
    if event.edited:
        earlier = store.entries.report_of_message(event.chat, event.message_id, event.sent_at)
        if earlier.text == event.text if earlier else turn.was_answered():
            return  # Telegram also reports edits that leave the text as it was
    points = points_in_play(turn) if event.text.strip() or earlier else []
    if not points:
        _have_nothing_to_read(turn)
        return
    if _is_our_own(event, points) and not earlier:
        _answer_without_a_report(turn, say("recording.own_words"))
        return
    reading = _read(turn, points, points[0])
    if len(reading.statements) > _MOST_STATEMENTS:
        turn.reply(say("recording.too_long", most=_MOST_STATEMENTS))
    elif (statements := _meant_for_us(turn, reading)) or earlier:
        _record(turn, reading, statements, points, earlier)
    else:
        is_a_try = bool(reading.unread and reading.products)
        _answer_without_a_report(turn, _nothing_recorded(reading, points[0]), is_a_try)


def _read(turn: Turn[Said], points: list[StockPoint], clock_of: StockPoint) -> Reading:
    now = turn.event.said_at.astimezone(clock_of.site.zone)
    read = partial(
        read_message,
        turn.event.text,
        points,
        now,
        lambda: other_sites(turn, points),
        turn.person.language,
    )
    reading = read()
    if any(statement.unclear for statement in reading.statements):
        named = {site for statement in reading.statements for site in statement.sites}
        sites = {p.site.id for p in points if not named or name_key(p.site.name) in named}
        if words := turn.store.site_words.kept(sites):
            return read(words)
    return reading


def _is_our_own(event: Said, points: list[StockPoint]) -> bool:
    """Forwarded, or copied and pasted."""
    pasted = _CONFIRMATION.match(event.text)
    sites = (None, *(point.site.name for point in points)) if pasted else ()
    return event.is_our_own or (pasted is not None and pasted["site"] in sites)


def _answer_without_a_report(turn: Turn[Said], text: Phrase, in_group_too: bool = False) -> None:
    if not turn.event.in_group or turn.event.replies_to_bot or in_group_too:
        turn.reply(text)
        turn.note_answered()


def _have_nothing_to_read(turn: Turn[Said]) -> None:
    event = turn.event
    if event.in_group or event.edited or not turn.is_first_of_its_album():
        return
    if not turn.person.is_among(REPORTERS):
        text = say("recording.not_a_reporter")
    elif event.text.strip():
        text = say("conversation.no_points")
    else:
        kind = event.attachment if event.attachment in ("voice", "sticker", "photo") else "other"
        text = say(f"recording.attachments.{kind}")
    _answer_without_a_report(turn, text)


def _meant_for_us(turn: Turn[Said], reading: Reading) -> list[Statement]:
    """In a group, a figure among words that we do not know is chatter."""
    statements, event = [s for s in reading.statements if not s.mood], turn.event
    if not event.in_group or event.replies_to_bot:
        return statements
    if any(s.anchored for s in statements):
        return statements if reading.products else [_unless_few(s) for s in statements]
    lone = [s for s in statements if not s.unclear and s.text == event.text.strip()]
    return [replace(statement, unclear=statement.text) for statement in lone]


def _unless_few(said: Statement) -> Statement:
    """`I've got 2 left`, among people who may be speaking of anything."""
    (number, unit), *_ = said.quantity.readings[0]
    is_few = not unit and number < _FEW
    return replace(said, unclear=said.unclear or said.text) if is_few else said


def _record(
    turn: Turn[Said],
    reading: Reading,
    statements: list[Statement],
    points: list[StockPoint],
    earlier: Report | None,
) -> None:
    event, person, recorder = turn.event, turn.person, Recorder(turn, points)
    turn.is_first_of_its_album()
    book = (earlier and recorder.books.get(earlier.id)) or recorder.books.begin(
        turn.store.entries.open_report(
            event.sent_at, person.name, person.id, event.chat, event.message_id, event.text
        )
    )
    book.text, remarks = event.text, recorder.changes(book).remarks
    said = []
    for statement, draft in zip(statements, _drafts(turn, statements, points), strict=True):
        if reading.corrects and len(statements) == 1:
            draft = context.as_correction(turn, draft, book.report.id)
        if draft.point_ids:
            said.append(draft)
        else:
            remarks.append(say("recording.not_yours", text=_quoted(statement.text)))
    remarks += _left_out(reading) if statements else [_nothing_recorded(reading, points[0])]
    if earlier:
        editing.rewrite(recorder, book, said)
    else:
        for draft in said:
            line = book.add(draft)
            if not (event.edited or draft.forwarded):
                context.as_awaited(turn, recorder, line, reading)
        recorder.run(book, book.lines)
    recorder.finish(book)


def _drafts(turn: Turn[Said], statements: list[Statement], points: list[StockPoint]) -> list[Draft]:
    """Where the sender's sites have different dates today, it is read once for each."""
    event, by_id = turn.event, {point.id: point for point in points}
    is_dated = any(statement.when.days for statement in statements)
    todays = {point.site.day(event.said_at): point for point in points} if is_dated else {}
    elsewhere = {
        today: {s.text: s.when.days for s in _read(turn, points, point).statements}
        for today, point in todays.items()
        if len(todays) > 1
    }
    drafts = []
    for statement in statements:
        draft = draft_of(statement, points, event.said_at)
        days = {today: read.get(statement.text, draft.days) for today, read in elsewhere.items()}
        if days or event.forwarded_from:
            draft = replace(draft, days_elsewhere=days, forwarded=bool(event.forwarded_from))
        drafts.append(context.given_the_stock(turn.store, draft, statement, by_id))
    return drafts


def _left_out(reading: Reading) -> list[Phrase]:
    return [say("recording.unread", text=_quoted(text)) for text in reading.unread] + [
        say(f"recording.moods.{statement.mood}", text=_quoted(statement.text))
        for statement in reading.statements
        if statement.mood
    ]


def _nothing_recorded(reading: Reading, example: StockPoint) -> Phrase:
    hint = say_about(example, "recording.hint")
    if notes := _left_out(reading):
        return lines(notes, hint if reading.unread else None)
    if reading.mood == "question":
        return say("recording.asked")
    if reading.is_pleasantry:
        return say("recording.pleasantry")
    return lines(say("recording.nothing"), hint)


def _quoted(text: str) -> str:
    return shortened(text, QUOTE_LENGTH)
