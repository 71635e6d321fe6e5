"""What people choose for themselves: `/language` and `/away`."""

from dataclasses import replace
from datetime import timedelta

from bot.chat.events import Event, Pressed, Said
from bot.chat.feature import Action, Command, Feature
from bot.chat.turn import RefusalError, Turn
from bot.language.dates import day_ahead
from bot.language.keywords import is_answer, meaning_of
from bot.wording import LANGUAGES, as_text, lines, say
from bot.work.audience import at_hand
from bot.work.buttons import button, in_rows
from core.stock.people import ANYONE, REPORTERS, Role
from core.terms.languages import language_of
from core.terms.names import name_key

_LONGEST_ABSENCE = timedelta(days=366)
_MOST_NAMED = 8


def language(turn: Turn[Said], words: str) -> None:
    names = {code: as_text(say("locale.name"), code) for code in LANGUAGES}
    named = (code for code, name in names.items() if name_key(name) == name_key(words))
    called = meaning_of("languages", words, turn.person.language)
    if chosen := language_of(words) or next(named, "") or language_of(called):
        _speak(turn, chosen)
        return
    choices = [button(lines(name), "language", code) for code, name in names.items()]
    turn.reply(say("preferences.which_language", codes=LANGUAGES), in_rows(choices))


def language_pressed(turn: Turn[Pressed], arguments: list[str]) -> None:
    if not arguments or arguments[0] not in LANGUAGES:
        raise RefusalError(say("conversation.old_button"))
    turn.keeps_pressed = turn.event.in_group
    _speak(turn, arguments[0])


def away(turn: Turn[Said], words: str) -> None:
    store, person = turn.store, turn.person
    sites = store.points.sites(person.grants, limit=1)
    today = turn.at.astimezone(sites[0].zone if sites else store.zone).date()
    if not words:
        key = "preferences.is_away" if person.is_away(today) else "preferences.away_usage"
        turn.reply(say(key, day=person.away_until))
        return
    if any(is_answer(words, answer, person.language) for answer in ("off", "no")):
        store.people.set_away(person.id, None)
        turn.reply(say("preferences.back"))
        return
    until = day_ahead(words, today, person.language)
    if until is None or not today <= until <= today + _LONGEST_ABSENCE:
        raise RefusalError(say("orders.no_day", typed=words[:40]))
    store.people.set_away(person.id, until)
    unattended = {
        point.site.name: None
        for point in store.points.within(person.grants_as(frozenset({Role.SUPERVISOR})))
        if not at_hand(store.people.serving(point, Role.SUPERVISOR), point, turn.now)
    }
    sites_left = list(unattended)[:_MOST_NAMED]
    admins = [admin for admin in store.people.admins() if not admin.is_away(today)]
    turn.reply(
        lines(
            say("preferences.is_away", day=until),
            say("preferences.admins_stand_in", sites=sites_left) if sites_left and admins else None,
            None if admins else say("preferences.nobody_stands_in"),
        )
    )


def _speak(turn: Turn[Event], code: str) -> None:
    turn.store.people.set_language(turn.person.id, code)
    turn.person = replace(turn.person, language=code, has_own_language=True)
    turn.replace(say("preferences.language_set"))


FEATURE = Feature(
    commands=(Command("away", away, REPORTERS), Command("language", language, ANYONE)),
    actions=(Action("language", language_pressed, ANYONE),),
)
