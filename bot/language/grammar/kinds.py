"""Which kinds of entry a segment can be, by its own words or those before it."""

from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal

from bot.language.grammar.run import Run
from bot.language.grammar.segments import Segment
from bot.language.vocabulary.roles import COUNTING, MOVEMENTS, NOUNS, STORES, Role
from core.stock.conversion import CENTIMETRES_IN, TURNOUTS
from core.stock.ledger import Kind

Kinds = tuple[Kind, ...]


def moved_kinds(run: Run) -> Kinds:
    return tuple(dict.fromkeys(MOVEMENTS[token.role] for token in run.all(MOVEMENTS)))


def own_kinds(segment: Segment) -> Kinds:
    """None without a verb or a sign."""
    roles, quantity, kinds = segment.roles, segment.quantity, list(moved_kinds(segment))
    if roles & set(MOVEMENTS) == {Role.GOT}:  # `got 420 left` is no delivery
        if roles & {Role.COUNT, Role.DIP, Role.STILL} or quantity.unit in CENTIMETRES_IN:
            return (Kind.COUNT,)
        if roles & {Role.NOW, Role.STOCK, *STORES}:
            return (Kind.COUNT, Kind.RECEIPT)
    if Role.COUNT in roles or (kinds and segment.free({Role.STOCK}) and roles & NOUNS):
        kinds.append(Kind.COUNT)
    last_verb = segment.all(MOVEMENTS)[-1:]
    at = segment.tokens.index(segment.figure)
    before = segment.role(at - 1)
    is_subject = last_verb == segment.free(NOUNS) and not roles & {*STORES, Role.NOW}
    if last_verb and before is Role.HINT and segment.before(last_verb[0]) and not is_subject:
        kinds.append(Kind.COUNT)  # `salt spread on roads, there is 628`: the verb may describe it
    elif [segment.role(at - n) for n in (3, 2, 1)] == [Role.HINT, Role.PRODUCT, Role.USE]:
        kinds.append(Kind.COUNT)  # the Thai "have diesel sell 8000"
    if quantity.unit == "L" and any(token.shade == "spread" for token in segment.tokens):
        kinds.insert(0, Kind.LOSS)  # salt is spread on purpose, and fuel is not
    if Role.RETURNED in roles:
        kinds = _return_kinds(segment)
    if quantity.sign == "+":
        kinds.append(Kind.RECEIPT)
    elif quantity.sign == "-" and not (kinds and set(kinds) <= {Kind.USE, Kind.LOSS}):
        return (Kind.USE, Kind.LOSS)
    if not kinds and roles & COUNTING:
        kinds.append(Kind.COUNT)
    return tuple(dict.fromkeys(kinds))


def unsaid_kinds(segment: Segment, today: date) -> Kinds:
    """A figure without a verb is a count, unless it is of something that more often moves."""
    dated = segment.first({Role.DATE})
    when = dated.when if dated else None
    is_docket = any(token.number is not None for token in segment.all({Role.LABEL}))
    if is_docket or any(token.mark == "loads" for token in segment.all({Role.UNIT})):
        return (Kind.RECEIPT, Kind.COUNT)
    if segment.quantity.unit != TURNOUTS:
        is_overnight = when is not None and when.clock == time.min and not segment.has(STORES)
        return (Kind.USE, Kind.COUNT) if is_overnight else (Kind.COUNT,)
    if segment.has({Role.PRODUCT}) and not dated:
        return (Kind.COUNT,)
    is_done = when is not None and (when.days != (today,) or when.clock is not None)
    is_done |= segment.has({Role.DATE, Role.CLOCK}) and not segment.has({Role.PRODUCT})
    return (Kind.USE,) if is_done else (Kind.USE, Kind.COUNT)


def _return_kinds(segment: Segment) -> list[Kind]:
    """Back to the supplier undoes a receipt, and back from the road or the line undoes use."""
    for index, token in enumerate(segment.tokens):
        is_its_object = token.bound is None and segment.role(index - 1) is Role.RETURNED
        is_its_object &= token.start == segment.tokens[index - 1].end  # as only Thai has it
        if token.role is Role.SUPPLIER and (
            is_its_object or token.bound not in (None, Role.FROM, Role.OF)
        ):
            return [Kind.RECEIPT]
    users = segment.all({Role.CONSUMER, Role.CARRIER})
    is_unused = any(
        token.bound in (Role.FROM, Role.OF) or (token.role is Role.CONSUMER and not token.bound)
        for token in users
    )
    return [Kind.USE] if is_unused else [Kind.RECEIPT, Kind.USE]


def mark_other_end(segment: Segment, own_sites: frozenset[str]) -> None:
    """Nobody reports for a site that is not theirs: `livré 15 t à Aalst`, `Aalst took 15 t`."""
    sites = segment.all({Role.SITE, Role.TO_SITE, Role.FROM_SITE})
    if len(sites) != 1 or sites[0].role is not Role.SITE or sites[0].names & own_sites:
        return
    [site], took = sites, segment.first({Role.TOOK})
    if any(t.shade == "delivers" and site.start < t.start for t in segment.all({Role.RECEIPT})):
        site.role = Role.FROM_SITE  # `Aalst brought 15 t`
        return
    is_brought = site.bound in (Role.AT, Role.VIA) and segment.has({Role.RECEIPT})
    if is_brought or (took and site.start < took.start and not segment.has(MOVEMENTS)):
        site.role = Role.TO_SITE
        segment.doubts.append(site)


def as_transfers(kinds: Kinds, segment: Segment, own_sites: frozenset[str]) -> Kinds:
    """With another site as the source or the goal, a movement is a transfer."""
    source, goal = segment.first({Role.FROM_SITE}), segment.first({Role.TO_SITE})
    if source and (kinds == (Kind.RECEIPT,) or (kinds == (Kind.TRANSFER_OUT,) and not goal)):
        return (Kind.TRANSFER_IN,)
    if source and goal and not source.names & own_sites:
        return (Kind.TRANSFER_IN,)
    if goal and not (kinds == (Kind.RECEIPT,) and goal.names & own_sites):
        return (Kind.TRANSFER_OUT,)
    return kinds


@dataclass(frozen=True)
class Lead:
    """A verb that may go on to govern the next statement: `sold diesel 3100, petrol 2000`."""

    kinds: Kinds
    is_heading: bool = False
    """It has no figure of its own, or a colon behind it."""
    is_firm: bool = True
    """It came first in its statement, where `diesel sold 3100` keeps its verb to itself."""
    product_first: bool | None = None
    returned: bool = False
    is_dated: bool = False
    """As in `spread 39 t on Saturday and 44 on Sunday`."""
    size: Decimal = Decimal(0)

    def passed_on(self, segment: Segment, joined_by: str) -> Kinds:
        """The kinds of a segment without a verb of its own."""
        either = (*self.kinds, Kind.COUNT)
        if self.is_heading:
            return self.kinds if self.is_firm else either
        same_order = self.product_first == segment.is_product_first
        is_named = segment.has({Role.PRODUCT, Role.SITE})
        if self.is_dated and segment.has({Role.DATE}) and joined_by in (",", "and"):
            is_figure_first = same_order and not self.product_first
            most = self.size * (1 if Kind.RECEIPT in self.kinds else 2)  # a count holds what came
            is_alike = joined_by == "and" and segment.size <= most
            is_more = is_alike or not _is_today(segment)
            is_listed = is_named = is_figure_first if is_named else is_more
        elif self.is_firm:
            is_listed = joined_by == "and" or (same_order and joined_by in ("", ","))
        elif "\n" in joined_by and self.product_first:
            return (Kind.COUNT,)
        else:  # `9000 diesel delivered and 5000 petrol`
            is_listed = joined_by == "and" and same_order and not self.product_first
        return self.kinds if is_named and is_listed else either


def lead_of(segment: Segment, kinds: Kinds, returned: bool) -> Lead | None:
    verb, product = segment.first(MOVEMENTS), segment.first({Role.PRODUCT})
    if verb is None or Kind.COUNT in kinds:
        return None
    is_firm = verb.start < min(segment.figure.start, (product or segment.figure).start)
    heads = is_firm and any(
        token.heads and token.role in (verb.role, Role.DATE) for token in segment.tokens
    )
    is_dated = segment.has({Role.DATE})
    return Lead(kinds, heads, is_firm, segment.is_product_first, returned, is_dated, segment.size)


def _is_today(segment: Segment) -> bool:
    """`received 60 yesterday, today 545` ends in a count."""
    return any(token.when and token.when.is_today for token in segment.all({Role.DATE}))
