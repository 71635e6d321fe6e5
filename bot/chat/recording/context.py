"""What the moment adds to a statement: the stock, the last message, and a question that is open."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from bot.chat.events import Said
from bot.chat.recording import guide
from bot.chat.recording.answers import TYPED_WITHIN
from bot.chat.recording.asking import DOUBT
from bot.chat.recording.checks import SIZE
from bot.chat.recording.drafts import Draft, Line
from bot.chat.recording.quantities import plausible
from bot.chat.recording.recorder import Recorder
from bot.chat.recording.settling import understand
from bot.chat.recording.tanks import REST, missing_tanks
from bot.chat.turn import Turn
from bot.chat.waiting import is_bare
from bot.language.statement import Reading, Statement
from core.stock.conversion import Term, in_stock_unit
from core.stock.ledger import Kind
from core.stock.stock_point import StockPoint
from data.store import Store

_WELL_BELOW = Decimal("0.7")  # some has been used since the last count
_CORRECTED_WITHIN = timedelta(hours=12)
_TANKS_WITHIN = timedelta(hours=2)


def given_the_stock(
    store: Store, draft: Draft, said: Statement, points: dict[int, StockPoint]
) -> Draft:
    order = store.orders.find(draft.order) if draft.order else None
    if order and order.point_id in draft.point_ids:
        draft = replace(draft, point_ids=(order.point_id,))
    if len(draft.point_ids) != 1:
        return draft
    point = points[draft.point_ids[0]]
    if said.follows_delivery and _is_below_stock(store, draft, point):
        return replace(draft, kinds=(Kind.RECEIPT,))
    if draft.kinds == (Kind.COUNT,) and point.dip_chart:
        return _with_depth(store, draft, point)
    return draft


def as_correction(turn: Turn[Said], draft: Draft, own_report: int) -> Draft:
    report = turn.store.entries.latest_report_in_force(turn.person.id, before=own_report)
    is_recent = report and draft.said_at - report.sent_at <= _CORRECTED_WITHIN
    return replace(draft, corrects=report.id) if report and is_recent else draft


def as_awaited(turn: Turn[Said], recorder: Recorder, line: Line, said: Reading) -> None:
    """A figure may be what an open question is waiting for."""
    asked = turn.questions_to_answer()
    if not asked:
        return
    draft, bare = line.draft, is_bare(said)
    for question in reversed([question for question in asked if question.kind == DOUBT]):
        topic, age = question.content["topic"], turn.now - question.asked_at
        book = recorder.books.get(question.report_id or 0) if topic in (REST, SIZE) else None
        earlier = book.line(question.content["lines"][0]) if book else None
        if book is None or earlier is None:
            continue
        case, is_last = understand(recorder.case(book, earlier)).case, question is asked[-1]
        if case.point.id not in draft.point_ids or draft.kinds != (Kind.COUNT,):
            continue
        if topic == SIZE and bare and is_last and age <= TYPED_WITHIN:
            line.draft = replace(draft, corrects=book.report.id)
        elif topic == REST and (draft.tanks or (bare and is_last)) and age <= _TANKS_WITHIN:
            tanks = draft.tanks or tuple(missing_tanks(case)[: len(draft.readings[0])])
            line.draft = replace(draft, completes=book.report.id, tanks=tanks)
        else:
            continue
        _for_point(line, case.point)
        return
    if Kind.COUNT in draft.kinds and len(draft.point_ids) > 1 and not draft.corrects:
        awaited = guide.awaited(turn)[: None if said.products else 1]
        if fitting := [point_id for point_id in awaited if point_id in draft.point_ids]:
            _for_point(line, turn.store.points.get(fitting[0]))


def _for_point(line: Line, point: StockPoint) -> None:
    """As answers, so that an edit keeps them."""
    line.answers |= {"site": str(point.site.id), "product": str(point.id)}


def _is_below_stock(store: Store, draft: Draft, point: StockPoint) -> bool:
    """Then it is no count made after a delivery."""
    limit = _WELL_BELOW * (store.on_hand(point, draft.moment(point)) or 0)
    quantities = (in_stock_unit(point, amount) for amount in draft.readings)
    return all(isinstance(quantity, Decimal) and quantity < limit for quantity in quantities)


def _with_depth(store: Store, draft: Draft, point: StockPoint) -> Draft:
    """`diesel 142`, where thousands of litres are expected, may lack its `cm`."""
    (number, unit), *more = draft.readings[0]
    if unit or more or draft.readings[1:] or not number:
        return draft
    depth = (Term(number, "cm"),)
    held = in_stock_unit(point, depth)
    if isinstance(held, Decimal) and held != number:
        likely = plausible(store, point, Kind.COUNT, draft.moment(point), [number, held])
        if likely == [held]:
            return replace(draft, readings=(depth, *draft.readings), vague=True)
    return draft
