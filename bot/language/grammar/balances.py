"""Finds a running balance: `began with 5000, issued 830, ended with 4170`.

That the figures add up shows that they are of one product, and in the order of their telling.
"""

from decimal import Decimal
from itertools import pairwise

from bot.language.grammar.claims import Claim
from core.stock.ledger import Kind

_SIGNS = {Kind.RECEIPT: 1, Kind.USE: -1, Kind.LOSS: -1}


def with_balances_in_order(claims: list[Claim]) -> list[Claim]:
    if len(claims) < 3:
        return claims
    told = sorted(claims, key=lambda claim: claim.segment.figure.start)
    counts = [at for at, claim in enumerate(told) if claim.statement.kinds[0] is Kind.COUNT]
    for first, last in pairwise(counts):
        run = told[first : last + 1]
        if _is_a_balance(run):
            products = frozenset().union(*(claim.statement.products for claim in run))
            in_order = iter(run)
            claims = [next(in_order) if claim in run else claim for claim in claims]
            for claim in run:
                claim.statement.products, claim.statement.sequence = products, ""
                claim.is_aside = False
            run[0].statement.sequence, run[0].opens_a_balance = "first", True
    return claims


def _is_a_balance(run: list[Claim]) -> bool:
    opening, *movements, closing = said = [claim.statement for claim in run]
    if not movements or any(s.mood or s.returned or s.kinds[0] not in _SIGNS for s in movements):
        return False
    is_one_stock = len({s.products for s in said if s.products}) == 1
    is_one_stock &= len({s.sites for s in said if s.sites}) < 2
    moved = sum(_SIGNS[claim.statement.kinds[0]] * _size(claim) for claim in run[1:-1])
    is_told = not (opening.mood or closing.mood)
    return is_one_stock and is_told and _size(run[0]) + moved == _size(run[-1])


def _size(claim: Claim) -> Decimal:
    return claim.statement.quantity.readings[0][0].number
