"""Binds what stands behind a preposition to it, and then drops the preposition."""

from datetime import time

from bot.language.grammar.run import Run
from bot.language.scanning.tokens import Token, When
from bot.language.vocabulary.roles import (
    COUNTED,
    COUNTING,
    HAPPENED,
    HINTS,
    MOODS,
    MOVING,
    NOMINAL,
    NOUNS,
    PREPOSITIONS,
    STORES,
    THINGS,
    Role,
)
from core.stock.conversion import PERCENT

_MODIFIERS = {Role.ADJECTIVE, Role.REMARK, Role.DATE, Role.SPOILT, Role.REFERENCE}
_BOUND = NOMINAL | _MODIFIERS | {Role.UNKNOWN, Role.SEVERAL, Role.EVENT, Role.CLOCK, Role.UNIT}
_CHANGING = {Role.CHANGED, Role.FILLED, Role.POURED}
_GIVING = {Role.TRANSFER, Role.TOOK, Role.POURED, Role.RETURNED}
_TIMES = (Role.BREAK, Role.DATE, Role.CLOCK, Role.NOW, Role.AT)
_A_LOAD_IN = [Role.CARRIER, Role.IN, Role.PRODUCT, Role.QUANTITY]
_FEW = 20
_YEARS = range(2015, 2050)
_LONGEST_PHRASE = 4  # tokens


def bind(clause: Run) -> None:
    binder = _Binder(clause)
    for index, token in enumerate(clause.tokens):
        if token.role in PREPOSITIONS:
            token.role = binder.settled(index, token.role)


class _Binder:
    def __init__(self, clause: Run) -> None:
        self._clause, self._tokens, self._role = clause, clause.tokens, clause.role
        self._roles, self._quantities = clause.roles, len(clause.all({Role.QUANTITY}))
        self._moves = bool(self._roles & MOVING)

    def settled(self, index: int, role: Role) -> Role:
        """What is left of the preposition."""
        site = index + 1 + (self._role(index + 1) is Role.PREMISES)
        if self._role(site) is Role.SITE:
            self._site(self._tokens[site], role)
        elif self._role(index + 1) is Role.QUANTITY:
            return self._figure(index, role)
        elif role is Role.IN and self._role(index + 1) in _TIMES and not self._moves:
            return self._bare_in(index)
        elif role is Role.IN and index == 1 and self._has_come_with_a_product():
            return Role.RECEIPT
        elif self._role(index + 1) is Role.PRODUCT:
            is_its_store = self._role(index + 2) is Role.VESSEL  # `in the diesel tank`
            for token in self._tokens[index + 1 : index + 2 + is_its_store]:
                token.bound = role
        elif self._role(index + 1) in _BOUND:
            self._phrase(index, role)
        elif self._role(index + 1) is Role.BREAK and role in (Role.TO, Role.FROM, Role.VIA):
            is_told = self._roles & (MOVING | COUNTED) or not self._quantities
            return Role.GLUE if is_told else Role.WARY
        return Role.GLUE

    def _has_come_with_a_product(self) -> bool:
        """`tanker in diesel 9000`."""
        return [token.role for token in self._tokens] == _A_LOAD_IN

    def _site(self, site: Token, role: Role) -> None:
        is_given = role in (Role.AT, Role.VIA, Role.IN) and Role.TRANSFER in self._roles
        is_had = role is Role.OF and self._roles & {Role.RECEIPT, Role.CAME, Role.GOT, *_GIVING}
        if role is Role.TO or is_given:
            site.role = Role.TO_SITE
        elif role is Role.FROM or is_had or (role is Role.AT and Role.TOOK in self._roles):
            site.role = Role.FROM_SITE
        else:
            site.bound = role

    def _phrase(self, index: int, role: Role) -> None:
        """Up to its noun. Past the figure, unknown words behind that noun belong to it too."""
        is_late = any(token.quantity for token in self._tokens[:index])
        has_noun = False
        for token in self._tokens[index + 1 : index + 1 + _LONGEST_PHRASE]:
            if token.role not in _BOUND or (has_noun and token.after_glue):
                break
            is_more = token.role in THINGS | STORES or (token.role is Role.UNKNOWN and is_late)
            if has_noun and not (is_more or token.is_proper or token.role is Role.ADJECTIVE):
                break
            token.bound, token.shade = role, self._tokens[index].shade or token.shade
            has_noun |= token.role not in _MODIFIERS or token.role is Role.DATE

    def _figure(self, index: int, role: Role) -> Role:
        figure = self._tokens[index + 1]
        assert figure.quantity is not None
        figure.bound = role
        is_small = not figure.quantity.unit and figure.quantity.readings[0][0].number < _FEW
        is_counted = self._role(index + 2) is Role.PRODUCT and self._quantities == 1
        if role is Role.OF and is_small and not is_counted and self._role(index - 1) is Role.THING:
            figure.role = Role.REFERENCE  # `le pistolet de la 4`
            return Role.GLUE
        is_each = self._role(index + 2) is Role.EACH and role in (Role.AT, Role.VIA)
        if is_each and (self._quantities > 1 or Role.SEVERAL in self._roles):
            return Role.GLUE  # `3 loads came at 28 t each`
        if (
            role in (Role.AT, Role.ON)
            and not (is_counted and role is Role.ON)
            and self._is_hour(figure)
        ):
            return Role.GLUE
        if role in (Role.TO, Role.AT) and self._is_new_level(index, role):
            return Role.COUNT
        if role is Role.IN:
            return self._in_a_figure(index)
        if role is Role.AT and self._moves and self._quantities > 1 and not figure.quantity.unit:
            if self._role(index + 2) is Role.AFTER:
                return Role.COUNT  # `diesel at 17,100 after a 7,500 drop`
            if self._role(index - 1) not in (*COUNTING, *STORES):
                figure.role = Role.REFERENCE  # a price
        elif role in (Role.AT, Role.ON):  # `stands at 420`, `staat op 420`
            is_level = bool(self._roles & COUNTING) or (role is Role.AT and not self._moves)
            is_level |= bool(figure.quantity.unit and self._roles & STORES)
            is_level |= figure.quantity.unit == PERCENT
            is_level |= self._role(index - 1) is Role.PRODUCT and not self._moves
            return Role.GLUE if is_level else Role.WARY
        elif role is Role.VIA:  # `came with 30 t`, unlike `enough for 30 t`
            is_first = self._clause.first({Role.QUANTITY}) is figure
            is_brought = self._moves or self._role(index - 1) is Role.TOTAL
            is_held = self._tokens[index].shade == "with" and self._roles & (COUNTED | STORES)
            is_level = bool(is_held) or figure.quantity.unit == PERCENT  # `with 580 t in stock`
            return Role.GLUE if (is_brought or is_level) and is_first else Role.WARY
        elif role is Role.TO and self._roles & COUNTED and self._quantities == 1:
            return Role.WARY if self._moves else Role.GLUE  # `the count comes out to 420`
        return Role.WARY if role in (Role.TO, Role.FROM) else Role.GLUE

    def _is_new_level(self, index: int, role: Role) -> bool:
        """`dropped to 300` and `filled up to 600` say what is there, not what moved."""
        verbs = self._clause.all(_CHANGING)
        if not verbs or (role is Role.AT and verbs[0].role is Role.POURED):
            return False
        if self._quantities == 1:
            for verb in verbs:
                verb.role = Role.GLUE
        return True

    def _in_a_figure(self, index: int) -> Role:
        """`salt in 75` is a delivery, and `in 2021` a time."""
        figure = self._tokens[index + 1]
        assert figure.quantity is not None
        is_year = not figure.quantity.unit and figure.quantity.readings[0][0].number in _YEARS
        if is_year and self._quantities > 1:
            figure.role = Role.PERIOD
            return Role.GLUE
        before = self._role(index - 1)
        came = self._tokens[index - 1]
        is_a_load = before is Role.CARRIER or (came.quantity and came.quantity.unit == "loads")
        if is_a_load and index == 1 and not self._moves:  # `tanker in 9000`, `2 loads in 29 t each`
            return Role.RECEIPT
        if before is Role.BREAK and len(self._tokens) == 2:
            return Role.RECEIPT
        if before in (Role.PRODUCT, Role.BREAK, Role.DATE) and not self._roles & HINTS:
            is_listed = before is not Role.BREAK or figure.quantity.unit or self._quantities > 1
            return Role.RECEIPT if is_listed or self._tokens[index].heads else Role.WARY
        return Role.GLUE if self._roles & (COUNTED | HAPPENED | NOUNS | HINTS) else Role.WARY

    def _bare_in(self, index: int) -> Role:
        """`we had 120 in today` is a delivery, but `we have 120 in` may not be."""
        if self._roles & (COUNTED | STORES | {Role.HINT}):
            return Role.GLUE
        before = self._tokens[index - 1].quantity if index else None
        is_plain = not self._roles & HINTS or (before is not None and before.unit == "loads")
        is_plain |= self._roles & HINTS == {Role.WAS} and self._role(index + 1) is Role.DATE
        comes_in = is_plain and self._role(index - 1) in (Role.QUANTITY, Role.PRODUCT)
        if self._quantities:
            return Role.RECEIPT if comes_in else Role.WARY
        rest = index + 1 + (self._role(index + 1) is Role.DATE)  # `two artics in today`
        is_last = self._role(rest) is Role.BREAK and not self._roles & set(MOODS)
        return Role.CAME if is_last else Role.GLUE

    def _is_hour(self, figure: Token) -> bool:
        """`at 6` and `at 6.30` are times of day, except as in `salt is at 6`."""
        assert figure.quantity is not None
        (number, unit), *more = figure.quantity.readings[0]
        hour, minute = int(number), int(number % 1 * 100)
        is_stock = self._quantities == 1 and Role.PRODUCT in self._roles and not self._moves
        is_stock &= figure.shade != "hour"
        if unit or more or is_stock or hour >= 24 or minute >= 60:
            return False
        figure.role, figure.quantity, figure.when = Role.CLOCK, None, When(clock=time(hour, minute))
        self._quantities -= 1
        return True
