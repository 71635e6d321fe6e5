"""Words that say that there is nothing, or no room: `empty`, `no diesel left`, `full`."""

from decimal import Decimal

from bot.language.grammar.small_words.neighbours import Neighbours
from bot.language.scanning.tokens import Quantity, Token
from bot.language.vocabulary.roles import (
    COUNTED,
    COUNTING,
    HAPPENED,
    HINTS,
    MOVEMENTS,
    NOUNS,
    PREPOSITIONS,
    STORES,
    THINGS,
    Role,
)
from core.stock.conversion import PERCENT, Term

_NOTHING = Quantity(((Term(Decimal(0)),),), in_words=True)
_FULL = Quantity(((Term(Decimal(100), PERCENT),),), vague=True, in_words=True)
_OF_A_STATE = STORES | HINTS | COUNTED | PREPOSITIONS | {Role.PRODUCT, Role.SITE, Role.DATE}
_OF_A_STATE |= {Role.CLOCK, Role.COPULA, Role.GLUE, Role.SORT, Role.GREETING, Role.PERSON}
_OF_A_STATE |= {Role.TOTAL, Role.EMPTY, Role.GONE, Role.OUT, Role.REMARK}
_NOT_STOCK = THINGS | NOUNS | {Role.REMARK, Role.MEASURE, Role.EVENT}


def state(near: Neighbours, index: int, token: Token) -> None:
    """`diesel empty`, `diesel is out`, `tank full`."""
    role = token.role
    is_split = (near.role(index + 1), near.role(index + 2)) == (Role.PRODUCT, Role.QUANTITY)
    if token.shade == "spent" and is_split and near.tokens[index + 2].after_glue:
        is_its_own = near.role(index - 1) is not Role.PRODUCT and not near.roles & COUNTING
        token.role = Role.USE if is_its_own else Role.WARY
        return
    is_stock = near.roles <= _OF_A_STATE | {role} and near.role(index - 1) is not Role.WARY
    if role is Role.EMPTY:  # also in a list: `diesel empty g95 5200`
        is_named = near.role(index - 1) is Role.PRODUCT and not near.roles & set(MOVEMENTS)
        is_stock = is_stock or (is_named and near.role(index + 1) is not Role.QUANTITY)
    else:
        is_stock &= Role.PRODUCT in near.roles and not near.roles & {Role.COUNT, Role.DIP}
    before = near.tokens[index - 1].quantity if index else None
    if before and before.in_words and not before.readings[0][0].number:
        token.role = Role.GLUE  # said twice
    elif is_stock:
        token.role, token.quantity = Role.QUANTITY, _FULL if role is Role.FULL else _NOTHING
    elif role is Role.FULL:
        is_share = any(t.quantity and t.quantity.unit == PERCENT for t in near.tokens)
        token.role = Role.GLUE if is_share else Role.ADJECTIVE
    elif role is not Role.OUT:
        token.role = Role.WARY if near.quantities else Role.EVENT


def out_of(near: Neighbours, index: int, token: Token) -> None:
    """`out of salt`, and `took 40 out of the shed`."""
    following = near.role(near.past(index + 1, {Role.SORT, Role.OF, Role.HAVE, Role.HINT}))
    is_plain = near.roles <= _OF_A_STATE | {Role.OUT_OF, Role.NO}
    if (following is Role.PRODUCT or near.role(index - 1) is Role.PRODUCT) and is_plain:
        token.role, token.quantity = Role.QUANTITY, _NOTHING
    elif near.quantities:
        token.role = Role.FROM if following in (*STORES, Role.STOCK) else Role.WARY
    else:
        token.role = Role.NO


def no(near: Neighbours, index: int, token: Token) -> None:
    """`no diesel left`, `no problems`, `no, 130`."""
    following = near.past(index + 1, {Role.OF, Role.ADJECTIVE, Role.SORT})
    if near.role(following) is Role.QUANTITY:
        token.role = Role.CORRECTION if following == index + 1 == 1 else Role.NEGATION
    elif not near.quantities and (
        near.roles & {Role.COUNT, Role.STILL} or Role.DATE not in near.roles
    ):
        out_of(near, index, token)
        token.loose = not near.roles & {Role.COUNT, Role.STILL}
    elif near.role(following) in _NOT_STOCK and near.quantities:
        rest = near.role(near.past(following + 1, PREPOSITIONS))
        is_denied = near.role(following) in NOUNS | THINGS and rest is Role.QUANTITY
        if not is_denied and not near.roles & HAPPENED - {Role.USE}:
            token.role = near.tokens[following].role = Role.GLUE
        elif near.role(following) is Role.REMARK:
            token.role = Role.GLUE


def filled(near: Neighbours, index: int, token: Token) -> None:
    """`the shed is 70% filled`."""
    before = near.tokens[index - 1].quantity if index else None
    if near.role(index + 1) is Role.AT and near.role(index + 2) is Role.QUANTITY:
        before = near.tokens[index + 2].quantity
    if before and before.unit == PERCENT and near.roles & STORES:
        token.role = Role.HINT


def copula(near: Neighbours, index: int, token: Token) -> None:
    states = near.role(index - 1) in (Role.PRODUCT, *STORES) and near.quantities
    token.role = Role.HAVE if states else Role.GLUE
