"""Cuts tokens into clauses, and settles the small words whose sense lies in their neighbours."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import time
from decimal import Decimal

from bot.language.tokens import MOVEMENTS, NOUNS, Quantity, Role, Token, When
from core.conversion import PERCENT, Term

_NOTHING = Quantity(((Term(Decimal(0)),),), in_words=True)
_FULL = Quantity(((Term(Decimal(100), PERCENT),),), vague=True, in_words=True)
_BREAK_STRENGTH = ("", "and", ",", ".", "?", "\n", "\n\n")
_BREAK_OF = {**dict.fromkeys(",/|()[]", ","), **dict.fromkeys(".;!", "."), "?": "?", "\n": "\n"}
_PREPOSITIONS = (Role.TO, Role.FROM, Role.VIA, Role.AT, Role.IN)
_TIMES = (Role.DATE, Role.CLOCK, Role.NOW, Role.AT)
_LONGEST_PARTY = 3  # words


@dataclass
class Clause:
    tokens: list[Token]
    """Without the words that change nothing."""
    joined_by: str
    """The strongest break before it: one of `_BREAK_STRENGTH`."""
    is_heading: bool = False
    """It ends in a colon."""

    def has(self, roles: Collection[Role]) -> bool:
        return any(token.role in roles for token in self.tokens)


def clauses_of(tokens: list[Token]) -> Iterator[Clause]:
    pending = ""
    for run, joined_by, asks in _runs(tokens):
        pending = _stronger(pending, joined_by)
        settled = _Settler(run).settle()
        if asks:
            settled.append(Token(Role.QUESTION, run[-1].end, run[-1].end))
        if settled:
            yield Clause(settled, pending, run[-1].role is Role.COLON)
            pending = ""


def _runs(tokens: list[Token]) -> Iterator[tuple[list[Token], str, bool]]:
    """The tokens between breaks, the break before them, and whether a question mark follows."""
    run: list[Token] = []
    joined_by, has_quantity = "", False
    for token in tokens:
        opens = token.role in (Role.OPENER, Role.THEN, Role.CORRECTION) and has_quantity
        if token.role in (Role.BREAK, Role.AND, Role.BUT) or opens:
            mark = "and" if token.role is Role.AND else _BREAK_OF.get(token.mark, ",")
            if run:
                yield run, joined_by, mark == "?"
                run, joined_by, has_quantity = [], "", False
            joined_by = "\n\n" if mark == joined_by == "\n" else _stronger(joined_by, mark)
            if not opens:
                continue
        run.append(token)
        has_quantity |= token.role is Role.QUANTITY
    if run:
        yield run, joined_by, False


def _stronger(one: str, other: str) -> str:
    return max(one, other, key=_BREAK_STRENGTH.index)


class _Settler:
    """Each rule looks at one token and its neighbours, and rewrites them in place."""

    def __init__(self, run: list[Token]) -> None:
        self._tokens = [token for token in run if token.role not in (Role.GLUE, Role.COLON)]
        self._roles = {token.role for token in run}
        self._quantities = sum(token.role is Role.QUANTITY for token in run)
        self._first, self._last = run[0], run[-1]
        roles_after = [*(token.role for token in run[1:]), Role.BREAK]
        self._following = {token.start: role for token, role in zip(run, roles_after, strict=True)}

    def settle(self) -> list[Token]:
        rules = {
            **dict.fromkeys(_PREPOSITIONS, self._preposition),
            **dict.fromkeys((Role.EMPTY, Role.GONE, Role.FULL), self._state),
            **dict.fromkeys((Role.OUT_OF, Role.NO), self._lack),
            Role.ASKING: self._asking,
            Role.GREETING: self._greeting,
            Role.NEARLY: self._nearly,
            Role.AFTER: self._after,
            Role.SPAN: self._span,
        }
        for index in range(len(self._tokens)):
            if rule := rules.get(self._role(index)):
                rule(index)
        return [token for token in self._tokens if token.role is not Role.GLUE]

    def _role(self, index: int) -> Role:
        return self._tokens[index].role if 0 <= index < len(self._tokens) else Role.BREAK

    def _become(self, index: int, role: Role, quantity: Quantity | None = None) -> None:
        self._tokens[index] = replace(self._tokens[index], role=role, quantity=quantity)

    def _asking(self, index: int) -> None:
        is_first = self._tokens[index] is self._first or self._role(index - 1) is Role.GREETING
        states = self._role(index - 1) is Role.PRODUCT and self._role(index + 1) is Role.QUANTITY
        self._become(index, Role.QUESTION if is_first else Role.HINT if states else Role.GLUE)

    def _greeting(self, index: int) -> None:
        """One unknown word behind it is somebody's name, unless it can be what was counted."""
        if self._role(index + 1) is Role.UNKNOWN and self._role(index + 2) is not Role.QUANTITY:
            self._become(index + 1, Role.GLUE)
        if self._role(index + 1) is Role.ASKING:
            self._become(index + 1, Role.QUESTION)
        self._become(index, Role.GLUE)

    def _nearly(self, index: int) -> None:
        self._become(index, Role.GLUE if self._role(index + 1) is Role.QUANTITY else Role.WARY)

    def _span(self, index: int) -> None:
        self._become(index, Role.GLUE if self._role(index + 1) is Role.CLOCK else Role.WARY)

    def _after(self, index: int) -> None:
        """`620 after the delivery` is a count; `620 after receiving 120` has a receipt too."""
        if self._role(index + 1) not in NOUNS or self._quantities > 1:
            return
        following = self._following[self._tokens[index + 1].start]
        if following is Role.QUANTITY:  # `after spreading 40`, `after delivery 620`
            self._become(index, Role.WARY)
        elif not (following is Role.GLUE and self._role(index + 2) is Role.QUANTITY):
            self._become(index, Role.GLUE)
            self._become(index + 1, Role.HINT)

    def _state(self, index: int) -> None:
        """`diesel empty`, `diesel is out`, `tank full`."""
        role = self._role(index)
        if role is Role.EMPTY:
            is_stock = not self._roles & {*MOVEMENTS, Role.LABEL, Role.REFERENCE, Role.SEVERAL}
        else:
            is_stock = self._roles <= {
                *(role, Role.PRODUCT, Role.SITE, Role.VESSEL, Role.DATE, Role.NOW),
                *(Role.GLUE, Role.ASKING, Role.COLON),
            }
            is_stock &= Role.PRODUCT in self._roles
        if is_stock and self._role(index - 1) is not Role.WARY:
            self._become(index, Role.QUANTITY, _FULL if role is Role.FULL else _NOTHING)
        else:
            before = self._tokens[index - 1].quantity if index else None
            is_share = role is Role.FULL and before and before.unit == PERCENT
            self._become(index, Role.GLUE if is_share else Role.WARY)

    def _lack(self, index: int) -> None:
        """`out of salt`, `no diesel left`."""
        role, following = self._role(index), self._role(index + 1)
        is_plain = not self._quantities and not self._roles & set(MOVEMENTS)
        says_left = role is Role.OUT_OF or self._role(index + 2) is Role.COUNT
        if following is Role.PRODUCT and is_plain and says_left:
            is_nearly = self._role(index - 1) is Role.WARY
            self._become(index, *((Role.WARY,) if is_nearly else (Role.QUANTITY, _NOTHING)))
        elif role is Role.NO:
            self._become(index, Role.CORRECTION if following is Role.QUANTITY else Role.NEGATION)
        else:
            self._become(index, Role.WARY)

    def _preposition(self, index: int) -> None:
        role, following = self._role(index), self._role(index + 1)
        moves = bool(self._roles & set(MOVEMENTS))
        matters = False
        if following is Role.SITE and role in (Role.TO, Role.FROM):
            self._become(index + 1, Role.TO_SITE if role is Role.TO else Role.FROM_SITE)
        elif following is Role.QUANTITY and role is Role.AT:
            self._hour(index + 1, moves)
        elif following is Role.QUANTITY:
            matters = True
        elif following is Role.UNKNOWN and (moves or self._role(index - 1) is Role.COUNT):
            self._party(index + 1)
        elif role is Role.IN and not moves:  # `120 in today`
            matters = self._tokens[index] is self._last or following in _TIMES
        elif role in (Role.TO, Role.FROM):
            matters = not moves and not (role is Role.FROM and following is Role.DATE)
        self._become(index, Role.WARY if matters else Role.GLUE)

    def _party(self, index: int) -> None:
        """`received 120 from Acme`, `used 40 on the ring road`, `counted by Ann`."""
        is_afterwards = any(token.quantity for token in self._tokens[:index])
        for word in range(index, index + (_LONGEST_PARTY if is_afterwards else 1)):
            if self._role(word) is not Role.UNKNOWN:
                break
            self._become(word, Role.REFERENCE)

    def _hour(self, index: int, moves: bool) -> None:
        """`at 6` and `at 6.30` are times of day, except as in `salt is at 6`."""
        token = self._tokens[index]
        assert token.quantity is not None
        (number, unit), *more = token.quantity.readings[0]
        hour, minute = int(number), int(number % 1 * 100)
        is_stock = self._quantities == 1 and Role.PRODUCT in self._roles and not moves
        if not (unit or more or is_stock) and hour < 24 and minute < 60:
            when = When(clock=time(hour, minute))
            self._tokens[index] = Token(Role.CLOCK, token.start, token.end, when=when)
