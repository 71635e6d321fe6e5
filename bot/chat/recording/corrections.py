"""`sorry, 130` just after `received 120` is no count of 130."""

from dataclasses import replace
from datetime import timedelta

from bot.chat.recording.case import Case, Choice, Doubt
from bot.chat.recording.drafts import SECOND, Draft, LineId
from bot.chat.recording.meaning import as_kind, taken_as
from bot.chat.recording.quantities import described
from bot.language.statement import ANY_KIND
from core.stock.conversion import Term
from core.stock.ledger import SLIP_WITHIN, Kind

CORRECTION = "correction"

_RECOUNT_WITHIN = timedelta(hours=1)
_MOST_OFFERED = 6


def instead_of(case: Case, earlier: list[Case]) -> Doubt | None:
    """`earlier` are the statements of the report that it may put right."""
    draft = case.draft
    if earlier and all(old.entry.kind is Kind.COUNT for old in earlier):
        return _counted_again(case, earlier)
    fitting = [
        old
        for old in earlier
        if old.point.id in draft.point_ids and (old.entry.kind in draft.kinds or not draft.has_verb)
    ]
    if not 0 < len(fitting) <= _MOST_OFFERED:
        kinds = tuple(dict.fromkeys((*draft.kinds, *ANY_KIND)))
        doubted = replace(draft, unclear=draft.unclear or draft.text, kinds=kinds)
        return None if draft.has_verb else taken_as(doubted)
    here = _at(case, *fitting)
    choices = {}
    for old in fitting:
        if (instead := _in_place_of(draft, old, earlier)) is not None:
            label, settled, _ = as_kind(_at(case, old), instead, old.entry.kind)
            wording = "instead_of_button" if fitting[1:] else "instead_button"
            label = old.say(wording, label=label, what=described(old.point, old.entry))
            choices[f"yes {old.line.id}" if fitting[1:] else "yes"] = Choice(label, settled)
    for kind in draft.kinds:
        label, settled, _ = as_kind(here, here.draft, kind)
        choices[kind] = Choice(here.say("as_well_button", label=label), settled)
    what = described(here.point, fitting[0].entry)
    question = here.say("replaces_which" if fitting[1:] else "replaces", what=what)
    return Doubt(CORRECTION, question, choices)


def _counted_again(case: Case, counts: list[Case]) -> Doubt | None:
    """It needs no question. Within half an hour the ledger sees the slip by itself."""
    draft = case.draft
    fitting = [count for count in counts if count.point.id in draft.point_ids]
    if len(fitting) != 1 or draft.kinds != (Kind.COUNT,):
        return None
    [old] = fitting
    if draft.said_at - old.draft.said_at > _RECOUNT_WITHIN:
        return None
    again = replace(_in_its_unit(_at(case, old).draft, old), days=draft.days or old.draft.days)
    if again.days == old.draft.days and (again.days or draft.said_at - old.entry.at > SLIP_WITHIN):
        again = replace(again, clock=draft.clock or old.draft.clock, replaces=_line_of(old))
    return taken_as(again)


def _in_place_of(draft: Draft, old: Case, earlier: list[Case]) -> Draft | None:
    """None if it stood between two others of its stock point, where no later message can go."""
    beside = [c.draft.parts[0] for c in earlier if c.point.id == old.point.id and c is not old]
    follows = {part < old.draft.parts[0] for part in beside}
    if len(follows) > 1:
        return None
    return replace(
        _in_its_unit(draft, old),
        point_ids=(old.point.id,),
        at=None if draft.days else old.entry.at - SECOND * (False in follows),
        replaces=_line_of(old),
        other_end=draft.other_end or old.draft.other_end,
        order=draft.order or old.draft.order,
        returned=old.draft.returned,
        earlier_today=old.draft.earlier_today,
    )


def _in_its_unit(draft: Draft, old: Case) -> Draft:
    """After `142 cm`, a bare `143` is likelier a depth too."""
    (first, *more), (meant, *others) = draft.readings[0], old.draft.readings[0]
    if more or others or first.unit or meant.unit in (None, "", old.point.unit):
        return draft
    return replace(draft, readings=((Term(first.number, meant.unit),), *draft.readings), vague=True)


def _at(case: Case, *olds: Case) -> Case:
    point_ids = tuple(dict.fromkeys(old.point.id for old in olds))
    return case.with_draft(replace(case.draft, point_ids=point_ids))


def _line_of(old: Case) -> LineId:
    return LineId(old.report.id, old.line.id)
