"""`sorry, 130` just after `received 120` is no count of 130."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from bot.chat.recording.case import Case, Choice, Doubt
from bot.chat.recording.drafts import SECOND, Draft, LineId
from bot.chat.recording.meaning import as_kind, taken_as
from bot.chat.recording.quantities import described
from bot.language.statement import ANY_KIND
from bot.wording import Phrase
from core.stock.conversion import Term
from core.stock.ledger import SLIP_WITHIN, Kind

CORRECTION = "correction"

_RECOUNT_WITHIN = timedelta(hours=1)
_MOST_OFFERED = 6


def instead_of(case: Case, earlier: list[Case]) -> Doubt | None:
    """`earlier` are the statements of the report that it may put right."""
    draft = case.draft
    if misplaced := _meant_elsewhere(case, earlier):
        return misplaced
    if earlier and all(old.entry.kind is Kind.COUNT for old in earlier):
        return _counted_again(case, earlier)
    fitting = [old for old in _of_its_kind(draft, earlier) if old.point.id in draft.point_ids]
    if not 0 < len(fitting) <= _MOST_OFFERED:
        kinds = tuple(dict.fromkeys((*draft.kinds, *ANY_KIND)))
        doubted = replace(draft, unclear=draft.unclear or draft.text, kinds=kinds)
        return None if draft.has_verb else taken_as(doubted)
    choices = {}
    for old in fitting:
        if (instead := _in_place_of(draft, old, earlier)) is not None:
            label, settled, _ = as_kind(_at(case, old), instead, old.entry.kind)
            wording = "instead_of_button" if fitting[1:] else "instead_button"
            label = old.say(wording, label=label, what=described(old.point, old.entry))
            choices[f"yes {old.line.id}" if fitting[1:] else "yes"] = Choice(label, settled)
    question = _question(case, fitting[0], "replaces_which" if fitting[1:] else "replaces")
    return Doubt(CORRECTION, question, choices | _as_well(_at(case, *fitting)))


def _meant_elsewhere(case: Case, earlier: list[Case]) -> Doubt | None:
    """The same figure again, for another site or product: `salt 70`, and `sorry, sand 70`."""
    draft = case.draft
    same = [old for old in _of_its_kind(draft, earlier) if _numbers(old.draft) & _numbers(draft)]
    if len(same) != 1 or any(old.point.id in draft.point_ids for old in earlier):
        return None
    [old] = same
    alike = [p for p in case.points if p.site == old.point.site or p.product == old.point.product]
    meant = case.points if len(case.points) == 1 else alike
    if len(meant) != 1:
        return None
    here = case.with_draft(replace(draft, point_ids=(meant[0].id,)))
    moved = replace(old.draft, text=draft.text, point_ids=(meant[0].id,), order=draft.order)
    moved = replace(moved, days=draft.days or old.draft.days, replaces=_line_of(old))
    label, settled, _ = as_kind(here, moved, old.entry.kind)
    choices = {"yes": Choice(here.say("instead_button", label=label), settled)}
    return Doubt(CORRECTION, _question(case, old, "replaces"), choices | _as_well(here))


def _of_its_kind(draft: Draft, earlier: list[Case]) -> list[Case]:
    """Without a verb, it may be of any."""
    return [old for old in earlier if not draft.has_verb or old.entry.kind in draft.kinds]


def _numbers(draft: Draft) -> set[Decimal]:
    return {amount[0].number for amount in draft.readings}


def _as_well(case: Case) -> dict[str, Choice]:
    choices = {kind: as_kind(case, case.draft, kind) for kind in case.draft.kinds}
    return {
        kind: Choice(case.say("as_well_button", label=label), settled)
        for kind, (label, settled, _) in choices.items()
    }


def _question(case: Case, old: Case, key: str) -> Phrase:
    return _at(case, old).say(key, what=described(old.point, old.entry))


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
