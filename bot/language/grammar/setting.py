"""What the words so far do to the next statement."""

from dataclasses import dataclass, field, replace

from bot.language.grammar.claims import Claim
from bot.language.grammar.clauses import Clause
from bot.language.grammar.days import Dating
from bot.language.grammar.kinds import Lead, lead_of, moved_kinds
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import (
    BRINGERS,
    COUNTED,
    COUNTING,
    MOODS,
    MOVEMENTS,
    PARTIES,
    THINGS,
    UNCLEAR,
    Role,
)
from core.stock.ledger import Kind

_OWN_TOPIC = {Role.UNKNOWN, Role.REMARK, Role.SEVERAL, Role.EVENT, Role.REFERENCE} | THINGS
_IN_A_TITLE = {Role.LABEL, Role.PERSON, *BRINGERS}
_OF_STOCK = {Role.PRODUCT, Role.LABEL, *BRINGERS, *MOVEMENTS}


@dataclass
class Setting:
    """What holds for the next statement, unless its own words say otherwise."""

    dating: Dating
    products: frozenset[str] = frozenset()
    named_product: bool = False
    sites: frozenset[str] = frozenset()
    lead: Lead | None = None
    unit: str = ""
    is_dip: bool = False
    several: Token | None = None
    context: set[Role] = field(default_factory=set)
    """The roles of the clauses without a figure since the last statement."""
    _doubts: list[Token] = field(default_factory=list)  # of every statement without a verb
    _heading: list[Token] = field(default_factory=list)  # of those with a weak one too
    _grave: list[Token] = field(default_factory=list)  # of all
    _remark: list[Token] = field(default_factory=list)  # of a figure that names nothing
    _topic: list[Token] = field(default_factory=list)  # as in `sand, 60 t left`
    _incident: list[Token] = field(default_factory=list)  # of a figure before its product
    _listed: int = 0

    def cross(self, joined_by: str) -> None:
        """An empty line ends a list, though not for certain. A condition ends with its sentence."""
        if joined_by == "\n\n" and self.lead and not self.context:
            self.lead = replace(self.lead, is_firm=False, is_heading=True)
        if joined_by in (".", "?") and all(token.role is Role.CONDITION for token in self._grave):
            self._grave = []
        self.dating.cross(joined_by)

    def take(self, clause: Clause, following: Clause | None, is_first: bool) -> None:
        """A clause without a figure: a heading, the start of a story, or a remark."""
        heads = clause.is_heading or (following is not None and "\n" in following.joined_by)
        self.context |= clause.roles
        self.several = clause.many or self.several
        self._take_names(clause, is_first)
        self.dating.take(clause, heads)
        if clause.has({Role.GOODS}) or clause.may_name_goods:
            self._topic = clause.all({Role.GOODS, Role.UNKNOWN})
        is_an_incident = clause.free({Role.THING, Role.UNIT}) and not clause.has(COUNTED)
        self._incident += clause.all({Role.EVENT, Role.SPOILT})[:1] if is_an_incident else []
        if not clause.has({Role.QUESTION}):
            self._take_verbs(clause, heads)
            self._take_doubts(clause, heads)
        if clause.has({*UNCLEAR, *MOODS, *THINGS, Role.REFERENCE, Role.EVENT}) and not clause.has(
            COUNTED
        ):
            self._remark = [] if self.lead and not self._doubts else clause.tokens

    def follow(self, claim: Claim) -> None:
        segment, statement = claim.segment, claim.statement
        if segment.has({Role.PRODUCT}):
            # After a list of products, a figure without one may be about any of them.
            is_another = statement.products != self.products
            self._listed = self._listed + is_another if claim.is_bare else 1
            self.products = statement.products if self._listed < 2 else frozenset()
        elif not statement.products:
            self.products = frozenset()
        if claim.is_firm:
            self.lead = lead_of(segment, statement.kinds, statement.returned)
            self._doubts, self._heading = [], []
        elif statement.kinds == (Kind.COUNT,):
            self.lead = None
        # What opens a list speaks of all of it: `despatch: diesel 200, petrol 800`.
        opening = [t for t in claim.doubts if t in segment.tokens and segment.before(t)]
        is_a_story = any(token.role in (Role.EVENT, *PARTIES) for token in opening)
        if opening and (segment.has({Role.PRODUCT}) or self.lead or is_a_story):
            self._doubts = opening
        self.sites, self.named_product = statement.sites, False
        self.context, self._remark, self._topic, self.several = set(), [], [], None
        self._incident = []
        self.dating.follow(claim)

    def doubts_for(self, claim: Claim) -> list[Token]:
        is_named = claim.segment.has({Role.PRODUCT})
        doubts = [*self._grave, *(() if is_named else self._topic)]
        if not claim.is_firm:
            doubts += self._heading
        if claim.is_bare or claim.segment.roles & {*COUNTING, *MOVEMENTS} == {Role.WAS}:
            doubts += self._doubts or ([] if is_named else self._remark)
        if claim.is_bare and claim.segment.is_product_first is False and not claim.inherits:
            doubts += self._incident  # `the tray fell, that's 8 housings`
        return doubts

    def _take_verbs(self, clause: Clause, heads: bool) -> None:
        kinds = moved_kinds(clause)
        is_a_trip = clause.has(THINGS - {Role.SUPPLIER}) and not heads  # `back from the ring road`
        if clause.has(MOODS) or (clause.has({Role.RETURNED}) and is_a_trip):
            return
        if kinds:
            is_plain = len(kinds) == 1 and not clause.has(_OWN_TOPIC - _IN_A_TITLE)
            is_plain &= not clause.has(COUNTED) and not clause.has({Role.HAVE, Role.WAS})
            returned = clause.has({Role.RETURNED, Role.UNUSED})
            kinds = (Kind.RECEIPT, Kind.USE) if clause.has({Role.RETURNED}) else kinds
            is_firm = clause.is_heading or (heads and is_plain)
            self.lead = Lead(kinds, True, is_firm, returned=returned)
            if heads and is_plain:
                self._doubts, self._heading, self._grave = [], [], []
        elif self.lead and self.lead.is_heading and [t.shade for t in clause.tokens] == ["tallied"]:
            self.lead = replace(self.lead, is_firm=False)  # `the truck came, we measured it, 25 t`
        elif clause.has(COUNTED) or (heads and clause.roles <= COUNTING | {Role.DATE}):
            if clause.has(COUNTING):
                self.lead, self._doubts, self._heading = None, [], []
                self.is_dip = clause.has({Role.DIP})
        elif (
            any(t.times for t in clause.all({Role.REFERENCE})) and not self.lead
        ):  # `two runs, 40 t`
            self.lead = Lead((Kind.USE,), is_heading=True, is_firm=False)
        elif (clause.has({Role.SEVERAL, *BRINGERS}) or clause.is_a_document) and not self.lead:
            self.lead = Lead((Kind.RECEIPT,), is_heading=True, is_firm=False)

    def _take_doubts(self, clause: Clause, heads: bool) -> None:
        """`delivery tomorrow, diesel 9000` and `Prices:` cast some. `snow expected` does not."""
        moods = clause.all(MOODS)
        if grave := clause.all({Role.CONDITION, Role.RETRACTION}):
            self._grave = grave
        elif clause.is_heading and moods:
            self._grave = moods
        is_of_stock = clause.has(_OF_STOCK) or not clause.has(_OWN_TOPIC)
        is_none = all(token.role is Role.NO for token in moods)  # `no delivery today, salt 455`
        doubts = moods if is_of_stock and not is_none else []
        doubts += [t for t in clause.all({Role.UNKNOWN}) if heads or not t.bound]
        if heads or len(clause.tokens) <= 2:
            doubts += clause.all(UNCLEAR - {Role.UNKNOWN})
            has_subject = self.lead or clause.has({Role.THING, Role.REMARK, Role.REFERENCE})
            doubts += [] if has_subject else clause.all(PARTIES - BRINGERS | {Role.EVENT})
        if (doubts and not clause.has({Role.COUNT, Role.DIP})) or (clause.has(UNCLEAR) and heads):
            self._doubts = [*self._doubts[-9:], *doubts]
            is_title = heads and not clause.has({Role.REMARK})
            self._heading = self._doubts if is_title or clause.has(BRINGERS) else self._heading

    def _take_names(self, clause: Clause, is_first: bool) -> None:
        is_plain = not clause.free({Role.UNKNOWN, Role.GOODS})
        products = {token.names for token in clause.all({Role.PRODUCT})}
        if products:
            self.products = products.pop() if len(products) == 1 else frozenset()
            self.named_product, self._listed = is_plain, 0
        for token in clause.tokens:
            if token.role is Role.SITE and (is_plain or is_first):
                self.sites = token.names
            elif token.role is Role.UNIT and not clause.has({*_OWN_TOPIC, Role.PRICE, *MOODS}):
                self.unit = token.mark
