"""`/set`: a stock point's settings, typed or by buttons."""

from datetime import timedelta

from bot.chat.events import Event, Pressed, Said
from bot.chat.lookup import bare_names, id_argument, point_in_scope, point_named, points_named
from bot.chat.reporting.status_pages import point_buttons
from bot.chat.turn import RefusalError, Turn
from bot.chat.upkeep.columns import column_at, column_near, mattering_to, words_of
from bot.chat.waiting import is_for_us, read_for, stop_waiting, wait_for
from bot.wording import Phrase, lines, say, say_about, worded
from bot.work.buttons import button, in_rows
from core.stock.people import ADMINS
from core.stock.selection import SelectionError
from core.stock.stock_point import POLICY_NAMES, StockPoint
from core.terms.errors import ReasonError
from core.terms.reasons import because
from data.questions import Question
from data.sheets.network.settings import SETTINGS, called, differences, shown, written
from data.sheets.network.typed import save_typed

SET = "set"
_LAPSES_AFTER = timedelta(minutes=30)
_MOST_OFFERED, _LONGEST_PLACE_WORDS = 12, 16


def set_setting(turn: Turn[Said], text: str) -> None:
    words = words_of(text, turn.person.language)
    if found := _place_and_column(turn, words):
        place, name, value = found
        point = point_named(turn, place, ADMINS, archived_too=name == "archived")
        if value:
            _change(turn, point, name, value)
        else:
            _ask(turn, point, name)
        return
    _require_a_place(turn, words)
    points = points_named(turn, " ".join(words), ADMINS)
    if len(points) == 1:
        _list(turn, points[0])
    else:
        choices = point_buttons(points, "set") if len(points) <= _MOST_OFFERED else ()
        turn.reply(_usage(), choices)


def press(turn: Turn[Pressed], arguments: list[str]) -> None:
    point, (name, value, *_) = (
        point_in_scope(turn, id_argument(arguments), ADMINS),
        [*arguments[1:], "", ""],
    )
    if name == "keep":
        stop_waiting(turn)
        turn.replace(say("settings.kept"))
    elif name not in SETTINGS:
        _list(turn, point)
    elif value:
        _change(turn, point, name, value)
    else:
        _ask(turn, point, name)


def typed(turn: Turn[Said], question: Question) -> bool:
    point = turn.store.points.get(question.content["point"])
    if not turn.event.text.strip() or not is_for_us(turn):
        return False
    said = read_for(turn, turn.store.points.at_site(point.site.name) or [point])
    is_a_report = any(said.products or statement.has_verb for statement in said.statements)
    if is_a_report or turn.now - question.asked_at > _LAPSES_AFTER:
        stop_waiting(turn)
        return False
    _change(turn, point, question.content["name"], turn.event.text.strip())
    return True


def _place_and_column(turn: Turn[Said], words: list[str]) -> tuple[str, str, str] | None:
    """With the value. A name may hold a column's word, as `Oud Land` holds the Dutch `land`."""
    splits = [
        (" ".join(words[:start]), *found)
        for start in range(1, min(len(words), _LONGEST_PLACE_WORDS))
        if (found := column_at(words[start:], turn.person.language))
    ]
    if splits and _is_a_place(turn, " ".join(words)):
        return None
    ways = (s for s in splits if not _is_within_a_name(turn, words, len(s[0].split())))
    return next(ways, None)


def _is_a_place(turn: Turn[Said], text: str) -> bool:
    try:
        return bool(turn.store.points.select(text, archived_too=True))
    except SelectionError:
        return False


def _is_within_a_name(turn: Turn[Said], words: list[str], index: int) -> bool:
    """Whether the word at that index is still part of a site's name."""
    names = (" ".join(words[:end]) for end in range(index + 1, _LONGEST_PLACE_WORDS))
    return any(turn.store.points.at_site(name, archived_too=True) for name in names)


def _require_a_place(turn: Turn[Said], words: list[str]) -> None:
    """Words that name none may hold a misspelt column."""
    text = " ".join(words)
    if not words or _is_a_place(turn, text) or bare_names(turn, text):
        return
    free = (
        n
        for n in range(1, len(words))[:_LONGEST_PLACE_WORDS]
        if not _is_within_a_name(turn, words, n)
    )
    nearest = (column_near(words[n], turn.person.language) for n in free)
    if near := next(filter(None, nearest), None):
        raise RefusalError(say("settings.near", near=near))
    if len(words) > 2:
        raise RefusalError(_usage())


def _usage() -> Phrase:
    return say("settings.usage", names=list(map(called, SETTINGS)))


def _list(turn: Turn[Event], point: StockPoint) -> None:
    given = (name for name in SETTINGS if written(point, name) is not None)
    listed = [say("settings.line", name=called(n), value=shown(point, n)) for n in given]
    choices = [button(say(f"settings.labels.{n}"), "set", point.id, n) for n in mattering_to(point)]
    turn.reply(
        lines(say_about(point, "settings.title"), listed, "", say_about(point, "settings.how")),
        in_rows(choices, 2),
    )


def _ask(turn: Turn[Event], point: StockPoint, name: str) -> None:
    """Only after a button does it wait for the value: a command may have been just to look."""
    value, meaning = shown(point, name), because(f"meanings.{name}")
    text = say_about(point, "settings.one", name=called(name), value=value, meaning=meaning)
    if isinstance(turn.event, Said):
        turn.reply(text, [[button(say("settings.change_button"), "set", point.id, name)]])
        return
    wait_for(turn, SET, point=point.id, name=name)
    policies = POLICY_NAMES if name == "policy" else ()
    choices = [button(say(f"settings.policies.{p}"), "set", point.id, name, p) for p in policies]
    keep = button(say("settings.keep_button"), "set", point.id, "keep")
    turn.reply(lines(text, say("settings.type_it")), [*in_rows(choices, 1), [keep]])


def _change(turn: Turn[Event], point: StockPoint, name: str, text: str) -> None:
    try:
        saved, warnings = save_typed(
            turn.store, point.site.name, point.product, {name: text}, turn.now
        )
    except ReasonError as error:
        raise RefusalError(say("settings.unchanged", why=error.reasons)) from error
    stop_waiting(turn, SET)
    changes = differences(point, saved)
    done = say_about(point, "settings.done" if changes else "settings.same", changes=changes)
    turn.replace(lines(done, worded(*warnings) if warnings else None))
