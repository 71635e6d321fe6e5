"""Each figure is weighed by itself. Where the verdicts do not fit together, they are doubted."""

from collections import defaultdict
from itertools import pairwise

from bot.language.grammar.claims import Claim
from bot.language.vocabulary.roles import Role
from core.stock.ledger import Kind


def make_coherent(claims: list[Claim]) -> None:
    reports = [c for c in claims if c.statement.products and not c.statement.mood]
    listed = [claim for claim in reports if not claim.is_aside]
    for one, other in (*pairwise(listed), *pairwise(listed[::-1])):
        _share_the_doubt(one, other)
    by_stock = defaultdict(list)
    for claim in reports:
        said = claim.statement
        by_stock[said.sites, said.products, said.when.days].append(claim)
    for same_stock in by_stock.values():
        _mind_a_total(same_stock)


def _share_the_doubt(doubted: Claim, other: Claim) -> None:
    """In `today's goods: clips 4000, housings 720`, both are what the heading makes them."""
    said, its = doubted.statement, other.statement
    is_a_list = said.products != its.products and not (doubted.is_firm or other.is_firm)
    if is_a_list and doubted.doubts and other.is_sure and said.kinds[0] is not its.kinds[0]:
        other.doubts = list(doubted.doubts)


def _mind_a_total(claims: list[Claim]) -> None:
    """`24 t and 26 t came, 50 in all` is one receipt."""
    for at, total in enumerate(claims[2:], 2):
        kind, parts = total.statement.kinds[0], claims[:at]
        is_their_sum = total.segment.size == sum(part.segment.size for part in parts)
        is_alike = all(part.statement.kinds[0] is kind or not part.is_sure for part in parts)
        if kind is Kind.COUNT or not (is_their_sum and is_alike):
            continue
        for part in parts:
            if total.is_sure and total.segment.has({Role.TOTAL}):
                part.statement.mood = "aside"
            else:
                part.doubts = part.doubts or [total.segment.figure]
