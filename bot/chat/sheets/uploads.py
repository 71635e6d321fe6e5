"""A sheet sent in the chat: its doubts as buttons, its preview, and its import."""

from contextlib import nullcontext
from dataclasses import replace
from zlib import crc32

from bot.alerts.review import announce_unheard
from bot.chat.events import Event, Pressed, Said
from bot.chat.lookup import id_argument
from bot.chat.sheets.checking import Checked, check, giver_of
from bot.chat.turn import RefusalError, Turn
from bot.chat.upkeep.crews import telling_crews
from bot.wording import Phrase, lines, say, worded
from bot.work.buttons import Buttons, button
from core.stock.people import ADMINS, REPORTERS
from data.sheets.doubts import Answer, RefusedError
from data.sheets.files import limits
from data.sheets.importing.plan import Import
from data.uploads import Given, Upload

_LARGEST_FROM_TELEGRAM = 20 * 2**20  # a server of one's own can give more
_MOST_NOTES = 10
_PICTURES = (".jpg", ".jpeg", ".png", ".heic", ".webp")


def is_sheet(event: Said) -> bool:
    """A picture sent as a file is a photo, whose caption may be a report. Groups share any file."""
    is_file = event.attachment == "document" and not event.in_group
    return is_file and not event.file_name.lower().endswith(_PICTURES)


def receive(turn: Turn[Said]) -> None:
    event = turn.event
    if not turn.person.is_among(REPORTERS):
        raise RefusalError(say("sheets.not_for_suppliers"))
    name = event.file_name[:100] or "sheet"
    _show(turn, Upload(turn.person.id, name, _fetched(turn), event.text, event.sent_at))


def answer(turn: Turn[Pressed], arguments: list[str]) -> None:
    """The button names its answer, so one that is pressed twice does not answer the next doubt."""
    upload = _upload(turn, arguments)
    outcome = check(turn, upload).outcome
    given = [
        Given(doubt.header, offered.flags, offered.holds_for_other_files)
        for doubt in (outcome.doubts[:1] if isinstance(outcome, RefusedError) else ())
        for offered in doubt.answers
        if [_code(offered)] == arguments[1:]
    ]
    _show(turn, replace(upload, answers=(*upload.answers, *given)))


def ask_anew(turn: Turn[Pressed], arguments: list[str]) -> None:
    _show(turn, replace(_upload(turn, arguments), answers=(), recalls=False))


def import_upload(turn: Turn[Pressed], arguments: list[str]) -> None:
    """It is checked again, since the network may have changed since the preview."""
    store, upload = turn.store, _upload(turn, arguments)
    checked = check(turn, upload)
    if not isinstance(plan := checked.outcome, Import):
        _show(turn, upload)
        return

    def write() -> None:
        with telling_crews(turn) if turn.person.is_among(ADMINS) else nullcontext():
            plan.apply(turn.now, turn.person.name)
        store.uploads.drop(upload.id)
        store.uploads.remember(giver_of(turn.person), upload.answers)
        announce_unheard(store)

    turn.replace(_described(say("sheets.imported", name=upload.name), plan, checked))
    turn.at_commit(write)


def discard(turn: Turn[Pressed], arguments: list[str]) -> None:
    upload = _upload(turn, arguments)
    turn.replace(say("sheets.discarded", name=upload.name))
    turn.at_commit(lambda: turn.store.uploads.drop(upload.id))


def _fetched(turn: Turn[Said]) -> bytes:
    if turn.event.file_size > limits.FILE_BYTES:
        raise RefusalError(say("sheets.too_large_for_me", megabytes=limits.FILE_BYTES >> 20))
    try:
        return turn.download(turn.event.file_id)
    except RefusalError as error:
        if turn.event.file_size > _LARGEST_FROM_TELEGRAM:
            raise RefusalError(say("sheets.too_large")) from error
        raise


def _upload(turn: Turn[Pressed], arguments: list[str]) -> Upload:
    upload = turn.store.uploads.find(id_argument(arguments[:1]))
    if upload is None or upload.person_id != turn.person.id:
        raise RefusalError(say("sheets.gone"))
    return upload


def _show(turn: Turn[Event], upload: Upload) -> None:
    checked = check(turn, upload)
    outcome, uploads = checked.outcome, turn.store.uploads
    if isinstance(outcome, Import):
        is_open = not outcome.changes_nothing
        title = say("sheets.preview" if is_open else "sheets.nothing_new", name=upload.name)
        text = _described(title, outcome, checked)
    else:
        is_open = bool(outcome.doubts)
        asked = [doubt.question for doubt in outcome.doubts[:1]]
        title = say("sheets.question" if is_open else "sheets.refused", name=upload.name)
        text = lines(title, worded(*outcome.errors, *asked))

    def keep_and_ask() -> None:
        can_go_back = bool(upload.answers or checked.recalled)
        has_buttons = is_open or can_go_back
        turn.replace(
            text,
            _buttons(uploads.keep(upload), checked, is_open, can_go_back) if has_buttons else (),
        )

    turn.at_commit(keep_and_ask)


def _buttons(upload_id: int, checked: Checked, is_open: bool, can_go_back: bool) -> Buttons:
    outcome = checked.outcome
    if isinstance(outcome, Import):
        first = [[button(say("sheets.import_button"), "import", upload_id)]] * is_open
    else:
        answers = (offered for doubt in outcome.doubts[:1] for offered in doubt.answers)
        first = [[button(worded(a.label), "sheet_answer", upload_id, _code(a))] for a in answers]
    anew = [button(say("sheets.anew_button"), "sheet_anew", upload_id)] * can_go_back
    return [*first, [*anew, button(say("sheets.discard_button"), "discard", upload_id)]]


def _code(offered: Answer) -> str:
    return str(crc32(offered.flags.encode()))


def _described(title: Phrase, plan: Import, checked: Checked) -> Phrase:
    recalled = [say("sheets.recalled", answer=offered.label) for offered in checked.recalled]
    return lines(title, recalled, worded(*plan.describe(), *plan.notes[:_MOST_NOTES]))
