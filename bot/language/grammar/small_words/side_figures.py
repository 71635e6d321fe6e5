"""Figures that are not the one reported: the snow, the packing, what was ordered."""

from bot.language.grammar.small_words.neighbours import Neighbours
from bot.language.scanning.quantities import CONTAINERS, with_unit
from bot.language.scanning.tokens import Quantity, Token
from bot.language.vocabulary.roles import (
    COUNTED,
    COUNTING,
    HAPPENED,
    MOVEMENTS,
    STORES,
    VERBS,
    Role,
)
from core.stock.conversion import CENTIMETRES_IN, Term
from core.terms.units import PIECES

_PACKED = (Role.IN, Role.ON, Role.VIA)
_OUT_OF = (Role.OF, Role.FROM, Role.ON)
_SMALLEST_BOX = 25


def beside_another(near: Neighbours, index: int, token: Token) -> None:
    _temperature(near, index, token)
    _boxes(near, index, token)
    _packing(near, index, token)
    _whole(near, index, token)


def _whole(near: Neighbours, index: int, token: Token) -> None:
    """`8000 of 14000 delivered`."""
    if not (near.role(index - 1) is Role.OF and near.role(index - 2) is Role.QUANTITY):
        return
    part, whole = near.tokens[index - 2].quantity, token.quantity
    if not (part and whole and near.role(near.past(index + 1, {Role.PRODUCT})) is Role.RECEIPT):
        return
    is_part = _SMALLEST_BOX < part.readings[0][0].number < whole.readings[0][0].number
    if is_part and part.unit in ("", whole.unit) and not near.roles & COUNTING:
        near.tokens[index - 2].quantity = with_unit(part, whole.unit)
        near.tokens[index - 1].role = token.role = Role.GLUE
        token.quantity, near.quantities = None, near.quantities - 1


def _packing(near: Neighbours, index: int, token: Token) -> None:
    """`2000 clips came in 4 boxes`, `on 2 pallets we took 480 housings`."""
    is_packed = token.quantity is not None and token.quantity.unit in CONTAINERS
    others = [t.quantity for t in near.tokens if t.quantity and t is not token]
    is_told = len(others) == 1 and others[0].unit not in CONTAINERS
    is_told &= Role.EACH not in near.roles and bool(near.roles & HAPPENED)
    if is_packed and is_told and near.role(index - 1) in _PACKED:
        token.role, token.quantity = Role.REFERENCE, None
        near.quantities -= 1


def _boxes(near: Neighbours, index: int, token: Token) -> None:
    """`4 boxes of clips at 500`."""
    link = near.past(index + 1, {Role.OF, Role.PRODUCT})
    link -= near.role(link - 1) is Role.OF
    is_linked = near.role(link) in (Role.OF, Role.AT) and near.role(link - 1) is Role.PRODUCT
    content = near.tokens[link + 1] if is_linked and link + 1 < len(near.tokens) else token
    boxes, each = token.quantity, content.quantity
    if not (boxes and each and boxes.unit == "boxes" and each.unit in ("", PIECES)):
        return
    if each.readings[0][0].number >= _SMALLEST_BOX and not (boxes.vague or each.vague):
        times = boxes.readings[0][0].number
        totals = tuple((Term(a[0].number * times, each.unit),) for a in each.readings)
        token.quantity, content.quantity = Quantity(totals, is_multiplied=True), None
        content.role = near.tokens[link].role = Role.GLUE
        near.quantities -= 1


def _temperature(near: Neighbours, index: int, token: Token) -> None:
    """`it was -5 last night`."""
    is_cold = token.quantity and token.quantity.sign == "-" and not token.quantity.unit
    is_stock = near.roles & {Role.PRODUCT, *COUNTED, *MOVEMENTS} and near.quantities == 1
    is_stock = is_stock or near.role(index + 1) in MOVEMENTS
    is_named = Role.PRODUCT in (near.role(index - 1), near.role(index + 1))
    if is_cold and not (is_stock or is_named) and len(near.tokens) > 1:
        token.role = Role.REFERENCE


def measure(near: Neighbours, index: int, token: Token) -> None:
    """`10 cm of snow`, `40 L of water`."""
    before = index - 1 - (near.role(index - 1) is Role.OF)
    for at, other in enumerate(near.tokens):
        is_depth = other.quantity is not None and other.quantity.unit in CENTIMETRES_IN
        is_its_own = at == before and not token.after_glue and Role.PRODUCT not in near.roles
        is_deep = is_depth and (at == before or not near.roles & {Role.PRODUCT, *STORES})
        is_deep |= is_depth and index < at and near.role(index + 1) is Role.IN
        if other.role is Role.QUANTITY and (is_deep or is_its_own):
            other.role = Role.REFERENCE if is_deep or not near.roles & VERBS else other.role
            token.role = Role.GOODS if other.role is Role.QUANTITY else Role.REMARK
            return
    token.role = Role.REMARK


def meter(near: Neighbours, index: int, token: Token) -> None:
    """`sold 2655 by the meter`. Without such a verb, the figure may be the meter's own."""
    is_its_own = (near.role(index + 1), near.role(index + 2)) == (Role.OF, Role.USE_NOUN)
    is_told = near.roles & HAPPENED or (Role.USE_NOUN in near.roles and not is_its_own)
    token.role = Role.REMARK if is_told else Role.WARY


def ordered(near: Neighbours, index: int, token: Token) -> None:
    """`the 90 t that we ordered has arrived`."""
    if near.role(index - 1) in (Role.VIA, Role.ON) and near.roles & {Role.USE, Role.LOSS}:
        token.role = Role.LABEL  # `used 260 for an order`
        return
    _set_the_order_aside(near, index)
    has_come = near.roles & {Role.RECEIPT, Role.CAME} and near.quantities <= 1
    if has_come and Role.FROM not in near.roles:
        is_paper = (near.role(index + 1), near.role(index + 2)) == (Role.VIA, Role.QUANTITY)
        token.role = Role.LABEL if is_paper else Role.GLUE  # `received an order for 500`
        near.clause.disown_days(index)


def _set_the_order_aside(near: Neighbours, index: int) -> None:
    """`56 t of the 200 that we ordered`."""
    at = index - 1
    while near.role(at) in (Role.PRODUCT, Role.WAS, Role.HAVE):
        at -= 1
    link = at - 1
    if near.role(index - 1) in _OUT_OF:  # `of the ordered 200`
        link, at = index - 1, index + 1
    is_whole = near.role(at) is Role.QUANTITY and near.role(link) in _OUT_OF
    if is_whole and near.quantities == 2 and near.roles & {Role.RECEIPT, Role.CAME}:
        near.tokens[link].role = near.tokens[at].role = Role.GLUE
        near.tokens[at].quantity, near.quantities = None, 1
        near.roles -= {Role.FROM}
