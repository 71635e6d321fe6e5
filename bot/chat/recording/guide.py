"""`/count`: asks for a site's products one by one."""

from collections.abc import Collection
from datetime import timedelta

from bot.chat.events import Event, Pressed, Said
from bot.chat.lookup import id_argument, point_in_scope, points_named
from bot.chat.turn import RefusalError, Turn
from bot.chat.waiting import is_for_us, stop_waiting, wait_for
from bot.language.keywords import is_answer
from bot.wording import say, say_about
from bot.work.buttons import button, in_rows
from core.stock.people import REPORTERS
from data.questions import Question

GUIDE = "guide"
_LAPSES_AFTER = timedelta(hours=1)
_MOST_SITES = 30


def start(turn: Turn[Said], words: str) -> None:
    points = points_named(turn, words, REPORTERS)
    sites = {point.site.id: point for point in points}
    if len(sites) == 1:
        ask_for(turn, [point.id for point in points])
    elif len(sites) > _MOST_SITES:
        turn.reply(say_about(points[0], "recording.guide.name_the_site"))
    else:
        choices = [
            button(say("recording.site_button", name=point.site.name), "guide", "site", point.id)
            for point in sites.values()
        ]
        turn.reply(say("recording.guide.which_site"), in_rows(choices, 2))


def press(turn: Turn[Pressed], arguments: list[str]) -> None:
    number = id_argument(arguments, 1)
    if arguments[0] == "site":
        site = point_in_scope(turn, number, REPORTERS).site
        points = turn.store.points.at_site(site.name, turn.person.grants_as(REPORTERS))
        ask_for(turn, [point.id for point in points])
        return
    question = _open(turn)
    if question is None or question.id != number:
        raise RefusalError(say("recording.guide.over"))
    _steer(turn, question, arguments[0])


def typed(turn: Turn[Said], question: Question) -> bool:
    """Skip or stop. In a group, "next" and "done" are chatter unless they are a reply."""
    event = turn.event
    if turn.now - question.asked_at <= _LAPSES_AFTER and is_for_us(turn):
        for verb in ("skip", "stop"):
            if is_answer(event.text, verb, turn.person.language):
                _steer(turn, question, verb)
                return True
    return False


def _steer(turn: Turn[Event], question: Question, verb: str) -> None:
    if verb == "skip":
        ask_for(turn, question.content["points"][1:])
    else:
        turn.store.questions.close(question.id)
        turn.replace(say("recording.guide.stopped"))


def awaited(turn: Turn[Event]) -> list[int]:
    """The stock points still to count, the one that was asked for first."""
    question = _open(turn)
    return list(question.content["points"]) if question else []


def move_on(turn: Turn[Event], counted: Collection[int]) -> None:
    question = _open(turn)
    if question is None:
        return
    waiting = question.content["points"]
    left = [point_id for point_id in waiting if point_id not in counted]
    if not left and not question.content.get("thanks", True):
        stop_waiting(turn)
    elif left != waiting:
        ask_for(turn, left, in_place=False)


def go_back(turn: Turn[Event], undone: Collection[int]) -> None:
    """Else the figure that puts it right would pass for the next product's."""
    if waiting := awaited(turn):
        site = turn.store.points.get(waiting[0]).site
        again = [id for id in undone if turn.store.points.get(id).site.id == site.id]
        if again:
            ask_for(turn, list(dict.fromkeys([*again, *waiting])), in_place=False)


def _open(turn: Turn[Event]) -> Question | None:
    for question in turn.questions_to_answer():
        if question.kind == GUIDE and turn.now - question.asked_at <= _LAPSES_AFTER:
            return question
    return None


def ask_for(
    turn: Turn[Event], point_ids: list[int], in_place: bool = True, thanks: bool = True
) -> None:
    stop_waiting(turn)
    show = turn.replace if in_place else turn.reply
    if not point_ids:
        show(say("recording.guide.done"))
        return
    point = point_in_scope(turn, point_ids[0], REPORTERS)
    question_id = wait_for(turn, GUIDE, points=point_ids, thanks=thanks)
    choices = [
        button(say(f"recording.guide.{verb}_button"), "guide", verb, question_id)
        for verb in ("skip", "stop")
    ]
    key = "recording.guide.ask_in_group" if turn.event.in_group else "recording.guide.ask"
    show(say_about(point, key), [choices])
