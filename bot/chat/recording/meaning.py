"""The doubts about what a statement means: where, what, when and how much."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from bot.chat.recording.case import MOST_CHOICES, Case, Choice, Doubt, Problem
from bot.chat.recording.drafts import SECOND, Draft
from bot.chat.recording.quantities import converted, plausible, with_origin
from bot.wording import Phrase, explain, lines, say, say_about
from core.stock.conversion import Term
from core.stock.ledger import TRANSFERS, Kind
from core.stock.stock_point import StockPoint
from core.terms.quantity import plain
from core.terms.reasons import Reason

READING, KIND, TYPED = "reading", "kind", "="
"""Two topics, and how the answer to the first begins if it is a figure of the sender's own."""

_LONG_AGO = timedelta(days=31)


def forwarded(case: Case) -> Doubt | None:
    if not case.draft.forwarded:
        return None
    question = case.say("forwarded", at=case.draft.said_at.astimezone(case.point.site.zone))
    yes = Choice(say("recording.forwarded_button"), case.draft)
    return Doubt("forwarded", question, {"yes": yes}, shared="message")


def which_site(case: Case) -> Doubt | Problem | None:
    return _which(case, "site", [(point.site.id, point.site.name) for point in case.points])


def which_product(case: Case) -> Doubt | Problem | None:
    return _which(case, "product", [(point.id, point.product) for point in case.points])


def _which(case: Case, what: str, names: list[tuple[int, str]]) -> Doubt | Problem | None:
    if len(set(names)) == 1:
        return None
    groups: dict[tuple[int, str], list[StockPoint]] = {}
    for name, point in zip(names, case.points, strict=True):
        groups.setdefault(name, []).append(point)
    if len(groups) > MOST_CHOICES and what not in case.line.answers:
        return Problem(case.say(f"name_the_{what}"))
    choices = {
        str(key): Choice(
            say(f"recording.{what}_button", name=name),
            replace(case.draft, point_ids=tuple(point.id for point in points)),
        )
        for (key, name), points in groups.items()
    }
    return Doubt(what, case.say(f"which_{what}{'_unclear' * bool(case.draft.unclear)}"), choices)


def not_archived(case: Case) -> Problem | None:
    is_new = case.point.archived and not case.line.has_passed
    return case.problem(say_about(case.point, "upkeep.archived_point")) if is_new else None


def own_calendar(case: Case) -> Doubt | None:
    """Yesterday is that of the site."""
    if not case.draft.days_elsewhere:
        return None
    days = case.draft.days_elsewhere.get(case.point.site.day(case.draft.said_at), case.draft.days)
    return taken_as(replace(case.draft, days=days))


def convertible(case: Case) -> Problem | None:
    if case.amounts:
        return None
    reason = converted(case.point, case.draft.readings[0], case.draft.tanks)
    why = explain(case.point, reason) if isinstance(reason, Reason) else case.say("too_large")
    return case.problem(why)


def which_kind(case: Case) -> Doubt | None:
    draft = case.draft
    if len(draft.kinds) == 1 and not draft.unclear:
        return None
    kinds = draft.kinds
    if not any(case.amounts):  # nobody reports that nothing came
        kinds = tuple(kind for kind in kinds if kind in (Kind.COUNT, Kind.USE)) or kinds
    choices = {kind_key(draft, kind): as_kind(case, draft, kind) for kind in kinds}
    question = case.say("unclear" if draft.unclear else "which_kind")
    return Doubt(KIND, question, choices, shared=draft.unclear)


def kind_key(draft: Draft, kind: Kind) -> str:
    return f"returned_{kind}" if draft.returned and kind in (Kind.RECEIPT, Kind.USE) else kind.value


def as_kind(case: Case, draft: Draft, kind: Kind) -> Choice:
    amounts = case.with_draft(draft).amounts
    is_open = len(amounts) != 1
    amount = lines("…") if is_open else case.with_draft(draft).amount
    settled = replace(draft, kinds=(kind,), unclear="", vague=draft.vague and is_open)
    return Choice(case.say(f"kind_buttons.{kind_key(draft, kind)}", amount=amount), settled)


def which_day(case: Case) -> Doubt | None:
    draft = case.draft
    is_old = bool(draft.days) and draft.days[0] < case.point.site.day(draft.said_at) - _LONG_AGO
    if draft.at or (len(draft.days) < 2 and not is_old):
        return None
    choices = {
        day.isoformat(): Choice(say("recording.day_button", day=day), replace(draft, days=(day,)))
        for day in draft.days
    }
    return Doubt("day", case.say("which_day"), choices, shared=str(draft.days))


def which_reading(case: Case) -> Doubt | None:
    """An answer about a thousands mark is kept by its size, and so fits `9,600` after `9,500`."""
    draft, point, amounts = case.draft, case.point, case.amounts
    if len(draft.readings) == 1 and not draft.vague:
        return None
    keys = {q: plain(q) if draft.vague else f"e{q.adjusted()}" for q in amounts}
    if len(set(keys.values())) < len(keys):
        keys = {q: plain(q) for q in amounts}
    choices = {
        keys[q]: Choice(
            with_origin(point, q, amount), replace(draft, readings=(amount,), vague=False)
        )
        for q, amount in list(amounts.items())[:MOST_CHOICES]
    }
    if (answer := case.line.answers.get(READING, "")).startswith(TYPED):
        typed = ((Term(Decimal(answer.removeprefix(TYPED))),),)
        choices[answer] = Choice(lines(), replace(draft, readings=typed, vague=False, tanks=()))
    likely = [] if draft.vague else _likely(case)
    assumed = keys[likely[0]] if len(likely) == 1 else None
    return Doubt(READING, case.say("which_reading"), choices, assumed=assumed)


def _likely(case: Case) -> list[Decimal]:
    draft, point, quantities = case.draft, case.point, list(case.amounts)
    all_convert = all(isinstance(converted(point, a, draft.tanks), Decimal) for a in draft.readings)
    if all_convert and len(quantities) == 1:
        return quantities
    return plausible(case.store, point, draft.kinds[0], draft.moment(point), quantities)


def before_or_after(case: Case) -> Doubt | None:
    """`salt 460, used 40`. A count of the stock as it was has the movement on top."""
    draft, entry = case.draft, case.entry
    if len(draft.parts) == 1 or entry.kind is not Kind.COUNT:
        return None
    choices = {
        key: Choice(case.say(f"{key}_button", quantity=entry.quantity), replace(draft, parts=(n,)))
        for key, n in (("after", draft.parts[1]), ("before", draft.parts[0]))
    }
    is_as_it_was = entry.quantity == case.store.on_hand(case.point, entry.at - SECOND)
    question = case.say("before_or_after", quantity=entry.quantity)
    return Doubt("part", question, choices, assumed="before" if is_as_it_was else None)


def which_other_end(case: Case) -> Doubt | Problem | None:
    if case.entry.kind not in TRANSFERS or len(case.other_ends) == 1:
        return None
    if not case.other_ends:
        return case.problem(case.say("other_end_lacks" if case.draft.other_end else "no_other_end"))
    choices = {
        str(end.site.id): Choice(
            say("recording.site_button", name=end.site.name),
            replace(case.draft, other_end=(end.site.name,)),
        )
        for end in case.other_ends
    }
    return Doubt("other_end", case.say("which_other_end"), choices)


def taken_as(draft: Draft, note: Phrase | None = None) -> Doubt:
    """A change that needs no question."""
    return Doubt("", lines(), {"so": Choice(lines(), draft, note)}, assumed="so")
