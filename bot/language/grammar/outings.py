"""Reads a number of trips as the quantity, where there is no other: `gritted 3 times`."""

from decimal import Decimal

from bot.language.scanning.tokens import Quantity, Token
from bot.language.vocabulary.roles import COUNTED, ENDS, Role
from core.stock.conversion import TURNOUTS, Term

_GOING = {Role.OUT, Role.DID, Role.EVENT, Role.USE_NOUN}
_BESIDE = {Role.USE, Role.DATE, Role.CLOCK, Role.PRODUCT, Role.SITE, Role.PERSON, Role.HAVE}
_BESIDE |= {Role.GLUE, Role.GAP, Role.COPULA, Role.WAS, Role.GREETING, *_GOING}


def settle_outings(tokens: list[Token]) -> None:
    """Any figure but a count may be what those turnouts came to, and then it says more."""
    outings = [index for index, token in enumerate(tokens) if token.times]
    if len(outings) != 1:
        return
    others = sum(token.role is Role.QUANTITY for token in tokens)
    if others > any(token.role in COUNTED for token in tokens):
        return
    [at] = outings
    ends = [-1, *(index for index, t in enumerate(tokens) if t.role in ENDS), len(tokens)]
    start, end = max(n for n in ends if n < at), min(n for n in ends if n > at)
    beside = [*tokens[start + 1 : at], *tokens[at + 1 : end]]
    roles = {token.role for token in beside}
    is_told = Role.USE in roles or (not others and roles & {Role.OUT, Role.DID, Role.DATE})
    if not (is_told and roles <= _BESIDE) or (Role.EVENT in roles and Role.OUT not in roles):
        return
    # Whoever only "went out" may have gone to look.
    amount = (Term(Decimal(tokens[at].times), TURNOUTS),)
    tokens[at].role = Role.QUANTITY
    tokens[at].quantity = Quantity((amount,), vague=Role.USE not in roles)
    for token in beside:
        if token.role in _GOING:
            token.role = Role.USE


def settle_truckloads(tokens: list[Token]) -> None:
    """`2 trucks of salt came` is a report, though it does not say how much."""
    roles = {token.role for token in tokens}
    trucks = [token for token in tokens if token.role is Role.SEVERAL]
    has_come = Role.PRODUCT in roles and roles & {Role.RECEIPT, Role.CAME, Role.GOT}
    if len(trucks) == 1 and trucks[0].number and has_come and Role.QUANTITY not in roles:
        [truck] = trucks
        truck.quantity = Quantity(((Term(Decimal(truck.number or 0), "loads"),),))
        truck.role, truck.is_many = Role.QUANTITY, False
