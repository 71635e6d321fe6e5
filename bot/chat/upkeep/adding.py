"""`/add`, in one line or step by step, and `/template`."""

import re
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal

from bot.chat.events import Event, Pressed, Said
from bot.chat.lookup import id_argument
from bot.chat.recording import guide
from bot.chat.recording.scope import points_in_play
from bot.chat.turn import RefusalError, Turn
from bot.chat.upkeep.columns import column_and_value
from bot.chat.upkeep.crews import telling_crews
from bot.chat.waiting import is_for_us, read_for, stop_waiting, wait_for
from bot.language.keywords import is_answer
from bot.wording import LANGUAGES, Phrase, as_text, explain, lines, say, say_about, worded
from bot.work.buttons import button, in_rows
from core.policies.policy import Levels
from core.terms.errors import ReasonError
from core.terms.names import name_key
from core.terms.units import KNOWN_UNITS, TONNES_IN, unit_named
from data.letters import File
from data.questions import Question
from data.sheets.export.template import template
from data.sheets.network.typed import name_typed, save_typed, unit_typed, value_of
from data.sheets.network.value_words import with_unit_symbol

ADD = "add"
_LAPSES_AFTER = timedelta(hours=1)
_MOST_OFFERED = 8
_BETWEEN_FIELDS = re.compile(r"\s*(?:(?<!\d),|,(?!\d)|\n)\s*")  # not the comma of 1,5
_LEAST_SURFACE_M2 = 1000

Given = dict[str, str]


def add(turn: Turn[Said], words: str) -> None:
    if not words:
        begin(turn)
        return
    site, product, unit, *rest = [*filter(None, _BETWEEN_FIELDS.split(words)), "", ""]
    if not unit:
        raise RefusalError(say("upkeep.add_usage"))
    settings = dict(column_and_value(field, turn.person.language) for field in rest if field)
    _require_new(turn, site, product)
    stop_waiting(turn)
    _save(turn, {"site": site, "product": product, "unit": unit, **settings})


def begin(turn: Turn[Event]) -> None:
    _ask(turn, {})


def send_template(turn: Turn[Said], words: str) -> None:
    today, language = turn.now.astimezone(turn.store.zone).date(), turn.person.language
    workbook = template(today, lambda reason: as_text(reason, language))
    turn.reply(say("upkeep.template"), file=File("depotbot-template.xlsx", workbook))


def press(turn: Turn[Pressed], arguments: list[str]) -> None:
    question = turn.store.questions.find(id_argument(arguments))
    if question is None or question.kind != ADD or question.person_id != turn.person.id:
        raise RefusalError(say("upkeep.add_is_over"))
    offered = question.content["offered"]
    if not arguments[1:]:
        _stop(turn)
    elif id_argument(arguments, 1) < len(offered):
        _take(turn, question, offered[id_argument(arguments, 1)])


def typed(turn: Turn[Said], question: Question) -> bool:
    """Someone who has turned to other things in the meantime is left to them."""
    text, step = turn.event.text.strip(), question.content["step"]
    if not text or not is_for_us(turn):
        return False
    if turn.now - question.asked_at > _LAPSES_AFTER or _is_a_report(turn, question):
        stop_waiting(turn)
        return False
    if is_answer(text, "stop", turn.person.language):
        _stop(turn)
    elif step == "rule":
        raise RefusalError(say("recording.press_instead"))
    else:
        _take(turn, question, text)
    return True


def _is_a_report(turn: Turn[Said], question: Question) -> bool:
    """Past the first step, `gasohol 91` and `200 t` are answers, so a report must name its site."""
    points, is_begun = points_in_play(turn), bool(question.content["given"])
    if points and question.content["is_first"]:
        return True  # a sheet has come instead
    statements = read_for(turn, points).statements if points else []
    return any(s.anchored and (s.sites or not is_begun) for s in statements)


def _take(turn: Turn[Event], question: Question, text: str) -> None:
    given, step = dict(question.content["given"]), question.content["step"]
    if step in ("site", "product"):
        text = name_typed(text)
    if step == "product":
        _require_new(turn, given["site"], text)
    if step == "unit":
        text = unit_typed(text)
    elif step == "surface_m2":
        text = _surface(with_unit_symbol(text))
    elif step in ("reorder_point", "target_level"):
        value_of(step, text)
    _ask(turn, given | {step: text})


def _ask(turn: Turn[Event], given: Given) -> None:
    step, offered = _next_step(turn, given)
    if step is None:
        given.pop("rule")
        stop_waiting(turn)
        _save(turn, given)
        return
    content = {"given": given, "step": step, "offered": list(offered)}
    is_first = not turn.store.points.sites(limit=1)
    question_id = wait_for(turn, ADD, is_first=is_first, **content)
    choices = [button(label, "add", question_id, n) for n, label in enumerate(offered.values())]
    stop = button(say("recording.guide.stop_button"), "add", question_id)
    names = {name: given.get(name, "") for name in ("site", "product", "unit")}
    text = say(f"upkeep.steps.{step}", **names | {"unit": unit_named(names["unit"])})
    turn.replace(text, [*in_rows(choices, 1 if step == "rule" else 3), [stop]])


def _next_step(turn: Turn[Event], given: Given) -> tuple[str | None, dict[str, Phrase]]:
    """With the answers to offer, and their labels."""
    points = turn.store.points
    if "site" not in given:
        sites = points.sites(limit=_MOST_OFFERED + 1)
        return "site", _named(site.name for site in sites if len(sites) <= _MOST_OFFERED)
    if "product" not in given:
        usual = (
            as_text(say(f"upkeep.products.{p}"), turn.person.language) for p in ("salt", "diesel")
        )
        there = {name_key(point.product) for point in points.at_site(given["site"])}
        names = (*(point.product for point in points.within()), *usual)
        return "product", _named(name for name in names if name_key(name) not in there)
    if "unit" not in given:
        return "unit", {unit: say("upkeep.unit_button", unit=unit) for unit in KNOWN_UNITS}
    if "rule" not in given:
        rules = ["seasonal"] * _is_road_salt(given) + ["fixed", "auto"]
        return "rule", {rule: say(f"upkeep.rules.{rule}") for rule in rules}
    needed = {"seasonal": ["surface_m2"], "fixed": ["reorder_point", "target_level"], "auto": []}
    return next((step for step in needed[given["rule"]] if step not in given), None), {}


def _named(names: Iterable[str]) -> dict[str, Phrase]:
    unique = list({name_key(name): name for name in names}.values())[:_MOST_OFFERED]
    return {name: say("status.open_button", name=name) for name in unique}


def _is_road_salt(given: Given) -> bool:
    salts = (as_text(say("upkeep.products.salt"), language) for language in LANGUAGES)
    is_salt = any(name_key(salt) in name_key(given["product"]) for salt in salts)
    return is_salt and unit_named(given["unit"]) in TONNES_IN


def _surface(text: str) -> str:
    """A district's runs to millions of m², so a small figure is in another measure."""
    if square_km := re.fullmatch(r"(\d{1,4}(?:[.,]\d{1,2})?)\s*km[2²]", text, re.IGNORECASE):
        text = f"{Decimal(square_km[1].replace(',', '.')) * 10**6:.0f}"
    surface = value_of("surface_m2", text)
    if not isinstance(surface, Decimal) or surface < _LEAST_SURFACE_M2:
        raise RefusalError(say("upkeep.small_surface"))
    return text


def _require_new(turn: Turn[Event], site: str, product: str) -> None:
    for point in turn.store.points.at_site(site, archived_too=True):
        if name_key(product) in map(name_key, (point.product, *point.aliases, *point.former_names)):
            key = "upkeep.archived_point" if point.archived else "upkeep.exists"
            raise RefusalError(say_about(point, key))


def _save(turn: Turn[Event], given: Given) -> None:
    site, product = given.pop("site"), given.pop("product")
    try:
        with telling_crews(turn):
            point, warnings = save_typed(turn.store, site, product, given, turn.now)
    except ReasonError as error:
        raise RefusalError(say("settings.unchanged", why=error.reasons)) from error
    levels = turn.store.standing(point, turn.now).levels
    turn.replace(
        lines(
            say_about(point, "upkeep.added"),
            say_about(point, "prompts.levels", r=levels.reorder_point, s=levels.target_level)
            if isinstance(levels, Levels)
            else explain(point, levels.reasons[0]),
            worded(*warnings) if warnings else None,
            say_about(point, "upkeep.what_next"),
        )
    )
    guide.ask_for(turn, [point.id], in_place=False, thanks=False)


def _stop(turn: Turn[Event]) -> None:
    stop_waiting(turn)
    turn.replace(say("upkeep.add_stopped"))
