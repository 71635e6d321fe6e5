"""Settles the words of a clause whose sense lies in their neighbours."""

from decimal import Decimal

from bot.language.grammar.run import Run
from bot.language.scanning.quantities import CONTAINERS
from bot.language.scanning.tokens import Quantity, Token
from bot.language.vocabulary.roles import (
    COUNTED,
    COUNTING,
    HAPPENED,
    HINTS,
    MOVEMENTS,
    MOVING,
    NOUNS,
    PREPOSITIONS,
    STORES,
    THINGS,
    VERBS,
    Role,
)
from core.stock.conversion import CENTIMETRES_IN, PERCENT, Term
from core.terms.units import PIECES

_NOTHING = Quantity(((Term(Decimal(0)),),), in_words=True)
_FULL = Quantity(((Term(Decimal(100), PERCENT),),), vague=True, in_words=True)
_OF_A_STATE = STORES | HINTS | COUNTED | PREPOSITIONS | {Role.PRODUCT, Role.SITE, Role.DATE}
_OF_A_STATE |= {Role.CLOCK, Role.COPULA, Role.GLUE, Role.SORT, Role.GREETING, Role.PERSON}
_OF_A_STATE |= {Role.TOTAL, Role.EMPTY, Role.GONE, Role.OUT, Role.REMARK}
_TAKEN = {Role.USE: Role.USE, Role.USE_NOUN: Role.USE, Role.LOSS: Role.LOSS}
_PACKED = (Role.IN, Role.ON, Role.VIA)
_OUT_OF = (Role.OF, Role.FROM, Role.ON)
_LAST_HOUR, _SMALLEST_BOX = 24, 25
_NOT_STOCK = THINGS | NOUNS | {Role.REMARK, Role.MEASURE, Role.EVENT}


def settle(clause: Run) -> None:
    _Settler(clause).settle()


class _Settler:
    """Each rule looks at one token and its neighbours, and rewrites them in place."""

    def __init__(self, clause: Run) -> None:
        self._tokens, self._role, self._roles = clause.tokens, clause.role, clause.roles
        self._clause, self._quantities = clause, len(clause.all({Role.QUANTITY}))

    def settle(self) -> None:
        rules = {
            **dict.fromkeys((Role.EMPTY, Role.GONE, Role.FULL, Role.OUT), self._state),
            Role.OUT_OF: self._out_of,
            Role.NO: self._no,
            Role.COPULA: self._copula,
            Role.GREETING: self._greeting,
            Role.NEARLY: self._nearly,
            Role.AFTER: self._after,
            Role.SINCE: self._since,
            Role.WHEN: self._when,
            Role.SORT: self._sort,
            Role.MEASURE: self._measure,
            Role.METER: self._meter,
            Role.ORDERED: self._ordered,
            Role.PLAN: self._had_to,
            Role.QUANTITY: self._figure,
            Role.TOOK: self._filled,
        }
        for index, token in enumerate(self._tokens):
            if rule := rules.get(token.role):
                rule(index, token)

    def _past(self, index: int, roles: set[Role] | frozenset[Role]) -> int:
        while self._role(index) in roles:
            index += 1
        return index

    def _copula(self, index: int, token: Token) -> None:
        states = self._role(index - 1) in (Role.PRODUCT, *STORES) and self._quantities
        token.role = Role.HAVE if states else Role.GLUE

    def _greeting(self, index: int, token: Token) -> None:
        """One unknown word behind it is somebody's name, unless it can be what was counted."""
        is_last = self._role(index + 2) is Role.BREAK
        if self._role(index + 1) is Role.UNKNOWN and (is_last or self._tokens[index + 1].is_proper):
            is_counted = self._role(index + 2) is Role.QUANTITY
            self._tokens[index + 1].role = Role.UNKNOWN if is_counted else Role.GLUE
        token.role = Role.GLUE

    def _nearly(self, index: int, token: Token) -> None:
        token.role = Role.GLUE if self._role(index + 1) is Role.QUANTITY else Role.WARY

    def _since(self, index: int, token: Token) -> None:
        """`used 40 since Friday` is not one day's use."""
        following = self._tokens[index + 1] if index + 1 < len(self._tokens) else token
        figure = following.quantity.readings[0][0] if following.quantity else None
        if figure and not figure.unit and figure.number < _LAST_HOUR and self._quantities > 1:
            following.role, following.quantity = Role.CLOCK, None
            self._quantities -= 1
        is_today = following.role in (Role.CLOCK, Role.THING, Role.EVENT) or (
            following.when is not None and following.when.is_today
        )
        token.role = Role.GLUE if is_today else Role.PERIOD

    def _when(self, index: int, token: Token) -> None:
        token.role = Role.ON if self._roles & (MOVING | COUNTED) else Role.WARY
        token.role = token.role if self._quantities else Role.GLUE

    def _sort(self, index: int, token: Token) -> None:
        """`petrol 95`. By itself, `petrol` may be something that is not kept here."""
        near = [t for t in self._tokens[max(0, index - 2) : index + 3] if t.role is Role.PRODUCT]
        is_another = token.names and not any(token.names & product.names for product in near)
        token.role = Role.GLUE if near and not is_another else Role.GOODS

    def _meter(self, index: int, token: Token) -> None:
        """`sold 2655 by the meter`. Without such a verb, the figure may be the meter's own."""
        is_its_own = (self._role(index + 1), self._role(index + 2)) == (Role.OF, Role.USE_NOUN)
        is_told = self._roles & HAPPENED or (Role.USE_NOUN in self._roles and not is_its_own)
        token.role = Role.REMARK if is_told else Role.WARY

    def _measure(self, index: int, token: Token) -> None:
        """`10 cm of snow`, `40 L of water`."""
        before = index - 1 - (self._role(index - 1) is Role.OF)
        for at, other in enumerate(self._tokens):
            is_depth = other.quantity is not None and other.quantity.unit in CENTIMETRES_IN
            is_its_own = at == before and not token.after_glue and Role.PRODUCT not in self._roles
            is_deep = is_depth and (at == before or not self._roles & {Role.PRODUCT, *STORES})
            is_deep |= is_depth and index < at and self._role(index + 1) is Role.IN
            if other.role is Role.QUANTITY and (is_deep or is_its_own):
                other.role = Role.REFERENCE if is_deep or not self._roles & VERBS else other.role
                token.role = Role.GOODS if other.role is Role.QUANTITY else Role.REMARK
                return
        token.role = Role.REMARK

    def _ordered(self, index: int, token: Token) -> None:
        """`the 90 t that we ordered has arrived`."""
        if self._role(index - 1) in (Role.VIA, Role.ON) and self._roles & {Role.USE, Role.LOSS}:
            token.role = Role.LABEL  # `used 260 for an order`
            return
        self._set_the_order_aside(index)
        has_come = self._roles & {Role.RECEIPT, Role.CAME} and self._quantities <= 1
        if has_come and Role.FROM not in self._roles:
            is_paper = (self._role(index + 1), self._role(index + 2)) == (Role.VIA, Role.QUANTITY)
            token.role = Role.LABEL if is_paper else Role.GLUE  # `received an order for 500`
            self._clause.disown_days(index)

    def _set_the_order_aside(self, index: int) -> None:
        """`56 t of the 200 that we ordered`."""
        at = index - 1
        while self._role(at) in (Role.PRODUCT, Role.WAS, Role.HAVE):
            at -= 1
        link = at - 1
        if self._role(index - 1) in _OUT_OF:  # `of the ordered 200`
            link, at = index - 1, index + 1
        is_whole = self._role(at) is Role.QUANTITY and self._role(link) in _OUT_OF
        if is_whole and self._quantities == 2 and self._roles & {Role.RECEIPT, Role.CAME}:
            self._tokens[link].role = self._tokens[at].role = Role.GLUE
            self._tokens[at].quantity, self._quantities = None, 1
            self._roles -= {Role.FROM}

    def _had_to(self, index: int, token: Token) -> None:
        """A "have" before it, or a day that is past, tells "had to use" from "must use"."""
        days = (t.when for t in self._tokens if t.role is Role.DATE and t.when)
        is_past = any(not day.tenseless and (day.clock or not day.is_today) for day in days)
        is_next = self._role(index + 1) in _TAKEN
        is_perfect = any(t.role is Role.HAVE for t in self._tokens[:index])
        is_must = token.shade == "must" and is_next and (is_past or is_perfect)
        is_only = sum(t.role is Role.PLAN for t in self._tokens) == 1
        if is_only and (is_must or (token.shade == "had_to" and self._roles & set(_TAKEN))):
            token.role = Role.GLUE
            for verb in self._tokens[index:]:
                verb.role = _TAKEN.get(verb.role, verb.role)

    def _filled(self, index: int, token: Token) -> None:
        """`the shed is 70% filled`."""
        before = self._tokens[index - 1].quantity if index else None
        if self._role(index + 1) is Role.AT and self._role(index + 2) is Role.QUANTITY:
            before = self._tokens[index + 2].quantity
        if before and before.unit == PERCENT and self._roles & STORES:
            token.role = Role.HINT

    def _figure(self, index: int, token: Token) -> None:
        self._temperature(index, token)
        self._boxes(index, token)
        self._packing(index, token)

    def _packing(self, index: int, token: Token) -> None:
        """`2000 clips came in 4 boxes`, `on 2 pallets we took 480 housings`."""
        is_packed = token.quantity is not None and token.quantity.unit in CONTAINERS
        others = [t.quantity for t in self._tokens if t.quantity and t is not token]
        is_told = len(others) == 1 and others[0].unit not in CONTAINERS
        is_told &= Role.EACH not in self._roles and bool(self._roles & HAPPENED)
        if is_packed and is_told and self._role(index - 1) in _PACKED:
            token.role, token.quantity = Role.REFERENCE, None
            self._quantities -= 1

    def _boxes(self, index: int, token: Token) -> None:
        """`4 boxes of clips at 500`."""
        link = self._past(index + 1, {Role.OF, Role.PRODUCT})
        link -= self._role(link - 1) is Role.OF
        is_linked = self._role(link) in (Role.OF, Role.AT) and self._role(link - 1) is Role.PRODUCT
        content = self._tokens[link + 1] if is_linked and link + 1 < len(self._tokens) else token
        boxes, each = token.quantity, content.quantity
        if not (boxes and each and boxes.unit == "boxes" and each.unit in ("", PIECES)):
            return
        if each.readings[0][0].number >= _SMALLEST_BOX and not (boxes.vague or each.vague):
            times = boxes.readings[0][0].number
            totals = tuple((Term(a[0].number * times, each.unit),) for a in each.readings)
            token.quantity, content.quantity = Quantity(totals, is_multiplied=True), None
            content.role = self._tokens[link].role = Role.GLUE
            self._quantities -= 1

    def _temperature(self, index: int, token: Token) -> None:
        """`it was -5 last night`."""
        is_cold = token.quantity and token.quantity.sign == "-" and not token.quantity.unit
        is_stock = self._roles & {Role.PRODUCT, *COUNTED, *MOVEMENTS} and self._quantities == 1
        is_stock = is_stock or self._role(index + 1) in MOVEMENTS
        is_named = Role.PRODUCT in (self._role(index - 1), self._role(index + 1))
        if is_cold and not (is_stock or is_named) and len(self._tokens) > 1:
            token.role = Role.REFERENCE

    def _after(self, index: int, token: Token) -> None:
        """`620 after the delivery` is a count; `620 after receiving 120` has a receipt too."""
        noun = self._past(index + 1, {Role.DATE, Role.ADJECTIVE, Role.REMARK, Role.PRODUCT})
        is_movement = self._role(noun) in NOUNS | HAPPENED | {Role.POURED}
        if not is_movement or self._quantities > 1:
            token.role = Role.AFTER if is_movement or self._quantities > 1 else Role.ON
            if self._role(noun) is Role.ROAD:  # `420 after the morning run`
                self._tokens[noun].role = Role.REMARK
            day = self._tokens[-1].when if len(self._tokens) == index + 2 else None
            is_ahead = day and day.tenseless and not day.days[1:]  # `200 left after tonight`
            if not (is_movement or self._roles & MOVING or is_ahead):
                self._drop_its_day(index, noun)  # `after yesterday's storm we have 420`
            return
        is_its_product = self._role(noun) in HAPPENED and not self._roles & HINTS
        figure = noun + 1 + (is_its_product and self._role(noun + 1) is Role.PRODUCT)
        is_its_figure = self._role(figure) is Role.QUANTITY and not self._roles & COUNTED
        if is_its_figure or self._role(noun + 1) is Role.OF is not self._role(noun + 2):
            is_dated = self._role(noun + 2) in (Role.DATE, Role.PRODUCT)
            if is_its_figure or not is_dated:  # `after spreading 40`, `after a delivery of 120`
                token.role = Role.WARY if is_its_figure else Role.AFTER
                return
        self._drop_its_day(index, noun)
        token.role, self._tokens[noun].role = Role.GLUE, Role.HINT

    def _drop_its_day(self, index: int, noun: int) -> None:
        token = self._tokens[index]
        for at in (*range(index + 1, noun), noun + 1, noun + 2, index - 1):
            is_near = at != noun + 2 or self._role(noun + 1) is Role.OF
            if self._role(at) is Role.DATE and is_near and (at > index or token.start == token.end):
                self._tokens[at].role = Role.GLUE  # the day of the delivery, not of the count

    def _state(self, index: int, token: Token) -> None:
        """`diesel empty`, `diesel is out`, `tank full`."""
        role = token.role
        is_split = (self._role(index + 1), self._role(index + 2)) == (Role.PRODUCT, Role.QUANTITY)
        if token.shade == "spent" and is_split and self._tokens[index + 2].after_glue:
            is_its_own = self._role(index - 1) is not Role.PRODUCT and not self._roles & COUNTING
            token.role = Role.USE if is_its_own else Role.WARY
            return
        is_stock = self._roles <= _OF_A_STATE | {role} and self._role(index - 1) is not Role.WARY
        if role is Role.EMPTY:  # also in a list: `diesel empty g95 5200`
            is_named = self._role(index - 1) is Role.PRODUCT and not self._roles & set(MOVEMENTS)
            is_stock = is_stock or (is_named and self._role(index + 1) is not Role.QUANTITY)
        else:
            is_stock &= Role.PRODUCT in self._roles and not self._roles & {Role.COUNT, Role.DIP}
        before = self._tokens[index - 1].quantity if index else None
        if before and before.in_words and not before.readings[0][0].number:
            token.role = Role.GLUE  # said twice
        elif is_stock:
            token.role, token.quantity = Role.QUANTITY, _FULL if role is Role.FULL else _NOTHING
        elif role is Role.FULL:
            is_share = any(t.quantity and t.quantity.unit == PERCENT for t in self._tokens)
            token.role = Role.GLUE if is_share else Role.ADJECTIVE
        elif role is not Role.OUT:
            token.role = Role.WARY if self._quantities else Role.EVENT

    def _out_of(self, index: int, token: Token) -> None:
        """`out of salt`, and `took 40 out of the shed`."""
        following = self._role(self._past(index + 1, {Role.SORT, Role.OF, Role.HAVE, Role.HINT}))
        is_plain = self._roles <= _OF_A_STATE | {Role.OUT_OF, Role.NO}
        if (following is Role.PRODUCT or self._role(index - 1) is Role.PRODUCT) and is_plain:
            token.role, token.quantity = Role.QUANTITY, _NOTHING
        elif self._quantities:
            token.role = Role.FROM if following in (*STORES, Role.STOCK) else Role.WARY
        else:
            token.role = Role.NO

    def _no(self, index: int, token: Token) -> None:
        """`no diesel left`, `no problems`, `no, 130`."""
        following = self._past(index + 1, {Role.OF, Role.ADJECTIVE, Role.SORT})
        if self._role(following) is Role.QUANTITY:
            token.role = Role.CORRECTION if following == index + 1 == 1 else Role.NEGATION
        elif not self._quantities and (
            self._roles & {Role.COUNT, Role.STILL} or Role.DATE not in self._roles
        ):
            self._out_of(index, token)
            token.loose = not self._roles & {Role.COUNT, Role.STILL}
        elif self._role(following) in _NOT_STOCK and self._quantities:
            rest = self._role(self._past(following + 1, PREPOSITIONS))
            is_denied = self._role(following) in NOUNS | THINGS and rest is Role.QUANTITY
            if not is_denied and not self._roles & HAPPENED - {Role.USE}:
                token.role = self._tokens[following].role = Role.GLUE
            elif self._role(following) is Role.REMARK:
                token.role = Role.GLUE
