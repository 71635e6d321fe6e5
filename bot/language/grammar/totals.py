"""Finds the counts that a figure beside them says better: its parts, or a rougher measure."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from bot.language.grammar.claims import Claim
from bot.language.vocabulary.roles import MOVING, STORES, Role
from core.stock.conversion import CENTIMETRES_IN, PERCENT
from core.stock.ledger import Kind

_MOST_PARTS = 12
_NOT_ALL = ("elsewhere", "capacity")  # shades of a figure that is not the whole stock
_VOLUMES = ("", "t", "L", "m3", "pcs")


def said_again(claims: list[Claim]) -> Iterator[Claim]:
    """Their words go to the count that stays."""
    for index, total in enumerate(claims[2:], 2):
        if parts := _parts_of(total, claims[max(0, index - _MOST_PARTS) : index]):
            figures = {claim.segment.figure for claim in (*parts, total)}
            total.doubts = [
                t for t in total.doubts if t.role is not Role.TOTAL and t not in figures
            ]
            total.statement.products = total.statement.products or parts[0].statement.products
            total.merged += [token for part in parts for token in part.segment.tokens]
            yield from parts
    for rough, exact in pairwise(claims):
        if _is_rougher(rough, exact):
            exact.statement.products = exact.statement.products or rough.statement.products
            exact.merged += rough.segment.tokens
            yield rough


def _parts_of(total: Claim, earlier: list[Claim]) -> list[Claim]:
    """`rack A 2400, rack B 2350, total 4750`. That they add up shows what they are."""
    is_said = total.segment.has({Role.TOTAL}) or total.segment.figure.is_result
    if not (is_said and _is_a_count(total)) or total.statement.mood:
        return []
    parts: list[Claim] = []
    for claim in reversed(earlier):
        if not (_is_a_count(claim) and _is_alike(claim, total)) or claim.segment.quantity.sign:
            break
        parts.insert(0, claim)
        if parts[1:] and sum(map(_size, parts)) == _size(total):
            return parts
    return []


def _is_rougher(rough: Claim, exact: Claim) -> bool:
    """`half full at 445 t`, `118 cm, that is 9140 L`."""
    level, amount = rough.segment.quantity, exact.segment.quantity
    is_share = level.unit == PERCENT and (bool(amount.unit) or exact.segment.size > 100)
    is_dip = level.unit in CENTIMETRES_IN and amount.unit in ("L", "m3", "t")
    is_elsewhere = any(t.role in STORES or t.shade in _NOT_ALL for t in exact.segment.tokens)
    is_more = exact.joined_by == "and" or amount.sign or is_elsewhere or rough.statement.is_part
    is_pair = _is_a_count(rough) and _is_a_count(exact) and _is_alike(rough, exact)
    is_exact = amount.unit in _VOLUMES and not exact.statement.mood
    is_exact &= exact.segment.figure.is_result or not exact.is_aside
    is_exact &= bool(exact.statement.products) or not exact.segment.has({Role.UNKNOWN, Role.GOODS})
    return (is_share or is_dip) and is_pair and is_exact and not is_more


def _is_a_count(claim: Claim) -> bool:
    return claim.statement.kinds[0] is Kind.COUNT and not claim.segment.has(MOVING)


def _is_alike(one: Claim, other: Claim) -> bool:
    first, second = one.statement, other.statement
    products = first.products == second.products or not (first.products and second.products)
    return products and (first.sites, first.when.days) == (second.sites, second.when.days)


def _size(claim: Claim) -> Decimal:
    return sum((term.number for term in claim.segment.quantity.readings[0]), Decimal())
