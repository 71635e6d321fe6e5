"""`/rename`, `/archive` and `/reopen`."""

from collections.abc import Iterator

from bot.chat.events import Event, Pressed, Said
from bot.chat.lookup import bare_names, id_argument, points_named, with_english_kind
from bot.chat.turn import RefusalError, Turn
from bot.chat.upkeep.crews import telling_crews
from bot.chat.waiting import stop_waiting, wait_for
from bot.language.keywords import cuts, without_ending
from bot.wording import lines, say, worded
from bot.work.buttons import button
from core.stock.people import ADMINS
from data import upkeep

_RENAME = "rename"
_KINDS = ("site", "region", "supplier", "product")
_MOST_WORDS = 12


def rename(turn: Turn[Said], words: str) -> None:
    """Either name may hold a "to" of its own."""
    splits = [(c.before, c.after) for c in cuts("renamed_to", words, turn.person.language)]
    splits = [(old, new) for old, new in splits if old and new]
    named = ((known, [new]) for old, new in splits if (known := _known_as(turn, old)))
    found = next(named, None) or next(_by_ending(turn, words), None)
    if not (found or splits):
        raise RefusalError(say("upkeep.rename_usage"))
    old, names = found or (splits[0][0], [splits[0][1]])
    if not names[1:]:
        _rename(turn, old, names[0])
        return
    question_id = wait_for(turn, _RENAME, old=old, names=names)
    choices = [[button(lines(name), "rename", question_id, n)] for n, name in enumerate(names)]
    turn.reply(say("upkeep.which_name", old=old), choices)


def press(turn: Turn[Pressed], arguments: list[str]) -> None:
    question, choice = turn.store.questions.find(id_argument(arguments)), id_argument(arguments, 1)
    is_theirs = question and question.kind == _RENAME and question.person_id == turn.person.id
    if not (question and is_theirs and choice < len(question.content["names"])):
        raise RefusalError(say("conversation.old_button"))
    stop_waiting(turn, _RENAME)
    _rename(turn, question.content["old"], question.content["names"][choice])


def archive(turn: Turn[Said], words: str) -> None:
    _set_archived(turn, words, archived=True)


def reopen(turn: Turn[Said], words: str) -> None:
    _set_archived(turn, words, archived=False)


def _set_archived(turn: Turn[Said], words: str, archived: bool) -> None:
    if not words:
        shut = [p for p in turn.store.points.within(archived_too=True) if p.archived][:30]
        names = [f"{point.site.name} {point.product}" for point in shut]
        key = "archive_usage" if archived else "reopen_usage" if shut else "none_archived"
        raise RefusalError(say(f"upkeep.{key}", names=names))
    points = points_named(turn, words, ADMINS, archived_too=True)
    with telling_crews(turn):
        turn.reply(worded(upkeep.set_archived(turn.store, points, archived)))


def _rename(turn: Turn[Event], old: str, new: str) -> None:
    kinds = [kind for kind in _KINDS if upkeep.is_named(turn.store, f"{kind} {old}")]
    if kinds[1:]:
        ways = [say(f"upkeep.kinds.{kind}", name=old) for kind in kinds]
        raise RefusalError(say("reasons.upkeep.several", ways=ways))
    with telling_crews(turn):
        turn.replace(worded(*upkeep.rename(turn.store, old, new)))


def _known_as(turn: Turn[Said], typed: str) -> str:
    """Empty if nothing has that name."""
    for name in (typed, with_english_kind(turn, typed)):
        if upkeep.is_named(turn.store, name):
            return name
    name = bare_names(turn, typed)
    return name if name and upkeep.is_named(turn.store, name) else ""


def _by_ending(turn: Turn[Said], text: str) -> Iterator[tuple[str, list[str]]]:
    """`Egert Tatára`: the old name, and what the new one can be. `Mátra` may be whole."""
    words = text.split()
    if not words[1:] or not without_ending("new_name_endings", words[-1], turn.person.language):
        return
    for cut in range(min(len(words) - 1, _MOST_WORDS), 0, -1):
        if old := _known_as(turn, " ".join(words[:cut])):
            new = " ".join(words[cut:])
            yield old, without_ending("new_name_endings", new, turn.person.language)
