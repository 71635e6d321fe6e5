"""Settles what the weights are sure of, and puts the rest in doubt."""

from datetime import date

from bot.language.grammar.claims import Claim
from bot.language.scanning.tokens import When
from bot.language.statement import ANY_KIND
from bot.language.vocabulary.roles import Role
from bot.language.weighing import days, kinds, limits, orders
from bot.language.weighing.coherence import make_coherent
from bot.language.weighing.outline import Figure, Outline
from bot.language.weighing.weights import Weights, weights_for
from core.stock.ledger import TRANSFERS, Kind

# The least chance at which…
_TO_LEAD = 0.4  # a kind gets the first button
_TO_KEEP_PLAIN = 0.5  # a plain or everyday form is recorded as the grammar reads it
_TO_KEEP = 0.9  # what the grammar is sure of is recorded, or refused as a plan or a denial
_TO_OVERRULE = 0.95  # anything else is recorded, or left out as a remark
_BEYOND_DOUBT = 0.98  # a strange word is passed over, or the stock on hand need not settle it


def weighed(outline: Outline, claims: list[Claim], today: date) -> list[Claim]:
    """With each count on its side of the movements."""
    is_plain = limits.is_plain(outline, claims)
    is_settled = is_plain and not limits.may_share_a_day(claims, today)
    weights = None if is_settled else weights_for(outline.language)
    if weights is None:
        return claims
    figures = [figure for figure in outline.figures(claims) if limits.is_weighed(figure, today)]
    if is_plain:
        for figure in figures:
            _settle_day(figure, weights["day"], today, _TO_KEEP_PLAIN)
        return claims
    chances = [weights["kind"].chances(kinds.clues(figure)) for figure in figures]
    for figure, its in zip(figures, chances, strict=True):
        _settle_kind(figure, its, weights["kind"])
        _settle_product(figure)
    for figure, its in zip(figures, chances, strict=True):
        _settle_day(figure, weights["day"], today, _TO_KEEP)
        if its[-1] >= _TO_OVERRULE and limits.may_be_left_out(figure, weights["kind"]):
            figure.claim.statement.mood = "aside"
    make_coherent([figure.claim for figure in figures])
    claims = list(claims)
    for count, movements in orders.open_counts(figures, today):
        is_after = weights["order"].chances(orders.clues(count, movements))[0]
        _settle_order(count.claim, [movement.claim for movement in movements], is_after, claims)
    return claims


def _settle_kind(figure: Figure, chances: list[float], weights: Weights) -> None:
    claim, said = figure.claim, figure.claim.statement
    chance_of, is_none = dict(zip(ANY_KIND, chances, strict=False)), chances[-1]
    best = max(ANY_KIND, key=chance_of.__getitem__)
    chance, is_agreed = chance_of[best], claim.is_sure and said.kinds[0] is best
    claim.is_likely = chance > is_none
    claim.is_aside = is_none > chance and not limits.may_be_a_part(claim)
    is_either = best in (Kind.RECEIPT, Kind.COUNT) and not claim.is_aside
    if said.follows_delivery and not claim.doubts and is_either and chance < _BEYOND_DOUBT:
        return  # for the stock on hand to settle
    to_keep = _TO_KEEP_PLAIN if limits.is_everyday(figure) else _TO_KEEP
    is_likely = chance >= (to_keep if is_agreed else _TO_OVERRULE)
    if is_likely and not limits.must_ask(figure, weights, chance >= _BEYOND_DOUBT):
        claim.doubts, said.kinds, said.mood, said.follows_delivery = [], (best,), "", False
    elif not (said.mood and is_none >= _TO_KEEP):
        claim.doubts, said.mood = claim.doubts or [claim.segment.figure], ""
        leads = chance >= _TO_LEAD and said.kinds[0] not in TRANSFERS
        said.kinds = (best if leads else said.kinds[0],)


def _settle_product(figure: Figure) -> None:
    """What is surely a report is one of the only product that its message names."""
    claim = figure.claim
    if claim.is_sure and not claim.statement.products:
        named = {item.token.names for item in figure.outline if item.token.role is Role.PRODUCT}
        if len(named) == 1 and not claim.segment.free({Role.GOODS, Role.UNKNOWN}):
            claim.statement.products = named.pop()


def _settle_day(figure: Figure, weights: Weights, today: date, to_keep: float) -> None:
    said, named = figure.claim.statement, days.named(figure, today)
    chance_of = {when: weights.chances(days.clues(figure, t))[0] for when, t in named.items()}
    if not chance_of:
        return
    chance_of[When()] = 1 - max(chance_of.values())
    ranking = sorted(chance_of, key=lambda when: -chance_of[when])
    is_agreed = (said.when.days or (today,)) == (ranking[0].days or (today,))
    if chance_of[ranking[0]] / sum(chance_of.values()) < (to_keep if is_agreed else _TO_OVERRULE):
        likeliest_first = [day for when in ranking for day in when.days or (today,)]
        said.when = When(tuple(dict.fromkeys((*likeliest_first, *said.when.days))))
    elif not is_agreed:
        said.when = ranking[0]


def _settle_order(
    count: Claim, movements: list[Claim], is_after: float, claims: list[Claim]
) -> None:
    """A count that stands first, and is not known to belong there, is asked about."""
    is_last = claims.index(count) > claims.index(movements[-1])
    claims.remove(count)
    for movement in movements:
        movement.statement.sequence = ""
    if is_after >= (_TO_KEEP if is_last else _TO_OVERRULE):
        claims.insert(claims.index(movements[-1]) + 1, count)
    else:
        claims.insert(claims.index(movements[0]), count)
        count.statement.sequence = "first" if 1 - is_after >= _TO_OVERRULE else ""
