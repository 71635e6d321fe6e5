"""Makes a statement of each quantity, from its own words and what the message said before."""

from dataclasses import dataclass, field, replace
from datetime import datetime

from bot.language.grammar.afterthoughts import gives_the_verb, look_back, share_closing_words
from bot.language.grammar.amounts import measure
from bot.language.grammar.claims import Claim
from bot.language.grammar.clauses import SAME_SENTENCE, Clause
from bot.language.grammar.days import Dating
from bot.language.grammar.doubts import own_doubts, small_talk
from bot.language.grammar.kinds import (
    Kinds,
    Lead,
    as_transfers,
    mark_other_end,
    own_kinds,
    unsaid_kinds,
)
from bot.language.grammar.moods import relate, set_mood
from bot.language.grammar.segments import Segment, segments_of
from bot.language.grammar.senses import settle_verbs
from bot.language.grammar.setting import Setting
from bot.language.names import Names
from bot.language.statement import Statement
from bot.language.vocabulary.roles import (
    BRINGERS,
    COUNTED,
    COUNTING,
    HAPPENED,
    HINTS,
    MOVEMENTS,
    STORES,
    UNCLEAR,
    VERBS,
    Role,
)
from core.stock.conversion import CENTIMETRES_IN, PERCENT, TURNOUTS
from core.stock.ledger import Kind

_ONLY_A_FIGURE = {Role.QUANTITY, Role.PRODUCT, Role.WAS}
_LEVELS = (PERCENT, *CENTIMETRES_IN)


def parse(clauses: list[Clause], names: Names, now: datetime) -> list[Claim]:
    """`now` is when the message was sent, on the clock of the sender's site."""
    mentioned = {token.names for clause in clauses for token in clause.all({Role.PRODUCT})}
    parser = _Parser(names, Setting(Dating(now)), mentioned)
    for clause, following in zip(clauses, [*clauses[1:], None], strict=False):
        parser.setting.cross(clause.joined_by)
        if clause.has({Role.QUANTITY}):
            parser.state(clause)
        else:
            parser.aside(clause, following)
    return parser.claims


@dataclass
class _Parser:
    names: Names
    setting: Setting
    mentioned: set[frozenset[str]]
    """The products that the message names anywhere."""
    claims: list[Claim] = field(default_factory=list)

    def aside(self, clause: Clause, following: Clause | None) -> None:
        if self.claims and gives_the_verb(clause, self.claims[-1]):
            return
        settle_verbs(clause, self.setting.context)
        is_afterthought = self.claims and look_back(
            clause, following, self.claims, self.setting.dating
        )
        if clause.tokens and not is_afterthought:
            self.setting.take(clause, following, is_first=not self.claims)

    def state(self, clause: Clause) -> None:
        for index, segment in enumerate(segments_of(clause.tokens)):
            mark_other_end(segment, self.names.own_sites)
            settle_verbs(segment, self.setting.context or self._carried_over(clause))
            is_named = segment.has({Role.PRODUCT}) or self.setting.named_product
            is_empty = segment.is_empty
            if is_empty and not is_named and (self.claims or segment.has({Role.REMARK})):
                continue  # `salt 420, the other shed is empty`
            if is_empty and segment.figure.loose and (self.setting.lead or self.setting.context):
                continue  # `received diesel 8000, no petrol`
            claim = self._claim(segment, "" if index else clause.joined_by)
            self.claims.append(claim)
            self.setting.follow(claim)

    def _carried_over(self, clause: Clause) -> set[Role]:
        """Of the last statement: that it counts, and over an "and" its store and its subject."""
        if not self.claims:
            return set()
        last = self.claims[-1]
        roles = {Role.COUNT} if last.segment.has(COUNTED) else set()
        if clause.joined_by == "and" and last.statement.kinds == (Kind.COUNT,):
            roles |= {Role.VESSEL} if last.segment.has(STORES) else set()
        if clause.joined_by == "and" and last.is_bare:
            roles |= {token.role for token in last.segment.free({*BRINGERS, Role.CONSUMER})}
        return roles

    def _claim(self, segment: Segment, joined_by: str) -> Claim:
        kinds = own_kinds(segment)
        statement = Statement("", segment.quantity, (), has_verb=bool(kinds))
        claim, setting = Claim(segment, statement, joined_by), self.setting
        statement.products = self._products(claim)
        statement.kinds = self._kinds(claim, kinds)
        if segment.figure.in_loads and statement.kinds == (Kind.COUNT,) and not claim.is_firm:
            statement.kinds = (Kind.RECEIPT, Kind.COUNT)
        statement.returned = segment.has({Role.RETURNED, Role.UNUSED}) or bool(
            claim.inherits and setting.lead and setting.lead.returned
        )
        claim.doubts += own_doubts(claim) + setting.doubts_for(claim)
        if not (self.claims or setting.named_product or setting.context & COUNTED):
            claim.doubts += small_talk(claim)
        self._place(claim)
        setting.dating.date(claim)
        measure(claim, setting, self.claims[-1] if self.claims else None)
        set_mood(claim, not self.claims, setting.dating.now.date())
        if self.claims:
            relate(claim, self.claims[-1], setting.context)
            share_closing_words(claim, self.claims, setting.dating)
        has_anchor = statement.has_verb or segment.has({Role.TO_SITE}) or segment.quantity.unit
        is_clear = not segment.has(UNCLEAR) and (claim.is_firm or not claim.doubts)
        statement.anchored = (
            segment.has({Role.PRODUCT}) or setting.named_product or bool(has_anchor and is_clear)
        )
        statement.follows_delivery = self._follows_delivery(claim)
        is_tallied = setting.context & COUNTED and not setting.context & set(MOVEMENTS)
        if statement.follows_delivery or is_tallied:  # `salt came in, 110 t altogether`
            claim.doubts = [token for token in claim.doubts if token.role is not Role.TOTAL]
        statement.is_recalled = segment.has({Role.AFTER})
        if segment.has({Role.WAS, Role.AFTER}):
            statement.sequence = "first"
        elif segment.has({Role.NOW, Role.THEN}):
            statement.sequence = "last"
        return claim

    def _follows_delivery(self, claim: Claim) -> bool:
        segment, lead = claim.segment, self.setting.lead
        context = self.setting.context
        has_come = Role.RECEIPT in context or bool(
            Role.RECEIPT_NOUN in context and (context | segment.roles) & {Role.WAS, Role.GOT}
        )
        is_next = lead is not None and lead.is_heading and has_come
        looks_counted = segment.is_product_first or segment.has(COUNTED | STORES | {Role.STILL})
        is_either = claim.statement.kinds == (Kind.RECEIPT, Kind.COUNT)
        return is_next and is_either and not segment.has(HINTS - {Role.WAS}) and not looks_counted

    def _products(self, claim: Claim) -> frozenset[str]:
        if named := claim.segment.all({Role.PRODUCT}):
            common = frozenset.intersection(*(token.names for token in named))
            claim.doubts += [] if common else named
            return common or frozenset.union(*(token.names for token in named))
        if len(self.names.products) == 1:
            return self.names.products
        if claim.segment.free({Role.GOODS}):
            return frozenset()
        if unknown := claim.segment.free({Role.UNKNOWN}):
            # It may be another product, so the only one that was named is offered and not assumed.
            is_offered = len(self.mentioned) == 1 and not self._is_next_item(claim)
            claim.doubts += unknown if is_offered else []
            return next(iter(self.mentioned)) if is_offered else frozenset()
        is_alone = len(claim.segment.tokens) == 1 and not claim.segment.quantity.is_multiplied
        if is_alone and len(self.mentioned) == 1 and not self.claims:
            return next(iter(self.mentioned))  # `9275 L, that is the petrol`
        is_same_clause = self.claims and not claim.joined_by
        return self.claims[-1].statement.products if is_same_clause else self.setting.products

    def _is_next_item(self, claim: Claim) -> bool:
        """`diesel 8200, zorp 6100`: the product has had its figure."""
        is_told = claim.segment.has(VERBS - {Role.HAVE})
        return not (is_told or self.setting.named_product)

    def _kinds(self, claim: Claim, kinds: Kinds) -> Kinds:
        """`kinds` are those of its own words."""
        segment, setting, lead = claim.segment, self.setting, self.setting.lead
        is_got = kinds == (Kind.RECEIPT,) and not segment.has(set(MOVEMENTS) - {Role.GOT})
        if is_got and segment.has({Role.GOT}) and (result := self._result_kinds(claim)):
            return result
        if segment.quantity.unit == TURNOUTS and segment.roles & COUNTING == {Role.WAS}:
            return (Kind.USE, Kind.COUNT)
        if segment.is_empty and not kinds:
            return (Kind.COUNT,)
        has_come = lead is not None and lead.is_heading and Kind.RECEIPT in lead.kinds
        if has_come and claim.is_firm and not (kinds or segment.quantity.unit in _LEVELS):
            return (Kind.RECEIPT, Kind.COUNT)  # `the tanker has been, 7000 L in the tank`
        is_tallied = kinds == (Kind.COUNT,) and any(t.shade == "tallied" for t in segment.tokens)
        is_stock = segment.has({*STORES, Role.STOCK, Role.NOW, Role.TOTAL, Role.STILL})
        if has_come and is_tallied and not is_stock:
            return (Kind.RECEIPT, Kind.COUNT)  # `the clips came, I counted 3000`
        is_level = segment.quantity.unit in _LEVELS
        if claim.is_firm or lead is None or (is_level and not lead.is_firm):
            return kinds or unsaid_kinds(segment, setting.dating.now.date())
        if kinds and not (lead.is_heading and segment.roles & COUNTING == {Role.WAS}):
            # `the truck came, it has 30 t`; `received 60, and still 30 more`
            is_stock = segment.has({Role.HINT, Role.HAVE}) or Kind.RECEIPT not in lead.kinds
            is_apart = is_stock and not (lead.is_heading and Kind.RECEIPT in lead.kinds)
            is_apart &= not lead.is_heading or segment.has({Role.STILL, Role.HINT})
            is_apart &= segment.roles != {Role.QUANTITY, Role.DATE, Role.WAS}  # `Monday was 60`
            return kinds if is_apart else (*lead.kinds, Kind.COUNT)
        if segment.has({Role.TOTAL}) and self.claims and not setting.context & HAPPENED:
            return (Kind.COUNT, *lead.kinds)
        if segment.has({Role.PRODUCT}) and self._has_moved(claim):
            is_open = claim.joined_by == "and" or lead.is_heading
            return (*lead.kinds, Kind.COUNT) if is_open else (Kind.COUNT,)
        kinds = lead.passed_on(segment, claim.joined_by)
        if lead.is_heading and self._goes_on_with_the_story(claim, lead):
            kinds, setting.lead = (
                lead.kinds,
                replace(lead, is_firm=True, is_heading=False, product_first=False),
            )
        claim.inherits = Kind.COUNT not in kinds
        return kinds

    def _result_kinds(self, claim: Claim) -> Kinds:
        """What "got" tells after a measuring is its result: `recounted and got 4640`."""
        context, last = self.setting.context, self.claims[-1] if self.claims else None
        if context & COUNTED:
            is_sure = claim.joined_by == "and" or Role.DIP in context
            return (Kind.COUNT,) if is_sure else (Kind.COUNT, Kind.RECEIPT)
        if claim.joined_by != "and":
            return ()
        if last and not context and last.segment.has({Role.DIP}):
            return (Kind.COUNT, Kind.RECEIPT)
        may_have_measured = Role.PRODUCT in context and context & {Role.UNKNOWN, Role.EVENT}
        return (Kind.RECEIPT, Kind.COUNT) if may_have_measured else ()

    def _goes_on_with_the_story(self, claim: Claim, lead: Lead) -> bool:
        """`the tanker has unloaded, 9000 L of diesel`, `salted the roads, 18 t`."""
        segment, context = claim.segment, self.setting.context
        is_small = segment.size <= self.names.small_amounts.get(segment.quantity.unit, 0)
        is_a_mishap = Role.LOSS_NOUN in context and (is_small or Role.WAS in context)
        has_happened = context & HAPPENED or is_a_mishap
        is_told = len(lead.kinds) == 1 and has_happened and not context & COUNTED
        if not is_told or segment.has(STORES) or claim.joined_by not in SAME_SENTENCE:
            return False
        is_own_subject = segment.is_product_first and segment.has({Role.TOTAL})
        if (Role.WARY in context and Role.ROAD not in context) or is_own_subject:
            return False  # `went through it twice, and the clips come to 5235`
        if segment.has({Role.TOTAL}):
            return Kind.RECEIPT not in lead.kinds or Role.SEVERAL in context
        is_alone = segment.roles <= _ONLY_A_FIGURE and not segment.is_product_first
        if is_alone and is_small and Kind.RECEIPT not in lead.kinds:
            return not context & {Role.WARY, Role.UNKNOWN, *HINTS - {Role.HAVE, Role.WAS}}
        is_one_of_several = segment.is_product_first is False and len(self.names.products) > 1
        is_for_a_user = lead.kinds == (Kind.USE,) and Role.CONSUMER in context
        return segment.has({Role.EACH}) or (
            is_one_of_several and (lead.kinds == (Kind.RECEIPT,) or is_for_a_user)
        )

    def _has_moved(self, claim: Claim) -> bool:
        """`received 120, salt 620`: a product named again after its movement is counted."""
        site = claim.segment.first({Role.SITE})
        return any(
            earlier.statement.products == claim.statement.products
            and Kind.COUNT not in earlier.statement.kinds
            and (site is None or site.names == earlier.statement.sites)
            for earlier in self.claims[-100:]
            if not self.setting.context & set(MOVEMENTS)
        )

    def _place(self, claim: Claim) -> None:
        segment, statement = claim.segment, claim.statement
        named = segment.all({Role.SITE})
        source, goal = segment.first({Role.FROM_SITE}), segment.first({Role.TO_SITE})
        statement.sites = frozenset().union(*(token.names for token in named)) or self.setting.sites
        if len({token.names for token in named}) > 1:
            claim.doubts += named
        if not (source or goal):
            if statement.kinds == (Kind.TRANSFER_OUT,) and self.claims:
                statement.other_end = self.claims[-1].statement.other_end
            return
        typed = statement.kinds
        statement.kinds = as_transfers(typed, segment, self.names.own_sites)
        here, there = (source, goal) if statement.kinds == (Kind.TRANSFER_OUT,) else (goal, source)
        statement.sites = here.names if here else statement.sites
        statement.other_end = there.names if there else frozenset()
        statement.returned &= not there  # back to another site is a transfer like any other
        is_said_so = typed == (Kind.TRANSFER_OUT,) or (typed == (Kind.RECEIPT,) and there is source)
        if there and not is_said_so:
            claim.doubts.append(there)
